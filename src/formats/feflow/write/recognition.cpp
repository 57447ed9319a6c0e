#include "formats/feflow/write/recognition.hpp"

#include "formats/feflow/schema/materials.hpp"

#include <algorithm>

namespace gwio::feflow {
namespace {

std::optional<Quantity> recognised_quantity(const Field& field) {
  if (field.quantity != Quantity::user) return std::nullopt;
  const std::string_view name = std::string_view(field.name).substr(0, field.name.find('/'));
  const std::optional<Quantity> quantity = find_quantity(name);
  if (quantity && component_count(*quantity) == field.components) {
    const bool is_state = *quantity <= Quantity::initial_temperature;
    return is_state || field.on == Location::elements ? quantity : std::nullopt;
  }
  const bool is_native = is_material_name(name) || name.starts_with("feature_");
  if (is_native && field.components == 1 && field.on == Location::elements) return Quantity::native;
  return std::nullopt;
}

// A species without a name is labelled with its number.
Index species_labelled(std::vector<Species>& species, const std::string& label) {
  for (Index s = 0; s < species.size(); ++s) {
    if (species[s].name == label || (species[s].name.empty() && label == std::to_string(s + 1)))
      return s;
  }
  species.push_back({label == std::to_string(species.size() + 1) ? "" : label});
  return static_cast<Index>(species.size() - 1);
}

}  // namespace

bool has_recognisable_fields(const Model& model) {
  return std::any_of(model.fields.begin(), model.fields.end(),
                     [](const Field& field) { return recognised_quantity(field).has_value(); });
}

Model with_recognised_fields(Model model) {
  // A bare mesh has no unit of time, so values without a unit are FEFLOW's own.
  if (model.physics == Physics{}) model.time_unit = TimeUnit::day;
  for (Field& field : model.fields) {
    const std::optional<Quantity> quantity = recognised_quantity(field);
    if (!quantity) continue;
    field.quantity = *quantity;
    const std::size_t slash = field.name.find('/');
    if (slash == std::string::npos) continue;
    field.species = species_labelled(model.species, field.name.substr(slash + 1));
    field.name.resize(slash);
  }
  return model;
}

}  // namespace gwio::feflow
