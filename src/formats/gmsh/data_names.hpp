#pragma once

#include "model/label.hpp"

namespace gwio::gmsh {

/// Starts the name of node data that stands for a set of nodes.
inline constexpr std::string_view node_set_prefix = "set:";

/// Whether the field's own name would be taken for that of a set, or for one with a unit.
bool has_marks(const Field& field);

}  // namespace gwio::gmsh
