#pragma once

// A .pow file: time series, each from a line `# id` to a line `END`.

#include "io/format_entry.hpp"

namespace gwio::feflow {

io::Match detect_pow(const text::Source& source);
void read_pow(io::ReadJob& job, Model& model);
void write_pow(io::WriteJob& job);

}  // namespace gwio::feflow
