#pragma once

// What a model that moves to a new mesh takes from that mesh.

#include <gwio/model.hpp>

namespace gwio::ops {

/// The elements of the highest dimension, from `origin`. Lines and points become sets of nodes.
Model bare_body(const Model& meshed, const Point& origin);

/// Adds the body's sets whose names are free, through all `layers` if there are any.
void add_own_sets(const Model& body, Index layers, Model& made);

}  // namespace gwio::ops
