#pragma once

// A model's answers as rows and columns. docs/answers.md lists the columns of each table.
// The water budget needs the solver: see `gwio::budget` in <gwio/solver.hpp>.

#include <gwio/model.hpp>
#include <gwio/options.hpp>

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace gwio {

struct GWIO_API Column {
  using Integers = std::vector<Id>;
  using Reals = std::vector<double>;  ///< `missing` is an empty cell.
  using Texts = std::vector<std::string>;

  std::string name{};  ///< No other column of the table has it.
  Unit unit{};
  std::variant<Reals, Integers, Texts> cells{};

  /// `name`, or `name [unit]`. A pure number shows no unit.
  std::string heading() const;
};

/// Columns of one length.
struct GWIO_API Table {
  std::vector<Column> columns{};

  std::size_t row_count() const;
  /// Throws ModelError if there is no column of that name.
  const Column& column(std::string_view name) const;
};

enum class TableKind {
  nodes,
  elements,
  conditions,    ///< A row for each node or side of each condition.
  series,        ///< A row for each point of each time series.
  observations,  ///< The results, interpolated at each observation point in each step.
  curves,        ///< The curves that a results file stores, at every computed time.
};

/// The enumerator's spelling.
GWIO_API std::string_view name(TableKind kind);
GWIO_API std::optional<TableKind> find_table_kind(std::string_view name);

/// A place at which to observe results, in world coordinates.
struct Probe {
  std::string name{};  ///< If it is empty, the coordinates serve.
  double x = 0;
  double y = 0;
  std::optional<double> z{};  ///< Without it, a layered model is observed on a slice.
};

/// An empty member excludes nothing. One that does not apply to the table is an error.
struct TableOptions {
  /// Positions of result steps, from 0. By default, observations and the budget take all steps,
  /// and nodes, elements and conditions take the last.
  std::vector<std::size_t> steps{};
  std::vector<std::string> fields{};  ///< Names or labels. Only these are read from a .dac.
  std::vector<std::string> sets{};    ///< Labels or numbers. Items in any of them are taken.
  std::optional<Index> slice{};       ///< From 0 at the top; for elements, the layer below it.
  std::vector<Probe> probes{};        ///< In place of the model's observation points.
  RunOptions run{};
};

/// Gets a table in parts, which all have the same columns. There is at least one part.
using TableSink = std::function<void(const Table& part)>;

/// Makes a table part by part, with one result step in memory at a time. Positions are in world
/// coordinates. Throws ModelError if the model is not valid or lacks what is asked for, and
/// ParseError for a damaged step.
GWIO_API void stream_table(const Model& model, TableKind kind, const TableOptions& options,
                           const TableSink& sink);

/// The whole table at once. Throws as `stream_table`.
GWIO_API Table make_table(const Model& model, TableKind kind, const TableOptions& options = {});

/// In both kinds of CSV, text that a spreadsheet would take for a formula gets a `'` in front.
enum class TableStyle {
  csv,
  decimal_comma,  ///< CSV with semicolons between cells and commas in numbers.
  json,           ///< `columns`, with `name` and `unit`, and `rows`, an object each.
};

/// Hands the parts of a table to the sink that it is given.
using TableSource = std::function<void(const TableSink&)>;

/// Hands the table's text to `put`, piece by piece. Throws what `source` throws.
GWIO_API void spell_table(const TableSource& source, TableStyle style,
                          const std::function<void(std::string_view)>& put);

/// Writes all of the table or none of it. Throws FileError; also if the file exists with a suffix
/// other than .csv, .json or .txt, unless `force` is given.
GWIO_API void write_table(const TableSource& source, const std::filesystem::path& path,
                          TableStyle style = TableStyle::csv, bool force = false);

/// Fields that follow from the hydraulic head. All are in metres.
enum class Derived {
  drawdown,       ///< The initial head, or else that of the first step, less the head.
  pressure_head,  ///< The head less the elevation.
  /// Of a layered model: the highest level with a pressure head of 0, at each node of its column.
  /// Where the top slice is wet it is the head there, and in a dry column it is missing.
  water_table,
};

/// The enumerator's spelling, which is also the name of the field.
GWIO_API std::string_view name(Derived field);
GWIO_API std::optional<Derived> find_derived(std::string_view name);

/// Adds the field to each result step that lacks it. Without results, it is made from the initial
/// head. Throws ModelError if the model has no heads, or if the field has no meaning for it.
GWIO_API void add_derived(Model& model, Derived field);

}  // namespace gwio
