#include "harness.hpp"

#include "edit_target.hpp"

#include <gwio/edit.hpp>
#include <gwio/feflow/node_list.hpp>
#include <gwio/gwio.hpp>
#include <gwio/table.hpp>

#include <algorithm>
#include <cmath>

namespace gwio::fuzz {
namespace {

const RunOptions one_thread{.threads = 1};

bool needs_deck(Format format) {
  return format == Format::ftrans_results || format == Format::ftrans_estimates;
}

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
  ReadOptions options{.run = one_thread, .files = &files};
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

// "field porosity/salt on elements, unit" is about "porosity".
std::string_view item_of(const Difference& difference) {
  for (const std::string_view noun : {"field ", "condition "}) {
    const std::size_t at = difference.subject.find(noun);
    if (at == std::string::npos || (at > 0 && !difference.subject.starts_with("step "))) continue;
    const std::string_view rest = std::string_view(difference.subject).substr(at + noun.size());
    return rest.substr(0, std::min(rest.find_first_of("/,\n"), rest.find(" on ")));
  }
  return {};
}

// A loss excuses other values of a field or a condition only if it names that, or changes the mesh.
bool excuses(const Loss& loss, const Difference& difference) {
  const std::string_view item = item_of(difference);
  if (item.empty() || loss.topic == Topic::mesh) return true;
  const bool is_renamed = loss.topic == Topic::naming && difference.detail.starts_with("only in");
  return is_renamed || (loss.subject + loss.reason).find(item) != std::string::npos;
}

bool is_reported(const Difference& difference, const Report& report, const Report& skipped) {
  const std::vector<Loss>& known = skipped.entries();
  return std::any_of(report.entries().begin(), report.entries().end(), [&](const Loss& loss) {
    return loss.effect != Effect::noted && excuses(loss, difference) &&
           std::find(known.begin(), known.end(), loss) == known.end();
  });
}

std::string find_round_trip_fault(const Model& model, const std::string& name, MemoryFiles& files) {
  std::string stage = "validating";
  try {
    validate(model);
    stage = "writing";
    const Format format = model.source.format.value();
    // An output of FTRANS has no mesh, so it takes its place in the deck again.
    const std::string copy = needs_deck(format) ? name : "copy/model.main";
    const Report report = write(model, copy, {format, one_thread, &files});
    stage = "reading back";
    const std::vector<Difference> differences =
        diff(model, read(copy, {.format = format, .run = one_thread, .files = &files}));
    for (const Difference& difference : differences) {
      if (is_reported(difference, report, model.source.skipped)) continue;
      return "changed without a report: " + difference.subject + ": " + difference.detail;
    }
    return {};
  } catch (const Error& error) {
    return stage + ": " + error.what();
  }
}

// Another format may refuse the model, but what it writes, it must read.
std::string find_conversion_fault(const Model& model, const FormatInfo& target) {
  MemoryFiles files;
  try {
    check(model);
    write(model, "model.main", {target.format, one_thread, &files});
  } catch (const Error&) {
    return {};
  }
  if (!target.readable || needs_deck(target.format)) return {};
  try {
    validate(read("model.main", {.format = target.format, .run = one_thread, .files = &files}));
    return {};
  } catch (const Error& error) {
    return "reading back as " + std::string(target.name) + ": " + error.what();
  }
}

// A table may be refused, but its columns have one length, and each style can spell it.
std::string find_table_fault(const Model& model, TableKind kind, TableStyle style) {
  Table table;
  try {
    table = make_table(model, kind, {.run = one_thread});
  } catch (const Error&) {
    return {};
  }
  for (const Column& column : table.columns) {
    if (std::visit([](const auto& cells) { return cells.size(); }, column.cells) !=
        table.row_count())
      return "the column " + column.name + " has another length than its table";
    if (&table.column(column.name) != &column) return "two columns are named " + column.name;
  }
  spell_table([&](const TableSink& sink) { sink(table); }, style, [](std::string_view) {});
  return {};
}

// The uses of a model are a conversion to each format, and each kind of table.
std::string find_use_fault(const Model& model, std::string_view input, Conversions conversions) {
  static const std::vector<FormatInfo> targets = formats();
  const std::size_t uses = targets.size() + static_cast<std::size_t>(TableKind::curves) + 1;
  // A use takes longer than all else, so most inputs get none. The fuzzer keeps those that do.
  constexpr std::size_t inputs_per_use = 4;
  const std::size_t hash = std::hash<std::string_view>()(input);
  std::string fault;
  for (std::size_t use = 0; use < uses && fault.empty(); ++use) {
    if (conversions == Conversions::one && use != hash % (uses * inputs_per_use)) continue;
    fault = use < targets.size()
                ? find_conversion_fault(model, targets[use])
                : find_table_fault(model, static_cast<TableKind>(use - targets.size()),
                                   static_cast<TableStyle>(hash / 1024 % 3));
  }
  return fault;
}

std::string find_model_fault(std::string_view input, Conversions conversions) {
  MemoryFiles files;
  const std::string name = unpack(input, files);
  const std::optional<Model> model = read_whole(name, files);
  if (!model) return {};
  const std::string fault = find_round_trip_fault(*model, name, files);
  return fault.empty() ? find_use_fault(*model, input, conversions) : fault;
}

// A formula has no memory: an assignment in it must not change its next value.
std::string find_formula_fault(std::string_view input) {
  try {
    const Formula formula = parse_formula(input);
    const double first = formula({1, 2, 3});
    formula({-4, 0, 0.5});
    const double again = formula({1, 2, 3});
    return first == again || (std::isnan(first) && std::isnan(again)) ? "" : "its value changed";
  } catch (const Error&) {
    return {};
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

bool reads_files(std::string_view target) {
  return target != "node-list" && target != "formula" && target != "edit";
}

bool is_readable(std::string_view input) {
  MemoryFiles files;
  const std::string name = unpack(input, files);
  return read_whole(name, files).has_value();
}

std::string find_fault(std::string_view target, std::string_view input, Conversions conversions) {
  if (target == "node-list") return find_list_fault(input);
  if (target == "formula") return find_formula_fault(input);
  if (target == "edit") return find_edit_fault(input);
  return find_model_fault(input, conversions);
}

}  // namespace gwio::fuzz
