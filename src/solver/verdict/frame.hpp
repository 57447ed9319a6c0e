#pragma once

#include <gwio/solver.hpp>

namespace gwio::solver {

/// How the copy lies in the original's space and time. A format may turn a flat mesh into the
/// x-y plane, and start its clock at 0.
class Frame {
 public:
  Frame(const Model& original, const Model& copy);

  /// The copy's mesh where the original's is, without an origin.
  Mesh placed(Mesh mesh) const;
  /// The same for a solution of the copy, whose velocities and times follow. Each element's
  /// velocity is multiplied by its factor, if there are any.
  Solution placed(Solution solution, const std::vector<double>& velocity_factors = {}) const;

 private:
  Point turned(const Point& vector) const;

  std::array<unsigned, 3> axes_{0, 1, 2};  // The original's axis for each of the copy's.
  Point shift_{};
  double delay_ = 0;  // In seconds.
};

}  // namespace gwio::solver
