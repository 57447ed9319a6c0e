#include "ops/mesh/coincidence.hpp"

#include "model/vectors.hpp"
#include "ops/mesh/partition.hpp"

#include <algorithm>

namespace gwio::ops {

std::optional<Index> first_infinite_node(const Mesh& mesh) {
  for (Index n = 0; n < mesh.nodes.size(); ++n) {
    const Point& node = mesh.nodes[n];
    if (!std::isfinite(node[0]) || !std::isfinite(node[1]) || !std::isfinite(node[2])) return n;
  }
  return std::nullopt;
}

double extent_of(const Mesh& mesh) {
  double extent = 0;
  for (std::size_t k = 0; k < 3; ++k) {
    double least = HUGE_VAL;
    double most = -HUGE_VAL;
    for (const Point& node : mesh.nodes) {
      if (!std::isfinite(node[k])) continue;
      least = std::min(least, node[k]);
      most = std::max(most, node[k]);
    }
    extent = std::max(extent, most - least);
  }
  return extent;
}

std::vector<Index> first_coincident(const Mesh& mesh, double distance) {
  using namespace vectors;
  // Sorted along a skew direction, in which the rows of a regular grid do not line up.
  const Point skew = normalised({0.7390851332, 0.5671432904, 0.3678794412});
  std::vector<std::pair<double, Index>> order;
  for (Index n = 0; n < mesh.nodes.size(); ++n) {
    const double key = dot(mesh.nodes[n], skew);
    if (std::isfinite(key)) order.emplace_back(key, n);
  }
  std::sort(order.begin(), order.end());
  Partition places(mesh.nodes.size());
  constexpr std::size_t widest_search = 256;
  for (std::size_t i = 0; i < order.size(); ++i) {
    for (std::size_t j = i + 1; j < std::min(order.size(), i + widest_search); ++j) {
      if (order[j].first - order[i].first > distance) break;
      if (length(mesh.nodes[order[j].second] - mesh.nodes[order[i].second]) > distance) continue;
      places.join(order[i].second, order[j].second);
      break;
    }
  }
  std::vector<Index> first(mesh.nodes.size());
  for (Index n = 0; n < first.size(); ++n) first[n] = places.group(n);
  return first;
}

}  // namespace gwio::ops
