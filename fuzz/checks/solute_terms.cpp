#include "solute_terms.hpp"

#include <cmath>

namespace gwio::fuzz {
namespace {

// The isotherm, the coefficient for each volume of rock, and the parameter.
TermNumbers sorption_numbers(const SoluteSample& at) {
  using enum Quantity;
  const Physics& physics = at.model.physics;
  const double isotherm = at.value_or(sorption_isotherm, static_cast<int>(physics.isotherm));
  const double solid = at.value_or(
      bulk_density, 1 - at.value_or(porosity, missing) - at.value_or(immobile_porosity, 0));
  const double coefficient =
      at.value_or(sorption_coefficient, 0) * at.value_or(sorption_fraction, 1);
  if (!physics.sorption || isotherm == 0 || coefficient == 0 || solid == 0) return {};
  constexpr int linear = static_cast<int>(Isotherm::linear);
  const double parameter = at.value_or(sorption_parameter, 0);
  if (isotherm == linear) return {linear, coefficient * solid};
  if (isotherm != static_cast<int>(Isotherm::saturating))
    return {isotherm, coefficient * solid, at.value_or(sorption_parameter, missing)};
  if (parameter == 0) return {linear, coefficient * solid};
  return {isotherm, coefficient * solid, parameter};
}

// The rate of first-order decay, and the number, the rate and the exponent of any other law.
TermNumbers reaction_numbers(const SoluteSample& at) {
  constexpr int first_order = static_cast<int>(ReactionLaw::decay);
  double decay = 0;
  for (const Decay& one : at.model.decays) decay += one.parent == at.species ? one.rate() : 0;
  const double law = at.value_or(Quantity::reaction_law, first_order);
  const double rate = at.value_or(Quantity::reaction_rate, 0);
  if (law == first_order) return {decay + rate};
  if (law == static_cast<int>(ReactionLaw::none) || rate == 0) return {decay};
  const bool is_power = law == static_cast<int>(ReactionLaw::power);
  return {decay, law, rate, is_power ? at.value_or(Quantity::reaction_exponent, missing) : 0};
}

TermNumbers diffusion_numbers(const SoluteSample& at) {
  using enum Quantity;
  const double in_water = at.value_or(diffusion, 0);
  return {at.value_or(bulk_diffusion, 0) +
          (in_water == 0 ? 0 : in_water * at.value_or(porosity, missing))};
}

// The gain for each volume of rock.
TermNumbers source_numbers(const SoluteSample& at) {
  using enum Quantity;
  const double in_water = at.value_or(concentration_source, 0);
  return {at.value_or(mass_source, 0) +
          (in_water == 0 ? 0 : in_water * at.value_or(porosity, missing))};
}

}  // namespace

double SoluteSample::value_or(Quantity quantity, double otherwise) const {
  const Field* field = model.find(quantity, Location::elements, species);
  const double given = field == nullptr ? missing : field->values(field->level_at(time))[element];
  return std::isnan(given) ? otherwise : given;
}

const std::vector<SoluteTerm>& solute_terms() {
  static const std::vector<SoluteTerm> terms{
      {{"sorption", "porosity", "bulk_density"}, sorption_numbers},
      {{"reaction", "decay", "source_exchange_rate"}, reaction_numbers},
      {{"diffusion", "porosity"}, diffusion_numbers},
      {{"source", "porosity", "cross_section", "mass well", "mass conditions"}, source_numbers}};
  return terms;
}

bool is_in_solute_term(Quantity quantity) {
  using enum Quantity;
  return (quantity >= bulk_density && quantity <= reaction_exponent) || quantity == diffusion ||
         quantity == bulk_diffusion || quantity == mass_source || quantity == concentration_source;
}

}  // namespace gwio::fuzz
