#pragma once

#include "io/format_entry.hpp"

namespace gwio::flow123d {

const io::FormatTable& table();

}  // namespace gwio::flow123d
