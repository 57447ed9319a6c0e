#pragma once

// Between a Condition and the code and values that FEFLOW gives each of its nodes.

#include "formats/feflow/schema/header.hpp"

#include <gwio/condition.hpp>
#include <gwio/feflow/bc_code.hpp>

#include <array>

namespace gwio::feflow {

inline constexpr std::size_t bound_count = 4;

/// The condition's value, then the minimum, the maximum, the minimum head and the maximum head.
/// Where the code says so, a value is the id of a time series.
struct ConditionEntry {
  std::uint32_t code = 0;
  std::array<double, 1 + bound_count> values{};
};

struct BoundFlags {
  bool set = false;
  bool series = false;
};

std::array<BoundFlags, bound_count> bound_flags(std::uint32_t code);
/// The members of Constraints, in the same order.
std::optional<Bound> Constraints::*bound_member(std::size_t bound);

std::optional<ConditionKind> kind_with_type(unsigned type);

/// Without items or their values. The entry's type must be one that `kind_with_type` knows.
Condition condition_from(const ConditionEntry& entry, Process process, const Header& header);

/// The code that says what the condition's members say, and nothing else.
std::uint32_t plain_code(const Condition& condition);

/// With the differences from `plain_code` that `Condition::native_flags` holds.
std::uint32_t full_code(const Condition& condition);

Unit condition_unit(Process process, std::uint32_t code, const Header& header);

/// FEFLOW's unit for bounds on something other than the condition's own values.
Unit other_bound_unit(const Condition& condition);

}  // namespace gwio::feflow
