#pragma once

#include <gwio/mesh.hpp>

#include <vector>

namespace gwio {

/// The outline in the x-y plane that a mesh is generated from. It shares the mesh's origin.
struct Supermesh {
  /// A corner, or a midside node and the curve that runs through it.
  enum class NodeKind { corner, linear, parabolic, circular };
  enum class ItemKind { polygon, line, point };

  struct Node {
    Id id = 0;
    double x = 0;
    double y = 0;
    NodeKind kind = NodeKind::corner;
  };

  struct Item {
    ItemKind kind = ItemKind::polygon;
    /// A polygon alternates corners and midside nodes, and does not repeat its first.
    std::vector<Index> nodes{};
    int refinement = 0;
    Id proposed_elements = 0;
  };

  std::vector<Node> nodes{};
  std::vector<Item> items{};
};

}  // namespace gwio
