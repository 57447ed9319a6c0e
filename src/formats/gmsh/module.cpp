#include "formats/module.hpp"

namespace gwio::io {

std::vector<FormatEntry> gmsh_formats() { return {}; }

}  // namespace gwio::io
