#pragma once

// FTRANS's results and its a-posteriori estimates. Both need their deck, which has the mesh.

#include "formats/ftrans/data/blocks.hpp"

namespace gwio::ftrans {

/// A row of results has the element's value, those of its sides and those of its nodes.
inline constexpr std::size_t result_width = 7;
inline constexpr std::size_t first_side_column = 1;
inline constexpr std::size_t first_node_column = 4;

void read_results(io::ReadJob& job, Model& model);
void write_results(io::WriteJob& job);

void read_estimates(io::ReadJob& job, Model& model);
void write_estimates(io::WriteJob& job);

/// Loads the deck that the job's file belongs to.
void read_own_deck(io::ReadJob& job, Model& model);
bool names_file(const std::optional<std::string>& name, const std::filesystem::path& file);

/// A cursor after the heading and the line of description.
text::Scanner after_title(const text::Source& source, std::string_view heading);
void write_title(io::WriteJob& job, std::string_view heading);

/// Reads one row of `width` values for each element, in any order. By element, then column.
std::vector<double> read_element_rows(text::Scanner& in, const NetworkIndex& index,
                                      std::size_t elements, std::size_t width);

}  // namespace gwio::ftrans
