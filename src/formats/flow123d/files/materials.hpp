#pragma once

#include "formats/flow123d/deck/cells.hpp"
#include "formats/flow123d/deck/deck.hpp"
#include "formats/flow123d/files/sections.hpp"

namespace gwio::flow123d {

/// A row of $Materials: the type is ten times the dimension plus the number of values, and
/// negative where they are those of the inverse.
struct MaterialConductivity {
  int type = 0;
  std::array<double, 6> values{};

  unsigned dimension() const { return static_cast<unsigned>(std::abs(type)) / 10; }
  unsigned count() const { return static_cast<unsigned>(std::abs(type)) % 10; }
  Quantity quantity() const;
};

MaterialConductivity read_conductivity(const ReadTable& table, std::size_t row);

/// Into fields on the elements of each material. The model's physics says what is in force.
void read_materials(Deck& deck, const text::Source& source, bool reactions);

/// Splits regions in which values vary, so write the mesh afterwards. True if it split any.
bool write_materials(Cells& cells, text::Output& out);

}  // namespace gwio::flow123d
