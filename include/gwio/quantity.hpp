#pragma once

#include <gwio/unit.hpp>

#include <optional>
#include <string_view>

namespace gwio {

/// What a field holds. Units in brackets are the SI forms; a field states its own.
/// Tensors list xx yy zz xy xz yz, or xx yy xy in a plane.
enum class Quantity {
  user,    ///< Named by a user; gwio gives it no meaning.
  native,  ///< A parameter that only the format it came from knows, named by that format.

  hydraulic_head,
  pressure_head,
  darcy_velocity,  ///< Three components [m/s].
  concentration,
  immobile_concentration,
  temperature,

  initial_head,
  initial_pressure_head,
  initial_concentration,
  initial_immobile_concentration,
  initial_temperature,

  // An element has its conductivity in one of these forms and is missing from the others.
  conductivity,  ///< The same in all directions, or the largest where anisotropy is given.
  conductivity_x,
  conductivity_y,
  conductivity_z,
  conductivity_tensor,
  local_conductivity_tensor,  ///< In a triangle's own frame: x from corner 0 to corner 1.
  resistivity,                ///< The inverse of conductivity, like the next two.
  resistivity_tensor,
  local_resistivity_tensor,
  transmissivity,     ///< Conductivity × thickness, of a 2D aquifer.
  anisotropy_ratio,   ///< In 2D: the smallest conductivity over the largest.
  anisotropy_angle,   ///< In 2D: from x to the largest conductivity, counter-clockwise.
  anisotropy_tensor,  ///< Multiplies `conductivity`.

  cross_section,  ///< Thickness of a 2D element [m], area of a 1D one [m2]. 1 if missing.
  aquifer_top,
  aquifer_bottom,
  active,               ///< 0 for an element that takes no part.
  specific_storage,     ///< [1/m]
  storage_coefficient,  ///< Specific storage × thickness, of a 2D aquifer.
  specific_yield,
  water_source,       ///< Inflow per volume [1/s].
  recharge,           ///< Inflow per area of a 2D element [m/s].
  top_bottom_inflow,  ///< Inflow per area of a layered mesh's top and bottom faces [m/s].
  transfer_rate_in,   ///< The coefficient of Cauchy conditions on nodes, for inflow.
  transfer_rate_out,
  coupling_factor,  ///< On a lower-dimensional element; see `CouplingLaw`.

  porosity,  ///< The mobile water content.
  immobile_porosity,
  exchange_rate,  ///< Between the mobile and the immobile zone [1/s].
  /// Mass per volume is porosity × c + sorption_fraction × solid × s(c). The solid is the bulk
  /// density where there is one, else 1 − porosity − immobile_porosity.
  bulk_density,
  sorption_fraction,
  sorption_isotherm,  ///< An `Isotherm`, as a number.
  /// k. Freundlich's is for concentrations in the unit of the species' `initial_concentration`.
  sorption_coefficient,
  sorption_parameter,  ///< a
  reaction_law,        ///< A `ReactionLaw`, as a number. Decay where missing.
  reaction_rate,       ///< r [1/s]
  reaction_exponent,   ///< n
  longitudinal_dispersivity,
  transverse_dispersivity,
  diffusion,       ///< In free water: the dispersion tensor gets porosity × this [m2/s].
  bulk_diffusion,  ///< Added to the dispersion tensor as it is [m2/s].
  /// In the `Plane` of the element's set.
  plane_dispersion_tensor,
  /// In the `Plane` of the element's set: a b c d e f for (a + b x + c y, d + e x + f y).
  plane_velocity_polynomial,
  mass_source,  ///< Per volume of rock [kg/(m3 s)].
  /// dc/dt = concentration_source + source_exchange_rate × max(source_concentration − c, 0).
  concentration_source,
  source_exchange_rate,
  source_concentration,

  /// s, as the isotherm gives it. It counts only if `Physics::starts_in_equilibrium` is false.
  initial_sorbed_concentration,
  initial_immobile_sorbed_concentration,

  // Heat. The medium has the means of the fluid's and the solid's values, weighted by porosity.
  heat_porosity,
  fluid_heat_capacity,  ///< Per volume [J/(m3 K)].
  solid_heat_capacity,
  fluid_thermal_conductivity,  ///< [J/(m s K)]
  solid_thermal_conductivity,
  heat_longitudinal_dispersivity,
  heat_transverse_dispersivity,
  fluid_heat_source,  ///< [J/(m3 s)]
  solid_heat_source,
};

/// The sorbed amount s(c), or for the last two the whole mass per volume.
enum class Isotherm {
  none = 0,
  linear = 1,              ///< k c
  freundlich = 2,          ///< k c^a
  langmuir = 3,            ///< k a c / (1 + k c)
  saturating = 4,          ///< k c / (1 + a c)
  linear_plus_power = 11,  ///< c + c^k
  power = 12,              ///< c^k
};

/// The mass lost per volume and time.
enum class ReactionLaw {
  none = 0,
  decay = 1,               ///< r × the mass per volume
  power = 2,               ///< r c^n
  identity = 11,           ///< c
  pure_power = 12,         ///< c^r
  scaled_power = 13,       ///< r c^r
  linear_plus_power = 14,  ///< 3 c + r c^r
};

/// The enumerator's spelling, which is also the name of its fields.
GWIO_API std::string_view name(Quantity quantity);
GWIO_API std::optional<Quantity> find_quantity(std::string_view name);
GWIO_API unsigned component_count(Quantity quantity);
/// In kilograms, metres and the given unit of time.
GWIO_API Unit standard_unit(Quantity quantity, TimeUnit time = TimeUnit::second);

}  // namespace gwio
