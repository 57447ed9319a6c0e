// Which values have an effect on the problem that a model poses. What is not known to have none,
// has.

#include "model/traits.hpp"
#include "model/values.hpp"

#include <gwio/query.hpp>

#include <algorithm>
#include <array>
#include <cmath>

namespace gwio {
namespace {

bool is_posed(const Physics& physics, Process process) {
  return process == Process::flow   ? physics.flow
         : process == Process::mass ? physics.mass
                                    : physics.heat;
}

// Whether a field of zeros says the same as no field.
bool zero_is_nothing(Quantity quantity) {
  using enum Quantity;
  constexpr std::array all{native,
                           anisotropy_angle,
                           specific_storage,
                           storage_coefficient,
                           specific_yield,
                           water_source,
                           recharge,
                           top_bottom_inflow,
                           immobile_porosity,
                           exchange_rate,
                           sorption_coefficient,
                           reaction_rate,
                           longitudinal_dispersivity,
                           transverse_dispersivity,
                           diffusion,
                           bulk_diffusion,
                           mass_source,
                           concentration_source,
                           source_exchange_rate,
                           initial_immobile_concentration,
                           initial_sorbed_concentration,
                           initial_immobile_sorbed_concentration};
  return std::find(all.begin(), all.end(), quantity) != all.end();
}

// Whether the field has nothing but the 1 that holds without it.
bool is_unity(const Field& field) {
  using enum Quantity;
  constexpr std::array all{cross_section, active, anisotropy_ratio, coupling_factor};
  return std::find(all.begin(), all.end(), field.quantity) != all.end() &&
         field.unit == field.unit.si() &&
         std::none_of(field.data.begin(), field.data.end(),
                      [](double value) { return std::abs(value - 1) > 0; });
}

bool has_transfer_on_nodes(const Model& model) {
  return std::any_of(model.conditions.begin(), model.conditions.end(), [](const Condition& one) {
    return one.process == Process::flow && one.kind == ConditionKind::cauchy &&
           one.items.on == Location::nodes;
  });
}

bool has_any_nonzero(const Model& model, Quantity quantity) {
  return std::any_of(model.fields.begin(), model.fields.end(), [&](const Field& field) {
    return field.quantity == quantity && has_nonzero(field.data);
  });
}

std::optional<Process> process_of_native(const Model& model, const Field& field) {
  for (const auto& part : model.native.all()) {
    const std::optional<Process> process = part->process_affected(model, field);
    if (process != Process::flow) return process;
  }
  return Process::flow;
}

std::optional<Process> process_of_quantity(const Model& model, const Field& field) {
  using enum Quantity;
  const Physics& physics = model.physics;
  const auto flow_if = [](bool holds) {
    return holds ? std::optional(Process::flow) : std::nullopt;
  };
  const auto mass_if = [](bool holds) {
    return holds ? std::optional(Process::mass) : std::nullopt;
  };
  const auto sorbs = [&] {
    return physics.sorption && has_any_nonzero(model, sorption_coefficient);
  };
  switch (field.quantity) {
    case native: return process_of_native(model, field);
    case user: return mass_if(!physics.flow && field.name == "water_flux");
    case hydraulic_head:
    case pressure_head:
    case concentration:
    case immobile_concentration:
    case temperature: return std::nullopt;
    case darcy_velocity:
    case plane_velocity_polynomial: return mass_if(!physics.flow);
    case cross_section:
    case active:
    case water_source: return physics.flow ? Process::flow : Process::mass;
    case initial_head:
    case initial_pressure_head:
    case specific_storage:
    case storage_coefficient: return flow_if(physics.transient_flow);
    case specific_yield: return flow_if(physics.transient_flow && physics.free_surface);
    case aquifer_top:
    case aquifer_bottom: return flow_if(physics.free_surface);
    case transfer_rate_in:
    case transfer_rate_out: return flow_if(has_transfer_on_nodes(model));
    case initial_temperature: return Process::heat;
    case initial_sorbed_concentration:
    case initial_immobile_sorbed_concentration: return mass_if(!physics.starts_in_equilibrium);
    case initial_concentration: return mass_if(physics.transient_transport);
    case initial_immobile_concentration:
    case exchange_rate: return mass_if(physics.dual_porosity);
    case immobile_porosity: return mass_if(physics.dual_porosity || sorbs());
    case bulk_density:
    case sorption_fraction:
    case sorption_parameter: return mass_if(sorbs());
    case sorption_isotherm:
    case sorption_coefficient: return mass_if(physics.sorption);
    case source_concentration:
      return mass_if(physics.split_sources || has_any_nonzero(model, source_exchange_rate));
    case porosity:
    case reaction_law:
    case reaction_rate:
    case reaction_exponent:
    case longitudinal_dispersivity:
    case transverse_dispersivity:
    case diffusion:
    case bulk_diffusion:
    case plane_dispersion_tensor:
    case mass_source:
    case concentration_source:
    case source_exchange_rate: return Process::mass;
    default: return role_of(field.quantity) == QuantityRole::heat ? Process::heat : Process::flow;
  }
}

}  // namespace

std::optional<Process> process_affected(const Model& model, const Field& field) {
  if (zero_is_nothing(field.quantity) ? !has_nonzero(field.data) : !has_values(field.data))
    return std::nullopt;
  if (is_unity(field)) return std::nullopt;
  const std::optional<Process> process = process_of_quantity(model, field);
  if (process && is_posed(model.physics, *process)) return process;
  // A parameter that nobody knows may as well be one of transport.
  const bool is_unknown = field.quantity == Quantity::native && process == Process::flow;
  return is_unknown && model.physics.mass ? std::optional(Process::mass) : std::nullopt;
}

std::optional<Process> process_affected(const Model& model, const Condition& condition) {
  if (condition.items.size() == 0 || !is_posed(model.physics, condition.process))
    return std::nullopt;
  return condition.process;
}

}  // namespace gwio
