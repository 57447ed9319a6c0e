#pragma once

#include "io/format_entry.hpp"

namespace gwio::gmsh {

const io::FormatTable& table();

}  // namespace gwio::gmsh
