#pragma once

#include "solver/volumes/laws.hpp"

#include <functional>
#include <memory>

namespace gwio::solver {

struct MatrixEntry {
  Index row = 0;
  Index column = 0;
  double value = 0;
};

/// local(i, c_i) + Σ_j matrix_ij c_j = known_i for each free volume i.
struct Equations {
  std::function<Tangent(Index volume, double c)> local{};
  bool is_linear = true;
  std::vector<MatrixEntry> matrix{};  ///< Entries at one place add up.
  std::vector<double> known{};
  std::vector<double> fixed{};  ///< Missing for a free volume.
};

/// Keeps its factors for as long as the equations have the same derivative.
class Newton {
 public:
  Newton();
  Newton(Newton&&) noexcept;
  Newton& operator=(Newton&&) noexcept;
  ~Newton();

  /// Starts from `c`. False if there is no single solution, or if it is not found.
  bool solve(const Equations& equations, std::vector<double>& c);

 private:
  class LinearSolver;
  std::unique_ptr<LinearSolver> linear_;
};

}  // namespace gwio::solver
