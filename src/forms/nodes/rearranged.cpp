#include "forms/nodes/arrangement.hpp"
#include "model/id_index.hpp"
#include "model/steps.hpp"
#include "model/traits.hpp"
#include "model/values.hpp"
#include "ops/data/moving.hpp"

#include <gwio/geometry.hpp>

#include <cmath>

namespace gwio::forms {
namespace {

struct Renumbering {
  Renumbering(std::vector<Index> old_items, std::size_t old_count)
      : olds(std::move(old_items)), news(new_numbers(olds, old_count)) {}

  std::optional<Index> of(std::optional<Index> old) const {
    return old && news[*old] != no_index ? std::optional(news[*old]) : std::nullopt;
  }

  std::vector<Index> olds;
  std::vector<Index> news;
};

struct Renumberings {
  Renumbering nodes;
  Renumbering elements;

  static bool takes(const Field& field) {
    return field.on == Location::nodes || field.on == Location::elements;
  }

  Field follow(const Field& field) const {
    const std::vector<Index>& olds = field.on == Location::nodes ? nodes.olds : elements.olds;
    Field moved = ops::emptied(field, field.on);
    moved.data = ops::gather(field.data, field.level_count(), field.components, olds);
    return moved;
  }

  // Conditions that are not on nodes keep no items; the writer reports them.
  Condition follow(const Condition& condition) const {
    Condition moved = condition;
    moved.items = {condition.items.on};
    std::vector<Index> kept;
    for (Index i = 0; condition.items.on == Location::nodes && i < condition.items.size(); ++i) {
      const std::optional<Index> node = nodes.of(condition.items.indices[i]);
      if (!node) continue;
      moved.items.indices.push_back(*node);
      kept.push_back(i);
    }
    moved.values = ops::gather(condition.values, condition.level_count(), 1, kept);
    moved.coefficients = ops::gather(condition.coefficients, 1, 1, kept);
    return moved;
  }
};

// The side or edge of the new element that has the same nodes.
std::optional<Side> followed_side(const Renumberings& numbers, const Mesh& old, const Mesh& mesh,
                                  Side side, Location on) {
  const auto nodes_of = on == Location::edges ? edge_nodes : side_nodes;
  const std::optional<Index> element = numbers.elements.of(side.element);
  if (!element) return std::nullopt;
  const Corners whole = nodes_of(old, side);
  const auto within = [&](Index node) {
    return std::find(whole.begin(), whole.end(), numbers.nodes.olds[node]) != whole.end();
  };
  const ElementType type = mesh.types[*element];
  for (Side same{*element, 0};
       same.local < (on == Location::edges ? edge_corners(type).size() : side_count(type));
       ++same.local) {
    const Corners corners = nodes_of(mesh, same);
    if (std::all_of(corners.begin(), corners.end(), within)) return same;
  }
  return std::nullopt;
}

void follow_set(const Set& set, const Renumberings& numbers, const Model& old, Model& made,
                Report& report) {
  Set moved{set.name, set.number, set.role, {set.items.on}};
  Set marked{set.name, set.number, SetRole::selection, {Location::nodes}};
  const auto mark = [&](const auto& nodes) {
    for (const Index node : nodes) {
      if (numbers.nodes.of(node)) marked.items.indices.push_back(numbers.nodes.news[node]);
    }
  };
  const Renumbering& items = set.items.on == Location::nodes ? numbers.nodes : numbers.elements;
  for (const Index index : set.items.indices) {
    if (items.of(index)) {
      moved.items.indices.push_back(items.news[index]);
    } else if (set.items.on == Location::elements) {
      mark(old.mesh.element(index));
    }
  }
  for (const Side side : set.items.sides) {
    if (const std::optional<Side> same =
            followed_side(numbers, old.mesh, made.mesh, side, set.items.on)) {
      moved.items.sides.push_back(*same);
    } else {
      mark(set.items.on == Location::edges ? edge_nodes(old.mesh, side)
                                           : side_nodes(old.mesh, side));
    }
  }
  const std::string subject = "set " + old.label(set);
  if (moved.items.size() + marked.items.size() == 0 && set.items.size() > 0) {
    report.add(Effect::dropped, Topic::mesh, subject, "none of its items is written");
    return;
  }
  if (moved.items.size() > 0 || marked.items.size() == 0) made.sets.push_back(std::move(moved));
  if (marked.items.size() == 0) return;
  sort_unique(marked.items.indices);
  made.sets.push_back(std::move(marked));
  report.add(Effect::approximated, Topic::mesh, subject,
             "what only marks a boundary becomes a set of its nodes");
}

}  // namespace

std::vector<Index> new_numbers(const std::vector<Index>& olds, std::size_t old_count) {
  std::vector<Index> numbers(old_count, no_index);
  for (Index i = 0; i < olds.size(); ++i) numbers[olds[i]] = i;
  return numbers;
}

Model rearranged(const Model& model, Arrangement arrangement, Report& report) {
  const Mesh& old = model.mesh;
  const auto numbers = std::make_shared<const Renumberings>(
      Renumberings{{std::move(arrangement.old_nodes), old.nodes.size()},
                   {std::move(arrangement.old_elements), old.element_count()}});
  Model made{.title = model.title,
             .mesh = std::move(arrangement.mesh),
             .time_series = model.time_series,
             .species = model.species,
             .decays = model.decays,
             .physics = model.physics,
             .time_unit = model.time_unit,
             .time = model.time,
             .supermesh = model.supermesh,
             .native = model.native,
             .source = model.source,
             .time_unit_stated = model.time_unit_stated};
  made.mesh.origin = old.origin;
  made.mesh.projection = old.projection;
  if (lists_any(old.links)) {
    report.add(Effect::dropped, Topic::mesh, "the stated neighbours",
               "in FEFLOW, elements meet at their nodes");
  }
  for (const Set& set : model.sets) follow_set(set, *numbers, model, made, report);
  for (const Field& field : model.fields) {
    if (Renumberings::takes(field)) {
      made.fields.push_back(numbers->follow(field));
    } else {
      report.add(Effect::dropped, Topic::results, "field " + model.label(field),
                 "FEFLOW has values only on nodes and elements");
    }
  }
  for (const Condition& condition : model.conditions) {
    made.conditions.push_back(numbers->follow(condition));
    if (condition.items.on == Location::nodes &&
        made.conditions.back().items.size() < condition.items.size()) {
      report.add(Effect::approximated, Topic::physics, "condition " + model.label(condition),
                 "some of its nodes are not written");
    }
  }
  for (const ObservationPoint& point : model.observation_points) {
    made.observation_points.push_back({point.name, point.position, numbers->nodes.of(point.node),
                                       numbers->elements.of(point.element)});
  }
  made.results = map_steps(model.results, [numbers](Step& step) {
    for (Field& field : step.fields) {
      // Such a field keeps its name, so that the writer can report it.
      field = Renumberings::takes(field) ? numbers->follow(field)
                                         : ops::emptied(field, Location::sides);
    }
    for (Condition& condition : step.conditions) condition = numbers->follow(condition);
  });
  return made;
}

}  // namespace gwio::forms
