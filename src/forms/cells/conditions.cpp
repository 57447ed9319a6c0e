#include "forms/cells/form.hpp"
#include "model/id_index.hpp"
#include "model/traits.hpp"
#include "model/values.hpp"
#include "ops/data/element_values.hpp"
#include "ops/mesh/describe.hpp"

#include <gwio/hydraulics.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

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
  const Condition& owner(Index node) const { return *group_[places_[node].condition]; }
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
      for (const Side side : topology.sides(facet)) {
        if (topology.is_outer(facet)) {
          outer_.push_back(side);
        } else if (dimension(whole.mesh.types[side.element]) == highest_) {
          inner_.push_back(side);
        }
      }
    }
    std::sort(outer_.begin(), outer_.end());
    std::sort(inner_.begin(), inner_.end());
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
          if (!values.has(remap_.old_node(node))) continue;
          mean += (values.at(remap_.old_node(node), level) - mean) / ++count;
        }
        placed.values.push_back(summed ? mean / sections_[side.element] : mean);
      }
    }
    if (first.kind == ConditionKind::cauchy) add_transfer_rates(placed);
    add_by_bounds(placed, values);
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
        if (condition.constraints.any() && condition.kind == ConditionKind::dirichlet) {
          report_.add(Effect::dropped, Topic::physics, "the inflow on a seepage face",
                      "a side has one condition");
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
      return condition.process == Process::flow ? "the model gives no transfer rate"
                                                : "gwio has transfer rates for flow alone";
    return nullptr;
  }

  std::vector<Side> sides_with(const NodeValues& values, const Group& group) {
    const Mesh& mesh = whole_.mesh;
    const Condition& first = *group.front();
    const bool fixes_value = first.kind == ConditionKind::dirichlet;
    const bool is_flow = first.process == Process::flow;
    std::vector<Side> sides;
    std::vector<bool> placed(mesh.nodes.size());
    const auto is_covered = [&](Side side) {
      const Corners corners = side_nodes(mesh, side);
      return std::all_of(corners.begin(), corners.end(), [&](Index n) { return values.has(n); });
    };
    const auto take = [&](Side side) {
      for (const Index node : side_nodes(mesh, side)) placed[node] = true;
      // The midside nodes of an element of a higher order go with its corners.
      for (const Index node :
           mesh.element(side.element).subspan(node_count(shape(mesh.types[side.element]))))
        placed[node] = true;
      for (const Side part : remap_.parts_of(side, Location::sides)) sides.push_back(part);
    };
    for (const Side side : outer_) {
      if ((fixes_value || dimension(mesh.types[side.element]) == highest_) && is_covered(side))
        take(side);
    }
    // A flux or a transfer acts on an inner side from both of its elements, as it does in FEFLOW.
    // A fixed head needs one of them, and none where the outer sides hold all of its nodes.
    const std::vector<bool> on_outside = placed;
    std::set<std::set<Index>> fixed;
    for (const Side side : inner_) {
      if (!is_covered(side) || (!is_flow && !inner_with_flow_.contains(side))) continue;
      const Corners corners = side_nodes(mesh, side);
      const bool is_held =
          std::all_of(corners.begin(), corners.end(), [&](Index n) { return on_outside[n]; });
      if (is_flow && fixes_value &&
          (is_held || !fixed.emplace(corners.begin(), corners.end()).second))
        continue;
      take(side);
      if (is_flow) inner_with_flow_.insert(side);
    }
    std::vector<Index> lone;
    for (const Condition* condition : group) {
      for (const Index node : condition->items.indices) {
        if (!placed[node]) lone.push_back(node);
      }
    }
    sort_unique(lone);
    if (is_flow && fixes_value) hold_lone_heads(values, subject(first), lone, sides);
    // On nodes too, a flux acts only on whole sides, unless it is on a discrete feature.
    bool has_effect = fixes_value;
    for (Index e = 0; !lone.empty() && e < mesh.element_count(); ++e) {
      if (dimension(mesh.types[e]) == highest_) continue;
      for (const Index node : mesh.element(e))
        has_effect |= std::binary_search(lone.begin(), lone.end(), node);
    }
    if (!lone.empty()) {
      report_.add(has_effect ? Effect::dropped : Effect::noted, Topic::physics,
                  subject(first) + " at " + list_nodes(mesh, lone),
                  is_flow ? "no side has it at all of its nodes"
                          : "no side that water passes has it at all of its nodes");
    }
    return sides;
  }

  // Each gets the side at it with the most fixed nodes, and of those the smallest. Leaves in `lone`
  // those without a side.
  void hold_lone_heads(const NodeValues& values, const std::string& what, std::vector<Index>& lone,
                       std::vector<Side>& sides) {
    if (lone.empty()) return;
    const Mesh& mesh = cells_.mesh;
    const std::vector<bool> computed = computed_elements(cells_);
    using Rank = std::tuple<std::ptrdiff_t, int, double>;
    std::map<Index, std::pair<Rank, Side>> best;
    for (Index e = 0; e < computed.size(); ++e) {
      for (Side side{e, 0}; computed[e] && side.local < side_count(mesh.types[e]); ++side.local) {
        const Corners corners = side_nodes(mesh, side);
        const auto free = std::count_if(corners.begin(), corners.end(),
                                        [&](Index n) { return !values.has(remap_.old_node(n)); });
        for (const Index node : corners) {
          if (!std::binary_search(lone.begin(), lone.end(), remap_.old_node(node))) continue;
          const std::pair<Rank, Side> own{
              {free, -static_cast<int>(corners.count), measure(mesh, side)}, side};
          auto& known = best.try_emplace(remap_.old_node(node), own).first->second;
          known = std::min(known, own);
        }
      }
    }
    std::vector<Index> held;
    std::set<Index> reached;
    for (const auto& [node, choice] : best) {
      held.push_back(node);
      if (reached.contains(node)) continue;
      sides.push_back(choice.second);
      for (const Index corner : side_nodes(mesh, choice.second))
        reached.insert(remap_.old_node(corner));
    }
    std::erase_if(lone, [&](Index node) { return best.contains(node); });
    if (held.empty()) return;
    report_.add(Effect::approximated, Topic::discretisation,
                what + " at " + list_nodes(whole_.mesh, held),
                "no side has it at all of its nodes, so it holds on the smallest side there");
  }

  // A side is a seepage face, or has a river's bed, if all of its nodes do. It has the mean of
  // their bounds.
  void add_by_bounds(const Condition& placed, const NodeValues& values) {
    const std::vector<Side>& sides = placed.items.sides;
    std::map<std::optional<double>, std::vector<std::size_t>> by_bound;
    Constraints seepage;
    for (std::size_t i = 0; i < sides.size(); ++i) {
      double mean = 0;
      unsigned count = 0;
      bool has_any = false;
      for (const Index node : side_nodes(cells_.mesh, sides[i])) {
        if (!values.has(remap_.old_node(node))) continue;
        const Condition& owner = values.owner(remap_.old_node(node));
        if (is_seepage(owner)) seepage = owner.constraints;
        mean += ((is_seepage(owner) ? owner.constraints.maximum->value
                                    : river_bed(owner).value_or(missing)) -
                 mean) /
                ++count;
        has_any |= owner.constraints.any();
      }
      if (has_any && std::isnan(mean)) {
        report_.add(Effect::approximated, Topic::discretisation,
                    "the constraints of " + whole_.label(placed),
                    "they hold on the sides that have them at all of their nodes");
      }
      by_bound[std::isnan(mean) ? std::nullopt : std::optional(mean)].push_back(i);
    }
    for (const auto& [bound, items] : by_bound) {
      Condition& part = cells_.conditions.emplace_back(Condition{placed.process,
                                                                 placed.kind,
                                                                 placed.species,
                                                                 placed.head,
                                                                 {Location::sides},
                                                                 placed.unit,
                                                                 placed.times});
      for (const std::size_t i : items) {
        part.items.sides.push_back(sides[i]);
        if (!placed.coefficients.empty()) part.coefficients.push_back(placed.coefficients[i]);
      }
      for (std::size_t level = 0; level < placed.level_count(); ++level) {
        for (const std::size_t i : items)
          part.values.push_back(placed.values[level * sides.size() + i]);
      }
      if (bound && placed.kind == ConditionKind::cauchy)
        part.constraints.minimum_head = Bound{*bound};
      if (bound && placed.kind == ConditionKind::dirichlet)
        (part.constraints = seepage).maximum = Bound{*bound};
    }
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
  std::vector<Side> inner_;  // Of the elements of the highest dimension.
  std::set<Side> inner_with_flow_;
};

}  // namespace

bool bears_on_conditions(const Field& field) {
  using enum Quantity;
  constexpr std::array used{active, top_bottom_inflow, transfer_rate_in, transfer_rate_out};
  return std::count(used.begin(), used.end(), field.quantity) > 0;
}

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
