#include "formats/feflow/write/recognition.hpp"

#include "formats/feflow/schema/materials.hpp"
#include "model/label.hpp"
#include "model/traits.hpp"

#include <algorithm>

namespace gwio::feflow {
namespace {

std::optional<Quantity> recognised_quantity(const Field& field) {
  if (field.quantity != Quantity::user) return std::nullopt;
  const std::string_view name = split_label(field.name).name;
  const std::optional<Quantity> quantity = find_quantity(name);
  if (quantity && component_count(*quantity) == field.components) {
    const bool is_state =
        role_of(*quantity) == QuantityRole::result || role_of(*quantity) == QuantityRole::initial;
    return is_state || field.on == Location::elements ? quantity : std::nullopt;
  }
  const bool is_native = is_material_name(name) || name.starts_with("feature_");
  if (is_native && field.components == 1 && field.on == Location::elements) return Quantity::native;
  return std::nullopt;
}

}  // namespace

bool has_recognisable_fields(const Model& model) {
  return std::any_of(model.fields.begin(), model.fields.end(),
                     [](const Field& field) { return recognised_quantity(field).has_value(); });
}

Model with_recognised_fields(Model model) {
  for (Field& field : model.fields) {
    const std::optional<Quantity> quantity = recognised_quantity(field);
    if (!quantity) continue;
    field.quantity = *quantity;
    const Label label = split_label(field.name);
    if (!label.species) continue;
    field.species = species_labelled(model.species, *label.species);
    field.name.resize(label.name.size());
  }
  return model;
}

}  // namespace gwio::feflow
