#pragma once

#include "formats/vtk/read/grid.hpp"

#include <set>

namespace gwio::vtk {

/// Arrays, by name and location.
using ArrayNames = std::set<std::pair<std::string, Location>>;

/// Takes back the ids, sets and layers that gwio writes as arrays, and returns those arrays.
/// One that does not hold what its name promises is left to become a field.
ArrayNames read_structure(const Grid& grid, Model& model);

/// Whether field data of that name lists the combinations that a set is in.
bool is_set_list(std::string_view name);

}  // namespace gwio::vtk
