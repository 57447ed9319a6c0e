#include "forms/forms.hpp"
#include "model/traits.hpp"
#include "model/values.hpp"
#include "ops/data/moving.hpp"
#include "text/strings.hpp"

#include <gwio/hydraulics.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace gwio::forms {
namespace {

bool varies(std::span<const double> values) {
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  return !values.empty() && *most - *least > 1e-12 * std::abs(*most);
}

class NodeConditions {
 public:
  NodeConditions(Model& model, const Topology& topology, Report& report)
      : model_(model), report_(report), topology_(topology) {}

  /// Empty if it says no more than a side without any condition does.
  std::optional<Condition> convert(Condition sided) {
    const bool is_flux =
        sided.kind == ConditionKind::neumann || sided.kind == ConditionKind::total_flux;
    const auto is_zero = [](double value) { return value == 0; };
    if (sided.kind == ConditionKind::neumann && !sided.series &&
        std::all_of(sided.values.begin(), sided.values.end(), is_zero)) {
      return std::nullopt;
    }
    subject_ = "condition " + model_.label(sided);
    make_hydraulic(sided);
    if (sided.kind == ConditionKind::cauchy) move_coefficients(sided);
    if (sided.process == Process::mass && sided.kind == ConditionKind::dirichlet &&
        model_.physics.flow) {
      approximated("on nodes it holds where water leaves too");
    }
    Field on_sides{{}, {},          Location::sides,   {}, 1,
                   {}, sided.times, sided.items.sides, {}, sided.values};
    if (sided.series) on_sides.data.assign(sided.items.size() * sided.level_count(), 0);
    const Field nodal = on_nodes(model_.mesh, on_sides);
    if (varies(on_sides.values(on_sides.level_count() - 1))) {
      approximated("each node has the mean of its sides");
    }
    Condition made = sided;
    made.items = {Location::nodes};
    made.values.clear();
    made.coefficients.clear();
    std::vector<bool> reached(model_.mesh.nodes.size());
    for (std::size_t i = 0; i < nodal.data.size(); ++i) {
      if (!std::isnan(nodal.data[i])) reached[i % reached.size()] = true;
    }
    for (Index node = 0; node < reached.size(); ++node) {
      if (reached[node]) made.items.indices.push_back(node);
    }
    for (std::size_t level = 0; level < made.level_count() && !sided.series; ++level) {
      for (const Index node : made.items.indices) made.values.push_back(nodal.values(level)[node]);
    }
    report_gained_sides(sided, reached, is_flux);
    return made;
  }

 private:
  void approximated(std::string reason) {
    report_.add(Effect::approximated, Topic::physics, subject_, std::move(reason));
  }

  void make_hydraulic(Condition& sided) const {
    if (sided.head != HeadKind::pressure || sided.series) return;
    sided.head = HeadKind::hydraulic;
    if (!gives_unknown(sided.kind)) return;
    for (std::size_t i = 0; i < sided.values.size(); ++i) {
      sided.values[i] += centroid(model_.mesh, sided.items.sides[i % sided.items.size()])[2] +
                         model_.mesh.origin[2];
    }
  }

  void move_coefficients(const Condition& sided) {
    if (sided.process != Process::flow) {
      return report_.add(Effect::dropped, Topic::physics, "the coefficients of " + subject_,
                         "elements have transfer rates for flow only");
    }
    for (const Quantity quantity : {Quantity::transfer_rate_in, Quantity::transfer_rate_out}) {
      Field& rates = element_field(model_, quantity);
      rates.unit = standard_unit(quantity, model_.time_unit);
      std::vector<bool> given(rates.data.size());
      for (std::size_t i = 0; i < sided.coefficients.size(); ++i) {
        const Index e = sided.items.sides[i].element;
        if (given[e] && rates.data[e] != sided.coefficients[i]) {
          approximated("an element has one transfer rate for all of its sides");
        }
        given[e] = true;
        rates.data[e] = sided.coefficients[i];
      }
      replace_missing(rates.data, 0);
    }
  }

