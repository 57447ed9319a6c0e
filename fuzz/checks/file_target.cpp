#include "file_target.hpp"

#include "inputs.hpp"

#include <gwio/gwio.hpp>

#include <algorithm>

namespace gwio::fuzz {
namespace {

bool needs_deck(Format format) {
  return format == Format::ftrans_results || format == Format::ftrans_estimates;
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
  if (loss.reason.find("does not show whose") != std::string::npos)
    return difference.subject.find(", condition ") != std::string::npos;
  const bool is_renamed = loss.topic == Topic::naming && difference.detail.starts_with("only in");
  return is_renamed || (loss.subject + loss.reason).find(item) != std::string::npos;
}

// A deck must have a condition, and a file that it carries along gets a name after the new deck.
bool is_harmless(const Difference& difference, const Report& report) {
  const auto adds_zero_flux = [&](const Loss& loss) {
    return loss.subject.starts_with("a flux of 0") && difference.detail == "only in the second";
  };
  return std::any_of(report.entries().begin(), report.entries().end(), adds_zero_flux) ||
         (difference.subject.ends_with("_file") &&
          difference.detail.find("against 'model_data_") != std::string::npos);
}

// In a .msh, two sections for one time are one level, unless both give a value for some item.
bool has_twin_levels(const Model& model) {
  const auto has_twins = [](const Field& field) {
    return std::adjacent_find(field.times.begin(), field.times.end()) != field.times.end();
  };
  return (model.source.format == Format::msh22 || model.source.format == Format::msh41) &&
         std::any_of(model.fields.begin(), model.fields.end(), has_twins);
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
    if (has_twin_levels(model)) return {};
    for (const Difference& difference : differences) {
      if (is_reported(difference, report, model.source.skipped) || is_harmless(difference, report))
        continue;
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

}  // namespace

std::string find_file_fault(std::string_view input, Conversions conversions) {
  MemoryFiles files;
  const std::string name = unpack(input, files);
  const std::optional<Model> model = with_steps_read(try_read(name, files));
  if (!model) return {};
  std::string fault = find_round_trip_fault(*model, name, files);
  static const std::vector<FormatInfo> targets = formats();
  const std::size_t chosen = std::hash<std::string_view>()(input) % targets.size();
  for (std::size_t t = 0; t < targets.size() && fault.empty(); ++t) {
    if (conversions == Conversions::all || t == chosen)
      fault = find_conversion_fault(*model, targets[t]);
  }
  return fault;
}

}  // namespace gwio::fuzz
