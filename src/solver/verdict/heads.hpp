#pragma once

// Heads on nodes beside heads in cells. The cells lie on the same nodes, but are matched by place.

#include <gwio/solver.hpp>

namespace gwio::solver {

/// Over the times that both solutions have. `original` is one of the two, and gives the range and
/// the unit of time. Nothing if they share no place or no time.
std::optional<HeadGap> find_head_gap(const Solution& on_nodes, const Solution& on_cells,
                                     const Solution& original);

/// A node at which the nodal model fixes the head, while at the end the cells around it are
/// further from that head than the heads vary there. Such a gap does not shrink with the elements.
std::optional<Point> find_loose_head(const Model& nodal, const Solution& on_nodes,
                                     const Solution& on_cells, double tolerance);

}  // namespace gwio::solver
