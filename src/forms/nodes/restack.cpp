#include "forms/nodes/restack.hpp"

#include "model/traits.hpp"
#include "model/values.hpp"
#include "ops/mesh/layers.hpp"
#include "ops/mesh/plan.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace gwio::forms {
namespace {

// The nodes of the prism or hexahedron that a run of tetrahedra fills; none if it fills neither.
std::vector<Index> pillar_nodes(const Mesh& mesh, Index first, Index count, std::size_t columns) {
  std::vector<Index> nodes;
  for (Index e = first; e < first + count; ++e) {
    if (e >= mesh.element_count() || mesh.types[e] != ElementType::tetrahedron) return {};
    nodes.insert(nodes.end(), mesh.element(e).begin(), mesh.element(e).end());
  }
  sort_unique(nodes);
  if (nodes.size() != 2 * columns) return {};
  std::sort(nodes.begin(), nodes.end(),
            [&](Index a, Index b) { return mesh.nodes[a] < mesh.nodes[b]; });
  Point middle{};
  std::vector<std::pair<Index, Index>> pairs;
  for (std::size_t k = 0; k < nodes.size(); k += 2) {
    const Point& low = mesh.nodes[nodes[k]];
    const Point& high = mesh.nodes[nodes[k + 1]];
    if (low[0] != high[0] || low[1] != high[1]) return {};
    pairs.emplace_back(nodes[k], nodes[k + 1]);
    for (std::size_t axis = 0; axis < 2; ++axis)
      middle[axis] += low[axis] / static_cast<double>(columns);
  }
  const auto bearing = [&](Index node) {
    return std::atan2(mesh.nodes[node][1] - middle[1], mesh.nodes[node][0] - middle[0]);
  };
  std::sort(pairs.begin(), pairs.end(),
            [&](const auto& a, const auto& b) { return bearing(a.first) < bearing(b.first); });
  for (std::size_t k = 0; k < columns; ++k) std::tie(nodes[k], nodes[columns + k]) = pairs[k];
  return nodes;
}

bool is_plain_flux(const Condition& condition) {
  return condition.process == Process::flow && is_flux(condition.kind) &&
         condition.items.on == Location::sides && condition.times.empty() && !condition.series &&
         !condition.modulation && !condition.constraints.any();
}

// Parts may differ in these, and the whole gets their mean.
bool may_be_averaged(Quantity quantity) {
  using enum Quantity;
  return quantity == water_source || quantity == mass_source ||
         role_of(quantity) == QuantityRole::initial;
}

}  // namespace

std::optional<Restacking> Restacking::begin(Model& model) {
  Restacking stack;
  const bool fits = model.mesh.dimension() == 3 && !model.results &&
                    model.find(Quantity::top_bottom_inflow) == nullptr &&
                    std::any_of(model.conditions.begin(), model.conditions.end(), is_plain_flux) &&
                    stack.join_elements(model.mesh) && stack.has_equal_parts(model) &&
                    stack.take_inflows(model);
  return fits ? std::optional(std::move(stack)) : std::nullopt;
}

bool Restacking::join_elements(const Mesh& old) {
  mesh_.nodes = old.nodes;
  std::vector<Index> solids;
  for (Index e = 0; e < old.element_count(); e = static_cast<Index>(wholes_.size())) {
    if (dimension(old.types[e]) < 3) {
      wholes_.push_back(mesh_.add_element(old.types[e], old.element(e)));
      continue;
    }
    // A prism falls into three tetrahedra, and a hexahedron into six or five.
    constexpr std::array<std::pair<Index, std::size_t>, 3> splits{{{3, 3}, {6, 4}, {5, 4}}};
    for (const auto& [parts, columns] : splits) {
      const std::vector<Index> nodes = pillar_nodes(old, e, parts, columns);
      if (nodes.empty()) continue;
      solids.push_back(
          mesh_.add_element(columns == 3 ? ElementType::prism : ElementType::hexahedron, nodes));
      wholes_.insert(wholes_.end(), parts, solids.back());
      break;
    }
    if (wholes_.size() == e) return false;
  }
  return as_layers(mesh_, solids).has_value();
}

bool Restacking::has_equal_parts(const Model& model) const {
  return std::all_of(model.fields.begin(), model.fields.end(), [&](const Field& field) {
    if (field.on != Location::elements) return field.on == Location::nodes;
    const std::span<const double> data = field.data;
    const std::size_t width = field.components;
    for (std::size_t i = 1; !may_be_averaged(field.quantity) && i < data.size() / width; ++i) {
      const std::size_t e = i % wholes_.size();
      if (e > 0 && wholes_[e] == wholes_[e - 1] &&
          !same_numbers(data.subspan((i - 1) * width, width), data.subspan(i * width, width)))
        return false;
    }
    return true;
  });
}

