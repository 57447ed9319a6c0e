#pragma once

#include "formats/flow123d/tree/tree.hpp"

namespace gwio::flow123d {

/// Reads values that state their unit, as those of a YAML deck may.
struct DeckUnits {
  double days_in_year = 365;  ///< 365.2425 from version 3.1 on.
  double seconds = 1;         ///< In a bare time: its equation's common unit.

  /// The size in SI of a unit like `cm/d` or `kPa/w; w = 9810*N*m^-3`. Throws a located error.
  double factor(const Node& unit) const;
  /// In seconds, of a number, `[value, unit]` or `{time, unit}`.
  double time(const Node& value) const;
  /// The same, with the unit for bare times that a key of the record names, if it has that key.
  DeckUnits with_unit(const Node& record, std::string_view key) const;
};

}  // namespace gwio::flow123d
