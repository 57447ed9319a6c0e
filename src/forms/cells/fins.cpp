#include "forms/cells/fins.hpp"

#include "model/traits.hpp"
#include "model/values.hpp"
#include "model/vectors.hpp"
#include "text/strings.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace gwio::forms {
namespace {

// With this ratio of conductivities, the real programs held a head to 1e-5 of the range.
constexpr double fin_contrast = 1e6;

// For each element, the largest conductivity along an axis times the cross-section.
std::vector<double> strengths_of(const Model& model) {
  std::vector<double> strengths = cross_sections(model);
  const std::vector<Tensor> tensors = conductivity_tensors(model);
  for (std::size_t e = 0; e < strengths.size(); ++e)
    strengths[e] *= std::max({tensors[e][0], tensors[e][1], tensors[e][2]});
  return strengths;
}

// The side of a simplex that leaves out, or else that has, its last node.
Side side_by_apex(const Mesh& mesh, Index element, bool has_apex) {
  for (Side side{element, 0};; ++side.local) {
    const Corners corners = side_nodes(mesh, side);
    if ((std::count(corners.begin(), corners.end(), mesh.element(element).back()) > 0) == has_apex)
      return side;
  }
}

Index append_fin(Mesh& mesh, Side base) {
  const Corners corners = side_nodes(mesh, base);
  std::vector<Index> nodes(corners.begin(), corners.end());
  nodes.push_back(mesh.add_node(centroid(mesh, base.element)));
  const Index fin = mesh.add_element(mesh.types[base.element], nodes);
  if (measure(mesh, fin) < 0)
    std::swap(mesh.connectivity[mesh.offsets[fin]], mesh.connectivity[mesh.offsets[fin] + 1]);
  return fin;
}

// A fin has its element's values, but neither stores nor gains anything.
double fin_value(Quantity quantity, double own, double contrast, double rise) {
  using enum Quantity;
  constexpr std::array absent{
      specific_storage,     storage_coefficient,  water_source,      recharge,         mass_source,
      concentration_source, source_exchange_rate, fluid_heat_source, solid_heat_source};
  constexpr std::array inverse{resistivity, resistivity_tensor, local_resistivity_tensor};
  if (std::count(absent.begin(), absent.end(), quantity) > 0) return std::isnan(own) ? own : 0;
  if (std::count(inverse.begin(), inverse.end(), quantity) > 0) return own / contrast;
  if (role_of(quantity) == QuantityRole::conductivity) return own * contrast;
  return quantity == initial_pressure_head ? own - rise : own;
}

// The same water and solute pass the new side as passed the old one.
void move_conditions(Model& model, const std::map<Side, Side>& moves) {
  const Mesh& mesh = model.mesh;
  for (Condition& condition : model.conditions) {
    std::vector<Side>& sides = condition.items.sides;
    for (std::size_t i = 0; condition.items.on == Location::sides && i < sides.size(); ++i) {
      const auto move = moves.find(sides[i]);
      if (move == moves.end()) continue;
      const double ratio = measure(mesh, move->first) / measure(mesh, move->second);
      const double rise = centroid(mesh, move->second)[2] - centroid(mesh, move->first)[2];
      for (std::size_t at = i; at < condition.values.size(); at += sides.size()) {
        if (is_flux(condition.kind)) condition.values[at] *= ratio;
        if (condition.process == Process::flow && gives_unknown(condition.kind) &&
            condition.head == HeadKind::pressure)
          condition.values[at] -= rise / factor_to(model, condition);
      }
      if (!condition.coefficients.empty()) condition.coefficients[i] *= ratio;
      sides[i] = move->second;
    }
  }
}

// The sides that are joined to this one, or that the same element lies on.
class SidesInOnePlace {
 public:
  explicit SidesInOnePlace(const Model& model) : topology_(model) {
    for (const Coupling& link : topology_.couplings()) {
      lower_.emplace(link.higher, link.lower);
      higher_.emplace(link.lower, link.higher);
    }
  }

  std::vector<Side> of(Side side) const {
    const std::span<const Side> joined = topology_.sides(topology_.facet(side));
    std::vector<Side> all(joined.begin(), joined.end());
    const auto lower = lower_.find(side);
    if (lower == lower_.end()) return all;
    for (auto [at, end] = higher_.equal_range(lower->second); at != end; ++at)
      all.push_back(at->second);
    return all;
  }

 private:
  Topology topology_;
  std::map<Side, Index> lower_;
  std::multimap<Index, Side> higher_;
};

// The sides with a condition of flow whose element's last node belongs to no other computed
// element.
std::vector<Side> sides_at_lone_nodes(const Model& model) {
  const Mesh& mesh = model.mesh;
  const std::vector<bool> computed = computed_elements(model);
  std::vector<Index> users(mesh.nodes.size());
  for (Index e = 0; e < computed.size(); ++e) {
    for (const Index node : mesh.element(e)) users[node] += computed[e] ? 1 : 0;
  }
  std::vector<Side> found;
  for (const Condition& condition : model.conditions) {
    if (condition.process != Process::flow || condition.items.on != Location::sides) continue;
    for (const Side side : condition.items.sides) {
      const std::span<const Index> nodes = mesh.element(side.element);
      const bool is_simplex = nodes.size() == dimension(mesh.types[side.element]) + 1;
      if (computed[side.element] && is_simplex && users[nodes.back()] == 1) found.push_back(side);
    }
  }
  return found;
}

}  // namespace

