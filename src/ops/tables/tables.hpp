#pragma once

// What the tables share. Each function makes one kind, from a valid model.

#include <gwio/table.hpp>

#include <algorithm>

namespace gwio::ops {

void tabulate_items(const Model& model, Location on, const TableOptions& options,
                    const TableSink& sink);
void tabulate_conditions(const Model& model, const TableOptions& options, const TableSink& sink);
void tabulate_observations(const Model& model, const TableOptions& options, const TableSink& sink);

/// The steps that were asked for; by default all, or the last. Empty without results.
std::vector<std::size_t> steps_asked(const Model& model, const TableOptions& options,
                                     bool all_by_default);

/// The step, with at least the fields that were asked for.
Step read_step(const Model& model, std::size_t index, const TableOptions& options);

Unit unit_of_time(const Model& model);

/// The nodes or the elements in the sets and the slice that were asked for.
std::vector<bool> items_asked(const Model& model, Location on, const TableOptions& options);

/// Adds an empty column, with a number after a name that is taken.
template <class Cells>
void add_column(Table& table, const std::string& name, Unit unit = {}) {
  std::string unique = name;
  const auto is_taken = [&](const Column& column) { return column.name == unique; };
  for (int use = 2; std::any_of(table.columns.begin(), table.columns.end(), is_taken); ++use)
    unique = name + " (" + std::to_string(use) + ")";
  table.columns.push_back({unique, std::move(unit), Cells()});
}

/// Fills a table cell by cell, row after row, and hands it on in parts.
class Rows {
 public:
  Rows(Table heading, const TableSink& sink) : table_(std::move(heading)), sink_(sink) {}

  Rows& real(double value) { return add<Column::Reals>(value); }
  Rows& integer(Id value) { return add<Column::Integers>(value); }
  Rows& text(std::string_view value) { return add<Column::Texts>(value); }
  Rows& point(const Point& at) { return real(at[0]).real(at[1]).real(at[2]); }
  /// Hands on the last part.
  void finish();

 private:
  template <class Cells, class Value>
  Rows& add(Value value) {
    std::get<Cells>(table_.columns[next_].cells).emplace_back(value);
    if (++next_ == table_.columns.size()) end_row();
    return *this;
  }
  void end_row();

  Table table_;
  const TableSink& sink_;
  std::size_t next_ = 0;
  std::size_t rows_ = 0;
  bool has_handed_on_ = false;
};

void add_position_columns(Table& table);

/// The fields that a table shows. The first step settles which they are, and their units.
class FieldColumns {
 public:
  /// A field in one step. Null if that step lacks it.
  struct Shown {
    const Field* field = nullptr;
    unsigned components = 1;
    double factor = 1;
  };

  /// Takes those of `offered` that were asked for. Throws ModelError for a name that none has.
  FieldColumns(const Model& model, const std::vector<const Field*>& offered,
               const TableOptions& options, std::string_view where);

  void add_to(Table& table) const;
  /// The same fields among those of another step.
  std::vector<Shown> among(const std::vector<const Field*>& offered) const;

 private:
  const Model& model_;
  std::vector<Field> kinds_;  // Without values.
};

/// For each node or element, the labels of the sets that list it.
class SetLabels {
 public:
  SetLabels(const Model& model, Location on);
  const std::string& of(Index item) const { return labels_[combinations_[item]]; }

 private:
  std::vector<Index> combinations_;
  std::vector<std::string> labels_;
};

}  // namespace gwio::ops
