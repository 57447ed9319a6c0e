#pragma once

// Giving a mesh the form that FEFLOW needs: linear elements of one dimension, the right way round
// and layer by layer where they are stacked, then the discrete features.

#include "formats/write_job.hpp"

#include <optional>
#include <vector>

namespace gwio::feflow {

/// A new mesh, and where its nodes and elements were in the old one.
struct Arrangement {
  Mesh mesh{};
  std::vector<Index> old_nodes{};
  std::vector<Index> old_elements{};
};

/// For each old item, its place among `olds`, or `no_index`.
std::vector<Index> new_numbers(const std::vector<Index>& olds, std::size_t old_count);

/// Makes the job go on with a rearranged model, if need be. Returns the number of elements before
/// the features. With `find_layers`, a stack of prisms or hexahedra becomes a layered mesh.
Index arrange_mesh(io::WriteJob& job, bool find_layers);

/// The elements of a lower dimension than the mesh that are discrete features.
std::vector<Index> find_features(const Model& model, const std::vector<bool>& used_nodes,
                                 Report& report);

/// The same prisms and hexahedra as slices and layers, if they form a stack.
std::optional<Arrangement> as_layers(const Mesh& mesh, const std::vector<Index>& solids);

/// The model on the new mesh. Sets of elements that are left out become sets of their nodes.
Model rearranged(const Model& model, Arrangement arrangement, Report& report);

}  // namespace gwio::feflow
