#pragma once

// Which of the files on disk a write may replace.

#include "io/format_entry.hpp"

#include <set>

namespace gwio::io {

/// The values in a control file or an index that could be the names of files beside it. Comments
/// and descriptions do not count. Empty if the file cannot be read.
std::set<std::string> names_in(const std::filesystem::path& control_file);

/// Throws FileError if the job's output is another file of its input, or a model that its suffix
/// says is of another format. `WriteOptions::force` allows both.
void require_replaceable(const FormatTable& table, const WriteJob& job);

}  // namespace gwio::io
