#pragma once

// The stored mass β(c) and the reaction F(c) of section 4.5 of the FTRANS manual.

#include "solver/volumes/grid.hpp"

namespace gwio::solver {

/// A function's value and its slope at one point.
struct Tangent {
  double value = 0;
  double slope = 0;

  /// Nothing is added for a factor of 0, even where the other's slope is infinite.
  Tangent& add(double factor, const Tangent& other);
};

/// For each control volume, the sum of its portions' functions times their sizes.
/// Each function is continued to negative concentrations as an odd one.
class VolumeFunctions {
 public:
  explicit VolumeFunctions(Index volumes = 0) : linear_(volumes), others_(volumes) {}

  /// factor × c^exponent, and factor × c / (1 + bend × c).
  void add_power(Index volume, double factor, double exponent);
  void add_saturating(Index volume, double factor, double bend);

  bool is_linear() const { return is_linear_; }
  Tangent at(Index volume, double c) const;

 private:
  struct Term {
    double factor = 0;
    double exponent = 1;
    double bend = 0;
  };
  void add(Index volume, const Term& term);

  std::vector<double> linear_;
  std::vector<std::vector<Term>> others_;
  bool is_linear_ = true;
};

/// When a step takes its coefficients. The water content is a state, and is taken at its end.
struct StepTimes {
  double middle = 0;
  double after_end = 0;

  double of(Quantity quantity) const { return quantity == Quantity::porosity ? after_end : middle; }
};

/// β, times the volume.
VolumeFunctions storage_of(const Grid& grid, Index species, StepTimes time);

/// What a volume loses, F × its size, and what it gains from sources, q × its size.
struct Turnover {
  VolumeFunctions losses{};
  std::vector<double> gains{};
};
Turnover turnover_of(const Grid& grid, Index species, StepTimes time);

}  // namespace gwio::solver
