#pragma once

#include <gwio/solver.hpp>

namespace gwio::solver {

/// Throws UnsupportedError or ModelError for what the scheme cannot solve. It needs no flow.
void check_for_volumes(const Model& model, TransportScheme scheme, const RunOptions& run);

/// Solves dβ(c)/dt − div(S grad c) + div(c w) + F(c) = q on control volumes, for each species.
/// The velocity w comes from a field "water_flux" on sides, which is the volume that leaves
/// through each per time, or else from `plane_velocity_polynomial` or `darcy_velocity`.
/// Each step of the results has the unknowns where the scheme has them, and each element's mean.
Solution solve_by_volumes(const Model& model, TransportScheme scheme, const RunOptions& run);

}  // namespace gwio::solver
