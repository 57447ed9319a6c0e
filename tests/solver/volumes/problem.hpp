#pragma once

#include "support/testing.hpp"

#include <gwio/solver.hpp>

#include <cmath>
#include <functional>

namespace gwio::testing {

using SpaceTime = std::function<double(const Point&, double time)>;

/// A transport problem without flow, built from functions.
struct TransportProblem {
  Model model;

  /// Without steps it is steady.
  TransportProblem(Mesh mesh, TransportScheme scheme, double end = 0, int steps = 0);

  Field& set(Quantity quantity, const std::vector<double>& value);
  /// Where the scheme has its unknowns; a source has a level for the middle of each step.
  void set(Quantity quantity, const SpaceTime& value);
  /// On the outer sides for which `value` is not missing, with a level for the end of each step.
  void bound(ConditionKind kind, const SpaceTime& value, double coefficient = 0);

  /// The unknowns at the last time.
  static Field unknowns(const Solution& solution);
  /// The root mean square of the error at the last time.
  double error(const SpaceTime& exact) const;

 private:
  std::vector<Point> places(const Field& field) const;
  int steps_;
};

/// A rhombus of equilateral triangles, which every scheme takes.
Mesh rhombus(Index cells);

}  // namespace gwio::testing
