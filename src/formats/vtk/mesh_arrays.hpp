#pragma once

#include "formats/vtk/arrays.hpp"
#include "io/viewing.hpp"

namespace gwio::vtk {

/// The arrays that every frame shares: points, cells, ids and sets.
std::vector<Array> mesh_arrays(io::WriteJob& job, io::UniqueNames& names);

/// Layers, slices, entities and partitions. Add them after the fields, which may have such names.
void add_structure_arrays(const Model& model, io::UniqueNames& names, std::vector<Array>& arrays);

}  // namespace gwio::vtk
