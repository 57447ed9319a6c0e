#pragma once

#include <gwio/model.hpp>

namespace gwio {

/// As `validate`, for a step of the model's results.
void validate_step(const Model& model, const Step& step);

}  // namespace gwio
