// Things with the same nodes have the same smallest node. So each element is filed under the
// smallest node of each of its sides, and then only what is filed under one node is compared.

#include "ops/mesh/places.hpp"

#include "model/id_index.hpp"
#include "text/parallel.hpp"
#include "text/system.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

namespace gwio::ops {
namespace {

// A side of an element type or, with `local` as `no_index`, the element itself.
struct Piece {
  std::array<std::uint8_t, 4> corners{};
  unsigned count = 0;
  Index local = no_index;
};

// The sides of each element type, and after them the element itself unless it is a solid.
class Pieces {
 public:
  std::span<const Piece> of(ElementType type, Contribution contribution) {
    std::vector<Piece>& pieces = by_type_[static_cast<std::uint8_t>(type)];
    if (pieces.empty()) [[unlikely]]
      pieces = list(type);
    const bool itself = contribution.itself && pieces.back().count > 0;
    return {pieces.data() + (contribution.sides ? 0 : pieces.size() - 1),
            pieces.data() + pieces.size() - (itself ? 0 : 1)};
  }

 private:
  static std::vector<Piece> list(ElementType type) {
    std::vector<Piece> pieces;
    for (Index local = 0; local < side_count(type); ++local) {
      const std::span<const std::uint8_t> corners = side_corners(type, local);
      Piece& piece = pieces.emplace_back(Piece{{}, static_cast<unsigned>(corners.size()), local});
      piece.corners.fill(corners[0]);
      std::copy(corners.begin(), corners.end(), piece.corners.begin());
    }
    Piece& whole =
        pieces.emplace_back(Piece{{}, dimension(type) < 3 ? node_count(shape(type)) : 0});
    for (std::size_t k = 0; k < whole.corners.size(); ++k) {
      whole.corners[k] = static_cast<std::uint8_t>(k < whole.count ? k : 0);
    }
    return pieces;
  }

  std::array<std::vector<Piece>, 256> by_type_;
};

inline Index smallest_node(const Index* nodes, const Piece& piece) {
  return std::min(std::min(nodes[piece.corners[0]], nodes[piece.corners[1]]),
                  std::min(nodes[piece.corners[2]], nodes[piece.corners[3]]));
}

// The elements of node n are elements[starts[n], starts[n + 1]), in ascending order.
struct Filing {
  std::vector<std::size_t> starts;
  std::vector<Index> elements;
};

Filing file_elements(const Mesh& mesh, const std::vector<Contribution>& contributions) {
  Pieces pieces;
  const auto for_each_entry = [&](auto use) {
    for (Index e = 0; e < mesh.element_count(); ++e) {
      const Index* nodes = mesh.element(e).data();
      if (mesh.types[e] == ElementType::tetrahedron && contributions[e].sides) {
        // Three sides have the smallest node, and the fourth the next.
        const auto [low_a, high_a] = std::minmax({nodes[0], nodes[1]});
        const auto [low_b, high_b] = std::minmax({nodes[2], nodes[3]});
        const Index least = std::min(low_a, low_b);
        const Index next = std::min(std::max(low_a, low_b), std::min(high_a, high_b));
        use(least, e);
        if (next != least) use(next, e);
        continue;
      }
      if (mesh.types[e] == ElementType::triangle && contributions[e].sides) {
        const auto [low, high] = std::minmax({nodes[0], nodes[1]});
        const Index least = std::min(low, nodes[2]);
        const Index next = std::min(std::max(low, nodes[2]), high);
        use(least, e);
        if (next != least) use(next, e);
        continue;
      }
      if (!contributions[e].sides && !contributions[e].itself) continue;
      std::array<Index, 8> used{};
      Index* end = used.data();
      for (const Piece& piece : pieces.of(mesh.types[e], contributions[e])) {
        const Index node = smallest_node(nodes, piece);
        if (std::find(used.data(), end, node) == end) use(*end++ = node, e);
      }
    }
  };
  Filing filing{std::vector<std::size_t>(mesh.nodes.size() + 2), {}};
  for_each_entry([&](Index node, Index) { ++filing.starts[std::size_t{node} + 2]; });
  std::partial_sum(filing.starts.begin(), filing.starts.end(), filing.starts.begin());
  text::resize_large(filing.elements, filing.starts.back());
  for_each_entry([&](Index node, Index e) { filing.elements[filing.starts[node + 1]++] = e; });
  return filing;
}

// Groups what is filed under one node by its other nodes, through a small hash table.
class alignas(128) Matcher {
 public:
  void match(const Mesh& mesh, const std::vector<Contribution>& contributions, Index node,
             std::span<const Index> filed) {
    constexpr std::size_t slots_per_element = 16;
    const std::size_t slots = std::bit_ceil(filed.size() * slots_per_element);
    table_.assign(slots, no_index);
    places_.clear();
    members_.clear();
    for (const Index e : filed) {
      const Index* nodes = mesh.element(e).data();
      for (const Piece& piece : pieces_.of(mesh.types[e], contributions[e])) {
        if (smallest_node(nodes, piece) == node)
          add(other_nodes(nodes, piece), {e, piece.local}, slots);
      }
    }
  }

