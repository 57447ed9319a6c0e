#include "ops/places.hpp"

#include "model/id_index.hpp"
#include "text/system.hpp"

#include <algorithm>
#include <numeric>

namespace gwio::ops {
namespace {

using SortedCorners = std::array<Index, 4>;

// Filed under its smallest node. `Side::local` is `no_index` for a whole element.
struct Occupant {
  std::array<Index, 3> other_nodes;
  Side side;

  std::uint64_t lead() const { return std::uint64_t{other_nodes[0]} << 32U | other_nodes[1]; }
  bool same_place(const Occupant& other) const {
    return lead() == other.lead() && other_nodes[2] == other.other_nodes[2];
  }
  bool operator<(const Occupant& other) const {
    if (lead() != other.lead()) return lead() < other.lead();
    return std::tie(other_nodes[2], side) < std::tie(other.other_nodes[2], other.side);
  }
};

SortedCorners in_order(SortedCorners nodes) {
  const auto order = [&](std::size_t a, std::size_t b) {
    const Index least = std::min(nodes[a], nodes[b]);
    nodes[b] ^= nodes[a] ^ least;
    nodes[a] = least;
  };
  order(0, 1);
  order(2, 3);
  order(0, 2);
  order(1, 3);
  order(1, 2);
  return nodes;
}

template <class Use>
void for_each_occupant(const Mesh& mesh, const std::vector<Contribution>& contributions, Use use) {
  constexpr SortedCorners none{no_index, no_index, no_index, no_index};
  std::vector<std::span<const std::uint8_t>> sides;
  unsigned own_corners = 0;
  for (Index e = 0; e < mesh.element_count(); ++e) {
    const ElementType type = mesh.types[e];
    if (e == 0 || type != mesh.types[e - 1]) {
      sides.clear();
      for (unsigned s = 0; s < side_count(type); ++s) sides.push_back(side_corners(type, s));
      own_corners = dimension(type) < 3 ? node_count(shape(type)) : 0;
    }
    const Index* nodes = mesh.element(e).data();
    for (Index s = 0; contributions[e].sides && s < sides.size(); ++s) {
      SortedCorners corners = none;
      for (std::size_t k = 0; k < sides[s].size(); ++k) corners[k] = nodes[sides[s][k]];
      use(in_order(corners), Side{e, s});
    }
    if (contributions[e].itself && own_corners != 0) {
      SortedCorners corners = none;
      std::copy_n(nodes, own_corners, corners.begin());
      use(in_order(corners), Side{e, no_index});
    }
  }
}

}  // namespace

void for_each_place(
    const Mesh& mesh, const std::function<Contribution(Index)>& contribution,
    const std::function<void(std::span<const Side>, std::span<const Index>)>& visit) {
  std::vector<Contribution> contributions(mesh.element_count());
  for (Index e = 0; e < contributions.size(); ++e) contributions[e] = contribution(e);

  // A counting sort by the smallest node leaves short runs to compare.
  std::vector<std::size_t> ends(mesh.nodes.size() + 1);
  for_each_occupant(mesh, contributions,
                    [&](const SortedCorners& corners, Side) { ++ends[corners[0] + 1]; });
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<Occupant> occupants;
  text::resize_large(occupants, ends.back());
  for_each_occupant(mesh, contributions, [&](const SortedCorners& corners, Side side) {
    occupants[ends[corners[0]]++] = {{corners[1], corners[2], corners[3]}, side};
  });

  std::vector<Side> sides;
  std::vector<Index> elements;
  Occupant* at = occupants.data();
  for (std::size_t node = 0; node < mesh.nodes.size(); ++node) {
    Occupant* const end = occupants.data() + ends[node];
    std::sort(at, end);
    while (at != end) {
      sides.clear();
      elements.clear();
      for (const Occupant* first = at; at != end && at->same_place(*first); ++at) {
        if (at->side.local == no_index) {
          elements.push_back(at->side.element);
        } else {
          sides.push_back(at->side);
        }
      }
      visit(sides, elements);
    }
  }
}

}  // namespace gwio::ops
