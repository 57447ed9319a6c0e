#include "forms/shared.hpp"
#include "model/steps.hpp"
#include "model/vectors.hpp"
#include "ops/mesh/coincidence.hpp"
#include "ops/mesh/remap.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_map>

namespace gwio::forms {
namespace {

// Fills a gap. Returns false if the value has to give way to another.
bool pass_on(double value, double& kept) {
  if (std::isnan(kept)) kept = value;
  return std::isnan(value) || value == kept;
}

// Moves the items to their places. Returns where each now stands in the selection.
std::vector<Index> hand_over(Selection& items, const std::vector<Index>& places) {
  std::unordered_map<Index, Index> known;
  std::vector<Index> positions;
  std::vector<Index> moved;
  for (const Index node : items.indices) {
    const auto [entry, is_new] = known.try_emplace(places[node], static_cast<Index>(moved.size()));
    if (is_new) moved.push_back(places[node]);
    positions.push_back(entry->second);
  }
  items.indices = std::move(moved);
  return positions;
}

// These two return whether every value is kept.
bool hand_over(Field& field, const std::vector<Index>& places) {
  if (field.on != Location::nodes) return true;
  bool is_exact = true;
  const std::size_t width = field.components;
  for (std::size_t level = 0; level < field.level_count(); ++level) {
    const std::span<double> values = field.values(level);
    for (std::size_t i = 0; i < values.size(); ++i) {
      is_exact &= pass_on(values[i], values[places[i / width] * width + i % width]);
    }
  }
  return is_exact;
}

bool hand_over(Condition& condition, const std::vector<Index>& places) {
  if (condition.items.on != Location::nodes) return true;
  const std::vector<Index> positions = hand_over(condition.items, places);
  const std::size_t count = condition.items.size();
  if (count == positions.size()) return true;
  const bool adds_up = condition.kind == ConditionKind::well;
  bool is_exact = !(adds_up && condition.values.empty());
  for (std::vector<double>* data : {&condition.values, &condition.coefficients}) {
    std::vector<double> merged(data->size() / positions.size() * count, missing);
    for (std::size_t i = 0; i < data->size(); ++i) {
      const double value = (*data)[i];
      double& kept = merged[i / positions.size() * count + positions[i % positions.size()]];
      if (adds_up && !std::isnan(kept) && !std::isnan(value)) {
        kept += value;
      } else {
        is_exact &= pass_on(value, kept);
      }
    }
    *data = std::move(merged);
  }
  return is_exact;
}

// What a node carries passes to the one that takes its place.
void hand_over(Model& model, const std::vector<Index>& places, Report& report) {
  const auto overruled = [&](const std::string& subject) {
    report.add(Effect::approximated, Topic::physics, subject,
               "nodes that are merged where fractures meet keep the first one's value");
  };
  for (Field& field : model.fields) {
    if (!hand_over(field, places)) overruled("field " + model.label(field));
  }
  for (Condition& condition : model.conditions) {
    if (!hand_over(condition, places)) overruled("condition " + model.label(condition));
  }
  for (Set& set : model.sets) {
    if (set.items.on == Location::nodes) hand_over(set.items, places);
  }
  for (ObservationPoint& point : model.observation_points) {
    if (point.node) point.node = places[*point.node];
  }
  model.results = map_steps(model.results, [places](Step& step) {
    for (Field& field : step.fields) hand_over(field, places);
    for (Condition& condition : step.conditions) hand_over(condition, places);
  });
}

}  // namespace

void weld_joints(Model& model, Report& report) {
  using namespace vectors;
  const Mesh& mesh = model.mesh;
  std::vector<Index> places = first_joined_nodes(mesh);
  // Joined sides that lie apart cannot share nodes without changing the mesh.
  const double slack = 1e-5 * extent_of(mesh);
  bool any = false;
  for (Index node = 0; node < places.size(); ++node) {
    if (length(mesh.nodes[places[node]] - mesh.nodes[node]) > slack) places[node] = node;
    any = any || places[node] != node;
  }
  if (!any) return;
  Mesh welded{{}, mesh.types, mesh.offsets, mesh.connectivity};
  for (Index& node : welded.connectivity) node = places[node];
  std::vector<Index> parents(mesh.element_count());
  std::iota(parents.begin(), parents.end(), Index{0});
  report.add(Effect::noted, Topic::mesh, "the nodes where fractures meet",
             model.results ? "they are merged, with the first one's results" : "they are merged");
  hand_over(model, places, report);
  model = Remap(mesh, std::move(welded), std::move(parents)).apply(model, report);
}

}  // namespace gwio::forms
