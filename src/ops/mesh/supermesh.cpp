#include "ops/mesh/supermesh.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gwio::ops {

const Supermesh& checked_supermesh(const Model& model) {
  if (!model.supermesh) throw UnsupportedError("the model has no supermesh to write");
  const Supermesh& supermesh = *model.supermesh;
  for (const Supermesh::Item& item : supermesh.items) {
    if (item.kind == Supermesh::ItemKind::polygon &&
        (item.nodes.size() % 2 != 0 || item.nodes.size() < 4)) {
      throw ModelError(
          "a polygon of the supermesh lacks a midside node for each of two or more corners");
    }
  }
  for (const Supermesh::Node& node : supermesh.nodes) {
    if (!std::isfinite(node.x) || !std::isfinite(node.y))
      throw ModelError("the supermesh has a coordinate that is not finite");
  }
  return supermesh;
}

std::vector<Index> line_vertices(const Supermesh& supermesh, const Supermesh::Item& line) {
  std::vector<Index> vertices;
  for (std::size_t k = 0; k < line.nodes.size(); ++k) {
    const Supermesh::Node& node = supermesh.nodes[line.nodes[k]];
    if (k > 0 && k + 1 < line.nodes.size() && node.kind == Supermesh::NodeKind::linear) {
      const Supermesh::Node& from = supermesh.nodes[line.nodes[k - 1]];
      const Supermesh::Node& to = supermesh.nodes[line.nodes[k + 1]];
      const double bulge = std::hypot(node.x - (from.x + to.x) / 2, node.y - (from.y + to.y) / 2);
      if (bulge <= 1e-9 * std::hypot(to.x - from.x, to.y - from.y)) continue;
    }
    vertices.push_back(line.nodes[k]);
  }
  return vertices;
}

std::vector<Id> usable_ids(const Supermesh& supermesh) {
  std::vector<Id> ids;
  for (const Supermesh::Node& node : supermesh.nodes) ids.push_back(node.id);
  std::vector<Id> sorted = ids;
  std::sort(sorted.begin(), sorted.end());
  if (!ids.empty() && (sorted.front() < 1 || sorted.back() > std::numeric_limits<int>::max() ||
                       std::adjacent_find(sorted.begin(), sorted.end()) != sorted.end())) {
    std::iota(ids.begin(), ids.end(), 1);
  }
  return ids;
}

}  // namespace gwio::ops
