#pragma once

#include <gwio/solver.hpp>

namespace gwio::solver {

/// Adds to a verdict what two models that both pose the problem say for themselves: what the
/// solver and the comparison leave out, their prescribed totals and their results.
/// Returns whether their totals or results differ. Throws ModelError if the original has no
/// solution, unless something that is left out may be the cause.
bool try_models(const Model& original, const Model& copy, const VerifyOptions& options,
                Verdict& verdict);

/// Names the subject of a loss or a difference in `Verdict::left_out`.
void leave_out(Verdict& verdict, std::string_view subject);

}  // namespace gwio::solver
