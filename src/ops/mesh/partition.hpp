#pragma once

#include <gwio/mesh.hpp>

#include <numeric>

namespace gwio::ops {

/// Items in groups that can be merged. A group is named by its smallest item.
class Partition {
 public:
  explicit Partition(std::size_t size) : parent_(size) {
    std::iota(parent_.begin(), parent_.end(), Index{0});
  }

  Index group(Index item) {
    while (parent_[item] != item) item = parent_[item] = parent_[parent_[item]];
    return item;
  }

  void join(Index a, Index b) {
    a = group(a);
    b = group(b);
    parent_[std::max(a, b)] = std::min(a, b);
  }

 private:
  std::vector<Index> parent_;
};

}  // namespace gwio::ops
