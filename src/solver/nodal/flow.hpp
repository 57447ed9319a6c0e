#pragma once

#include <gwio/solver.hpp>

namespace gwio::solver {

/// Whether the model's own method has its unknowns on nodes, as FEFLOW's has. The content decides:
/// such a model has nothing that belongs to sides, and something that only nodes can hold.
bool is_nodal(const Model& model);

/// Flow by continuous Galerkin elements on the model's own mesh, in its own unit of time.
Solution solve_on_nodes(const Model& model, const RunOptions& run);

/// `from`, `to`, and the times between them at which a level or a used time series has a corner.
std::vector<double> with_corners(const Model& model, double from, double to);

}  // namespace gwio::solver
