#include "formats/feflow/write/solutes.hpp"
#include "model/units.hpp"

#include <cmath>

namespace gwio::feflow {
namespace {

// One species' fields on some of the elements.
class SoluteFields {
 public:
  SoluteFields(const Draft& draft, Index species, const SoluteElements& elements)
      : draft_(draft), species_(species), elements_(elements) {}

  const Field* find(Quantity quantity) const {
    return draft_.find(quantity, "", Location::elements, species_);
  }

  /// `otherwise` stands in where there is no value.
  std::vector<double> values(Quantity quantity, const char* unit, double otherwise,
                             bool carried = true) const {
    const Field* field = find(quantity);
    Column column = field == nullptr
                        ? Column()
                        : draft_.column(*field, Unit(unit), elements_.first, elements_.count);
    if (!column.empty() && carried) elements_.take(*field);
    std::vector<double> all = std::move(column.changeable());
    all.resize(elements_.count, otherwise);
    replace_missing(all, otherwise);
    return all;
  }

  std::vector<double> porosities() const {
    return values(Quantity::porosity, "1", elements_.usual_porosity, false);
  }

  void drop(Quantity quantity, const char* reason) const {
    if (const Field* field = find(quantity)) draft_.job.dropped(*field, reason);
  }

 private:
  const Draft& draft_;
  Index species_;
  const SoluteElements& elements_;
};

// FEFLOW's sorbed mass per volume is (1 − porosity) × its coefficient × c.
std::optional<Column> henry_coefficients(const Draft& draft, const SoluteFields& fields,
                                         Index species) {
  const Physics& physics = draft.model.physics;
  if (fields.find(Quantity::sorption_coefficient) == nullptr || physics == Physics{})
    return std::nullopt;
  if (!physics.sorption) {
    fields.drop(Quantity::sorption_coefficient, "sorption is switched off");
    return Column();
  }
  const std::vector<double> isotherms =
      fields.values(Quantity::sorption_isotherm, "", static_cast<int>(physics.isotherm));
  const bool has_density = fields.find(Quantity::bulk_density) != nullptr;
  const bool has_unit = !fields.find(Quantity::sorption_coefficient)->unit.symbol().empty();
  const std::vector<double> porosities = fields.porosities();
  const std::vector<double> densities = fields.values(Quantity::bulk_density, "kg/m3", missing);
  const std::vector<double> fractions = fields.values(Quantity::sorption_fraction, "1", 1);
  std::vector<double> coefficients =
      fields.values(Quantity::sorption_coefficient, has_density && has_unit ? "m3/kg" : "", 0);
  const bool is_freundlich = draft.header().sorption == SorptionType::freundlich;
  const std::vector<double> exponents =
      is_freundlich ? fields.values(Quantity::sorption_parameter, "1", 1) : std::vector<double>();
  const double to_own_unit = concentration_factor(draft.model, species, Unit("mg/l"));
  bool is_lost = false;
  bool lacks_solid = false;
  for (std::size_t e = 0; e < coefficients.size(); ++e) {
    const bool is_linear = isotherms[e] == static_cast<int>(Isotherm::linear);
    const bool is_stated = draft.header().sorption != SorptionType::henry &&
                           isotherms[e] == static_cast<int>(physics.isotherm);
    const bool fits = draft.header().sorption == SorptionType::henry ? is_linear : is_stated;
    is_lost = is_lost ||
              (!fits && isotherms[e] != static_cast<int>(Isotherm::none) && coefficients[e] != 0);
    const double solid =
        std::isnan(densities[e]) ? fractions[e] : fractions[e] * densities[e] / (1 - porosities[e]);
    const bool has_solid = std::isnan(densities[e]) || porosities[e] != 1;
    lacks_solid = lacks_solid || (fits && !has_solid && coefficients[e] * densities[e] != 0);
    coefficients[e] = fits && has_solid ? coefficients[e] * solid : 0;
    if (is_freundlich) coefficients[e] *= std::pow(to_own_unit, 1 - exponents[e]);
  }
  if (is_lost) {
    draft.report(Effect::dropped, Topic::physics, "sorption with another isotherm",
                 "a FEFLOW model has one: linear, Freundlich or saturating");
  }
  if (lacks_solid) {
    draft.report(Effect::dropped, Topic::physics, "sorption where the porosity is 1",
                 "FEFLOW has no solid there");
  }
  return Column(std::move(coefficients));
}

bool has_own_isotherm(const Physics& physics) {
  return physics.sorption &&
         (physics.isotherm == Isotherm::linear || physics.isotherm == Isotherm::freundlich ||
          physics.isotherm == Isotherm::saturating);
}

std::optional<Column> diffusions(const SoluteFields& fields) {
  if (fields.find(Quantity::bulk_diffusion) == nullptr) return std::nullopt;
  const std::vector<double> bulk = fields.values(Quantity::bulk_diffusion, "m2/d", 0);
  const std::vector<double> porosities = fields.porosities();
  std::vector<double> sums = fields.values(Quantity::diffusion, "m2/d", 0);
  for (std::size_t e = 0; e < sums.size(); ++e)
    sums[e] += bulk[e] == 0 ? 0 : bulk[e] / porosities[e];
  return Column(std::move(sums));
}

Column decay_rates(const Draft& draft, const SoluteFields& fields, Index species) {
  double everywhere = 0;
  for (const Decay& decay : draft.model.decays) {
    if (decay.parent == species) everywhere += decay.rate() / seconds_in(draft.model.time_unit);
  }
  const std::vector<double> laws =
      fields.values(Quantity::reaction_law, "", static_cast<int>(ReactionLaw::decay));
  std::vector<double> rates = fields.values(Quantity::reaction_rate, "1/s", 0);
  bool is_lost = false;
  bool decays = false;
  for (std::size_t e = 0; e < rates.size(); ++e) {
    const bool is_decay = laws[e] == static_cast<int>(ReactionLaw::decay);
    is_lost = is_lost || (!is_decay && laws[e] != static_cast<int>(ReactionLaw::none));
    rates[e] = everywhere + (is_decay ? rates[e] : 0);
    decays = decays || rates[e] != 0;
  }
  if (is_lost)
    draft.report(Effect::dropped, Topic::physics, "reactions other than decay",
                 "FEFLOW has no such law");
  if (decays) {
    draft.report(Effect::noted, Topic::physics, "the decay rate",
                 "it is written in 1/s, as FEFLOW's manual says; no real file has confirmed that");
  }
  return Column(std::move(rates));
}

}  // namespace

SoluteElements regular_elements(const Draft& draft) {
  constexpr double usual_porosity = 0.3;
  return {0, draft.header().elements, usual_porosity,
          [&draft](const Field& field) { draft.job.carried(field); }};
}

std::optional<Column> solute_values(const Draft& draft, Quantity quantity, Index species,
                                    const SoluteElements& elements) {
  const SoluteFields fields(draft, species, elements);
  const auto has = [&](Quantity other) { return fields.find(other) != nullptr; };
  const bool is_new = draft.is_new(Process::mass, species);
  switch (quantity) {
    case Quantity::sorption_coefficient:
      if (!is_new && has_own_isotherm(draft.model.physics) && !has(Quantity::sorption_isotherm) &&
          !has(Quantity::bulk_density) && !has(Quantity::sorption_fraction)) {
        return std::nullopt;
      }
      return henry_coefficients(draft, fields, species);
    case Quantity::diffusion: return diffusions(fields);
    case Quantity::reaction_rate:
      if (!is_new && draft.model.decays.empty() && !has(Quantity::reaction_law))
        return std::nullopt;
      return decay_rates(draft, fields, species);
    default: return std::nullopt;
  }
}

void report_decay_chains(const Draft& draft) {
  const std::vector<Decay>& decays = draft.model.decays;
  if (decays.empty()) return;
  if (!draft.header().has(Process::mass)) {
    draft.report(Effect::dropped, Topic::physics, "the decay chains",
                 "the model poses no mass transport");
  } else if (std::any_of(decays.begin(), decays.end(),
                         [](const Decay& decay) { return !decay.products.empty(); })) {
    draft.report(Effect::dropped, Topic::physics, "the products of decay",
                 "only the rates are written");
  }
}

}  // namespace gwio::feflow
