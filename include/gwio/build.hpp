#pragma once

// Making layered meshes. docs/examples/layers.cpp uses both functions.

#include <gwio/mesh.hpp>

#include <optional>
#include <vector>

namespace gwio {

/// Stacks a mesh of triangles and quadrangles into layers of prisms and hexahedra.
/// `elevations` has an entry for each slice, from the top: one value for a level slice, or one for
/// each node of `plan`. Node n of slice s gets the index s × the plan's nodes + n, and elements
/// follow the same rule. Throws ModelError for any other element, for fewer than two slices, and
/// where a slice is not below the one before it.
GWIO_API Mesh extrude(const Mesh& plan, const std::vector<std::vector<double>>& elevations);

/// A mesh in a new order, and where its nodes and elements were in the old one.
struct Arrangement {
  Mesh mesh{};
  std::vector<Index> old_nodes{};
  std::vector<Index> old_elements{};
};

/// The mesh's solids as slices and layers, if they are prisms and hexahedra that form a stack.
/// Elements of a lower dimension are left out.
GWIO_API std::optional<Arrangement> find_layers(const Mesh& mesh);

}  // namespace gwio
