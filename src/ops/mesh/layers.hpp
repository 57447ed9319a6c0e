#pragma once

#include <gwio/build.hpp>

#include <optional>
#include <vector>

namespace gwio::ops {

/// The same prisms and hexahedra as slices and layers, if they form a stack.
std::optional<Arrangement> as_layers(const Mesh& mesh, const std::vector<Index>& solids);

}  // namespace gwio::ops