std::vector<Side> inner_condition_sides(const Model& cells) {
  std::vector<Side> sides;
  for (const Condition& condition : cells.conditions) {
    if (condition.process != Process::flow || condition.items.on != Location::sides) continue;
    sides.insert(sides.end(), condition.items.sides.begin(), condition.items.sides.end());
  }
  if (sides.empty()) return sides;
  const Topology topology(cells);
  std::erase_if(sides, [&](Side side) {
    return !topology.is_computed(side.element) || topology.is_outer(topology.facet(side));
  });
  sort_unique(sides);
  return sides;
}

void add_fins(Model& cells, const std::vector<Side>& inner, Report& report) {
  const std::vector<double> strengths = strengths_of(cells);
  const SidesInOnePlace places(cells);
  Mesh& mesh = cells.mesh;
  const bool has_regions = std::any_of(cells.sets.begin(), cells.sets.end(),
                                       [](const Set& set) { return set.role == SetRole::region; });
  Set fins{"fins", {}, has_regions ? SetRole::region : SetRole::selection};
  std::map<Side, Side> moves;
  for (const Side base : inner) {
    fins.items.indices.push_back(append_fin(mesh, base));
    moves[base] = side_by_apex(mesh, fins.items.indices.back(), true);
  }
  extend_fields(cells);
  for (const auto& [base, free] : moves) {
    double strongest = strengths[base.element];
    for (const Side side : places.of(base))
      strongest = std::fmax(strongest, strengths[side.element]);
    const double contrast =
        fin_contrast * (strengths[base.element] > 0 ? strongest / strengths[base.element] : 1);
    const double rise = centroid(mesh, free.element)[2] - centroid(mesh, base.element)[2];
    for (Field& field : cells.fields) {
      if (field.on != Location::elements || !has_meaning(field.quantity)) continue;
      const std::size_t width = field.components;
      for (std::size_t level = 0; level < field.level_count(); ++level) {
        const std::span<double> values = field.values(level);
        for (std::size_t k = 0; k < width; ++k) {
          values[free.element * width + k] =
              fin_value(field.quantity, values[base.element * width + k], contrast, rise);
        }
      }
    }
  }
  move_conditions(cells, moves);
  cells.sets.push_back(std::move(fins));
  report.add(
      Effect::approximated, Topic::discretisation,
      "the conditions on " + text::counted(inner.size(), "inner side"),
      "each is on an added element of the region fins, which conducts a million times as well");
}

void remove_fins(Model& model, Report& report) {
  using namespace vectors;
  const std::vector<Side> candidates = sides_at_lone_nodes(model);
  if (candidates.empty()) return;
  const Mesh& mesh = model.mesh;
  const std::vector<double> strengths = strengths_of(model);
  const SidesInOnePlace places(model);
  std::map<Side, Side> moves;
  std::vector<bool> is_fin_node(mesh.nodes.size());
  for (const Side free : candidates) {
    const Index apex = mesh.element(free.element).back();
    const Side own = side_by_apex(mesh, free.element, false);
    const double height = length(mesh.nodes[apex] - centroid(mesh, own));
    for (const Side base : places.of(own)) {
      const bool is_at_centroid =
          length(mesh.nodes[apex] - centroid(mesh, base.element)) <= 1e-6 * height;
      if (free == own || !is_at_centroid ||
          !(strengths[free.element] > fin_contrast / 2 * strengths[base.element]))
        continue;
      moves[free] = base;
      is_fin_node[apex] = true;
    }
  }
  if (moves.empty()) return;
  move_conditions(model, moves);
  std::vector<bool> keep;
  for (Index e = 0; e < mesh.element_count(); ++e) {
    const std::span<const Index> nodes = mesh.element(e);
    keep.push_back(
        std::none_of(nodes.begin(), nodes.end(), [&](Index node) { return is_fin_node[node]; }));
  }
  const auto is_lost = [&](Index e) { return !keep[e]; };
  std::erase_if(model.sets, [&](const Set& set) {
    const std::vector<Index>& members = set.items.indices;
    return set.items.on == Location::elements && !members.empty() &&
           std::all_of(members.begin(), members.end(), is_lost);
  });
  Report of_fins;
  model = keeping(mesh, keep).apply(model, of_fins);
  report.add(Effect::noted, Topic::mesh, text::counted(moves.size(), "fin"),
             "their conditions are back on the inner sides that they stood for");
}

}  // namespace gwio::forms
