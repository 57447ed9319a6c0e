#pragma once

#include "ops/data/element_values.hpp"

#include <cstdint>

namespace gwio::ops {

enum class Water : std::uint8_t { mobile, immobile };

/// An isotherm. A saturating one is given as Langmuir's.
struct Curve {
  Isotherm kind = Isotherm::none;
  double k = 0;
  double a = 0;

  /// Whether `at` knows the kind.
  bool is_usual() const { return kind >= Isotherm::none && kind <= Isotherm::langmuir; }
  double at(double concentration) const;
};

/// How one species sorbs in each element at the start, in standard units.
class Sorption {
 public:
  Sorption(const Model& model, Index species);

  Curve stated_curve(Index element) const;
  /// The same, but none where it has no effect.
  Curve curve(Index element) const;
  /// Both are per volume of rock.
  double water(Index element, Water zone) const;
  double solid(Index element, Water zone) const;
  /// What the pores of both zones leave.
  double rock(Index element) const;

  /// The mass in a zone per volume of its water, where the solid holds `sorbed`.
  double total(Index element, Water zone, double dissolved, double sorbed) const;
  /// The concentration at which a zone holds that total in equilibrium.
  double dissolved(Index element, Water zone, double total) const;
  /// Of the mobile zone. Missing unless the curve is linear or none.
  double retardation(Index element) const;

 private:
  const Physics& physics_;
  ElementValues kinds_, k_, a_, density_, fraction_, mobile_, immobile_;
};

/// The species of a model with transport: at least one.
Index species_count(const Model& model);
/// Whether any of the species is taken up by a solid.
bool sorbs(const Model& model, Index species);
bool sorbs(const Model& model);
bool sorbs_linearly(const Model& model);

}  // namespace gwio::ops
