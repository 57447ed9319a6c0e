#pragma once

// Where the nodes and elements of one mesh lie in another mesh of the same site.

#include <gwio/query.hpp>

namespace gwio::ops {

/// Finds the nearest of some points, in time that grows with the logarithm of their number.
class NearestNode {
 public:
  /// The points must outlive it. `among` must not be empty.
  NearestNode(const std::vector<Point>& points, std::vector<Index> among);
  Index to(const Point& point) const;

 private:
  struct Best {
    Index node = 0;
    double distance = 0;
  };
  void arrange(std::size_t first, std::size_t last);
  void search(std::size_t first, std::size_t last, const Point& point, Best& best) const;

  const std::vector<Point>& points_;
  std::vector<Index> order_;        // The middle of each range splits it.
  std::vector<std::uint8_t> axes_;  // Along which it does.
};

/// The nodes that a value is interpolated between, with the heaviest first.
struct Stencil {
  struct Share {
    Index node = 0;
    double weight = 0;
  };
  std::vector<Share> shares{};
  Index element = 0;
  std::optional<Side> side{};  ///< The outer side that the point was put on.
  bool is_beyond = false;      ///< It is further outside than a curved border explains.
  /// It is inside, and its nodes are all on the border: what they share is the border's alone.
  bool cuts_corner = false;
};

/// The elements of the highest dimension of a mesh, as a place to look points up in.
class Body {
 public:
  /// The mesh must outlive it.
  explicit Body(const Mesh& of_mesh);

  /// A point outside goes to the nearest outer side. So does one that is `on_border` of its own
  /// mesh and near such a side, since two meshes cut a curved border in different places.
  Stencil stencil_at(const Point& point, bool on_border) const;

  const Mesh& mesh;
  const std::vector<bool> elements;
  const std::vector<Side> outer;
  const std::vector<bool> outer_nodes;

 private:
  Stencil on_nearest_side(const Point& point, double& share_of_side) const;

  Locator locator_;
  NearestNode nearest_;
  std::vector<std::vector<Index>> sides_at_;  // For each node, positions in `outer`.
};

}  // namespace gwio::ops
