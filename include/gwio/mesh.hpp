#pragma once

#include <gwio/export.hpp>

#include <array>
#include <compare>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace gwio {

using Index = std::uint32_t;  ///< A position in one of the Model's arrays, from 0.
using Id = std::int64_t;      ///< The number that a file gives an item.
using Point = std::array<double, 3>;

/// The values are Gmsh's type numbers; its higher-order types are valid without a name here.
enum class ElementType : std::uint8_t {
  line = 1,
  triangle = 2,
  quadrangle = 3,
  tetrahedron = 4,
  hexahedron = 5,
  prism = 6,
  pyramid = 7,
  line3 = 8,
  triangle6 = 9,
  quadrangle9 = 10,
  tetrahedron10 = 11,
  hexahedron27 = 12,
  prism18 = 13,
  pyramid14 = 14,
  point = 15,
  quadrangle8 = 16,
  hexahedron20 = 17,
  prism15 = 18,
  pyramid13 = 19,
};

/// 0 for a number that is no element type.
GWIO_API unsigned node_count(ElementType type) noexcept;
GWIO_API unsigned dimension(ElementType type) noexcept;
/// The first-order type with the same corners, which are the element's first nodes.
GWIO_API ElementType shape(ElementType type) noexcept;
/// The name of the type's shape.
GWIO_API std::string_view name(ElementType type) noexcept;

/// Sides are the ends of a line, the edges of a polygon and the faces of a solid.
/// Side k of a polygon joins its corners k and k + 1; side k of a tetrahedron is opposite
/// corner k. Prisms and hexahedra: the first end, the second end, then the walls from the one
/// at corners 0 and 1. Pyramids: the base, then the walls. Faces of solids wind outward.
GWIO_API unsigned side_count(ElementType type) noexcept;
GWIO_API std::span<const std::uint8_t> side_corners(ElementType type, unsigned side) noexcept;

/// Edges of a polygon are its sides. Those of a tetrahedron are 01 02 03 12 13 23.
GWIO_API std::span<const std::array<std::uint8_t, 2>> edge_corners(ElementType type) noexcept;

/// A side, or an edge, named by an element and its local number there.
struct Side {
  Index element = 0;
  Index local = 0;

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the 0 of a comparison for a pointer
  friend auto operator<=>(const Side&, const Side&) = default;
};

/// A file's numbers for its nodes or elements: `first`, `first` + 1, ... unless they are listed.
struct Ids {
  Id first = 1;
  std::vector<Id> listed{};

  Id operator[](std::size_t index) const {
    return listed.empty() ? first + static_cast<Id>(index) : listed[index];
  }
};

/// Nodes run slice by slice and the first elements layer by layer, both from the top.
struct Layering {
  Index layers = 0;
  Index nodes_per_slice = 0;
  Index elements_per_layer = 0;

  friend bool operator==(const Layering&, const Layering&) = default;
};

/// Groups of sides that are one place, in one flat array.
struct Joints {
  std::vector<Index> offsets{0};
  std::vector<Side> sides{};

  std::size_t size() const noexcept { return offsets.size() - 1; }
  std::span<const Side> operator[](std::size_t joint) const {
    return std::span(sides).subspan(offsets[joint], offsets[joint + 1] - offsets[joint]);
  }
  void add(std::span<const Side> joined) {
    sides.insert(sides.end(), joined.begin(), joined.end());
    offsets.push_back(static_cast<Index>(sides.size()));
  }
};

/// An element that lies on a side of an element of the next dimension. The flow between them is
/// coefficient × the side's measure × the higher element's cross-section × the head difference.
struct Coupling {
  Index lower = 0;
  Side higher{};
  double coefficient = 1;  ///< Per `Model::time_unit`.
};

/// An element that runs through one of a higher dimension.
struct Overlap {
  Index lower = 0;
  Index higher = 0;
  double share = 1;  ///< Of the lower element's measure.
  double coefficient = 1;
};

/// Connections that a file states.
struct Links {
  /// True if these are all there are. If false, sides with the same nodes are joined too.
  bool complete = false;
  Joints joints{};
  std::vector<Coupling> couplings{};
  std::vector<Overlap> overlaps{};
};

/// How a model in the x-y plane lies in the world. In the last two, y is up.
enum class Projection { none, horizontal, vertical, axisymmetric };

/// Elements of mixed type, in Gmsh's node order and the file's element order.
struct GWIO_API Mesh {
  std::vector<Point> nodes{};  ///< In metres, relative to `origin`.
  std::vector<ElementType> types{};
  std::vector<Index> offsets{0};  ///< Element e's nodes are connectivity[offsets[e], offsets[e+1]).
  std::vector<Index> connectivity{};
  Ids node_ids{};
  Ids element_ids{};
  Point origin{};
  Projection projection = Projection::none;
  std::optional<Layering> layering{};
  Links links{};

  std::size_t element_count() const noexcept { return types.size(); }
  std::span<const Index> element(std::size_t index) const {
    return {connectivity.data() + offsets[index], offsets[index + 1] - offsets[index]};
  }

  /// These two give the new item the next free id.
  Index add_node(const Point& point);
  Index add_element(ElementType type, std::span<const Index> element_nodes);

  /// The highest dimension of any element.
  unsigned dimension() const noexcept;
};

}  // namespace gwio
