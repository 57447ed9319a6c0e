#include "formats/feflow/schema/materials.hpp"
#include "model/units.hpp"

#include <algorithm>
#include <array>

namespace gwio::feflow {
namespace {

// The kinds of model in which a row of the table applies, as bits.
enum Geometries : unsigned {
  in_solid = 1,
  in_confined = 2,
  in_unconfined = 4,
  in_section = 8,
  in_plan = in_confined | in_unconfined,
  in_2d = in_plan | in_section,
  not_confined = in_solid | in_unconfined | in_section,
  anywhere = in_solid | in_2d,
};

unsigned geometry_of(const Header& header) {
  if (header.dimension == 3) return in_solid;
  if (!header.horizontal_plane()) return in_section;
  return header.confined_plane() ? in_confined : in_unconfined;
}

struct MaterialRow {
  int code;
  unsigned where;
  Quantity quantity;
  std::string_view name;  // Of a native quantity.
  std::string_view unit;
  std::string_view label;
  double standard = 0;
  Need need = Need::optional;
};

using Q = Quantity;
constexpr Q own = Q::native;
constexpr Need neutral = Need::neutral;
constexpr Need assumed = Need::assumed;

// The first row that fits applies.
// clang-format off
constexpr auto material_rows = std::to_array<MaterialRow>({
    {100, in_confined, Q::conductivity, "", "m/d", "Conductivity [max]", 1},
    {100, in_2d, Q::conductivity, "", "m/d", "Conductivity [max]", 1, assumed},
    {101, in_solid, Q::conductivity_x, "", "m/d", "K_xx", 1, assumed},
    {102, in_2d, Q::anisotropy_ratio, "", "1", "Anisotropy of conductivity", 1, neutral},
    {103, in_solid, Q::conductivity_y, "", "m/d", "K_yy", 1, assumed},
    {104, in_2d, Q::anisotropy_angle, "", "deg", "Anisotropy angle", 0, neutral},
    {105, in_solid, Q::conductivity_z, "", "m/d", "K_zz", 1, assumed},
    {106, in_unconfined, Q::aquifer_bottom, "", "m", "Bottom elevation", 0, assumed},
    {106, in_2d, Q::aquifer_bottom, "", "m", "Bottom elevation"},
    {107, in_solid, Q::top_bottom_inflow, "", "m/d", "In/outflow on top/bottom", 0, neutral},
    {108, in_unconfined, Q::aquifer_top, "", "m", "Top elevation", 1000, assumed},
    {108, in_2d, Q::aquifer_top, "", "m", "Top elevation", 1000},
    {109, in_solid, own, "density_ratio", "1", "Density ratio", 0, neutral},
    {109, anywhere, own, "density_ratio", "1", "Density ratio"},
    {110, in_solid | in_unconfined, Q::specific_yield, "", "1", "Drain-/fillable porosity", 0.2, assumed},
    {110, anywhere, Q::specific_yield, "", "1", "Drain-/fillable porosity", 0.2},
    {111, anywhere, own, "expansion_coefficient", "1/K", "Expansion coefficient"},
    {112, in_confined, Q::storage_coefficient, "", "1", "Specific storage (compressibility)", 1e-4, assumed},
    {112, anywhere, Q::specific_storage, "", "1/m", "Specific storage (compressibility)", 1e-4, assumed},
    {113, in_plan, Q::recharge, "", "m/d", "Source/sink (fluid)", 0, neutral},
    {113, anywhere, Q::water_source, "", "1/d", "Source/sink (fluid)", 0, neutral},
    {114, in_confined, Q::transfer_rate_in, "", "m/d", "In-transfer rate (fluid)", 0, assumed},
    {114, anywhere, Q::transfer_rate_in, "", "1/d", "In-transfer rate (fluid)", 0, assumed},
    {115, in_confined, Q::transfer_rate_out, "", "m/d", "Out-transfer rate (fluid)", 0, assumed},
    {115, anywhere, Q::transfer_rate_out, "", "1/d", "Out-transfer rate (fluid)", 0, assumed},
    {116, anywhere, own, "unsaturated_model", "1", "Unsaturated model"},
    {117, anywhere, own, "unsaturated_porosity", "1", "Unsaturated-flow porosity"},
    {118, anywhere, own, "maximum_saturation", "1", "Maximum saturation"},
    {119, anywhere, own, "residual_saturation", "1", "Residual saturation"},
    {120, anywhere, own, "capillary_coefficient", "", "Capillary coefficient"},
    {121, anywhere, own, "capillary_exponent", "1", "Capillary exponent"},
    {122, anywhere, own, "relative_conductivity_coefficient", "", "Conductivity coefficient"},
    {123, anywhere, own, "relative_conductivity_exponent", "1", "Conductivity exponent"},
    {124, anywhere, own, "air_entry_head", "m", "Air-entry pressure head"},
    {126, in_confined, Q::transmissivity, "", "m2/d", "Transmissivity [max]", 1, assumed},
    {126, anywhere, own, "unused_transmissivity", "m2/d", "Transmissivity [max]", 1},
    {127, anywhere, own, "drying_maximum_saturation", "1", "Maximum saturation (drying)"},
    {128, anywhere, own, "drying_residual_saturation", "1", "Residual saturation (drying)"},
    {129, anywhere, own, "drying_capillary_coefficient", "", "Capillary coefficient (drying)"},
    {130, anywhere, own, "drying_capillary_exponent", "1", "Capillary exponent (drying)"},
    {131, anywhere, own, "drying_relative_conductivity_coefficient", "", "Conductivity coefficient (drying)"},
    {132, anywhere, own, "drying_relative_conductivity_exponent", "1", "Conductivity exponent (drying)"},
    {133, anywhere, own, "drying_air_entry_head", "m", "Air-entry pressure head (drying)"},
    {134, in_solid, own, "euler_phi", "deg", "Phi", 0, neutral},
    {135, in_solid, own, "euler_psi", "deg", "Psi", 0, neutral},
    {136, in_solid, own, "euler_theta", "deg", "Theta", 0, neutral},
    {137, anywhere, Q::active, "", "1", "In-/active Elements", 1},

    {200, in_confined, Q::cross_section, "", "m", "Aquifer thickness (mass)", 1, assumed},
    {200, anywhere, own, "unused_mass_thickness", "m", "Aquifer thickness (mass)", 1, neutral},
    {201, anywhere, Q::porosity, "", "1", "Porosity (mass)", 0.3, assumed},
    {202, anywhere, Q::sorption_coefficient, "", "1", "Kappa (Henry constant)", 0, neutral},
    {203, anywhere, Q::diffusion, "", "m2/d", "Molecular diffusion", 0, assumed},
    {204, anywhere, Q::longitudinal_dispersivity, "", "m", "Longitudinal dispersivity (mass)", 0, assumed},
    {205, anywhere, Q::transverse_dispersivity, "", "m", "Transverse dispersivity (mass)", 0, assumed},
    {206, anywhere, Q::reaction_rate, "", "1/s", "Decay-rate constant", 0, neutral},
    {207, in_confined, Q::mass_source, "", "g/(m2 d)", "Source/sink (mass)", 0, neutral},
    {207, anywhere, Q::mass_source, "", "mg/(l d)", "Source/sink (mass)", 0, neutral},
    {208, in_confined, own, "mass_transfer_rate_in", "m2/d", "In-transfer rate (mass)", 0, neutral},
    {208, anywhere, own, "mass_transfer_rate_in", "m/d", "In-transfer rate (mass)", 0, neutral},
    {209, in_confined, own, "mass_transfer_rate_out", "m2/d", "Out-transfer rate (mass)", 0, neutral},
    {209, anywhere, own, "mass_transfer_rate_out", "m/d", "Out-transfer rate (mass)", 0, neutral},
    {210, anywhere, Q::sorption_parameter, "", "", ""},
    {211, anywhere, own, "michaelis_constant", "mg/l", "", 1},
    {212, anywhere, own, "nonlinear_dispersion", "1", "Nonlinear dispersion", 1e-3},
    {213, anywhere, own, "species_density_ratio", "1", "Density ratio"},
    {215, anywhere, own, "least_longitudinal_dispersivity", "m", "Longitudinal dispersivity [min]"},
    {216, anywhere, own, "least_transverse_dispersivity", "m", "Transverse dispersivity [min]"},

    {300, anywhere, own, "heat_thickness", "m", "Aquifer thickness (heat)", 1, neutral},
    {301, anywhere, Q::heat_porosity, "", "1", "Porosity (heat)", 0.3, assumed},
    {302, anywhere, Q::solid_heat_capacity, "", "J/(m3 K)", "Volumetric heat capacity of solid", 2.52e6, assumed},
    {303, anywhere, Q::solid_thermal_conductivity, "", "J/(m d K)", "Thermal conductivity of solid", 2.592e5, assumed},
    {304, anywhere, Q::heat_longitudinal_dispersivity, "", "m", "Longitudinal dispersivity (heat)", 5, assumed},
    {305, anywhere, Q::heat_transverse_dispersivity, "", "m", "Transverse dispersivity (heat)", 0.5, assumed},
    {306, in_confined, Q::fluid_heat_source, "", "J/(m2 d)", "Source/sink (heat) - fluid", 0, neutral},
    {306, anywhere, Q::fluid_heat_source, "", "J/(m3 d)", "Source/sink (heat) - fluid", 0, neutral},
    {307, in_confined, Q::solid_heat_source, "", "J/(m2 d)", "Source/sink (heat) - solid", 0, neutral},
    {307, anywhere, Q::solid_heat_source, "", "J/(m3 d)", "Source/sink (heat) - solid", 0, neutral},
    {308, in_confined, own, "heat_transfer_rate_in", "J/(m d K)", "In-transfer rate (heat)", 0, neutral},
    {308, anywhere, own, "heat_transfer_rate_in", "J/(m2 d K)", "In-transfer rate (heat)", 0, neutral},
    {309, in_confined, own, "heat_transfer_rate_out", "J/(m d K)", "Out-transfer rate (heat)", 0, neutral},
    {309, anywhere, own, "heat_transfer_rate_out", "J/(m2 d K)", "Out-transfer rate (heat)", 0, neutral},
    {310, anywhere, Q::fluid_heat_capacity, "", "J/(m3 K)", "Volumetric heat capacity of fluid", 4.2e6, assumed},
    {311, anywhere, Q::fluid_thermal_conductivity, "", "J/(m d K)", "Thermal conductivity of fluid", 5.616e4, assumed},
    {312, anywhere, own, "solid_thermal_anisotropy", "1", "Anisotropy of solid thermal conductivity", 1},
    {313, anywhere, own, "least_heat_longitudinal_dispersivity", "m", "Longitudinal dispersivity [min]"},
    {314, anywhere, own, "least_heat_transverse_dispersivity", "m", "Transverse dispersivity [min]"},
    {315, anywhere, own, "thermal_yaw_angle", "deg", "Yaw angle"},
    {316, anywhere, own, "thermal_pitch_angle", "deg", "Pitch angle"},
});

// The codes of MMLIST's flow materials, by their number there.
constexpr std::array history_codes_2d{100, 102, 104, 106, 108, 110, 112, 113, 114, 115, 116, 117, 118, 119, 120,
                                      121, 122, 123, 124, 127, 128, 129, 130, 131, 132, 133, 134, 135, 136};
constexpr std::array history_codes_3d{101, 103, 105, 107, 109};
// clang-format on

std::optional<int> history_code(Process process, int material, unsigned dimension) {
  const auto index = static_cast<std::size_t>(material);
  constexpr std::size_t mass_materials = 13;
  if (process == Process::mass && index < mass_materials) return first_code(process) + material;
  if (process != Process::flow || index >= history_codes_2d.size()) return std::nullopt;
  return dimension == 3 && index < history_codes_3d.size() ? history_codes_3d[index]
                                                           : history_codes_2d[index];
}

}  // namespace

Material material_with_code(int code, const Header& header, bool has_transmissivity) {
  const unsigned geometry = geometry_of(header);
  const bool stands_in =
      code == conductivity_code && geometry == in_confined && !has_transmissivity;
  constexpr auto by_code = [](const MaterialRow& a, const MaterialRow& b) {
    return a.code < b.code;
  };
  static_assert(std::is_sorted(material_rows.begin(), material_rows.end(), by_code));
  const auto [first, end] =
      std::equal_range(material_rows.begin(), material_rows.end(),
                       MaterialRow{stands_in ? transmissivity_code : code}, by_code);
  for (const MaterialRow& row : std::span(first, end)) {
    if ((row.where & geometry) == 0) continue;
    Material material{
        code,         row.quantity, std::string(row.name), Unit(std::string(row.unit)), row.label,
        row.standard, row.need};
    if (row.quantity != own) material.name = name(row.quantity);
    const bool freundlich = header.sorption == SorptionType::freundlich;
    if (row.quantity == Q::sorption_coefficient && freundlich) material.unit = Unit();
    if (row.quantity == Q::sorption_parameter && header.sorption != SorptionType::henry) {
      material.unit = Unit(freundlich ? "1" : "l/mg");
    }
    return material;
  }
  return {code, own, "material_" + std::to_string(code)};
}

bool is_material_name(std::string_view name) { return process_of_material(name).has_value(); }

std::optional<Process> process_of_material(std::string_view name) {
  for (const MaterialRow& row : material_rows) {
    if (!name.empty() && row.name == name) return static_cast<Process>(row.code / 100 - 1);
  }
  return std::nullopt;
}

Field history_field(Process process, int material, const Header& header) {
  Field field{text::concat(name(process), "_material_", material), Quantity::native};
  if (const std::optional<int> code = history_code(process, material, header.dimension)) {
    const Material constant = material_with_code(*code, header, false);
    field.name = constant.name;
    field.unit = constant.unit;
    const bool in_other_unit =
        constant.name.starts_with("conductivity") || constant.quantity == Quantity::transmissivity;
    if (in_other_unit) field.unit = Unit("1e-4 " + constant.unit.si().symbol());
  }
  field.name += "_history";
  return field;
}

Unit species_unit(const Unit& usual, const Settings& settings, std::optional<Index> species) {
  using Kind = SpeciesOptions::Kind;
  const Kind kind = species && *species < settings.species.size() ? settings.species[*species].kind
                                                                  : Kind::chemical;
  if (kind == Kind::chemical) return usual;
  return without_mass(usual, Unit(kind == Kind::exit_probability ? "1" : "d"));
}

const Unknown& unknown_of(Process process) {
  static constexpr std::array<Unknown, 3> unknowns{{
      {Q::initial_head, Q::hydraulic_head, "m", "head_rate", "m/d"},
      {Q::initial_concentration, Q::concentration, "mg/l", "concentration_rate", "mg/(l d)"},
      {Q::initial_temperature, Q::temperature, "degC", "temperature_rate", "K/d"},
  }};
  return unknowns.at(static_cast<std::size_t>(process));
}

}  // namespace gwio::feflow
