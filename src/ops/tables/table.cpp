#include "model/levels.hpp"
#include "model/units.hpp"
#include "ops/tables/tables.hpp"
#include "text/buffer.hpp"
#include "text/strings.hpp"

#include <array>

namespace gwio {
namespace {

constexpr std::array<std::string_view, 6> table_names{"nodes",  "elements",     "conditions",
                                                      "series", "observations", "curves"};

void tabulate_series(const Model& model, const TableSink& sink) {
  constexpr std::array interpolations{"linear", "steps", "akima_linear", "akima_cubic", "unknown"};
  Table heading;
  ops::add_column<Column::Integers>(heading, "series");
  ops::add_column<Column::Texts>(heading, "name");
  ops::add_column<Column::Reals>(heading, "time", ops::unit_of_time(model));
  ops::add_column<Column::Reals>(heading, "value");
  ops::add_column<Column::Texts>(heading, "interpolation");
  ops::add_column<Column::Integers>(heading, "cyclic");
  ops::Rows rows(std::move(heading), sink);
  for (const TimeSeries& series : model.time_series) {
    for (std::size_t i = 0; i < series.times.size(); ++i) {
      rows.integer(series.id).text(series.name).real(series.times[i]).real(series.values[i]);
      rows.text(interpolations.at(static_cast<std::size_t>(series.interpolation)));
      rows.integer(series.cyclic ? 1 : 0);
    }
  }
  rows.finish();
}

void tabulate_curves(const Model& model, const TableOptions& options, const TableSink& sink) {
  std::vector<StoredCurve> curves;
  std::vector<std::string> quantities;
  for (const auto& part : model.native.all()) {
    for (StoredCurve& curve : part->stored_curves(model)) {
      quantities.push_back(curve.quantity);
      curves.push_back(std::move(curve));
    }
  }
  if (curves.empty())
    throw ModelError("the file stores no curves",
                     "the table of observations interpolates its steps");
  const std::vector<std::string>& asked = options.fields;
  for (const std::string& name : asked) {
    if (std::count(quantities.begin(), quantities.end(), name) > 0) continue;
    throw ModelError("the file stores no curve of " + text::quoted(name),
                     text::suggest(name, quantities));
  }
  Table heading;
  for (const char* name : {"point", "quantity"}) ops::add_column<Column::Texts>(heading, name);
  ops::add_column<Column::Reals>(heading, "time", ops::unit_of_time(model));
  ops::add_column<Column::Reals>(heading, "value");
  ops::add_column<Column::Texts>(heading, "unit");
  ops::Rows rows(std::move(heading), sink);
  for (const StoredCurve& curve : curves) {
    if (!asked.empty() && std::count(asked.begin(), asked.end(), curve.quantity) == 0) continue;
    for (std::size_t i = 0; i < std::min(curve.times.size(), curve.values.size()); ++i) {
      rows.text(curve.point).text(curve.quantity).real(curve.times[i]).real(curve.values[i]);
      rows.text(curve.unit.symbol());
    }
  }
  rows.finish();
}

// An option that did nothing would pass off the whole table for a chosen part.
void refuse_idle_options(TableKind kind, const TableOptions& options) {
  using enum TableKind;
  const auto refuse = [&](bool is_idle, const char* option) {
    if (!is_idle) return;
    throw ModelError(text::concat("the table of ", name(kind), " cannot be chosen in that way"),
                     text::concat("leave out TableOptions::", option));
  };
  const bool has_places = kind != series && kind != curves;
  refuse(!options.steps.empty() && !has_places, "steps");
  refuse(options.slice && !has_places, "slice");
  refuse(!options.sets.empty() && (!has_places || kind == observations), "sets");
  refuse(!options.fields.empty() && (kind == series || kind == conditions), "fields");
  refuse(!options.probes.empty() && kind != observations, "probes");
}

}  // namespace

std::string Column::heading() const {
  return has_dimension(unit) ? name + " [" + unit.symbol() + "]" : name;
}

std::size_t Table::row_count() const {
  if (columns.empty()) return 0;
  return std::visit([](const auto& cells) { return cells.size(); }, columns.front().cells);
}

const Column& Table::column(std::string_view name) const {
  std::vector<std::string> names;
  for (const Column& one : columns) {
    if (names.emplace_back(one.name) == name) return one;
  }
  throw ModelError("the table has no column " + text::quoted(name), text::suggest(name, names));
}

std::string_view name(TableKind kind) { return table_names.at(static_cast<std::size_t>(kind)); }

std::optional<TableKind> find_table_kind(std::string_view name) {
  const auto* found = std::find(table_names.begin(), table_names.end(), name);
  if (found == table_names.end()) return std::nullopt;
  return static_cast<TableKind>(found - table_names.begin());
}

void stream_table(const Model& model, TableKind kind, const TableOptions& options,
                  const TableSink& sink) {
  if (steps_mirror_levels(model)) {
    Model settled = model;
    move_levels_into_steps(settled);
    return stream_table(settled, kind, options, sink);
  }
  validate(model);
  refuse_idle_options(kind, options);
  switch (kind) {
    case TableKind::nodes: return ops::tabulate_items(model, Location::nodes, options, sink);
    case TableKind::elements: return ops::tabulate_items(model, Location::elements, options, sink);
    case TableKind::conditions: return ops::tabulate_conditions(model, options, sink);
    case TableKind::series: return tabulate_series(model, sink);
    case TableKind::observations: return ops::tabulate_observations(model, options, sink);
    case TableKind::curves: return tabulate_curves(model, options, sink);
  }
}

Table make_table(const Model& model, TableKind kind, const TableOptions& options) {
  Table whole;
  stream_table(model, kind, options, [&](const Table& part) {
    if (whole.columns.empty()) {
      whole = part;
      return;
    }
    for (std::size_t c = 0; c < whole.columns.size(); ++c) {
      const auto append = [&]<class Cells>(Cells& cells) {
        const auto& more = std::get<Cells>(part.columns[c].cells);
        cells.insert(cells.end(), more.begin(), more.end());
      };
      std::visit(append, whole.columns[c].cells);
    }
  });
  return whole;
}

}  // namespace gwio
