#include "formats/flow123d/ini/keys.hpp"

#include "text/strings.hpp"

#include <array>

namespace gwio::flow123d {
namespace {

struct IniSection {
  std::string_view name;  // Ends in `_` if a number follows.
  std::string_view keys;
};

constexpr std::string_view iteration_keys =
    "Solver_accuracy a_tol r_tol max_it be_tol method precond restart scaling sor_omega stop_check "
    "stop_crit stop_test ilu_cpiv ilu_droptol ilu_dskip ilu_lfil ilu_milu drfl it_meth l_size "
    "pr_typ";
constexpr std::string_view species_keys = "Specie_name Activity El_charge Molar_mass dGf dHf";

constexpr auto known_ini_sections = std::to_array<IniSection>({
    {"Global",
     "Problem_type Description Stop_time Save_step Time_step Density_on Density_step "
     "Density_steps"},
    {"Input", "File_type Mesh Material Boundary Neighbouring Sources sources_formula Initial"},
    {"Transport",
     "Transport_on Sorption Dual_porosity Reactions Reaction Decay Decay_type N_substances "
     "Substances "
     "Substances_density_scales Concentration Transport_BCD bc_times Sources Transport_out "
     "Transport_out_im Transport_out_sorp Transport_out_im_sorp Transport_type Dm Sigma Stop_time "
     "Save_step"},
    {"Constants", "g rho epsilon"},
    {"Run", "Log_file Log_verbosity Screen_verbosity Pause_after_run Checkpoints"},
    {"Solver",
     "Solver_name Solver_params Solver_executable Solver_accuracy Solver_accurancy NSchurs a_tol "
     "r_tol max_it "
     "Use_last_solution Keep_solver_files Manual_solver_run Use_control_file Control_file"},
    {"Solver parameters", iteration_keys},
    {"Sp", iteration_keys},
    {"Output",
     "Write_output_file Output_file Output_file_2 Output_file_type Output_digits POS_format "
     "Pos_format "
     "POS_set_view POS_view_params output_piezo_head balance_output raw_flow_output "
     "Write_ftrans_out "
     "Cross_section Cs_params Cs_results_run Cs_results_final Specify_elm_type Output_elm_type "
     "BTC_elms "
     "FCs_params ConfFlow_params"},
    {"Density", "Density_implicit Density_max_iter Density_steps Eps_iter Write_iterations"},
    {"Reaction_module", "Nr_of_decay_chains Nr_of_FoR Compute_decay Compute_reactions"},
    {"Reactions_module", "Compute_decay Compute_reactions"},
    {"Decay_", "Nr_of_isotopes Substance_ids Half_lives Bifurcation_on Bifurcation"},
    {"FoReact_", "Kinetic_constant Substance_ids"},
    {"Semchem_module",
     "Compute_reactions Output_precission Number_of_further_species Temperature Temperature_Gf "
     "Param_Afi "
     "Param_b Epsilon Time_steps Slow_kinetics_substeps Substeps_nr Error_norm_type Scaling"},
    {"Aqueous_species", species_keys},
    {"Further_species", species_keys},
    {"Reaction_",
     "Reaction_type Stoichiometry Kinetic_constant Order_of_reaction Equilibrium_constant "
     "Equilibrium_konstant"},
});

// Where the digits at the end start.
std::size_t number_start(std::string_view section) {
  return section.find_last_not_of("0123456789") + 1;
}

}  // namespace

std::optional<std::vector<std::string>> ini_keys_of(std::string_view section) {
  const std::size_t digits = number_start(section);
  for (const IniSection& known : known_ini_sections) {
    const bool is_numbered = known.name.ends_with('_');
    if (is_numbered != (digits < section.size()) || known.name != section.substr(0, digits))
      continue;
    const std::vector<std::string_view> keys = text::split(known.keys);
    return std::vector<std::string>(keys.begin(), keys.end());
  }
  return std::nullopt;
}

std::vector<std::string> ini_sections(std::string_view like) {
  const std::string_view number = like.substr(number_start(like));
  std::vector<std::string> names;
  for (const IniSection& known : known_ini_sections) {
    names.emplace_back(known.name);
    if (known.name.ends_with('_')) names.back() += number.empty() ? "1" : number;
  }
  return names;
}

}  // namespace gwio::flow123d
