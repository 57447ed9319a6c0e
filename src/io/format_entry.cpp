#include "io/format_entry.hpp"

#include "text/buffer.hpp"
#include "text/strings.hpp"

namespace gwio::io {

FormatInfo describe(Format format, std::string_view suffix, std::string_view description,
                    std::vector<Feature> carries) {
  return {format, name(format), suffix, description, false, std::move(carries)};
}

FormatTable::FormatTable(std::string_view families, std::vector<FormatEntry> rows)
    : families_(families), rows_(std::move(rows)) {
  for (FormatEntry& row : rows_) {
    row.info.readable = row.read != nullptr;
    row.info.writable = row.write != nullptr;
  }
}

const FormatEntry* FormatTable::find(std::optional<Format> format) const {
  for (const FormatEntry& row : rows_) {
    if (row.info.format == format) return &row;
  }
  return nullptr;
}

const FormatEntry& FormatTable::at(Format format) const {
  if (const FormatEntry* row = find(format)) return *row;
  throw UnsupportedError(
      text::concat(text::quoted(name(format)), " is not a format of ", families_),
      "gwio::read and gwio::write take every format");
}

}  // namespace gwio::io
