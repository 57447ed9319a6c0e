// Fields, sets, conditions and time series.

#include "bindings.hpp"

namespace gwio::python {
namespace {

Floats field_values(const Item<Field>& self) {
  Field& field = self.get();
  Shape shape{field.item_count()};
  if (!field.times.empty()) shape.insert(shape.begin(), field.times.size());
  if (field.components > 1) shape.push_back(field.components);
  return view<double>(self.store, field.data, shape);
}

template <class T>
Indices selected(const Item<T>& self) {
  static_assert(sizeof(Side) == 2 * sizeof(Index));
  Selection& items = self.get().items;
  if (items.on == Location::sides || items.on == Location::edges)
    return view<Index>(self.store, items.sides, {items.sides.size(), 2});
  return view<Index>(self.store, items.indices, {items.indices.size()});
}

template <class T>
void bind_selection(nb::class_<Item<T>>& type) {
  type.def_prop_ro(
      "on", [](const Item<T>& self) { return self.get().items.on; }, "What its items are.");
  array_member(
      type, "indices", selected<T>,
      "Its nodes or elements. For sides and edges, rows of an element and a local number.");
  type.def("__len__", [](const Item<T>& self) { return self.get().items.size(); });
}

template <class T>
void bind_label(nb::class_<Item<T>>& type, const char* doc) {
  type.def_prop_ro(
      "label", [](const Item<T>& self) { return self.store->model.label(self.get()); }, doc);
}

// What fields and conditions have in common.
template <class T>
void bind_valued(nb::class_<Item<T>>& type) {
  member(type, "unit", &T::unit,
         "Such as 'm/d'; empty if none is stated. Setting it converts no value.");
  type.def_prop_ro(
      "unit_in_force", [](const Item<T>& self) { return unit_of(self.store->model, self.get()); },
      "`unit`, or else kilograms, metres and the model's unit of time.");
  type.def(
      "factor_to",
      [](const Item<T>& self, const Unit& unit) {
        return factor_to(self.store->model, self.get(), unit);
      },
      "unit"_a,
      "What to multiply the values by to have them in a unit. Raises ModelError if it does not "
      "convert.");
  type.def_prop_ro(
      "species",
      [](const Item<T>& self) { return species_name(self.store->model, self.get().species); },
      "The name of its species; None if it is not for one alone.");
  type.def_prop_ro(
      "times",
      [](const Item<T>& self) -> Floats { return array_of(self.get().times, Access::read_only); },
      "When each level of values begins; empty if they are constant. Read-only.");
}

void bind_field(nb::module_& module) {
  auto type =
      item_class<Field>(module, "Field", "Values on every node or element, or on listed sides.");
  member(type, "name", &Field::name, "Its quantity's name, or a user's.");
  bind_label(type, "The name, followed by '/' and the species if it has one.");
  type.def_prop_ro(
      "quantity", [](const Item<Field>& self) { return name(self.get().quantity); },
      "What it holds; 'user' if gwio gives it no meaning.");
  fixed_member(type, "on", &Field::on, "What its items are.");
  fixed_member(type, "components", &Field::components,
               "The number of values for each item. Tensors list xx yy zz xy xz yz.");
  array_member(type, "values", field_values,
               "The model's own memory, with NaN where a value is missing.\n\nIts axes are the "
               "level, if there are `times`; the item; and the component, if there are several.");
  bind_valued(type);
  type.def_prop_ro(
      "sides",
      [](const Item<Field>& self) -> Indices {
        const Shape shape{self.get().sides.size(), 2};
        return array_of<Index>(self.get().sides, shape, Access::read_only);
      },
      "The items of a field on sides or edges: rows of an element and a local number. Read-only.");
  type.def_prop_ro(
      "ids",
      [](const Item<Field>& self) -> Integers {
        return array_of(self.get().ids, Access::read_only);
      },
      "The items of a field that was read without its mesh. Read-only.");
  type.def(
      "level_at", [](const Item<Field>& self, double time) { return self.get().level_at(time); },
      "time"_a, "The level in force at a time.");
}

void bind_set(nb::module_& module) {
  auto type = item_class<Set>(module, "Set",
                              "A group of nodes, elements, sides or edges. Sets may overlap.");
  member(type, "name", &Set::name, "May be empty if there is a number.");
  member(type, "number", &Set::number, "A physical group, material, region or fracture number.");
  member(type, "role", &Set::role,
         "A 'region' is a material zone, and a 'boundary' only marks sides.");
  bind_label(type, "The name or, without one, a name made of the number.");
  bind_selection(type);
}

Floats condition_values(const Item<Condition>& self) {
  Condition& condition = self.get();
  Shape shape{condition.values.size() / condition.level_count()};
  if (!condition.times.empty()) shape.insert(shape.begin(), condition.times.size());
  return view<double>(self.store, condition.values, shape);
}

Floats condition_coefficients(const Item<Condition>& self) {
  return view<double>(self.store, self.get().coefficients, {self.get().coefficients.size()});
}

Typed<"dict[str, gwio.records.Bound]"> bounds_of(const Item<Condition>& self) {
  const Constraints limits = self.get().constraints;
  const Unit unit = bound_unit(self.store->model, self.get());
  const ConditionKind kind = bound_kind(self.get());
  nb::dict bounds;
  const auto add = [&](const char* key, const std::optional<Bound>& bound, ConditionKind of,
                       const Unit& in) {
    if (bound) bounds[key] = from_package("records", "Bound")(of, bound->value, in, bound->series);
  };
  add("minimum", limits.minimum, kind, unit);
  add("maximum", limits.maximum, kind, unit);
  add("minimum_head", limits.minimum_head, ConditionKind::dirichlet, Unit("m"));
  add("maximum_head", limits.maximum_head, ConditionKind::dirichlet, Unit("m"));
  return nb::object(std::move(bounds));
}

void bind_condition(nb::module_& module) {
  auto type = item_class<Condition>(module, "Condition",
                                    "One kind of condition on some nodes or sides. Fluxes and "
                                    "rates are positive out of the model.");
  fixed_member(type, "process", &Condition::process, "The equation that it is for.");
  fixed_member(type, "kind", &Condition::kind, "What its values are.");
  member(type, "head", &Condition::head,
         "Which head a Dirichlet or Cauchy condition of flow gives.");
  member(type, "holds_on_outflow", &Condition::holds_on_outflow,
         "Whether a fixed concentration or temperature holds where water flows out too.");
  bind_label(type, "Like 'flow dirichlet' or 'mass neumann/nitrate'.");
  bind_selection(type);
  array_member(type, "values", condition_values,
               "The model's own memory: by level, if there are `times`, and by item.\n\nNaN where "
               "it is not in force. Empty and read-only if a `series` gives the values.");
  array_member(type, "coefficients", condition_coefficients,
               "For each side of a Cauchy condition, per unit of time.");
  bind_valued(type);
  fixed_member(type, "series", &Condition::series,
               "The id of the time series that gives every item its value.");
  member(type, "modulation", &Condition::modulation,
         "The id of a time series that multiplies the values.");
  type.def_prop_ro(
      "bounds", bounds_of,
      "A copy of its constraints: 'minimum', 'maximum', 'minimum_head' and 'maximum_head'.");
  type.def(
      "values_at",
      [](const Item<Condition>& self, double time) -> Floats {
        return array_of(values_at(valid_model(self.store), self.get(), time));
      },
      "time"_a, "Each item's value at a time, with its series and its modulation applied.");
}

template <std::vector<double> TimeSeries::*list>
Floats series_array(const Item<TimeSeries>& self) {
  return view<double>(self.store, self.get().*list, {(self.get().*list).size()});
}

void bind_series(nb::module_& module) {
  auto type =
      item_class<TimeSeries>(module, "TimeSeries", "A curve that conditions refer to by its id.");
  fixed_member(type, "id", &TimeSeries::id, "What conditions know it by.");
  member(type, "name", &TimeSeries::name, "May be empty.");
  member(type, "interpolation", &TimeSeries::interpolation, "How it runs between its points.");
  member(type, "cyclic", &TimeSeries::cyclic,
         "Whether it repeats. If not, it is constant beyond its ends.");
  array_member(type, "times", series_array<&TimeSeries::times>,
               "They must not fall. Two equal ones make a jump.");
  array_member(type, "values", series_array<&TimeSeries::values>,
               "In the unit of the condition that uses them. NaN is a gap.");
  type.def(
      "at",
      [](const Item<TimeSeries>& self, double time) {
        Model alone;
        alone.time_series = {self.get()};
        validate(alone);
        return alone.time_series.front().at(time);
      },
      "time"_a, "Its value at a time.");
}

}  // namespace

void require_writable(const Store& store) {
  if (store.is_read_only) throw ModelError("a result step cannot be changed");
}

std::optional<std::string> species_name(const Model& model, std::optional<Index> species) {
  if (!species) return std::nullopt;
  return model.label(Field{.species = species}).substr(1);
}

std::optional<Index> species_named(const Model& model, const std::optional<std::string>& name) {
  if (!name) return std::nullopt;
  std::vector<std::string> known;
  for (Index s = 0; s < model.species.size(); ++s) {
    if (known.emplace_back(*species_name(model, s)) == *name) return s;
  }
  throw ModelError("the model has no species '" + *name + "'", did_you_mean(*name, known));
}

void bind_items(nb::module_& module) {
  bind_field(module);
  bind_set(module);
  bind_condition(module);
  bind_series(module);
}

}  // namespace gwio::python
