#pragma once

#include "solver/cells.hpp"

#include <array>

namespace gwio::solver {

/// Both amounts are per volume of the zone's water, for each element.
struct Zone {
  std::vector<double> dissolved;
  std::vector<double> sorbed;
};

struct Substance {
  Zone mobile;
  Zone immobile;
};

/// What happens within each element: exchange with the immobile zone, sorption, then decay.
class Reactions {
 public:
  /// With the parameters that hold at a time.
  Reactions(const Cells& cells, double time);

  bool holds_at(double time) const;
  /// As in Flow123d, the mobile water keeps its mass, and the solid and the immobile water their
  /// concentrations.
  void take_over(const Reactions& earlier, Substance& substance) const;

  double porosity(Index element) const { return mobile_[element]; }
  std::vector<Substance> initial_state() const;
  double mass(const Substance& substance) const;

  void prepare(double step_length);
  /// Between the zones, and between the water and the solid.
  void share(std::vector<Substance>& substances) const;
  void react(std::vector<Substance>& substances, std::vector<Balance>& balances) const;

 private:
  struct Curve {
    Isotherm kind = Isotherm::none;
    double k = 0;
    double a = 0;

    double at(double concentration) const;
    /// The concentration c for which c + solid × at(c) is `total`.
    double share_of(double total, double solid) const;
  };
  struct Parameters {
    std::vector<Curve> curves;
    std::vector<double> exchange_rates;
    std::vector<double> decay_rates;
    double solubility = HUGE_VAL;
  };

  void exchange(Substance& substance, const Parameters& parameters) const;
  void decay(std::vector<Substance>& substances) const;
  void equilibrate(Substance& substance, const Parameters& parameters) const;

  const Cells& cells_;
  double time_;
  std::vector<double> mobile_;
  std::vector<double> immobile_;
  std::vector<double> mobile_solid_;  ///< Per volume of the zone's water.
  std::vector<double> immobile_solid_;
  std::vector<Parameters> species_;
  bool decays_ = false;
  double step_length_ = 0;
  /// For each phase, what one step makes of each species, as a square matrix.
  std::array<std::vector<double>, 4> chains_;
};

}  // namespace gwio::solver
