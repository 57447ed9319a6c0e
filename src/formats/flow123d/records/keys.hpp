#pragma once

// The keys of Flow123d's records. The readers and the writers all go by these.

#include "formats/flow123d/records/schema.hpp"

namespace gwio::flow123d {

enum class Shape { scalar, per_species, tensor, tensor_per_species };

struct FieldKey {
  std::string_view name;
  Part part = Part::none;
  Shape shape = Shape::scalar;
  double fallback = 0;  ///< What Flow123d takes where no record says otherwise.
  /// For a key whose values are words: these, by their numbers. An empty one is not allowed.
  std::span<const std::string_view> words{};

  bool is_tensor() const { return shape == Shape::tensor || shape == Shape::tensor_per_species; }
  bool is_per_species() const {
    return shape == Shape::per_species || shape == Shape::tensor_per_species;
  }
  bool is_on_boundary() const { return part == Part::conditions; }
  /// Numbers for each item: a tensor has six, in the Model's order.
  std::size_t width() const { return is_tensor() ? 6 : 1; }
};

/// The values of `bc_type` in any equation and version. 1.7 takes the first five by number too.
enum class BoundaryWord {
  none,
  dirichlet,
  neumann,
  robin,
  total_flux,
  seepage,
  river,
  inflow,
  diffusive_flux
};

constexpr double number_of(BoundaryWord word) { return static_cast<int>(word); }

namespace keys {

using BoundaryWords = std::array<std::string_view, 9>;
inline constexpr BoundaryWords old_flow_types{"none", "dirichlet", "neumann", "robin",
                                              "total_flux"};
inline constexpr BoundaryWords flow_types{"none",       "dirichlet", "",     "",
                                          "total_flux", "seepage",   "river"};
inline constexpr BoundaryWords old_transport_types{"none", "dirichlet", "neumann", "robin",
                                                   "",     "",          "",        "inflow"};
inline constexpr BoundaryWords transport_types{
    "none", "dirichlet", "", "", "total_flux", "", "", "inflow", "diffusive_flux"};
inline constexpr double inflow_number = number_of(BoundaryWord::inflow);
/// By the numbers of `Isotherm`.
inline constexpr std::array<std::string_view, 4> isotherms{"none", "linear", "freundlich",
                                                           "langmuir"};

// Flow.
inline constexpr FieldKey conductivity{"conductivity", Part::conductivity, Shape::scalar, 1};
inline constexpr FieldKey anisotropy{"anisotropy", Part::conductivity, Shape::tensor, 1};
inline constexpr FieldKey cross_section{"cross_section", Part::cross_section, Shape::scalar, 1};
inline constexpr FieldKey sigma{"sigma", Part::coupling, Shape::scalar, 1};
inline constexpr FieldKey water_source_density{"water_source_density", Part::water_source};
inline constexpr FieldKey storativity{"storativity", Part::storage};
inline constexpr FieldKey old_storativity{"storativity", Part::storage, Shape::scalar, 1};
inline constexpr FieldKey init_pressure{"init_pressure", Part::initial_head};
inline constexpr FieldKey init_piezo_head{"init_piezo_head", Part::initial_head};
inline constexpr FieldKey old_flow_type{"bc_type", Part::conditions, Shape::scalar, 0,
                                        old_flow_types};
inline constexpr FieldKey flow_type{"bc_type", Part::conditions, Shape::scalar, 0, flow_types};
inline constexpr FieldKey bc_pressure{"bc_pressure", Part::conditions};
inline constexpr FieldKey bc_piezo_head{"bc_piezo_head", Part::conditions};
inline constexpr FieldKey bc_flux{"bc_flux", Part::conditions};
inline constexpr FieldKey bc_robin_sigma{"bc_robin_sigma", Part::conditions};
inline constexpr FieldKey bc_switch_pressure{"bc_switch_pressure", Part::conditions};
inline constexpr FieldKey bc_switch_piezo_head{"bc_switch_piezo_head", Part::conditions};
inline constexpr FieldKey flow_old_bcd_file{"flow_old_bcd_file", Part::conditions};

// Transport.
inline constexpr FieldKey porosity{"porosity", Part::porosity, Shape::scalar, 1};
inline constexpr FieldKey por_m{"por_m", Part::porosity, Shape::scalar, 1};
inline constexpr FieldKey init_conc{"init_conc", Part::initial_concentration, Shape::per_species};
inline constexpr FieldKey sources_density{"sources_density", Part::solute_sources,
                                          Shape::per_species};
inline constexpr FieldKey sources_sigma{"sources_sigma", Part::solute_sources, Shape::per_species};
inline constexpr FieldKey sources_conc{"sources_conc", Part::solute_sources, Shape::per_species};
inline constexpr FieldKey disp_l{"disp_l", Part::dispersion, Shape::per_species};
inline constexpr FieldKey disp_t{"disp_t", Part::dispersion, Shape::per_species};
inline constexpr FieldKey diff_m{"diff_m", Part::dispersion, Shape::tensor_per_species};
inline constexpr FieldKey dg_penalty{"dg_penalty", Part::dispersion, Shape::scalar, 1};
inline constexpr FieldKey old_solute_type{"bc_type", Part::conditions, Shape::per_species,
                                          inflow_number, old_transport_types};
inline constexpr FieldKey solute_type{"bc_type", Part::conditions, Shape::per_species,
                                      inflow_number, transport_types};
inline constexpr FieldKey bc_conc{"bc_conc", Part::conditions, Shape::per_species};
inline constexpr FieldKey solute_flux{"bc_flux", Part::conditions, Shape::per_species};
inline constexpr FieldKey solute_sigma{"bc_robin_sigma", Part::conditions, Shape::per_species};
inline constexpr FieldKey old_boundary_file{"old_boundary_file", Part::conditions};
inline constexpr FieldKey transport_old_bcd_file{"transport_old_bcd_file", Part::conditions};
inline constexpr FieldKey bc_times{"bc_times", Part::conditions};

// Sorption and dual porosity in 1.7.
inline constexpr FieldKey por_imm{"por_imm", Part::reactions};
inline constexpr FieldKey alpha{"alpha", Part::reactions, Shape::per_species};
inline constexpr FieldKey phi{"phi", Part::reactions, Shape::scalar, 0.5};
inline constexpr FieldKey sorp_type{"sorp_type", Part::reactions, Shape::per_species, 1, isotherms};
inline constexpr FieldKey sorp_coef0{"sorp_coef0", Part::reactions, Shape::per_species};
inline constexpr FieldKey sorp_coef1{"sorp_coef1", Part::reactions, Shape::per_species};

// The same from 1.8 on.
inline constexpr FieldKey porosity_immobile{"porosity_immobile", Part::reactions};
inline constexpr FieldKey diffusion_rate_immobile{"diffusion_rate_immobile", Part::reactions,
                                                  Shape::per_species};
inline constexpr FieldKey init_conc_immobile{"init_conc_immobile", Part::reactions,
                                             Shape::per_species};
inline constexpr FieldKey rock_density{"rock_density", Part::reactions};
inline constexpr FieldKey sorption_type{"sorption_type", Part::reactions, Shape::per_species, 0,
                                        isotherms};
inline constexpr FieldKey distribution_coefficient{"distribution_coefficient", Part::reactions,
                                                   Shape::per_species, 1};
inline constexpr FieldKey isotherm_mult{"isotherm_mult", Part::reactions, Shape::per_species, 1};
inline constexpr FieldKey isotherm_other{"isotherm_other", Part::reactions, Shape::per_species, 1};
inline constexpr FieldKey init_conc_solid{"init_conc_solid", Part::reactions, Shape::per_species};
inline constexpr FieldKey sorption_coefficient{"sorption_coefficient", Part::reactions,
                                               Shape::per_species};
inline constexpr FieldKey sorption_mult{"sorption_mult", Part::reactions, Shape::per_species};

// Heat.
inline constexpr FieldKey heat_porosity{"porosity", Part::heat, Shape::scalar, 1};
inline constexpr FieldKey fluid_density{"fluid_density", Part::heat, Shape::scalar, 1000};
inline constexpr FieldKey fluid_heat_capacity{"fluid_heat_capacity", Part::heat};
inline constexpr FieldKey fluid_heat_conductivity{"fluid_heat_conductivity", Part::heat};
inline constexpr FieldKey solid_density{"solid_density", Part::heat};
inline constexpr FieldKey solid_heat_capacity{"solid_heat_capacity", Part::heat};
inline constexpr FieldKey solid_heat_conductivity{"solid_heat_conductivity", Part::heat};
inline constexpr FieldKey fluid_thermal_source{"fluid_thermal_source", Part::heat};
inline constexpr FieldKey solid_thermal_source{"solid_thermal_source", Part::heat};
inline constexpr FieldKey fluid_heat_exchange_rate{"fluid_heat_exchange_rate", Part::heat};
inline constexpr FieldKey init_temperature{"init_temperature", Part::heat};
inline constexpr FieldKey heat_disp_l{"disp_l", Part::heat};
inline constexpr FieldKey heat_disp_t{"disp_t", Part::heat};
inline constexpr FieldKey old_heat_type{"bc_type", Part::conditions, Shape::scalar, inflow_number,
                                        old_transport_types};
inline constexpr FieldKey heat_type{"bc_type", Part::conditions, Shape::scalar, inflow_number,
                                    transport_types};
inline constexpr FieldKey bc_temperature{"bc_temperature", Part::conditions};

}  // namespace keys

/// What a list of records belongs to.
enum class Subject { flow, explicit_transport, galerkin_transport, heat, dual_porosity, sorption };

/// The keys that such a record may have in a generation of Flow123d.
struct RecordKeys {
  std::vector<const FieldKey*> read{};
  std::vector<std::string_view> unread{};  ///< Physics that the Model does not hold.
  std::vector<std::string_view>
      idle{};  ///< Settings, and keys that Flow123d takes but does not use.
};
RecordKeys record_keys(Subject subject, Generation generation);

/// Whether some generation has the key somewhere outside the records, or real decks commonly do.
bool is_known_key(std::string_view key);
std::vector<std::string> known_keys();

/// The key that stands for all those that override each other.
std::string_view leading_key(std::string_view key);

/// The numbers that early decks give the discontinuous Galerkin method for all elements.
inline constexpr auto old_dispersion_keys = std::to_array<std::pair<std::string_view, Quantity>>(
    {{"alpha_l", Quantity::longitudinal_dispersivity},
     {"alpha_t", Quantity::transverse_dispersivity},
     {"d_m", Quantity::diffusion}});

}  // namespace gwio::flow123d
