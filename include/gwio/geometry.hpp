#pragma once

#include <gwio/model.hpp>

#include <limits>
#include <span>
#include <vector>

namespace gwio {

/// Up to four nodes: the corners of a side or an edge.
struct Corners {
  std::array<Index, 4> nodes{};
  unsigned count = 0;

  const Index* begin() const noexcept { return nodes.data(); }
  const Index* end() const noexcept { return nodes.data() + count; }
};

GWIO_API Corners side_nodes(const Mesh& mesh, Side side);
GWIO_API Corners edge_nodes(const Mesh& mesh, Side edge);

/// The mean of the corners.
GWIO_API Point centroid(const Mesh& mesh, Index element);
GWIO_API Point centroid(const Mesh& mesh, Side side);

/// Length, area or volume, from the corners; 1 for a point. Negative for an inverted solid.
GWIO_API double measure(const Mesh& mesh, Index element);
GWIO_API double measure(const Mesh& mesh, Side side);

/// Which elements are computed on: not points, not boundary markers, not inactive.
GWIO_API std::vector<bool> computed_elements(const Model& model);

/// The links that the nodes imply, in linear time. Sides with the same nodes are joined, unless
/// a lower-dimensional element lies on them: then each is coupled to that element.
/// Elements for which `use` is false are left out; an empty `use` takes all.
GWIO_API Links derive_links(const Mesh& mesh, const std::vector<bool>& use = {});

/// A file may join two edges that have different nodes, so that these nodes stand for one place.
/// This gives each node the lowest index among the nodes of its place; most get their own.
/// Where joined edges lie apart, the ends that are nearer to each other go together.
GWIO_API std::vector<Index> first_joined_nodes(const Mesh& mesh);

/// Numbers the distinct places that the sides of the computed elements occupy. Joined sides
/// share one facet; every other side, coupled or outer, has its own.
class GWIO_API Topology {
 public:
  /// Uses the mesh's links, completed from its nodes unless they are complete.
  explicit Topology(const Model& model);
  /// The same facets, found on so many threads.
  Topology(const Model& model, unsigned threads);

  bool is_computed(Index element) const { return computed_[element]; }
  std::size_t facet_count() const noexcept { return facets_.size(); }
  Index facet(Side side) const { return facet_of_[first_side_[side.element] + side.local]; }
  std::span<const Side> sides(Index facet) const { return facets_[facet]; }
  /// Neither joined nor coupled.
  bool is_outer(Index facet) const { return facets_[facet].size() == 1 && !coupled_[facet]; }
  const std::vector<Coupling>& couplings() const noexcept { return couplings_; }

 private:
  std::vector<bool> computed_;
  std::vector<Index> first_side_;
  std::vector<Index> facet_of_;
  Joints facets_;
  std::vector<bool> coupled_;
  std::vector<Coupling> couplings_;
};

}  // namespace gwio
