#include "edits.hpp"

#include "start_models.hpp"

#include <gwio/edit.hpp>
#include <gwio/operations.hpp>
#include <gwio/table.hpp>

#include <array>

namespace gwio::fuzz {
namespace {

Unit choose_unit(ScriptLine& line) {
  constexpr std::array symbols{"",     "m",    "ft",   "m/s", "m/d", "1/d",    "1/m",
                               "m2/d", "m3/d", "mg/l", "1",   "g/d", "furlong"};
  return Unit(*line.one_of(symbols));
}

std::string choose_name(ScriptLine& line) {
  constexpr std::array names{"plain", "",      "two words", "a<b&c", "quo\"te's", "line\nbreak",
                             "$End",  "END",   "žlutý",     "#x: y", ".dot",      "7",
                             "a/b",   "k [m]", "zone",      "ALL",   "porosity",  " x\\"};
  return *line.one_of(names);
}

Quantity choose_quantity(ScriptLine& line) { return line.up_to(Quantity::solid_heat_source); }

std::string choose_set(const Model& model, ScriptLine& line) {
  const unsigned position = line.below(model.sets.size() + 1);
  return position == 0 ? "" : model.label(model.sets[position - 1]);
}

std::string choose_field(const Model& model, ScriptLine& line) {
  const Field* field = line.one_of(model.fields);
  return field == nullptr ? "" : model.label(*field);
}

std::string choose_condition(ScriptLine& line) {
  const std::string process(name(line.up_to(Process::heat)));
  return process + ' ' + std::string(name(line.up_to(ConditionKind::gradient)));
}

// A number, a slope along x, or a series.
EditValue choose_value(ScriptLine& line) {
  EditValue value{line.number(), choose_unit(line)};
  const double first = value.number;
  const unsigned kind = line.below(4);
  if (kind == 1) value.formula = [first](const Point& at) { return first * (1 + at[0] / 8); };
  if (kind < 2) return value;
  const Interpolation curve = kind == 2 ? Interpolation::steps : Interpolation::linear;
  value.series = {1, "", curve, false, {0, line.number()}, {first, line.number()}};
  value.series_time_unit = line.up_to(TimeUnit::year);
  return value;
}

Model operate(Model model, ScriptLine& line) {
  Report report;
  switch (line.below(8)) {
    case 0: return split_into_simplices(model, report);
    case 1: return in_standard_units(std::move(model), line.up_to(TimeUnit::year));
    case 2: return to_cell_form(model, report);
    case 3: return extract(model, {{}, {choose_set(model, line)}}, report);
    case 4: return move_to_mesh(model, {{}, start_model(line.below(10)).mesh}, report);
    case 5: remove_markers(model, report); break;
    case 6: simplify_solutes(model, report); break;
    default: add_derived(model, line.up_to(Derived::water_table));
  }
  return model;
}

void change_one(std::vector<double>& values, ScriptLine& line) {
  if (double* value = line.one_of(values)) *value = line.number();
}

// Adds a level that has the values of the last, times a factor.
void add_level(std::vector<double>& times, std::vector<double>& values, ScriptLine& line) {
  if (times.empty()) times.push_back(0);
  const std::size_t size = values.size() / times.size();
  times.push_back(line.number());
  const double factor = line.number();
  for (std::size_t i = 0; i < size; ++i) values.push_back(factor * values[values.size() - size]);
}

Field new_field(const Model& model, ScriptLine& line) {
  const Quantity quantity = choose_quantity(line);
  const Location on = line.below(2) == 0 ? Location::elements : Location::nodes;
  const Mesh& mesh = model.mesh;
  Field field =
      Field::of(quantity, on, {}, on == Location::nodes ? mesh.nodes.size() : mesh.element_count());
  const double first = line.number();
  for (std::size_t i = 0; i < field.data.size(); ++i)
    field.data[i] = first / (1 + static_cast<double>(i));
  return field;
}

void change_field(Model& model, ScriptLine& line) {
  Field* field = line.one_of(model.fields);
  if (field == nullptr) return;
  switch (line.below(6)) {
    case 0: return change_one(field->data, line);
    case 1: return add_level(field->times, field->data, line);
    case 2: field->unit = choose_unit(line); return;
    case 3: field->species = line.below(2); return;
    case 4:
      field->quantity = Quantity::user;
      field->name = choose_name(line);
      return;
    default: model.fields.erase(model.fields.begin() + (field - model.fields.data()));
  }
}

void change_condition(Model& model, ScriptLine& line) {
  Condition* condition = line.one_of(model.conditions);
  if (condition == nullptr) return;
  Constraints& bounds = condition->constraints;
  switch (line.below(10)) {
    case 0: return change_one(condition->values, line);
    case 1: return add_level(condition->times, condition->values, line);
    case 2: condition->unit = choose_unit(line); return;
    case 3:
      if (condition->process == Process::mass) condition->species = line.below(2);
      return;
    case 4: condition->kind = line.up_to(ConditionKind::gradient); return;
    case 5: condition->head = HeadKind::pressure; return;
    case 6: condition->modulation = 1; return;
    case 7: bounds.maximum = Bound{line.number()}; return;
    case 8: bounds.minimum_head = Bound{line.number()}; return;
    default: condition->coefficients.assign(condition->items.sides.size(), line.number());
  }
}

void change_set(Model& model, ScriptLine& line) {
  Set* set = line.one_of(model.sets);
  if (set == nullptr) return;
  switch (line.below(5)) {
    case 0: set->name = choose_name(line); return;
    case 1: set->number = Id{line.below(100)} - 1; return;
    case 2: set->role = line.up_to(SetRole::boundary); return;
    case 3: set->items = {set->items.on}; return;
    default: model.sets.erase(model.sets.begin() + (set - model.sets.data()));
  }
}

// The bits of a number choose the items.
Set new_set(const Mesh& mesh, ScriptLine& line) {
  Set set{choose_name(line), {}, SetRole::selection, {line.up_to(Location::edges)}};
  const Location on = set.items.on;
  const unsigned bits = line.below(256);
  const Index local = line.below(3);
  const std::size_t count = on == Location::nodes ? mesh.nodes.size() : mesh.element_count();
  for (Index i = 0; i < count; ++i) {
    if ((bits >> i % 8 & 1) == 0) continue;
    if (on == Location::nodes || on == Location::elements) {
      set.items.indices.push_back(i);
    } else {
      set.items.sides.push_back({i, local});
    }
  }
  return set;
}

void change_mesh(Mesh& mesh, ScriptLine& line) {
  const unsigned change = line.below(6);
  if (change == 0 && !mesh.nodes.empty()) {
    Point& node = *line.one_of(mesh.nodes);
    double& coordinate = *line.one_of(node);
    coordinate = line.number();
  }
  if (change == 1) mesh.origin = {line.number(), line.number(), line.number()};
  if (change == 2) mesh.projection = line.up_to(Projection::axisymmetric);
  if (change == 3) mesh.node_ids = {line.below(100)};
  if (change == 4) mesh.element_ids = {line.below(100)};
  if (change == 5) mesh.layering.reset();
}

void change_physics(Physics& physics, ScriptLine& line) {
  constexpr std::array switches{&Physics::flow,           &Physics::mass,
                                &Physics::heat,           &Physics::transient_flow,
                                &Physics::sorption,       &Physics::transient_transport,
                                &Physics::dual_porosity,  &Physics::free_surface,
                                &Physics::split_sources,  &Physics::starts_in_equilibrium,
                                &Physics::lumped_storage, &Physics::two_way_sources};
  bool& chosen = physics.**line.one_of(switches);
  chosen = !chosen;
  physics.isotherm = line.up_to(Isotherm::saturating);
  physics.scheme = line.up_to(TransportScheme::discontinuous_galerkin);
  physics.coupling = line.up_to(CouplingLaw::conductivity);
}

void change_time(Model& model, ScriptLine& line) {
  TimeSettings& time = model.time;
  switch (line.below(6)) {
    case 0: time.start = line.number(); return;
    case 1: time.end = line.number(); return;
    case 2: time.step = line.number(); return;
    case 3: time.save_step = line.number(); return;
    case 4: time.save_times.push_back(line.number()); return;
    default: model.time_unit = line.up_to(TimeUnit::year);
  }
}

void add_step(Model& model, ScriptLine& line) {
  std::vector<Step> steps;
  for (std::size_t s = 0; model.results && s < model.results->size(); ++s)
    steps.push_back(model.results->step(s));
  const double time = (steps.empty() ? 0 : steps.back().time) + line.below(10);
  steps.push_back({static_cast<Id>(steps.size()) + 1, time, {new_field(model, line)}});
  model.results = make_results(std::move(steps));
}

}  // namespace

bool is_library_edit(std::string_view verb) {
  return verb.starts_with("set_") || verb.starts_with("scale_") || verb == "remove_condition" ||
         verb == "mark_boundary" || verb == "operate";
}

void edit_through_library(Model& model, std::string_view verb, ScriptLine& line) {
  Report report;
  const auto place = [&] { return choose_set(model, line); };
  if (verb == "set_field") {
    const std::string set = place();
    const std::string_view field = name(choose_quantity(line));
    set_field(model, field, choose_value(line), set, report);
  } else if (verb == "scale_field") {
    const std::string set = place();
    const std::string field = choose_field(model, line);
    scale_field(model, field, choose_value(line), set);
  } else if (verb == "set_condition") {
    const std::string set = place();
    const std::string label = choose_condition(line);
    set_condition(model, label, choose_value(line), set, report);
  } else if (verb == "scale_condition") {
    const std::string set = place();
    const std::string label = choose_condition(line);
    scale_condition(model, label, choose_value(line), set);
  } else if (verb == "remove_condition") {
    const std::string set = place();
    remove_condition(model, choose_condition(line), set);
  } else if (verb == "mark_boundary") {
    mark_boundary(model, place());
  } else if (verb == "operate") {
    model = operate(model, line);
  }
}

void edit_directly(Model& model, std::string_view verb, ScriptLine& line) {
  if (verb == "field") change_field(model, line);
  if (verb == "condition") change_condition(model, line);
  if (verb == "set") change_set(model, line);
  if (verb == "mesh") change_mesh(model.mesh, line);
  if (verb == "physics") change_physics(model.physics, line);
  if (verb == "time") change_time(model, line);
  if (verb == "title") model.title = choose_name(line);
  if (verb == "new_set") model.sets.push_back(new_set(model.mesh, line));
  if (verb == "new_step") add_step(model, line);
  if (verb == "new_species") model.species.push_back({choose_name(line)});
  if (verb == "new_decay") {
    model.decays.push_back({line.below(2), line.up_to(Decay::Given::half_life), line.number()});
    if (line.below(2) == 1) model.decays.back().products.push_back({1, line.number()});
  }
  if (verb == "new_point")
    model.observation_points.push_back({choose_name(line), {line.number(), line.number(), 0}});
  if (verb == "new_field") {
    Field field = new_field(model, line);
    std::erase_if(model.fields, [&](const Field& old) { return old.name == field.name; });
    model.fields.push_back(std::move(field));
  }
}

}  // namespace gwio::fuzz
