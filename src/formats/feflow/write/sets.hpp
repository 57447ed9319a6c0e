#pragma once

#include "text/buffer.hpp"

#include <gwio/mesh.hpp>

#include <span>
#include <string_view>

namespace gwio::feflow {

/// A line of NODALSETS and its like. The name must have no quotes or control characters.
void write_named_list(text::Buffer& out, std::string_view name, std::span<const Index> ascending,
                      unsigned digits);

}  // namespace gwio::feflow
