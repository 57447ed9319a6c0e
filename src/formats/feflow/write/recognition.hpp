#pragma once

// Gmsh's fields have only names. Those named after a quantity, or after one of FEFLOW's
// materials, become that: `porosity`, or `porosity/nitrate` for one species.

#include <gwio/model.hpp>

namespace gwio::feflow {

bool has_recognisable_fields(const Model& model);
Model with_recognised_fields(Model model);

}  // namespace gwio::feflow
