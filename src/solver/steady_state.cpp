// What depends on the heads in a nodal model is a constant in a deck.

#include "solver/nodal/aquifer.hpp"
#include "solver/nodal/flow.hpp"

#include <gwio/query.hpp>

#include <algorithm>
#include <cmath>

namespace gwio {
namespace solver {
namespace {

Field* changeable(Model& model, Quantity quantity, Location on) {
  const Field* found = model.find(quantity, on);
  return found != nullptr ? &model.fields[static_cast<std::size_t>(found - model.fields.data())]
                          : nullptr;
}

// For each element, how far the heads of the transfer conditions at its nodes are above the
// solution's.
std::vector<double> driving_heads(const Model& model, std::span<const double> heads) {
  std::vector<double> at_nodes(heads.size());
  for (const Condition& condition : model.conditions) {
    if (condition.process != Process::flow || condition.kind != ConditionKind::cauchy ||
        condition.items.on != Location::nodes)
      continue;
    const std::vector<double> values = values_at(model, condition, model.time.start);
    const double metres = factor_to(model, condition);
    for (std::size_t i = 0; i < values.size(); ++i) {
      const Index node = condition.items.indices[i];
      if (!std::isnan(values[i] - heads[node])) at_nodes[node] = metres * values[i] - heads[node];
    }
  }
  std::vector<double> sums(model.mesh.element_count());
  for (Index e = 0; e < sums.size(); ++e) {
    for (const Index node : model.mesh.element(e)) sums[e] += at_nodes[node];
  }
  return sums;
}

void choose_rates(Model& model, Field& in, Field& out, std::span<const double> heads,
                  Report& report) {
  const std::vector<double> driving = driving_heads(model, heads);
  const double to_inward = factor_to(model, out, unit_of(model, in));
  for (Index e = 0; e < driving.size(); ++e) {
    if (driving[e] < 0 && !std::isnan(out.data[e])) in.data[e] = out.data[e] * to_inward;
    if (!std::isnan(in.data[e])) out.data[e] = in.data[e] / to_inward;
  }
  report.add(Effect::dropped, Topic::physics, "the transfer rates for the other direction",
             "each side keeps that of the way in which the water flows in the steady solution");
}

}  // namespace
}  // namespace solver

void supply_steady_state(Model& model, Format format, Report& report, const RunOptions& run) {
  using namespace solver;
  const bool is_deck =
      format == Format::flow123d || format == Format::con || format == Format::yaml;
  if (!is_deck || !model.physics.flow || model.physics.transient_flow || !is_nodal(model)) return;
  Field* in = changeable(model, Quantity::transfer_rate_in, Location::elements);
  Field* out = changeable(model, Quantity::transfer_rate_out, Location::elements);
  const bool has_two_rates =
      in != nullptr && out != nullptr && process_affected(model, *in) && in->data != out->data;
  const bool is_unconfined = model.physics.free_surface && is_unconfined_plan(model);
  if (!has_two_rates && !is_unconfined) return;
  validate(model);
  Field heads;
  try {
    const Solution solution = solve_on_nodes(model, {nullptr, run.on_progress, run.threads});
    for (Field& field : solution.model.results->step(0).fields) {
      if (field.quantity == Quantity::hydraulic_head) heads = std::move(field);
    }
  } catch (const ModelError&) {
    return;
  } catch (const UnsupportedError&) {
    return;
  }
  if (heads.data.size() != model.mesh.nodes.size()) return;
  if (has_two_rates) choose_rates(model, *in, *out, heads.data, report);
  if (!is_unconfined) return;
  // A deck's thickness is taken at the initial head, which steady flow has no other use for.
  std::erase_if(model.fields,
                [](const Field& field) { return field.quantity == Quantity::initial_head; });
  model.fields.push_back(Field::of(Quantity::initial_head, Location::nodes, Unit("m"), 0));
  model.fields.back().data = std::move(heads.data);
  report.add(
      Effect::noted, Topic::physics, "the initial head",
      "it is the steady solution, so that the aquifer is as thick as it is wet in that state");
}

}  // namespace gwio
