#include "harness.hpp"

#include <gwio/feflow/node_list.hpp>
#include <gwio/gwio.hpp>

#include <algorithm>

namespace gwio::fuzz {
namespace {

// Returns the name of the first file.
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

// Small limits keep each run short.
std::optional<Model> read_whole(const std::string& name, const MemoryFiles& files) {
  ReadOptions options;
  options.files = &files;
  options.run.threads = 1;
  options.limits.expansion = 20'000;
  options.limits.expansion_per_byte = 10;
  try {
    Model model = read(name, options);
    if (!model.results) return model;
    std::vector<Step> steps;
    for (std::size_t s = 0; s < model.results->size(); ++s) steps.push_back(model.results->step(s));
    model.results = make_results(std::move(steps));
    return model;
  } catch (const Error&) {
    return std::nullopt;
  }
}

bool adds_loss(const Report& report, const Report& skipped) {
  const std::vector<Loss>& known = skipped.entries();
  return std::any_of(report.entries().begin(), report.entries().end(), [&](const Loss& loss) {
    return loss.effect != Effect::noted &&
           std::find(known.begin(), known.end(), loss) == known.end();
  });
}

std::string find_model_fault(std::string_view input) {
  MemoryFiles files;
  const std::string name = unpack(input, files);
  const std::optional<Model> model = read_whole(name, files);
  if (!model) return {};
  std::string stage = "validating";
  try {
    validate(*model);
    stage = "writing";
    WriteOptions options{model->source.format};
    options.run.threads = 1;
    options.files = &files;
    // A results file has no mesh, so it takes its place in the deck again.
    const bool needs_deck = options.format == Format::ftrans_results;
    const std::string copy = needs_deck ? name : "copy/model.main";
    const Report report = write(*model, copy, options);
    stage = "reading back";
    ReadOptions back{options.format, options.run};
    back.files = &files;
    const std::vector<Difference> differences = diff(*model, read(copy, back));
    if (differences.empty() || adds_loss(report, model->source.skipped)) return {};
    return "changed without a report: " + differences[0].subject + ": " + differences[0].detail;
  } catch (const Error& error) {
    return stage + ": " + error.what();
  }
}

std::string find_list_fault(std::string_view input) {
  constexpr Index count = 2000;
  std::vector<Index> indices;
  try {
    indices = feflow::parse_node_list(input, count);
  } catch (const Error&) {
    return {};
  }
  const std::string text = feflow::format_node_list(indices, count);
  return feflow::parse_node_list(text, count) == indices ? "" : "the list changed: " + text;
}

}  // namespace

std::string find_fault(std::string_view target, std::string_view input) {
  return target == "node-list" ? find_list_fault(input) : find_model_fault(input);
}

}  // namespace gwio::fuzz
