#include "ops/edit/places.hpp"

#include "ops/mesh/places.hpp"
#include "ops/mesh/selections.hpp"
#include "text/strings.hpp"

#include <gwio/edit.hpp>

#include <algorithm>

namespace gwio {
namespace ops {

SetPlace::SetPlace(const Model& model, std::string_view set)
    : model_(model), is_everywhere_(set.empty()), nodes_(model.mesh.nodes.size(), set.empty()) {
  if (is_everywhere_) return;
  const Mesh& mesh = model.mesh;
  const unsigned highest = mesh.dimension();
  std::vector<const Set*> sets = sets_named(model, set);
  const auto is_of_elements = [](const Set* one) { return one->items.on == Location::elements; };
  if (!std::all_of(sets.begin(), sets.end(), is_of_elements)) std::erase_if(sets, is_of_elements);
  for (const Set* one : sets) {
    const Selection& items = one->items;
    mark_nodes(mesh, items, nodes_);
    if (items.on == Location::sides) sides_.insert(items.sides.begin(), items.sides.end());
    const auto is_lower = [&](Index e) { return dimension(mesh.types[e]) < highest; };
    if (!is_of_elements(one) || !std::all_of(items.indices.begin(), items.indices.end(), is_lower))
      continue;
    is_lower_dimensional_ = true;
    std::vector<bool> others = computed_elements(model);
    for (const Index e : items.indices) others[e] = false;
    const std::vector<std::optional<Side>> marked = find_marked_sides(mesh, others);
    for (const Index e : items.indices) {
      if (marked[e]) sides_.insert(*marked[e]);
    }
  }
}

bool SetPlace::holds(const Selection& items, std::size_t position) const {
  if (items.on == Location::sides && !sides_.empty()) return sides_.contains(items.sides[position]);
  const std::vector<Index> nodes = nodes_of_item(model_.mesh, items, position);
  return std::all_of(nodes.begin(), nodes.end(), [&](Index node) { return nodes_[node]; });
}

Selection SetPlace::items(Location on) const {
  if (on == Location::nodes && !is_everywhere_) return {on, marked_indices(nodes_)};
  if (!sides_.empty()) return {on, {}, {sides_.begin(), sides_.end()}};
  const Selection outer{Location::sides, {}, outer_sides(model_)};
  if (on == Location::nodes) {
    std::vector<bool> marks;
    mark_nodes(model_.mesh, outer, marks);
    return {on, marked_indices(marks)};
  }
  Selection within{on};
  for (std::size_t i = 0; i < outer.size(); ++i) {
    if (holds(outer, i)) within.sides.push_back(outer.sides[i]);
  }
  return within;
}

std::vector<Side> outer_sides(const Model& model) {
  const Mesh& mesh = model.mesh;
  const unsigned highest = mesh.dimension();
  const std::vector<bool> computed = computed_elements(model);
  std::vector<Side> sides;
  const auto contribution = [&](Index e) {
    return Contribution{computed[e] && dimension(mesh.types[e]) == highest};
  };
  const auto visit = [&](unsigned, std::span<const Side> alike, std::span<const Index>) {
    if (alike.size() == 1) sides.push_back(alike[0]);
  };
  for_each_place(mesh, contribution, 1, {visit});
  std::sort(sides.begin(), sides.end());
  return sides;
}

}  // namespace ops

void mark_boundary(Model& model, std::string_view set) {
  validate(model);
  if (set.empty() || !ops::SetPlace(model, set).is_lower_dimensional())
    throw ModelError(text::quoted(set) + " is no set of points, lines or surfaces within the mesh");
  for (const Set* found : ops::sets_named(model, set))
    model.sets[static_cast<std::size_t>(found - model.sets.data())].role = SetRole::boundary;
}

}  // namespace gwio
