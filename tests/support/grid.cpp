#include "support/testing.hpp"

namespace gwio::testing {
namespace {

// The elements of one cell, as corners whose bits are steps along x, y and z.
std::vector<std::vector<Index>> cell_pieces(ElementType type) {
  switch (type) {
    case ElementType::line: return {{0, 1}};
    case ElementType::triangle: return {{0, 1, 3}, {0, 3, 2}};
    case ElementType::quadrangle: return {{0, 1, 3, 2}};
    case ElementType::prism: return {{0, 1, 3, 4, 5, 7}, {0, 3, 2, 4, 7, 6}};
    case ElementType::hexahedron: return {{0, 1, 3, 2, 4, 5, 7, 6}};
    default:
      return {{0, 1, 3, 7}, {0, 3, 2, 7}, {0, 2, 6, 7}, {0, 6, 4, 7}, {0, 4, 5, 7}, {0, 5, 1, 7}};
  }
}

}  // namespace

Mesh grid(ElementType type, std::array<Index, 3> cells, Point size) {
  std::array<Index, 3> points{1, 1, 1};
  for (unsigned axis = 0; axis < 3; ++axis) {
    if (axis < dimension(type)) points[axis] += cells[axis];
    if (axis >= dimension(type)) cells[axis] = 1;
  }
  Mesh mesh;
  for (Index n = 0; n < points[0] * points[1] * points[2]; ++n) {
    const std::array at{n % points[0], n / points[0] % points[1], n / points[0] / points[1]};
    mesh.add_node(
        {size[0] * at[0] / cells[0], size[1] * at[1] / cells[1], size[2] * at[2] / cells[2]});
  }
  const auto pieces = cell_pieces(type);
  for (Index c = 0; c < cells[0] * cells[1] * cells[2]; ++c) {
    const std::array at{c % cells[0], c / cells[0] % cells[1], c / cells[0] / cells[1]};
    for (std::vector<Index> nodes : pieces) {
      for (Index& node : nodes) {
        node =
            at[0] + node % 2 + points[0] * (at[1] + node / 2 % 2 + points[1] * (at[2] + node / 4));
      }
      mesh.add_element(type, nodes);
    }
  }
  return mesh;
}

}  // namespace gwio::testing
