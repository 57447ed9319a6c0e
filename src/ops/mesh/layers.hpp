#pragma once

#include <gwio/mesh.hpp>

#include <optional>
#include <vector>

namespace gwio::ops {

/// A new mesh, and where its nodes and elements were in the old one.
struct Arrangement {
  Mesh mesh{};
  std::vector<Index> old_nodes{};
  std::vector<Index> old_elements{};
};

/// The same prisms and hexahedra as slices and layers, if they form a stack.
std::optional<Arrangement> as_layers(const Mesh& mesh, const std::vector<Index>& solids);

}  // namespace gwio::ops
