#include "formats/feflow/ascii/statements.hpp"
#include "formats/feflow/common/materials.hpp"
#include "formats/feflow/common/value_list.hpp"

#include <bitset>

namespace gwio::feflow {
namespace {

// `101  1.0e+00 "K_xx"`, where a writer that does not indent its values has `101 1-20`.
bool is_material_heading(text::Scanner line) {
  std::int64_t code = 0;
  if (!line.try_integer(code)) return false;
  const std::string_view rest = text::trim(line.line());
  return !rest.empty() && (rest.find('"') != std::string_view::npos || !starts_with_item(rest));
}

// Only a heading has quotes, however it is indented.
text::Scanner take_material_values(text::Scanner& scanner) {
  const std::string_view lines = take_lines_until(scanner, is_material_heading).rest();
  const std::size_t quote = lines.find('"');
  if (quote == std::string_view::npos) return {scanner.source(), lines};
  const std::size_t length = lines.rfind('\n', quote) + 1;
  scanner.seek(lines.data() + length);
  return {scanner.source(), lines.substr(0, length)};
}

// Most materials of most models are one value for the whole range of elements.
std::optional<double> constant_of(text::Scanner list, Index elements) {
  double value = 0;
  std::int64_t last = 0;
  if (!list.try_real(value) || !list.accept("1-") || !list.try_integer(last)) return std::nullopt;
  list.skip_space();
  return list.at_end() && last == elements ? std::optional(value) : std::nullopt;
}

std::string read_label(text::Scanner& scanner) {
  std::string_view label = text::trim(scanner.line());
  if (label.starts_with('"')) label.remove_prefix(1);
  if (label.ends_with('"')) label.remove_suffix(1);
  return text::replace_unsafe(scanner.source().text(label), "\"", ' ');
}

// A name stands in column 1, where only its place tells it from a keyword or from a value.
text::Scanner take_distribution(text::Scanner& scanner) {
  const bool indented = text::is_space(scanner.peek());
  return take_lines_until(scanner, [&](text::Scanner line) {
    double value = 0;
    return indented || !line.try_real(value) || line.at_line_end();
  });
}

void skip_empty_lines(text::Scanner& scanner) {
  while (!scanner.at_end() && text::Scanner(scanner).at_line_end()) scanner.line();
}

std::optional<Process> process_of_kind(std::int64_t kind) {
  if (kind == static_cast<int>(ProblemClass::flow)) return Process::flow;
  if (kind == static_cast<int>(ProblemClass::mass)) return Process::mass;
  if (kind == static_cast<int>(ProblemClass::heat)) return Process::heat;
  return std::nullopt;
}

std::int64_t read_list_number(text::Scanner& line, std::string_view what, std::int64_t least,
                              std::int64_t most) {
  const std::int64_t number = line.integer(what, least, most);
  line.accept(',');
  return number;
}

// `kind material time elements`, or the heading of the next list; or the words between levels.
bool is_history_heading(text::Scanner line) {
  if (line.peek() == '\t') return false;
  line.skip_blanks();
  return text::is_letter(line.peek()) ? !line.accept("nan") && !line.accept("inf")
                                      : starts_with_item(line.rest());
}

text::Scanner take_history_level(text::Scanner& scanner) {
  const char* start = scanner.position();
  while (!scanner.at_end() && !is_history_heading(scanner)) scanner.line();
  return {scanner.source(), {start, static_cast<std::size_t>(scanner.position() - start)}};
}

void read_history_levels(text::Scanner& data, const MaterialHistory& history, std::int64_t levels,
                         Index elements, Field& field) {
  constexpr std::string_view opening = "MM_ENTRY_DATA";
  const std::size_t found = data.rest().find(opening);
  if (found == std::string_view::npos) data.expected(opening);
  data.seek(data.position() + found + opening.size());
  for (std::int64_t level = 0; level < levels; ++level) {
    data.skip_space();
    data.allow_commas();
    if (process_of_kind(read_list_number(data, "a kind of material", 0, 5)) != history.process) {
      data.fail("expected the kind of material that the list's heading gives");
    }
    read_list_number(data, "the list's material,", history.material, history.material);
    field.times.push_back(data.real("a time"));
    data.accept(',');
    read_list_number(data, "the number of elements,", elements, elements);
    data.allow_commas(false);
    data.end_line();
    skip_empty_lines(data);
    if (data.accept("Data")) data.line();
    data.source().expand(data.position(), elements);
    field.data.resize(field.data.size() + elements, missing);
    read_value_list(take_history_level(data), element_items(elements),
                    std::span(field.data).last(elements));
  }
}

}  // namespace

void read_materials(text::Scanner& scanner, Assembly& assembly, Process process, Index& copy) {
  const Header& header = assembly.header();
  std::bitset<100> seen;
  scanner.end_line();
  for (scanner.skip_space(); !scanner.at_end() && keyword_at(scanner.rest()).empty();
       scanner.skip_space()) {
    Assembly::PendingMaterial material{.at = scanner.position()};
    const int first = first_code(process);
    const auto code =
        static_cast<int>(scanner.integer("the code of a material", first, first + 99));
    // One statement may run through all the species.
    if (seen[code - first]) {
      if (++copy >= header.copies(process)) {
        assembly.source.fail(material.at,
                             text::concat("expected material ", code, " once, found it again"));
      }
      seen.reset();
    }
    seen.set(code - first);
    material.heading = {code, species_of(process, copy),
                        scanner.real("the material's default value")};
    material.heading.label = read_label(scanner);
    const text::Scanner list = take_material_values(scanner);
    if (const std::optional<double> constant = constant_of(list, header.elements)) {
      assembly.source.expand(material.at, header.elements);
      material.constant = *constant;
    } else {
      material.values =
          assembly.new_values(material.at, header.elements, material.heading.standard);
      read_value_list(list, element_items(header.elements), material.values);
    }
    assembly.materials.push_back(std::move(material));
  }
  ++copy;
}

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
    read_value_list(take_distribution(scanner), nodal ? node_items(size) : element_items(size),
                    found.back().second);
  }
  text::Scanner rest = take_statement(scanner);
  // A count that is too large makes a name of END.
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

