#include "solver/upwind/reactions.hpp"

#include <algorithm>

namespace gwio::solver {
namespace {

std::vector<double> product(const std::vector<double>& a, const std::vector<double>& b,
                            std::size_t size) {
  std::vector<double> c(a.size());
  for (std::size_t i = 0; i < c.size(); ++i) {
    for (std::size_t k = 0; k < size; ++k) c[i] += a[i - i % size + k] * b[k * size + i % size];
  }
  return c;
}

// exp(m) − 1 by scaling and squaring. Leaving the 1 out keeps a slow decay beside a fast one exact.
std::vector<double> exponential_less_one(std::vector<double> matrix, std::size_t size) {
  double norm = 0;
  for (const double entry : matrix) norm += std::abs(entry);
  if (!std::isfinite(norm)) throw ModelError("a decay has no finite rate");
  const int squarings = norm > 0 ? std::max(0, std::ilogb(norm) + 4) : 0;
  for (double& entry : matrix) entry = std::ldexp(entry, -squarings);
  std::vector<double> sum = matrix;
  std::vector<double> term = matrix;
  for (int order = 2; order <= 12; ++order) {
    term = product(term, matrix, size);
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += term[i] /= order;
  }
  for (int i = 0; i < squarings; ++i) {
    const std::vector<double> square = product(sum, sum, size);
    for (std::size_t k = 0; k < sum.size(); ++k) sum[k] = 2 * sum[k] + square[k];
  }
  return sum;
}

}  // namespace

double Reactions::Curve::at(double c) const {
  if (kind == Isotherm::linear) return k * c;
  if (c <= 0) return 0;
  switch (kind) {
    case Isotherm::freundlich: return k * std::pow(c, a);
    case Isotherm::langmuir: return k * a * c / (1 + k * c);
    case Isotherm::saturating: return k * c / (1 + a * c);
    default: return 0;
  }
}

double Reactions::Curve::share_of(double total, double solid) const {
  if (kind == Isotherm::linear) return total / (1 + solid * k);
  if (kind == Isotherm::none || total <= 0 || solid == 0) return total;
  // Every isotherm rises, so bisection finds the one root, however steep it is at 0.
  double low = 0;
  double high = total;
  for (int i = 0; i < 200 && high - low > 1e-15 * high; ++i) {
    const double middle = (low + high) / 2;
    (middle + solid * at(middle) > total ? high : low) = middle;
  }
  return low;
}

Reactions::Reactions(const Cells& cells, double time)
    : cells_(cells),
      time_(time),
      mobile_(cells.values(Quantity::porosity, 1, time)),
      immobile_(cells.values(Quantity::immobile_porosity, 0, time)),
      decays_(!cells.model.decays.empty()) {
  const Physics& physics = cells.model.physics;
  const auto values = [&](Quantity quantity, double otherwise, std::optional<Index> species = {}) {
    return cells.values(quantity, otherwise, time, species);
  };
  const std::vector<double> fractions = values(Quantity::sorption_fraction, 1);
  const std::vector<double> densities = values(Quantity::bulk_density, missing);
  for (Index e = 0; e < cells.count(); ++e) {
    if (!(mobile_[e] > 0)) throw ModelError(cells.name_of(e) + " has no pore space");
    const double solid = std::isnan(densities[e]) ? 1 - mobile_[e] - immobile_[e] : densities[e];
    if (!physics.dual_porosity) immobile_[e] = 0;
    mobile_solid_.push_back(fractions[e] * solid / mobile_[e]);
    immobile_solid_.push_back(immobile_[e] > 0 ? (1 - fractions[e]) * solid / immobile_[e] : 0);
  }
  for (Index s = 0; s < std::max<std::size_t>(cells.model.species.size(), 1); ++s) {
    if (values(Quantity::porosity, 1, s) != mobile_) {
      throw UnsupportedError("the upwind scheme has one porosity for all species",
                             "choose the scheme FV-NCFE (SolveOptions::scheme)");
    }
    Parameters& own = species_.emplace_back();
    if (s < cells.model.species.size())
      own.solubility = cells.model.species[s].solubility.value_or(HUGE_VAL);
    own.exchange_rates = values(Quantity::exchange_rate, 0, s);
    own.decay_rates = values(Quantity::reaction_rate, 0, s);
    const auto kinds = values(Quantity::sorption_isotherm, static_cast<int>(physics.isotherm), s);
    const auto k = values(Quantity::sorption_coefficient, 0, s);
    const auto a = values(Quantity::sorption_parameter, 0, s);
    const auto laws = values(Quantity::reaction_law, static_cast<int>(ReactionLaw::decay), s);
    for (Index e = 0; e < cells.count(); ++e) {
      if (laws[e] == static_cast<int>(ReactionLaw::none)) own.decay_rates[e] = 0;
      if (laws[e] > static_cast<int>(ReactionLaw::decay) ||
          !(kinds[e] >= 0 && kinds[e] <= static_cast<int>(Isotherm::saturating))) {
        throw UnsupportedError(
            "the upwind scheme lacks the reaction or isotherm of " + cells.name_of(e),
            "choose the scheme FV-NCFE (SolveOptions::scheme)");
      }
      decays_ = decays_ || own.decay_rates[e] != 0;
      if (!physics.sorption) continue;
      const auto kind = static_cast<Isotherm>(kinds[e]);
      own.curves.push_back(
          {k[e] == 0 && kind != Isotherm::none ? Isotherm::linear : kind, k[e], a[e]});
    }
  }
}

std::vector<Substance> Reactions::initial_state() const {
  std::vector<Substance> substances;
  for (Index s = 0; s < species_.size(); ++s) {
    const auto zone = [&](Quantity dissolved, Quantity sorbed, const std::vector<double>& solid) {
      Zone made{cells_.values(dissolved, 0, time_, s), std::vector<double>(solid.size())};
      const std::vector<double> given = cells_.values(sorbed, 0, time_, s);
      for (Index e = 0; e < species_[s].curves.size(); ++e) {
        made.sorbed[e] = solid[e] * (cells_.model.physics.starts_in_equilibrium
                                         ? species_[s].curves[e].at(made.dissolved[e])
                                         : given[e]);
      }
      return made;
    };
    substances.push_back({zone(Quantity::initial_concentration,
                               Quantity::initial_sorbed_concentration, mobile_solid_),
                          zone(Quantity::initial_immobile_concentration,
                               Quantity::initial_immobile_sorbed_concentration, immobile_solid_)});
  }
  return substances;
}

bool Reactions::holds_at(double time) const {
  using enum Quantity;
  return !changes_between(
      cells_.model,
      {Quantity::porosity, immobile_porosity, exchange_rate, bulk_density, sorption_fraction,
       sorption_isotherm, sorption_coefficient, sorption_parameter, reaction_law, reaction_rate},
      time_, time);
}

void Reactions::take_over(const Reactions& earlier, Substance& substance) const {
  for (Index e = 0; e < cells_.count(); ++e) {
    substance.mobile.dissolved[e] *= earlier.mobile_[e] / mobile_[e];
    if (earlier.mobile_solid_[e] > 0)
      substance.mobile.sorbed[e] *= mobile_solid_[e] / earlier.mobile_solid_[e];
    if (earlier.immobile_solid_[e] > 0)
      substance.immobile.sorbed[e] *= immobile_solid_[e] / earlier.immobile_solid_[e];
  }
}

double Reactions::mass(const Substance& substance) const {
  double total = 0;
  for (Index e = 0; e < cells_.count(); ++e) {
    const auto held = [e](const Zone& zone) { return zone.dissolved[e] + zone.sorbed[e]; };
    total += cells_.volumes[e] *
             (mobile_[e] * held(substance.mobile) + immobile_[e] * held(substance.immobile));
  }
  return total;
}

void Reactions::prepare(double step_length) {
  step_length_ = step_length;
  const std::size_t size = species_.size();
  const std::vector<Species>& all = cells_.model.species;
  constexpr std::array phases{&Decay::Phases::dissolved, &Decay::Phases::sorbed,
                              &Decay::Phases::immobile, &Decay::Phases::immobile_sorbed};
  for (std::size_t p = 0; p < phases.size(); ++p) {
    std::vector<double> rates(size * size);
    for (const Decay& decay : cells_.model.decays) {
      const double lost = decay.phases.*phases.at(p) ? decay.rate() * step_length : 0;
      rates[decay.parent * size + decay.parent] -= lost;
      for (const auto& [species, share] : decay.products) {
        rates[species * size + decay.parent] +=
            share * lost * all[species].molar_mass / all[decay.parent].molar_mass;
      }
    }
    chains_.at(p) = exponential_less_one(rates, size);
    for (std::size_t s = 0; s < size; ++s) chains_.at(p)[s * size + s] += 1;
  }
}

// Both concentrations relax toward their mean.
void Reactions::exchange(Substance& substance, const Parameters& parameters) const {
  for (Index e = 0; e < cells_.count(); ++e) {
    if (!(immobile_[e] > 0)) continue;
    double& mobile = substance.mobile.dissolved[e];
    double& immobile = substance.immobile.dissolved[e];
    const double water = mobile_[e] + immobile_[e];
    const double mean = (mobile_[e] * mobile + immobile_[e] * immobile) / water;
    const double left = std::exp(-parameters.exchange_rates[e] * water /
                                 (mobile_[e] * immobile_[e]) * step_length_);
    mobile = mean + (mobile - mean) * left;
    immobile = mean + (immobile - mean) * left;
  }
}

void Reactions::decay(std::vector<Substance>& substances) const {
  const std::size_t size = substances.size();
  std::vector<double> before(size);
  std::size_t next = 0;
  for (const auto zone : {&Substance::mobile, &Substance::immobile}) {
    for (const auto phase : {&Zone::dissolved, &Zone::sorbed}) {
      const std::vector<double>& chain = chains_.at(next++);
      for (Index e = 0; e < cells_.count(); ++e) {
        for (std::size_t s = 0; s < size; ++s) before[s] = (substances[s].*zone.*phase)[e];
        for (std::size_t s = 0; s < size; ++s) {
          double after = 0;
          for (std::size_t k = 0; k < size; ++k) after += chain[s * size + k] * before[k];
          (substances[s].*zone.*phase)[e] =
              after * std::exp(-species_[s].decay_rates[e] * step_length_);
        }
      }
    }
  }
}

void Reactions::equilibrate(Substance& substance, const Parameters& parameters) const {
  for (Index e = 0; e < parameters.curves.size(); ++e) {
    const auto split = [&](Zone& zone, double solid) {
      const double total = zone.dissolved[e] + zone.sorbed[e];
      zone.dissolved[e] = std::min(parameters.curves[e].share_of(total, solid),
                                   solid > 0 ? parameters.solubility : HUGE_VAL);
      zone.sorbed[e] = total - zone.dissolved[e];
    };
    if (parameters.curves[e].kind == Isotherm::none && !cells_.model.physics.starts_in_equilibrium)
      continue;
    split(substance.mobile, mobile_solid_[e]);
    split(substance.immobile, immobile_solid_[e]);
  }
}

void Reactions::share(std::vector<Substance>& substances) const {
  for (std::size_t s = 0; s < substances.size(); ++s) {
    if (cells_.model.physics.dual_porosity) exchange(substances[s], species_[s]);
    equilibrate(substances[s], species_[s]);
  }
}

void Reactions::react(std::vector<Substance>& substances, std::vector<Balance>& balances) const {
  if (!decays_) return;
  for (std::size_t s = 0; s < substances.size(); ++s) balances[s].sources -= mass(substances[s]);
  decay(substances);
  for (std::size_t s = 0; s < substances.size(); ++s) {
    balances[s].sources += mass(substances[s]);
    // Flow123d leaves that to the next step.
    if (cells_.model.physics.starts_in_equilibrium) equilibrate(substances[s], species_[s]);
  }
}

}  // namespace gwio::solver
