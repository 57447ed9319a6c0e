#pragma once

#include <gwio/io.hpp>

namespace gwio::vtk {

struct CellKind {
  ElementType type;
  std::uint8_t number;
  std::vector<std::uint8_t> order{};  ///< For each of VTK's nodes, Gmsh's. Empty if they agree.
};

/// The cell that an element is written as. It may be of a lower order.
const CellKind& cell_kind(ElementType type, VtkVersion version);

/// The kind of a cell with that type number and so many nodes, with wedges as VTK 9.7 has them.
/// Null if it is no element.
const CellKind* find_cell_kind(Id number, std::size_t nodes);

}  // namespace gwio::vtk
