#pragma once

// Conductivity in FEFLOW's form, from whichever form the model has it in.

#include "formats/feflow/write/draft.hpp"

#include <array>
#include <vector>

namespace gwio::feflow {

/// For the regular elements, in metres and days. In 3D: the values along x, y and z. In 2D: the
/// largest conductivity or transmissivity, the ratio and the angle.
std::array<std::vector<double>, 3> principal_conductivities(const Draft& draft);

/// For the discrete features: the mean along each.
std::vector<double> feature_conductivities(const Draft& draft);

}  // namespace gwio::feflow
