#include "solver/darcy/element.hpp"

#include <Eigen/Cholesky>
#include <Eigen/LU>

#include <algorithm>

namespace gwio::solver {
namespace {

// Column i runs from the corner opposite side i to the centroid. Unused columns are zero.
Eigen::Matrix<double, 3, 4> arms_of(const Mesh& mesh, Index element) {
  const Point centre = centroid(mesh, element);
  const std::span<const Index> nodes = mesh.element(element);
  Eigen::Matrix<double, 3, 4> arms = Eigen::Matrix<double, 3, 4>::Zero();
  for (unsigned side = 0; side < nodes.size(); ++side) {
    const std::span<const std::uint8_t> own = side_corners(mesh.types[element], side);
    std::uint8_t opposite = 0;
    while (std::find(own.begin(), own.end(), opposite) != own.end()) ++opposite;
    for (unsigned k = 0; k < 3; ++k) arms(k, side) = centre[k] - mesh.nodes[nodes[opposite]][k];
  }
  return arms;
}

}  // namespace

Conductances conductances_of(const Cells& cells, Index element, const Tensor& conductivity) {
  const auto [xx, yy, zz, xy, xz, yz] = conductivity;
  if (std::isnan(xx)) throw ModelError(cells.name_of(element) + " has no conductivity");
  const Eigen::Matrix3d tensor{{xx, xy, xz}, {xy, yy, yz}, {xz, yz, zz}};
  if (tensor.llt().info() != Eigen::Success) {
    throw ModelError(cells.name_of(element) + " has a conductivity that is not positive definite");
  }
  const auto sides = static_cast<unsigned>(cells.mesh.element(element).size());
  const double spanned = sides - 1;
  const Eigen::Matrix<double, 3, 4> arms = arms_of(cells.mesh, element);
  // The exact integrals of products of shape functions, weighted by the resistivity.
  Eigen::Matrix4d mass = arms.transpose().lazyProduct(tensor.inverse().lazyProduct(arms).eval());
  const double spread = mass.trace() / ((spanned + 1) * (spanned + 2));
  for (unsigned i = 0; i < 4; ++i) {
    for (unsigned j = 0; j < 4 && i < sides; ++j) mass(i, j) += j < sides ? spread : 0;
    if (i >= sides) mass(i, i) = spread;
  }
  const Eigen::Matrix4d inverse = mass.llt().solve(Eigen::Matrix4d::Identity());
  Conductances made;
  for (unsigned i = 0; i < sides; ++i) {
    for (unsigned j = 0; j < sides; ++j) {
      made.matrix[i][j] = inverse(i, j) * spanned * spanned * cells.volumes[element];
      made.row_sums[i] += made.matrix[i][j];
    }
    made.total += made.row_sums[i];
  }
  return made;
}

Point velocity_of(const Cells& cells, Index element, std::span<const double> side_flows) {
  const Eigen::Matrix<double, 3, 4> arms = arms_of(cells.mesh, element);
  const double divisor = static_cast<double>(side_flows.size() - 1) * cells.volumes[element];
  Point velocity{};
  for (unsigned side = 0; side < side_flows.size(); ++side) {
    for (unsigned k = 0; k < 3; ++k) velocity[k] += arms(k, side) * side_flows[side] / divisor;
  }
  return velocity;
}

}  // namespace gwio::solver
