#include <gwio/mesh.hpp>

#include <algorithm>

namespace gwio {
namespace {

void add_free_id(Ids& ids) {
  if (ids.listed.empty()) return;
  // `first` has no meaning beside a list. It remembers the last id given out, negated so that no
  // reader's value is taken for one, which keeps a run of additions linear.
  const bool is_largest = ids.first < 0 && ids.listed.back() == -ids.first;
  const Id largest =
      is_largest ? ids.listed.back() : *std::max_element(ids.listed.begin(), ids.listed.end());
  ids.first = -(largest + 1);
  ids.listed.push_back(largest + 1);
}

}  // namespace

Index Mesh::add_node(const Point& point) {
  add_free_id(node_ids);
  nodes.push_back(point);
  return static_cast<Index>(nodes.size() - 1);
}

Index Mesh::add_element(ElementType type, std::span<const Index> element_nodes) {
  add_free_id(element_ids);
  types.push_back(type);
  // The nodes may be another element's, which growing the array would move.
  if (connectivity.capacity() - connectivity.size() < element_nodes.size()) {
    const std::vector<Index> copy(element_nodes.begin(), element_nodes.end());
    connectivity.insert(connectivity.end(), copy.begin(), copy.end());
  } else {
    for (const Index node : element_nodes) connectivity.push_back(node);
  }
  offsets.push_back(static_cast<Index>(connectivity.size()));
  return static_cast<Index>(types.size() - 1);
}

unsigned Mesh::dimension() const noexcept {
  unsigned highest = 0;
  for (std::size_t e = 0; e < types.size() && highest < 3; ++e) {
    if (e == 0 || types[e] != types[e - 1]) highest = std::max(highest, gwio::dimension(types[e]));
  }
  return highest;
}

}  // namespace gwio
