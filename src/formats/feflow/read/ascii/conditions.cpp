#include "formats/feflow/read/ascii/statements.hpp"
#include "formats/feflow/syntax/value_list.hpp"

#include <charconv>
#include <utility>

namespace gwio::feflow {
namespace {

bool next_is_item(text::Scanner line) {
  line.skip_blanks();
  return starts_with_item(line.rest());
}

// A heading like `      11 1` and a list of two nodes differ only in their places.
bool is_condition_heading(text::Scanner line, bool has_tabs, bool after_heading) {
  const char* start = line.position();
  const bool tabbed = line.peek() == '\t';
  if (!next_is_item(line)) return true;
  const std::string_view code = line.word();
  if (code.find('-') != std::string_view::npos || line.at_line_end()) return false;
  if (text::Scanner(line).line().find('.') != std::string_view::npos || !next_is_item(line))
    return true;
  if (tabbed || after_heading) return false;
  constexpr std::ptrdiff_t value_column = 9;
  const bool in_place = line.position() - start == value_column && (code.back() - '0') % 2 == 1;
  line.word();
  if (has_tabs) return in_place || line.peek() == '\t' || line.at_line_end();
  // FEFLOW ends the lines of a list with a blank.
  return in_place && line.peek() != ' ';
}

std::uint32_t read_code(text::Scanner& line) {
  const std::string_view word = text::Scanner(line).word();
  std::uint32_t code = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), code, 16);
  if (error != std::errc() || end != word.data() + word.size())
    line.expected("the hexadecimal code of a condition");
  line.seek(end);
  return code;
}

// The values are either one for each bound, set or not, or one for each that is set.
std::size_t place_bounds(const text::Scanner& line, const std::vector<double>& given,
                         ConditionEntry& entry) {
  const std::array<BoundFlags, bound_count> flags = bound_flags(entry.code);
  std::size_t set = 0;
  std::size_t last_set = 0;
  for (std::size_t b = 0; b < bound_count; ++b) {
    if (!flags[b].set) continue;
    ++set;
    last_set = b + 1;
  }
  const bool packed = given.size() == set;
  if (!packed && (given.size() < last_set || given.size() > bound_count + 1)) {
    line.fail(text::concat("expected values for the ", text::counted(set, "constraint"),
                           " that the code sets, found ", given.size()));
  }
  for (std::size_t b = 0, next = 0; b < bound_count; ++b) {
    if (flags[b].set) entry.values[b + 1] = given[packed ? next++ : b];
  }
  return packed ? 0 : given.size();
}

// The list of nodes may start on the same line, unless there are constraints.
ListedCondition read_heading(text::Scanner& line) {
  line.skip_blanks();
  ListedCondition listed{line.position(), {read_code(line)}};
  listed.entry.values[0] = line.real("the value of a condition");
  const std::array<BoundFlags, bound_count> flags = bound_flags(listed.entry.code);
  const bool constrained =
      std::any_of(flags.begin(), flags.end(), [](BoundFlags one) { return one.set; });
  const bool has_bounds = constrained || decode(listed.entry.code).bc_cset != 0;
  std::vector<double> bounds;
  while (!line.at_line_end() && (has_bounds || !next_is_item(line)))
    bounds.push_back(line.real("the value of a constraint"));
  const std::size_t count = place_bounds(line, bounds, listed.entry);
  if (constrained) listed.constraint_values = count;
  return listed;
}

}  // namespace

std::vector<ListedCondition> read_conditions(text::Scanner body, Index nodes) {
  const bool has_tabs = body.rest().find('\t') != std::string_view::npos;
  std::vector<ListedCondition> all;
  while (!body.at_end()) {
    if (text::Scanner(body).at_line_end()) {
      body.line();
      continue;
    }
    if (all.empty() || is_condition_heading(body, has_tabs, all.back().nodes.empty()))
      all.push_back(read_heading(body));
    read_runs(body, node_items(nodes), [&](Run run) { all.back().nodes.push_back(run); });
  }
  return all;
}

void add_conditions(ConditionList& list, const text::Source& source,
                    const ListedCondition& listed) {
  list.begin(source, listed.at, listed.entry);
  for (const Run run : listed.nodes) list.add(source, run);
}

std::vector<double> read_modulation(text::Scanner body, const Assembly& assembly) {
  std::vector<double> series = assembly.new_values(body.position(), assembly.all_nodes(), 0);
  const bool has_tabs = body.rest().find('\t') != std::string_view::npos;
  std::int64_t group = 0;
  std::int64_t id = 0;
  bool starts_group = true;
  for (pass_to_data(body); !body.at_end();) {
    const bool continues =
        body.peek() == '\t' || (!has_tabs && body.rest().starts_with("        "));
    const bool ends_group = body.accept('$');
    if (ends_group || body.at_line_end()) {
      starts_group = starts_group || ends_group;
      body.end_line();
      continue;
    }
    if (!continues)
      id = body.integer("the id of a time series", 0, std::numeric_limits<int>::max());
    if (std::exchange(starts_group, false) && body.at_line_end()) group = std::exchange(id, 0);
    // Real files start with a 0 that the manual does not mention.
    if (group != 0 && id != 0)
      body.fail(text::concat("expected group 0 of modulations, found group ", group));
    read_runs(body, node_items(series.size()), [&](Run run) {
      if (id == 0) return;
      body.source().expand(body.position(), run.size());
      std::fill_n(series.begin() + run.first, run.size(), static_cast<double>(id));
    });
  }
  return series;
}

}  // namespace gwio::feflow
