#pragma once

#include "io/format_entry.hpp"

namespace gwio::ftrans {

const io::FormatTable& table();

}  // namespace gwio::ftrans
