#include "forms/cells/form.hpp"

#include "model/series.hpp"
#include "model/vectors.hpp"
#include "ops/data/element_values.hpp"
#include "text/strings.hpp"

#include <algorithm>
#include <utility>

namespace gwio {
namespace forms {
namespace {

void fold_origin(Model& model, Report& report) {
  using namespace vectors;
  const Point origin = std::exchange(model.mesh.origin, Point{});
  if (origin == Point{}) return;
  for (Point& node : model.mesh.nodes) node = node + origin;
  for (ObservationPoint& point : model.observation_points) point.position = point.position + origin;
  for (Set& set : model.sets) {
    if (set.plane) set.plane->origin = set.plane->origin + origin;
  }
  for (std::size_t n = 0; model.supermesh && n < model.supermesh->nodes.size(); ++n) {
    model.supermesh->nodes[n].x += origin[0];
    model.supermesh->nodes[n].y += origin[1];
  }
  report.add(Effect::noted, Topic::mesh, "the origin", "it is added to the coordinates");
}

// A mesh generator has no roles, so its users mark a boundary by the name of its group.
void recognise_markers(Model& model) {
  const unsigned highest = model.mesh.dimension();
  for (Set& set : model.sets) {
    const std::vector<Index>& members = set.items.indices;
    const auto is_lower = [&](Index e) { return dimension(model.mesh.types[e]) < highest; };
    if (set.role == SetRole::selection && set.items.on == Location::elements &&
        set.name.starts_with('.') && std::all_of(members.begin(), members.end(), is_lower)) {
      set.role = SetRole::boundary;
    }
  }
}

std::vector<bool> elements_to_keep(const Model& model, Report& report) {
  std::vector<bool> keep = computed_elements(model);
  for (const Set& set : model.sets) {
    if (set.role != SetRole::boundary || set.items.on != Location::elements) continue;
    for (const Index element : set.items.indices) keep[element] = true;
  }
  if (const auto lost = static_cast<std::size_t>(std::count(keep.begin(), keep.end(), false))) {
    report.add(Effect::dropped, Topic::mesh, text::counted(lost, "element"),
               "they are inactive, or points");
  }
  return keep;
}

void drop_unusable_conditions(Model& model, Report& report) {
  const SeriesTable series(model.time_series);
  std::erase_if(model.conditions, [&](const Condition& condition) {
    const bool lacks_series =
        (condition.series && series.find(condition.series) == nullptr) ||
        (condition.modulation && series.find(condition.modulation) == nullptr);
    if (lacks_series) {
      report.add(Effect::dropped, Topic::physics, "condition " + model.label(condition),
                 "its time series is not in the model");
    }
    return lacks_series;
  });
}

void report_what_cells_lack(const Model& model, Report& report) {
  for (const Condition& condition : model.conditions) {
    if (!condition.constraints.any()) continue;
    report.add(Effect::dropped, Topic::physics, "the constraints of " + model.label(condition),
               "the condition holds without them");
  }
  if (model.mesh.layering) {
    report.add(Effect::dropped, Topic::mesh, "the layering", "simplices have none");
  }
  const Projection projection = model.mesh.projection;
  if (projection == Projection::vertical || projection == Projection::axisymmetric) {
    report.add(Effect::noted, Topic::physics, "the vertical section",
               "it stays in the x-y plane, so a deck's pressure head is the hydraulic head");
  }
}

void report_loose_lines(const Model& cells, Report& report) {
  const auto& types = cells.mesh.types;
  if (cells.mesh.dimension() < 3 || cells.mesh.links.complete ||
      std::find(types.begin(), types.end(), ElementType::line) == types.end()) {
    return;
  }
  std::vector<bool> loose = computed_elements(cells);
  for (const Coupling& link : derive_links(cells.mesh, loose).couplings) loose[link.lower] = false;
  std::size_t count = 0;
  for (std::size_t e = 0; e < types.size(); ++e) {
    count += loose[e] && types[e] == ElementType::line ? 1 : 0;
  }
  if (count == 0) return;
  report.add(Effect::approximated, Topic::physics, text::counted(count, "line element"),
             "they lie on no triangle, and so exchange no water with the solids around them");
}

}  // namespace
}  // namespace forms

Model to_cell_form(const Model& model, Report& report) {
  using namespace forms;
  validate(model);
  if (model.mesh.nodes.empty()) return model;
  report_what_cells_lack(model, report);
  Model whole = in_si_units(model);
  fold_origin(whole, report);
  recognise_markers(whole);
  drop_unusable_conditions(whole, report);
  make_cell_parameters(whole, report);

  std::vector<Condition> wells;
  std::vector<Condition> on_nodes;
  for (Condition& condition : std::exchange(whole.conditions, {})) {
    if (condition.items.on == Location::nodes) {
      (condition.kind == ConditionKind::well ? wells : on_nodes).push_back(std::move(condition));
      continue;
    }
    if (condition.series || condition.modulation) {
      Levels levels = sample_levels(whole, {&condition}, report);
      condition.times = std::move(levels.times);
      condition.values = std::move(levels.values.front());
      condition.series = condition.modulation = std::nullopt;
    }
    whole.conditions.push_back(std::move(condition));
  }
  const Remap remap = splitting(whole.mesh, elements_to_keep(whole, report), report);
  Model cells = remap.apply(whole, report);
  place_node_conditions(whole, on_nodes, remap, cells, report);
  place_wells(wells, remap, cells, report);
  move_fields_to_cells(cells, report);
  remove_fields(cells, {Quantity::active});
  cells.mesh.layering.reset();
  if (!cells.time_series.empty()) {
    report.add(Effect::approximated, Topic::physics, "the time series",
               "only the values that conditions take from them are kept");
    cells.time_series.clear();
  }
  report_loose_lines(cells, report);
  return cells;
}

}  // namespace gwio
