#pragma once

#include <gwio/supermesh.hpp>

namespace gwio::ops {

/// The item's course as x-y points, with curved sides in short straight pieces.
std::vector<std::array<double, 2>> outline_of(const Supermesh& supermesh,
                                              const Supermesh::Item& item);

}  // namespace gwio::ops
