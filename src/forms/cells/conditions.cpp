#include "forms/cells/form.hpp"
#include "model/id_index.hpp"
#include "ops/data/element_values.hpp"
#include "ops/mesh/describe.hpp"

#include <gwio/hydraulics.hpp>

#include <algorithm>
#include <map>

namespace gwio::forms {
namespace {

using Group = std::vector<const Condition*>;

// The values that the conditions of one kind give the nodes.
class NodeValues {
 public:
  NodeValues(const Model& model, const Group& group, Report& report)
      : group_(group),
        levels_(sample_levels(model, group, report)),
        places_(model.mesh.nodes.size()) {
    for (Index c = 0; c < group.size(); ++c) {
      const std::vector<Index>& nodes = group[c]->items.indices;
      for (Index i = 0; i < nodes.size(); ++i) places_[nodes[i]] = {c, i};
    }
  }

  const Levels& levels() const { return levels_; }
  bool has(Index node) const { return places_[node].condition != no_index; }
  double at(Index node, std::size_t level) const {
    const auto [condition, item] = places_[node];
    return levels_.values[condition][level * group_[condition]->items.size() + item];
  }

 private:
  struct Place {
    Index condition = no_index;
    Index item = 0;
  };
  const Group& group_;
  Levels levels_;
  std::vector<Place> places_;
};

class ConditionPlacer {
 public:
  ConditionPlacer(const Model& whole, const Remap& remap, Model& cells, Report& report)
      : whole_(whole),
        remap_(remap),
        cells_(cells),
        report_(report),
        highest_(whole.mesh.dimension()) {
    const Topology topology(whole);
    for (Index facet = 0; facet < topology.facet_count(); ++facet) {
      if (topology.is_outer(facet)) outer_.push_back(topology.sides(facet)[0]);
    }
    std::sort(outer_.begin(), outer_.end());
  }

  void place(const Group& group) {
    const Condition& first = *group.front();
    const bool summed = fit_of(whole_, first) == UnitFit::per_thickness;
    if (const char* obstacle = obstacle_to(first, summed)) {
      return report_.add(Effect::dropped, Topic::physics, subject(first), obstacle);
    }
    const NodeValues values(whole_, group, report_);
    Condition placed{
        first.process,        first.kind,
        first.species,        first.head,
        {Location::sides},    standard_unit(first.process, first.kind, whole_.time_unit),
        values.levels().times};
    placed.items.sides = sides_with(values, group);
    if (placed.items.sides.empty()) return;
    for (std::size_t level = 0; level < placed.level_count(); ++level) {
      for (const Side side : placed.items.sides) {
        double mean = 0;
        unsigned count = 0;
        for (const Index node : side_nodes(cells_.mesh, side)) {
          mean += (values.at(remap_.old_node(node), level) - mean) / ++count;
        }
        placed.values.push_back(summed ? mean / sections_[side.element] : mean);
      }
    }
    if (first.kind == ConditionKind::cauchy) add_transfer_rates(placed);
    cells_.conditions.push_back(std::move(placed));
  }

  void add_top_and_bottom_inflow() {
    std::map<Side, double> inflows = areal_inflows();
    for (Condition& condition : cells_.conditions) {
      if (condition.process != Process::flow) continue;
      const std::vector<Side>& sides = condition.items.sides;
      for (std::size_t i = 0; i < sides.size(); ++i) {
        const auto inflow = inflows.find(sides[i]);
        if (inflow == inflows.end()) continue;
        // σ (h − v) − q is σ (h − (v + q / σ)). A fixed head takes up any inflow.
        const double change = condition.kind == ConditionKind::cauchy
                                  ? inflow->second / condition.coefficients[i]
                              : condition.kind == ConditionKind::dirichlet ? 0
                                                                           : -inflow->second;
        if (!std::isfinite(change)) continue;
        for (std::size_t at = i; at < condition.values.size(); at += sides.size()) {
          condition.values[at] += change;
        }
        inflows.erase(inflow);
      }
    }
    if (inflows.empty()) return;
    Condition flux{Process::flow,
                   ConditionKind::neumann,
                   {},
                   HeadKind::hydraulic,
                   {Location::sides},
                   standard_unit(Process::flow, ConditionKind::neumann, whole_.time_unit)};
    for (const auto& [side, inflow] : inflows) {
      flux.items.sides.push_back(side);
      flux.values.push_back(-inflow);
    }
    cells_.conditions.push_back(std::move(flux));
  }

 private:
  std::string subject(const Condition& condition) const {
    return "condition " + whole_.label(condition);
  }

