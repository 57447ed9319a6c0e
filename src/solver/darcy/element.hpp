#pragma once

// The Raviart-Thomas element of lowest order, on a line, a triangle or a tetrahedron.
// The shape function of side i is (x − opposite corner) / (dimension × measure): it passes a unit
// flow through that side and none through the others.

#include "solver/cells.hpp"

namespace gwio::solver {

/// The flow out through side i is Σ matrix[i][j] × (element's head − head on side j).
struct Conductances {
  std::array<std::array<double, 4>, 4> matrix{};
  std::array<double, 4> row_sums{};
  double total = 0;
};

/// Throws ModelError unless the conductivity is positive definite.
Conductances conductances_of(const Cells& cells, Index element, const Tensor& conductivity);

/// The Darcy velocity at the centroid.
Point velocity_of(const Cells& cells, Index element, std::span<const double> side_flows);

}  // namespace gwio::solver
