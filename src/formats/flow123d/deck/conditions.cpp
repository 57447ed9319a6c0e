#include "formats/flow123d/deck/conditions.hpp"

#include "model/values.hpp"

#include <gwio/geometry.hpp>
#include <gwio/query.hpp>

#include <algorithm>
#include <cmath>
#include <cstring>

namespace gwio::flow123d {
namespace {

const char* why_not_carried(const Condition& condition) {
  const ConditionKind kind = condition.kind;
  if (condition.process == Process::mass) {
    return kind == ConditionKind::dirichlet ? nullptr
                                            : "Flow123d's transport takes only concentrations";
  }
  if (kind == ConditionKind::well || kind == ConditionKind::gradient) {
    return "Flow123d has no such condition";
  }
  const bool lacks_coefficients = kind == ConditionKind::cauchy && condition.coefficients.empty();
  return lacks_coefficients ? "it has no coefficients" : nullptr;
}

void append_level(const Model& model, const Condition& condition, ConditionLevel& level) {
  const std::size_t size = condition.items.size();
  const std::size_t first = level_in_force(condition.times, level.time) * size;
  const double factor = factor_to(model, condition);
  for (std::size_t i = 0; i < size; ++i) {
    const double value = condition.values[first + i];
    if (std::isnan(value)) continue;
    level.sides.push_back({condition.items.sides[i], condition.kind, condition.head, factor * value,
                           condition.coefficients.empty() ? 0 : condition.coefficients[i]});
  }
}

// A fixed value decides a side whatever else it has, and fluxes add up.
bool keep_one_per_side(std::vector<SideCondition>& sides) {
  std::stable_sort(sides.begin(), sides.end(),
                   [](const SideCondition& a, const SideCondition& b) { return a.side < b.side; });
  bool exact = true;
  std::size_t kept = 0;
  for (const SideCondition& next : sides) {
    if (kept == 0 || sides[kept - 1].side != next.side) {
      sides[kept++] = next;
      continue;
    }
    SideCondition& last = sides[kept - 1];
    if (last.kind == ConditionKind::neumann && next.kind == ConditionKind::neumann) {
      last.value += next.value;
      continue;
    }
    exact = false;
    if (last.kind != ConditionKind::dirichlet || next.kind == ConditionKind::dirichlet) last = next;
  }
  sides.resize(kept);
  return exact;
}

}  // namespace

void merge_equal_levels(std::vector<double>& times, std::vector<double>& values) {
  const std::size_t size = values.size() / times.size();
  std::size_t kept = 1;
  for (std::size_t level = 1; level < times.size(); ++level) {
    double* next = values.data() + kept * size;
    const double* given = values.data() + level * size;
    if (same_numbers({next - size, size}, {given, size})) continue;
    std::memmove(next, given, size * sizeof(double));
    times[kept++] = times[level];
  }
  values.resize(kept * size);
  times.resize(kept == 1 ? 0 : kept);
}

bool add_conditions(Model& model, Process process, std::optional<Index> species,
                    std::span<const ConditionLevel> levels) {
  std::map<std::pair<ConditionKind, HeadKind>, Condition> by_kind;
  for (const ConditionLevel& level : levels) {
    for (const SideCondition& item : level.sides) {
      by_kind[{item.kind, item.head}].items.sides.push_back(item.side);
    }
  }
  bool steady_coefficients = true;
  for (auto& [key, condition] : by_kind) {
    std::vector<Side>& sides = condition.items.sides;
    sort_unique(sides);
    condition.process = process;
    std::tie(condition.kind, condition.head) = key;
    condition.species = species;
    condition.items.on = Location::sides;
    condition.unit = standard_unit(process, condition.kind, model.time_unit);
    condition.values.assign(sides.size() * levels.size(), missing);
    if (condition.kind == ConditionKind::cauchy)
      condition.coefficients.assign(sides.size(), missing);
    for (const ConditionLevel& level : levels) {
      double* values = &condition.values[condition.times.size() * sides.size()];
      condition.times.push_back(level.time);
      for (const SideCondition& item : level.sides) {
        if (std::pair{item.kind, item.head} != key) continue;
        const auto i = std::lower_bound(sides.begin(), sides.end(), item.side) - sides.begin();
        values[i] = item.value;
        if (item.kind != ConditionKind::cauchy) continue;
        double& coefficient = condition.coefficients[static_cast<std::size_t>(i)];
        if (std::isnan(coefficient)) coefficient = item.coefficient;
        steady_coefficients &= coefficient == item.coefficient || std::isnan(coefficient);
      }
    }
    merge_equal_levels(condition.times, condition.values);
    model.conditions.push_back(std::move(condition));
  }
  return steady_coefficients;
}

std::vector<ConditionLevel> take_conditions(io::WriteJob& job, Process process,
                                            std::optional<Index> species) {
  const Model& model = job.model();
  std::vector<const Condition*> taken;
  std::vector<double> times{model.time.start};
  for (const Condition& condition : model.conditions) {
    if (condition.process != process || condition.items.on != Location::sides ||
        (condition.species && condition.species != species)) {
      continue;
    }
    if (const char* reason = why_not_carried(condition)) {
      job.dropped(condition, reason);
      continue;
    }
    job.carried(condition);
    taken.push_back(&condition);
    for (std::size_t level = 1; level < condition.times.size(); ++level) {
      times.push_back(std::max(condition.times[level], model.time.start));
    }
  }
  sort_unique(times);
  std::vector<ConditionLevel> levels;
  for (const double time : times) {
    ConditionLevel& level = levels.emplace_back(ConditionLevel{time});
    for (const Condition* condition : taken) append_level(model, *condition, level);
    if (!keep_one_per_side(level.sides)) {
      job.report().add(Effect::approximated, Topic::physics,
                       "sides with several " + std::string(name(process)) + " conditions",
                       "Flow123d takes one: a fixed value if there is one, else the last");
    }
  }
  return levels;
}

const ConditionLevel& level_at(std::span<const ConditionLevel> levels, double time) {
  const auto later = std::partition_point(
      levels.begin() + 1, levels.end(), [&](const ConditionLevel& at) { return at.time <= time; });
  return *(later - 1);
}

const SideCondition* find_condition(const ConditionLevel& level, Side side) {
  const auto found = std::partition_point(level.sides.begin(), level.sides.end(),
                                          [&](const SideCondition& at) { return at.side < side; });
  return found != level.sides.end() && found->side == side ? &*found : nullptr;
}

double pressure_or_flux(const Mesh& mesh, const SideCondition& condition) {
  if (!gives_unknown(condition.kind) || condition.head == HeadKind::pressure)
    return condition.value;
  return condition.value - (centroid(mesh, condition.side)[2] + mesh.origin[2]);
}

}  // namespace gwio::flow123d
