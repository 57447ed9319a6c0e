#pragma once

#include "formats/read_job.hpp"
#include "formats/write_job.hpp"

#include <string_view>
#include <vector>

namespace gwio::io {

/// How well a file's content fits a format. The best match wins; of equals, the first.
enum class Match { no, possible, certain };

/// Where a family of formats has its values and conditions; `write` converts between these.
enum class Form { any, nodes, cells, fractures };

/// One row of the format table.
struct FormatEntry {
  FormatInfo info{};
  /// Must be quick on large files. May throw UnsupportedError to name a file that it knows to be
  /// another program's, or a kind that cannot be read.
  Match (*detect)(const text::Source& source) = nullptr;
  void (*read)(ReadJob& job, Model& model) = nullptr;
  void (*write)(WriteJob& job) = nullptr;
  Form form = Form::any;
  /// False if a binary file of the format can be read, but not be made again.
  bool writes_binary = true;
};

std::vector<FormatEntry> feflow_formats();
std::vector<FormatEntry> gmsh_formats();
std::vector<FormatEntry> flow123d_formats();
std::vector<FormatEntry> ftrans_formats();
std::vector<FormatEntry> vtk_formats();
std::vector<FormatEntry> svg_formats();

const std::vector<FormatEntry>& format_table();
const FormatEntry& entry(Format format);

}  // namespace gwio::io
