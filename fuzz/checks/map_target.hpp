#pragma once

#include <string>
#include <string_view>

namespace gwio::fuzz {

/// The input is a line that asks for a map, a chart or a GeoPackage, and then a file or a deck.
/// Empty if the write is refused with a gwio::Error and leaves no file, or gives an SQLite
/// database, or well-formed SVG whose positions are all finite. Else what went wrong.
std::string find_map_fault(std::string_view input);

}  // namespace gwio::fuzz
