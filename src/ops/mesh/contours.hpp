#pragma once

#include "ops/mesh/view.hpp"

namespace gwio::ops {

/// A closed line ends where it starts.
struct Contour {
  double level = 0;
  std::vector<Spot> spots{};
};

/// 1, 2 or 5 times a power of ten, and no more than `limit`.
double round_length(double limit);

/// Whether the field has one number at each node.
bool has_contours(const Field& field);

/// The lines at each multiple of the interval, by rising level; by default at about ten levels.
/// An interval of 0 gives none. Throws ModelError for one that gives more than a thousand levels.
std::vector<Contour> trace_contours(const View& view, std::span<const double> at_nodes,
                                    std::optional<double> interval);

}  // namespace gwio::ops
