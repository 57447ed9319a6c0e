#include "formats/gmsh/data_names.hpp"

namespace gwio::gmsh {

bool has_marks(const Field& field) {
  const bool like_unit = field.name.ends_with(']') && field.name.find(" [") != std::string::npos;
  return field.name.starts_with(node_set_prefix) || (like_unit && field.unit == Unit());
}

}  // namespace gwio::gmsh
