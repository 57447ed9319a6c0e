#pragma once

#include <gwio/mesh.hpp>
#include <gwio/quantity.hpp>

#include <limits>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace gwio {

enum class Location { nodes, elements, sides, edges, element_nodes };

GWIO_API std::string_view name(Location location);

/// The value of an item that has none. Test for it with std::isnan.
inline constexpr double missing = std::numeric_limits<double>::quiet_NaN();

/// Values on every node, every element, every entry of the connectivity, or on listed sides.
struct GWIO_API Field {
  std::string name{};
  Quantity quantity = Quantity::user;
  Location on = Location::elements;
  Unit unit{};
  unsigned components = 1;
  std::optional<Index> species{};  ///< Into `Model::species`. None: it holds for all.
  /// Each level holds from its time to the next. Empty for a field with one timeless level.
  std::vector<double> times{};
  std::vector<Side> sides{};  ///< The items of a field on sides.
  /// The items of a field read without its mesh. On element nodes, each element's id repeats.
  std::vector<Id> ids{};
  std::vector<double> data{};  ///< By level, then item, then component.

  /// A field with the quantity's name and components, filled with one value.
  static Field of(Quantity quantity, Location on, Unit unit, std::size_t items,
                  double value = missing);

  std::size_t level_count() const noexcept { return times.empty() ? 1 : times.size(); }
  std::size_t item_count() const noexcept { return data.size() / level_count() / components; }

  /// The level in force at a time; the first before any begins.
  std::size_t level_at(double time) const;

  std::span<double> values(std::size_t level = 0) {
    const std::size_t size = data.size() / level_count();
    return std::span(data).subspan(level * size, size);
  }
  std::span<const double> values(std::size_t level = 0) const {
    const std::size_t size = data.size() / level_count();
    return std::span(data).subspan(level * size, size);
  }
};

/// Where a set or a condition is: `indices` on nodes or elements, `sides` on sides or edges.
struct Selection {
  Location on = Location::elements;
  std::vector<Index> indices{};
  std::vector<Side> sides{};

  std::size_t size() const noexcept { return indices.size() + sides.size(); }
};

/// Local coordinates of a flat set: a point is origin + x × x_axis + y × y_axis. Unit axes.
struct Plane {
  Point origin{};
  Point x_axis{1, 0, 0};
  Point y_axis{0, 1, 0};
};

enum class SetRole {
  selection,  ///< Just a group of items.
  region,     ///< A material zone or a fracture. Regions do not overlap.
  boundary,   ///< Elements that only mark sides of others, and are not computed on.
};

/// Sets may overlap and need not cover the mesh.
struct Set {
  std::string name{};          ///< May be empty if there is a number.
  std::optional<Id> number{};  ///< A physical group, material, region or fracture number.
  SetRole role = SetRole::selection;
  Selection items{};
  std::optional<Plane> plane{};
};

}  // namespace gwio
