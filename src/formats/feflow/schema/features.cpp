#include "formats/feflow/schema/features.hpp"

#include "text/buffer.hpp"

namespace gwio::feflow {
namespace {

constexpr Process of_flow = Process::flow;
constexpr Process of_mass = Process::mass;
constexpr Process of_heat = Process::heat;

// After the area, the rows of each process are in the order of FRACTURES' columns.
constexpr auto feature_rows = std::to_array<FeatureProperty>({
    {of_flow, "AREA", "area", "", 1e-3, Quantity::cross_section},
    {of_flow, "COND", "flow_parameter", "", 8.64, Quantity::conductivity},
    {of_flow, "STOR", "storativity", "1", 1, Quantity::specific_yield},
    {of_flow, "COMP", "specific_storage", "1/m", 1e-4, Quantity::specific_storage},
    {of_flow, "SOUF", "water_source", "1/d", 0, Quantity::water_source},
    {of_flow, "DENS", "density_ratio", "1", 0},
    {of_flow, "EXPA", "expansion_coefficient", "1/K", 0},
    {of_flow, "TRAF_IN", "transfer_rate_in", "1/d", 0},
    {of_flow, "TRAF_OUT", "transfer_rate_out", "1/d", 0},
    {of_mass, "PORO", "porosity", "1", 1, Quantity::porosity},
    {of_mass, "SORP", "sorption_coefficient", "1", 0, Quantity::sorption_coefficient},
    {of_mass, "DIFF", "diffusion", "m2/d", 0, Quantity::diffusion},
    {of_mass, "LDISM", "longitudinal_dispersivity", "m", 0, Quantity::longitudinal_dispersivity},
    {of_mass, "TDISM", "transverse_dispersivity", "m", 0, Quantity::transverse_dispersivity},
    {of_mass, "DECA", "reaction_rate", "1/s", 0, Quantity::reaction_rate},
    {of_mass, "SOUT", "mass_source", "mg/(l d)", 0},
    {of_mass, "TRAT_IN", "mass_transfer_rate_in", "m/d", 0},
    {of_mass, "TRAT_OUT", "mass_transfer_rate_out", "m/d", 0},
    {of_heat, "POROH", "heat_porosity", "1", 1},
    {of_heat, "CAPACF", "fluid_heat_capacity", "J/(m3 K)", 4.2e6},
    {of_heat, "CAPACS", "solid_heat_capacity", "J/(m3 K)", 2.52e6},
    {of_heat, "CONDUCF", "fluid_thermal_conductivity", "J/(m d K)", 5.616e4},
    {of_heat, "CONDUCS", "solid_thermal_conductivity", "J/(m d K)", 2.592e5},
    {of_heat, "LDISH", "heat_longitudinal_dispersivity", "m", 5},
    {of_heat, "TDISH", "heat_transverse_dispersivity", "m", 0.5},
    {of_heat, "SOURCF", "fluid_heat_source", "J/(m3 d)", 0},
    {of_heat, "SOURCS", "solid_heat_source", "J/(m3 d)", 0},
    {of_heat, "TRAH_IN", "heat_transfer_rate_in", "J/(m2 d K)", 0},
    {of_heat, "TRAH_OUT", "heat_transfer_rate_out", "J/(m2 d K)", 0},
    {of_mass, "MULT_DENS", "species_density_ratio", "1"},
    {of_flow, "XCOND", "exchange_conductivity", "m/d"},
    {of_flow, "XLENGTH", "exchange_length", "m"},
    {of_flow, "XMODFUNC", "exchange_modulation", "1"},
    {of_flow, "XSTOR", "exchange_storage", ""},
    {of_mass, "XPORO", "exchange_porosity", "1"},
    {of_mass, "XDIFF", "exchange_diffusion", "m2/d"},
    {of_mass, "XLDIF", "exchange_dispersivity", "m"},
    {of_heat, "XPOROH", "exchange_heat_porosity", "1"},
    {of_heat, "XCAPACF", "exchange_fluid_heat_capacity", "J/(m3 K)"},
    {of_heat, "XCAPACS", "exchange_solid_heat_capacity", "J/(m3 K)"},
    {of_heat, "XCONDUCTF", "exchange_fluid_thermal_conductivity", "J/(m d K)"},
    {of_heat, "XCONDUCTS", "exchange_solid_thermal_conductivity", "J/(m d K)"},
    {of_heat, "XLDISH", "exchange_heat_dispersivity", "m"},
});

}  // namespace

std::span<const FeatureProperty> feature_properties() { return feature_rows; }

const FeatureProperty* find_feature_property(Process process, std::string_view id) {
  for (const FeatureProperty& row : feature_rows) {
    if (row.process == process && row.id == id) return &row;
  }
  return nullptr;
}

Unit shared_unit(const FeatureProperty& property, const Header& header) {
  if (property.quantity == Quantity::conductivity) return Unit("m/d");
  const bool freundlich = header.sorption == SorptionType::freundlich;
  if (property.quantity == Quantity::sorption_coefficient && freundlich) return {};
  return Unit(std::string(property.unit));
}

std::string feature_field_name(Process process, std::string_view id) {
  const FeatureProperty* known = find_feature_property(process, id);
  if (known != nullptr) return text::concat("feature_", known->name);
  return text::concat("feature_", name(process), ':', id);
}

std::span<const FeatureProperty> fracture_columns(Process process) {
  constexpr std::array<std::size_t, 4> starts{1, 9, 18, 29};
  const auto index = static_cast<std::size_t>(process);
  return feature_properties().subspan(starts[index], starts[index + 1] - starts[index]);
}

}  // namespace gwio::feflow
