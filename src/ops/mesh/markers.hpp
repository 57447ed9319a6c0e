#pragma once

// A marker is an element that only names a side of another, as a mesh generator's boundaries do.

#include <gwio/model.hpp>

#include <vector>

namespace gwio::ops {

/// The elements that are neither points nor markers.
std::vector<bool> unmarked_elements(const Model& model);

/// Removes the other elements. A set of markers becomes a set of the sides that they name.
void keep_unmarking(Model& model, const std::vector<bool>& keep, Report& report);

}  // namespace gwio::ops
