#include "solver/verdict/posed.hpp"

#include "solver/cells.hpp"
#include "solver/nodal/aquifer.hpp"

#include <gwio/query.hpp>

#include <algorithm>

namespace gwio::solver {
namespace {

Physics posed_physics(Physics physics, Scope scope) {
  // These are omissions, or else the results show whether they matter.
  physics.heat = physics.density_driven = physics.unsaturated = physics.convective_form = false;
  if (scope == Scope::transport) physics.flow = physics.transient_flow = false;
  if (scope == Scope::flow || !physics.mass) {
    physics.mass = physics.transient_transport = physics.sorption = false;
    physics.dual_porosity = physics.split_sources = false;
    physics.p_laplacian = 0;
  }
  return physics;
}

// The work of a run is about its steps times its elements.
void limit_steps(Model& model) {
  constexpr double most_work = 1e6;
  TimeSettings& time = model.time;
  // Longer explicit steps could be unstable.
  if (!time.end || !(*time.end > time.start) || model.physics.explicit_weight > 0) return;
  const double most =
      std::clamp(most_work / static_cast<double>(model.mesh.element_count() + 1), 10.0, 1000.0);
  const double span = *time.end - time.start;
  if (static_cast<double>(time.step_lengths.size()) > most) time.step_lengths.clear();
  const double own = time.adaptive || !(time.step > 0) ? span / 100 : *time.step;
  time.step = std::max(own, span / std::floor(most));
  time.adaptive = false;
}

}  // namespace

Model posed_part(const Model& model, Scope scope) {
  Model posed{model.title, model.mesh, model.sets};
  posed.physics = posed_physics(model.physics, scope);
  posed.time_unit = model.time_unit;
  posed.time = model.time;
  if (posed.physics.mass) {
    posed.species = model.species;
    posed.decays = model.decays;
  }
  const auto is_posed = [&](std::optional<Process> process) {
    return (process == Process::flow && posed.physics.flow) ||
           (process == Process::mass && posed.physics.mass);
  };
  for (const Field& field : model.fields) {
    if (field.quantity == Quantity::native && !is_feature_field(field)) continue;
    // Without the flow problem, the transport still needs its velocity and its geometry.
    const bool stays = field.quantity == Quantity::darcy_velocity ||
                       field.quantity == Quantity::cross_section ||
                       field.quantity == Quantity::active;
    if (is_posed(process_affected(model, field)) || (stays && scope == Scope::transport)) {
      posed.fields.push_back(field);
      if (!posed.physics.mass) posed.fields.back().species.reset();
    }
  }
  for (const Condition& condition : model.conditions) {
    if (is_posed(process_affected(model, condition))) posed.conditions.push_back(condition);
  }
  std::set<const TimeSeries*> used;
  for (const Process process : {Process::flow, Process::mass}) {
    if (!is_posed(process)) continue;
    for (const TimeSeries* series : series_in_use(model, process)) used.insert(series);
  }
  for (const TimeSeries* series : used) posed.time_series.push_back(*series);
  if (scope == Scope::transport) posed.results = model.results;
  return posed;
}

double duration_of(const Model& model) {
  const TimeSettings& time = model.time;
  return (time.end.value_or(time.start) - time.start) * seconds_in(model.time_unit);
}

void share_numerics(Model& original, Model& copy) {
  limit_steps(original);
  const double factor = seconds_in(original.time_unit) / seconds_in(copy.time_unit);
  const double start = copy.time.start;
  const auto moved = [&](double time) { return start + (time - original.time.start) * factor; };
  copy.time = original.time;
  copy.time.start = start;
  if (copy.time.end) copy.time.end = moved(*copy.time.end);
  for (double& time : copy.time.save_times) time = moved(time);
  for (std::optional<double>* length : {&copy.time.step, &copy.time.save_step}) {
    if (*length) **length *= factor;
  }
  for (double& length : copy.time.step_lengths) length *= factor;
  copy.physics.lumped_storage = original.physics.lumped_storage;
  copy.physics.explicit_weight = original.physics.explicit_weight;
}

}  // namespace gwio::solver
