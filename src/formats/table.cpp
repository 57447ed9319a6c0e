#include "formats/module.hpp"

#include <array>

namespace gwio {
namespace io {

const std::vector<FormatEntry>& format_table() {
  static const std::vector<FormatEntry> table = [] {
    std::vector<FormatEntry> rows;
    for (const auto module : {feflow_formats, gmsh_formats, flow123d_formats, ftrans_formats,
                              vtk_formats, svg_formats}) {
      for (FormatEntry& row : module()) rows.push_back(std::move(row));
    }
    return rows;
  }();
  return table;
}

const FormatEntry& entry(Format format) {
  for (const FormatEntry& row : format_table()) {
    if (row.info.format == format) return row;
  }
  throw UnsupportedError("there is no format number " + std::to_string(static_cast<int>(format)));
}

}  // namespace io

std::vector<FormatInfo> formats() {
  std::vector<FormatInfo> list;
  for (const io::FormatEntry& row : io::format_table()) list.push_back(row.info);
  return list;
}

std::string_view name(Format format) { return io::entry(format).info.name; }

std::string_view name(Feature feature) {
  constexpr std::array names{"mesh",      "links",      "sets",
                             "fields",    "conditions", "time_series",
                             "species",   "problem",    "observation_points",
                             "supermesh", "results"};
  return names.at(static_cast<std::size_t>(feature));
}

std::optional<Format> find_format(std::string_view name) {
  for (const io::FormatEntry& row : io::format_table()) {
    if (row.info.name == name) return row.info.format;
  }
  return std::nullopt;
}

std::string_view version() { return GWIO_VERSION; }

}  // namespace gwio
