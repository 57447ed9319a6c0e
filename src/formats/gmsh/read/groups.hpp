#pragma once

#include "formats/gmsh/part.hpp"

#include <deque>
#include <map>
#include <vector>

namespace gwio::gmsh {

/// The members of each physical group. A deck may have a group for each element, so groups that
/// come in ascending order take no entry in an index.
class Groups {
 public:
  struct Group {
    Key key{};
    std::vector<Index> members{};
  };

  /// Adds the group if it is new. The reference stays valid.
  std::vector<Index>& operator[](Key key);

  auto begin() { return groups_.begin(); }
  auto end() { return groups_.end(); }
  auto begin() const { return groups_.begin(); }
  auto end() const { return groups_.end(); }

  /// By dimension, then tag.
  std::deque<Group> take_sorted() &&;

 private:
  std::deque<Group> groups_;
  std::map<Key, std::size_t> out_of_order_;  // The places of those after the first that ascend.
};

}  // namespace gwio::gmsh
