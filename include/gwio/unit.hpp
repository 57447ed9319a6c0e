#pragma once

#include <gwio/export.hpp>

#include <optional>
#include <string>
#include <string_view>

namespace gwio {

enum class TimeUnit { second, minute, hour, day, year };

/// A year has 365 days.
GWIO_API double seconds_in(TimeUnit unit);
GWIO_API std::string_view symbol(TimeUnit unit);

/// A physical unit, spelt like `m/d`, `m2/s`, `1/m`, `mg/l` or `J/(m d K)`.
/// Feet, gallons and the like are known too: `ft/d`, `gpm`, `gpd/ft`, `cfs`, `acre-ft/yr`.
/// `1` is a pure number. The empty symbol states no unit, and `unit_of` says what holds then.
class GWIO_API Unit {
 public:
  Unit() = default;
  explicit Unit(std::string symbol) : symbol_(std::move(symbol)) {}

  const std::string& symbol() const noexcept { return symbol_; }

  /// What to multiply values by to have them in `target`; nothing if the two do not convert.
  std::optional<double> factor_to(const Unit& target) const;

  /// The same kind of unit in kilograms, metres and seconds. Degrees stay degrees.
  Unit si() const;

  /// The same unit with another unit of time: `m/s` with days is `m/d`.
  Unit with(TimeUnit time) const;

  friend bool operator==(const Unit&, const Unit&) = default;

 private:
  std::string symbol_;
};

}  // namespace gwio
