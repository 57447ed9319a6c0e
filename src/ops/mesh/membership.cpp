#include "ops/mesh/membership.hpp"

#include "text/system.hpp"

#include <algorithm>

namespace gwio::ops {

Membership::Membership(std::size_t item_count) { text::resize_large(combination_, item_count); }

void Membership::add(std::span<const Index> items) {
  const auto first_new = static_cast<Index>(steps_.size());
  for (const Index item : items) {
    Index& combination = combination_[item];
    if (combination >= first_new) continue;
    if (steps_[combination].latest_next < first_new) {
      steps_[combination].latest_next = static_cast<Index>(steps_.size());
      steps_.push_back({combination, group_count_});
    }
    combination = steps_[combination].latest_next;
  }
  ++group_count_;
}

std::vector<Index> Membership::groups(Index combination) const {
  std::vector<Index> found;
  for (; combination != 0; combination = steps_[combination].from) {
    found.push_back(steps_[combination].group);
  }
  std::reverse(found.begin(), found.end());
  return found;
}

}  // namespace gwio::ops
