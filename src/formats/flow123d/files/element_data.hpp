#pragma once

#include "formats/flow123d/deck/cells.hpp"
#include "formats/flow123d/deck/deck.hpp"
#include "formats/flow123d/files/sections.hpp"

namespace gwio::flow123d {

/// The quantity and species of each value in a row of a section of element data.
std::vector<std::pair<Quantity, std::optional<Index>>> data_columns(const SectionKind& kind,
                                                                    std::size_t species);

void read_element_data(Deck& deck, const text::Source& source, const SectionKind& kind);

/// Whether the model has any of the section's quantities.
bool has_element_data(const Cells& cells, const SectionKind& kind);
void write_element_data(Cells& cells, text::Output& out, const SectionKind& kind);

/// From the native part, or else each section that the model has values for.
void write_element_data_file(io::WriteJob& job);

}  // namespace gwio::flow123d
