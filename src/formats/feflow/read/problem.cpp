#include "formats/feflow/read/assembly.hpp"

#include <numeric>

namespace gwio::feflow {
namespace {

Physics physics_from(const Statements& all) {
  const Header& header = all.header;
  Physics physics;
  physics.flow = true;
  physics.mass = header.has(Process::mass);
  physics.heat = header.has(Process::heat);
  const bool transport = physics.mass || physics.heat;
  physics.transient_flow = header.time_mode == TimeMode::transient;
  physics.transient_transport = transport && header.time_mode != TimeMode::steady;
  physics.lumped_storage = all.settings.physics && all.lumped;
  physics.unsaturated = header.unsaturated;
  physics.free_surface = header.unconfined;
  physics.convective_form = transport && !all.divergence;
  if (physics.mass) {
    constexpr std::array isotherms{Isotherm::linear, Isotherm::freundlich, Isotherm::saturating};
    physics.sorption = true;
    physics.isotherm = isotherms.at(static_cast<std::size_t>(header.sorption));
  }
  return physics;
}

void turn_levels_into_lengths(Assembly& assembly) {
  Statements& all = assembly.all;
  std::vector<double> levels = all.steps;
  const bool has_start = static_cast<Id>(levels.size()) > all.header.step_count;
  const double start = all.initial_time.value_or(has_start ? levels.front() : 0);
  if (levels.front() != start) levels.insert(levels.begin(), start);
  if (levels.size() < 2 || !(levels[1] > start))
    assembly.source.fail(nullptr,
                         text::concat("expected time levels in STEPS2 after the start at ", start));
  all.steps.resize(levels.size());
  std::adjacent_difference(levels.begin(), levels.end(), all.steps.begin());
  all.steps.push_back(levels.back());
  all.header.step_count = static_cast<Id>(levels.size()) - 1;
  assembly.layout.spellings.erase(Keyword::steps);
}

void take_times(Statements& all, TimeSettings& time, Layout& layout) {
  const std::vector<double>& steps = all.steps;
  time.start = all.initial_time.value_or(steps.empty() ? 0 : steps.front());
  if (!steps.empty()) {
    if (steps.front() != time.start) all.settings.first_step_time = steps.front();
    time.end = steps.back();
    time.adaptive = all.header.stepping > Stepping::listed;
    if (all.header.stepping == Stepping::listed) {
      time.step_lengths.assign(steps.begin() + 1, steps.end() - 1);
    } else {
      time.step = steps[1];
      layout.counted_steps = {steps[0], steps[1], steps[2]};
    }
  }
  if (all.stages)
    (all.stages->saved ? time.save_times : all.settings.unsaved_stages) = all.stages->times;
}

TimeSeries series_from(const SeriesRow& row) {
  TimeSeries series{row.id, row.name, Interpolation::unknown, row.cyclic};
  switch (row.type) {
    case SeriesRow::linear: series.interpolation = Interpolation::linear; break;
    case SeriesRow::akima_linear: series.interpolation = Interpolation::akima_linear; break;
    case SeriesRow::akima_cubic: series.interpolation = Interpolation::akima_cubic; break;
    case SeriesRow::steps: series.interpolation = Interpolation::steps; break;
    default: break;
  }
  for (const std::array<double, 2>& point : row.points) {
    series.times.push_back(point[0]);
    series.values.push_back(point[1]);
  }
  return series;
}

}  // namespace

void finish_problem(Assembly& assembly) {
  Statements& all = assembly.all;
  Model& model = assembly.model;
  model.title = all.header.title;
  model.time_unit = TimeUnit::day;
  model.physics = physics_from(all);
  if (lists_time_levels(all)) turn_levels_into_lengths(assembly);
  take_times(all, model.time, assembly.layout);
  model.species.resize(all.header.species);
  for (std::size_t s = 0; s < all.species.size(); ++s) {
    model.species.at(s).name = all.species[s].name;
    all.settings.species.push_back(all.species[s].options);
  }
  for (const SeriesRow& row : all.series) {
    model.time_series.push_back(series_from(row));
    all.settings.series.push_back(row.options);
    all.settings.series.back().series = row.id;
  }
}

}  // namespace gwio::feflow
