// Which of FEFLOW's own settings and parameters have an effect on the problem that a model poses.

#include "formats/feflow/schema/features.hpp"
#include "formats/feflow/schema/materials.hpp"

#include <gwio/feflow/parts.hpp>
#include <gwio/model.hpp>

#include <algorithm>

namespace gwio::feflow {
namespace {

bool has_transfer(const Model& model, Process process) {
  return std::any_of(model.conditions.begin(), model.conditions.end(), [&](const Condition& one) {
    return one.process == process && one.kind == ConditionKind::cauchy;
  });
}

// The settings less those that only heat, or a process that the model does not pose, would use.
Settings without_idle(Settings settings, const Physics& physics) {
  settings.heat_exchangers.clear();
  if (!physics.heat) settings.density_polynomial.reset();
  if (!physics.free_surface) {
    settings.slice_status.clear();
    settings.confined_top = false;
  }
  if (!physics.unsaturated) {
    settings.unsaturated.reset();
    settings.splines.reset();
  }
  // The angles are fields, and speak for themselves.
  settings.anisotropy_from_angles = false;
  if (!physics.mass) {
    settings.problem = {};
    settings.species.clear();
    settings.dispersion_anisotropy.reset();
    if (settings.physics) settings.physics->reverse_flow = 0;
  }
  return settings;
}

}  // namespace

void Settings::report_physics(const Model& model, Process process, Report& report) const {
  if (process == Process::heat) return;
  Physics posed = model.physics;
  posed.mass = false;
  Report of_flow;
  without_idle(*this, posed).NativePart::report_physics(model, Process::flow, of_flow);
  if (process == Process::flow) {
    report.add(of_flow);
    if (physics && physics->neglect_viscosity == 0 && (model.physics.mass || model.physics.heat)) {
      report.add(Effect::dropped, Topic::physics, "the change of viscosity",
                 "only FEFLOW's files have a place for it");
    }
    return;
  }
  Report all;
  without_idle(*this, model.physics).NativePart::report_physics(model, Process::flow, all);
  const std::vector<Loss>& known = of_flow.entries();
  for (const Loss& loss : all.entries()) {
    if (std::find(known.begin(), known.end(), loss) == known.end()) report.add(loss);
  }
}

std::optional<Process> Settings::process_affected(const Model& model, const Field& field) const {
  std::string_view name = field.name;
  std::optional<Process> process = process_of_material(name);
  for (const FeatureProperty& property : feature_properties()) {
    if (field.name != feature_field_name(property.process, property.id)) continue;
    name = property.name;
    process = property.process;
  }
  const Physics& posed = model.physics;
  const auto only_if = [&](bool holds) { return holds ? process : std::nullopt; };
  if (name == mode_field || (process && name.starts_with("unused_"))) return std::nullopt;
  if (!process) return Process::flow;
  // These make the flow depend on what it carries.
  if (name == "density_ratio" || name == "species_density_ratio")
    return posed.mass ? std::optional(Process::flow) : std::nullopt;
  if (name == "expansion_coefficient") return only_if(posed.heat);
  if (name.find("transfer_rate_") != std::string_view::npos)
    return only_if(has_transfer(model, *process));
  if (name == "michaelis_constant")
    return only_if(problem.reaction_type == ReactionType::michaelis_menten);
  if (name == "nonlinear_dispersion")
    return only_if(problem.dispersion_type != DispersionType::linear);
  if (name == "storativity") return only_if(posed.free_surface && posed.transient_flow);
  if (name == "specific_storage") return only_if(posed.transient_flow);
  // The other flow materials that FEFLOW alone knows are those of the unsaturated zone.
  const bool is_unsaturated =
      process == Process::flow && name == field.name && !name.starts_with("euler_");
  return only_if(!is_unsaturated || posed.unsaturated);
}

}  // namespace gwio::feflow
