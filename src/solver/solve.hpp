#pragma once

#include <gwio/solver.hpp>

namespace gwio::solver {

/// The model in cell form, with only the elements that are computed on.
Model without_markers(const Model& model, Report& report);

/// The scheme that solves the model's transport. It is never `automatic`.
TransportScheme scheme_for(const Model& model, std::optional<TransportScheme> wanted);

/// Mixed-hybrid flow, and transport if there is a scheme. A model with a flow problem must come
/// from `without_markers`.
Solution solve_on_cells(Model model, std::optional<TransportScheme> scheme, const RunOptions& run);

}  // namespace gwio::solver
