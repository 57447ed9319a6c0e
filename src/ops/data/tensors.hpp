#pragma once

#include <gwio/hydraulics.hpp>

namespace gwio::ops {

/// Orthogonal unit axes, of which the first `dimension` span the element. The first runs from
/// corner 0 to corner 1, and the second toward corner 2.
using Axes = std::array<Point, 3>;
Axes axes_of(const Mesh& mesh, Index element);

/// aᵀ T b.
double between(const Point& a, const Tensor& tensor, const Point& b);

/// The tensor in the global axes, from its components in others.
Tensor from_axes(const Tensor& local, const Axes& axes);
Tensor in_axes(const Tensor& global, const Axes& axes);

Tensor inverse(const Tensor& tensor);
bool is_isotropic(const Tensor& tensor);

/// Whether the part of the tensor that lies in the first `dimension` axes is positive definite.
bool is_positive_definite(const Tensor& tensor, unsigned dimension);

}  // namespace gwio::ops
