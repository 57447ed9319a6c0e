#include "ops/edit/new_mesh.hpp"

#include "model/vectors.hpp"
#include "ops/mesh/markers.hpp"
#include "ops/mesh/selections.hpp"

#include <algorithm>
#include <set>

namespace gwio::ops {

Model bare_body(const Model& meshed, const Point& origin) {
  using namespace vectors;
  Model body{"", meshed.mesh, meshed.sets};
  Mesh& mesh = body.mesh;
  const unsigned highest = mesh.dimension();
  std::vector<bool> keep(mesh.element_count());
  for (std::size_t e = 0; e < keep.size(); ++e) keep[e] = dimension(mesh.types[e]) == highest;
  for (Set& set : body.sets) {
    const std::vector<Index>& items = set.items.indices;
    const bool is_of_body =
        set.items.on == Location::elements &&
        std::any_of(items.begin(), items.end(), [&](Index e) { return keep[e]; });
    set.name = meshed.label(set);
    set.number.reset();
    set.role = SetRole::selection;
    if (is_of_body) continue;
    std::vector<bool> marks;
    mark_nodes(mesh, set.items, marks);
    set.items = {Location::nodes, marked_indices(marks)};
  }
  for (Point& node : mesh.nodes) node = node + (mesh.origin - origin);
  mesh.origin = origin;
  Report unneeded;
  keep_unmarking(body, keep, unneeded);
  return body;
}

void add_own_sets(const Model& body, Index layers, Model& made) {
  std::set<std::string> labels;
  for (const Set& set : made.sets) labels.insert(made.label(set));
  for (Set set : body.sets) {
    if (labels.contains(set.name) || set.items.size() == 0) continue;
    const bool on_nodes = set.items.on == Location::nodes;
    const auto stride =
        static_cast<Index>(on_nodes ? body.mesh.nodes.size() : body.mesh.element_count());
    const std::size_t own = set.items.size();
    for (std::size_t i = own; i < own * (on_nodes ? layers + 1 : layers); ++i)
      set.items.indices.push_back(set.items.indices[i - own] + stride);
    made.sets.push_back(std::move(set));
  }
}

}  // namespace gwio::ops
