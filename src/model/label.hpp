#pragma once

// Where a format has only a name for a field, the name carries the rest: `concentration/nitrate
// [mg/l]`.

#include <gwio/model.hpp>

namespace gwio {

struct Label {
  std::string_view name{};
  std::optional<std::string_view> species{};
};

/// Splits `name/species` at its first slash.
Label split_label(std::string_view label);

/// The species with that name, or without one and with that number from 1. It is added if it is
/// new.
Index species_labelled(std::vector<Species>& species, std::string_view label);

/// The field's label, and its unit in brackets if it states one.
std::string full_label(const Model& model, const Field& field);

/// Sets the field's name, unit, quantity and species from a full label.
void apply_label(std::string_view label, Field& field, Model& model);

}  // namespace gwio
