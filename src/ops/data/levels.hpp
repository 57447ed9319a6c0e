#pragma once

// Arithmetic on fields whose levels begin at different times.

#include <gwio/field.hpp>

#include <cmath>

namespace gwio::ops {

/// Gives the field a level at each of these times too, without changing what holds when.
void add_levels(Field& field, const std::vector<double>& times);

/// Replaces each value by `change(value, other)`, where `other` is that of a scalar field on the
/// same items at the same time, or `otherwise` where there is none.
template <class Change>
void combine(Field& field, const Field* other, double otherwise, Change change) {
  if (other != nullptr) add_levels(field, other->times);
  for (std::size_t level = 0; level < field.level_count(); ++level) {
    const std::span<double> values = field.values(level);
    const std::span<const double> others =
        other == nullptr
            ? std::span<const double>()
            : other->values(other->level_at(field.times.empty() ? 0 : field.times[level]));
    for (std::size_t i = 0; i < values.size(); ++i) {
      const double given = others.empty() ? missing : others[i / field.components];
      values[i] = change(values[i], std::isnan(given) ? otherwise : given);
    }
  }
}

}  // namespace gwio::ops
