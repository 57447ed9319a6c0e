#include "solver/verdict/heads.hpp"

#include "solver/places.hpp"
#include "solver/run.hpp"

#include <gwio/hydraulics.hpp>
#include <gwio/query.hpp>

#include <algorithm>
#include <cmath>

namespace gwio::solver {
namespace {

std::vector<double> heads_of(const Solution& solution, std::size_t step) {
  for (Field& field : solution.model.results->step(step).fields) {
    if (field.quantity == Quantity::hydraulic_head) return std::move(field.data);
  }
  throw ModelError("a solution has no heads");
}

// The least and the greatest of some heads.
struct Extremes {
  double least = HUGE_VAL;
  double most = -HUGE_VAL;

  void add(double head) {
    least = std::fmin(least, head);
    most = std::fmax(most, head);
  }
  double width() const { return most > least ? most - least : 0; }
};

std::vector<Index> nodes_under_cells(const Solution& on_nodes, const Solution& on_cells) {
  return match_places(node_places(on_cells.model.mesh), node_places(on_nodes.model.mesh),
                      Matching::many_to_one);
}

}  // namespace

std::optional<HeadGap> find_head_gap(const Solution& on_nodes, const Solution& on_cells,
                                     const Solution& original) {
  const Mesh& mesh = on_cells.model.mesh;
  const std::vector<Index> nodes = nodes_under_cells(on_nodes, on_cells);
  const std::size_t nodal_steps = on_nodes.model.results->size();
  const std::size_t cell_steps = on_cells.model.results->size();
  const unsigned highest = mesh.dimension();
  std::optional<HeadGap> worst;
  Extremes range;
  // The first frame of a transient run is its initial state, which nobody has computed.
  for (std::size_t step = nodal_steps > 1 ? 1 : 0; step < std::min(nodal_steps, cell_steps);
       ++step) {
    const std::vector<double> at_nodes = heads_of(on_nodes, step);
    const std::vector<double> in_cells = heads_of(on_cells, step);
    for (const double head : &original == &on_nodes ? at_nodes : in_cells) range.add(head);
    HeadGap gap{.time = original.model.results->time(step)};
    double size = 0;
    for (Index e = 0; e < mesh.element_count(); ++e) {
      double sum = 0;
      for (const Index node : mesh.element(e))
        sum += nodes[node] == unmatched ? missing : at_nodes[nodes[node]];
      const double apart =
          std::abs(sum / static_cast<double>(mesh.element(e).size()) - in_cells[e]);
      if (std::isnan(apart)) continue;
      if (apart >= gap.largest) {
        gap.largest = apart;
        gap.where = centroid(mesh, e);
      }
      const double weight = dimension(mesh.types[e]) == highest ? std::abs(measure(mesh, e)) : 0;
      gap.mean += weight * apart;
      size += weight;
    }
    if (size == 0 || (worst && worst->largest >= gap.largest)) continue;
    gap.mean /= size;
    worst = gap;
  }
  if (worst) worst->range = range.width();
  return worst;
}

std::optional<Point> find_loose_head(const Model& nodal, const Solution& on_nodes,
                                     const Solution& on_cells, double tolerance) {
  const Mesh& mesh = on_cells.model.mesh;
  const std::vector<Index> nodes = nodes_under_cells(on_nodes, on_cells);
  const std::size_t last = on_nodes.model.results->size() - 1;
  const std::vector<double> at_nodes = heads_of(on_nodes, last);
  const std::vector<double> in_cells = heads_of(on_cells, on_cells.model.results->size() - 1);
  std::vector<Extremes> neighbours(at_nodes.size());
  std::vector<Extremes> cells(at_nodes.size());
  for (Index e = 0; e < mesh.element_count(); ++e) {
    for (const Index node : mesh.element(e)) {
      if (nodes[node] == unmatched) continue;
      cells[nodes[node]].add(in_cells[e]);
      for (const Index other : mesh.element(e)) {
        if (nodes[other] != unmatched) neighbours[nodes[node]].add(at_nodes[nodes[other]]);
      }
    }
  }
  Extremes all;
  for (const double head : at_nodes) all.add(head);
  const double slack = std::max(tolerance * all.width(), 1e-9 * largest_magnitude(at_nodes));
  for (const Condition& condition : nodal.conditions) {
    if (condition.process != Process::flow || condition.kind != ConditionKind::dirichlet) continue;
    const std::vector<double> values =
        values_at(nodal, condition, on_nodes.model.results->time(last));
    for (std::size_t i = 0; i < condition.items.indices.size(); ++i) {
      const Index node = condition.items.indices[i];
      const double apart =
          std::max(cells[node].least - at_nodes[node], at_nodes[node] - cells[node].most);
      // A series reaches the cells in steps, so at the end they lag behind it.
      const bool is_firm = !std::isnan(values[i]) && !condition.series && !condition.modulation;
      if (is_firm && std::isfinite(apart) &&
          apart > neighbours[node].width() + cells[node].width() + slack) {
        return node_places(on_nodes.model.mesh)[node];
      }
    }
  }
  return std::nullopt;
}

}  // namespace gwio::solver
