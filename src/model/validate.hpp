#pragma once

#include <gwio/model.hpp>

namespace gwio {

/// As `validate`, for a step of the model's results.
void validate_step(const Model& model, const Step& step);

void validate_condition(const Model& model, const Condition& condition);

/// Whether each element of a layer is a solid between its two slices. Discrete features and their
/// nodes may follow the layers.
bool layering_fits(const Mesh& mesh, const Layering& layering);

}  // namespace gwio
