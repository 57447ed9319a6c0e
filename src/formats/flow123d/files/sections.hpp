#pragma once

// The layout that Flow123d's data files share: `$Name`, perhaps a count, rows, `$EndName`.

#include "io/format_entry.hpp"
#include "text/scanner.hpp"

#include <gwio/flow123d.hpp>

namespace gwio::flow123d {

/// A known section, the format of its file, and the block that usually opens that file.
struct SectionKind {
  std::string_view name;
  Format format;
  std::string_view heading;
  bool counted;
};

namespace section {
inline constexpr SectionKind neighbours{"Neighbours", Format::ngh, "NeighbourFormat", true};
inline constexpr SectionKind boundary{"BoundaryConditions", Format::bcd, "BoundaryFormat", true};
inline constexpr SectionKind transport{"Transport_BCD", Format::tbc, "Transport_BCDFormat", true};
inline constexpr SectionKind materials{"Materials", Format::mtr, "MaterialFormat", true};
inline constexpr SectionKind storativity{"Storativity", Format::mtr, "", false};
inline constexpr SectionKind geometry{"Geometry", Format::mtr, "", false};
inline constexpr SectionKind sorption{"Sorption", Format::mtr, "", false};
inline constexpr SectionKind fraction{"SorptionFraction", Format::mtr, "", false};
inline constexpr SectionKind porosity{"DualPorosity", Format::mtr, "", false};
inline constexpr SectionKind reactions{"Reactions", Format::mtr, "", false};
inline constexpr SectionKind sources{"Sources", Format::element_data, "", true};
inline constexpr SectionKind pressure{"PressureHead", Format::element_data, "ConcentrationFormat",
                                      true};
inline constexpr SectionKind concentrations{"Concentrations", Format::element_data,
                                            "ConcentrationFormat", true};
inline constexpr SectionKind substance_sources{"TransportSources", Format::element_data,
                                               "TransportSourceFormat", true};
}  // namespace section

/// Null for a name that is not known. Letter case does not matter.
const SectionKind* find_section_kind(std::string_view name);

/// The format that the first known section near the start belongs to.
std::optional<Format> format_of_sections(const text::Source& source);

/// Where a section is in its file.
struct SectionPlace {
  const text::Source* source = nullptr;
  std::string_view name{};  ///< Without the `$`.
  std::string_view remark{};
  std::string_view body{};  ///< Up to the next line that starts with `$`.
  bool closed = false;      ///< There is such a line.
};

/// All but the format blocks and the end markers.
std::vector<SectionPlace> find_sections(const text::Source& source);

/// The one section that is wanted from a file. Others that Flow123d would not read are skipped.
SectionPlace require_section(io::ReadJob& job, const text::Source& source, const SectionKind& kind);

/// A cursor at the first row of a counted section.
struct CountedRows {
  text::Scanner scanner;
  std::size_t count = 0;
};
CountedRows open_rows(const SectionPlace& place);
/// Deals with whatever follows the counted rows.
void close_rows(io::ReadJob& job, const SectionPlace& place, text::Scanner& scanner);

/// The rest of a row as text. A number with a decimal comma is refused.
std::string_view trailing_text(text::Scanner& line);

/// A section as a table, and the way back to the places of its rows.
struct ReadTable {
  SectionPlace place{};
  const char* first_row = nullptr;
  Table rows{};
  bool second_column_is_whole = true;  ///< In every row, as it is spelt.

  /// A cursor at a column of a row; column 0 is the id. For messages: it takes a pass.
  text::Scanner at(std::size_t row, std::size_t column = 0) const;
  /// The number in a column, from 1; a located error if the row is too short.
  double number(std::size_t row, std::size_t column, std::string_view what) const;
  Id whole(std::size_t row, std::size_t column, std::string_view what) const;
};
ReadTable read_table(io::ReadJob& job, const SectionPlace& place, const SectionKind& kind);

/// A section of any name as it stands.
Section read_section(io::ReadJob& job, const SectionPlace& place);

void write_heading(text::Buffer& out, const SectionKind& kind);
/// The heading, the name and the count.
void begin_section(text::Buffer& out, const SectionKind& kind, std::size_t count);
void end_section(text::Buffer& out, std::string_view name);
/// Ends a row with its text, changed so that it stays on its line and is not read as numbers.
void end_row(text::Buffer& out, std::string_view remark);
/// Whether `end_row` keeps the text as it is.
bool fits_row(std::string_view remark);
/// Whether `written` reads back as the same words on the same line.
bool keeps_words(std::string_view given, std::string_view written);
void write_section(io::WriteJob& job, text::Output& out, const Section& section);

void read_table_file(io::ReadJob& job, Model& model);
/// False if the model has no such part for the job's format.
bool write_table_file(io::WriteJob& job);

}  // namespace gwio::flow123d
