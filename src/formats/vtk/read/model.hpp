#pragma once

#include "io/format_entry.hpp"

namespace gwio::vtk {

/// Throws UnsupportedError for VTK's other kinds of data set.
io::Match detect_vtu(const text::Source& source);
io::Match detect_pvd(const text::Source& source);

/// Reads a .vtu or a .pvd. Of a series, it reads the first frame; a step is read when it is asked
/// for.
void read_model(io::ReadJob& job, Model& model);

}  // namespace gwio::vtk
