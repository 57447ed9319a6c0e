#include "ops/data/tensors.hpp"

#include "model/vectors.hpp"

#include <algorithm>

namespace gwio::ops {
namespace {

using namespace vectors;

Tensor cofactors(const Tensor& tensor) {
  const auto [xx, yy, zz, xy, xz, yz] = tensor;
  return {yy * zz - yz * yz, xx * zz - xz * xz, xx * yy - xy * xy,
          xz * yz - xy * zz, xy * yz - xz * yy, xy * xz - xx * yz};
}

double determinant(const Tensor& tensor) {
  const Tensor minors = cofactors(tensor);
  return tensor[0] * minors[0] + tensor[3] * minors[3] + tensor[4] * minors[4];
}

}  // namespace

Axes axes_of(const Mesh& mesh, Index element) {
  const unsigned spanned = dimension(mesh.types[element]);
  if (spanned == 0 || spanned == 3) return {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  const std::span<const Index> nodes = mesh.element(element);
  const Point x = normalised(mesh.nodes[nodes[1]] - mesh.nodes[nodes[0]]);
  const Point across = std::abs(x[0]) < 0.5 ? Point{1, 0, 0} : Point{0, 1, 0};
  const Point z =
      normalised(cross(x, spanned == 1 ? across : mesh.nodes[nodes[2]] - mesh.nodes[nodes[0]]));
  return {x, cross(z, x), z};
}

double between(const Point& a, const Tensor& tensor, const Point& b) {
  const auto [xx, yy, zz, xy, xz, yz] = tensor;
  return dot(a, {dot({xx, xy, xz}, b), dot({xy, yy, yz}, b), dot({xz, yz, zz}, b)});
}

Tensor in_axes(const Tensor& global, const Axes& axes) {
  const auto at = [&](std::size_t i, std::size_t j) { return between(axes[i], global, axes[j]); };
  return {at(0, 0), at(1, 1), at(2, 2), at(0, 1), at(0, 2), at(1, 2)};
}

Tensor from_axes(const Tensor& local, const Axes& axes) {
  const auto column = [&](std::size_t k) { return Point{axes[0][k], axes[1][k], axes[2][k]}; };
  return in_axes(local, {column(0), column(1), column(2)});
}

Tensor inverse(const Tensor& tensor) {
  Tensor result = cofactors(tensor);
  const double divisor = determinant(tensor);
  for (double& value : result) value /= divisor;
  return result;
}

bool is_isotropic(const Tensor& tensor) {
  return tensor == Tensor{tensor[0], tensor[0], tensor[0], 0, 0, 0};
}

bool is_positive_definite(const Tensor& tensor, unsigned dimension) {
  // Scaled, so that the products of very small conductivities do not vanish.
  Tensor unit = tensor;
  for (double& value : unit) value /= tensor[0];
  return tensor[0] > 0 && std::isfinite(tensor[0]) && (dimension < 2 || cofactors(unit)[2] > 0) &&
         (dimension < 3 || determinant(unit) > 0);
}

}  // namespace gwio::ops
