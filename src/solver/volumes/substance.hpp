#pragma once

#include "solver/volumes/boundary.hpp"
#include "solver/volumes/newton.hpp"

namespace gwio::solver {

/// The balance of one species on each volume: equations (3.1b) and (3.7c) of the FTRANS manual.
class VolumeBalance {
 public:
  VolumeBalance(const Grid& grid, Index species, const RunOptions& run);

  /// One step, or with `from` equal to `to` the steady state. `inherited` is the mass that the
  /// decay of other species brings to each volume per time.
  void advance(double from, double to, const std::vector<double>& inherited);

  const std::vector<double>& concentrations() const { return c_; }
  /// The mass in each volume, weighted over the last step as its reactions were.
  const std::vector<double>& reacting_masses() const { return reacting_; }
  const Balance& balance() const { return balance_; }

 private:
  void update_coefficients(StepTimes time);
  std::vector<MatrixEntry> transport_matrix(const Boundary& boundary) const;
  void check_stability(const std::vector<MatrixEntry>& matrix, const Boundary& boundary,
                       double length);
  void require_single_solution(const Boundary& boundary) const;
  void add_to_balance(const Boundary& boundary, const Equations& equations,
                      const std::vector<double>& old, const std::vector<double>& gains,
                      double length);

  const Grid& grid_;
  Index species_;
  const RunOptions& run_;
  double old_weight_;  // Of the values at the start of a step.
  std::vector<std::size_t> levels_;
  Contacts contacts_;
  VolumeFunctions storage_;
  Turnover turnover_;
  std::vector<double> net_outflow_;  // Of water, in the convective form; else 0.
  std::vector<double> c_;
  std::vector<double> masses_;
  std::vector<double> reacting_;
  Newton newton_;
  Balance balance_;
  bool has_warned_ = false;
};

}  // namespace gwio::solver
