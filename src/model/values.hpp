#pragma once

// Questions about arrays of values, some of which may be `missing`.

#include <gwio/native.hpp>

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

namespace gwio {

inline bool has_values(std::span<const double> values) {
  return std::any_of(values.begin(), values.end(), [](double value) { return !std::isnan(value); });
}

/// Missing values are alike, and so are 0 and -0.
inline bool same_numbers(std::span<const double> a, std::span<const double> b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](double x, double y) { return x == y || (std::isnan(x) && std::isnan(y)); });
}

inline bool has_gaps(std::span<const double> values) {
  return std::any_of(values.begin(), values.end(), [](double value) { return std::isnan(value); });
}

inline bool has_nonzero(std::span<const double> values) {
  return std::any_of(values.begin(), values.end(),
                     [](double value) { return std::abs(value) > 0; });
}

inline void replace_missing(std::span<double> values, double replacement) {
  for (double& value : values) value = std::isnan(value) ? replacement : value;
}

/// Of levels that begin at these times, the one in force; the first before any begins.
inline std::size_t level_in_force(std::span<const double> times, double time) {
  const auto later = std::upper_bound(times.begin(), times.end(), time);
  return later == times.begin() ? 0 : static_cast<std::size_t>(later - times.begin()) - 1;
}

template <class T>
void sort_unique(std::vector<T>& items) {
  if (!std::is_sorted(items.begin(), items.end())) std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

/// Nothing is listed for an empty range.
template <class Range>
void list_numbers(PropertySink& sink, std::string_view key, const Range& range) {
  if (!range.empty()) sink.numbers(key, std::vector<double>(range.begin(), range.end()));
}

}  // namespace gwio
