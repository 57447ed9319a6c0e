#pragma once

#include <gwio/mesh.hpp>

#include <vector>

namespace gwio::ops {

/// For each element, the one of the other mesh with the same dimension and centroid, or `no_index`.
/// Centroids may differ by a millionth of the mesh's extent. Takes linear time.
std::vector<Index> same_elements(const Mesh& mesh, const Mesh& other);

}  // namespace gwio::ops
