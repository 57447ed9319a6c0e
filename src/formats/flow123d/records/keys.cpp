#include "formats/flow123d/records/keys.hpp"

#include "text/strings.hpp"

#include <algorithm>

namespace gwio::flow123d {
namespace {

constexpr std::string_view other_keys =
    "TYPE problem flow123d_version pause_after_run description mesh time primary_equation "
    "secondary_equation flow_equation solute_equation heat_equation mechanics_equation "
    "transport "
    "start_time end_time init_dt min_dt max_dt dt_limits add_dt_limits_time_marks "
    "write_used_timesteps common_time_unit unit unit_formula "
    "value gmsh_file field_name raw_data script_string script_file function source_file class "
    "used_fields mesh_data_file input_discretization default_value time_unit read_time_shift "
    "interpolation is_boundary surface_direction surface_region time_function values t "
    "component_names common components "
    "n_schurs solver output mortar_method mortar_sigma bc_data bulk_data input_fields "
    "user_fields scalar_field vector_field tensor_field field shape_type gravity "
    "nonlinear_solver linear_solver tolerance min_it max_it converge_on_stagnation "
    "output_specific compute_errors soil_model model_type cut_fraction iteration_parameter "
    "contact dirichlet_penalty "
    "save_step output_stream output_streams velocity_p0 pressure_p0 pressure_p1 piezo_head_p0 "
    "balance_output raw_flow_output output_times conc_mobile_p0 conc_immobile_p0 "
    "conc_mobile_sorbed_p0 conc_immobile_sorbed_p0 output_fields name file format variant "
    "parallel compression time_step time_list add_input_times times begin step end fields "
    "observe_fields observe_points point snap_dim snap_region search_radius output_mesh "
    "max_level refine_by_error error_control_field refinement_error_tolerance precision balance "
    "balance_on cumulative add_output_times "
    "accuracy parameters mobile_p0 immobile_p0 a_tol r_tol d_tol options max_nondecr_it "
    "number_of_levels use_adaptive_bddc "
    "bddcml_verbosity_level warm_start "
    "mesh_file regions sets partitioning tool graph_type print_regions intersection_search "
    "global_snap_radius raw_ngh_output optimize_mesh id dim element_list region_ids "
    "region_labels union intersection difference mesh_label allow_empty "
    "substances molar_mass sorption_enable dual_porosity sources_file reactions reaction_term "
    "decays parent half_life kinetic products branch_ratios matrix_exp_on nom_pol_deg "
    "den_pol_deg scheme_tolerance reaction_mobile reaction_immobile reaction_liquid "
    "reaction_solid solvent_density solvent_dens substeps solubility table_limits species "
    "molar_masses reactants reaction_rate branching_ratio energy radionuclide ode_solver "
    "nominator_degree denominator_degree pade_nominator_degree pade_denominator_degree "
    "identifier temperature temp_gf param_afi param_b epsilon time_steps slow_kinetic_steps "
    "dg_variant dg_order init_projection "
    "material neighbouring boundary_file initial_file sources_formula bc_times alpha_l alpha_t "
    "d_m sigma dg_penalty system ";

}  // namespace

RecordKeys record_keys(Subject subject, Generation generation) {
  using namespace keys;
  const bool is_1_7 = generation == Generation::con_1_7;
  const bool is_yaml = generation == Generation::yaml;
  RecordKeys all;
  const auto add = [&](bool applies, std::initializer_list<const FieldKey*> more) {
    if (applies) all.read.insert(all.read.end(), more);
  };
  switch (subject) {
    case Subject::flow:
      add(true, {&conductivity, &anisotropy, &cross_section, &sigma, &water_source_density,
                 &storativity, &init_pressure, &init_piezo_head, &flow_type, &bc_pressure,
                 &bc_piezo_head, &bc_flux, &bc_robin_sigma});
      add(!is_yaml, {&flow_old_bcd_file});
      add(is_yaml, {&bc_switch_pressure, &bc_switch_piezo_head});
      if (is_yaml) {
        all.unread = {"water_content_saturated", "water_content_residual",
                      "genuchten_p_head_scale",  "genuchten_n_exponent",
                      "water_source_sigma",      "water_source_ref_pressure",
                      "extra_storativity",       "extra_water_source_density"};
      }
      break;
    case Subject::galerkin_transport:
      add(true, {&disp_l, &disp_t, &diff_m});
      add(!is_1_7, {&solute_type, &solute_flux, &solute_sigma});
      add(is_yaml, {&rock_density, &sorption_coefficient, &sorption_mult});
      all.idle = {"dg_penalty", is_1_7 ? "sigma_c" : "fracture_sigma"};
      [[fallthrough]];
    case Subject::explicit_transport:
      add(true, {&init_conc, &bc_conc, &sources_density, &sources_sigma, &sources_conc});
      add(is_1_7, {&por_m, &por_imm, &alpha, &phi, &sorp_type, &sorp_coef0, &sorp_coef1,
                   &old_boundary_file, &bc_times});
      add(!is_1_7, {&porosity});
      add(!is_1_7 && !is_yaml, {&transport_old_bcd_file});
      break;
    case Subject::heat:
      add(true, {&heat_porosity, &fluid_density, &fluid_heat_capacity, &fluid_heat_conductivity,
                 &solid_density, &solid_heat_capacity, &solid_heat_conductivity,
                 &fluid_thermal_source, &solid_thermal_source, &init_temperature, &heat_disp_l,
                 &heat_disp_t, &heat_type, &bc_temperature, &bc_flux, &bc_robin_sigma});
      all.unread = {"fluid_heat_exchange_rate", "solid_heat_exchange_rate"};
      all.idle = {"fluid_ref_temperature", "solid_ref_temperature", "dg_penalty", "fracture_sigma"};
      break;
    case Subject::dual_porosity:
      add(true, {&porosity_immobile, &diffusion_rate_immobile, &init_conc_immobile});
      break;
    case Subject::sorption:
      add(true, {&rock_density, &sorption_type, &isotherm_mult, &isotherm_other, &init_conc_solid});
      add(is_yaml, {&distribution_coefficient});
  }
  return all;
}

std::vector<std::string> known_keys() {
  const std::vector<std::string_view> words = text::split(other_keys);
  return {words.begin(), words.end()};
}

bool is_known_key(std::string_view key) {
  static const std::vector<std::string_view> words = text::split(other_keys);
  // Decks keep remarks, and keys that are switched off, under names that Flow123d passes over.
  const std::string lower = text::to_lower(key);
  return std::find(words.begin(), words.end(), key) != words.end() ||
         lower.find("comment") != std::string::npos || lower.starts_with("zz_") ||
         lower.starts_with('_');
}

std::string_view leading_key(std::string_view key) {
  if (key == keys::bc_piezo_head.name) return keys::bc_pressure.name;
  if (key == keys::bc_switch_piezo_head.name) return keys::bc_switch_pressure.name;
  if (key == keys::init_piezo_head.name) return keys::init_pressure.name;
  if (key == keys::flow_old_bcd_file.name) return keys::flow_type.name;
  const bool names_concentrations =
      key == keys::old_boundary_file.name || key == keys::transport_old_bcd_file.name;
  return names_concentrations ? keys::bc_conc.name : key;
}

}  // namespace gwio::flow123d
