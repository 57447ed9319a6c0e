#include "formats/gmsh/read/groups.hpp"

#include <algorithm>

namespace gwio::gmsh {

std::vector<Index>& Groups::operator[](Key key) {
  if (out_of_order_.empty() && (groups_.empty() || groups_.back().key < key))
    return groups_.emplace_back(Group{key}).members;
  const auto ascending_end = groups_.end() - static_cast<std::ptrdiff_t>(out_of_order_.size());
  const auto found = std::partition_point(groups_.begin(), ascending_end,
                                          [&](const Group& group) { return group.key < key; });
  if (found != ascending_end && found->key == key) return found->members;
  const auto [known, added] = out_of_order_.try_emplace(key, groups_.size());
  if (added) groups_.push_back({key});
  return groups_[known->second].members;
}

std::deque<Groups::Group> Groups::take_sorted() && {
  if (!out_of_order_.empty()) {
    std::sort(groups_.begin(), groups_.end(),
              [](const Group& a, const Group& b) { return a.key < b.key; });
  }
  return std::move(groups_);
}

}  // namespace gwio::gmsh
