#include "solver/omissions.hpp"

#include "solver/cells.hpp"
#include "solver/nodal/loads.hpp"

#include <gwio/check.hpp>
#include <gwio/operations.hpp>
#include <gwio/query.hpp>

#include <algorithm>

namespace gwio::solver {
namespace {

constexpr std::array conductivity_forms{Quantity::transmissivity,
                                        Quantity::conductivity,
                                        Quantity::resistivity,
                                        Quantity::conductivity_x,
                                        Quantity::conductivity_tensor,
                                        Quantity::resistivity_tensor,
                                        Quantity::local_conductivity_tensor,
                                        Quantity::local_resistivity_tensor};

enum class Use { none, at_start, in_time };

Use use_in_flow(const Model& model, const Field& field, bool on_nodes) {
  using enum Quantity;
  const bool is_initial = field.quantity == initial_head || field.quantity == initial_pressure_head;
  if (is_initial) return !on_nodes || field.on == Location::nodes ? Use::in_time : Use::none;
  if (field.on != Location::elements) return Use::none;
  if (on_nodes && is_feature_field(field)) {
    const bool has_connectors = field.name == "feature_law" && largest_magnitude(field.data) > 2;
    return has_connectors ? Use::none : Use::at_start;
  }
  constexpr std::array timed_on_cells{conductivity, anisotropy_tensor, coupling_factor,
                                      specific_storage};
  if (!on_nodes && std::count(timed_on_cells.begin(), timed_on_cells.end(), field.quantity) > 0)
    return Use::in_time;
  if (std::count(conductivity_forms.begin(), conductivity_forms.end(), field.quantity) > 0)
    return Use::at_start;
  const Use of_load = model.physics.transient_flow || !on_nodes ? Use::in_time : Use::at_start;
  switch (field.quantity) {
    case conductivity_y:
    case conductivity_z:
    case anisotropy_ratio:
    case anisotropy_angle:
    case anisotropy_tensor:
    case cross_section:
    case aquifer_top:
    case aquifer_bottom:
    case active:
    case specific_storage:
    case storage_coefficient:
    case specific_yield:
    case coupling_factor: return Use::at_start;
    case top_bottom_inflow: return model.mesh.layering ? of_load : Use::none;
    case water_source:
    case recharge:
    case transfer_rate_in:
    case transfer_rate_out: return of_load;
    default: return Use::none;
  }
}

Use use_in_transport(const Model& model, const Field& field, TransportScheme scheme) {
  using enum Quantity;
  const bool is_upwind = scheme == TransportScheme::explicit_upwind;
  const Use of_load = model.physics.transient_transport ? Use::in_time : Use::at_start;
  switch (field.quantity) {
    case cross_section:
    case active:
    case initial_sorbed_concentration:
    case initial_immobile_sorbed_concentration: return Use::at_start;
    case porosity:
    case immobile_porosity:
    case exchange_rate:
    case bulk_density:
    case sorption_fraction:
    case sorption_isotherm:
    case sorption_coefficient:
    case sorption_parameter:
    case reaction_law:
    case reaction_rate:
    case reaction_exponent:
    case initial_concentration:
    case initial_immobile_concentration:
    case darcy_velocity:
    case plane_velocity_polynomial:
    case water_source:
    case mass_source:
    case concentration_source:
    case source_exchange_rate:
    case source_concentration:
    // The only user's field that has an effect: the flows through the sides.
    case user: return of_load;
    case longitudinal_dispersivity:
    case transverse_dispersivity:
    case diffusion:
    case bulk_diffusion:
    case plane_dispersion_tensor: return is_upwind ? Use::none : of_load;
    default: return Use::none;
  }
}

bool changes_in_time(std::span<const double> data, std::size_t levels) {
  const std::size_t size = data.size() / levels;
  for (std::size_t i = size; i < data.size(); ++i) {
    if (data[i] != data[i - size] && !(std::isnan(data[i]) && std::isnan(data[i - size])))
      return true;
  }
  return false;
}

// Whether water comes in elsewhere than across the boundary.
bool injects_water(const Model& model) {
  const auto any_above_zero = [](const std::vector<double>& values, double sign) {
    return std::any_of(values.begin(), values.end(), [&](double one) { return sign * one > 0; });
  };
  for (const Field& field : model.fields) {
    const bool is_source =
        field.quantity == Quantity::water_source || field.quantity == Quantity::recharge;
    if (is_source && any_above_zero(field.data, 1)) return true;
  }
  return std::any_of(model.conditions.begin(), model.conditions.end(), [&](const Condition& one) {
    return one.process == Process::flow && one.kind == ConditionKind::well &&
           (one.series || one.modulation || any_above_zero(one.values, -1));
  });
}

class OmissionList {
 public:
  OmissionList(const Model& model, const Method& method) : model_(model), method_(method) {
    of_physics();
    for (const Condition& condition : model.conditions) of_condition(condition);
    for (const Field& field : model.fields) of_field(field);
    for (const Process process : {Process::flow, Process::mass}) {
      if (is_solved(process)) of_series(process);
    }
    Report outside = model.source.skipped;
    for (const auto& part : model.native.all()) {
      part->report_physics(model, Process::flow, outside);
      if (!method.flow_only && (method.scheme || !model.physics.mass))
        part->report_physics(model, Process::mass, outside);
    }
    for (const Loss& loss : outside.entries())
      add(loss.topic == Topic::physics && loss.effect != Effect::noted, loss.subject);
  }

