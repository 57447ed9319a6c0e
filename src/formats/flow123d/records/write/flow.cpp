#include "formats/flow123d/records/write/writing.hpp"
#include "formats/flow123d/tree/formula.hpp"
#include "forms/shared.hpp"
#include "model/traits.hpp"
#include "ops/data/conductivity_forms.hpp"
#include "ops/data/tensors.hpp"

#include <gwio/hydraulics.hpp>

#include <algorithm>
#include <cmath>

namespace gwio::flow123d {
namespace {

ValuesAt constant_in_time(Column values) {
  return [values = std::move(values)](std::optional<double> /*time*/, Index /*substance*/) {
    return values;
  };
}

bool needs_no_shape(const Tensor& tensor) {
  return std::isnan(tensor[0]) || ops::is_isotropic(tensor);
}

Column conductivity_shapes(const Model& model) {
  const ops::ConductivityForms forms(model);
  Column shapes;
  text::reserve_large(shapes, model.mesh.element_count() * Tensor().size());
  for (Index e = 0; e < model.mesh.element_count(); ++e) {
    const Tensor tensor = forms.of(e);
    const Tensor shape = needs_no_shape(tensor) ? Tensor{1, 1, 1} : tensor;
    shapes.insert(shapes.end(), shape.begin(), shape.end());
  }
  return shapes;
}

// Flow123d multiplies a number by a tensor.
void plan_conductivity(DeckWriting& deck, RecordPlan& plan) {
  const std::vector<Quantity> forms = deck.cells.take_conductivities();
  const auto is_key = [](Quantity form) {
    return form == Quantity::conductivity || form == Quantity::anisotropy_tensor;
  };
  if (std::all_of(forms.begin(), forms.end(), is_key)) {
    deck.add(plan, keys::conductivity, Need::always, Quantity::conductivity);
    deck.add(plan, keys::anisotropy, Need::if_given, Quantity::anisotropy_tensor);
    return;
  }
  const ops::ConductivityForms tensors(deck.model);
  Column scalars(deck.model.mesh.element_count(), 1);
  bool has_shapes = false;
  for (Index e = 0; e < scalars.size(); ++e) {
    const Tensor tensor = tensors.of(e);
    has_shapes |= !needs_no_shape(tensor);
    if (needs_no_shape(tensor)) scalars[e] = tensor[0];
  }
  deck.add(plan, keys::conductivity, Need::always, constant_in_time(std::move(scalars)));
  if (!has_shapes) return;
  // The shapes are large, so they are made each time that they are needed.
  deck.add(plan, keys::anisotropy, Need::if_unusual,
           [&model = deck.model](std::optional<double> /*time*/, Index /*substance*/) {
             return conductivity_shapes(model);
           });
}

// From 1.7 on, neighbours follow from the nodes.
void report_other_neighbours(Cells& cells) {
  const Links& stated = cells.model.mesh.links;
  if (!stated.overlaps.empty())
    cells.report(Effect::dropped, "the overlaps of elements", "only the files of 1.6 list them");
  if (!stated.complete && stated.joints.size() == 0 && stated.couplings.empty()) return;
  const Links derived = derive_links(cells.model.mesh, cells.computed);
  const Topology& topology = cells.topology();
  std::size_t joined = 0;
  for (Index facet = 0; facet < topology.facet_count(); ++facet)
    joined += topology.sides(facet).size() > 1 ? 1 : 0;
  bool same =
      joined == derived.joints.size() && topology.couplings().size() == derived.couplings.size();
  for (std::size_t j = 0; same && j < derived.joints.size(); ++j) {
    for (const Side side : derived.joints[j])
      same &= topology.facet(side) == topology.facet(derived.joints[j][0]);
  }
  if (!same)
    cells.report(Effect::dropped, "the stated neighbours",
                 "from 1.7 on, Flow123d joins the sides with the same nodes, and these differ");
}

// What a sigma of 1 gives each coupling under the deck's law.
std::vector<double> unit_conductances(Cells& cells, CouplingLaw law) {
  Model probe{
      .mesh = cells.model.mesh, .time_unit = cells.model.time_unit, .time = cells.model.time};
  probe.physics.coupling = law;
  for (const Field& field : cells.model.fields) {
    if (is_conductivity_form(field) || field.quantity == Quantity::cross_section)
      probe.fields.push_back(field);
  }
  Field& given = forms::element_field(probe, Quantity::conductivity);
  const std::span<double> scalars = given.values(given.level_at(probe.time.start));
  const std::vector<Tensor> tensors = conductivity_tensors(cells.model);
  for (std::size_t e = 0; e < scalars.size(); ++e)
    scalars[e] = std::isnan(tensors[e][0]) ? keys::conductivity.fallback : scalars[e];
  return coupling_conductances(probe, cells.topology());
}

// Sigma is a value of the lower element, so it stands for all the sides that this lies on.
Column sigma_for(Cells& cells, CouplingLaw law) {
  const Model& model = cells.model;
  const std::vector<Coupling>& couplings = cells.topology().couplings();
  if (couplings.empty()) return {};
  if (model.physics.coupling != CouplingLaw::continuous &&
      model.physics.coupling != CouplingLaw::links)
    cells.column(Quantity::coupling_factor);
  const std::vector<double> wanted = coupling_conductances(model, cells.topology());
  const std::vector<double> of_one = unit_conductances(cells, law);
  const bool is_tight = model.physics.coupling == CouplingLaw::continuous;
  Column sigma(cells.computed.size(), missing);
  std::vector<Index> count(sigma.size());
  bool is_exact = true;
  for (std::size_t c = 0; c < couplings.size(); ++c) {
    double& mean = sigma[couplings[c].lower];
    const double value = of_one[c] > 0 ? wanted[c] / of_one[c] : 1;
    const double sides = ++count[couplings[c].lower];
    if (sides == 1) mean = value;
    is_exact &= std::abs(value - mean) <= 1e-12 * std::abs(value);
    if (of_one[c] == 0 && wanted[c] > 0) {
      cells.report(Effect::dropped, "some exchange between dimensions",
                   "in this version of Flow123d, it needs a conductivity and a cross-section");
    }
    mean = is_tight && mean > 0 ? mean * std::pow(value / mean, 1 / sides)
                                : mean + (value - mean) / sides;
  }
  if (is_tight) {
    // Its size alone matters, and few values need few regions.
    for (double& value : sigma)
      value = value > 0 ? std::pow(10, std::ceil(std::log10(value))) : value;
    cells.report(Effect::approximated, "the common head of an element and the side that it lies on",
                 "Flow123d joins them by a coefficient, which is made very large",
                 Topic::discretisation);
  } else if (!is_exact) {
    cells.report(Effect::approximated, "the coefficients between dimensions",
                 "an element has one for all the sides that it lies on: their mean");
  }
  return sigma;
}

void plan_coupling(DeckWriting& deck, RecordPlan& plan) {
  Cells& cells = deck.cells;
  report_other_neighbours(cells);
  const CouplingLaw law = deck.generation == Generation::con_1_7 ? CouplingLaw::cross_section
                                                                 : CouplingLaw::conductivity;
  if (deck.model.physics.coupling == law)
    return deck.add(plan, keys::sigma, Need::if_given, Quantity::coupling_factor);
  const Mesh& mesh = deck.model.mesh;
  const unsigned highest = mesh.dimension();
  bool has_lower = false;
  for (Index e = 0; e < cells.computed.size(); ++e)
    has_lower |= cells.computed[e] && dimension(mesh.types[e]) < highest;
  if (has_lower && !deck.model.physics.flow) {
    cells.report(Effect::defaulted, "the coefficients between dimensions", "sigma is 1");
  } else if (has_lower) {
    deck.add(plan, keys::sigma, Need::if_given, constant_in_time(sigma_for(cells, law)));
  }
}

void plan_initial_state(DeckWriting& deck, RecordPlan& plan, Need need) {
  const Model& model = deck.model;
  const Node* gravity = deck.root.find(deck.flow + "/gravity");
  const bool has_heads = model.find(Quantity::initial_head) != nullptr &&
                         model.find(Quantity::initial_pressure_head) == nullptr;
  if (has_heads && deck.generation != Generation::con_1_8)
    return deck.add(plan, keys::init_piezo_head, need, Quantity::initial_head);
  if (gravity == nullptr)
    return deck.add(plan, keys::init_pressure, need, Quantity::initial_pressure_head);
  Column heads = deck.cells.column(Quantity::initial_pressure_head);
  heads.resize(deck.cells.computed.size(), 0);
  // A head that became a pressure should become the same number again.
  constexpr double per_metre = 1e10;
  for (Index e = 0; e < heads.size(); ++e)
    heads[e] = std::round((heads[e] + sampling_point(model.mesh, e)[2]) * per_metre) / per_metre;
  deck.add(plan, keys::init_piezo_head, need, constant_in_time(std::move(heads)));
}

}  // namespace

void plan_flow(DeckWriting& deck) {
  RecordPlan& plan = deck.plan(deck.flow, deck.flow, Subject::flow);
  if (deck.stale.has(Part::conductivity)) plan_conductivity(deck, plan);
  deck.add(plan, keys::cross_section, Need::if_given, Quantity::cross_section);
  if (deck.stale.has(Part::coupling)) plan_coupling(deck, plan);
  deck.add(plan, keys::water_source_density, Need::if_unusual, Quantity::water_source);
  const bool is_transient = deck.model.physics.transient_flow;
  const Need if_transient = is_transient ? Need::always : Need::if_plain;
  // In a YAML deck, it is the storativity that makes flow transient.
  if (is_transient || !deck.is_yaml())
    deck.add(plan, deck.is_yaml() ? keys::storativity : keys::old_storativity, if_transient,
             Quantity::specific_storage);
  if (deck.stale.has(Part::initial_head)) plan_initial_state(deck, plan, if_transient);
  if (deck.stale.has(Part::conditions)) plan_flow_conditions(deck, plan);
}

}  // namespace gwio::flow123d
