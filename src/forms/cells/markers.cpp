#include "forms/cells/markers.hpp"

#include "forms/nodes/arrangement.hpp"
#include "model/traits.hpp"
#include "ops/mesh/places.hpp"
#include "text/strings.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace gwio::forms {
namespace {

std::vector<bool> in_boundary_sets(const Model& model) {
  std::vector<bool> inside(model.mesh.element_count());
  for (const Set& set : model.sets) {
    if (set.role != SetRole::boundary || set.items.on != Location::elements) continue;
    for (const Index e : set.items.indices) inside[e] = true;
  }
  return inside;
}

std::vector<bool> bare_faces(const Model& model) {
  const Mesh& mesh = model.mesh;
  const unsigned highest = mesh.dimension();
  const auto is_lower = [&](ElementType type) { return dimension(type) < highest; };
  // A deck's own elements are all meant to be computed on.
  if (model.physics.coupling != CouplingLaw::continuous ||
      std::none_of(mesh.types.begin(), mesh.types.end(), is_lower))
    return {};
  const std::vector<Tensor> tensors = conductivity_tensors(model);
  std::vector<bool> bare = in_boundary_sets(model);
  for (Index e = 0; e < bare.size(); ++e)
    bare[e] = !bare[e] && is_lower(mesh.types[e]) && std::isnan(tensors[e][0]);
  // A discrete feature with another law of flow conducts too, and so does what has a condition.
  for (const Field& field : model.fields) {
    if (field.quantity != Quantity::native || field.name != law_field ||
        field.on != Location::elements)
      continue;
    for (Index e = 0; e < bare.size(); ++e) bare[e] = bare[e] && std::isnan(field.data[e]);
  }
  for (const Condition& condition : model.conditions) {
    for (const Side side : condition.items.sides) bare[side.element] = false;
  }
  return bare;
}

void move_to_boundary_sets(Model& model, const std::vector<bool>& is_marker) {
  std::vector<bool> is_named(is_marker.size());
  std::vector<Set> added;
  for (Set& set : model.sets) {
    if (set.items.on != Location::elements) continue;
    std::vector<Index>& members = set.items.indices;
    const auto others = std::stable_partition(members.begin(), members.end(),
                                              [&](Index e) { return is_marker[e]; });
    for (auto at = members.begin(); at != others; ++at) is_named[*at] = true;
    if (others == members.begin()) continue;
    if (others == members.end()) {
      set.role = SetRole::boundary;
    } else {
      added.push_back(
          {set.name, {}, SetRole::boundary, {Location::elements, {members.begin(), others}}});
      members.erase(members.begin(), others);
    }
  }
  Set unnamed{".boundary", {}, SetRole::boundary};
  for (Index e = 0; e < is_marker.size(); ++e) {
    if (is_marker[e] && !is_named[e]) unnamed.items.indices.push_back(e);
  }
  if (unnamed.items.size() > 0) added.push_back(std::move(unnamed));
  model.sets.insert(model.sets.end(), added.begin(), added.end());
}

// A set goes with its last element.
void drop_elements(Model& model, const std::vector<bool>& keep, Report& report) {
  std::erase_if(model.sets, [&](const Set& set) {
    const std::vector<Index>& members = set.items.indices;
    const bool goes =
        set.items.on == Location::elements && !members.empty() &&
        std::none_of(members.begin(), members.end(), [&](Index e) { return keep[e]; });
    if (goes)
      report.add(Effect::dropped, Topic::mesh, "set " + model.label(set),
                 "none of its elements is left");
    return goes;
  });
  model = keeping(model.mesh, keep).apply(model, report);
}

// Returns the sides that have a marker.
std::set<Side> drop_idle_items(Model& cells, Report& report) {
  Mesh& mesh = cells.mesh;
  std::vector<bool> keep = computed_elements(cells);
  const std::vector<bool> is_marker = in_boundary_sets(cells);
  const auto sides = find_marked_outer_sides(mesh, keep);
  std::set<Side> marked;
  for (Index e = 0; e < keep.size(); ++e)
    keep[e] = keep[e] || (is_marker[e] && sides[e] && marked.insert(*sides[e]).second);
  if (const auto lost = static_cast<std::size_t>(std::count(keep.begin(), keep.end(), false))) {
    report.add(Effect::dropped, Topic::mesh, text::counted(lost, "element"),
               "they are not computed on, and mark no outer side of their own");
  }
  // A node leaves with the last element that has it, so each unused one gets a point.
  std::vector<bool> is_used(mesh.nodes.size());
  for (const Index node : mesh.connectivity) is_used[node] = true;
  const std::size_t count = keep.size();
  for (Index node = 0; node < is_used.size(); ++node) {
    if (!is_used[node]) mesh.add_element(ElementType::point, std::array{node});
  }
  if (mesh.element_count() > count) {
    report.add(Effect::dropped, Topic::mesh, text::counted(mesh.element_count() - count, "node"),
               "no element has them, which stops Flow123d");
    extend_fields(cells);
    keep.resize(mesh.element_count());
  }
  if (std::find(keep.begin(), keep.end(), false) == keep.end()) return marked;
  drop_elements(cells, keep, report);
  return drop_idle_items(cells, report);
}

std::string boundary_name(const Condition& condition) {
  if (condition.process != Process::flow)
    return condition.process == Process::mass ? ".solute" : ".heat";
  if (condition.kind == ConditionKind::dirichlet)
    return is_seepage(condition) ? ".seepage" : ".head";
  if (condition.kind == ConditionKind::cauchy) return river_bed(condition) ? ".river" : ".transfer";
  return ".flux";
}

}  // namespace

