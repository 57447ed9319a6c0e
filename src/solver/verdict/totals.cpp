#include "solver/verdict/totals.hpp"

#include "solver/cells.hpp"
#include "solver/nodal/flow.hpp"
#include "solver/nodal/loads.hpp"

#include <algorithm>

namespace gwio::solver {
namespace {

// A part of the run in which nothing has a corner, and how many seconds or rates it counts for.
struct Span {
  double from = 0;
  double to = 0;
  double weight = 1;
};

std::vector<Span> spans_of(const Model& model) {
  const double start = model.time.start;
  if (!model.physics.transient_flow) return {{start, start, 1 / seconds_in(model.time_unit)}};
  const std::vector<double> marks = with_corners(model, start, save_times(model.time).back());
  // The middle of a span gives the mean of one series, but not of the product of two.
  const bool has_product = std::any_of(model.conditions.begin(), model.conditions.end(),
                                       [](const Condition& any) { return any.modulation; });
  const int pieces = has_product ? 200 : 1;
  std::vector<Span> spans;
  for (std::size_t m = 1; m < marks.size(); ++m) {
    const double length = (marks[m] - marks[m - 1]) / pieces;
    for (int i = 0; i < pieces; ++i)
      spans.push_back({marks[m - 1] + i * length, marks[m - 1] + (i + 1) * length, length});
  }
  return spans;
}

void add_inflow(Prescribed& sum, double volume) {
  if (std::isnan(volume)) return;
  sum.net += volume;
  sum.turnover += std::abs(volume);
}

double mergeable_inflow(const Aquifer& aquifer, const std::vector<Load>& loads, double time) {
  std::vector<bool> has_head(aquifer.mesh.nodes.size());
  for (const Load& load : loads) has_head[load.node] = has_head[load.node] || load.gives_head();
  const Parameter inflow(aquifer.model, Quantity::top_bottom_inflow, time);
  double sum = 0;
  for (const Index e : aquifer.elements) {
    if (inflow.value_or(e, 0) == 0) continue;
    for (const Side side : aquifer.covers(e)) {
      const Corners nodes = side_nodes(aquifer.mesh, side);
      if (std::all_of(nodes.begin(), nodes.end(), [&](Index node) { return has_head[node]; }))
        sum += inflow.value_or(e, 0) * integrate(aquifer.mesh, nodes).size;
    }
  }
  return sum;
}

}  // namespace

bool Prescribed::agrees_with(const Prescribed& other, double tolerance) const {
  const double slack = std::max(tolerance, 1e-9) * std::max(turnover, other.turnover);
  const double merged = mergeable - other.mergeable;
  const double lacking = net - other.net;
  return lacking >= std::min(merged, 0.0) - slack && lacking <= std::max(merged, 0.0) + slack;
}

Prescribed prescribed_on_nodes(const Model& model) {
  const Aquifer aquifer(model);
  const Loads conditions(aquifer);
  std::vector<bool> is_used(model.mesh.nodes.size());
  for (const Index e : aquifer.elements) {
    for (const Index node : aquifer.corners(e)) is_used[node] = true;
  }
  // The heads matter only to the thickness of an unconfined aquifer.
  const std::vector<double> heads(is_used.size());
  Prescribed sum;
  std::vector<double> sources;
  double mergeable = 0;
  for (const Span& span : spans_of(model)) {
    const double middle = (span.from + span.to) / 2;
    const std::vector<Load> loads = conditions.during(span.from, span.to, heads);
    if (sources.empty() || aquifer.sources_change()) {
      sources = aquifer.sources(middle, heads);
      mergeable = mergeable_inflow(aquifer, loads, middle);
    }
    sum.mergeable += span.weight * mergeable;
    for (const double inflow : sources) add_inflow(sum, span.weight * inflow);
    for (const Load& load : loads) {
      if (!load.gives_head() && is_used[load.node]) add_inflow(sum, span.weight * load.value);
    }
  }
  return sum;
}

Prescribed prescribed_on_cells(const Model& model) {
  const Cells cells(model);
  Prescribed sum;
  for (const Span& span : spans_of(model)) {
    const double middle = (span.from + span.to) / 2;
    const std::vector<double> sources = cells.values(Quantity::water_source, 0, middle);
    for (Index e = 0; e < cells.count(); ++e)
      add_inflow(sum, span.weight * sources[e] * cells.volumes[e]);
    for (const Condition& condition : model.conditions) {
      const bool is_flux =
          condition.kind == ConditionKind::neumann || condition.kind == ConditionKind::total_flux;
      if (condition.process != Process::flow || !is_flux) continue;
      const std::span<const double> values = level_of(condition, middle);
      for (std::size_t i = 0; i < condition.items.sides.size(); ++i)
        add_inflow(sum, -span.weight * values[i] * cells.area(condition.items.sides[i]));
    }
  }
  return sum;
}

}  // namespace gwio::solver
