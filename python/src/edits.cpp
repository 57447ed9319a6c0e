#include "bindings.hpp"

#include <gwio/edit.hpp>

namespace gwio::python {
namespace {

using Amount = std::variant<double, std::string>;
using Setting = std::variant<double, std::string, Item<TimeSeries>>;
using Where = std::optional<std::variant<Id, std::string>>;

struct ValueMaker {
  Unit unit{};

  EditValue operator()(double number) const { return {number, unit}; }
  EditValue operator()(const std::string& formula) const {
    return {missing, unit, parse_formula(formula)};
  }
  EditValue operator()(const Item<TimeSeries>& series) const {
    // A file of time series alone, such as a .pow, is in days unless its model says otherwise.
    const Model& source = series.store->model;
    if (!source.time_unit_stated && source.time_unit == TimeUnit::second)
      return {missing, unit, {}, series.get()};
    return {missing, unit, {}, series.get(), source.time_unit};
  }
};

std::string set_label(const Where& set) {
  if (!set) return {};
  const Id* number = std::get_if<Id>(&*set);
  return number != nullptr ? std::to_string(*number) : std::get<std::string>(*set);
}

template <auto edit>
ReportRecord set_values(const HeldModel& self, const std::string& name, const Setting& value,
                        const Unit& unit, const Where& set) {
  return edit_model(self, [&](Model& own, Report& report) {
    edit(own, name, std::visit(ValueMaker{unit}, value), set_label(set), report);
  });
}

template <auto edit>
void scale_values(const HeldModel& self, const std::string& name, const Amount& factor,
                  const Where& set) {
  edit_model(self, [&](Model& own, Report&) {
    edit(own, name, std::visit(ValueMaker{}, factor), set_label(set));
  });
}

}  // namespace

void bind_edits(ModelClass& model) {
  model.def(
      "set_field", set_values<set_field>, "name"_a, "value"_a, nb::kw_only(), "unit"_a = "",
      "set"_a = nb::none(),
      R"(Give a field new values, on a set or everywhere. A quantity that the model lacks is added.

Args:
    name: Without a species, each species' field. 'conductivity' stands for its x, y and z too.
    value: A number, a formula in world coordinates such as '10 + 0.002 * x', or a time series.
    unit: By default the one that the field has.
    set: A set's label or number.

Raises:
    ModelError, or ParseError for the formula. The model then stays as it was.)");
  model.def("scale_field", scale_values<scale_field>, "name"_a, "factor"_a, nb::kw_only(),
            "set"_a = nb::none(),
            "Multiply a field, named as for `set_field`, by a number or a formula.");
  model.def("set_condition", set_values<set_condition>, "label"_a, "value"_a, nb::kw_only(),
            "unit"_a = "", "set"_a = nb::none(),
            R"(Put a condition on a set, in place of any other of that process and species there.

The label is like 'flow well' or 'mass dirichlet/nitrate', and the value is as for `set_field`.
Without a set, it goes where that kind holds now, or else on the whole outer boundary.)");
  model.def("scale_condition", scale_values<scale_condition>, "label"_a, "factor"_a, nb::kw_only(),
            "set"_a = nb::none(),
            "Multiply the values of such conditions. One that follows a series gets a scaled copy "
            "of it.");
  model.def(
      "remove_condition",
      [](const HeldModel& self, const std::string& label, const Where& set) {
        edit_model(self,
                   [&](Model& own, Report&) { remove_condition(own, label, set_label(set)); });
      },
      "label"_a, nb::kw_only(), "set"_a = nb::none(),
      "Remove such conditions. A process alone, such as 'flow', means all of its kinds.");
  model.def(
      "mark_boundary",
      [](const HeldModel& self, const std::variant<Id, std::string>& set) {
        edit_model(self, [&](Model& own, Report&) { mark_boundary(own, set_label(set)); });
      },
      "set"_a,
      "Say that a set of points, lines or surfaces is no fracture, and only names a place.");
  model.def(
      "add_derived",
      [](const HeldModel& self, Derived field) {
        edit_model(self, [&](Model& own, Report&) { add_derived(own, field); });
      },
      "field"_a, "Add a field that follows from the head to each result step, in metres.");
  model.def(
      "move_to_mesh",
      [](const HeldModel& self, const HeldModel& meshed) {
        const Model target = valid_model(meshed.store);
        return derive_model(self, [&](const Model& old, Report& report) {
          return move_to_mesh(old, target, report);
        });
      },
      "meshed"_a,
      "A new model with these materials, conditions and settings on another mesh of the same "
      "site.");
}

}  // namespace gwio::python
