#pragma once

#include <gwio/solver.hpp>

namespace gwio::solver {

/// The water that a model's wells, fluxes, recharge and sources bring in, as `Totals` counts it.
struct Prescribed {
  double net = 0;
  double turnover = 0;  ///< Inflow plus outflow.
  /// The inflow on top and bottom that meets a head or a transfer condition. It is part of `net`,
  /// but a conversion may merge it into that condition.
  double mergeable = 0;

  bool agrees_with(const Prescribed& other, double tolerance) const;
};

/// Each is by its own method's rules, and the two share no step.
Prescribed prescribed_on_nodes(const Model& model);
/// The model must come from `without_markers`.
Prescribed prescribed_on_cells(const Model& model);

}  // namespace gwio::solver
