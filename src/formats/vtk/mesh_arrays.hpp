#pragma once

#include "formats/vtk/arrays.hpp"
#include "io/viewing.hpp"

namespace gwio::vtk {

/// The arrays that every frame shares: points, cells, ids and sets.
std::vector<Array> mesh_arrays(io::WriteJob& job, io::UniqueNames& names);

}  // namespace gwio::vtk
