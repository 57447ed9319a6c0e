#pragma once

// How control volumes touch each other and the boundary. Only this differs between the schemes.

#include "solver/volumes/medium.hpp"

namespace gwio::solver {

/// The mass that passes from `a` to `b` per time is conductance × (c_a − c_b) + flow × c̄.
struct Face {
  Index a = 0;
  Index b = 0;
  double conductance = 0;
  double flow = 0;

  /// The share of c_a in c̄: equation (3.2) of the FTRANS manual. It is a half where dispersion
  /// keeps the scheme monotone, and nearer to the upstream value as far as it does not.
  double share_of_a() const;
};

/// The part of an outer side that belongs to one volume.
struct Opening {
  Index volume = 0;
  Index outer = 0;         ///< Into `Grid::outer_sides`.
  double area = 0;         ///< With the cross-section.
  double flow = 0;         ///< Outward.
  double conductance = 0;  ///< With FV, to the volume beyond the side.
};

struct Contacts {
  std::vector<Face> faces{};
  std::vector<Opening> openings{};
};

Contacts find_contacts(const Grid& grid, const Medium& medium);

}  // namespace gwio::solver
