#pragma once

// Places in a mesh, for people: by the file's own ids, and with the origin added.

#include <gwio/mesh.hpp>

#include <string>

namespace gwio::ops {

std::string describe_node(const Mesh& mesh, Index node);
std::string describe_element(const Mesh& mesh, Index element);
std::string describe_side(const Mesh& mesh, Side side);

/// "nodes 3, 7, 9 and 12 more".
std::string list_nodes(const Mesh& mesh, std::span<const Index> nodes);

}  // namespace gwio::ops
