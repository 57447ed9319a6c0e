#pragma once

// The small models that the target `edit` starts from.

#include <gwio/model.hpp>

#include <cstddef>

namespace gwio::fuzz {

/// Any number gives one of a few models of flow and transport: in a plane or in layers, with
/// conditions on nodes or on sides.
Model start_model(std::size_t number);

}  // namespace gwio::fuzz
