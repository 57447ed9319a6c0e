#include "model/label.hpp"

namespace gwio {

Label split_label(std::string_view label) {
  const std::size_t slash = label.find('/');
  if (slash == std::string_view::npos) return {label};
  return {label.substr(0, slash), label.substr(slash + 1)};
}

Index species_labelled(std::vector<Species>& species, std::string_view label) {
  for (Index s = 0; s < species.size(); ++s) {
    if (species[s].name == label || (species[s].name.empty() && label == std::to_string(s + 1)))
      return s;
  }
  species.push_back({label == std::to_string(species.size() + 1) ? "" : std::string(label)});
  return static_cast<Index>(species.size() - 1);
}

std::string full_label(const Model& model, const Field& field) {
  const std::string& unit = field.unit.symbol();
  return model.label(field) + (unit.empty() ? "" : " [" + unit + "]");
}

void apply_label(std::string_view label, Field& field, Model& model) {
  const std::size_t bracket = label.rfind(" [");
  if (label.ends_with(']') && bracket != std::string_view::npos && bracket + 3 < label.size()) {
    field.unit = Unit(std::string(label.substr(bracket + 2, label.size() - bracket - 3)));
    label = label.substr(0, bracket);
  }
  field.name = label;
  const Label parts = split_label(label);
  const std::optional<Quantity> quantity = find_quantity(parts.name);
  if (!quantity || component_count(*quantity) != field.components || label.ends_with('/')) return;
  field.quantity = *quantity;
  field.name = parts.name;
  if (parts.species) field.species = species_labelled(model.species, *parts.species);
}

}  // namespace gwio
