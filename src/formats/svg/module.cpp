#include "formats/module.hpp"

namespace gwio::io {

std::vector<FormatEntry> svg_formats() { return {}; }

}  // namespace gwio::io
