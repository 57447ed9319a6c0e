#pragma once

// Elements seen from above: a 2D element, or the top or bottom face of one in a layer.

#include <gwio/mesh.hpp>

#include <optional>
#include <span>

namespace gwio::ops {

enum class End { top, bottom };

/// The corners, in order around the outline. For a solid that is not in a layer, any of them.
std::span<const Index> outline(const Mesh& mesh, Index element, End end = End::top);

/// Twice the area within the corners; negative if they run clockwise.
double ring_area(const Mesh& mesh, std::span<const Index> corners);

/// The height of the outline at a point; nothing if the point is outside it.
std::optional<double> height_within(const Mesh& mesh, std::span<const Index> corners, double x,
                                    double y);

/// One slice of a layered mesh as a flat mesh at z = 0. Its nodes and elements count as they do
/// within each slice and each layer.
Mesh plan_of(const Mesh& mesh, Index slice = 0);

/// Throws ModelError unless the mesh has that slice. A mesh without layers has one.
void require_slice(const Mesh& mesh, Index slice);

}  // namespace gwio::ops
