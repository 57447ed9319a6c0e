#include "model/series.hpp"

#include "model/values.hpp"

#include <algorithm>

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

}  // namespace gwio
