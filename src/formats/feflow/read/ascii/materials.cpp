#include "formats/feflow/schema/materials.hpp"
#include "formats/feflow/read/ascii/statements.hpp"
#include "formats/feflow/syntax/value_list.hpp"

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

}  // namespace

void read_materials(text::Scanner& scanner, Assembly& assembly, Process process, Index& copy) {
  const Header& header = assembly.header();
  std::bitset<100> seen;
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

}  // namespace gwio::feflow
