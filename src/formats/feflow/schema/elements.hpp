#pragma once

// FEFLOW's element types, and how it numbers the faces and edges that it never lists.

#include "formats/feflow/schema/header.hpp"
#include "model/traits.hpp"

#include <gwio/field.hpp>

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

namespace gwio::feflow {

/// For the numbers in VARNODE.
std::optional<ElementType> type_with_code(std::int64_t code);
int code_of(ElementType type);

/// The type of every element where NODE gives each so many nodes.
std::optional<ElementType> uniform_type(unsigned dimension, std::int64_t nodes);

/// FEFLOW lists the top face of a prism or a hexahedron first, and Gmsh last. Node k of one order
/// is node (k + this) modulo the count of the other.
constexpr unsigned turn_of(ElementType type) { return end_corners(type); }

/// Changes FEFLOW's order of an element's nodes into Gmsh's, or back.
inline void swap_ends(ElementType type, Index* nodes) {
  std::swap_ranges(nodes, nodes + turn_of(type), nodes + turn_of(type));
}

/// The faces or the edges of an unstructured mesh's first elements, numbered on first sight.
class Numbering {
 public:
  Numbering(const Mesh& mesh, Index elements, Location on);

  std::size_t size() const noexcept { return places_.size(); }
  /// Nothing where the order within an element is not known.
  std::optional<Side> place(Index number) const;
  std::optional<Index> number(Side side) const;

 private:
  std::vector<Index> first_slots_;  // By element; a slot is one local face or edge.
  std::vector<Index> numbers_;      // By slot.
  std::vector<Side> places_;
  std::vector<bool> certain_;
};

}  // namespace gwio::feflow
