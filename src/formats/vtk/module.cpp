#include "formats/module.hpp"

namespace gwio::io {

std::vector<FormatEntry> vtk_formats() { return {}; }

}  // namespace gwio::io
