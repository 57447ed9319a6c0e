#include "formats/vtk/cell_kinds.hpp"

#include <algorithm>

namespace gwio::vtk {
namespace {

const std::vector<CellKind>& written_kinds() {
  using enum ElementType;
  static const std::vector<CellKind> kinds{
      {point, 1},
      {line, 3},
      {triangle, 5},
      {quadrangle, 9},
      {tetrahedron, 10},
      {hexahedron, 12},
      {prism, 13},
      {pyramid, 14},
      {line3, 21},
      {triangle6, 22},
      {quadrangle8, 23},
      {quadrangle9, 28},
      {tetrahedron10, 24, {0, 1, 2, 3, 4, 5, 6, 7, 9, 8}},
      {hexahedron20, 25, {0, 1, 2, 3, 4, 5, 6, 7, 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15}},
      {hexahedron27, 29, {0,  1,  2,  3,  4,  5,  6,  7,  8,  11, 13, 9,  16, 18,
                          19, 17, 10, 12, 14, 15, 22, 23, 21, 24, 20, 25, 26}},
      {prism15, 26, {0, 1, 2, 3, 4, 5, 6, 9, 7, 12, 14, 13, 8, 10, 11}},
      {prism18, 32, {0, 1, 2, 3, 4, 5, 6, 9, 7, 12, 14, 13, 8, 10, 11, 15, 17, 16}},
      {pyramid13, 27, {0, 1, 2, 3, 4, 5, 8, 10, 6, 7, 9, 11, 12}},
  };
  return kinds;
}

}  // namespace

// Before VTK 9.7, a wedge of 6 or 15 nodes winds the other way round than a Gmsh prism.
const CellKind& cell_kind(ElementType type, VtkVersion version) {
  using enum ElementType;
  static const CellKind mirrored{prism, 13, {0, 2, 1, 3, 5, 4}};
  static const CellKind mirrored15{prism15, 26, {0, 2, 1, 3, 5, 4, 7, 9, 6, 13, 14, 12, 8, 11, 10}};
  const bool mirrors = std::pair(version.major_number, version.minor_number) < std::pair(9U, 7U);
  if (mirrors && (type == prism || type == prism15)) return type == prism ? mirrored : mirrored15;
  const std::vector<CellKind>& kinds = written_kinds();
  const ElementType wanted = type == pyramid14 ? pyramid13 : type;
  const auto found = std::find_if(kinds.begin(), kinds.end(),
                                  [&](const CellKind& kind) { return kind.type == wanted; });
  return found != kinds.end() ? *found : cell_kind(shape(type), version);
}

const CellKind* find_cell_kind(Id number, std::size_t nodes) {
  using enum ElementType;
  // Poly-vertices, poly-lines, strips and polygons that are one element, then pixels and voxels.
  static const std::vector<CellKind> aliases{{point, 2},
                                             {line, 4},
                                             {triangle, 6},
                                             {triangle, 7},
                                             {quadrangle, 7},
                                             {quadrangle, 8, {0, 1, 3, 2}},
                                             {hexahedron, 11, {0, 1, 3, 2, 4, 5, 7, 6}}};
  for (const std::vector<CellKind>* kinds : {&written_kinds(), &aliases}) {
    for (const CellKind& kind : *kinds) {
      if (kind.number == number && node_count(kind.type) == nodes) return &kind;
    }
  }
  return nullptr;
}

}  // namespace gwio::vtk