  const char* obstacle_to(const Condition& condition, bool summed) const {
    if (condition.kind == ConditionKind::gradient) return "only a nodal model has this kind";
    if (summed && highest_ == 3) return "it is summed over a depth that the model does not give";
    const bool has_rate =
        condition.process == Process::flow && (whole_.find(Quantity::transfer_rate_in) != nullptr ||
                                               whole_.find(Quantity::transfer_rate_out) != nullptr);
    if (condition.kind == ConditionKind::cauchy && !has_rate)
      return "its transfer rate is not known";
    return nullptr;
  }

  std::vector<Side> sides_with(const NodeValues& values, const Group& group) {
    const Mesh& mesh = whole_.mesh;
    const bool fixes_value = group.front()->kind == ConditionKind::dirichlet;
    std::vector<Side> sides;
    // The midside nodes of an element of a higher order go with its corners.
    std::vector<bool> placed(mesh.nodes.size());
    for (const Side side : outer_) {
      const ElementType type = mesh.types[side.element];
      const Corners corners = side_nodes(mesh, side);
      if ((!fixes_value && dimension(type) < highest_) ||
          !std::all_of(corners.begin(), corners.end(), [&](Index n) { return values.has(n); })) {
        continue;
      }
      for (const Index node : corners) placed[node] = true;
      for (const Index node : mesh.element(side.element).subspan(node_count(shape(type)))) {
        placed[node] = true;
      }
      for (const Side part : remap_.parts_of(side, Location::sides)) sides.push_back(part);
    }
    std::vector<Index> lost;
    for (const Condition* condition : group) {
      for (const Index node : condition->items.indices) {
        if (!placed[node]) lost.push_back(node);
      }
    }
    std::sort(lost.begin(), lost.end());
    if (!lost.empty()) {
      report_.add(Effect::dropped, Topic::physics,
                  subject(*group.front()) + " at " + list_nodes(mesh, lost),
                  "no outer side has it at all of its nodes");
    }
    return sides;
  }

  void add_transfer_rates(Condition& placed) {
    const ElementValues in(cells_, Quantity::transfer_rate_in);
    const ElementValues out(cells_, Quantity::transfer_rate_out);
    for (const Side side : placed.items.sides) {
      const double inward = in.value_or(side.element, out.value_or(side.element, 0));
      const double outward = out.value_or(side.element, inward);
      placed.coefficients.push_back((inward + outward) / 2);
      if (inward == outward) continue;
      report_.add(Effect::approximated, Topic::physics, subject(placed),
                  "its transfer rate is the mean of those for inflow and outflow");
    }
  }

  std::map<Side, double> areal_inflows() {
    const ElementValues inflow(whole_, Quantity::top_bottom_inflow);
    const Mesh& mesh = whole_.mesh;
    const Layering layering = mesh.layering.value_or(Layering{});
    const std::size_t layered = std::size_t{layering.layers} * layering.elements_per_layer;
    std::map<Side, double> inflows;
    for (const Side side : outer_) {
      const Index e = side.element;
      if (inflow.value_or(e, 0) == 0) continue;
      if (e >= layered) {
        report_.add(Effect::dropped, Topic::physics, "field top_bottom_inflow",
                    "outside layers, top and bottom are not defined");
        continue;
      }
      if (side.local > 1) continue;
      const bool faces_up = centroid(mesh, side)[2] > centroid(mesh, Side{e, 1 - side.local})[2];
      const Index layer = e / layering.elements_per_layer;
      if (layer != (faces_up ? 0 : layering.layers - 1)) continue;
      for (const Side part : remap_.parts_of(side, Location::sides)) inflows[part] = inflow(e);
    }
    return inflows;
  }

  const Model& whole_;
  const Remap& remap_;
  Model& cells_;
  Report& report_;
  unsigned highest_;
  std::vector<double> sections_ = cross_sections(cells_);
  std::vector<Side> outer_;
};

}  // namespace

void place_node_conditions(const Model& whole, const std::vector<Condition>& on_nodes,
                           const Remap& remap, Model& cells, Report& report) {
  if (on_nodes.empty() && whole.find(Quantity::top_bottom_inflow) == nullptr) return;
  std::map<std::tuple<Process, std::optional<Index>, ConditionKind, HeadKind, std::string>, Group>
      groups;
  for (const Condition& one : on_nodes) {
    groups[{one.process, one.species, one.kind, one.head, one.unit.symbol()}].push_back(&one);
  }
  ConditionPlacer placer(whole, remap, cells, report);
  for (const auto& group : groups) placer.place(group.second);
  placer.add_top_and_bottom_inflow();
  remove_fields(cells, {Quantity::top_bottom_inflow, Quantity::transfer_rate_in,
                        Quantity::transfer_rate_out});
}

}  // namespace gwio::forms
