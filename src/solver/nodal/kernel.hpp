#pragma once

// The one element of the nodal solver: continuous Galerkin, linear along each edge.

#include <gwio/hydraulics.hpp>

namespace gwio::solver {

/// Integrals of the corners' shape functions N over an element. In an axisymmetric mesh they are
/// taken around the axis. None includes a thickness.
struct Integrals {
  using ByCorner = std::array<double, 8>;

  double size = 0;                        ///< Of 1.
  ByCorner shares{};                      ///< Of N[i].
  std::array<ByCorner, 8> mass{};         ///< Of N[i] N[j].
  std::array<ByCorner, 8> conductance{};  ///< Of grad N[i] · K grad N[j].
  std::array<Point, 8> slopes{};          ///< The mean of grad N[i].
};

/// For a point, line, triangle, quadrangle, tetrahedron, pyramid, prism or hexahedron.
Integrals integrate(const Mesh& mesh, ElementType type, std::span<const Index> corners,
                    const Tensor& conductivity = {});
Integrals integrate(const Mesh& mesh, const Corners& side);

Point times(const Tensor& tensor, const Point& vector);

}  // namespace gwio::solver
