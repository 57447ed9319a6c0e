#include "forms/cells/form.hpp"
#include "model/series.hpp"
#include "model/traits.hpp"

#include <cmath>
#include <set>

namespace gwio::forms {
namespace {

struct Changes {
  std::set<double> times;
  bool in_steps = true;
};

Changes changes_of(const Model& model, const std::vector<const Condition*>& conditions,
                   const SeriesTable& table) {
  Changes changes;
  std::set<const TimeSeries*> used;
  for (const Condition* condition : conditions) {
    if (condition->times.size() > 1) {
      changes.times.insert(condition->times.begin(), condition->times.end());
    }
    used.insert({table.find(condition->series), table.find(condition->modulation)});
  }
  used.erase(nullptr);
  for (const TimeSeries* series : used) {
    changes.times.insert(series->times.begin(), series->times.end());
    changes.in_steps &= series->interpolation == Interpolation::steps && !series->cyclic;
  }
  if (changes.times.empty()) return changes;
  const double start = model.time.start;
  const double end = model.time.end.value_or(*changes.times.rbegin());
  constexpr int pieces = 200;
  for (int i = 1; i < pieces && !changes.in_steps; ++i) {
    changes.times.insert(start + (end - start) * i / pieces);
  }
  std::erase_if(changes.times,
                [&](double time) { return !(time > start) || (model.time.end && time >= end); });
  changes.times.insert(start);
  return changes;
}

}  // namespace

Levels sample_levels(const Model& model, const std::vector<const Condition*>& conditions,
                     Report& report) {
  const SeriesTable table(model.time_series);
  const Changes changes = changes_of(model, conditions, table);
  const Condition& first = *conditions.front();
  const bool transient = first.process == Process::flow ? model.physics.transient_flow
                                                        : model.physics.transient_transport;
  const auto say = [&](Topic topic, const char* reason) {
    report.add(Effect::approximated, topic, "condition " + model.label(first), reason);
  };
  Levels levels;
  if (transient && changes.times.size() > 1) {
    levels.times.assign(changes.times.begin(), changes.times.end());
    if (!changes.in_steps)
      say(Topic::discretisation, "its time series becomes steps that keep its mean");
  } else if (changes.times.size() > 1) {
    say(Topic::settings, "the problem is steady, so it has its value at the start");
  }
  const bool is_rate = !gives_unknown(first.kind);
  for (const Condition* condition : conditions) {
    std::vector<double>& values = levels.values.emplace_back();
    for (std::size_t level = 0; level < levels.count(); ++level) {
      const double from = levels.times.empty() ? model.time.start : levels.times[level];
      const double to = levels.times.empty()              ? from
                        : level + 1 < levels.times.size() ? levels.times[level + 1]
                                                          : model.time.end.value_or(from);
      for (const double value : table.values_at(*condition, (from + to) / 2)) {
        values.push_back(std::isnan(value) && is_rate ? 0 : value);
      }
    }
  }
  return levels;
}

}  // namespace gwio::forms
