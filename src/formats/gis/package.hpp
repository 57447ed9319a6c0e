#pragma once

// The GeoPackage encoding, version 1.2: layers in, the bytes of an SQLite database out.

#include "ops/mesh/view.hpp"
#include "text/output.hpp"

#include <gwio/table.hpp>

namespace gwio::gis {

/// The values are those of the well-known binary form.
enum class Shape : std::uint32_t { any = 0, point = 1, line = 2, polygon = 3 };

struct Geometry {
  Shape shape = Shape::point;
  std::vector<ops::Spot> spots{};  ///< A polygon does not repeat its first.
};

struct Layer {
  std::string name{};
  Shape shape = Shape::point;
  Table attributes{};
  /// The geometry of a row, in world coordinates. Nothing leaves the row out.
  std::function<std::optional<Geometry>(const Table&, std::size_t row)> geometry{};
};

/// Layers without a row are left out. Without an EPSG code, the system is an undefined Cartesian
/// one.
void write_package(text::Output& out, const std::vector<Layer>& layers, std::optional<int> epsg,
                   const text::Monitor& monitor);

}  // namespace gwio::gis
