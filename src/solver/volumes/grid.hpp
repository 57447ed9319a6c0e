#pragma once

// The control volumes of the three schemes, as parts of elements.

#include "solver/cells.hpp"

namespace gwio::solver {

/// Barycentric coordinates.
using Weights = std::array<double, 4>;

struct Simplex {
  Simplex(const Mesh& mesh, Index element);

  unsigned corners = 0;  ///< As many as sides.
  double size = 0;
  std::array<Point, 4> points{};
  std::array<Point, 4> gradients{};  ///< Of the barycentric coordinates.

  unsigned dimension() const { return corners - 1; }
  unsigned corner_opposite(Index side) const;
  /// The outward normal of a side, as long as the side is large.
  Point side_area(Index side) const;
  /// `special` at the given corners, and equal shares of the rest at the others.
  Weights weights(std::initializer_list<unsigned> given, double special) const;
};

/// The part of a control volume that lies in one element.
struct Portion {
  Index volume = 0;
  Index element = 0;
  Index local = 0;  ///< The side or the corner that the volume surrounds.
  double size = 0;  ///< With the cross-section.
};

class Grid {
 public:
  /// Throws if the scheme cannot take the mesh.
  Grid(const Model& of_model, TransportScheme of_scheme);

  const Model& model;
  const Mesh& mesh;
  const TransportScheme scheme;
  const Topology topology;
  const std::vector<double> sections;
  std::vector<Index> elements;  ///< Those that are computed on.
  std::vector<Portion> portions;
  std::vector<Side> outer_sides;
  /// With FV, each outer side has a volume of no size behind the others, for its condition.
  Index volume_count = 0;

  /// Where the unknowns are.
  Location location() const {
    if (scheme == TransportScheme::fv_fe) return Location::nodes;
    return scheme == TransportScheme::fv ? Location::elements : Location::sides;
  }
  std::span<const Portion> portions_of(Index element) const;
  Index volume_of_node(Index node) const { return node_volumes_[node]; }
  Index volume_beyond(std::size_t outer) const {
    return static_cast<Index>(elements.size() + outer);
  }
  std::string name_of(Index element) const;

 private:
  std::vector<Index> first_portion_;
  std::vector<Index> node_volumes_;
};

inline constexpr Index no_volume = std::numeric_limits<Index>::max();

}  // namespace gwio::solver
