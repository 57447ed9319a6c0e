#pragma once

#include "io/format_entry.hpp"

namespace gwio::vtk {

const io::FormatTable& table();

}  // namespace gwio::vtk
