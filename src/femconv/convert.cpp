#include "femconv/input.hpp"
#include "femconv/output.hpp"
#include "femconv/terminal.hpp"

#include <gwio/solver.hpp>

#include <charconv>

namespace femconv {
namespace {

// Steps count from 1. An empty end of a range is the first or the last step.
std::vector<std::size_t> step_positions(std::string_view list, std::size_t count) {
  const auto number = [&](std::string_view word, std::size_t if_empty) {
    std::size_t value = word.empty() ? if_empty : word == "last" ? count : word == "first" ? 1 : 0;
    const char* end = word.data() + word.size();
    if (value == 0 && std::from_chars(word.data(), end, value).ptr != end) value = 0;
    if (value >= 1 && value <= count) return value;
    throw gwio::Error("expected a step from 1 to " + std::to_string(count) + ", found '" +
                          std::string(word) + "'",
                      "--steps takes 5, 2-8, 10-, last, or several of these with commas");
  };
  if (count == 0) throw gwio::Error("--steps needs result steps, and the model has none");
  std::vector<std::size_t> positions;
  for (std::size_t start = 0; start <= list.size();) {
    const std::string_view range = list.substr(start, list.find(',', start) - start);
    const std::size_t dash = range.find_first_of("-:");
    const bool single = dash == std::string_view::npos;
    const std::size_t first = number(range.substr(0, dash), single ? 0 : 1);
    const std::size_t last = single ? first : number(range.substr(dash + 1), count);
    if (last < first) throw gwio::Error("the steps '" + std::string(range) + "' run backwards");
    for (std::size_t step = first; step <= last; ++step) positions.push_back(step - 1);
    start += range.size() + 1;
  }
  std::sort(positions.begin(), positions.end());
  positions.erase(std::unique(positions.begin(), positions.end()), positions.end());
  return positions;
}

void merge_file(gwio::Model& model, const std::string& name, const Arguments& arguments,
                gwio::Report& report) {
  gwio::ReadOptions options = arguments.read;
  options.format.reset();
  const gwio::Model data = read_input(to_path(name), options);
  try {
    gwio::merge_data(model, data, report);
  } catch (const gwio::ModelError& error) {
    throw gwio::Error({{name}, error.diagnostic().message, "", error.diagnostic().remedy});
  }
  // The first file is the model's own, even where that came from standard input.
  if (model.source.files.empty()) model.source.files.emplace_back();
  model.source.files.insert(model.source.files.end(), data.source.files.begin(),
                            data.source.files.end());
  report.add(data.source.skipped);
}

std::optional<gwio::Format> output_format(const Arguments& arguments) {
  if (arguments.write.format) return arguments.write.format;
  for (const gwio::FormatInfo& known : gwio::formats()) {
    if (to_text(arguments.second.extension()) == known.suffix) return known.format;
  }
  return std::nullopt;
}

}  // namespace

Status convert(const Arguments& arguments) {
  gwio::Model model = read_input(arguments.first, arguments.read);
  gwio::Report report;
  for (const std::string& name : arguments.merged) merge_file(model, name, arguments, report);
  if (!arguments.steps.empty()) {
    gwio::keep_steps(model,
                     step_positions(arguments.steps, model.results ? model.results->size() : 0));
  }
  if (arguments.write.format)
    gwio::supply_velocity(model, *arguments.write.format, report, arguments.read.run);
  if (const std::optional<gwio::Format> format = output_format(arguments)) gwio::supply_steady_state(model, *format, report, arguments.read.run);
  if (!arguments.fields.empty()) gwio::keep_fields(model, arguments.fields);
  if (!arguments.elements.dimensions.empty() || !arguments.elements.sets.empty()) {
    model = gwio::extract(model, arguments.elements, report);
  }
  return write_output(model, arguments, std::move(report));
}

}  // namespace femconv