void read_material_histories(text::Scanner body, Assembly& assembly) {
  body.skip_space();
  body.allow_commas();
  const std::size_t count = body.count("a number of lists", 12);
  body.accept(',');
  body.skip_blanks();
  io::Reference reference{&assembly.source, body.position(),
                          assembly.source.text(text::trim(body.line()))};
  std::erase(reference.name, '"');
  const bool is_inline =
      reference.name.empty() || reference.name == "inline" || reference.name == "internal";
  io::SourcePointer external;
  if (!is_inline) {
    external = assembly.job.try_open(reference);
    // A model that has been moved still names the folder where it was saved.
    reference.name.erase(0, reference.name.find_last_of("/\\") + 1);
    if (!external) external = assembly.job.try_open(reference);
    if (!external)
      assembly.source.fail(
          reference.at, "expected a file of materials, found no " + text::quoted(reference.name));
  }
  text::Scanner file = external ? text::Scanner(*external) : body;
  std::vector<MaterialHistory> histories;
  std::vector<Field> fields;
  std::map<std::string, unsigned> uses;
  for (std::size_t i = 0; i < count; ++i) {
    body.skip_space();
    body.allow_commas();
    const std::optional<Process> process =
        process_of_kind(read_list_number(body, "a kind of material", 0, 5));
    if (!process) body.fail("expected a material of kind 0, 2 or 5");
    MaterialHistory history{"", *process,
                            static_cast<int>(read_list_number(body, "a material", 0, 999))};
    const std::int64_t levels =
        read_list_number(body, "a number of times", 1, std::numeric_limits<int>::max());
    history.interpolation =
        static_cast<int>(read_list_number(body, "a kind of interpolation", 0, 9));
    history.cyclic = read_list_number(body, "a time mode", 0, 1) != 0;
    history.active = read_list_number(body, "a flag", 0, 1) != 0;
    Field field = history_field(*process, history.material, assembly.header());
    if (const unsigned use = ++uses[field.name]; use > 1) field.name += text::concat('_', use);
    read_history_levels(is_inline ? body : file, history, levels, assembly.header().elements,
                        field);
    history.field = field.name;
    histories.push_back(std::move(history));
    fields.push_back(std::move(field));
  }
  body.skip_space();
  if (!body.at_end()) body.expected("the end of MMLIST");
  assembly.all.settings.material_histories = std::move(histories);
  for (Field& field : fields) assembly.model.fields.push_back(std::move(field));
}

}  // namespace gwio::feflow
