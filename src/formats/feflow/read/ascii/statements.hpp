#pragma once

// The readers of the statements that are more than a Row. Those that take the file's scanner
// find their own end; those that take a `body` get all from the keyword to the next.

#include "formats/feflow/read/assembly.hpp"

namespace gwio::feflow {

/// From after the header to the end of END's line.
void read_statements(text::Scanner& scanner, Assembly& assembly);

void read_elements(text::Scanner& scanner, Assembly& assembly);
void read_varied_elements(text::Scanner& scanner, Assembly& assembly);
void read_coordinates(text::Scanner& scanner, Assembly& assembly, Keyword keyword);
void read_elevations(text::Scanner body, Assembly& assembly);

struct ListedCondition {
  const char* at = nullptr;
  ConditionEntry entry{};
  std::vector<Run> nodes{};
  std::optional<std::size_t> constraint_values{};  ///< As `Layout` keeps it.
};
std::vector<ListedCondition> read_conditions(text::Scanner body, Index nodes);
void add_conditions(ConditionList& list, const text::Source& source, const ListedCondition& listed);

std::vector<double> read_modulation(text::Scanner body, const Assembly& assembly);
/// `copy` is the first species that the statement is for, and afterwards the next one.
void read_materials(text::Scanner& scanner, Assembly& assembly, Process process, Index& copy);
void read_distributions(text::Scanner& scanner, Assembly& assembly, Location on);
void read_material_histories(text::Scanner body, Assembly& assembly);

struct NamedList {
  std::string name{};
  std::vector<Index> members{};
  unsigned digits = 0;  ///< The width of its numbers, if it shows.
};
std::vector<NamedList> read_named_lists(text::Scanner body, const Items& items);

void read_fractures(text::Scanner body, Assembly& assembly);
void read_dfe(const text::Scanner& body, Assembly& assembly);

/// A statement's data may start in the keyword's line, or in the next.
inline void pass_to_data(text::Scanner& after_keyword) {
  if (text::Scanner(after_keyword).at_line_end()) after_keyword.end_line();
}

inline void skip_empty_lines(text::Scanner& scanner) {
  while (!scanner.at_end() && text::Scanner(scanner).at_line_end()) scanner.line();
}

/// A whole number and the comma after it, if there is one.
inline std::int64_t read_list_number(text::Scanner& line, std::string_view what, std::int64_t least,
                                     std::int64_t most) {
  const std::int64_t number = line.integer(what, least, most);
  line.accept(',');
  return number;
}

/// Takes the lines before the first one for which `is_heading(Scanner)` holds, or that starts with
/// a keyword. Only lines that are not indented are asked about.
template <class IsHeading>
text::Scanner take_lines_until(text::Scanner& scanner, IsHeading is_heading) {
  const char* start = scanner.position();
  text::Scanner line = scanner;
  for (const char* from = start - 1;; from = line.position()) {
    line.seek(next_unindented_line(from, scanner.end()));
    if (line.at_end() || is_heading(line) || !keyword_at(line.rest()).empty()) break;
  }
  scanner.seek(line.position());
  return {scanner.source(), {start, static_cast<std::size_t>(line.position() - start)}};
}

}  // namespace gwio::feflow
