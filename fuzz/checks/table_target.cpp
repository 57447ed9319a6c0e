#include "table_target.hpp"

#include "inputs.hpp"
#include "script_line.hpp"

#include <gwio/table.hpp>

#include <set>

namespace gwio::fuzz {
namespace {

std::vector<std::string> field_labels(const Model& model) {
  std::vector<std::string> labels;
  if (model.results && model.results->size() > 0) {
    for (const Field& field : model.results->step(0).fields) labels.push_back(model.label(field));
  }
  for (const Field& field : model.fields) labels.push_back(model.label(field));
  return labels;
}

// For each option, 0 leaves it out.
TableOptions choose_table_options(const Model& model, ScriptLine& line) {
  TableOptions options{.run = one_thread};
  const std::vector<std::string> labels = field_labels(model);
  if (const unsigned field = line.below(labels.size() + 1)) options.fields = {labels[field - 1]};
  if (const unsigned step = line.below(4)) options.steps = {step - 1, 0};
  if (const unsigned set = line.below(model.sets.size() + 1))
    options.sets = {model.label(model.sets[set - 1])};
  if (const unsigned slice = line.below(5)) options.slice = slice - 1;
  const unsigned probe = line.below(3);
  if (probe > 0) options.probes = {{"", line.number(), line.number()}};
  if (probe > 1) options.probes[0].z = line.number();
  return options;
}

std::optional<Table> try_table(const Model& model, TableKind kind, const TableOptions& options) {
  try {
    return make_table(model, kind, options);
  } catch (const Error&) {
    return std::nullopt;
  }
}

bool is_same_column(const Column& a, const Column& b) {
  if (a.heading() != b.heading()) return false;
  const auto* ours = std::get_if<Column::Reals>(&a.cells);
  const auto* theirs = std::get_if<Column::Reals>(&b.cells);
  if (ours == nullptr || theirs == nullptr) return a.cells == b.cells;
  return std::equal(ours->begin(), ours->end(), theirs->begin(), theirs->end(),
                    [](double x, double y) { return x == y || (std::isnan(x) && std::isnan(y)); });
}

// How often the character stands outside quotes. Only JSON has escapes.
std::size_t count_unquoted(std::string_view text, char wanted, bool has_escapes) {
  std::size_t count = 0;
  bool is_quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (has_escapes && c == '\\') ++i;
    if (c == '"') is_quoted = !is_quoted;
    if (c == wanted && !is_quoted) ++count;
  }
  return count;
}

std::string find_spelling_fault(const Table& table, TableStyle style) {
  std::set<std::string_view> names;
  for (const Column& column : table.columns) {
    if (!names.insert(column.name).second) return "two columns are named " + column.name;
  }
  std::string text;
  try {
    spell_table([&](const TableSink& sink) { sink(table); }, style,
                [&](std::string_view piece) { text += piece; });
  } catch (const Error& error) {
    return std::string("spelling: ") + error.what();
  }
  const std::size_t rows = table.row_count();
  const std::size_t width = table.columns.size();
  const char separator = style == TableStyle::csv ? ',' : ';';
  // JSON has the keys `columns` and `rows`, two for each column, and one for each cell.
  const bool fits = style == TableStyle::json
                        ? count_unquoted(text, ':', true) == 2 + (2 + rows) * width
                        : count_unquoted(text, '\n', false) == rows + 1 &&
                              count_unquoted(text, separator, false) == (rows + 1) * (width - 1);
  return fits ? "" : "the text has other cells than the table:\n" + text;
}

}  // namespace

std::string find_table_fault(std::string_view input) {
  ScriptLine line = take_line(input);
  if (line.word() != "table") return {};
  const TableKind kind = line.up_to(TableKind::curves);
  const TableStyle style = line.up_to(TableStyle::json);
  const unsigned derived = line.below(4);
  MemoryFiles files;
  const std::string name = unpack(input, files);
  std::optional<Model> model = try_read(name, files);
  if (!model) return {};
  TableOptions options;
  try {
    if (derived > 0) add_derived(*model, static_cast<Derived>(derived - 1));
    options = choose_table_options(*model, line);
  } catch (const Error&) {
    return {};
  }
  const std::optional<Table> table = try_table(*model, kind, options);
  // Steps are read in part only where fields are named.
  if (model->results && !options.fields.empty()) {
    model = with_steps_read(std::move(model));
    const std::optional<Table> whole = model ? try_table(*model, kind, options) : std::nullopt;
    if (whole &&
        !(table && std::equal(whole->columns.begin(), whole->columns.end(), table->columns.begin(),
                              table->columns.end(), is_same_column)))
      return "steps that are read in part give another table";
  }
  return table ? find_spelling_fault(*table, style) : "";
}

}  // namespace gwio::fuzz
