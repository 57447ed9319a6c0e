#include "solver/volumes/problem.hpp"

namespace gwio::testing {

TransportProblem::TransportProblem(Mesh mesh, TransportScheme scheme, double end, int steps)
    : model{.mesh = std::move(mesh)}, steps_(steps) {
  model.physics = {
      .mass = true, .transient_transport = steps > 0, .sorption = true, .scheme = scheme};
  if (steps > 0) model.time = {.end = end, .step = end / steps};
}

Field& TransportProblem::set(Quantity quantity, const std::vector<double>& value) {
  Field& field = model.fields.emplace_back(Field::of(quantity, Location::elements, {}, 0));
  for (std::size_t e = 0; e < model.mesh.element_count(); ++e)
    field.data.insert(field.data.end(), value.begin(), value.end());
  return field;
}

std::vector<Point> TransportProblem::places(const Field& field) const {
  if (field.on == Location::nodes) return model.mesh.nodes;
  std::vector<Point> points;
  points.reserve(model.mesh.connectivity.size());
  for (const Side side : field.sides) points.push_back(centroid(model.mesh, side));
  for (Index e = 0; field.on == Location::elements && e < model.mesh.element_count(); ++e)
    points.push_back(centroid(model.mesh, e));
  return points;
}

void TransportProblem::set(Quantity quantity, const SpaceTime& value) {
  const TransportScheme scheme = model.physics.scheme;
  const Location on = scheme == TransportScheme::fv      ? Location::elements
                      : scheme == TransportScheme::fv_fe ? Location::nodes
                                                         : Location::sides;
  Field field = Field::of(quantity, on, {}, 0);
  for (Index e = 0; on == Location::sides && e < model.mesh.element_count(); ++e) {
    for (Index k = 0; k < model.mesh.element(e).size(); ++k) field.sides.push_back({e, k});
  }
  const double step = quantity == Quantity::mass_source ? model.time.step.value_or(0) : 0;
  for (int n = 0; n < (step > 0 ? steps_ : 1); ++n) {
    field.times.push_back(n * step);
    for (const Point& place : places(field)) field.data.push_back(value(place, (n + 0.5) * step));
  }
  model.fields.push_back(std::move(field));
}

void TransportProblem::bound(ConditionKind kind, const SpaceTime& value, double coefficient) {
  const bool on_nodes = model.physics.scheme == TransportScheme::fv_fe;
  Condition condition{.process = Process::mass,
                      .kind = kind,
                      .items = {on_nodes ? Location::nodes : Location::sides}};
  std::vector<Point> points;
  const Topology topology(model);
  for (Index facet = 0; facet < topology.facet_count(); ++facet) {
    const Side side = topology.sides(facet)[0];
    if (!topology.is_outer(facet) || std::isnan(value(centroid(model.mesh, side), 0))) continue;
    if (on_nodes) {
      for (const Index node : side_nodes(model.mesh, side)) {
        condition.items.indices.push_back(node);
        points.push_back(model.mesh.nodes[node]);
      }
    } else {
      condition.items.sides.push_back(side);
      points.push_back(centroid(model.mesh, side));
    }
  }
  const double step = model.time.step.value_or(0);
  for (int n = 0; n < std::max(steps_, 1); ++n) {
    condition.times.push_back(n * step);
    for (const Point& point : points) condition.values.push_back(value(point, (n + 1) * step));
  }
  if (kind == ConditionKind::cauchy) condition.coefficients.assign(points.size(), coefficient);
  model.conditions.push_back(std::move(condition));
}

Field TransportProblem::unknowns(const Solution& solution) {
  return solution.model.results->step(solution.model.results->size() - 1).fields.back();
}

double TransportProblem::error(const SpaceTime& exact) const {
  const Solution solution = solve(model);
  const Balance& balance = solution.balances.back();
  CHECK(std::abs(balance.error()) <=
        1e-11 * (balance.inflow + balance.outflow + std::abs(balance.sources)));
  const Field field = unknowns(solution);
  const std::vector<Point> points = places(field);
  double sum = 0;
  for (std::size_t i = 0; i < points.size(); ++i)
    sum += std::pow(field.data[i] - exact(points[i], model.time.end.value_or(0)), 2);
  return std::sqrt(sum / static_cast<double>(points.size()));
}

Mesh rhombus(Index cells) {
  Mesh mesh = grid(ElementType::triangle, {cells, cells, 1});
  for (Point& node : mesh.nodes) node = {node[0] - node[1] / 2, node[1] * std::sqrt(0.75), 0};
  return mesh;
}

}  // namespace gwio::testing
