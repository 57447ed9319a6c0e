// Every shape is a line, a square or a cube, some of whose corners fall together. So one set of
// shape functions and one rule of Gauss serve them all.

#include "solver/nodal/kernel.hpp"

#include "solver/points.hpp"

#include <numbers>

namespace gwio::solver {
namespace {

// The element's corner at each corner of the cube, whose number has the bits x, y and z.
std::array<unsigned, 8> corners_on_cube(ElementType type) {
  switch (type) {
    case ElementType::triangle:
    case ElementType::prism: return {0, 1, 2, 2, 3, 4, 5, 5};
    case ElementType::tetrahedron: return {0, 1, 2, 2, 3, 3, 3, 3};
    case ElementType::pyramid: return {0, 1, 3, 2, 4, 4, 4, 4};
    default: return {0, 1, 3, 2, 4, 5, 7, 6};
  }
}

struct GaussPoint {
  double weight = 1;
  std::array<double, 8> values{};
  std::array<Point, 8> derivatives{};  // Along the cube's axes.
};

GaussPoint gauss_point(ElementType type, const Point& at, double weight) {
  GaussPoint point{weight};
  const unsigned axes = dimension(type);
  for (unsigned bits = 0; bits < 1U << axes; ++bits) {
    double value = 1;
    Point rate{};
    for (unsigned axis = 0; axis < axes; ++axis) {
      const bool is_far = (bits >> axis & 1U) != 0;
      const double factor = is_far ? at[axis] : 1 - at[axis];
      value *= factor;
      rate[axis] = (is_far ? 1 : -1) / factor;
    }
    const unsigned corner = corners_on_cube(type)[bits];
    point.values[corner] += value;
    point.derivatives[corner] = point.derivatives[corner] + value * rate;
  }
  return point;
}

std::vector<GaussPoint> make_rule(ElementType type) {
  using Rule = std::vector<std::pair<double, double>>;
  const double near = std::sqrt(1.0 / 12);
  const double far = std::sqrt(0.15);
  const Rule two{{0.5 - near, 0.5}, {0.5 + near, 0.5}};
  const Rule three{{0.5 - far, 5.0 / 18}, {0.5, 8.0 / 18}, {0.5 + far, 5.0 / 18}};
  // Toward an apex, the integrands are of a higher degree.
  const bool has_apex = type == ElementType::tetrahedron || type == ElementType::pyramid;
  const auto along = [&](unsigned axis) {
    return axis >= dimension(type) ? Rule{{0, 1}} : axis == 2 && has_apex ? three : two;
  };
  std::vector<GaussPoint> rule;
  for (const auto& [x, of_x] : along(0)) {
    for (const auto& [y, of_y] : along(1)) {
      for (const auto& [z, of_z] : along(2))
        rule.push_back(gauss_point(type, {x, y, z}, of_x * of_y * of_z));
    }
  }
  return rule;
}

const std::vector<GaussPoint>& rule_of(ElementType type) {
  using enum ElementType;
  static const std::array rules{
      make_rule(point),       make_rule(line),       make_rule(triangle), make_rule(quadrangle),
      make_rule(tetrahedron), make_rule(hexahedron), make_rule(prism),    make_rule(pyramid)};
  return rules.at(type == point ? 0 : static_cast<std::size_t>(type));
}

// Completes the tangents of a point, a line or a surface with unit normals.
void add_normals(std::array<Point, 3>& tangents, unsigned given) {
  if (given == 0) tangents[0] = {1, 0, 0};
  if (given <= 1) {
    const bool is_along_x = std::abs(tangents[0][0]) > std::abs(tangents[0][1]);
    tangents[1] = normalised(cross(tangents[0], is_along_x ? Point{0, 1, 0} : Point{1, 0, 0}));
  }
  if (given <= 2) tangents[2] = normalised(cross(tangents[0], tangents[1]));
}

}  // namespace

Point times(const Tensor& tensor, const Point& vector) {
  const auto [xx, yy, zz, xy, xz, yz] = tensor;
  return {dot({xx, xy, xz}, vector), dot({xy, yy, yz}, vector), dot({xz, yz, zz}, vector)};
}

Integrals integrate(const Mesh& mesh, ElementType type, std::span<const Index> corners,
                    const Tensor& conductivity) {
  Integrals sums;
  const std::size_t count = corners.size();
  for (const GaussPoint& point : rule_of(type)) {
    std::array<Point, 3> tangents{};
    double radius = 0;
    for (std::size_t i = 0; i < count; ++i) {
      const Point arm = mesh.nodes[corners[i]] - mesh.nodes[corners[0]];
      for (unsigned axis = 0; axis < 3; ++axis)
        tangents[axis] = tangents[axis] + point.derivatives[i][axis] * arm;
      radius += point.values[i] * (mesh.nodes[corners[i]][0] + mesh.origin[0]);
    }
    add_normals(tangents, dimension(type));
    const std::array normals{cross(tangents[1], tangents[2]), cross(tangents[2], tangents[0]),
                             cross(tangents[0], tangents[1])};
    const double jacobian = dot(tangents[0], normals[0]);
    if (!(std::abs(jacobian) > 0)) continue;
    double weight = point.weight * std::abs(jacobian);
    if (mesh.projection == Projection::axisymmetric) weight *= 2 * std::numbers::pi * radius;
    std::array<Point, 8> gradients{};
    for (std::size_t i = 0; i < count; ++i) {
      const Point rate = (1 / jacobian) * point.derivatives[i];
      gradients[i] = rate[0] * normals[0] + rate[1] * normals[1] + rate[2] * normals[2];
      const Point flux = weight * times(conductivity, gradients[i]);
      for (std::size_t j = 0; j <= i; ++j) {
        sums.conductance[j][i] = sums.conductance[i][j] += dot(flux, gradients[j]);
        sums.mass[j][i] = sums.mass[i][j] += weight * point.values[i] * point.values[j];
      }
      sums.shares[i] += weight * point.values[i];
      sums.slopes[i] = sums.slopes[i] + weight * gradients[i];
    }
    sums.size += weight;
  }
  for (std::size_t i = 0; i < count; ++i) sums.slopes[i] = (1 / sums.size) * sums.slopes[i];
  return sums;
}

Integrals integrate(const Mesh& mesh, const Corners& side) {
  using enum ElementType;
  constexpr std::array types{point, line, triangle, quadrangle};
  return integrate(mesh, types.at(side.count - 1), {side.begin(), side.end()});
}

}  // namespace gwio::solver
