#include "ops/mesh/plan.hpp"

#include "model/traits.hpp"
#include "text/buffer.hpp"

#include <cmath>

namespace gwio::ops {

std::span<const Index> outline(const Mesh& mesh, Index element, End end) {
  const std::span<const Index> nodes = mesh.element(element);
  const unsigned half = end_corners(mesh.types[element]);
  return half == 0 ? nodes : nodes.subspan(end == End::top ? half : 0, half);
}

double ring_area(const Mesh& mesh, std::span<const Index> corners) {
  const auto offset = [&](std::size_t k, std::size_t axis) {
    return mesh.nodes[corners[k]][axis] - mesh.nodes[corners[0]][axis];
  };
  double area = 0;
  for (std::size_t k = 2; k < corners.size(); ++k) {
    area += offset(k - 1, 0) * offset(k, 1) - offset(k, 0) * offset(k - 1, 1);
  }
  return area;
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

Mesh plan_of(const Mesh& mesh, Index slice) {
  const Layering& layering = mesh.layering.value();
  Mesh plan;
  plan.origin = mesh.origin;
  for (Index n = 0; n < layering.nodes_per_slice; ++n) {
    const Point& node = mesh.nodes[slice * layering.nodes_per_slice + n];
    plan.add_node({node[0], node[1], 0});
  }
  std::vector<Index> corners;
  for (Index e = 0; e < layering.elements_per_layer; ++e) {
    corners.clear();
    for (const Index node : mesh.element(e).first(end_corners(shape(mesh.types[e]))))
      corners.push_back(node % layering.nodes_per_slice);
    plan.add_element(corners.size() == 3 ? ElementType::triangle : ElementType::quadrangle,
                     corners);
  }
  return plan;
}

void require_slice(const Mesh& mesh, Index slice) {
  const Index slices = mesh.layering ? mesh.layering->layers + 1 : 1;
  if (slice >= slices)
    throw ModelError(text::concat("there is no slice ", slice + 1, ": the model has ", slices));
}

}  // namespace gwio::ops
