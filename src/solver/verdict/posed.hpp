#pragma once

#include <gwio/solver.hpp>

namespace gwio::solver {

/// The part of a model on which the answer depends, and which the solver takes. Whatever a
/// conversion of this part loses, matters. The rest has no effect, or is among the `omissions`.
Model posed_part(const Model& model, Scope scope);

/// Gives two models the same steps, saved times and numerical choices, since only then do their
/// results show whether they agree. The copy keeps its start, which a format may have shifted.
/// Large models get longer steps than their own.
void share_numerics(Model& original, Model& copy, std::optional<TransportScheme> scheme);

/// Each level of a condition ends a step, and formats differ in whether they keep one that repeats
/// the one before.
void drop_repeated_levels(Model& model);

/// How long the run is, in seconds. 0 without an end.
double duration_of(const Model& model);

}  // namespace gwio::solver
