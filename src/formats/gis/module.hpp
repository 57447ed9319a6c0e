#pragma once

#include "io/format_entry.hpp"

namespace gwio::gis {

const io::FormatTable& table();

}  // namespace gwio::gis
