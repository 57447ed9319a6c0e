#include "formats/vtk/read/names.hpp"

#include "io/viewing.hpp"
#include "model/label.hpp"

#include <algorithm>
#include <array>

namespace gwio::vtk {
namespace {

struct OutputName {
  std::string_view text;  // With an underscore first, it follows a substance's name.
  Quantity quantity;
};

constexpr std::array result_names{
    OutputName{"pressure_p0", Quantity::pressure_head},
    OutputName{"pressure_p1", Quantity::pressure_head},
    OutputName{"piezo_head_p0", Quantity::hydraulic_head},
    OutputName{"velocity_p0", Quantity::darcy_velocity},
    OutputName{"_conc", Quantity::concentration},
    OutputName{"_conc_immobile", Quantity::immobile_concentration},
    // Versions 1.6 and 1.7 compute in any units, and name the dimension.
    OutputName{"pressure_elements_[L]", Quantity::pressure_head},
    OutputName{"pressure_nodes_[L]", Quantity::pressure_head},
    OutputName{"piezo_head_elements_[L]", Quantity::hydraulic_head},
    OutputName{"velocity_elements_[L/T]", Quantity::darcy_velocity},
    OutputName{"_mobile_[M/L^3]", Quantity::concentration},
    OutputName{"_immobile_[M/L^3]", Quantity::immobile_concentration},
    OutputName{"_[M/L^3]", Quantity::concentration},
};

// Other programs have such names too, so they count only beside one of Flow123d's results.
constexpr std::array input_names{
    OutputName{"water_source_density", Quantity::water_source},
    OutputName{"storativity", Quantity::specific_storage},
    OutputName{"init_pressure", Quantity::initial_pressure_head},
    OutputName{"_init_conc", Quantity::initial_concentration},
};

const OutputName* find_name(std::span<const OutputName> names, const Field& field) {
  const OutputName* best = nullptr;
  for (const OutputName& known : names) {
    const bool fits = known.text.starts_with('_') ? field.name.size() > known.text.size() &&
                                                        field.name.ends_with(known.text)
                                                  : field.name == known.text;
    if (fits && field.components == component_count(known.quantity) &&
        (best == nullptr || known.text.size() > best->text.size())) {
      best = &known;
    }
  }
  return best;
}

// Names such as `A_init_conc` and `A_sources_conc` end as a concentration's does.
bool is_input_concentration(std::string_view name) {
  return name.ends_with("_init_conc") || name.ends_with("_sources_conc") ||
         name.ends_with("_bc_conc") || name.ends_with("_init_conc_immobile") ||
         name.ends_with("_sorbed_[M/L^3]");
}

const OutputName* find_result(const Field& field) {
  return is_input_concentration(field.name) ? nullptr : find_name(result_names, field);
}

void take_name(const OutputName& known, Field& field, std::vector<Species>& species) {
  if (known.text.starts_with('_'))
    field.species = species_labelled(
        species, std::string_view(field.name).substr(0, field.name.size() - known.text.size()));
  field.quantity = known.quantity;
  field.name = name(known.quantity);
}

// Flow123d writes all nine components.
void fold_anisotropy(Field& field) {
  if (field.name != "anisotropy" || field.components != 9) return;
  std::vector<double> six;
  for (std::size_t at = 0; at < field.data.size(); at += 9) {
    const double* t = field.data.data() + at;
    if (t[1] != t[3] || t[2] != t[6] || t[5] != t[7]) return;
    six.insert(six.end(), {t[0], t[4], t[8], t[1], t[2], t[5]});
  }
  field.data = std::move(six);
  field.components = 6;
  field.quantity = Quantity::anisotropy_tensor;
  field.name = name(field.quantity);
}

void take_label(Field& field, std::vector<Species>& species) {
  const std::string label = field.name;
  const Label parts = split_label(label);
  const std::optional<Quantity> quantity = find_quantity(parts.name);
  if (!quantity || component_count(*quantity) != field.components || label.ends_with('/')) return;
  field.quantity = *quantity;
  field.name = parts.name;
  if (parts.species) field.species = species_labelled(species, *parts.species);
  // VTK lists yz before xz.
  if (!io::is_symmetric_tensor(field)) return;
  for (std::size_t at = 0; at < field.data.size(); at += 6)
    std::swap(field.data[at + 4], field.data[at + 5]);
}

}  // namespace

void interpret_names(std::vector<Field>& fields, std::vector<Species>& species) {
  // Flow123d states no units, so an array that has one is someone else's.
  const auto result_of = [](const Field& field) {
    return field.unit == Unit() ? find_result(field) : nullptr;
  };
  const bool is_in_si = std::any_of(fields.begin(), fields.end(), [&](const Field& field) {
    return result_of(field) != nullptr && !field.name.ends_with(']');
  });
  for (Field& field : fields) {
    const OutputName* known = result_of(field);
    if (known == nullptr && is_in_si) known = find_name(input_names, field);
    if (known != nullptr) {
      take_name(*known, field, species);
    } else {
      take_label(field, species);
    }
    if (!is_in_si) continue;
    fold_anisotropy(field);
    // Flow123d calls its temperatures kelvin, and decks give them in either scale.
    if (field.unit == Unit() && field.quantity != Quantity::temperature)
      field.unit = standard_unit(field.quantity);
  }
}

}  // namespace gwio::vtk
