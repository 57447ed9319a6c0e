#pragma once

#include <gwio/condition.hpp>

#include <unordered_map>

namespace gwio {

/// Finds time series by id, and evaluates conditions with them.
class SeriesTable {
 public:
  explicit SeriesTable(const std::vector<TimeSeries>& series);

  /// Null if there is none.
  const TimeSeries* find(std::optional<Id> id) const;

  /// One value for each item. Missing in a gap, or if a series is not there.
  std::vector<double> values_at(const Condition& condition, double time) const;

 private:
  std::unordered_map<Id, const TimeSeries*> by_id_;
};

/// The ids of the series that give a condition its values, its modulation or its bounds.
std::vector<Id> series_used_by(const Condition& condition);

/// Puts levels of values in the order of their times. Returns where each new level was.
std::vector<std::size_t> sort_levels(std::vector<double>& times, std::vector<double>& values);

}  // namespace gwio
