#pragma once

#include "io/format_entry.hpp"

namespace gwio::feflow {

const io::FormatTable& table();

}  // namespace gwio::feflow
