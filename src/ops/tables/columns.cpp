#include "model/label.hpp"
#include "model/steps.hpp"
#include "model/traits.hpp"
#include "model/units.hpp"
#include "model/validate.hpp"
#include "ops/data/moving.hpp"
#include "ops/mesh/membership.hpp"
#include "ops/mesh/plan.hpp"
#include "ops/mesh/selections.hpp"
#include "ops/tables/tables.hpp"
#include "text/buffer.hpp"
#include "text/strings.hpp"

#include <numeric>

namespace gwio::ops {
namespace {

std::string component_suffix(const Field& field, unsigned component) {
  constexpr std::array vector{"_x", "_y", "_z"};
  constexpr std::array plane_tensor{"_xx", "_yy", "_xy"};
  constexpr std::array tensor{"_xx", "_yy", "_zz", "_xy", "_xz", "_yz"};
  const bool is_tensor = has_meaning(field.quantity) && field.name.ends_with("tensor");
  if (field.components == 1) return "";
  if (field.components == 3) return (is_tensor ? plane_tensor : vector).at(component);
  return is_tensor ? tensor.at(component) : text::concat('_', component + 1);
}

// An element is in a set of nodes if all of its corners are.
void mark_elements(const Mesh& mesh, const Selection& items, std::vector<bool>& marks) {
  for (const Side side : items.sides) marks[side.element] = true;
  if (items.on == Location::elements) {
    for (const Index e : items.indices) marks[e] = true;
  }
  if (items.on != Location::nodes) return;
  std::vector<bool> nodes;
  mark_nodes(mesh, items, nodes);
  for (Index e = 0; e < marks.size(); ++e) {
    const std::span<const Index> corners = corners_of(mesh, e);
    if (std::all_of(corners.begin(), corners.end(), [&](Index n) { return nodes[n]; }))
      marks[e] = true;
  }
}

}  // namespace

std::vector<std::size_t> steps_asked(const Model& model, const TableOptions& options,
                                     bool all_by_default) {
  const std::size_t count = model.results ? model.results->size() : 0;
  for (const std::size_t index : options.steps) {
    if (index >= count) refuse_step(index, count);
  }
  if (!options.steps.empty() || count == 0) return options.steps;
  std::vector<std::size_t> steps(all_by_default ? count : 1);
  std::iota(steps.begin(), steps.end(), count - steps.size());
  return steps;
}

Step read_step(const Model& model, std::size_t index, const TableOptions& options) {
  const double done = static_cast<double>(index) / static_cast<double>(model.results->size());
  if (options.run.on_progress && !options.run.on_progress({"table", done}))
    throw Cancelled("cancelled");
  std::vector<std::string> names = options.fields;
  for (const std::string& label : options.fields) names.emplace_back(split_label(label).name);
  Step step =
      names.empty() ? model.results->step(index) : model.results->partial_step(index, names);
  validate_step(model, step);
  return step;
}

Unit unit_of_time(const Model& model) {
  return lacks_time_unit(model) ? Unit() : Unit(std::string(symbol(model.time_unit)));
}

std::vector<bool> items_asked(const Model& model, Location on, const TableOptions& options) {
  const Mesh& mesh = model.mesh;
  const bool on_nodes = on == Location::nodes;
  std::vector<bool> marks(on_nodes ? mesh.nodes.size() : mesh.element_count(),
                          options.sets.empty());
  for (const std::string& name : options.sets) {
    const std::vector<const Set*> sets = sets_named(model, name);
    const bool has_own =
        std::any_of(sets.begin(), sets.end(), [&](const Set* set) { return set->items.on == on; });
    for (const Set* set : sets) {
      if (has_own && set->items.on != on) continue;
      (on_nodes ? mark_nodes : mark_elements)(mesh, set->items, marks);
    }
  }
  if (options.slice) require_slice(mesh, *options.slice);
  if (!options.slice || !mesh.layering) return marks;
  const Layering& layering = *mesh.layering;
  const Index level = on_nodes ? *options.slice : std::min(*options.slice, layering.layers - 1);
  const Index per_level = on_nodes ? layering.nodes_per_slice : layering.elements_per_layer;
  for (std::size_t i = 0; i < marks.size(); ++i) marks[i] = marks[i] && i / per_level == level;
  return marks;
}

void Rows::end_row() {
  constexpr std::size_t rows_per_part = 1 << 14;
  next_ = 0;
  if (++rows_ == rows_per_part) finish();
}

void Rows::finish() {
  if (rows_ == 0 && has_handed_on_) return;
  sink_(table_);
  for (Column& column : table_.columns)
    std::visit([](auto& cells) { cells.clear(); }, column.cells);
  rows_ = 0;
  has_handed_on_ = true;
}

void add_position_columns(Table& table) {
  for (const char* axis : {"x", "y", "z"}) add_column<Column::Reals>(table, axis, Unit("m"));
}

FieldColumns::FieldColumns(const Model& model, const std::vector<const Field*>& offered,
                           const TableOptions& options, std::string_view where)
    : model_(model) {
  if (options.fields.empty()) {
    for (const Field* field : offered) kinds_.push_back(emptied(*field, field->on));
  }
  for (const std::string& name : options.fields) {
    std::vector<std::string> labels;
    const std::size_t before = kinds_.size();
    for (const Field* field : offered) {
      if (labels.emplace_back(model.label(*field)) == name || field->name == name)
        kinds_.push_back(emptied(*field, field->on));
    }
    if (kinds_.size() > before) continue;
    throw ModelError(text::concat("the model has no field ", text::quoted(name), ' ', where),
                     text::suggest(name, labels));
  }
}

void FieldColumns::add_to(Table& table) const {
  for (const Field& kind : kinds_) {
    const Unit unit = lacks_time_unit(model_) ? kind.unit : unit_of(model_, kind);
    for (unsigned c = 0; c < kind.components; ++c)
      add_column<Column::Reals>(table, model_.label(kind) + component_suffix(kind, c), unit);
  }
}

std::vector<FieldColumns::Shown> FieldColumns::among(
    const std::vector<const Field*>& offered) const {
  const auto is_like = [](const Field& a, const Field& b) {
    return a.name == b.name && a.species == b.species && a.on == b.on &&
           a.components == b.components;
  };
  std::vector<Shown> shown;
  for (auto kind = kinds_.begin(); kind != kinds_.end(); ++kind) {
    // Fields may share a name, and then they keep their order.
    auto earlier = std::count_if(kinds_.begin(), kind,
                                 [&](const Field& other) { return is_like(other, *kind); });
    Shown one{nullptr, kind->components};
    for (const Field* field : offered) {
      if (is_like(*field, *kind) && earlier-- >= 0) one.field = field;
    }
    if (one.field != nullptr && one.field->unit != kind->unit)
      one.factor = factor_to(model_, *one.field, unit_of(model_, *kind));
    shown.push_back(one);
  }
  return shown;
}

SetLabels::SetLabels(const Model& model, Location on)
    : combinations_(on == Location::nodes ? model.mesh.nodes.size() : model.mesh.element_count()) {
  Membership membership(combinations_.size());
  std::vector<std::string> names;
  for (const Set& set : model.sets) {
    if (set.items.on != on) continue;
    membership.add(set.items.indices);
    names.push_back(model.label(set));
  }
  labels_.resize(membership.combination_count());
  for (std::size_t i = 0; i < combinations_.size(); ++i) {
    std::string& label = labels_[combinations_[i] = membership.of(i)];
    if (!label.empty()) continue;
    for (const Index group : membership.groups(combinations_[i]))
      label += (label.empty() ? "" : " | ") + names[group];
  }
}

}  // namespace gwio::ops
