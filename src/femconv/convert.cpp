#include "femconv/choices.hpp"
#include "femconv/input.hpp"
#include "femconv/output.hpp"
#include "femconv/terminal.hpp"

#include <gwio/solver.hpp>

namespace femconv {
namespace {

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
    if (suffix_of(arguments.second) == known.suffix) return known.format;
  }
  return std::nullopt;
}

}  // namespace

Status convert(const Arguments& arguments) {
  gwio::Model model = read_input(arguments.first, arguments.read);
  gwio::Report report;
  for (const std::string& name : arguments.merged) merge_file(model, name, arguments, report);
  derive_fields(model, arguments);
  if (!arguments.steps.empty()) gwio::keep_steps(model, chosen_steps(model, arguments));
  if (arguments.write.format)
    gwio::supply_velocity(model, *arguments.write.format, report, arguments.read.run);
  if (const std::optional<gwio::Format> format = output_format(arguments))
    gwio::supply_steady_state(model, *format, report, arguments.read.run);
  if (!arguments.fields.empty()) gwio::keep_fields(model, arguments.fields);
  if (!arguments.elements.dimensions.empty() || !arguments.elements.sets.empty()) {
    model = gwio::extract(model, arguments.elements, report);
  }
  return write_output(std::move(model), arguments, std::move(report));
}

}  // namespace femconv
