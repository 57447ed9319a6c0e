#pragma once

#include <gwio/geometry.hpp>

namespace gwio::ops {

/// A mesh whose elements are parts of an older mesh's elements, on some of its nodes.
class Remap {
 public:
  /// `parts` are the new elements, still on the old nodes' indices, and `parents` their old
  /// elements, in ascending order. Nodes that only lost elements used are left out.
  Remap(const Mesh& old, Mesh parts, std::vector<Index> parents);

  const Mesh& old() const { return *old_; }
  Index old_node(Index node) const { return old_nodes_[node]; }

  /// The new sides, or edges, that make up an old one.
  std::vector<Side> parts_of(Side old_side, Location on) const;

  /// The model on the new mesh, with all that hangs on the old one.
  Model apply(const Model& model, Report& report) const;
  Field follow(const Field& field) const;

 private:
  void number_nodes();
  void number_elements();
  Links follow(const Links& links, Report& report) const;
  /// `sources` gets each new item's position among the old items.
  Selection follow(const Selection& items, std::vector<Index>& sources) const;
  std::vector<Condition> follow(const std::vector<Condition>& conditions) const;

  std::shared_ptr<const Mesh> old_owner_;  // Set where results outlive the old model.
  const Mesh* old_;
  Mesh mesh_;
  std::vector<Index> parents_;
  std::vector<Index> first_part_;
  std::vector<Index> old_nodes_;
  std::vector<Index> new_nodes_;
};

/// Keeps whole elements.
Remap keeping(const Mesh& mesh, const std::vector<bool>& keep);

/// Splits the elements to keep, or all if `keep` is empty, into simplices.
Remap splitting(const Mesh& mesh, const std::vector<bool>& keep, Report& report);

}  // namespace gwio::ops
