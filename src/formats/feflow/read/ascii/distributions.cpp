#include "formats/feflow/read/ascii/statements.hpp"
#include "formats/feflow/syntax/value_list.hpp"

namespace gwio::feflow {
namespace {

// A name stands in column 1, where only its place tells it from a keyword or from a value.
text::Scanner take_distribution(text::Scanner& scanner) {
  const bool indented = text::is_space(scanner.peek());
  return take_lines_until(scanner, [&](text::Scanner line) {
    double value = 0;
    return indented || !line.try_real(value) || line.at_line_end();
  });
}

}  // namespace

void read_distributions(text::Scanner& scanner, Assembly& assembly, Location on) {
  const bool nodal = on == Location::nodes;
  const Index size = nodal ? assembly.all_nodes() : assembly.header().elements;
  scanner.skip_space();
  scanner.allow_commas();
  const std::size_t count = scanner.count("a number of distributions", 2);
  scanner.accept(',');
  read_list_number(scanner, "the number of items, as in DIMENS,",
                   nodal ? assembly.header().nodes : size, size);
  const std::int64_t persistent =
      scanner.at_line_end() ? 0
                            : read_list_number(scanner, "a number of persistent distributions", 0,
                                               static_cast<Id>(count));
  scanner.allow_commas(false);
  scanner.end_line();
  std::vector<std::pair<std::string, std::vector<double>>> found;
  for (std::size_t d = 0; d < count; ++d) {
    skip_empty_lines(scanner);
    if (scanner.at_end()) scanner.expected("the name of a distribution");
    const char* place = scanner.position();
    found.emplace_back(scanner.source().text(text::trim(scanner.line())),
                       assembly.new_values(place, size));
    skip_empty_lines(scanner);
    const text::Scanner values = take_distribution(scanner);
    // A count that is too large makes a name of the next keyword.
    if (text::trim(values.rest()).empty() && find_keyword(found.back().first) != Keyword::unknown) {
      scanner.source().fail(place, "expected the name of a distribution, found a keyword");
    }
    read_value_list(values, nodal ? node_items(size) : element_items(size), found.back().second);
  }
  text::Scanner rest = take_statement(scanner);
  if (scanner.at_end()) scanner.expected("END after the distributions");
  std::vector<int> numbers;
  rest.skip_space();
  const std::string_view mark = persistent > 0 && !text::is_digit(rest.peek()) ? rest.word() : "";
  for (std::int64_t i = 0; i < persistent; ++i) {
    rest.skip_space();
    numbers.push_back(static_cast<int>(
        rest.integer("the number of a persistent distribution", 0, static_cast<Id>(count))));
  }
  rest.skip_space();
  if (!rest.at_end())
    rest.expected(text::concat("the next keyword after ", text::counted(count, "distribution")));
  for (auto& one : found)
    assembly.add_distribution(on, std::move(one.first), std::move(one.second));
  assembly.all.settings.persistent_distributions[nodal ? 0 : 1] = std::move(numbers);
  assembly.layout.persistent_marks[nodal ? 0 : 1] = scanner.source().text(mark);
}

}  // namespace gwio::feflow
