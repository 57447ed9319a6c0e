#pragma once

// Gathering the items that have the same value, for formats that list items under each value.

#include <cstdint>
#include <span>
#include <vector>

namespace gwio::text {

/// Neighbouring items that have one value. Keys ascend as the values do, and NaN comes last.
struct ValueRun {
  std::uint64_t key;
  std::uint32_t first;
  std::uint32_t last;
};

/// The longest runs of bitwise equal values, by ascending value and then by position.
std::vector<ValueRun> sorted_runs(std::span<const double> values, unsigned threads);

double value_of(const ValueRun& run) noexcept;

}  // namespace gwio::text
