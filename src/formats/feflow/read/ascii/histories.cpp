#include "formats/feflow/read/ascii/statements.hpp"
#include "formats/feflow/schema/materials.hpp"
#include "formats/feflow/syntax/value_list.hpp"

namespace gwio::feflow {
namespace {

std::optional<Process> process_of_kind(std::int64_t kind) {
  if (kind == static_cast<int>(ProblemClass::flow)) return Process::flow;
  if (kind == static_cast<int>(ProblemClass::mass)) return Process::mass;
  if (kind == static_cast<int>(ProblemClass::heat)) return Process::heat;
  return std::nullopt;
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
    field.times.push_back(data.finite("a time"));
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
  if (reference.name == "internal") assembly.layout.history_place = reference.name;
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
    history.interpolation = static_cast<MaterialHistory::Interpolation>(
        read_list_number(body, "a kind of interpolation", 0, 9));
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
