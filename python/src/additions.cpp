// Adding items to a model, and removing them.

#include "bindings.hpp"

namespace gwio::python {
namespace {

using Name = std::optional<std::string>;
using OptionalArray = std::optional<ArrayLike>;

// The library judges the new item. If it does not fit, the model stays as it was.
template <class T>
Item<T> add_item(const HeldModel& self, T item) {
  Store& store = *self.store;
  store.append(std::move(item));
  const std::size_t position = store.keys<T>().size() - 1;
  try {
    validate(store.model);
  } catch (const ModelError&) {
    store.erase<T>(position);
    throw;
  }
  return Item<T>::at(self.store, position);
}

std::vector<double> optional_floats(const OptionalArray& given) {
  return given ? floats_of(*given).values : std::vector<double>();
}

// One number stands for all.
std::vector<double> spread(Given<double> given, std::size_t count) {
  return given.shape.empty() ? std::vector(count, given.values.front()) : std::move(given.values);
}

Selection selection_of(const ArrayLike& given, Location on) {
  Given<Index> items = indices_of(given);
  const bool is_local = on == Location::sides || on == Location::edges;
  if (is_local ? items.shape.size() != 2 || items.shape[1] != 2 : items.shape.size() != 1)
    throw nb::value_error(is_local ? "expected rows of an element and a local number"
                                   : "expected a flat list of indices");
  if (!is_local) return {on, std::move(items.values)};
  Selection selection{on};
  for (std::size_t i = 0; i < items.values.size(); i += 2)
    selection.sides.push_back({items.values[i], items.values[i + 1]});
  return selection;
}

Item<Field> add_field(const HeldModel& self, const std::string& name, const ArrayLike& given,
                      Location on, const Unit& unit, const Name& species,
                      const OptionalArray& times) {
  Given<double> values = floats_of(given);
  Field field{name, find_quantity(name).value_or(Quantity::user), on, unit};
  field.times = optional_floats(times);
  const Model& model = self.get();
  if (on != Location::nodes && on != Location::elements)
    throw nb::value_error("a new field must be on 'nodes' or 'elements'");
  const std::size_t items =
      on == Location::nodes ? model.mesh.nodes.size() : model.mesh.element_count();
  Shape wanted{items};
  if (!field.times.empty()) wanted.insert(wanted.begin(), field.times.size());
  field.components = component_count(field.quantity);
  if (values.shape.size() == wanted.size() + 1)
    field.components = static_cast<unsigned>(wanted.emplace_back(values.shape.back()));
  if (!values.shape.empty() && values.shape != wanted)
    throw ModelError("the values do not have one row for each of " + std::to_string(items) + " " +
                     std::string(gwio::name(on)));
  field.species = species_named(model, species);
  for (const Field& other : model.fields) {
    if (other.on == on && model.label(other) == model.label(field))
      throw ModelError("the model has the field '" + model.label(field) + "' already",
                       "assign to its values, or remove it");
  }
  field.data = spread(std::move(values), items * field.components * field.level_count());
  return add_item(self, std::move(field));
}

Item<Condition> add_condition(const HeldModel& self, Process process, ConditionKind kind,
                              const ArrayLike& indices,
                              const std::variant<Item<TimeSeries>, ArrayLike>& given, Location on,
                              const Unit& unit, const Name& species, const OptionalArray& times,
                              const OptionalArray& coefficients) {
  Condition condition{.process = process,
                      .kind = kind,
                      .items = selection_of(indices, on),
                      .unit = unit,
                      .times = optional_floats(times)};
  if (coefficients)
    condition.coefficients = spread(floats_of(*coefficients), condition.items.size());
  if (const auto* series = std::get_if<Item<TimeSeries>>(&given)) {
    if (series->store != self.store) throw ModelError("the time series belongs to another model");
    condition.series = series->get().id;
  } else {
    Given<double> values = floats_of(std::get<ArrayLike>(given));
    if (!values.shape.empty() && values.shape.back() != condition.items.size())
      throw ModelError("the values' last axis does not have one for each item");
    condition.values = spread(std::move(values), condition.items.size() * condition.level_count());
  }
  condition.species = species_named(self.get(), species);
  return add_item(self, std::move(condition));
}

Item<TimeSeries> add_series(const HeldModel& self, const ArrayLike& times, const ArrayLike& values,
                            const std::string& name, Interpolation interpolation, bool cyclic) {
  TimeSeries series{
      1, name, interpolation, cyclic, floats_of(times).values, floats_of(values).values};
  for (const TimeSeries& other : self.get().time_series)
    series.id = std::max(series.id, other.id + 1);
  return add_item(self, std::move(series));
}

Item<Decay> add_decay(const HeldModel& self, const std::string& parent, double half_life,
                      const std::optional<std::map<std::string, double>>& products) {
  Decay decay{*species_named(self.get(), parent), Decay::Given::half_life, half_life};
  for (const auto& [product, share] : products.value_or(std::map<std::string, double>()))
    decay.products.push_back({*species_named(self.get(), product), share});
  return add_item(self, std::move(decay));
}

template <class... T>
void remove_item(const HeldModel& self, const std::variant<Item<T>...>& any) {
  std::visit(
      [&]<class Kind>(const Item<Kind>& item) {
        if (item.store != self.store) throw ModelError("this belongs to another model");
        self.store->erase<Kind>(item.position());
      },
      any);
}

}  // namespace

void bind_additions(ModelClass& model) {
  model.def("add_field", add_field, "name"_a, "values"_a, nb::kw_only(),
            "on"_a = Location::elements, "unit"_a = "", "species"_a = nb::none(),
            "times"_a = nb::none(),
            "Add a field, and return it. A quantity's name, such as 'porosity', makes it that "
            "quantity.\n\nThe values are copied. They are one number for all, or have the axes of "
            "`Field.values`.\nRaises ModelError if they do not fit, or if the model has the field "
            "already.");
  model.def(
      "add_set",
      [](const HeldModel& self, const std::string& name, const ArrayLike& indices, Location on,
         SetRole role, std::optional<Id> number) {
        return add_item(self, Set{name, number, role, selection_of(indices, on)});
      },
      "name"_a, "indices"_a, nb::kw_only(), "on"_a = Location::elements,
      "role"_a = SetRole::selection, "number"_a = nb::none(),
      "Add a set from indices or a mask, and return it. Raises ModelError for an item that is not "
      "there.");
  model.def("add_condition", add_condition, "process"_a, "kind"_a, "indices"_a, "values"_a,
            nb::kw_only(), "on"_a = Location::nodes, "unit"_a = "", "species"_a = nb::none(),
            "times"_a = nb::none(), "coefficients"_a = nb::none(),
            "Add a condition beside those that are there, and return it.\n\nThe values are one "
            "number, one for each item and time, or one of the model's time series.");
  model.def("add_time_series", add_series, "times"_a, "values"_a, nb::kw_only(), "name"_a = "",
            "interpolation"_a = Interpolation::linear, "cyclic"_a = false,
            "Add a time series with the next free id, and return it.");
  model.def(
      "add_species",
      [](const HeldModel& self, const std::string& name) { return add_item(self, Species{name}); },
      "name"_a, "Add a species, and return it.");
  model.def("add_decay", add_decay, "parent"_a, "half_life"_a, "products"_a = nb::none(),
            "Let a species decay, with a share for each product. Returns the decay.");
  model.def(
      "add_observation_point",
      [](const HeldModel& self, const std::string& name, const ArrayLike& position) {
        const std::vector<Point> points = points_of(position);
        if (points.size() != 1) throw nb::value_error("expected one point");
        return add_item(self, ObservationPoint{name, points.front()});
      },
      "name"_a, "position"_a, "Add a point, in metres from the mesh's origin, and return it.");
  model.def("remove", remove_item<Field, Set, Condition, TimeSeries, Decay, ObservationPoint>,
            "item"_a, "Remove one of the model's items. Using it afterwards raises ModelError.");
}

}  // namespace gwio::python
