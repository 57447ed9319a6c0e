#include "formats/module.hpp"

namespace gwio::io {

std::vector<FormatEntry> feflow_formats() { return {}; }

}  // namespace gwio::io
