#pragma once

// Points as vectors. Eigen's would do, but they are many times slower without optimisation.

#include <gwio/mesh.hpp>

#include <cmath>

namespace gwio::solver {

inline Point operator*(double factor, Point scaled) {
  for (double& part : scaled) part *= factor;
  return scaled;
}

inline Point operator+(Point sum, const Point& added) {
  for (unsigned axis = 0; axis < 3; ++axis) sum[axis] += added[axis];
  return sum;
}

inline Point operator-(const Point& to, const Point& from) { return to + -1.0 * from; }

inline double dot(const Point& left, const Point& right) {
  double sum = 0;
  for (unsigned axis = 0; axis < 3; ++axis) sum += left[axis] * right[axis];
  return sum;
}

inline Point cross(const Point& left, const Point& right) {
  const auto turn = [&](unsigned i, unsigned j) { return left[i] * right[j] - left[j] * right[i]; };
  return {turn(1, 2), turn(2, 0), turn(0, 1)};
}

inline double length(const Point& vector) { return std::sqrt(dot(vector, vector)); }
inline Point normalised(const Point& vector) { return (1 / length(vector)) * vector; }

}  // namespace gwio::solver
