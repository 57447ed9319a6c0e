// The tables of nodes, elements and conditions.

#include "model/series.hpp"
#include "model/units.hpp"
#include "model/vectors.hpp"
#include "ops/mesh/selections.hpp"
#include "ops/tables/tables.hpp"

#include <gwio/geometry.hpp>

namespace gwio::ops {
namespace {

std::vector<const Field*> fields_on(const Model& model, const Step& step, Location on) {
  std::vector<const Field*> found;
  for (const std::vector<Field>* fields : {&model.fields, &step.fields}) {
    for (const Field& field : *fields) {
      if (field.on == on && field.ids.empty()) found.push_back(&field);
    }
  }
  return found;
}

Table item_heading(const Model& model, bool on_nodes, bool is_timed) {
  Table table;
  add_column<Column::Integers>(table, on_nodes ? "node" : "element");
  if (is_timed) add_column<Column::Reals>(table, "time", unit_of_time(model));
  add_position_columns(table);
  if (model.mesh.layering) add_column<Column::Integers>(table, on_nodes ? "slice" : "layer");
  if (!on_nodes) add_column<Column::Texts>(table, "shape");
  add_column<Column::Texts>(table, "sets");
  return table;
}

// From 1. Discrete features and dual nodes come after the last, and get 0.
Id level_number(const Layering& layering, bool on_nodes, Index item) {
  const Index level = item / (on_nodes ? layering.nodes_per_slice : layering.elements_per_layer);
  return level < layering.layers + (on_nodes ? 1 : 0) ? level + 1 : 0;
}

Table condition_heading(const Model& model) {
  Table table;
  for (const char* name : {"process", "kind", "species", "on"})
    add_column<Column::Texts>(table, name);
  for (const char* name : {"id", "side"}) add_column<Column::Integers>(table, name);
  add_column<Column::Reals>(table, "time", unit_of_time(model));
  add_position_columns(table);
  add_column<Column::Reals>(table, "value");
  add_column<Column::Texts>(table, "unit");
  for (const char* name : {"series", "modulation", "minimum", "maximum"})
    add_column<Column::Reals>(table, name);
  add_column<Column::Texts>(table, "bound_unit");
  for (const char* name : {"minimum_head", "maximum_head"})
    add_column<Column::Reals>(table, name, Unit("m"));
  add_column<Column::Reals>(table, "coefficient", Unit("1/s").with(model.time_unit));
  add_column<Column::Texts>(table, "sets");
  return table;
}

class ConditionRows {
 public:
  ConditionRows(const Model& model, const TableOptions& options, const TableSink& sink)
      : rows(condition_heading(model), sink),
        model_(model),
        series_(model.time_series),
        asked_(items_asked(model, Location::nodes, options)),
        labels_(model, Location::nodes) {}

  void add(const Condition& condition, double time) {
    const Mesh& mesh = model_.mesh;
    const Selection& items = condition.items;
    const Constraints& limits = condition.constraints;
    const std::vector<double> values = series_.values_at(condition, time);
    const std::string label = model_.label(condition);
    const std::string species = condition.species ? label.substr(label.find('/') + 1) : "";
    const std::string unit = unit_of(model_, condition).symbol() +
                             (condition.head == HeadKind::pressure ? " of pressure head" : "");
    const std::string bounds =
        limits.minimum || limits.maximum ? bound_unit(model_, condition).symbol() : "";
    for (std::size_t i = 0; i < items.size(); ++i) {
      const std::vector<Index> nodes = nodes_of_item(mesh, items, i);
      if (!std::all_of(nodes.begin(), nodes.end(), [&](Index n) { return asked_[n]; })) continue;
      const bool on_nodes = items.on == Location::nodes;
      const Index item = items.sides.empty() ? items.indices[i] : items.sides[i].element;
      rows.text(name(condition.process))
          .text(name(condition.kind))
          .text(species)
          .text(name(items.on));
      rows.integer((on_nodes ? mesh.node_ids : mesh.element_ids)[item]);
      rows.integer(items.sides.empty() ? 0 : items.sides[i].local + 1);
      rows.real(time).point(world_position(mesh, items, i)).real(values[i]).text(unit);
      rows.real(number(condition.series)).real(number(condition.modulation));
      rows.real(bound(limits.minimum, time)).real(bound(limits.maximum, time)).text(bounds);
      rows.real(bound(limits.minimum_head, time)).real(bound(limits.maximum_head, time));
      rows.real(condition.coefficients.empty() ? missing : condition.coefficients[i]);
      rows.text(on_nodes ? labels_.of(item) : "");
    }
  }

  Rows rows;

 private:
  static double number(std::optional<Id> id) { return id ? static_cast<double>(*id) : missing; }

  double bound(const std::optional<Bound>& given, double time) const {
    if (!given) return missing;
    const TimeSeries* series = series_.find(given->series);
    return series == nullptr ? given->value : series->at(time);
  }

  const Model& model_;
  SeriesTable series_;
  std::vector<bool> asked_;
  SetLabels labels_;
};

}  // namespace

void tabulate_items(const Model& model, Location on, const TableOptions& options,
                    const TableSink& sink) {
  using namespace vectors;
  const Mesh& mesh = model.mesh;
  const bool on_nodes = on == Location::nodes;
  const std::vector<Index> items = marked_indices(items_asked(model, on, options));
  const std::vector<std::size_t> steps = steps_asked(model, options, false);
  const SetLabels labels(model, on);
  Step step = steps.empty() ? Step{0, model.time.start} : read_step(model, steps[0], options);
  const FieldColumns columns(model, fields_on(model, step, on), options,
                             on_nodes ? "on nodes" : "on elements");
  Table heading = item_heading(model, on_nodes, !steps.empty());
  columns.add_to(heading);
  Rows rows(std::move(heading), sink);
  for (std::size_t s = 0; s < std::max<std::size_t>(steps.size(), 1); ++s) {
    if (s > 0) step = read_step(model, steps[s], options);
    const std::vector<FieldColumns::Shown> shown = columns.among(fields_on(model, step, on));
    std::vector<std::span<const double>> levels;
    levels.reserve(shown.size());
    for (const FieldColumns::Shown& one : shown) {
      levels.push_back(one.field == nullptr ? std::span<const double>()
                                            : one.field->values(one.field->level_at(step.time)));
    }
    for (const Index item : items) {
      rows.integer((on_nodes ? mesh.node_ids : mesh.element_ids)[item]);
      if (!steps.empty()) rows.real(step.time);
      rows.point((on_nodes ? mesh.nodes[item] : centroid(mesh, item)) + mesh.origin);
      if (mesh.layering) rows.integer(level_number(*mesh.layering, on_nodes, item));
      if (!on_nodes) rows.text(name(mesh.types[item]));
      rows.text(labels.of(item));
      for (std::size_t f = 0; f < shown.size(); ++f) {
        const std::size_t width = shown[f].components;
        for (std::size_t c = 0; c < width; ++c)
          rows.real(levels[f].empty() ? missing : shown[f].factor * levels[f][item * width + c]);
      }
    }
  }
  rows.finish();
}

void tabulate_conditions(const Model& model, const TableOptions& options, const TableSink& sink) {
  std::vector<double> times;
  for (const std::size_t index : steps_asked(model, options, false))
    times.push_back(model.results->time(index));
  if (times.empty()) times.push_back(model.time.start);
  ConditionRows table(model, options, sink);
  for (const double time : times) {
    for (const Condition& condition : model.conditions) table.add(condition, time);
  }
  table.rows.finish();
}

}  // namespace gwio::ops
