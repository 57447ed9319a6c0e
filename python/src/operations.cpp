// Operations on whole models.

#include "bindings.hpp"

namespace gwio::python {
namespace {

void bind_derived_models(ModelClass& model) {
  model.def(
      "split_into_simplices",
      [](const HeldModel& self) { return derive_model(self, split_into_simplices); },
      "A new model of lines, triangles and tetrahedra. Sets, fields, conditions and results "
      "follow.");
  model.def(
      "to_cell_form", [](const HeldModel& self) { return derive_model(self, to_cell_form); },
      "A new model as a cell-centred program takes it: simplices, SI units, conditions on sides.");
  model.def(
      "in_standard_units",
      [](const HeldModel& self, TimeUnit time) {
        return derive_model(
            self, [&](Model copy, Report&) { return in_standard_units(std::move(copy), time); });
      },
      "time_unit"_a = TimeUnit::second,
      "A new model in kilograms, metres and that unit of time, with every unit stated.");
  model.def(
      "extract",
      [](const HeldModel& self, const std::vector<unsigned>& dimensions,
         const std::vector<std::string>& sets) {
        return derive_model(self, [&](const Model& copy, Report& report) {
          return extract(copy, {dimensions, sets}, report);
        });
      },
      nb::kw_only(), "dimensions"_a = nb::tuple(), "sets"_a = nb::tuple(),
      "A new model of the elements with these dimensions and in these sets. Ids are kept.");
}

void bind_changes(ModelClass& model) {
  model.def(
      "merge_data",
      [](const HeldModel& self, const HeldModel& data) {
        return edit_model(self,
                          [&](Model& own, Report& report) { merge_data(own, data.get(), report); });
      },
      "data"_a, "Add the fields and results of another model, matching nodes and elements by id.");
  model.def(
      "remove_markers", [](const HeldModel& self) { return edit_model(self, remove_markers); },
      "Remove the elements that are not computed on. Sets of boundary elements become sets of "
      "sides.");
  model.def(
      "keep_fields",
      [](const HeldModel& self, const std::vector<std::string>& names) {
        edit_model(self, [&](Model& own, Report&) { keep_fields(own, names); });
      },
      "names"_a, "Keep the fields with these names or labels, in the model and in its steps.");
  model.def(
      "keep_steps",
      [](const HeldModel& self, const std::vector<std::ptrdiff_t>& positions) {
        edit_model(self,
                   [&](Model& own, Report&) { keep_steps(own, step_positions(own, positions)); });
      },
      "positions"_a, "Keep the result steps at these positions, from 0; -1 is the last.");
}

HeldModel extruded(const Part<Mesh>& plan, const std::vector<ArrayLike>& given) {
  std::vector<std::vector<double>> elevations;
  elevations.reserve(given.size());
  for (const ArrayLike& slice : given) elevations.push_back(floats_of(slice).values);
  return hold({.mesh = extrude(valid_model(plan.store).mesh, elevations)});
}

nb::typed<nb::list, Typed<"gwio.records.Finding">> findings_of(const HeldModel& model) {
  const Model copy = model.get();
  std::vector<Finding> findings;
  run_released([&] { findings = check(copy); });
  const nb::object make = from_package("records", "Finding");
  nb::list records;
  for (const Finding& finding : findings)
    records.append(make(name(finding.fault), finding.place, finding.message));
  return records;
}

nb::typed<nb::list, Typed<"gwio.records.Difference">> differences_of(const HeldModel& a,
                                                                     const HeldModel& b,
                                                                     double tolerance,
                                                                     bool native_parts) {
  const Model first = a.get();
  const Model second = b.get();
  std::vector<Difference> differences;
  run_released([&] { differences = diff(first, second, {tolerance, native_parts}); });
  return records_of(differences);
}

}  // namespace

std::vector<std::size_t> step_positions(const Model& model,
                                        const std::vector<std::ptrdiff_t>& given) {
  const auto count = static_cast<std::ptrdiff_t>(model.results ? model.results->size() : 0);
  std::vector<std::size_t> positions;
  positions.reserve(given.size());
  for (const std::ptrdiff_t index : given) {
    if (index < -count || index >= count)
      throw nb::index_error(
          ("there is no step " + std::to_string(index) + " among " + std::to_string(count))
              .c_str());
    positions.push_back(static_cast<std::size_t>(index < 0 ? index + count : index));
  }
  return positions;
}

nb::list records_of(const std::vector<Difference>& differences) {
  const nb::object make = from_package("records", "Difference");
  nb::list records;
  for (const Difference& difference : differences)
    records.append(make(difference.subject, difference.detail));
  return records;
}

void bind_operations(nb::module_& module, ModelClass& model) {
  bind_derived_models(model);
  bind_changes(model);
  module.def("extrude", extruded, "plan"_a, "elevations"_a,
             "A new model whose mesh stacks triangles and quadrangles into layers.\n\nEach "
             "elevation is a slice, from the top: one number, or one for each node of the plan.");
  module.def("check", findings_of, "model"_a, "Find what would stop or mislead a simulation.");
  module.def("diff", differences_of, "a"_a, "b"_a, nb::kw_only(), "tolerance"_a = 0.0,
             "native_parts"_a = true,
             "Compare everything but where the models came from.\n\nNumbers are equal if they "
             "differ by no more than `tolerance` times the larger.");
}

}  // namespace gwio::python
