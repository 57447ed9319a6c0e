#pragma once

#include <gwio/field.hpp>
#include <gwio/native.hpp>

#include <map>

namespace gwio::ftrans {

/// Values that the control file gives no use for.
struct Surplus : NativePart {
  struct Rows {
    std::size_t width = 0;       ///< How many values stood before them,
    std::size_t item_count = 0;  ///< and how many items there were.
    std::map<Index, std::vector<double>> by_item{};
  };
  std::map<std::pair<std::string, Location>, Rows> rows{};  ///< By key.
  /// The whole default row of each key, and how many of its values are in use.
  std::map<std::string, std::pair<std::vector<double>, std::size_t>> defaults{};
  std::vector<double> step_lengths{};  ///< Of a time file that says `Equidistant 1`.

  std::unique_ptr<NativePart> clone() const override;
  void list(PropertySink& sink) const override;
  void report_dropped(Report& report) const override;
};

inline constexpr std::string_view initial_key = "initial conditions";

inline constexpr std::string_view conditions_key = "boundary conditions";

}  // namespace gwio::ftrans
