#include "bindings.hpp"

#include <gwio/solver.hpp>

namespace gwio::python {
namespace {

using Names = std::vector<std::string>;
using Coordinates = std::vector<double>;
using Places = std::variant<std::map<std::string, Coordinates>, std::vector<Coordinates>>;

Probe probe_at(const std::string& name, const Coordinates& at) {
  if (at.size() != 2 && at.size() != 3)
    throw nb::value_error("expected two or three coordinates for each point");
  return {name, at[0], at[1], at.size() == 3 ? std::optional(at[2]) : std::nullopt};
}

std::vector<Probe> probes_at(const Places& places) {
  std::vector<Probe> probes;
  if (const auto* named = std::get_if<0>(&places)) {
    for (const auto& [name, at] : *named) probes.push_back(probe_at(name, at));
  } else {
    for (const Coordinates& at : std::get<1>(places)) probes.push_back(probe_at({}, at));
  }
  return probes;
}

nb::object cells_of(Column& column) {
  if (auto* reals = std::get_if<Column::Reals>(&column.cells)) return array_of(std::move(*reals));
  if (auto* integers = std::get_if<Column::Integers>(&column.cells))
    return array_of(std::move(*integers));
  return nb::cast(std::get<Column::Texts>(column.cells));
}

Typed<"pandas.DataFrame"> data_frame(const HeldModel& self, const std::string& what,
                                     const std::vector<std::ptrdiff_t>& steps, const Names& fields,
                                     const Names& sets, std::optional<Index> slice,
                                     const Places& at, bool units, const ProgressCallback& progress,
                                     unsigned threads) {
  const std::optional<TableKind> kind = find_table_kind(what);
  if (!kind && what != "budget")
    refuse_name("table", what,
                {"nodes", "elements", "conditions", "series", "observations", "curves", "budget"});
  const nb::object pandas = from_package("_connections", "optional")("pandas");
  const Model copy = self.get();
  TableOptions options{step_positions(copy, steps), fields, sets, slice, probes_at(at)};
  Table table;
  run_released(progress, threads, [&](const RunOptions& run) {
    options.run = run;
    table = kind ? make_table(copy, *kind, options) : budget(copy, options);
  });
  nb::dict columns;
  nb::dict column_units;
  for (Column& column : table.columns) {
    const nb::object heading = nb::cast(units ? column.heading() : column.name);
    columns[heading] = cells_of(column);
    if (column.unit != Unit()) column_units[heading] = column.unit;
  }
  nb::object frame = pandas.attr("DataFrame")(columns, "copy"_a = false);
  frame.attr("attrs")["units"] = column_units;
  return frame;
}

}  // namespace

void bind_tables(ModelClass& model) {
  model.def("table", data_frame, "what"_a, nb::kw_only(), "steps"_a = nb::tuple(),
            "fields"_a = nb::tuple(), "sets"_a = nb::tuple(), "slice"_a = nb::none(),
            "at"_a = nb::tuple(), "units"_a = true, "progress"_a = nb::none(), "threads"_a = 0,
            R"(A pandas DataFrame, with positions in world coordinates. It needs gwio[pandas].

Args:
    what: 'nodes', 'elements', 'conditions', 'series', 'observations', 'curves' or 'budget'.
    steps: Positions from 0. By default all for observations and the budget, and else the last.
    fields: Names or labels; by default all.
    sets: Only the items in any of these.
    slice: From 0 at the top; for elements, the layer below it.
    at: Points to observe in place of the model's own: rows of x, y and maybe z, or those by name.
    units: Head columns like 'time [d]'. If False, the units are only in `attrs['units']`.

Raises:
    ModelError if the model lacks what is asked for; UnsupportedError for some budgets.)");
}

}  // namespace gwio::python
