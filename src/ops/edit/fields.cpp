#include "model/label.hpp"
#include "model/traits.hpp"
#include "model/units.hpp"
#include "model/values.hpp"
#include "ops/edit/values.hpp"
#include "ops/mesh/selections.hpp"
#include "text/buffer.hpp"
#include "text/strings.hpp"

#include <gwio/geometry.hpp>

namespace gwio {
namespace {

bool is_axial(Quantity quantity) {
  using enum Quantity;
  return quantity == conductivity_x || quantity == conductivity_y || quantity == conductivity_z;
}

// Positions in `Model::fields`.
std::vector<std::size_t> fields_meant(const Model& model, std::string_view name) {
  std::vector<std::size_t> found;
  for (std::size_t f = 0; f < model.fields.size(); ++f) {
    const Field& field = model.fields[f];
    if (field.name != name && model.label(field) != name &&
        !(name == "conductivity" && is_axial(field.quantity)))
      continue;
    if ((field.on != Location::nodes && field.on != Location::elements) || !field.ids.empty())
      throw ModelError("field " + text::quoted(name) +
                       " is not on the nodes or elements of a mesh");
    found.push_back(f);
  }
  return found;
}

[[noreturn]] void refuse_field(const Model& model, std::string_view name) {
  std::vector<std::string> known;
  for (const Field& field : model.fields) known.push_back(model.label(field));
  for (auto q = static_cast<int>(Quantity::initial_head);
       q <= static_cast<int>(Quantity::source_concentration); ++q)
    known.emplace_back(gwio::name(static_cast<Quantity>(q)));
  std::erase(known, name);
  if (name == "recharge" && model.mesh.dimension() == 3)
    throw ModelError("the model has no field 'recharge'", std::string(recharge_remedy));
  throw ModelError("the model has no field " + text::quoted(name), text::suggest(name, known));
}

Selection items_of_set(const Model& model, Location on, std::string_view set) {
  const Mesh& mesh = model.mesh;
  const std::vector<const Set*> sets = ops::sets_named(model, set);
  const bool has_own =
      std::any_of(sets.begin(), sets.end(), [&](const Set* one) { return one->items.on == on; });
  if (on == Location::elements && !has_own)
    throw ModelError("the field is on elements, and " + text::quoted(set) +
                     " is no set of elements");
  std::vector<bool> marks(on == Location::nodes ? mesh.nodes.size() : mesh.element_count());
  for (const Set* one : sets) {
    if (!has_own) ops::mark_nodes(mesh, one->items, marks);
    if (one->items.on != on) continue;
    for (const Index item : one->items.indices) marks[item] = true;
  }
  Selection items{on, ops::marked_indices(marks)};
  if (items.size() == 0) throw ModelError("the set " + text::quoted(set) + " is empty");
  return items;
}

bool has_value(const Field& field, Index item) {
  return !std::isnan(field.data[std::size_t{item} * field.components]);
}

// Everywhere is the body of the mesh, and those lines and faces that the field has values for.
Selection items_to_edit(const Model& model, const Field& field, std::string_view set) {
  if (!set.empty()) return items_of_set(model, field.on, set);
  const unsigned highest = model.mesh.dimension();
  const bool fills_body = has_meaning(field.quantity) || !has_values(field.data);
  Selection items{field.on};
  for (Index i = 0; i < field.item_count(); ++i) {
    if (field.on == Location::nodes || has_value(field, i) ||
        (fills_body && dimension(model.mesh.types[i]) == highest))
      items.indices.push_back(i);
  }
  if (items.size() == 0) throw ModelError("the model has no mesh");
  return items;
}

// Whether an element has its conductivity in a form that rules this one out.
const Field* rival_form(const Model& model, const Field& field, Index element) {
  if (role_of(field.quantity) != QuantityRole::conductivity || has_value(field, element))
    return nullptr;
  for (const Field& other : model.fields) {
    if (role_of(other.quantity) == QuantityRole::conductivity && other.on == field.on &&
        other.ids.empty() && other.quantity != field.quantity &&
        !(is_axial(other.quantity) && is_axial(field.quantity)) && has_value(other, element))
      return &other;
  }
  return nullptr;
}

Field new_field(const Model& model, std::string_view label, std::vector<Species>& species) {
  const std::optional<Quantity> quantity = find_quantity(split_label(label).name);
  if (!quantity) refuse_field(model, label);
  if (role_of(*quantity) == QuantityRole::result)
    throw ModelError(text::quoted(label) + " is a result", "set an initial value or a condition");
  const bool is_sided = std::any_of(model.conditions.begin(), model.conditions.end(),
                                    [](const Condition& one) { return is_local(one.items.on); });
  const bool on_nodes = role_of(*quantity) == QuantityRole::initial && !is_sided;
  Field field = Field::of(*quantity, on_nodes ? Location::nodes : Location::elements, {},
                          on_nodes ? model.mesh.nodes.size() : model.mesh.element_count());
  field.species = ops::species_in(model, label, species);
  return field;
}

// What to multiply the value by. A field that keeps no other value may take the value's unit.
double settle_unit(const Model& model, Field& field, const Selection& items, const Unit& unit) {
  if (unit == Unit() || unit == field.unit) return 1;
  const std::string subject = "the value for " + text::quoted(model.label(field));
  if (field.unit != Unit()) return required_factor(unit, field.unit, subject);
  std::vector<bool> edited(field.item_count());
  for (const Index item : items.indices) edited[item] = true;
  bool keeps_values = false;
  for (Index i = 0; i < edited.size(); ++i) keeps_values |= !edited[i] && has_value(field, i);
  const Unit implied = unit_of(model, field);
  if (!keeps_values) {
    field.unit = unit;
    if (fit_of(model, field) == UnitFit::none) required_factor(unit, implied, subject);
    return 1;
  }
  if (implied == Unit() || (lacks_time_unit(model) && implied != implied.with(TimeUnit::day))) {
    throw ModelError("field " + text::quoted(model.label(field)) + " states no unit to convert to",
                     "give the value without a unit");
  }
  return required_factor(unit, implied, subject);
}

// Each level holds until the next, so a sloping series gives each its mean.
std::vector<double> take_times(Field& field, const TimeSeries& series, Report& report) {
  if (series.cyclic || has_gaps(series.values))
    throw ModelError("a field cannot follow a series that is cyclic or has gaps");
  std::vector<double> times = field.times;
  times.insert(times.end(), series.times.begin(), series.times.end());
  sort_unique(times);
  std::vector<double> data;
  std::vector<double> values;
  for (std::size_t i = 0; i < times.size(); ++i) {
    const std::span<const double> level = field.values(field.level_at(times[i]));
    data.insert(data.end(), level.begin(), level.end());
    values.push_back(series.at((times[i] + times[std::min(i + 1, times.size() - 1)]) / 2));
  }
  field.times = std::move(times);
  field.data = std::move(data);
  if (series.interpolation != Interpolation::steps && series.times.size() > 1) {
    report.add(Effect::approximated, Topic::physics, "field " + field.name,
               "between two times of its series, it has their mean");
  }
  return values;
}

void put_values(const Model& model, Field& field, const Selection& items, const EditValue& value,
                Report& report) {
  if (field.components != 1)
    throw ModelError("field " + text::quoted(field.name) +
                     " has several components, so it can only be scaled");
  const double factor = settle_unit(model, field, items, value.unit);
  const std::vector<double> by_level =
      value.series ? take_times(field, ops::series_for(model, value), report)
                   : std::vector<double>();
  const std::vector<double> by_item =
      value.series ? std::vector<double>() : ops::sample(model.mesh, value, items);
  for (std::size_t level = 0; level < field.level_count(); ++level) {
    const std::span<double> values = field.values(level);
    for (std::size_t i = 0; i < items.size(); ++i)
      values[items.indices[i]] = factor * (value.series ? by_level[level] : by_item[i]);
  }
}

// Fractures are easily forgotten, and keep the program's default.
void note_left_out(const Model& model, const Field& field, Report& report) {
  if (field.on != Location::elements || role_of(field.quantity) == QuantityRole::conductivity ||
      !has_meaning(field.quantity) || model.physics == Physics{})
    return;
  const std::vector<bool> computed = computed_elements(model);
  std::size_t count = 0;
  for (Index e = 0; e < computed.size(); ++e) count += computed[e] && !has_value(field, e) ? 1 : 0;
  if (count == 0) return;
  report.add(Effect::noted, Topic::physics, "field " + model.label(field),
             "it has no value in " + text::counted(count, "element") +
                 " of a lower dimension; name their set to give them one");
}

}  // namespace

void set_field(Model& model, std::string_view name, const EditValue& value, std::string_view set,
               Report& report) {
  validate(model);
  const std::vector<std::size_t> meant = fields_meant(model, name);
  std::vector<Species> species = model.species;
  std::vector<Field> edited;
  edited.reserve(meant.size() + 1);
  for (const std::size_t f : meant) edited.push_back(model.fields[f]);
  if (meant.empty()) edited.push_back(new_field(model, name, species));
  for (Field& field : edited) {
    Selection items = items_to_edit(model, field, set);
    std::erase_if(items.indices, [&](Index item) {
      const Field* rival = rival_form(model, field, item);
      if (rival == nullptr) return false;
      if (std::count(meant.begin(), meant.end(),
                     static_cast<std::size_t>(rival - model.fields.data())) > 0)
        return true;
      throw ModelError(text::concat("element ", model.mesh.element_ids[item],
                                    " has its conductivity as ", text::quoted(rival->name)),
                       "edit that field");
    });
    put_values(model, field, items, value, report);
    if (is_recharge_of_solid(model.mesh, field))
      throw ModelError("'recharge' is per area, so a solid cannot have it",
                       std::string(recharge_remedy));
    if (set.empty()) note_left_out(model, field, report);
    if (field.quantity == Quantity::reaction_rate && !model.decays.empty()) {
      report.add(Effect::noted, Topic::physics, "field " + model.label(field),
                 "it acts in addition to the model's decays");
    }
  }
  model.species = std::move(species);
  ops::adopt_time_unit(model, value, report);
  if (meant.empty()) model.fields.push_back(std::move(edited.front()));
  for (std::size_t i = 0; i < meant.size(); ++i) model.fields[meant[i]] = std::move(edited[i]);
}

void scale_field(Model& model, std::string_view name, const EditValue& factor,
                 std::string_view set) {
  validate(model);
  const std::vector<std::size_t> meant = fields_meant(model, name);
  if (meant.empty()) refuse_field(model, name);
  std::vector<Field> edited;
  bool has_any = false;
  for (const std::size_t f : meant) {
    Field& field = edited.emplace_back(model.fields[f]);
    const Selection items = items_to_edit(model, field, set);
    const std::vector<double> factors = ops::sample_factor(model.mesh, factor, items);
    for (std::size_t level = 0; level < field.level_count(); ++level) {
      for (std::size_t i = 0; i < items.size(); ++i) {
        const std::size_t first = std::size_t{items.indices[i]} * field.components;
        for (double& value : field.values(level).subspan(first, field.components)) {
          value *= factors[i];
          has_any = has_any || !std::isnan(value);
        }
      }
    }
  }
  if (!has_any) throw ModelError("field " + text::quoted(name) + " has no values there to scale");
  for (std::size_t i = 0; i < meant.size(); ++i) model.fields[meant[i]] = std::move(edited[i]);
}

}  // namespace gwio
