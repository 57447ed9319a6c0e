#include "solver/volumes/laws.hpp"

#include "solver/volumes/medium.hpp"

#include <algorithm>

namespace gwio::solver {
namespace {

// Adds each portion's β, times a factor for each portion.
void add_storage(VolumeFunctions& sum, const Grid& grid, Index species, StepTimes time,
                 const std::vector<double>& factors) {
  const Physics& physics = grid.model.physics;
  const auto values = [&](Quantity quantity, double otherwise) {
    return sample(grid, quantity, species, time.of(quantity), otherwise);
  };
  const std::vector<double> porosity = values(Quantity::porosity, 1);
  const std::vector<double> immobile = values(Quantity::immobile_porosity, 0);
  const std::vector<double> fraction = values(Quantity::sorption_fraction, 1);
  const std::vector<double> density = values(Quantity::bulk_density, missing);
  const std::vector<double> types =
      values(Quantity::sorption_isotherm, static_cast<double>(physics.isotherm));
  const std::vector<double> k = values(Quantity::sorption_coefficient, 0);
  const std::vector<double> a = values(Quantity::sorption_parameter, 0);
  for (std::size_t p = 0; p < grid.portions.size(); ++p) {
    const Index volume = grid.portions[p].volume;
    const double size = grid.portions[p].size * factors[p];
    const double solid =
        size *
        (std::isnan(density[p]) ? fraction[p] * (1 - porosity[p] - immobile[p]) : density[p]);
    const auto type = physics.sorption ? static_cast<Isotherm>(std::clamp(types[p], -1.0, 100.0))
                                       : Isotherm::none;
    if (type < Isotherm::linear_plus_power) sum.add_power(volume, size * porosity[p], 1);
    switch (type) {
      case Isotherm::none: break;
      case Isotherm::linear: sum.add_power(volume, solid * k[p], 1); break;
      case Isotherm::freundlich: sum.add_power(volume, solid * k[p], a[p]); break;
      case Isotherm::langmuir: sum.add_saturating(volume, solid * k[p] * a[p], k[p]); break;
      case Isotherm::saturating: sum.add_saturating(volume, solid * k[p], a[p]); break;
      case Isotherm::linear_plus_power: sum.add_power(volume, size, 1); [[fallthrough]];
      case Isotherm::power: sum.add_power(volume, size, k[p]); break;
      default:
        throw ModelError(grid.name_of(grid.portions[p].element) +
                         " has an isotherm that is not known");
    }
  }
}

void add_reactions(VolumeFunctions& losses, const Grid& grid, Index species, StepTimes time) {
  const std::vector<double> laws = sample(grid, Quantity::reaction_law, species, time.middle,
                                          static_cast<double>(ReactionLaw::decay));
  const std::vector<double> r = sample(grid, Quantity::reaction_rate, species, time.middle, 0);
  const std::vector<double> n = sample(grid, Quantity::reaction_exponent, species, time.middle, 1);
  double decay = 0;
  for (const Decay& chain : grid.model.decays) decay += chain.parent == species ? chain.rate() : 0;
  std::vector<double> rates(grid.portions.size(), decay);
  for (std::size_t p = 0; p < rates.size(); ++p) {
    const auto& [volume, element, local, size] = grid.portions[p];
    switch (static_cast<ReactionLaw>(std::clamp(laws[p], -1.0, 100.0))) {
      case ReactionLaw::none: break;
      case ReactionLaw::decay: rates[p] += r[p]; break;
      case ReactionLaw::power: losses.add_power(volume, size * r[p], n[p]); break;
      case ReactionLaw::identity: losses.add_power(volume, size, 1); break;
      case ReactionLaw::pure_power: losses.add_power(volume, size, r[p]); break;
      case ReactionLaw::linear_plus_power: losses.add_power(volume, 3 * size, 1); [[fallthrough]];
      case ReactionLaw::scaled_power: losses.add_power(volume, size * r[p], r[p]); break;
      default: throw ModelError(grid.name_of(element) + " has a law of reaction that is not known");
    }
  }
  add_storage(losses, grid, species, time, rates);
}

}  // namespace

Tangent& Tangent::add(double factor, const Tangent& other) {
  if (factor != 0) *this = {value + factor * other.value, slope + factor * other.slope};
  return *this;
}

void VolumeFunctions::add_power(Index volume, double factor, double exponent) {
  add(volume, {factor, exponent, 0});
}
void VolumeFunctions::add_saturating(Index volume, double factor, double bend) {
  add(volume, {factor, 1, bend});
}

void VolumeFunctions::add(Index volume, const Term& term) {
  if (term.factor == 0) return;
  if (term.exponent == 1 && term.bend == 0) {
    linear_[volume] += term.factor;
    return;
  }
  if (!(term.factor > 0 && term.exponent > 0 && term.bend >= 0)) {
    throw UnsupportedError(
        "a nonlinear isotherm or reaction must grow with the concentration, and one does not",
        "its coefficients and its exponent must be positive");
  }
  is_linear_ = false;
  for (Term& known : others_[volume]) {
    if (known.exponent != term.exponent || known.bend != term.bend) continue;
    known.factor += term.factor;
    return;
  }
  others_[volume].push_back(term);
}

Tangent VolumeFunctions::at(Index volume, double c) const {
  Tangent sum{linear_[volume] * c, linear_[volume]};
  const double size = std::abs(c);
  for (const Term& term : others_[volume]) {
    const double below = 1 + term.bend * size;
    sum.add(term.factor, {std::copysign(std::pow(size, term.exponent), c) / below,
                          term.exponent * std::pow(size, term.exponent - 1) / (below * below)});
  }
  return sum;
}

VolumeFunctions storage_of(const Grid& grid, Index species, StepTimes time) {
  VolumeFunctions storage(grid.volume_count);
  add_storage(storage, grid, species, time, std::vector<double>(grid.portions.size(), 1));
  return storage;
}

Turnover turnover_of(const Grid& grid, Index species, StepTimes time) {
  const Model& model = grid.model;
  Turnover turnover{VolumeFunctions(grid.volume_count), std::vector<double>(grid.volume_count)};
  add_reactions(turnover.losses, grid, species, time);
  const auto values = [&](Quantity quantity, double otherwise) {
    return sample(grid, quantity, species, time.of(quantity), otherwise);
  };
  const std::vector<double> q = values(Quantity::mass_source, 0);
  const std::vector<double> injected = values(Quantity::source_concentration, 1);
  const std::vector<double> in_water = values(Quantity::concentration_source, 0);
  const std::vector<double> porosity = values(Quantity::porosity, 1);
  const std::vector<double> water = values(Quantity::water_source, 0);
  const double production = species < model.species.size() ? model.species[species].production : 0;
  for (std::size_t p = 0; p < q.size(); ++p) {
    const auto& [volume, element, local, size] = grid.portions[p];
    const bool is_split = model.physics.split_sources;
    turnover.gains[volume] += size * ((is_split ? std::max(q[p], 0.0) * injected[p] : q[p]) +
                                      porosity[p] * (in_water[p] + production));
    // Water that is pumped takes its solute along; the convective form has that built in.
    const double pumped = is_split ? -q[p] : model.physics.convective_form ? 0 : -water[p];
    if (pumped > 0) turnover.losses.add_power(volume, size * pumped, 1);
  }
  return turnover;
}

}  // namespace gwio::solver
