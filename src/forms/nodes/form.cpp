#include "forms/cells/fins.hpp"
#include "forms/nodes/restack.hpp"
#include "forms/shared.hpp"
#include "forms/solutes/solutes.hpp"
#include "model/traits.hpp"
#include "model/values.hpp"
#include "ops/data/moving.hpp"
#include "ops/mesh/markers.hpp"
#include "text/strings.hpp"

#include <gwio/hydraulics.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace gwio::forms {
namespace {

class NodeConditions {
 public:
  NodeConditions(Model& model, const Topology& topology, Report& report)
      : model_(model), report_(report), topology_(topology) {}

  /// Empty if it says no more than a side without any condition does.
  std::optional<Condition> convert(Condition sided) {
    const auto is_zero = [](double value) { return value == 0; };
    if (sided.kind == ConditionKind::neumann && !sided.series &&
        std::all_of(sided.values.begin(), sided.values.end(), is_zero)) {
      return std::nullopt;
    }
    subject_ = "condition " + model_.label(sided);
    make_hydraulic(sided);
    if (sided.kind == ConditionKind::cauchy) move_coefficients(sided);
    if (sided.process != Process::flow && sided.kind == ConditionKind::dirichlet &&
        model_.physics.flow && !sided.holds_on_outflow &&
        (sided.process == Process::heat || fixes_inflow_alone(model_.physics.scheme))) {
      approximated("on nodes it holds where water leaves too");
    }
    Field on_sides{{}, {},          Location::sides,   {}, 1,
                   {}, sided.times, sided.items.sides, {}, sided.values};
    if (sided.series) on_sides.data.assign(sided.items.size() * sided.level_count(), 0);
    const Field nodal = on_nodes(model_.mesh, on_sides);
    if (varies(on_sides.values(on_sides.level_count() - 1))) {
      approximated("each node has the mean of its sides", Topic::discretisation);
    }
    Condition made = sided;
    made.items = {Location::nodes};
    made.holds_on_outflow = false;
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
    report_gained_sides(sided, reached);
    return made;
  }

 private:
  void approximated(std::string reason, Topic topic = Topic::physics) {
    report_.add(Effect::approximated, topic, subject_, std::move(reason));
  }

  void make_hydraulic(Condition& sided) const {
    if (sided.process != Process::flow || sided.head != HeadKind::pressure || sided.series) return;
    sided.head = HeadKind::hydraulic;
    if (!gives_unknown(sided.kind)) return;
    const double metres = factor_to(model_, sided);
    for (std::size_t i = 0; i < sided.values.size(); ++i) {
      sided.values[i] += (centroid(model_.mesh, sided.items.sides[i % sided.items.size()])[2] +
                          model_.mesh.origin[2]) /
                         metres;
    }
  }

  void move_coefficients(const Condition& sided) {
    if (sided.process != Process::flow) {
      return report_.add(Effect::dropped, Topic::physics, "the coefficients of " + subject_,
                         "elements have transfer rates for flow only");
    }
    for (const Quantity quantity : {Quantity::transfer_rate_in, Quantity::transfer_rate_out}) {
      Field& rates = element_field(model_, quantity);
      const bool is_summed = fit_of(model_, rates) == UnitFit::per_thickness;
      const double factor =
          factor_to(model_, rates, Unit(is_summed ? "m/s" : "1/s").with(model_.time_unit));
      const std::vector<double> sections =
          is_summed ? cross_sections(model_) : std::vector<double>();
      std::vector<bool> given(rates.data.size());
      for (std::size_t i = 0; i < sided.coefficients.size(); ++i) {
        const Index e = sided.items.sides[i].element;
        const double rate = sided.coefficients[i] * (is_summed ? sections[e] : 1) / factor;
        if (given[e] && rates.data[e] != rate) {
          approximated("an element has one transfer rate for all of its sides");
        }
        given[e] = true;
        for (std::size_t level = 0; level < rates.level_count(); ++level)
          rates.values(level)[e] = rate;
      }
      replace_missing(rates.data, 0);
    }
  }

