#pragma once

// Flow parameters in one form, whichever form the model has them in.

#include <gwio/geometry.hpp>

#include <array>
#include <vector>

namespace gwio {

/// Symmetric: xx yy zz xy xz yz.
using Tensor = std::array<double, 6>;

/// Each element's thickness or area: 1 for a solid and where the model gives none.
GWIO_API std::vector<double> cross_sections(const Model& model);

/// Each element's conductivity in the global axes, in metres per `Model::time_unit`.
/// Missing where the model gives none.
GWIO_API std::vector<Tensor> conductivity_tensors(const Model& model);

/// For each of the topology's couplings, C in flow = C × the side's measure × the head difference.
/// `CouplingLaw::continuous` gets 10,000 times the conductance of the higher element.
GWIO_API std::vector<double> coupling_conductances(const Model& model, const Topology& topology);

}  // namespace gwio
