#pragma once

// Moving values between nodes, sides and elements. Missing values take no part in a mean.
// The numbers of an enumeration have no mean, so there the first value holds.

#include <gwio/field.hpp>

namespace gwio::ops {

/// Each element gets the mean of its corners, or of its listed sides or edges.
Field on_elements(const Mesh& mesh, const Field& field);

/// Each node gets the mean of the elements or sides at it, weighted by their measures.
Field on_nodes(const Mesh& mesh, const Field& field);

/// For each level, the rows of `width` values that `sources` name.
std::vector<double> gather(const std::vector<double>& data, std::size_t levels, std::size_t width,
                           std::span<const Index> sources);

/// The same kind of field, with no items yet.
Field emptied(const Field& field, Location on);

}  // namespace gwio::ops