  void report_gained_sides(const Condition& sided, const std::vector<bool>& reached) {
    std::vector<Side> own = sided.items.sides;
    sort_unique(own);
    std::size_t gained = 0;
    for (Index facet = 0; facet < topology_.facet_count(); ++facet) {
      // A flux of water acts on inner sides too.
      if (!topology_.is_outer(facet) && !(is_flux(sided.kind) && sided.process == Process::flow))
        continue;
      for (const Side side : topology_.sides(facet)) {
        const Corners corners = side_nodes(model_.mesh, side);
        const bool is_reached =
            std::all_of(corners.begin(), corners.end(), [&](Index node) { return reached[node]; });
        gained += is_reached && !std::binary_search(own.begin(), own.end(), side) ? 1 : 0;
      }
    }
    if (gained == 0) return;
    approximated("on nodes it reaches " + text::counted(gained, "more side") +
                     (is_flux(sided.kind) ? ", which changes the total flux" : ""),
                 is_flux(sided.kind) ? Topic::physics : Topic::discretisation);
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

// A node has one condition. A flux on a side that shares a node with another kind would displace
// that.
void make_displaced_fluxes_sources(Model& model, Report& report) {
  const Mesh& mesh = model.mesh;
  std::vector<bool> is_taken(mesh.nodes.size());
  for (const Condition& condition : model.conditions) {
    if (condition.process != Process::flow || condition.items.on != Location::sides ||
        !gives_unknown(condition.kind))
      continue;
    for (const Side side : condition.items.sides) {
      for (const Index node : side_nodes(mesh, side)) is_taken[node] = true;
    }
  }
  for (Condition& flux : model.conditions) {
    const bool is_plain = flux.times.empty() && !flux.series && !flux.modulation &&
                          fit_of(model, flux) == UnitFit::plain;
    if (flux.process != Process::flow || flux.items.on != Location::sides || !is_flux(flux.kind) ||
        !is_plain)
      continue;
    const std::vector<Side> sides = std::exchange(flux.items.sides, {});
    const std::vector<double> values = std::exchange(flux.values, {});
    Field* source = nullptr;
    for (std::size_t i = 0; i < sides.size(); ++i) {
      const Corners corners = side_nodes(mesh, sides[i]);
      if (std::none_of(corners.begin(), corners.end(),
                       [&](Index node) { return is_taken[node]; })) {
        flux.items.sides.push_back(sides[i]);
        flux.values.push_back(values[i]);
      } else if (std::abs(values[i]) > 0) {
        if (source == nullptr)
          replace_missing((source = &element_field(model, Quantity::water_source))->data, 0);
        const Index e = sides[i].element;
        const double density = values[i] * factor_to(model, flux) * measure(mesh, sides[i]) /
                               std::abs(measure(mesh, e));
        for (std::size_t level = 0; level < source->level_count(); ++level)
          source->values(level)[e] -= density / factor_to(model, *source);
      }
    }
    if (source == nullptr) continue;
    report.add(Effect::approximated, Topic::discretisation, "condition " + model.label(flux),
               "beside a head or a transfer, which keeps its nodes, it is a source in the element");
  }
}

// Without one, a fracture would get the other program's default in place of 1.
void state_cross_sections(Model& model) {
  if (!model.physics.flow) return;
  const Mesh& mesh = model.mesh;
  const unsigned highest = mesh.dimension();
  const std::vector<double> sections = cross_sections(model);
  Field* given = nullptr;
  for (Index e = 0; e < sections.size(); ++e) {
    if (dimension(mesh.types[e]) == highest) continue;
    if (given == nullptr) given = &element_field(model, Quantity::cross_section);
    for (std::size_t level = 0; level < given->level_count(); ++level) {
      double& section = given->values(level)[e];
      if (std::isnan(section)) section = sections[e] / factor_to(model, *given);
    }
  }
}

bool starts_on_nodes(Quantity quantity) {
  return quantity == Quantity::initial_head || quantity == Quantity::initial_concentration ||
         quantity == Quantity::initial_temperature;
}

void move_initial_values(Model& model, Report& report) {
  for (Field& field : model.fields) {
    if (field.quantity == Quantity::initial_pressure_head && !is_local(field.on) &&
        field.on != Location::element_nodes) {
      const double metres = factor_to(model, field);
      field.quantity = Quantity::initial_head;
      field.name = name(field.quantity);
      for (std::size_t i = 0; i < field.data.size(); ++i) {
        const auto item = static_cast<Index>(i % field.item_count());
        const Point at =
            field.on == Location::nodes ? model.mesh.nodes[item] : centroid(model.mesh, item);
        field.data[i] += (at[2] + model.mesh.origin[2]) / metres;
      }
    }
    if (!starts_on_nodes(field.quantity) || field.on == Location::nodes) continue;
    if (varies(field.data)) {
      report.add(Effect::approximated, Topic::discretisation, "field " + model.label(field),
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

bool fits_nodes(const Model& model, TimeUnit /*time*/) {
  const auto is_out_of_place = [](const Field& field) {
    using enum Quantity;
    constexpr std::array of_cells{local_conductivity_tensor, local_resistivity_tensor,
                                  coupling_factor, initial_pressure_head};
    return std::count(of_cells.begin(), of_cells.end(), field.quantity) > 0 ||
           (starts_on_nodes(field.quantity) && field.on != Location::nodes);
  };
  const auto is_on_sides = [](const Condition& condition) {
    return condition.items.on == Location::sides;
  };
  const auto is_marker = [](const Set& set) {
    return set.role == SetRole::boundary && set.items.on == Location::elements;
  };
  return has_simple_solutes(model) && model.physics.coupling == CouplingLaw::continuous &&
         !model.mesh.links.complete && !lists_any(model.mesh.links) &&
         std::none_of(model.fields.begin(), model.fields.end(), is_out_of_place) &&
         std::none_of(model.conditions.begin(), model.conditions.end(), is_on_sides) &&
         std::none_of(model.sets.begin(), model.sets.end(), is_marker);
}

// Units stay as they are: the writer converts each value once, so that none is rounded twice.
Model to_nodes(Model nodal, TimeUnit /*time*/, Report& report) {
  simplify_solutes(nodal, report);
  state_units(nodal);
  remove_fins(nodal, report);
  // A nodal program has inactive elements of its own, so those stay.
  keep_unmarking(nodal, unmarked_elements(nodal), report);
  make_tensors_global(nodal, report);
  weld_joints(nodal, report);
  move_initial_values(nodal, report);
  state_cross_sections(nodal);
  const std::optional<Restacking> stack = Restacking::begin(nodal);
  make_displaced_fluxes_sources(nodal, report);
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
  if (stack) stack->finish(nodal, report);
  return nodal;
}

}  // namespace

const Form node_form{fits_nodes, to_nodes};

}  // namespace gwio::forms
