#pragma once

#include "solver/verdict/frame.hpp"

namespace gwio::solver {

/// A format that keeps conditions and initial values on nodes blurs them over one element. That is
/// discretisation, and would hide any smaller fault. So where the copy's values are no more than a
/// blur of the original's, the copy gets the original's back. Any other difference stays.
///
/// Both models must come from `without_markers`. `matches` has the copy's element for each of the
/// original's.
void undo_smoothing(const Model& original, Model& copy, const Frame& frame,
                    const std::vector<Index>& matches);

}  // namespace gwio::solver