  void visit_all(unsigned worker, const PlaceVisitor& visitor) {
    for (const Place& place : places_) {
      sides_.clear();
      elements_.clear();
      for (Index m = place.first; m != no_index; m = members_[m].next) {
        const Side side = members_[m].side;
        if (side.local == no_index) {
          elements_.push_back(side.element);
        } else {
          sides_.push_back(side);
        }
      }
      visitor.visit(worker, sides_, elements_);
    }
  }

  std::size_t first_node = 0;

 private:
  using Key = std::array<Index, 3>;
  struct Place {
    Key key;
    Index first;
    Index last;
  };
  struct Member {
    Side side;
    Index next;
  };

  static Key other_nodes(const Index* nodes, const Piece& piece) {
    std::array<Index, 4> all{};
    for (unsigned k = 0; k < 4; ++k) all[k] = k < piece.count ? nodes[piece.corners[k]] : no_index;
    const auto order = [&](std::size_t a, std::size_t b) {
      const Index least = std::min(all[a], all[b]);
      all[b] ^= all[a] ^ least;
      all[a] = least;
    };
    order(0, 1);
    order(2, 3);
    order(0, 2);
    order(1, 3);
    order(1, 2);
    return {all[1], all[2], all[3]};
  }

  void add(const Key& key, Side side, std::size_t slots) {
    const auto member = static_cast<Index>(members_.size());
    members_.push_back({side, no_index});
    const std::uint64_t hash =
        key[0] * 0x9E3779B97F4A7C15U + key[1] * 0xC2B2AE3D27D4EB4FU + key[2] * 0x165667B19E3779F9U;
    for (std::size_t slot = hash >> 32U;; ++slot) {
      Index& known = table_[slot & (slots - 1)];
      if (known == no_index) {
        known = static_cast<Index>(places_.size());
        places_.push_back({key, member, member});
        return;
      }
      Place& place = places_[known];
      if (place.key[0] != key[0] || place.key[1] != key[1] || place.key[2] != key[2]) continue;
      members_[std::exchange(place.last, member)].next = member;
      return;
    }
  }

  Pieces pieces_;
  std::vector<Index> table_;
  std::vector<Place> places_;
  std::vector<Member> members_;
  std::vector<Side> sides_;
  std::vector<Index> elements_;
};

}  // namespace

void for_each_place(const Mesh& mesh, const std::function<Contribution(Index)>& contribution,
                    unsigned threads, const PlaceVisitor& visitor) {
  std::vector<Contribution> contributions(mesh.element_count());
  for (Index e = 0; e < contributions.size(); ++e) contributions[e] = contribution(e);
  const Filing filing = file_elements(mesh, contributions);

  constexpr std::size_t grain = 1 << 10;
  std::vector<Matcher> matchers(threads);
  std::size_t next = 0;
  const auto claim = [&](unsigned worker) {
    matchers[worker].first_node = std::exchange(next, next + grain);
    return matchers[worker].first_node < mesh.nodes.size();
  };
  const auto work = [&](unsigned worker) {
    Matcher& matcher = matchers[worker];
    const std::size_t end = std::min(matcher.first_node + grain, mesh.nodes.size());
    for (std::size_t node = matcher.first_node; node < end; ++node) {
      const Index* filed = filing.elements.data();
      if (filing.starts[node] == filing.starts[node + 1]) continue;
      matcher.match(mesh, contributions, static_cast<Index>(node),
                    {filed + filing.starts[node], filed + filing.starts[node + 1]});
      matcher.visit_all(worker, visitor);
    }
  };
  text::run_pipeline(mesh.nodes.size() > grain ? threads : 1, {claim, work, visitor.flush});
}

}  // namespace gwio::ops
