#include "ops/mesh/shapes.hpp"

#include "model/traits.hpp"
#include "model/vectors.hpp"

#include <algorithm>

namespace gwio::ops {
namespace {

using namespace vectors;
using Weights = std::array<double, 8>;

// Each local coordinate runs from 0 to 1, and each weight is linear in each of them.
Weights weights_at(ElementType type, const Point& local) {
  const auto [u, v, w] = local;
  const Weights triangle{1 - u - v, u, v};
  const Weights square{(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v};
  const auto stacked = [up = w](const Weights& end, unsigned corners) {
    Weights both{};
    for (unsigned k = 0; k < corners; ++k) {
      both[k] = (1 - up) * end[k];
      both[corners + k] = up * end[k];
    }
    return both;
  };
  switch (type) {
    case ElementType::line: return {1 - u, u};
    case ElementType::triangle: return triangle;
    case ElementType::quadrangle: return square;
    case ElementType::tetrahedron: return {1 - u - v - w, u, v, w};
    case ElementType::prism: return stacked(triangle, 3);
    case ElementType::hexahedron: return stacked(square, 4);
    case ElementType::pyramid:
      return {(1 - w) * square[0], (1 - w) * square[1], (1 - w) * square[2], (1 - w) * square[3],
              w};
    default: return {1};
  }
}

// Completes the tangents of a line or a polygon with directions across it.
void complete_axes(std::array<Point, 3>& axes, unsigned spanned) {
  if (spanned == 1) {
    const bool along_x = std::abs(axes[0][0]) > 0.5 * length(axes[0]);
    axes[1] = cross(axes[0], along_x ? Point{0, 1, 0} : Point{1, 0, 0});
  }
  if (spanned < 3) axes[2] = cross(axes[0], axes[1]);
}

}  // namespace

std::optional<Weights> corner_weights(const Mesh& mesh, Index element, const Point& point) {
  const ElementType type = shape(mesh.types[element]);
  const unsigned spanned = dimension(type);
  const std::span<const Index> corners = corners_of(mesh, element);
  // Corners are taken from the point, so that map coordinates cost no digits.
  std::array<Point, 8> offsets{};
  double size = 0;
  for (std::size_t k = 0; k < corners.size(); ++k) {
    offsets[k] = mesh.nodes[corners[k]] - point;
    size = std::max(size, length(offsets[k] - offsets[0]));
    if (offsets[k] != Point{}) continue;
    Weights at_corner{};
    at_corner[k] = 1;
    return at_corner;
  }
  const auto miss_at = [&](const Point& local) {
    const Weights weights = weights_at(type, local);
    Point miss{};
    for (std::size_t k = 0; k < corners.size(); ++k) miss = miss + weights[k] * offsets[k];
    return miss;
  };
  constexpr int most_rounds = 30;
  Point local{0.3, 0.3, 0.3};
  for (int round = 0; round < most_rounds && spanned > 0; ++round) {
    const Point miss = miss_at(local);
    std::array<Point, 3> axes{};
    for (unsigned d = 0; d < spanned; ++d) {
      Point next = local;
      next[d] += 1;
      axes[d] = miss_at(next) - miss;
    }
    complete_axes(axes, spanned);
    const double volume = dot(axes[0], cross(axes[1], axes[2]));
    if (volume == 0) break;
    Point step{};
    for (unsigned d = 0; d < spanned; ++d) {
      step[d] = dot(miss, cross(axes[(d + 1) % 3], axes[(d + 2) % 3])) / volume;
    }
    local = local - step;
    if (length(step) < 1e-13) break;
  }
  const Weights weights = weights_at(type, local);
  const bool is_inside = length(miss_at(local)) <= place_slack * size &&
                         *std::min_element(weights.begin(), weights.end()) >= -place_slack;
  return is_inside ? std::optional(weights) : std::nullopt;
}

}  // namespace gwio::ops