  std::vector<std::string> names;

 private:
  void add(bool is_omitted, std::string name) {
    if (is_omitted) add_once(names, std::move(name));
  }

  // The fields and conditions of a process that is left out as a whole are not named one by one.
  bool is_solved(Process process) const {
    return process == Process::mass ? method_.scheme.has_value() : process == Process::flow;
  }

  void of_physics() {
    const Physics& physics = model_.physics;
    add(physics.density_driven, "density effects");
    add(physics.heat && !method_.flow_only, "heat transport");
    add(physics.mass && !method_.flow_only && !method_.scheme, "mass transport");
    add(physics.unsaturated, "unsaturated flow");
    add(physics.free_surface && !(method_.on_nodes && is_unconfined_plan(model_)),
        "the free surface");
    add(physics.flow && !model_.mesh.links.overlaps.empty(), "elements that run through others");
    if (method_.scheme && method_.scheme != TransportScheme::explicit_upwind) of_simplification();
    if (method_.scheme != TransportScheme::explicit_upwind) return;
    add(physics.convective_form && injects_water(model_), "the convective form of transport");
    add(physics.split_sources, "sources that depend on the concentration");
    add(physics.p_laplacian != 0, "nonlinear diffusion");
  }

  void of_simplification() {
    Model simple = model_;
    Report changes;
    simplify_solutes(simple, changes);
    for (const Loss& loss : changes.entries()) add(loss.effect != Effect::noted, loss.subject);
  }

  void of_condition(const Condition& condition) {
    if (!is_solved(condition.process) || !process_affected(model_, condition)) return;
    const std::string label = model_.label(condition);
    const Physics& physics = model_.physics;
    const bool is_flow = condition.process == Process::flow;
    const Location on = condition.items.on;
    const bool is_taken = method_.on_nodes        ? is_load(model_, condition)
                          : on == Location::sides ? condition.kind != ConditionKind::gradient &&
                                                        condition.kind != ConditionKind::well
                                                  : on == Location::nodes;
    add(!is_taken, "condition " + label);
    add(method_.on_nodes && is_taken && is_on_feature_alone(model_, condition),
        "condition " + label + " on a discrete feature");
    // For flow on cells, `to_cell_form` reports the constraints that it drops.
    add(condition.constraints.any() && !physics.flow, "the constraints of " + label);
    add(condition.native_flags != 0, "the special flags of condition " + label);
    const bool follows = condition.series || condition.modulation;
    const bool is_steady = !(is_flow ? physics.transient_flow || (on == Location::sides && !follows)
                                     : physics.transient_transport);
    add(is_steady && (follows ? physics.transient_transport && method_.scheme
                              : changes_in_time(condition.values, condition.level_count())),
        "the later values of condition " + label);
  }

  void of_field(const Field& field) {
    const std::optional<Process> process = process_affected(model_, field);
    if (!process || !is_solved(*process)) return;
    const Use use = *process == Process::flow ? use_in_flow(model_, field, method_.on_nodes)
                                              : use_in_transport(model_, field, *method_.scheme);
    add(use == Use::none, model_.label(field));
    add(use == Use::at_start && changes_in_time(field.data, field.level_count()),
        "the later values of " + model_.label(field));
  }

  void of_series(Process process) {
    for (const TimeSeries* series : series_in_use(model_, process)) {
      const Interpolation kind = series->interpolation;
      add(kind != Interpolation::linear && kind != Interpolation::steps,
          "the interpolation of the time series");
    }
  }

  const Model& model_;
  const Method& method_;
};

}  // namespace

void add_once(std::vector<std::string>& names, std::string name) {
  if (std::find(names.begin(), names.end(), name) == names.end()) names.push_back(std::move(name));
}

std::vector<std::string> omissions(const Model& model, const Method& method) {
  return OmissionList(model, method).names;
}

void warn_of_overruled_conductivities(const Model& model, const RunOptions& run) {
  const auto is_given = [&](Quantity form) { return model.find(form) != nullptr; };
  // The check is costly, and most models have one form.
  if (!run.on_warning ||
      std::count_if(conductivity_forms.begin(), conductivity_forms.end(), is_given) < 2)
    return;
  for (const Finding& finding : check(model)) {
    if (finding.fault == Fault::overruled_value)
      warn(run, model, finding.place + ' ' + finding.message);
  }
}

}  // namespace gwio::solver
