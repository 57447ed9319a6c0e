#pragma once

#include "formats/flow123d/deck/cells.hpp"
#include "formats/flow123d/deck/deck.hpp"

namespace gwio::flow123d {

void read_neighbour_file(io::ReadJob& job, Model& model);
/// From the native part, or else from the mesh.
void write_neighbour_file(io::WriteJob& job);

/// Into the links of the deck's mesh.
void read_neighbours(Deck& deck, const text::Source& source);
void write_neighbours(Cells& cells, text::Output& out);

}  // namespace gwio::flow123d
