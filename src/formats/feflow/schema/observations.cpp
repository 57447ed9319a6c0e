#include "formats/feflow/schema/observations.hpp"

#include "ops/mesh/plan.hpp"

#include <gwio/geometry.hpp>

#include <cmath>

namespace gwio::feflow {
namespace {

// A number within the first slice or layer counts from the start of the point's own.
std::optional<Index> item_in_level(std::int64_t number, Index level, Index per_level,
                                   std::size_t count) {
  if (number >= 0 && number < per_level) number += std::int64_t{level} * per_level;
  if (number < 0 || number >= static_cast<std::int64_t>(count)) return std::nullopt;
  return static_cast<Index>(number);
}

}  // namespace

PlacedPoint place_point(const ObservationRow& row, const Mesh& mesh, int base) {
  PlacedPoint placed{{row.name, {row.x, row.y, 0}}};
  ObservationPoint& point = placed.point;
  if (row.type == ObservationRow::free) {
    point.position[2] = row.z.value_or(0);
    placed.confirmed = true;
    return placed;
  }
  const Layering layering = mesh.layering.value_or(Layering{});
  const auto slice = static_cast<Index>(std::clamp<std::int64_t>(row.slice, 0, layering.layers));
  if (mesh.layering) point.slice = slice;
  if (row.type == ObservationRow::at_node) {
    point.node = item_in_level(std::int64_t{row.node} - base, slice, layering.nodes_per_slice,
                               mesh.nodes.size());
    if (!point.node) return placed;
    const Point& node = mesh.nodes[*point.node];
    point.position[2] = node[2];
    constexpr double slack = 1e-6;
    placed.confirmed =
        std::hypot(node[0] - row.x, node[1] - row.y) <= slack * (1 + std::hypot(row.x, row.y));
    return placed;
  }
  const bool at_bottom = mesh.layering && slice == layering.layers;
  point.element = item_in_level(std::int64_t{row.element} - base, at_bottom ? slice - 1 : slice,
                                layering.elements_per_layer, mesh.element_count());
  if (!point.element) return placed;
  const std::span<const Index> corners =
      ops::outline(mesh, *point.element, at_bottom ? ops::End::bottom : ops::End::top);
  const std::optional<double> height = ops::height_within(mesh, corners, row.x, row.y);
  point.position[2] = height.value_or(mesh.nodes[corners[0]][2]);
  if (!mesh.layering && row.z) point.position[2] = *row.z;
  placed.confirmed = height.has_value();
  return placed;
}

int likely_base(const std::vector<ObservationRow>& rows, const Mesh& mesh) {
  const auto confirmed_with = [&](int base) {
    return std::count_if(rows.begin(), rows.end(), [&](const ObservationRow& row) {
      return place_point(row, mesh, base).confirmed;
    });
  };
  return confirmed_with(1) > confirmed_with(0) ? 1 : 0;
}

}  // namespace gwio::feflow