bool has_bare_faces(const Model& cells) {
  const std::vector<bool> bare = bare_faces(cells);
  return std::find(bare.begin(), bare.end(), true) != bare.end();
}

void mark_bare_faces(Model& cells, Report& report) {
  const Mesh& mesh = cells.mesh;
  const std::vector<bool> bare = bare_faces(cells);
  std::vector<bool> use = computed_elements(cells);
  std::vector<bool> is_marker(bare.size());
  std::vector<bool> keep(bare.size(), true);
  for (Index e = 0; e < bare.size(); ++e) use[e] = use[e] && !bare[e];
  const unsigned highest = mesh.dimension();
  for (unsigned spanned = highest; spanned-- > 0;) {
    const auto on_outer = find_marked_outer_sides(mesh, use);
    const auto on_any = find_marked_sides(mesh, use);
    for (Index e = 0; e < bare.size(); ++e) {
      if (!bare[e] || dimension(mesh.types[e]) != spanned) continue;
      is_marker[e] = on_outer[e].has_value();
      use[e] = !is_marker[e] && spanned > 0 && (on_any[e] || spanned + 1 == highest);
      keep[e] = use[e] || is_marker[e];
    }
  }
  if (const auto count =
          static_cast<std::size_t>(std::count(is_marker.begin(), is_marker.end(), true))) {
    move_to_boundary_sets(cells, is_marker);
    report.add(Effect::noted, Topic::mesh, text::counted(count, "element"),
               "they lie on outer sides and have no conductivity, so they only mark a boundary");
  }
  if (const auto count = static_cast<std::size_t>(std::count(keep.begin(), keep.end(), false))) {
    report.add(Effect::dropped, Topic::mesh, text::counted(count, "element"),
               "they have no conductivity, and would be joined to nothing");
    drop_elements(cells, keep, report);
  }
}

void add_markers(Model& cells, Report& report) {
  std::set<Side> marked = drop_idle_items(cells, report);
  const auto is_on_sides = [](const auto& item) { return item.items.on == Location::sides; };
  if (std::none_of(cells.sets.begin(), cells.sets.end(), is_on_sides) &&
      std::none_of(cells.conditions.begin(), cells.conditions.end(), is_on_sides))
    return;
  const Topology topology(cells);
  Mesh& mesh = cells.mesh;
  const auto mark = [&](const std::vector<Side>& sides, std::vector<Index>& markers) {
    constexpr std::array types{ElementType::point, ElementType::line, ElementType::triangle};
    for (const Side side : sides) {
      if (!topology.is_computed(side.element) ||
          side.local >= side_count(mesh.types[side.element]) ||
          !topology.is_outer(topology.facet(side)) || !marked.insert(side).second)
        continue;
      const Corners corners = side_nodes(mesh, side);
      markers.push_back(mesh.add_element(types.at(corners.count - 1),
                                         std::span(corners.nodes).first(corners.count)));
    }
  };
  for (Set& set : cells.sets) {
    if (!is_on_sides(set)) continue;
    std::vector<Index> markers;
    mark(set.items.sides, markers);
    if (markers.empty()) continue;
    if (markers.size() < set.items.size()) {
      report.add(Effect::approximated, Topic::mesh, "set " + cells.label(set),
                 "a boundary has only outer sides, and none of another boundary");
    }
    set.role = SetRole::boundary;
    set.items = {Location::elements, std::move(markers)};
  }
  std::map<std::string, std::vector<Index>> by_name;
  for (const Process process : {Process::flow, Process::mass, Process::heat}) {
    for (const Condition& condition : cells.conditions) {
      if (is_on_sides(condition) && condition.process == process)
        mark(condition.items.sides, by_name[boundary_name(condition)]);
    }
  }
  for (auto& [name, markers] : by_name) {
    if (!markers.empty())
      cells.sets.push_back({name, {}, SetRole::boundary, {Location::elements, std::move(markers)}});
  }
  extend_fields(cells);
}

}  // namespace gwio::forms
