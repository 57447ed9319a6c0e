#include "formats/flow123d/deck/conditions.hpp"

#include "model/units.hpp"
#include "model/values.hpp"

#include <gwio/geometry.hpp>
#include <gwio/query.hpp>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <map>
#include <utility>

namespace gwio::flow123d {
namespace {

const char* why_not_carried(const Condition& condition, ConditionPowers powers) {
  const ConditionKind kind = condition.kind;
  if (condition.process != Process::flow && !powers.transport_fluxes) {
    return kind == ConditionKind::dirichlet ? nullptr
                                            : "this kind of transport takes only concentrations";
  }
  if (kind == ConditionKind::well || kind == ConditionKind::gradient) {
    return "Flow123d has no such condition";
  }
  const bool lacks_coefficients = kind == ConditionKind::cauchy && condition.coefficients.empty();
  return lacks_coefficients ? "it has no coefficients" : nullptr;
}

double bound_of(const Model& model, const Condition& condition) {
  if (!is_seepage(condition)) return river_bed(condition).value_or(missing);
  const double most = condition.constraints.maximum->value;
  const Unit flux = standard_unit(Process::flow, ConditionKind::neumann, model.time_unit);
  return most == 0 ? 0
                   : most * required_factor(bound_unit(model, condition), flux,
                                            "a bound of " + model.label(condition));
}

void append_level(const Model& model, const Condition& condition, ConditionPowers powers,
                  ConditionLevel& level) {
  const std::size_t size = condition.items.size();
  const std::size_t first = level_in_force(condition.times, level.time) * size;
  const double factor = factor_to(model, condition);
  const double bound = powers.switches ? bound_of(model, condition) : missing;
  for (std::size_t i = 0; i < size; ++i) {
    const double value = condition.values[first + i];
    if (std::isnan(value)) continue;
    level.sides.push_back(
        {condition.items.sides[i], condition.kind, condition.head, factor * value,
         condition.coefficients.empty() ? 0 : condition.coefficients[i], bound,
         condition.holds_on_outflow || !fixes_inflow_alone(model.physics.scheme)});
  }
}

Constraints constraints_with(ConditionKind kind, double bound, TimeUnit time) {
  if (kind == ConditionKind::cauchy) return {.minimum_head = Bound{bound}};
  const ConditionKind bounded = bound == 0 ? ConditionKind::well : ConditionKind::neumann;
  return {.kind = bounded,
          .maximum = Bound{bound},
          .unit = standard_unit(Process::flow, bounded, time)};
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

void add_conditions(Model& model, Process process, std::optional<Index> species,
                    std::span<const ConditionLevel> levels) {
  // The last number counts how often the side's coefficient has changed.
  using Key = std::tuple<ConditionKind, HeadKind, bool, std::optional<double>, unsigned>;
  std::map<Key, Condition> by_kind;
  std::map<Side, std::pair<double, unsigned>> coefficients;
  std::vector<Condition*> owners;
  for (const ConditionLevel& level : levels) {
    for (const SideCondition& item : level.sides) {
      unsigned changes = 0;
      if (item.kind == ConditionKind::cauchy && levels.size() > 1) {
        auto& [last, count] =
            coefficients.try_emplace(item.side, item.coefficient, 0).first->second;
        if (std::islessgreater(std::exchange(last, item.coefficient), item.coefficient)) ++count;
        changes = count;
      }
      const std::optional<double> bound =
          std::isnan(item.bound) ? std::nullopt : std::optional(item.bound);
      owners.push_back(&by_kind[{item.kind, item.head, item.holds_on_outflow, bound, changes}]);
      owners.back()->items.sides.push_back(item.side);
    }
  }
  for (auto& [key, condition] : by_kind) {
    const auto& [kind, head, holds_on_outflow, bound, changes] = key;
    std::vector<Side> sides = std::move(condition.items.sides);
    sort_unique(sides);
    condition = {process,
                 kind,
                 species,
                 head,
                 {Location::sides, {}, std::move(sides)},
                 standard_unit(process, kind, model.time_unit)};
    condition.holds_on_outflow = holds_on_outflow;
    for (const ConditionLevel& level : levels) condition.times.push_back(level.time);
    condition.values.assign(condition.items.size() * levels.size(), missing);
    if (kind == ConditionKind::cauchy)
      condition.coefficients.assign(condition.items.size(), missing);
    if (bound) condition.constraints = constraints_with(kind, *bound, model.time_unit);
  }
  auto owner = owners.begin();
  for (std::size_t level = 0; level < levels.size(); ++level) {
    for (const SideCondition& item : levels[level].sides) {
      Condition& condition = **owner++;
      const std::vector<Side>& sides = condition.items.sides;
      const auto i = static_cast<std::size_t>(
          std::lower_bound(sides.begin(), sides.end(), item.side) - sides.begin());
      condition.values[level * sides.size() + i] = item.value;
      if (item.kind == ConditionKind::cauchy) condition.coefficients[i] = item.coefficient;
    }
  }
  for (auto& entry : by_kind) {
    merge_equal_levels(entry.second.times, entry.second.values);
    model.conditions.push_back(std::move(entry.second));
  }
}

std::vector<ConditionLevel> take_conditions(io::WriteJob& job, Process process,
                                            std::optional<Index> species, ConditionPowers powers) {
  const Model& model = job.model();
  std::vector<const Condition*> taken;
  std::vector<double> times{model.time.start};
  for (const Condition& condition : model.conditions) {
    if (condition.process != process || condition.items.on != Location::sides ||
        (condition.species && condition.species != species)) {
      continue;
    }
    if (const char* reason = why_not_carried(condition, powers)) {
      job.dropped(condition, reason);
      continue;
    }
    job.carried(condition);
    taken.push_back(&condition);
    if (condition.constraints.any() && !powers.switches) {
      job.report().add(Effect::dropped, Topic::physics,
                       "the constraints of " + model.label(condition),
                       "only a YAML deck has seepage faces and river beds");
    }
    for (std::size_t level = 1; level < condition.times.size(); ++level) {
      times.push_back(std::max(condition.times[level], model.time.start));
    }
  }
  sort_unique(times);
  std::vector<ConditionLevel> levels;
  for (const double time : times) {
    ConditionLevel& level = levels.emplace_back(ConditionLevel{time});
    for (const Condition* condition : taken) append_level(model, *condition, powers, level);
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