  void report_gained_sides(const Condition& sided, const std::vector<bool>& reached, bool is_flux) {
    std::vector<bool> own(topology_.facet_count());
    for (const Side side : sided.items.sides) own[topology_.facet(side)] = true;
    std::size_t gained = 0;
    for (Index facet = 0; facet < own.size(); ++facet) {
      if (own[facet] || !topology_.is_outer(facet)) continue;
      const Corners corners = side_nodes(model_.mesh, topology_.sides(facet)[0]);
      const auto has = [&](Index node) { return reached[node]; };
      gained += std::all_of(corners.begin(), corners.end(), has) ? 1 : 0;
    }
    if (gained == 0) return;
    approximated("on nodes it reaches " + text::counted(gained, "more side") +
                 (is_flux ? ", which changes the total flux" : ""));
  }

  Model& model_;
  Report& report_;
  const Topology& topology_;
  std::string subject_;
};

// Conditions that differ only in their sides and values become one, so that nodes are shared.
std::vector<Condition> joined_conditions(std::vector<Condition> conditions) {
  std::vector<Condition> joined;
  std::map<std::tuple<Process, ConditionKind, std::optional<Index>, HeadKind, std::string>,
           std::size_t>
      plain;
  for (Condition& one : conditions) {
    const bool is_plain = one.items.on == Location::sides && one.times.empty() && !one.series &&
                          !one.modulation && !one.constraints.any();
    const std::size_t position =
        is_plain
            ? plain
                  .try_emplace({one.process, one.kind, one.species, one.head, one.unit.symbol()},
                               joined.size())
                  .first->second
            : joined.size();
    if (position == joined.size()) {
      joined.push_back(std::move(one));
      continue;
    }
    const auto append = [](auto& to, const auto& from) {
      to.insert(to.end(), from.begin(), from.end());
    };
    append(joined[position].items.sides, one.items.sides);
    append(joined[position].values, one.values);
    append(joined[position].coefficients, one.coefficients);
  }
  return joined;
}

void move_initial_values(Model& model, Report& report) {
  for (Field& field : model.fields) {
    if (field.quantity == Quantity::initial_pressure_head && field.on == Location::elements) {
      field.quantity = Quantity::initial_head;
      field.name = name(field.quantity);
      for (std::size_t i = 0; i < field.data.size(); ++i) {
        field.data[i] += centroid(model.mesh, static_cast<Index>(i % field.item_count()))[2] +
                         model.mesh.origin[2];
      }
    }
    const bool is_initial = field.quantity == Quantity::initial_head ||
                            field.quantity == Quantity::initial_concentration;
    if (!is_initial || field.on == Location::nodes) continue;
    if (varies(field.data)) {
      report.add(Effect::approximated, Topic::physics, "field " + model.label(field),
                 "each node has the mean of its elements or sides");
    }
    field = on_nodes(model.mesh, field);
  }
}

// A frame that follows a triangle's corners would turn if they were put in another order.
void make_tensors_global(Model& model, Report& report) {
  using enum Quantity;
  if (model.find(local_conductivity_tensor) == nullptr &&
      model.find(local_resistivity_tensor) == nullptr) {
    return;
  }
  unify_conductivities(model, report);
}

}  // namespace

Model to_node_form(const Model& model, Report& report) {
  Model nodal = model;
  remove_markers(nodal, report);
  make_tensors_global(nodal, report);
  weld_joints(nodal, report);
  move_initial_values(nodal, report);
  const Topology stated(nodal);
  NodeConditions converter(nodal, stated, report);
  for (Condition& condition : joined_conditions(std::exchange(nodal.conditions, {}))) {
    if (condition.items.on != Location::sides) {
      nodal.conditions.push_back(std::move(condition));
    } else if (auto converted = converter.convert(std::move(condition))) {
      nodal.conditions.push_back(std::move(*converted));
    }
  }
  if (nodal.physics.coupling != CouplingLaw::continuous && !stated.couplings().empty()) {
    report.add(Effect::approximated, Topic::physics, "the coupling of fractures",
               "on shared nodes, a fracture has the head of the rock beside it");
  }
  nodal.physics.coupling = CouplingLaw::continuous;
  remove_fields(nodal, {Quantity::coupling_factor});
  const Links links = std::exchange(nodal.mesh.links, {});
  const bool may_differ = links.complete || lists_any(links);
  if (!links.overlaps.empty() ||
      (may_differ && Topology(nodal).facet_count() != stated.facet_count())) {
    report.add(Effect::dropped, Topic::physics, "the stated neighbours",
               "only shared nodes connect elements, and those connect others");
  }
  return nodal;
}

}  // namespace gwio::forms
