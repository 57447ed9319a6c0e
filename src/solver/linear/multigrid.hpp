#pragma once

#include <Eigen/SparseCholesky>

#include <deque>
#include <functional>

namespace gwio::solver {

using RowMatrix = Eigen::SparseMatrix<double, Eigen::RowMajor>;
using DirectSolver = Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>>;

/// Algebraic multigrid by smoothed aggregation, as a preconditioner for Eigen's conjugate
/// gradients. With it, the number of iterations hardly grows with the mesh.
class Multigrid {
 public:
  /// The matrix must be symmetric and positive definite, and outlive this.
  void build(const RowMatrix& matrix);
  /// One V-cycle: an estimate of the solution.
  Eigen::VectorXd solve(const Eigen::VectorXd& known) const;

  /// Called before each cycle. It may throw.
  std::function<void()> on_cycle;

  // Eigen calls these two. `build` does the work.
  template <class Matrix>
  Multigrid& compute(const Matrix& /*matrix*/) {
    return *this;
  }
  static Eigen::ComputationInfo info() { return Eigen::Success; }

 private:
  struct Level {
    Eigen::VectorXd inverse_diagonal;
    RowMatrix prolongation;  ///< From the next coarser level to this one.
    RowMatrix coarser;
  };
  const RowMatrix& matrix_of(std::size_t level) const {
    return level == 0 ? *finest_ : levels_[level - 1].coarser;
  }

  const RowMatrix* finest_ = nullptr;
  std::deque<Level> levels_;
  DirectSolver coarsest_;
};

}  // namespace gwio::solver
