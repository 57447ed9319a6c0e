#include <gwio/field.hpp>

#include "model/values.hpp"

#include <algorithm>

namespace gwio {

std::string_view name(Location location) {
  constexpr std::array names{"nodes", "elements", "sides", "edges", "element_nodes"};
  return names.at(static_cast<std::size_t>(location));
}

Field Field::of(Quantity quantity, Location on, Unit unit, std::size_t items, double value) {
  Field field{std::string(gwio::name(quantity)), quantity, on, std::move(unit),
              component_count(quantity)};
  field.data.assign(items * field.components, value);
  return field;
}

std::size_t Field::level_at(double time) const { return level_in_force(times, time); }

}  // namespace gwio
