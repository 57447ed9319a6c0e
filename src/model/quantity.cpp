#include <gwio/quantity.hpp>

#include "model/traits.hpp"

#include <array>

namespace gwio {
namespace {

struct QuantityFacts {
  Quantity quantity;
  std::string_view name;
  std::string_view unit;  // Empty where it depends on the element or on another field.
  unsigned components = 1;
};

constexpr std::array quantity_facts{
    QuantityFacts{Quantity::user, "user", ""},
    QuantityFacts{Quantity::native, "native", ""},
    QuantityFacts{Quantity::hydraulic_head, "hydraulic_head", "m"},
    QuantityFacts{Quantity::pressure_head, "pressure_head", "m"},
    QuantityFacts{Quantity::darcy_velocity, "darcy_velocity", "m/s", 3},
    QuantityFacts{Quantity::concentration, "concentration", "kg/m3"},
    QuantityFacts{Quantity::immobile_concentration, "immobile_concentration", "kg/m3"},
    QuantityFacts{Quantity::temperature, "temperature", "degC"},
    QuantityFacts{Quantity::initial_head, "initial_head", "m"},
    QuantityFacts{Quantity::initial_pressure_head, "initial_pressure_head", "m"},
    QuantityFacts{Quantity::initial_concentration, "initial_concentration", "kg/m3"},
    QuantityFacts{Quantity::initial_immobile_concentration, "initial_immobile_concentration",
                  "kg/m3"},
    QuantityFacts{Quantity::initial_temperature, "initial_temperature", "degC"},
    QuantityFacts{Quantity::conductivity, "conductivity", "m/s"},
    QuantityFacts{Quantity::conductivity_x, "conductivity_x", "m/s"},
    QuantityFacts{Quantity::conductivity_y, "conductivity_y", "m/s"},
    QuantityFacts{Quantity::conductivity_z, "conductivity_z", "m/s"},
    QuantityFacts{Quantity::conductivity_tensor, "conductivity_tensor", "m/s", 6},
    QuantityFacts{Quantity::local_conductivity_tensor, "local_conductivity_tensor", "m/s", 3},
    QuantityFacts{Quantity::resistivity, "resistivity", "s/m"},
    QuantityFacts{Quantity::resistivity_tensor, "resistivity_tensor", "s/m", 6},
    QuantityFacts{Quantity::local_resistivity_tensor, "local_resistivity_tensor", "s/m", 3},
    QuantityFacts{Quantity::transmissivity, "transmissivity", "m2/s"},
    QuantityFacts{Quantity::anisotropy_ratio, "anisotropy_ratio", "1"},
    QuantityFacts{Quantity::anisotropy_angle, "anisotropy_angle", "deg"},
    QuantityFacts{Quantity::anisotropy_tensor, "anisotropy_tensor", "1", 6},
    QuantityFacts{Quantity::cross_section, "cross_section", ""},
    QuantityFacts{Quantity::aquifer_top, "aquifer_top", "m"},
    QuantityFacts{Quantity::aquifer_bottom, "aquifer_bottom", "m"},
    QuantityFacts{Quantity::active, "active", "1"},
    QuantityFacts{Quantity::specific_storage, "specific_storage", "1/m"},
    QuantityFacts{Quantity::storage_coefficient, "storage_coefficient", "1"},
    QuantityFacts{Quantity::specific_yield, "specific_yield", "1"},
    QuantityFacts{Quantity::water_source, "water_source", "1/s"},
    QuantityFacts{Quantity::recharge, "recharge", "m/s"},
    QuantityFacts{Quantity::top_bottom_inflow, "top_bottom_inflow", "m/s"},
    QuantityFacts{Quantity::transfer_rate_in, "transfer_rate_in", "1/s"},
    QuantityFacts{Quantity::transfer_rate_out, "transfer_rate_out", "1/s"},
    QuantityFacts{Quantity::coupling_factor, "coupling_factor", ""},
    QuantityFacts{Quantity::porosity, "porosity", "1"},
    QuantityFacts{Quantity::immobile_porosity, "immobile_porosity", "1"},
    QuantityFacts{Quantity::exchange_rate, "exchange_rate", "1/s"},
    QuantityFacts{Quantity::bulk_density, "bulk_density", "kg/m3"},
    QuantityFacts{Quantity::sorption_fraction, "sorption_fraction", "1"},
    QuantityFacts{Quantity::sorption_isotherm, "sorption_isotherm", "1"},
    QuantityFacts{Quantity::sorption_coefficient, "sorption_coefficient", ""},
    QuantityFacts{Quantity::sorption_parameter, "sorption_parameter", ""},
    QuantityFacts{Quantity::reaction_law, "reaction_law", "1"},
    QuantityFacts{Quantity::reaction_rate, "reaction_rate", "1/s"},
    QuantityFacts{Quantity::reaction_exponent, "reaction_exponent", "1"},
    QuantityFacts{Quantity::longitudinal_dispersivity, "longitudinal_dispersivity", "m"},
    QuantityFacts{Quantity::transverse_dispersivity, "transverse_dispersivity", "m"},
    QuantityFacts{Quantity::diffusion, "diffusion", "m2/s"},
    QuantityFacts{Quantity::bulk_diffusion, "bulk_diffusion", "m2/s"},
    QuantityFacts{Quantity::plane_dispersion_tensor, "plane_dispersion_tensor", "m2/s", 3},
    QuantityFacts{Quantity::plane_velocity_polynomial, "plane_velocity_polynomial", "", 6},
    QuantityFacts{Quantity::mass_source, "mass_source", "kg/(m3 s)"},
    QuantityFacts{Quantity::concentration_source, "concentration_source", "kg/(m3 s)"},
    QuantityFacts{Quantity::source_exchange_rate, "source_exchange_rate", "1/s"},
    QuantityFacts{Quantity::source_concentration, "source_concentration", "kg/m3"},
};

static_assert([] {
  for (std::size_t i = 0; i < quantity_facts.size(); ++i) {
    if (static_cast<std::size_t>(quantity_facts[i].quantity) != i) return false;
  }
  return true;
}());

const QuantityFacts& facts_of(Quantity quantity) {
  return quantity_facts.at(static_cast<std::size_t>(quantity));
}

}  // namespace

std::string_view name(Quantity quantity) { return facts_of(quantity).name; }
unsigned component_count(Quantity quantity) { return facts_of(quantity).components; }

std::optional<Quantity> find_quantity(std::string_view name) {
  for (const QuantityFacts& facts : quantity_facts) {
    if (has_meaning(facts.quantity) && facts.name == name) return facts.quantity;
  }
  return std::nullopt;
}

Unit standard_unit(Quantity quantity, TimeUnit time) {
  return Unit(std::string(facts_of(quantity).unit)).with(time);
}

}  // namespace gwio
