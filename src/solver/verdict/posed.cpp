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

// How much one step costs, in cells of flow.
double work_of_step(const Model& model, std::optional<TransportScheme> scheme) {
  double cells = 1;
  // A prism becomes three cells, and a hexahedron six.
  for (const ElementType type : model.mesh.types)
    cells += type == ElementType::hexahedron ? 6 : node_count(shape(type)) - dimension(type);
  const bool is_implicit = scheme && scheme != TransportScheme::explicit_upwind;
  const auto species = static_cast<double>(std::max<std::size_t>(model.species.size(), 1));
  return cells * (1 + (is_implicit ? 3 * species : 0));
}

void limit_steps(Model& model, std::optional<TransportScheme> scheme) {
  constexpr double most_work = 1e6;
  TimeSettings& time = model.time;
  // Longer explicit steps could be unstable.
  if (!time.end || !(*time.end > time.start) || model.physics.explicit_weight > 0) return;
  const double most = std::floor(std::clamp(most_work / work_of_step(model, scheme), 5.0, 1000.0));
  const double span = *time.end - time.start;
  if (static_cast<double>(time.step_lengths.size()) > most) time.step_lengths.clear();
  const double own = time.adaptive || !(time.step > 0) ? span / 100 : *time.step;
  time.step = std::max(own, span / most);
  time.adaptive = false;
  // Each saved time ends a step.
  if (time.save_step) time.save_step = std::max(*time.save_step, span / most);
  if (static_cast<double>(time.save_times.size()) > most) {
    time.save_times.clear();
    time.save_step = span / most;
  }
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
    const std::optional<Process> process = process_affected(model, field);
    const bool is_geometry =
        field.quantity == Quantity::cross_section || field.quantity == Quantity::active;
    const bool stays = field.quantity == Quantity::darcy_velocity || (is_geometry && process);
    if (is_posed(process) || (stays && scope == Scope::transport)) {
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

void drop_repeated_levels(Model& model) {
  for (Condition& condition : model.conditions) {
    if (condition.times.size() < 2 || condition.values.empty()) continue;
    std::vector<double> times;
    std::vector<double> values;
    for (const double time : condition.times) {
      const std::span<const double> level = level_of(condition, time);
      if (!times.empty() && std::equal(level.rbegin(), level.rend(), values.rbegin())) continue;
      times.push_back(time);
      values.insert(values.end(), level.begin(), level.end());
    }
    condition.times = std::move(times);
    condition.values = std::move(values);
  }
}

void share_numerics(Model& original, Model& copy, std::optional<TransportScheme> scheme) {
  limit_steps(original, scheme);
  const double factor = seconds_in(original.time_unit) / seconds_in(copy.time_unit);
  const double start = copy.time.start;
  const auto moved = [&](double time) { return start + (time - original.time.start) * factor; };
  copy.time = original.time;
  copy.time.start = start;
  if (copy.time.end) copy.time.end = moved(*copy.time.end);
  for (double& time : copy.time.save_times) time = moved(time);
  for (std::optional<double>* length :
       {&copy.time.step, &copy.time.save_step, &copy.time.first_step, &copy.time.transport_step,
        &copy.time.sample_step}) {
    if (*length) **length *= factor;
  }
  for (double& length : copy.time.step_lengths) length *= factor;
  copy.physics.lumped_storage = original.physics.lumped_storage;
  copy.physics.lumped_sources = original.physics.lumped_sources;
  copy.physics.saves_before_decay = original.physics.saves_before_decay;
  copy.physics.gravity = original.physics.gravity;
  copy.physics.explicit_weight = original.physics.explicit_weight;
}

}  // namespace gwio::solver
