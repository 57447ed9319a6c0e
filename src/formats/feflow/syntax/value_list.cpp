#include "formats/feflow/syntax/value_list.hpp"

#include "text/grouping.hpp"
#include "text/rows.hpp"

#include <cmath>

namespace gwio::feflow {
namespace {

struct ListedRun {
  double value = 0;
  Run run{};
};

struct ListedRuns {
  std::vector<ListedRun> runs;
  std::size_t inherited = 0;  // So many of the first take the value that an earlier batch ended on.
  bool has_value = false;
  double value = 0;
  const char* start = nullptr;
  const char* doubtful = nullptr;

  void clear() {
    doubtful = nullptr;
    runs.clear();
    inherited = 0;
    has_value = false;
    start = nullptr;
  }
};

// What the first line of a list shows about its writer.
struct ListStyle {
  explicit ListStyle(text::Scanner list) : start(list.position()) {
    const std::string_view value = list.next_word();
    const std::size_t point = value.find('.');
    const std::size_t exponent = value.find_first_of("eEdD");
    constexpr std::size_t fewest_decimals = 6;
    full_mantissas = point < exponent && exponent != std::string_view::npos &&
                     exponent - point > fewest_decimals;
    has_tabs = list.peek() == '\t';
    const std::string_view before(start, list.position());
    value_end_column = before.size() - (before.rfind('\n') + 1);
  }

  const char* start;
  bool full_mantissas;  // Then a whole number is an item, unless someone typed it.
  bool has_tabs;
  std::size_t value_end_column;
};

struct LineRole {
  bool continues = false;
  bool is_doubtful = false;
};

// FEFLOW starts a continuation with two tabs, but editors turn tabs into blanks.
LineRole role_of(text::Scanner line, const ListStyle& style) {
  if (!starts_with_item(line.rest())) return {};
  const char* at = line.position();
  const char* indent = at;
  while (indent > style.start && text::is_blank(indent[-1])) --indent;
  const bool tabbed = indent < at && indent[0] == '\t';
  if (tabbed && indent[1] == '\t') return {true};
  const auto column = static_cast<std::size_t>(at - indent);
  while (text::is_digit(*at)) ++at;
  if (*at == '-' || *at == '\t') return {*at == '-'};
  const bool continues = style.full_mantissas && (tabbed || !style.has_tabs);
  line.seek(at);
  if (tabbed || indent == style.start || line.at_line_end()) return {continues};
  // A whole number and items follow. Only the layout says whether the number is a value.
  if (!continues) return {false, column > style.value_end_column};
  std::string_view before = text::trim_end({style.start, indent});
  before.remove_prefix(before.rfind('\n') + 1);
  if (before.size() >= shortest_full_line) return {true};
  const bool is_aligned =
      before.find_first_not_of(' ') == column && !starts_with_item(text::trim(before));
  return {!is_aligned, column <= style.value_end_column};
}

}  // namespace

bool starts_with_item(std::string_view text) {
  std::size_t digits = 0;
  while (digits < text.size() && text::is_digit(text[digits])) ++digits;
  return digits > 0 &&
         (digits == text.size() || text::is_space(text[digits]) || text[digits] == '-');
}

std::size_t read_value_list(text::Scanner scanner, const Items& items, std::span<double> values) {
  const text::Source& source = scanner.source();
  const ListStyle style(scanner);
  const auto row = [&](text::Scanner& line, ListedRuns& batch, std::size_t /*index*/) {
    line.skip_blanks();
    if (batch.start == nullptr) batch.start = line.position();
    const LineRole role = role_of(line, style);
    if (role.is_doubtful && batch.doubtful == nullptr) batch.doubtful = line.position();
    if (!role.continues) {
      const text::Scanner before = line;
      batch.value = line.real("a value");
      batch.has_value = true;
      // A lone whole number may as well be an item that has lost its tabs.
      if (line.at_line_end() && starts_with_item(before.rest()))
        line.expected("the items that have the value");
    }
    read_runs(line, items, [&](Run run) { batch.runs.push_back({batch.value, run}); });
    if (!batch.has_value) batch.inherited = batch.runs.size();
  };
  std::optional<double> current;
  std::size_t listed = 0;
  const char* doubtful = nullptr;
  const auto merge = [&](ListedRuns& batch) {
    if (doubtful == nullptr) doubtful = batch.doubtful;
    if (batch.inherited > 0 && !current) {
      source.fail(batch.start, "expected a value, found a list of items without one");
    }
    for (std::size_t i = 0; i < batch.inherited; ++i) batch.runs[i].value = *current;
    for (const ListedRun& entry : batch.runs) {
      listed += entry.run.size();
      // Ranges that overlap could ask for any amount of work.
      if (listed > items.count) [[unlikely]]
        source.expand(batch.start, entry.run.size());
      for (std::size_t i = entry.run.first; i <= entry.run.last; ++i) values[i] = entry.value;
    }
    if (batch.has_value) current = batch.value;
  };
  text::read_batches<ListedRuns>(scanner, text::all_rows, row, merge);
  if (doubtful != nullptr) {
    scanner.seek(doubtful);
    source.doubt(
        doubtful,
        role_of(scanner, style).continues
            ? "this number is taken for an item of the list before it, but could be a value"
            : "this number is taken for a value, but could be an item of the list before it",
        "give a value a decimal point, and start a continuation with two tabs");
  }
  return listed;
}

void write_value_list(text::Output& out, std::span<const double> values,
                      const ValueListForm& form) {
  std::vector<text::ValueRun> runs = text::sorted_runs(values, form.threads);
  while (form.skip_missing && !runs.empty() && std::isnan(text::value_of(runs.back()))) {
    runs.pop_back();
  }
  const unsigned digits = digit_count(values.size());
  // A piece writes the whole list of each value whose first run it has.
  out.pieces(runs.size(), [&](text::Buffer& piece, std::size_t at, std::size_t end) {
    while (at > 0 && at < end && runs[at].key == runs[at - 1].key) ++at;
    while (at < end) {
      const std::uint64_t key = runs[at].key;
      piece << "  " << aligned(text::value_of(runs[at]), form.decimals) << '\t';
      ListWriter list(piece, digits);
      for (; at < runs.size() && runs[at].key == key; ++at)
        list.add({runs[at].first, runs[at].last});
      piece << '\n';
    }
  });
}

}  // namespace gwio::feflow
