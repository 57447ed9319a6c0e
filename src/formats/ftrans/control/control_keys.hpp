#pragma once

// The keys of a control file. Reader and writer both go by these lists.

#include "formats/ftrans/control/control.hpp"
#include "text/strings.hpp"

#include <limits>
#include <variant>

namespace gwio::ftrans {

inline constexpr double no_bound = std::numeric_limits<double>::max();

inline constexpr double largest_count = std::numeric_limits<int>::max();

struct ControlKey {
  std::string_view section;
  std::string_view name;
  double least = 0;
  double most = no_bound;
};

template <class T>
using Member = std::optional<T> Settings::*;

struct Setting {
  ControlKey key;
  std::variant<Member<bool>, Member<int>, Member<double>, Member<std::string>> member;
};

/// Where the manual's range is narrower than its own list of values, the list holds.
inline constexpr std::array<Setting, 39> settings_table{{
    {{"Run", "Log_file"}, &Settings::log_file},
    {{"Run", "Screen_verbosity", 0, 7}, &Settings::screen_verbosity},
    {{"Run", "Log_verbosity", 0, 7}, &Settings::log_verbosity},
    {{"Solver", "Solver", 0, 1}, &Settings::solver},
    {{"Solver", "Solver_method", 0, 8}, &Settings::solver_method},
    {{"Solver", "Solver_accuracy"}, &Settings::solver_accuracy},
    {{"Solver", "Solver_max_iter", 0, largest_count}, &Settings::solver_max_iter},
    {{"Solver", "Preconditioning", 0, 5}, &Settings::preconditioning},
    {{"Solver", "Precond_accur"}, &Settings::precond_accur},
    {{"Solver", "Save_matrix"}, &Settings::save_matrix},
    {{"Output", "Running_results"}, &Settings::running_results},
    {{"Output", "Final_results"}, &Settings::final_results},
    {{"Output", "Output_digits", 1, 16}, &Settings::output_digits},
    {{"Output", "Output_file"}, &Settings::output_file},
    {{"Output", "Output_file_a_post"}, &Settings::output_file_a_post},
    {{"Output", "Output_file_immob"}, &Settings::output_file_immob},
    {{"Output", "POS_file"}, &Settings::pos_file},
    {{"Parameters", "Nonlinear"}, &Settings::nonlinear},
    {{"Parameters", "Prec_lin"}, &Settings::prec_lin},
    {{"Parameters", "Max_iter_lin", 0, largest_count}, &Settings::max_iter_lin},
    {{"Parameters", "Lin_error_norm", 1, 2}, &Settings::lin_error_norm},
    {{"Parameters", "MIM_coupled"}, &Settings::mim_coupled},
    {{"Particular", "Type_of_linearization", 0, 1}, &Settings::type_of_linearization},
    {{"Particular", "LU_fact_only_first"}, &Settings::lu_fact_only_first},
    {{"Particular", "GMRES_restart_iter", 0, largest_count}, &Settings::gmres_restart_iter},
    {{"Particular", "FV_mixed_form", 0, 2}, &Settings::fv_mixed_form},
    {{"Particular", "Mixed_type", 0, 1}, &Settings::mixed_type},
    {{"Particular", "Mixed_conv_type", 1, 3}, &Settings::mixed_conv_type},
    {{"Particular", "Mixed_upstr_weigh_par", -1, 0.5}, &Settings::mixed_upstr_weigh_par},
    {{"Particular", "Mixed_column_ordering"}, &Settings::mixed_column_ordering},
    {{"Particular", "Mixed_alg_cond", 1, 5}, &Settings::mixed_alg_cond},
    {{"Particular", "Mixed_alg_cond_cnd_nb"}, &Settings::mixed_alg_cond_cnd_nb},
    {{"Particular", "Mixed_min_term"}, &Settings::mixed_min_term},
    {{"Particular", "FV_FE_sources", 0, 1}, &Settings::fv_fe_sources},
    {{"Particular", "NC_alg_cond", 1, 2}, &Settings::nc_alg_cond},
    {{"Particular", "P_Lap_Newton"}, &Settings::p_lap_newton},
    {{"Particular", "Inexact_Newton"}, &Settings::inexact_newton},
    {{"Particular", "Postprocessing", 0, 1}, &Settings::postprocessing},
    {{"Particular", "A_posteriori_err_est", 0, 1}, &Settings::a_posteriori_err_est},
}};

/// By `Solution_method`, from 1.
inline constexpr std::array methods{TransportScheme::fv, TransportScheme::mixed,
                                    TransportScheme::condensed_mixed, TransportScheme::fv_fe,
                                    TransportScheme::fv_ncfe};

/// The keys that the Model holds, for reading and for writing. `Part` is a Control, const or not.
template <class Visitor, class Part>
void visit_model_keys(Visitor& visit, Part& control) {
  auto& physics = control.physics;
  visit({"Global", "Solution_method", 1, methods.size()}, physics.scheme);
  visit({"Global", "Description"}, control.title);
  visit({"Parameters", "Parabolic"}, physics.transient_transport);
  visit({"Input", "Space_mesh"}, control.mesh);
  if (physics.transient_transport) visit({"Input", "Time_mesh"}, control.times);
  visit({"Input", "Coefficients"}, control.coefficients);
  if (physics.transient_transport) visit({"Input", "Initial_conditions"}, control.initial);
  visit({"Input", "Boundary_conditions"}, control.conditions);
  if (physics.transient_transport) {
    visit({"Parameters", "Evolving_BC"}, control.evolving.conditions);
    visit({"Parameters", "Evolving_sour"}, control.evolving.sources);
    visit({"Parameters", "Evolving_coef"}, control.evolving.coefficients);
    visit({"Parameters", "Time_discr_par", 0, 1}, physics.explicit_weight);
  }
  visit({"Parameters", "Dif_disp_by_cfs"}, physics.prefer_dispersivities);
  visit({"Parameters", "Sour_inj_pump_div"}, physics.split_sources);
  visit({"Parameters", "Immobile"}, physics.dual_porosity);
  visit({"Particular", "P_Laplacian"}, physics.p_laplacian);
}

/// Windows matches sections and keys in any letter case.
inline std::string folded(std::string_view section, std::string_view key) {
  return text::to_lower(text::concat(section, '\n', key));
}

/// Without its quotes or, unless it is free text, a comment after it.
std::string_view bare_value(std::string_view value, bool is_free_text);

}  // namespace gwio::ftrans
