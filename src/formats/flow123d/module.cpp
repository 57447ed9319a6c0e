#include "formats/module.hpp"

namespace gwio::io {

std::vector<FormatEntry> flow123d_formats() { return {}; }

}  // namespace gwio::io
