#pragma once

#include "solver/linear/sparse.hpp"

#include <gwio/options.hpp>

#include <memory>

namespace gwio::solver {

/// Solves the symmetric, positive definite systems of flow: small ones directly, and large ones by
/// conjugate gradients, which start from the best mix of the earlier solutions.
class SymmetricSolver {
 public:
  /// The mesh's dimension says how fast a direct solver's work grows.
  SymmetricSolver(unsigned mesh_dimension, const RunOptions& run);
  SymmetricSolver(const SymmetricSolver&) = delete;
  SymmetricSolver& operator=(const SymmetricSolver&) = delete;
  ~SymmetricSolver();

  /// Throws ModelError if the matrix is singular.
  void prepare(const SparseMatrix& matrix);
  /// An iterative answer is good to about 1e-10 of the largest one so far, or of `scale`.
  /// Throws ModelError if there is no solution.
  std::vector<double> solve(std::span<const double> known, double scale);

 private:
  class Work;
  std::unique_ptr<Work> work_;
};

}  // namespace gwio::solver
