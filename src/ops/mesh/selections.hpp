#pragma once

// What a selection covers, whatever kind of item it lists.

#include <gwio/geometry.hpp>

namespace gwio::ops {

/// The nodes of the item at a position in the selection.
std::vector<Index> nodes_of_item(const Mesh& mesh, const Selection& items, std::size_t position);

/// Marks the nodes of all its items.
void mark_nodes(const Mesh& mesh, const Selection& items, std::vector<bool>& marks);

/// Where the item is, in world coordinates.
Point world_position(const Mesh& mesh, const Selection& items, std::size_t position);

/// Every set with that label or number: a name may be given to nodes and to elements alike.
/// Throws ModelError if there is none.
std::vector<const Set*> sets_named(const Model& model, std::string_view name);

/// The positions of the marks that are set.
std::vector<Index> marked_indices(const std::vector<bool>& marks);

/// The edges of kept elements that these lines lie on. If one does not, the nodes of them all.
Selection edges_or_nodes(const Mesh& mesh, const Selection& elements,
                         const std::vector<bool>& keep);

}  // namespace gwio::ops
