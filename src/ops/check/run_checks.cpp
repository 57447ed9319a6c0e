// What a posed problem must have before it can be run at all.

#include "model/traits.hpp"
#include "model/values.hpp"
#include "ops/check/checks.hpp"
#include "ops/data/element_values.hpp"
#include "ops/mesh/describe.hpp"
#include "text/buffer.hpp"

#include <algorithm>

namespace gwio::ops {
namespace {

bool is_transient(const Physics& physics) {
  return (physics.flow && physics.transient_flow) ||
         ((physics.mass || physics.heat) && physics.transient_transport);
}

void check_times(Inspection& found) {
  const TimeSettings& time = found.model.time;
  if (!is_transient(found.model.physics)) return;
  const auto add = [&](std::string message) {
    found.add(Fault::incomplete_problem, "the problem", std::move(message));
  };
  if (!time.end) {
    add("is transient, but has no end time");
  } else if (!(*time.end >= time.start)) {
    add(text::concat("ends at ", *time.end, ", before its start at ", time.start));
  }
  const auto is_negative = [](double length) { return !(length >= 0); };
  if (is_negative(time.step.value_or(0)) ||
      std::any_of(time.step_lengths.begin(), time.step_lengths.end(), is_negative))
    add("has a time step of negative length");
}

bool has_some(const Model& model, std::initializer_list<Quantity> quantities) {
  return std::any_of(model.fields.begin(), model.fields.end(), [&](const Field& field) {
    return std::find(quantities.begin(), quantities.end(), field.quantity) != quantities.end() &&
           has_nonzero(field.data);
  });
}

// Without storage, only a given concentration, a loss or an outflow makes the solution unique.
void check_steady_transport(Inspection& found) {
  const Model& model = found.model;
  if (model.physics.transient_transport || !model.decays.empty() ||
      has_some(model, {Quantity::reaction_rate}))
    return;
  const auto holds = [](const Condition& condition) {
    return condition.process == Process::mass ? gives_unknown(condition.kind)
                                              : condition.process == Process::flow;
  };
  if (std::any_of(model.conditions.begin(), model.conditions.end(), holds) ||
      has_some(model, {Quantity::darcy_velocity, Quantity::plane_velocity_polynomial})) {
    return;
  }
  found.add(Fault::incomplete_problem, "the problem",
            "has steady transport, but nothing fixes the concentration");
}

void check_transport_values(Inspection& found) {
  const Model& model = found.model;
  const ElementValues porosity(model, Quantity::porosity);
  const ElementValues velocity(model, Quantity::darcy_velocity);
  const bool needs_velocity = !model.physics.flow &&
                              model.find(Quantity::darcy_velocity) != nullptr &&
                              model.find(Quantity::plane_velocity_polynomial) == nullptr;
  for (Index e = 0; e < model.mesh.element_count(); ++e) {
    if (!found.is_active[e]) continue;
    if (model.physics.transient_transport && porosity(e) == 0)
      found.add(Fault::bad_porosity, describe_element(model.mesh, e),
                "has no pore space for the transport");
    if (needs_velocity && !velocity.has(e))
      found.add(Fault::missing_value, describe_element(model.mesh, e), "has no velocity");
  }
}

// A model without initial concentrations starts from 0, but one that has some must have all.
void check_initial_concentrations(Inspection& found) {
  const Model& model = found.model;
  for (const Field& field : model.fields) {
    const bool on_nodes = field.on == Location::nodes;
    if (field.quantity != Quantity::initial_concentration ||
        (!on_nodes && field.on != Location::elements) || !field.ids.empty() || model.physics.flow ||
        !model.physics.transient_transport) {
      continue;
    }
    const auto is_missing = [&](Index item) { return std::isnan(field.data[item]); };
    for (Index e = 0; e < model.mesh.element_count(); ++e) {
      const std::span<const Index> nodes = model.mesh.element(e);
      if (found.is_active[e] &&
          (on_nodes ? std::all_of(nodes.begin(), nodes.end(), is_missing) : is_missing(e)))
        found.add(Fault::missing_value, describe_element(model.mesh, e),
                  "has no " + model.label(field));
    }
  }
}

void check_transport(Inspection& found) {
  const Model& model = found.model;
  const double weight = model.physics.explicit_weight;
  if (!(weight >= 0 && weight <= 1))
    found.add(Fault::incomplete_problem, "the problem",
              text::concat("has the explicit weight ", weight, ", outside 0..1"));
  for (const Decay& decay : model.decays) {
    if (std::isfinite(decay.rate())) continue;
    found.add(Fault::missing_value, text::concat("the decay of species ", decay.parent + 1),
              "has no finite rate");
  }
  check_steady_transport(found);
  check_transport_values(found);
  check_initial_concentrations(found);
}

}  // namespace

void check_run(Inspection& inspection) {
  const Model& model = inspection.model;
  if (model.mesh.element_count() == 0 || (!model.physics.flow && !model.physics.mass)) return;
  if (std::find(inspection.is_active.begin(), inspection.is_active.end(), true) ==
      inspection.is_active.end())
    inspection.add(Fault::incomplete_problem, "the model", "has no active element");
  check_times(inspection);
  if (model.physics.mass) check_transport(inspection);
}

}  // namespace gwio::ops
