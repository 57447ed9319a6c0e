#pragma once

// Two programs number their nodes and elements differently, so these are matched by position.

#include <gwio/mesh.hpp>

#include <limits>

namespace gwio::solver {

inline constexpr Index unmatched = std::numeric_limits<Index>::max();

/// These two include the mesh's origin.
std::vector<Point> element_places(const Mesh& mesh);
std::vector<Point> node_places(const Mesh& mesh);

enum class Matching { one_to_one, many_to_one };

/// For each place of `a`, the one of `b` that is there too, or `unmatched`.
std::vector<Index> match_places(const std::vector<Point>& a, const std::vector<Point>& b,
                                Matching matching = Matching::one_to_one);

}  // namespace gwio::solver
