#include "solver/run.hpp"

#include <gwio/geometry.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace gwio::solver {

void warn(const RunOptions& run, const Model& model, std::string message) {
  if (!run.on_warning) return;
  const std::u8string file = model.source.files.empty() ? u8"" : model.source.files[0].u8string();
  run.on_warning({{std::string(file.begin(), file.end())}, std::move(message)});
}

void report_progress(const RunOptions& run, std::string_view task, double fraction) {
  if (run.on_progress && !run.on_progress({task, fraction})) throw Cancelled("cancelled");
}

RunOptions with_steady_progress(RunOptions run) {
  if (!run.on_progress) return run;
  run.on_progress = [show = run.on_progress, last = Progress{{}, -1}](const Progress& now) mutable {
    if (now.fraction >= 0 || last.fraction < 0) last = now;
    return show(last);
  };
  return run;
}

std::string element_name(const Mesh& mesh, Index element) {
  const Point at = centroid(mesh, element);
  return fmt::format("the element at ({:g}, {:g}, {:g})", at[0], at[1], at[2]);
}

double largest_magnitude(std::span<const double> values) {
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  return largest;
}

Balance water_balance(bool transient, TimeUnit time) {
  return {.subject = "water", .unit = transient ? Unit("m3") : Unit("m3/s").with(time)};
}

Balance mass_balance(const Model& model, Index species) {
  const bool named = species < model.species.size() && !model.species[species].name.empty();
  return {
      .subject = named ? model.species[species].name : fmt::format("species {}", species + 1),
      .unit = model.physics.transient_transport ? Unit("kg") : Unit("kg/s").with(model.time_unit)};
}

void book(Balance& balance, std::optional<ConditionKind> kind, double entered) {
  if (entered == 0) return;
  std::vector<Exchange>& parts = balance.exchanges;
  auto part = std::find_if(parts.begin(), parts.end(),
                           [&](const Exchange& other) { return other.kind >= kind; });
  if (part == parts.end() || part->kind != kind) part = parts.insert(part, {kind});
  (entered > 0 ? part->inflow : part->outflow) += std::abs(entered);
  (entered > 0 ? balance.inflow : balance.outflow) += std::abs(entered);
}

}  // namespace gwio::solver
