#pragma once

// Where an edit of conditions acts.

#include <gwio/model.hpp>

#include <set>

namespace gwio::ops {

/// The nodes and the sides that a set stands for.
class SetPlace {
 public:
  /// An empty name is everywhere. Throws ModelError if there is no such set.
  SetPlace(const Model& model, std::string_view set);

  /// Whether the item at a position of a condition's items lies in the set.
  bool holds(const Selection& items, std::size_t position) const;

  /// For a new condition, on nodes or on sides. Everywhere is the outer boundary.
  Selection items(Location on) const;

  /// Whether the set is of lines or surfaces that could be taken for a fracture.
  bool is_lower_dimensional() const { return is_lower_dimensional_; }

 private:
  const Model& model_;
  bool is_everywhere_;
  bool is_lower_dimensional_ = false;
  std::vector<bool> nodes_;
  std::set<Side> sides_;  // Those that the set names itself, or marks.
};

/// The outer sides of the computed elements of the highest dimension.
std::vector<Side> outer_sides(const Model& model);

}  // namespace gwio::ops
