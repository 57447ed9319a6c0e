#include "ops/data/sorption.hpp"

#include <algorithm>
#include <cmath>

namespace gwio::ops {
namespace {

template <class Test>
bool any_curve(const Model& model, Index species, Test test) {
  if (!model.physics.sorption) return false;
  const Sorption sorption(model, species);
  for (Index e = 0; e < model.mesh.element_count(); ++e) {
    if (test(sorption.curve(e).kind)) return true;
  }
  return false;
}

}  // namespace

double Curve::at(double concentration) const {
  if (kind == Isotherm::linear) return k * concentration;
  if (concentration <= 0) return 0;
  if (kind == Isotherm::freundlich) return k * std::pow(concentration, a);
  return kind == Isotherm::langmuir ? k * a * concentration / (1 + k * concentration) : 0;
}

Sorption::Sorption(const Model& model, Index species)
    : physics_(model.physics),
      kinds_(model, Quantity::sorption_isotherm, species),
      k_(model, Quantity::sorption_coefficient, species),
      a_(model, Quantity::sorption_parameter, species),
      density_(model, Quantity::bulk_density, species),
      fraction_(model, Quantity::sorption_fraction, species),
      mobile_(model, Quantity::porosity, species),
      immobile_(model, Quantity::immobile_porosity, species) {}

Curve Sorption::curve(Index element) const {
  const Curve stated = stated_curve(element);
  return !physics_.sorption || stated.kind == Isotherm::none || (stated.k == 0 && stated.is_usual())
             ? Curve{}
             : stated;
}

Curve Sorption::stated_curve(Index element) const {
  constexpr double beyond_all_kinds = 100;
  const double given = kinds_.value_or(element, static_cast<int>(physics_.isotherm));
  const auto kind = static_cast<Isotherm>(std::clamp(given, -1.0, beyond_all_kinds));
  const double k = k_.value_or(element, 0);
  const double a = a_.value_or(element, 0);
  if (kind != Isotherm::saturating) return {kind, k, a};
  return a == 0 ? Curve{Isotherm::linear, k} : Curve{Isotherm::langmuir, a, k / a};
}

double Sorption::water(Index element, Water zone) const {
  if (zone == Water::mobile) return mobile_.value_or(element, 1);
  return physics_.dual_porosity ? immobile_.value_or(element, 0) : 0;
}

double Sorption::rock(Index element) const {
  return 1 - mobile_.value_or(element, 1) - immobile_.value_or(element, 0);
}

double Sorption::solid(Index element, Water zone) const {
  const double fraction = fraction_.value_or(element, 1);
  return (zone == Water::mobile ? fraction : 1 - fraction) *
         density_.value_or(element, rock(element));
}

double Sorption::total(Index element, Water zone, double dissolved, double sorbed) const {
  const double pores = water(element, zone);
  return sorbed == 0 || !(pores > 0) ? dissolved
                                     : dissolved + solid(element, zone) / pores * sorbed;
}

double Sorption::dissolved(Index element, Water zone, double total) const {
  const Curve own = curve(element);
  if (own.kind == Isotherm::linear) return total / this->total(element, zone, 1, own.k);
  if (own.kind == Isotherm::none || !(total > 0)) return total;
  // Every isotherm rises, so halving the interval finds the one root.
  double low = 0;
  double high = total;
  for (int halvings = 0; halvings < 1100 && high - low > 1e-15 * high; ++halvings) {
    const double middle = low + (high - low) / 2;
    (this->total(element, zone, middle, own.at(middle)) > total ? high : low) = middle;
  }
  return high;
}

double Sorption::retardation(Index element) const {
  const Curve own = curve(element);
  return own.kind == Isotherm::none || own.kind == Isotherm::linear
             ? total(element, Water::mobile, 1, own.k)
             : missing;
}

Index species_count(const Model& model) {
  return std::max<Index>(1, static_cast<Index>(model.species.size()));
}

bool sorbs(const Model& model, Index species) {
  return any_curve(model, species, [](Isotherm kind) { return kind != Isotherm::none; });
}

bool sorbs(const Model& model) {
  for (Index s = 0; s < species_count(model); ++s) {
    if (sorbs(model, s)) return true;
  }
  return false;
}

bool sorbs_linearly(const Model& model) {
  for (Index s = 0; s < species_count(model); ++s) {
    if (any_curve(model, s,
                  [](Isotherm kind) { return kind != Isotherm::none && kind != Isotherm::linear; }))
      return false;
  }
  return true;
}

}  // namespace gwio::ops
