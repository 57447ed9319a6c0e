#include "inputs.hpp"

#include <gwio/io.hpp>

#include <algorithm>

namespace gwio::fuzz {

std::string unpack(std::string_view input, MemoryFiles& files) {
  constexpr std::string_view mark = "@@@ ";
  if (!input.starts_with(mark)) {
    files.store("input", std::string(input));
    return "input";
  }
  std::string first;
  while (input.starts_with(mark)) {
    const std::size_t line_end = std::min(input.find('\n'), input.size());
    std::string name(input.substr(mark.size(), line_end - mark.size()));
    std::replace_if(
        name.begin(), name.end(), [](char c) { return c < ' ' || c > '~'; }, '_');
    const std::size_t end = std::min(input.find("\n@@@ ", line_end), input.size() - 1) + 1;
    const std::size_t start = std::min(line_end + 1, end);
    files.store(name, std::string(input.substr(start, end - start)));
    if (first.empty()) first = name;
    input.remove_prefix(end);
  }
  return first;
}

std::optional<Model> try_read(const std::string& name, const MemoryFiles& files) {
  // Small limits keep each run short.
  ReadOptions options{.run = one_thread, .files = &files};
  options.limits.expansion = 20'000;
  options.limits.expansion_per_byte = 10;
  try {
    return read(name, options);
  } catch (const Error&) {
    return std::nullopt;
  }
}

std::optional<Model> with_steps_read(std::optional<Model> model) {
  if (!model || !model->results) return model;
  std::vector<Step> steps(model->results->size());
  try {
    for (std::size_t s = 0; s < steps.size(); ++s) steps[s] = model->results->step(s);
  } catch (const Error&) {
    return std::nullopt;
  }
  // The steps of a .msh are a view of its fields. A copy would give the model each of them twice.
  const std::optional<Format> format = model->source.format;
  if (format != Format::msh41 && format != Format::msh22)
    model->results = make_results(std::move(steps));
  return model;
}

}  // namespace gwio::fuzz
