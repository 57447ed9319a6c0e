#pragma once

// The order that a node-centred program needs: linear elements of one dimension, the right way
// round and layer by layer where they are stacked, then the discrete features.

#include "forms/shared.hpp"
#include "ops/mesh/layers.hpp"

#include <optional>
#include <vector>

namespace gwio::forms {

/// The native field that gives a discrete feature its law of flow.
inline constexpr std::string_view law_field = "feature_law";

/// For each old item, its place among `olds`, or `no_index`.
std::vector<Index> new_numbers(const std::vector<Index>& olds, std::size_t old_count);

/// The model in that order; nothing if it has it already. With `find_layers`, a stack of prisms or
/// hexahedra becomes a layered mesh.
std::optional<Model> arranged(const Model& model, bool find_layers, Report& report);

/// The elements of a lower dimension than the mesh that are discrete features.
std::vector<Index> find_features(const Model& model, const std::vector<bool>& used_nodes,
                                 Report& report);

/// The model on the new mesh. Sets of elements that are left out become sets of their nodes.
Model rearranged(const Model& model, Arrangement arrangement, Report& report);

}  // namespace gwio::forms
