#include "support/problems.hpp"

#include <cmath>

namespace gwio::testing {
namespace {

Condition& new_condition(Model& model, Process process, ConditionKind kind, Location on) {
  const bool is_flow = process == Process::flow;
  const char* unit = is_flow ? "m" : "kg/m3";
  if (kind == ConditionKind::neumann) unit = is_flow ? "m/s" : "kg/(m2 s)";
  if (kind == ConditionKind::well) unit = is_flow ? "m3/s" : "kg/s";
  return model.conditions.emplace_back(Condition{process,
                                                 kind,
                                                 is_flow ? std::nullopt : std::optional<Index>(0),
                                                 HeadKind::hydraulic,
                                                 {on},
                                                 Unit(unit).with(model.time_unit)});
}

}  // namespace

Where at_x(double x) {
  return [x](const Point& point) { return std::abs(point[0] - x) < 1e-9; };
}

Profile constant(double value) {
  return [value](const Point&) { return value; };
}

Model flow_model(Mesh mesh, double conductivity) {
  Model model{{}, std::move(mesh)};
  model.physics.flow = true;
  add_field(model, Quantity::conductivity, constant(conductivity));
  return model;
}

Field& add_field(Model& model, Quantity quantity, const Profile& profile) {
  Field field =
      Field::of(quantity, Location::elements, standard_unit(quantity, model.time_unit), 0);
  for (Index e = 0; e < model.mesh.element_count(); ++e) {
    field.data.insert(field.data.end(), field.components, profile(centroid(model.mesh, e)));
  }
  std::erase_if(model.fields,
                [&](const Field& old) { return old.quantity == quantity && !old.species; });
  return model.fields.emplace_back(std::move(field));
}

Condition& add_on_sides(Model& model, ConditionKind kind, const Where& where,
                        const Profile& profile, Process process) {
  const Topology topology(model);
  Condition& condition = new_condition(model, process, kind, Location::sides);
  for (Index facet = 0; facet < topology.facet_count(); ++facet) {
    const Side side = topology.sides(facet)[0];
    if (!topology.is_outer(facet) || !where(centroid(model.mesh, side))) continue;
    condition.items.sides.push_back(side);
    condition.values.push_back(profile(centroid(model.mesh, side)));
  }
  return condition;
}

Condition& add_on_nodes(Model& model, ConditionKind kind, const Where& where,
                        const Profile& profile, Process process) {
  Condition& condition = new_condition(model, process, kind, Location::nodes);
  for (Index node = 0; node < model.mesh.nodes.size(); ++node) {
    if (!where(model.mesh.nodes[node])) continue;
    condition.items.indices.push_back(node);
    condition.values.push_back(profile(model.mesh.nodes[node]));
  }
  return condition;
}

Field final_field(const Solution& solution, Quantity quantity, Index species) {
  const Results& results = *solution.model.results;
  for (const Field& field : results.step(results.size() - 1).fields) {
    if (field.quantity == quantity && field.species.value_or(0) == species) return field;
  }
  FAIL("the solution has no " << name(quantity));
  return {};
}

double largest_error(const Mesh& mesh, const Field& field, const Profile& exact,
                     unsigned component) {
  REQUIRE(field.item_count() == mesh.element_count());
  double largest = 0;
  for (Index e = 0; e < mesh.element_count(); ++e) {
    const double error =
        std::abs(field.data[e * field.components + component] - exact(centroid(mesh, e)));
    largest = std::isnan(error) ? HUGE_VAL : std::max(largest, error);
  }
  return largest;
}

double total_measure(const Mesh& mesh, unsigned of_dimension) {
  double total = 0;
  for (Index e = 0; e < mesh.element_count(); ++e) {
    if (dimension(mesh.types[e]) == of_dimension) total += measure(mesh, e);
  }
  return total;
}

}  // namespace gwio::testing
