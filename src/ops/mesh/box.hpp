#pragma once

#include <gwio/mesh.hpp>

#include <algorithm>
#include <cmath>

namespace gwio::ops {

/// The box around some points. A coordinate that is NaN takes no part.
struct Box {
  Point least{HUGE_VAL, HUGE_VAL, HUGE_VAL};
  Point most{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};

  void add(const Point& point) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      least[axis] = std::min(least[axis], point[axis]);
      most[axis] = std::max(most[axis], point[axis]);
    }
  }

  Point size() const { return {most[0] - least[0], most[1] - least[1], most[2] - least[2]}; }
};

inline Box box_around(std::span<const Point> points) {
  Box box;
  for (const Point& point : points) box.add(point);
  return box;
}

}  // namespace gwio::ops
