#pragma once

#include <gwio/geometry.hpp>

#include <functional>
#include <optional>

namespace gwio::ops {

/// What an element contributes to the search for things with the same nodes.
struct Contribution {
  bool sides = false;
  bool itself = false;  ///< Ignored for solids.
};

struct PlaceVisitor {
  /// Once for each set of corner nodes, with all the sides and elements that have it.
  std::function<void(unsigned worker, std::span<const Side>, std::span<const Index>)> visit;
  /// After a worker's run of visits, one at a time and in an order that no thread count changes.
  std::function<void(unsigned worker)> flush{};
};

/// Takes linear time.
void for_each_place(const Mesh& mesh,
                    const std::function<Contribution(Index element)>& contribution,
                    unsigned threads, const PlaceVisitor& visitor);

/// For each element for which `use` is false, a side of a used element with the same nodes.
std::vector<std::optional<Side>> find_marked_sides(const Mesh& mesh, const std::vector<bool>& use);

/// The same, but only where that side is an outer one: no other used element has it or lies on it.
std::vector<std::optional<Side>> find_marked_outer_sides(const Mesh& mesh,
                                                         const std::vector<bool>& use);

void append_links(Links& all, const Links& part);
/// Keeps the memory, for the next batch.
void clear_links(Links& links);

/// As `gwio::derive_links`.
Links derive_links_on(unsigned threads, const Mesh& mesh, const std::vector<bool>& use);

}  // namespace gwio::ops
