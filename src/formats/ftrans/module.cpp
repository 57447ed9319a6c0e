#include "formats/module.hpp"

namespace gwio::io {

std::vector<FormatEntry> ftrans_formats() { return {}; }

}  // namespace gwio::io
