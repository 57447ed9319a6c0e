#pragma once

#include <gwio/mesh.hpp>

#include <array>
#include <optional>

namespace gwio::ops {

/// How far outside an element a point may be, as a share of the element's size.
inline constexpr double place_slack = 1e-6;

/// The values of the corners' shape functions at a point; nothing if the point is outside.
std::optional<std::array<double, 8>> corner_weights(const Mesh& mesh, Index element,
                                                    const Point& point);

}  // namespace gwio::ops
