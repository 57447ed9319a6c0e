#pragma once

#include "solver/volumes/faces.hpp"

namespace gwio::solver {

/// The mass that leaves a volume through the boundary per time: constant + factor × c.
struct Outlet {
  Index volume = 0;
  double constant = 0;
  double factor = 0;
  std::optional<ConditionKind> kind{};
};

/// What the conditions of one species do to the volumes during one step.
struct Boundary {
  std::vector<double> fixed{};  ///< The concentration of each volume; missing where it is free.
  std::vector<Outlet> outlets{};
  std::vector<Face> faces{};  ///< With FV, to the volumes beyond the sides with a fixed value.
};

/// A side without a condition has no dispersive flux. Levels of conditions are taken at
/// `middle`, and time series at `end`.
Boundary find_boundary(const Grid& grid, const Contacts& contacts, Index species, double middle,
                       double end);

}  // namespace gwio::solver
