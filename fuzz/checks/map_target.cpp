#include "map_target.hpp"

#include "inputs.hpp"
#include "script_line.hpp"

#include <gwio/io.hpp>

#include <pugixml.hpp>

namespace gwio::fuzz {
namespace {

// For each option, 0 leaves the default.
WriteOptions choose_map_options(const Model& model, ScriptLine& line) {
  const unsigned kind = line.below(3);
  WriteOptions options{kind == 0 ? Format::gpkg : Format::svg, one_thread};
  options.chart = kind == 2;
  if (const unsigned field = line.below(model.fields.size() + 1))
    options.map_field = model.label(model.fields[field - 1]);
  options.map_slice = line.below(4);
  options.si = line.below(2) == 1;
  if (const double interval = line.number(); interval != 0) options.contour_interval = interval;
  if (const double stretch = line.number(); stretch != 0) options.exaggeration = stretch;
  return options;
}

std::string find_drawing_fault(const std::string& svg) {
  pugi::xml_document document;
  const pugi::xml_parse_result parsed = document.load_buffer(svg.data(), svg.size());
  if (!parsed) return std::string("the drawing is not XML: ") + parsed.description();
  // No attribute holds a name from the model, so these letters can only be a number.
  const pugi::xml_node flawed = document.find_node([](const pugi::xml_node& node) {
    return !node.find_attribute([](const pugi::xml_attribute& attribute) {
                  const std::string_view value = attribute.value();
                  return value.find("nan") != std::string_view::npos ||
                         value.find("inf") != std::string_view::npos;
                })
                .empty();
  });
  return flawed.empty() ? "" : std::string("a number is not finite in a <") + flawed.name() + '>';
}

}  // namespace

std::string find_map_fault(std::string_view input) {
  ScriptLine line = take_line(input);
  if (line.word() != "map") return {};
  MemoryFiles files;
  const std::string name = unpack(input, files);
  const std::optional<Model> model = try_read(name, files);
  if (!model) return {};
  MemoryFiles output;
  WriteOptions options = choose_map_options(*model, line);
  options.files = &output;
  try {
    write(*model, "map", options);
  } catch (const Error&) {
    return output.contents.empty() ? "" : "a write that failed has left a file";
  }
  const std::string& bytes = output.contents.at("map");
  if (options.format == Format::svg) return find_drawing_fault(bytes);
  return bytes.starts_with("SQLite format 3") ? "" : "the GeoPackage is no database";
}

}  // namespace gwio::fuzz
