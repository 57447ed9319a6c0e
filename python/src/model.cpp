#include "bindings.hpp"

namespace gwio::python {
namespace {

template <class T>
void bind_list(ModelClass& model, const char* name, const char* doc) {
  model.def_prop_ro(
      name, [](const HeldModel& self) { return items_of<T>(self.store); }, doc);
}

void bind_parts(ModelClass& model) {
  member(model, "title", &Model::title, "May be empty.");
  model.def_prop_ro(
      "mesh", [](const HeldModel& self) { return Part<Mesh>{self.store}; },
      "Its nodes and elements.");
  model.def_prop_ro(
      "physics", [](const HeldModel& self) { return Part<Physics>{self.store}; },
      "Which equations it poses.");
  model.def_prop_ro(
      "time", [](const HeldModel& self) { return Part<TimeSettings>{self.store}; },
      "The times of its run.");
  model.def_prop_rw(
      "time_unit",
      [](const HeldModel& self) {
        const Model& own = self.get();
        return own.time_unit_stated || own.time_unit != TimeUnit::second
                   ? std::optional(own.time_unit)
                   : std::nullopt;
      },
      [](const HeldModel& self, std::optional<TimeUnit> unit) {
        self.get().time_unit = unit.value_or(TimeUnit::second);
        self.get().time_unit_stated = unit.has_value();
      },
      nb::for_setter("value"_a.none()),
      nb::for_getter("Of every time, and of values without a unit. Setting it converts "
                     "nothing.\n\nNone if the file states none. Such values take the units of the "
                     "format that they are written to."));
  bind_list<Field>(model, "fields", "Its parameters and initial values.");
  bind_list<Set>(model, "sets", "Its named groups of items.");
  bind_list<Condition>(model, "conditions", "Its boundary conditions and wells.");
  bind_list<TimeSeries>(model, "time_series", "The curves that its conditions follow.");
  bind_list<Species>(model, "species", "Its dissolved substances.");
  bind_list<Decay>(model, "decays", "Its decay chains.");
  bind_list<ObservationPoint>(model, "observation_points", "The places where results are wanted.");
  model.def_prop_ro(
      "results", [](const HeldModel& self) { return results_of(self.get()); },
      "Its result steps; empty if it has none.");
  model.def_prop_ro(
      "source", [](const HeldModel& self) -> Typed<"gwio.records.Provenance"> {
        const Provenance source = self.get().source;
        const auto format = source.format ? std::optional(name(*source.format)) : std::nullopt;
        return from_package("records", "Provenance")(
            format, source.binary, nb::tuple(nb::cast(source.files)), record_of(source.skipped));
      },
      "Where it was read from.");
}

// These are written in Python, since they only talk to other packages.
void bind_connections(ModelClass& model) {
  show(model, "model_text");
  model.def("_repr_html_",
            [](nb::handle self) { return nb::str(from_package("_display", "model_html")(self)); });
  model.def(
      "to_meshio", [](const HeldModel& self, std::ptrdiff_t step) -> Typed<"meshio.Mesh"> {
        return from_package("_connections", "to_meshio")(self, step);
      },
      "step"_a = -1,
      "A copy of the mesh, its sets, its fields and one result step. It needs gwio[meshio].");
  model.def(
      "to_pyvista",
      [](const HeldModel& self, std::ptrdiff_t step) -> Typed<"pyvista.UnstructuredGrid"> {
        return from_package("_connections", "to_pyvista")(self, step);
      },
      "step"_a = -1,
      "A copy with the arrays that a .vtu of one result step has. It needs gwio[pyvista].");
}

}  // namespace

void bind_model(ModelClass& model) {
  model.def(
      "__init__", [](HeldModel* self) { new (self) HeldModel(hold({})); },
      "An empty model, in seconds.");
  bind_parts(model);
  bind_connections(model);
  model.def(
      "field",
      [](const HeldModel& self, const std::string& name) {
        return item_for(self.store, self.get().field(name));
      },
      "name"_a, "The first field with that name or label. Raises ModelError if there is none.");
  model.def(
      "set",
      [](const HeldModel& self, const std::variant<Id, std::string>& name) {
        const Id* number = std::get_if<Id>(&name);
        return item_for(self.store,
                        self.get().set(number != nullptr ? std::to_string(*number)
                                                         : std::get<std::string>(name)));
      },
      "name"_a, "The first set with that label or number. Raises ModelError if there is none.");
  const auto copy = [](const HeldModel& self) { return hold(self.get()); };
  model.def("copy", copy, "A model that shares no array with this one.");
  model.def("__copy__", copy);
  model.def(
      "__deepcopy__", [copy](const HeldModel& self, nb::handle) { return copy(self); }, "memo"_a);
  model.def(
      "validate", [](const HeldModel& self) { validate(self.get()); },
      "Raise ModelError if the model contradicts itself.");
}

}  // namespace gwio::python
