#include "formats/flow123d/records/read/reading.hpp"
#include "ops/data/levels.hpp"

namespace gwio::flow123d {

void read_heat(DeckReading& reading) {
  Node& equation = *reading.equations.heat;
  KeyReader reader(reading, equation, Subject::heat, reading.units_of(equation), Timing::step_end);
  const auto given = [&](const FieldKey& key) {
    return reader.field(key, Quantity::user, Fill::always);
  };
  const auto add_changed = [&](const FieldKey& key, Quantity quantity,
                               const std::optional<Field>& other, auto change) {
    std::optional<Field> field = reader.field(key, quantity);
    if (!field || !other) return;
    ops::combine(*field, &*other, missing, change);
    reading.model.fields.push_back(std::move(*field));
  };
  reader.add_fields(keys::init_temperature, Quantity::initial_temperature, Fill::always);
  reader.add_fields(keys::heat_porosity, Quantity::heat_porosity, Fill::always);
  add_changed(keys::fluid_heat_capacity, Quantity::fluid_heat_capacity, given(keys::fluid_density),
              std::multiplies<>());
  add_changed(keys::solid_heat_capacity, Quantity::solid_heat_capacity, given(keys::solid_density),
              std::multiplies<>());
  reader.add_fields(keys::fluid_heat_conductivity, Quantity::fluid_thermal_conductivity);
  reader.add_fields(keys::solid_heat_conductivity, Quantity::solid_thermal_conductivity);
  reader.add_fields(keys::fluid_thermal_source, Quantity::fluid_heat_source);
  reader.add_fields(keys::solid_thermal_source, Quantity::solid_heat_source);

  // Flow123d multiplies a dispersivity by the fluid's conductivity in place of its heat capacity.
  std::optional<Field> strength = given(keys::fluid_heat_conductivity);
  const std::optional<Field> capacity = given(keys::fluid_heat_capacity);
  bool is_as_meant = true;
  if (strength && capacity) {
    ops::combine(*strength, &*capacity, missing, [&](double conductivity, double per_mass) {
      return per_mass == 0 ? 0 : conductivity / per_mass;
    });
  }
  const auto weaken = [&](double dispersivity, double share) {
    is_as_meant &= !(dispersivity > 0 && share != 1);
    return dispersivity * share;
  };
  add_changed(keys::heat_disp_l, Quantity::heat_longitudinal_dispersivity, strength, weaken);
  add_changed(keys::heat_disp_t, Quantity::heat_transverse_dispersivity, strength, weaken);
  if (!is_as_meant) {
    reading.deck.trap(*equation.source, equation.at,
                      "Flow123d multiplies disp_l and disp_t of heat by fluid_heat_conductivity / "
                      "fluid_heat_capacity, and the model has them so");
  }
  read_transport_conditions(reading, reader, Process::heat,
                            {reading.is_yaml() ? &keys::heat_type : &keys::old_heat_type,
                             keys::bc_temperature, keys::bc_flux, keys::bc_robin_sigma});
}

}  // namespace gwio::flow123d
