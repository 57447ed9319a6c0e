#include "model/series.hpp"

#include "model/validate.hpp"
#include "model/values.hpp"

#include <algorithm>
#include <numeric>

#include <gwio/query.hpp>

namespace gwio {

SeriesTable::SeriesTable(const std::vector<TimeSeries>& series) {
  for (const TimeSeries& one : series) by_id_.try_emplace(one.id, &one);
}

const TimeSeries* SeriesTable::find(std::optional<Id> id) const {
  const auto found = id ? by_id_.find(*id) : by_id_.end();
  return found == by_id_.end() ? nullptr : found->second;
}

std::vector<double> SeriesTable::values_at(const Condition& condition, double time) const {
  const auto value_of = [&](std::optional<Id> id) {
    const TimeSeries* series = find(id);
    return series == nullptr ? missing : series->at(time);
  };
  const std::size_t size = condition.items.size();
  std::vector<double> values(size, value_of(condition.series));
  if (!condition.series) {
    const std::size_t level = level_in_force(condition.times, time);
    std::copy_n(condition.values.data() + level * size, size, values.begin());
  }
  if (condition.modulation) {
    const double factor = value_of(condition.modulation);
    for (double& value : values) value *= factor;
  }
  return values;
}

std::vector<Id> series_used_by(const Condition& condition) {
  std::vector<Id> ids;
  for (const std::optional<Id>& id : {condition.series, condition.modulation}) {
    if (id) ids.push_back(*id);
  }
  const Constraints& all = condition.constraints;
  for (const std::optional<Bound>& bound :
       {all.minimum, all.maximum, all.minimum_head, all.maximum_head}) {
    if (bound && bound->series) ids.push_back(*bound->series);
  }
  return ids;
}

std::vector<std::size_t> sort_levels(std::vector<double>& times, std::vector<double>& values) {
  std::vector<std::size_t> order(times.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  if (std::is_sorted(times.begin(), times.end())) return order;
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return times[a] < times[b]; });
  const std::size_t size = values.size() / times.size();
  std::vector<double> sorted(values.size());
  for (std::size_t level = 0; level < order.size(); ++level) {
    std::copy_n(values.data() + order[level] * size, size, sorted.data() + level * size);
  }
  values = std::move(sorted);
  std::sort(times.begin(), times.end());
  return order;
}

std::vector<double> values_at(const Model& model, const Condition& condition, double time) {
  validate_condition(model, condition);
  return SeriesTable(model.time_series).values_at(condition, time);
}

}  // namespace gwio
