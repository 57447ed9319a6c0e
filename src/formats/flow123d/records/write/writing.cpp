#include "formats/flow123d/records/write/writing.hpp"

#include "formats/flow123d/deck/preparation.hpp"
#include "model/values.hpp"
#include "ops/mesh/places.hpp"

#include <cmath>

namespace gwio::flow123d {

DeckWriting::DeckWriting(io::WriteJob& job, Generation target, Node tree, Parts stale_parts)
    : generation(target),
      stale(stale_parts),
      cells(job, target, stale.has(Part::frame) ? Naming::settled : Naming::as_read),
      model(cells.model),
      is_galerkin(wants_galerkin(model, target)),
      root(std::move(tree)) {
  const Physics& physics = model.physics;
  flow = is_yaml() ? "problem/flow_equation" : "problem/primary_equation";
  if (is_yaml() && root.find(flow + "/flow_equation") != nullptr) flow += "/flow_equation";
  if (physics.mass) solute = is_yaml() ? "problem/solute_equation" : "problem/secondary_equation";
  if (physics.mass) transport = is_yaml() ? solute + "/transport" : solute;
  if (physics.heat && is_yaml()) heat = "problem/heat_equation";
  if (physics.heat && generation == Generation::con_1_8) heat = "problem/secondary_equation";
  if (!stale.has(Part::conditions) || cells.has_old_files()) return;
  marker_of.assign(cells.computed.size(), no_index);
  const auto sides = ops::find_marked_outer_sides(model.mesh, cells.computed);
  for (Index e = 0; e < sides.size(); ++e) {
    if (!sides[e] || cells.tags[e] == -1) continue;
    marker_of[e] = static_cast<Index>(markers.size());
    markers.push_back(*sides[e]);
  }
}

Node DeckWriting::time_node(std::string_view equation, double time) const {
  if (root.find(text::concat(equation, "/time/common_time_unit")) == nullptr) return Node::of(time);
  Node pair = Node::array();
  pair.children = {Node::of(time), Node::of("s")};
  return pair;
}

RecordPlan& DeckWriting::plan(std::string path, std::string equation, Subject subject) {
  return plans.emplace_back(RecordPlan{std::move(path), std::move(equation), subject});
}

void DeckWriting::add(RecordPlan& plan, const FieldKey& key, Need need, ValuesAt at) {
  if (!stale.has(key.part)) return;
  const bool is_timed = !key.name.starts_with("init_") &&
                        !(generation == Generation::con_1_7 && plan.subject == Subject::flow);
  KeyValues values{&key, std::move(at), need, key.is_per_species() ? cells.species_count() : 1};
  cells.take_times();
  bool any = false;
  for (Index s = 0; s < values.substances; ++s)
    any |= has_values(values.at(is_timed ? std::optional(model.time.start) : std::nullopt, s));
  if (is_timed) values.times = cells.take_times();
  if (any || need == Need::always || values.times.size() > 1)
    plan.keys.push_back(std::move(values));
}

void DeckWriting::add(RecordPlan& plan, const FieldKey& key, Need need, Quantity quantity) {
  add(plan, key, need, [this, quantity](std::optional<double> time, Index substance) {
    return cells.column(quantity, substance, time);
  });
}

ValuesAt DeckWriting::changed(Quantity quantity, Quantity other, double otherwise,
                              std::function<double(double, double)> change) {
  return [=, this, change = std::move(change)](std::optional<double> time, Index substance) {
    Column values = cells.column(quantity, substance, time);
    const Column others = values.empty() ? Column() : cells.column(other, 0, time);
    for (std::size_t e = 0; e < values.size(); ++e) {
      if (std::abs(values[e]) > 0)
        values[e] =
            change(values[e], others.empty() || std::isnan(others[e]) ? otherwise : others[e]);
    }
    return values;
  };
}

}  // namespace gwio::flow123d
