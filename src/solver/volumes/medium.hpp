#pragma once

// The model's coefficients, wherever it has them, as the scheme needs them.

#include "solver/volumes/grid.hpp"

namespace gwio::solver {

/// A value for each portion: from the field where the scheme has its unknowns, else from the one
/// on elements, else from the mean of an element's sides or nodes.
std::vector<double> sample(const Grid& grid, Quantity quantity, Index species, double time,
                           double otherwise);

/// The velocity and the dispersion in each element at one time.
class Medium {
 public:
  Medium(const Grid& grid, Index species, double time);

  Point velocity(Index element, const Weights& at) const;
  /// The volume of water that leaves through a side per time.
  double outflow(Side side, const Simplex& simplex) const;
  /// aᵀ S b.
  double dispersion(Index element, const Point& a, const Point& b) const;
  /// S across the element's own plane or line.
  double dispersion_across(Index element) const { return across_[element]; }

 private:
  void find_velocities(double time);
  void find_dispersion(Index species, double time);

  const Grid& grid_;
  std::vector<const Plane*> planes_;
  std::vector<std::array<Point, 4>> velocities_;  // At the corners, and linear between them.
  std::vector<std::array<Point, 3>> tensors_;
  std::vector<double> across_;
};

}  // namespace gwio::solver
