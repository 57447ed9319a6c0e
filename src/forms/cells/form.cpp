#include "forms/cells/form.hpp"

#include "model/series.hpp"
#include "model/traits.hpp"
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

bool has_cell_constraints(const Condition& condition) {
  return !condition.constraints.any() || is_seepage(condition) || river_bed(condition);
}

void drop_what_cannot_be_used(Model& model, Report& report) {
  const SeriesTable table(model.time_series);
  const auto drops = [&](const char* reason, const std::string& subject) {
    if (reason != nullptr) report.add(Effect::dropped, Topic::physics, subject, reason);
    return reason != nullptr;
  };
  const auto if_massless = [&](const auto& item) {
    return fit_of(model, item) == UnitFit::massless
               ? "it is an age or a probability, not a concentration"
               : nullptr;
  };
  const auto is_empty = [&](std::optional<Id> id) { return id && table.find(id)->times.empty(); };
  std::erase_if(model.conditions, [&](const Condition& condition) {
    const bool lacks_values = is_empty(condition.series) || is_empty(condition.modulation);
    return drops(lacks_values ? "its time series has no values" : if_massless(condition),
                 "condition " + model.label(condition));
  });
  std::erase_if(model.fields, [&](const Field& field) {
    return drops(if_massless(field), "field " + model.label(field));
  });
  for (Condition& condition : model.conditions) {
    if (!has_cell_constraints(condition)) condition.constraints = {};
  }
}

void report_what_cells_lack(const Model& model, Report& report) {
  for (const Condition& condition : model.conditions) {
    if (has_cell_constraints(condition)) continue;
    report.add(
        Effect::dropped, Topic::physics, "the constraints of " + model.label(condition),
        "they are neither a seepage face nor a river's bed, so the condition holds without them");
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

// Lines that share the heads of the solids around them would do so only through a triangle.
bool may_have_loose_lines(const Model& model) {
  const auto& types = model.mesh.types;
  return model.physics.coupling == CouplingLaw::continuous && !model.mesh.links.complete &&
         model.mesh.dimension() == 3 &&
         std::find(types.begin(), types.end(), ElementType::line) != types.end();
}

void report_loose_lines(const Model& cells, Report& report) {
  if (!may_have_loose_lines(cells)) return;
  const auto& types = cells.mesh.types;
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

bool fits_cells(const Model& model, TimeUnit time) {
  const Mesh& mesh = model.mesh;
  const auto is_simplex = [](ElementType type) {
    return type == ElementType::tetrahedron || type == ElementType::triangle ||
           type == ElementType::line || type == ElementType::point;
  };
  const auto is_on_cells = [](const Field& field) {
    return !has_meaning(field.quantity) || field.on == Location::elements;
  };
  const auto is_on_sides = [](const Condition& condition) {
    return condition.items.on != Location::nodes;
  };
  const bool needs_welding = !mesh.links.complete && mesh.links.joints.size() > 0;
  return has_deck_values(model, time) && !needs_welding && !may_have_loose_lines(model) &&
         std::all_of(mesh.types.begin(), mesh.types.end(), is_simplex) &&
         std::all_of(model.fields.begin(), model.fields.end(), is_on_cells) &&
         std::all_of(model.conditions.begin(), model.conditions.end(), is_on_sides);
}

Model to_welded_cells(Model model, TimeUnit time, Report& report) {
  Model cells = to_cells(std::move(model), time, report);
  weld_joints(cells, report);
  return cells;
}

}  // namespace

const Form cell_form{fits_cells, to_welded_cells};

bool has_deck_values(const Model& model, TimeUnit time) {
  const auto fits_field = [&](const Field& field) {
    using enum Quantity;
    constexpr std::array of_aquifers{
        conductivity_x,    conductivity_y,   conductivity_z,   transmissivity, anisotropy_ratio,
        anisotropy_angle,  aquifer_top,      aquifer_bottom,   active,         recharge,
        top_bottom_inflow, transfer_rate_in, transfer_rate_out};
    return std::count(of_aquifers.begin(), of_aquifers.end(), field.quantity) == 0 &&
           fit_of(model, field) == UnitFit::plain;
  };
  const auto fits_condition = [&](const Condition& condition) {
    return condition.kind != ConditionKind::well && !condition.series && !condition.modulation &&
           has_cell_constraints(condition) && fit_of(model, condition) == UnitFit::plain;
  };
  return model.time_unit == time && model.time_series.empty() && model.mesh.origin == Point{} &&
         model.mesh.projection != Projection::axisymmetric &&
         model.mesh.projection != Projection::vertical &&
         std::all_of(model.fields.begin(), model.fields.end(), fits_field) &&
         std::all_of(model.conditions.begin(), model.conditions.end(), fits_condition);
}

Model to_cells(Model model, TimeUnit time, Report& report) {
  Model whole = in_standard_units(std::move(model), time);
  report_what_cells_lack(whole, report);
  fold_origin(whole, report);
  drop_what_cannot_be_used(whole, report);
  for (Condition& condition : whole.conditions) {
    if (condition.items.on == Location::nodes || (!condition.series && !condition.modulation))
      continue;
    Levels levels = sample_levels(whole, {&condition}, report);
    condition.times = std::move(levels.times);
    condition.values = std::move(levels.values.front());
    condition.series = condition.modulation = std::nullopt;
  }
  make_cell_parameters(whole, report);

  std::vector<Condition> wells;
  std::vector<Condition> on_nodes;
  for (Condition& condition : std::exchange(whole.conditions, {})) {
    std::vector<Condition>& nodal = condition.kind == ConditionKind::well ? wells : on_nodes;
    (condition.items.on == Location::nodes ? nodal : whole.conditions)
        .push_back(std::move(condition));
  }
  const Remap remap = splitting(whole.mesh, elements_to_keep(whole, report), report);
  // Each old field gives way to its new one, so that the model is never held in both forms.
  std::vector<Field> fields = std::exchange(whole.fields, {});
  Model cells = remap.apply(whole, report);
  for (Field& given : fields) {
    Field field = std::move(given);
    cells.fields.push_back(remap.follow(field));
    if (bears_on_conditions(field)) whole.fields.push_back(std::move(field));
  }
  place_node_conditions(whole, on_nodes, remap, cells, report);
  place_wells(wells, remap, cells, report);
  move_fields_to_cells(cells, report);
  remove_fields(cells, {Quantity::active});
  cells.mesh.layering.reset();
  if (!cells.time_series.empty()) {
    report.add(Effect::approximated, Topic::discretisation, "the time series",
               "only the values that conditions take from them are kept");
    cells.time_series.clear();
  }
  report_loose_lines(cells, report);
  return cells;
}

}  // namespace forms

Model to_cell_form(const Model& model, Report& report) {
  validate(model);
  return model.mesh.nodes.empty() ? model : forms::to_cells(model, TimeUnit::second, report);
}

}  // namespace gwio
