#pragma once

#include <gwio/mesh.hpp>

namespace gwio::ops {

/// Numbers the combinations of groups that items are in, in time linear in the groups' sizes.
/// Combination 0 is that of no group.
class Membership {
 public:
  explicit Membership(std::size_t item_count);

  /// The groups count from 0 in the order in which they are added.
  void add(std::span<const Index> items);

  Index of(std::size_t item) const { return combination_[item]; }
  std::size_t combination_count() const { return steps_.size(); }
  bool has_several(Index combination) const { return steps_[combination].from != 0; }
  std::vector<Index> groups(Index combination) const;

 private:
  /// A combination is an earlier one and one more group.
  struct Step {
    Index from = 0;
    Index group = 0;
    Index latest_next = 0;
  };
  std::vector<Index> combination_;
  std::vector<Step> steps_{{}};
  Index group_count_ = 0;
};

}  // namespace gwio::ops
