#include "bindings.hpp"

namespace gwio::python {
namespace {

struct HeldStep {
  Id number = 0;
  double time = 0;
  StorePointer store{};
};

std::size_t step_count(const HeldResults& self) {
  return self.context.results ? self.context.results->size() : 0;
}

HeldStep read_step(const HeldResults& self, std::ptrdiff_t index) {
  const std::size_t position = step_positions(self.context, {index}).front();
  Step step;
  run_released([&] { step = self.context.results->step(position); });
  Model content = self.context;
  content.fields = std::move(step.fields);
  content.conditions = std::move(step.conditions);
  return {step.number, step.time, std::make_shared<Store>(std::move(content), true)};
}

HeldResults sliced(const HeldResults& self, const nb::slice& range) {
  const auto [start, stop, stride, count] = range.compute(step_count(self));
  std::vector<std::size_t> positions(count);
  for (std::size_t i = 0; i < count; ++i)
    positions[i] = static_cast<std::size_t>(start + static_cast<std::ptrdiff_t>(i) * stride);
  HeldResults chosen = self;
  if (count > 0) keep_steps(chosen.context, std::move(positions));
  if (count == 0) chosen.context.results = nullptr;
  return chosen;
}

}  // namespace

HeldResults results_of(const Model& model) {
  return {{.species = model.species,
           .time_unit = model.time_unit,
           .results = model.results,
           .time_unit_stated = model.time_unit_stated}};
}

void bind_results(nb::module_& module) {
  nb::class_<HeldStep> step(module, "Step",
                            "The state of a simulation at one time. It is read-only.");
  show(step, "step_text");
  step.def_ro("number", &HeldStep::number, "The file's number for it.");
  step.def_ro("time", &HeldStep::time, "In the model's unit of time.");
  step.def_prop_ro(
      "fields", [](const HeldStep& self) { return items_of<Field>(self.store); }, "Its results.");
  step.def_prop_ro(
      "conditions", [](const HeldStep& self) { return items_of<Condition>(self.store); },
      "Constrained conditions, as they then stood.");
  step.def(
      "field",
      [](const HeldStep& self, const std::string& name) {
        return item_for(self.store, self.store->model.field(name));
      },
      "name"_a, "The first result with that name or label. Raises ModelError if there is none.");

  nb::class_<HeldResults> type(
      module, "Results",
      "A sequence of steps. Each is read when it is asked for, and is not kept.");
  show(type, "results_text");
  type.def("__len__", step_count);
  type.def("__getitem__", read_step);
  type.def("__getitem__", sliced);
  type.def(
      "__iter__", [](nb::handle self) { return nb::steal(PySeqIter_New(self.ptr())); },
      nb::sig("def __iter__(self) -> collections.abc.Iterator[Step]"));
  type.def_prop_ro(
      "times",
      [](const HeldResults& self) -> Floats {
        std::vector<double> times(step_count(self));
        for (std::size_t i = 0; i < times.size(); ++i) times[i] = self.context.results->time(i);
        return array_of(std::move(times), Access::read_only);
      },
      "The time of each step, without reading any.");
}

}  // namespace gwio::python
