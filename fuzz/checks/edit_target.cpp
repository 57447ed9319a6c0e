#include "edit_target.hpp"

#include "edits.hpp"
#include "inputs.hpp"
#include "same_values.hpp"
#include "start_models.hpp"

#include <gwio/gwio.hpp>

#include <algorithm>
#include <array>
#include <map>

namespace gwio::fuzz {
namespace {

constexpr std::array script_formats{Format::fem,  Format::dac,    Format::flow123d, Format::con,
                                    Format::yaml, Format::ftrans, Format::msh41,    Format::msh22,
                                    Format::vtu,  Format::pvd,    Format::pow,      Format::vtkhdf,
                                    Format::gpkg, Format::svg};
constexpr std::size_t program_formats = 6;
constexpr std::size_t mesh_formats = 10;

// A deck is in seconds, unless the report says that it has kept the model's unit.
Model read_copy(const MemoryFiles& files, Format format, const Model& written,
                const Report& report) {
  ReadOptions options{.format = format, .run = one_thread, .files = &files};
  for (const Loss& loss : report.entries()) {
    if (loss.subject.starts_with("the unit of time")) options.deck_time_unit = written.time_unit;
  }
  return read("model.main", options);
}

// A start model as it is or, to give it native parts, as it comes back from a format.
const Model& choose_model(ScriptLine& line) {
  static std::map<std::pair<unsigned, unsigned>, Model> made;
  const std::pair key{line.below(10), line.below(mesh_formats + 1)};
  const auto [entry, is_new] = made.try_emplace(key);
  Model& model = entry->second;
  if (is_new) model = start_model(key.first);
  if (!is_new || key.second == mesh_formats) return model;
  const Format format = script_formats.at(key.second);
  if (format == Format::ftrans && model.mesh.dimension() == 3) return model;
  MemoryFiles files;
  const Report report = write(model, "model.main", {format, one_thread, &files});
  return model = read_copy(files, format, model, report);
}

bool is_valid(const Model& model) {
  try {
    validate(model);
    return true;
  } catch (const ModelError&) {
    return false;
  }
}

std::string find_write_fault(const Model& model, ScriptLine& line) {
  const std::size_t position = line.below(script_formats.size());
  MemoryFiles files;
  WriteOptions options{script_formats.at(position), one_thread, &files};
  options.encoding = line.up_to(Encoding::compressed);
  options.si = line.below(2) == 1;
  options.full_rows = line.below(2) == 1;
  options.chart = line.below(2) == 1;
  Report report;
  try {
    report = write(model, "model.main", options);
  } catch (const Error&) {
    return files.contents.empty() ? "" : "a write that failed has left a file";
  }
  if (position > mesh_formats) return {};
  try {
    const Model copy = read_copy(files, *options.format, model, report);
    validate(copy);
    if (position == mesh_formats) return {};
    const std::string fault = find_changed_value(model, copy, report, position < program_formats);
    return fault.empty() ? "" : fault + '\n' + report.to_string();
  } catch (const Error& error) {
    return std::string("reading back: ") + error.what();
  }
}

std::string find_change_fault(Model& model, std::string_view verb, ScriptLine& line) {
  if (!is_library_edit(verb)) {
    edit_directly(model, verb, line);
    return {};
  }
  const Model before = model;
  try {
    edit_through_library(model, verb, line);
  } catch (const Error&) {
    return !is_valid(before) || diff(before, model, {0, false}).empty()
               ? ""
               : "an edit that failed has changed the model";
  }
  return is_valid(model) || !is_valid(before) ? "" : "an edit has made the model invalid";
}

}  // namespace

std::string find_edit_fault(std::string_view script) {
  ScriptLine first = take_line(script);
  if (first.word() != "model") return {};
  Model model = choose_model(first);
  // A longer script finds little that several short ones do not.
  constexpr unsigned most_lines = 7;
  for (unsigned lines = 0; lines < most_lines && !script.empty(); ++lines) {
    ScriptLine line = take_line(script);
    const std::string_view verb = line.word();
    const std::string fault =
        verb == "write" ? find_write_fault(model, line) : find_change_fault(model, verb, line);
    if (!fault.empty()) return std::string(verb) + ": " + fault;
    if (verb == "write") break;
  }
  return {};
}

}  // namespace gwio::fuzz
