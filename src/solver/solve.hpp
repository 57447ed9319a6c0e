#pragma once

#include <gwio/solver.hpp>

#include <cmath>

namespace gwio::solver {

/// The model in cell form, with only the elements that are computed on.
Model without_markers(const Model& model, Report& report);

/// The scheme that solves the model's transport. It is never `automatic`.
TransportScheme scheme_for(const Model& model, std::optional<TransportScheme> wanted);

/// Thrown in place of more explicit steps than the caller would wait for.
class TooManySteps : public Error {
  using Error::Error;
};

/// Mixed-hybrid flow, and transport if there is a scheme. A model with a flow problem must come
/// from `without_markers`. `most_updates` bounds the explicit steps × the elements × the species.
Solution solve_on_cells(Model model, std::optional<TransportScheme> scheme, const RunOptions& run,
                        double most_updates = HUGE_VAL);

}  // namespace gwio::solver
