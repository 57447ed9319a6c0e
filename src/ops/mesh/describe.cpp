#include "ops/mesh/describe.hpp"

#include "text/buffer.hpp"

#include <gwio/geometry.hpp>

namespace gwio::ops {
namespace {

std::string at_point(const Mesh& mesh, const Point& point) {
  const auto part = [&](std::size_t k) { return text::rounded(point[k] + mesh.origin[k], 9); };
  return " at (" + part(0) + ", " + part(1) + ", " + part(2) + ")";
}

}  // namespace

std::string describe_node(const Mesh& mesh, Index node) {
  return text::concat("node ", mesh.node_ids[node], at_point(mesh, mesh.nodes[node]));
}

std::string describe_element(const Mesh& mesh, Index element) {
  return text::concat("element ", mesh.element_ids[element],
                      at_point(mesh, centroid(mesh, element)));
}

std::string describe_side(const Mesh& mesh, Side side) {
  return text::concat("side ", side.local, " of element ", mesh.element_ids[side.element],
                      at_point(mesh, centroid(mesh, side)));
}

std::string list_nodes(const Mesh& mesh, std::span<const Index> nodes) {
  constexpr std::size_t most_named = 8;
  std::string list = nodes.size() == 1 ? "node" : "nodes";
  for (std::size_t i = 0; i < std::min(nodes.size(), most_named); ++i) {
    list += text::concat(i == 0 ? " " : ", ", mesh.node_ids[nodes[i]]);
  }
  if (nodes.size() > most_named) list += text::concat(" and ", nodes.size() - most_named, " more");
  return list;
}

}  // namespace gwio::ops