std::optional<Side> Restacking::side_with(const Mesh& old, Side part) const {
  const Corners wanted = side_nodes(old, part);
  for (Side side{wholes_[part.element], 0}; side.local < side_count(mesh_.types[side.element]);
       ++side.local) {
    const Corners own = side_nodes(mesh_, side);
    if (std::all_of(wanted.begin(), wanted.end(),
                    [&](Index node) { return std::count(own.begin(), own.end(), node) > 0; }))
      return side;
  }
  return std::nullopt;
}

// An element of a lone layer has one inflow for both of its ends, so a flux on just one stays a
// condition.
bool Restacking::take_inflows(Model& model) {
  const Topology topology(model);
  std::map<Index, std::vector<Side>> outer_ends;
  for (Index facet = 0; facet < topology.facet_count(); ++facet) {
    const std::optional<Side> side =
        topology.is_outer(facet) ? side_with(model.mesh, topology.sides(facet)[0]) : std::nullopt;
    if (side && side->local < 2 && dimension(mesh_.types[side->element]) == 3)
      outer_ends[side->element].push_back(*side);
  }
  for (auto& entry : outer_ends) sort_unique(entry.second);
  inflows_.assign(mesh_.element_count(), 0);
  const Unit unit = standard_unit(Quantity::top_bottom_inflow, model.time_unit);
  bool any = false;
  for (Condition& condition : model.conditions) {
    if (!is_plain_flux(condition)) continue;
    const Condition all = condition;
    condition.items.sides.clear();
    condition.values.clear();
    for (std::size_t i = 0; i < all.items.size(); ++i) {
      const Side part = all.items.sides[i];
      const std::optional<Side> end = side_with(model.mesh, part);
      const bool is_lone_end = end && topology.is_outer(topology.facet(part)) &&
                               outer_ends[end->element] == std::vector{*end};
      if (is_lone_end && std::abs(all.values[i]) > 0) {
        inflows_[end->element] -= factor_to(model, all, unit) * all.values[i] *
                                  measure(model.mesh, part) / measure(mesh_, *end);
        any = true;
      } else {
        condition.items.sides.push_back(part);
        condition.values.push_back(all.values[i]);
      }
    }
  }
  return any;
}

// Only the part with a river's side has its transfer rate.
Field Restacking::joined(const Mesh& old, const Field& field) const {
  const bool takes_largest =
      field.quantity == Quantity::transfer_rate_in || field.quantity == Quantity::transfer_rate_out;
  const std::size_t width = field.components;
  Field made = field;
  made.data.assign(mesh_.element_count() * width * field.level_count(), missing);
  for (std::size_t level = 0; level < field.level_count(); ++level) {
    double volume = 0;
    for (Index e = 0; e < wholes_.size(); ++e) {
      const bool is_first = e == 0 || wholes_[e] != wholes_[e - 1];
      const double own = std::abs(measure(old, e));
      volume = is_first ? own : volume + own;
      for (std::size_t k = 0; k < width; ++k) {
        double& value = made.values(level)[wholes_[e] * width + k];
        const double part = field.values(level)[e * width + k];
        value = is_first        ? part
                : takes_largest ? std::fmax(value, part)
                                : value + (part - value) * own / volume;
      }
    }
  }
  return made;
}

void Restacking::finish(Model& model, Report& report) const {
  const Mesh& old = model.mesh;
  for (Field& field : model.fields) {
    if (field.on == Location::elements) field = joined(old, field);
  }
  std::erase_if(model.sets, [&](const Set& set) {
    if (set.items.on == Location::edges)
      report.add(Effect::dropped, Topic::mesh, "set " + model.label(set),
                 "the elements that had its edges are joined");
    return set.items.on == Location::edges;
  });
  for (Set& set : model.sets) {
    if (set.items.on == Location::nodes) continue;
    std::vector<Index>& members = set.items.indices;
    std::erase_if(members, [&](Index e) { return e > 0 && wholes_[e] == wholes_[e - 1]; });
    for (Index& e : members) e = wholes_[e];
    for (const Side part : std::exchange(set.items.sides, {})) {
      if (const std::optional<Side> side = side_with(old, part)) set.items.sides.push_back(*side);
    }
    sort_unique(set.items.sides);
  }
  for (ObservationPoint& point : model.observation_points) {
    if (point.element) point.element = wholes_[*point.element];
  }
  Field& inflow = model.fields.emplace_back(
      Field::of(Quantity::top_bottom_inflow, Location::elements,
                standard_unit(Quantity::top_bottom_inflow, model.time_unit), 0));
  inflow.data = inflows_;
  model.mesh.types = mesh_.types;
  model.mesh.offsets = mesh_.offsets;
  model.mesh.connectivity = mesh_.connectivity;
  model.mesh.element_ids = {};
  report.add(Effect::approximated, Topic::discretisation, "the tetrahedra",
             "they are joined into layers, whose top and bottom have the flux as an inflow");
}

}  // namespace gwio::forms
