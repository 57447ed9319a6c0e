#include "formats/gmsh/data_names.hpp"

#include <algorithm>

namespace gwio::gmsh {

std::string data_name(const Model& model, const Field& field) {
  const std::string& unit = field.unit.symbol();
  return model.label(field) + (unit.empty() ? "" : " [" + unit + "]");
}

bool has_marks(const Field& field) {
  const bool like_unit = field.name.ends_with(']') && field.name.find(" [") != std::string::npos;
  return field.name.starts_with(node_set_prefix) || (like_unit && field.unit == Unit());
}

void interpret_data_name(std::string_view name, Field& field, Model& model) {
  const std::size_t bracket = name.rfind(" [");
  if (name.ends_with(']') && bracket != std::string_view::npos && bracket + 3 < name.size()) {
    field.unit = Unit(std::string(name.substr(bracket + 2, name.size() - bracket - 3)));
    name = name.substr(0, bracket);
  }
  field.name = name;
  const std::size_t slash = name.find('/');
  const auto quantity = find_quantity(name.substr(0, slash));
  if (!quantity || component_count(*quantity) != field.components || name.ends_with('/')) return;
  field.quantity = *quantity;
  if (slash == std::string_view::npos) return;

  field.name = name.substr(0, slash);
  const std::string_view species = name.substr(slash + 1);
  const auto known = std::find_if(model.species.begin(), model.species.end(),
                                  [&](const Species& other) { return other.name == species; });
  field.species = static_cast<Index>(known - model.species.begin());
  if (known == model.species.end()) model.species.push_back({std::string(species)});
}

}  // namespace gwio::gmsh
