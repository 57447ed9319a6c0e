#include "solver/volumes/boundary.hpp"

#include <gwio/query.hpp>

#include <algorithm>

namespace gwio::solver {
namespace {

struct Given {
  std::optional<ConditionKind> kind{};
  double value = 0;
  double coefficient = 0;
  bool holds_on_outflow = false;
};

// The conditions in force, by facet and by node.
struct GivenConditions {
  std::vector<Given> on_facets;
  std::vector<Given> on_nodes;
  bool has_facets = false;
  bool has_nodes = false;
};

GivenConditions gather_conditions(const Grid& grid, Index species, double middle, double end) {
  const Model& model = grid.model;
  GivenConditions given{std::vector<Given>(grid.topology.facet_count()),
                        std::vector<Given>(grid.mesh.nodes.size())};
  for (const Condition& condition : model.conditions) {
    if (condition.process != Process::mass || condition.species.value_or(species) != species)
      continue;
    const bool on_nodes = condition.items.on == Location::nodes;
    if (condition.kind == ConditionKind::well || condition.kind == ConditionKind::gradient ||
        (!on_nodes && condition.items.on != Location::sides) ||
        (condition.kind == ConditionKind::cauchy && condition.coefficients.empty())) {
      throw UnsupportedError(
          "the solver cannot take the condition " + model.label(condition) + " as it is",
          "to_cell_form turns it into one that it takes");
    }
    (on_nodes ? given.has_nodes : given.has_facets) = true;
    const double factor = factor_to(model, condition);
    const bool follows_series = condition.series || condition.modulation;
    const std::vector<double> values =
        values_at(model, condition, follows_series && condition.times.empty() ? end : middle);
    for (std::size_t i = 0; i < condition.items.size(); ++i) {
      if (!on_nodes && !grid.topology.is_computed(condition.items.sides[i].element)) continue;
      const double value = values[i];
      Given& place = on_nodes ? given.on_nodes[condition.items.indices[i]]
                              : given.on_facets[grid.topology.facet(condition.items.sides[i])];
      if (std::isnan(factor * value) || place.kind == ConditionKind::dirichlet) continue;
      place = {condition.kind, factor * value,
               condition.coefficients.empty() ? 0 : condition.coefficients[i],
               condition.holds_on_outflow};
    }
  }
  return given;
}

// A condition on nodes acts on each outer side whose nodes all carry it.
void move_to_sides(const Grid& grid, GivenConditions& given) {
  for (const Side side : grid.outer_sides) {
    const Corners corners = side_nodes(grid.mesh, side);
    Given mean{given.on_nodes[corners.nodes[0]].kind};
    for (const Index node : corners) {
      if (given.on_nodes[node].kind != mean.kind) mean.kind.reset();
      mean.value += given.on_nodes[node].value / corners.count;
      mean.coefficient += given.on_nodes[node].coefficient / corners.count;
    }
    given.on_facets[grid.topology.facet(side)] = mean;
  }
}

// In the schemes on elements, a boundary concentration is that of the water that comes in.
void confine_to_inflow(const Grid& grid, const Contacts& contacts, GivenConditions& given) {
  std::vector<double> flows(grid.outer_sides.size());
  double largest = 0;
  for (const Opening& opening : contacts.openings)
    largest = std::max(largest, std::abs(flows[opening.outer] += opening.flow));
  for (std::size_t outer = 0; outer < flows.size(); ++outer) {
    Given& side = given.on_facets[grid.topology.facet(grid.outer_sides[outer])];
    const bool flows_in = flows[outer] < -1e-10 * largest;
    if (!flows_in && side.kind == ConditionKind::dirichlet && !side.holds_on_outflow) side = {};
    if (flows_in && !side.kind) side = {ConditionKind::dirichlet};
  }
}

// For each volume of FV-FE: its node's condition, or the mean of the fixed values of its sides.
std::vector<Given> of_node_volumes(const Grid& grid, const GivenConditions& given) {
  std::vector<Given> volumes(grid.volume_count);
  for (Index node = 0; node < given.on_nodes.size(); ++node) {
    const Index volume = grid.volume_of_node(node);
    if (volume == no_volume || !given.on_nodes[node].kind ||
        volumes[volume].kind == ConditionKind::dirichlet)
      continue;
    volumes[volume] = given.on_nodes[node];
  }
  std::vector<double> areas(volumes.size());
  for (Index facet = 0; !given.has_nodes && facet < given.on_facets.size(); ++facet) {
    if (given.on_facets[facet].kind != ConditionKind::dirichlet) continue;
    const Side side = grid.topology.sides(facet)[0];
    const double area = measure(grid.mesh, side);
    for (const Index node : side_nodes(grid.mesh, side)) {
      const Index volume = grid.volume_of_node(node);
      areas[volume] += area;
      volumes[volume].kind = ConditionKind::dirichlet;
      volumes[volume].value +=
          (given.on_facets[facet].value - volumes[volume].value) * area / areas[volume];
    }
  }
  return volumes;
}

Outlet outlet_for(const Opening& opening, const Given& given) {
  const double rate = given.value * opening.area;
  if (given.kind == ConditionKind::total_flux) return {opening.volume, rate, 0, given.kind};
  if (given.kind == ConditionKind::neumann) return {opening.volume, rate, opening.flow, given.kind};
  if (given.kind != ConditionKind::cauchy) return {opening.volume, 0, opening.flow, given.kind};
  return {opening.volume, -given.coefficient * rate,
          opening.flow + given.coefficient * opening.area, given.kind};
}

}  // namespace

Boundary find_boundary(const Grid& grid, const Contacts& contacts, Index species, double middle,
                       double end) {
  GivenConditions given = gather_conditions(grid, species, middle, end);
  const bool on_nodes = grid.scheme == TransportScheme::fv_fe;
  if (!on_nodes && !given.has_facets) move_to_sides(grid, given);
  const TransportScheme own_scheme = grid.model.physics.scheme;
  if (own_scheme == TransportScheme::explicit_upwind ||
      own_scheme == TransportScheme::discontinuous_galerkin)
    confine_to_inflow(grid, contacts, given);
  const std::vector<Given> of_volumes = on_nodes ? of_node_volumes(grid, given) : given.on_facets;
  Boundary boundary{std::vector<double>(grid.volume_count, missing)};
  for (Index volume = 0; grid.scheme != TransportScheme::fv && volume < grid.volume_count;
       ++volume) {
    if (of_volumes[volume].kind == ConditionKind::dirichlet)
      boundary.fixed[volume] = of_volumes[volume].value;
  }
  for (const Opening& opening : contacts.openings) {
    const Given& own = on_nodes && given.has_nodes
                           ? of_volumes[opening.volume]
                           : given.on_facets[grid.topology.facet(grid.outer_sides[opening.outer])];
    const bool is_fixed = own.kind == ConditionKind::dirichlet;
    if (grid.scheme == TransportScheme::fv)
      boundary.fixed[grid.volume_beyond(opening.outer)] = is_fixed ? own.value : 0;
    if (grid.scheme == TransportScheme::fv && is_fixed) {
      boundary.faces.push_back(
          {opening.volume, grid.volume_beyond(opening.outer), opening.conductance, opening.flow});
    } else {
      boundary.outlets.push_back(outlet_for(opening, own));
    }
  }
  return boundary;
}

}  // namespace gwio::solver
