#pragma once

#include <gwio/mesh.hpp>

namespace gwio::ops {

std::optional<Index> first_infinite_node(const Mesh& mesh);

/// The longest side of the box around the finite nodes.
double extent_of(const Mesh& mesh);

/// For each node, the first node within about `distance` of it, which may be itself.
std::vector<Index> first_coincident(const Mesh& mesh, double distance);

}  // namespace gwio::ops
