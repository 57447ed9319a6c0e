#include "ops/mesh/places.hpp"

#include <algorithm>

namespace gwio::ops {

std::vector<std::optional<Side>> find_marked_outer_sides(const Mesh& mesh,
                                                         const std::vector<bool>& use) {
  std::vector<bool> at_marker(mesh.nodes.size());
  for (Index e = 0; e < use.size(); ++e) {
    if (use[e]) continue;
    for (const Index node : mesh.element(e)) at_marker[node] = true;
  }
  // Only an element with enough such nodes for a side can matter.
  const auto contribution = [&](Index e) {
    const std::span<const Index> nodes = mesh.element(e);
    const auto count =
        std::count_if(nodes.begin(), nodes.end(), [&](Index node) { return at_marker[node]; });
    const bool is_near = count >= dimension(mesh.types[e]);
    return Contribution{use[e] && is_near, is_near};
  };
  std::vector<std::optional<Side>> marked(use.size());
  const auto visit = [&](unsigned /*worker*/, std::span<const Side> sides,
                         std::span<const Index> elements) {
    if (sides.size() != 1 ||
        std::any_of(elements.begin(), elements.end(), [&](Index e) { return use[e]; }))
      return;
    for (const Index e : elements) marked[e] = sides[0];
  };
  for_each_place(mesh, contribution, 1, {visit});
  return marked;
}

}  // namespace gwio::ops
