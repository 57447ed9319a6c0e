#include <gwio/quantity.hpp>

#include "model/traits.hpp"

#include <array>

namespace gwio {
namespace {

using Role = QuantityRole;

constexpr std::array quantity_traits{
    QuantityTraits{Quantity::user, "user", Role::none, ""},
    QuantityTraits{Quantity::native, "native", Role::none, ""},
    QuantityTraits{Quantity::hydraulic_head, "hydraulic_head", Role::result, "m"},
    QuantityTraits{Quantity::pressure_head, "pressure_head", Role::result, "m"},
    QuantityTraits{Quantity::darcy_velocity, "darcy_velocity", Role::result, "m/s", 3, true},
    QuantityTraits{Quantity::concentration, "concentration", Role::result, "kg/m3"},
    QuantityTraits{Quantity::immobile_concentration, "immobile_concentration", Role::result,
                   "kg/m3"},
    QuantityTraits{Quantity::temperature, "temperature", Role::result, "degC"},
    QuantityTraits{Quantity::initial_head, "initial_head", Role::initial, "m"},
    QuantityTraits{Quantity::initial_pressure_head, "initial_pressure_head", Role::initial, "m"},
    QuantityTraits{Quantity::initial_concentration, "initial_concentration", Role::initial,
                   "kg/m3"},
    QuantityTraits{Quantity::initial_immobile_concentration, "initial_immobile_concentration",
                   Role::initial, "kg/m3"},
    QuantityTraits{Quantity::initial_temperature, "initial_temperature", Role::initial, "degC"},
    QuantityTraits{Quantity::conductivity, "conductivity", Role::conductivity, "m/s"},
    QuantityTraits{Quantity::conductivity_x, "conductivity_x", Role::conductivity, "m/s"},
    QuantityTraits{Quantity::conductivity_y, "conductivity_y", Role::conductivity, "m/s"},
    QuantityTraits{Quantity::conductivity_z, "conductivity_z", Role::conductivity, "m/s"},
    QuantityTraits{Quantity::conductivity_tensor, "conductivity_tensor", Role::conductivity, "m/s",
                   6},
    QuantityTraits{Quantity::local_conductivity_tensor, "local_conductivity_tensor",
                   Role::conductivity, "m/s", 3},
    QuantityTraits{Quantity::resistivity, "resistivity", Role::conductivity, "s/m"},
    QuantityTraits{Quantity::resistivity_tensor, "resistivity_tensor", Role::conductivity, "s/m",
                   6},
    QuantityTraits{Quantity::local_resistivity_tensor, "local_resistivity_tensor",
                   Role::conductivity, "s/m", 3},
    QuantityTraits{Quantity::transmissivity, "transmissivity", Role::conductivity, "m2/s"},
    QuantityTraits{Quantity::anisotropy_ratio, "anisotropy_ratio", Role::anisotropy, "1"},
    QuantityTraits{Quantity::anisotropy_angle, "anisotropy_angle", Role::anisotropy, "deg"},
    QuantityTraits{Quantity::anisotropy_tensor, "anisotropy_tensor", Role::anisotropy, "1", 6},
    QuantityTraits{Quantity::cross_section, "cross_section", Role::geometry, ""},
    QuantityTraits{Quantity::aquifer_top, "aquifer_top", Role::geometry, "m"},
    QuantityTraits{Quantity::aquifer_bottom, "aquifer_bottom", Role::geometry, "m"},
    QuantityTraits{Quantity::active, "active", Role::geometry, "1"},
    QuantityTraits{Quantity::specific_storage, "specific_storage", Role::flow, "1/m"},
    QuantityTraits{Quantity::storage_coefficient, "storage_coefficient", Role::flow, "1"},
    QuantityTraits{Quantity::specific_yield, "specific_yield", Role::flow, "1"},
    QuantityTraits{Quantity::water_source, "water_source", Role::flow, "1/s"},
    QuantityTraits{Quantity::recharge, "recharge", Role::flow, "m/s"},
    QuantityTraits{Quantity::top_bottom_inflow, "top_bottom_inflow", Role::flow, "m/s"},
    QuantityTraits{Quantity::transfer_rate_in, "transfer_rate_in", Role::flow, "1/s", 1, true},
    QuantityTraits{Quantity::transfer_rate_out, "transfer_rate_out", Role::flow, "1/s", 1, true},
    QuantityTraits{Quantity::coupling_factor, "coupling_factor", Role::flow, ""},
    QuantityTraits{Quantity::porosity, "porosity", Role::transport, "1"},
    QuantityTraits{Quantity::immobile_porosity, "immobile_porosity", Role::transport, "1"},
    QuantityTraits{Quantity::exchange_rate, "exchange_rate", Role::transport, "1/s"},
    QuantityTraits{Quantity::bulk_density, "bulk_density", Role::transport, "kg/m3"},
    QuantityTraits{Quantity::sorption_fraction, "sorption_fraction", Role::transport, "1"},
    QuantityTraits{Quantity::sorption_isotherm, "sorption_isotherm", Role::transport, "1"},
    QuantityTraits{Quantity::sorption_coefficient, "sorption_coefficient", Role::transport, ""},
    QuantityTraits{Quantity::sorption_parameter, "sorption_parameter", Role::transport, ""},
    QuantityTraits{Quantity::reaction_law, "reaction_law", Role::transport, "1"},
    QuantityTraits{Quantity::reaction_rate, "reaction_rate", Role::transport, "1/s"},
    QuantityTraits{Quantity::reaction_exponent, "reaction_exponent", Role::transport, "1"},
    QuantityTraits{Quantity::longitudinal_dispersivity, "longitudinal_dispersivity",
                   Role::dispersion, "m"},
    QuantityTraits{Quantity::transverse_dispersivity, "transverse_dispersivity", Role::dispersion,
                   "m"},
    QuantityTraits{Quantity::diffusion, "diffusion", Role::dispersion, "m2/s"},
    QuantityTraits{Quantity::bulk_diffusion, "bulk_diffusion", Role::dispersion, "m2/s"},
    QuantityTraits{Quantity::plane_dispersion_tensor, "plane_dispersion_tensor", Role::dispersion,
                   "m2/s", 3},
    QuantityTraits{Quantity::plane_velocity_polynomial, "plane_velocity_polynomial",
                   Role::transport, "", 6},
    QuantityTraits{Quantity::mass_source, "mass_source", Role::transport, "kg/(m3 s)", 1, true},
    QuantityTraits{Quantity::concentration_source, "concentration_source", Role::transport,
                   "kg/(m3 s)"},
    QuantityTraits{Quantity::source_exchange_rate, "source_exchange_rate", Role::transport, "1/s"},
    QuantityTraits{Quantity::source_concentration, "source_concentration", Role::transport,
                   "kg/m3"},
    QuantityTraits{Quantity::initial_sorbed_concentration, "initial_sorbed_concentration",
                   Role::initial, ""},
    QuantityTraits{Quantity::initial_immobile_sorbed_concentration,
                   "initial_immobile_sorbed_concentration", Role::initial, ""},
    QuantityTraits{Quantity::heat_porosity, "heat_porosity", Role::heat, "1"},
    QuantityTraits{Quantity::fluid_heat_capacity, "fluid_heat_capacity", Role::heat, "J/(m3 K)"},
    QuantityTraits{Quantity::solid_heat_capacity, "solid_heat_capacity", Role::heat, "J/(m3 K)"},
    QuantityTraits{Quantity::fluid_thermal_conductivity, "fluid_thermal_conductivity", Role::heat,
                   "J/(m s K)"},
    QuantityTraits{Quantity::solid_thermal_conductivity, "solid_thermal_conductivity", Role::heat,
                   "J/(m s K)"},
    QuantityTraits{Quantity::heat_longitudinal_dispersivity, "heat_longitudinal_dispersivity",
                   Role::heat, "m"},
    QuantityTraits{Quantity::heat_transverse_dispersivity, "heat_transverse_dispersivity",
                   Role::heat, "m"},
    QuantityTraits{Quantity::fluid_heat_source, "fluid_heat_source", Role::heat, "J/(m3 s)", 1,
                   true},
    QuantityTraits{Quantity::solid_heat_source, "solid_heat_source", Role::heat, "J/(m3 s)", 1,
                   true},
};

static_assert([] {
  for (std::size_t i = 0; i < quantity_traits.size(); ++i) {
    if (static_cast<std::size_t>(quantity_traits[i].quantity) != i) return false;
  }
  return true;
}());

}  // namespace

const QuantityTraits& traits_of(Quantity quantity) {
  return quantity_traits.at(static_cast<std::size_t>(quantity));
}

std::string_view name(Quantity quantity) { return traits_of(quantity).name; }
unsigned component_count(Quantity quantity) { return traits_of(quantity).components; }

std::optional<Quantity> find_quantity(std::string_view name) {
  for (const QuantityTraits& traits : quantity_traits) {
    if (has_meaning(traits.quantity) && traits.name == name) return traits.quantity;
  }
  return std::nullopt;
}

Unit standard_unit(Quantity quantity, TimeUnit time) {
  return Unit(std::string(traits_of(quantity).unit)).with(time);
}

}  // namespace gwio
