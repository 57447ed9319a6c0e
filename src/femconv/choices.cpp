#include "femconv/choices.hpp"

#include <algorithm>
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

}  // namespace

std::vector<std::size_t> chosen_steps(const gwio::Model& model, const Arguments& arguments) {
  if (arguments.steps.empty()) return {};
  return step_positions(arguments.steps, model.results ? model.results->size() : 0);
}

void derive_fields(gwio::Model& model, const Arguments& arguments) {
  for (const gwio::Derived field : arguments.derived) gwio::add_derived(model, field);
  std::vector<std::string> names = arguments.fields;
  names.push_back(arguments.write.map_field);
  for (const std::string& name : names) {
    if (const auto field = gwio::find_derived(name)) gwio::add_derived(model, *field);
  }
}

}  // namespace femconv
