#pragma once

// What every writer of a supermesh needs of it.

#include <gwio/model.hpp>

namespace gwio::ops {

/// Throws unless the model has a supermesh whose polygons alternate corners and midside nodes.
const Supermesh& checked_supermesh(const Model& model);

/// A line's nodes, less those that are only the middles of its straight pieces.
std::vector<Index> line_vertices(const Supermesh& supermesh, const Supermesh::Item& line);

/// The nodes' own ids if they are positive and distinct; else 1, 2, 3...
std::vector<Id> usable_ids(const Supermesh& supermesh);

}  // namespace gwio::ops
