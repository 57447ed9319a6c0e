#include "formats/feflow/common/plan.hpp"

#include "formats/feflow/common/elements.hpp"

#include <cmath>

namespace gwio::feflow {

std::optional<Index> first_infinite_node(const Mesh& mesh) {
  for (Index n = 0; n < mesh.nodes.size(); ++n) {
    const Point& node = mesh.nodes[n];
    if (!std::isfinite(node[0]) || !std::isfinite(node[1]) || !std::isfinite(node[2])) return n;
  }
  return std::nullopt;
}

std::span<const Index> outline(const Mesh& mesh, Index element, End end) {
  const std::span<const Index> nodes = mesh.element(element);
  const unsigned half = turn_of(mesh.types[element]);
  return half == 0 ? nodes : nodes.subspan(end == End::top ? half : 0, half);
}

std::optional<double> height_within(const Mesh& mesh, std::span<const Index> corners, double x,
                                    double y) {
  const Point& a = mesh.nodes[corners[0]];
  for (std::size_t k = 2; k < corners.size(); ++k) {
    const Point& b = mesh.nodes[corners[k - 1]];
    const Point& c = mesh.nodes[corners[k]];
    const double area = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
    if (area == 0) continue;
    const double to_b = ((x - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (y - a[1])) / area;
    const double to_c = ((b[0] - a[0]) * (y - a[1]) - (x - a[0]) * (b[1] - a[1])) / area;
    constexpr double slack = 1e-6;
    if (to_b >= -slack && to_c >= -slack && to_b + to_c <= 1 + slack) {
      return a[2] + to_b * (b[2] - a[2]) + to_c * (c[2] - a[2]);
    }
  }
  return std::nullopt;
}

}  // namespace gwio::feflow
