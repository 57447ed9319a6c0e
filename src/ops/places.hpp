#pragma once

#include <gwio/geometry.hpp>

#include <functional>

namespace gwio::ops {

/// What an element contributes to the search for things with the same nodes.
struct Contribution {
  bool sides = false;
  bool itself = false;  ///< Ignored for solids.
};

/// Calls `visit(sides, elements)` once for each set of corner nodes that contributed sides or
/// elements have, with all that have it. Takes linear time.
void for_each_place(
    const Mesh& mesh, const std::function<Contribution(Index element)>& contribution,
    const std::function<void(std::span<const Side>, std::span<const Index>)>& visit);

}  // namespace gwio::ops
