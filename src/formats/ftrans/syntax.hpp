#pragma once

// The first line of each data file, and the blocks in braces.

#include "text/scanner.hpp"

namespace gwio::ftrans {

namespace heading {
inline constexpr std::string_view mesh = "[FRACTURE_FLOW_MESH]";
inline constexpr std::string_view times = "[FRACTURE_TRANSPORT_TIME_MESH]";
inline constexpr std::string_view coefficients = "[FRACTURE_TRANSPORT_COEFFICIENTS]";
inline constexpr std::string_view initial = "[FRACTURE_TRANSPORT_INITIAL_CONDITIONS]";
inline constexpr std::string_view conditions = "[FRACTURE_TRANSPORT_BOUNDARY_CONDITIONS]";
inline constexpr std::string_view results = "[FRACTURE_TRANSPORT_RESULTS]";
inline constexpr std::string_view estimates = "[FRACTURE_TRANSPORT_A_POSTERIORI_ERROR_ESTIMATES]";
}  // namespace heading

bool has_heading(const text::Source& source, std::string_view heading);
/// A cursor after the heading; a located error if the file has another.
text::Scanner after_heading(const text::Source& source, std::string_view heading);

/// Passes `name{` or `{name`, in any letter case, if it comes next.
bool open_block(text::Scanner& scanner, std::string_view name);
/// A cursor on the rows up to `}name`, which is passed.
text::Scanner block_rows(text::Scanner& scanner, std::string_view name);

}  // namespace gwio::ftrans
