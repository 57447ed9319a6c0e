#include "solver/linear/symmetric.hpp"

#include "solver/linear/multigrid.hpp"
#include "solver/run.hpp"

#include <Eigen/IterativeLinearSolvers>

#include <utility>

namespace gwio::solver {

class SymmetricSolver::Work {
 public:
  Work(unsigned mesh_dimension, const RunOptions& run)
      : most_direct_(mesh_dimension < 3 ? 100'000 : 8'000), run_(run) {
    gradients_.preconditioner().on_cycle = [this] { report_progress(run_, "solving flow", -1); };
  }

  void prepare(const SparseMatrix& given) {
    report_progress(run_, "solving flow", -1);
    const auto size = static_cast<Eigen::Index>(given.size());
    matrix_ = Eigen::Map<const RowMatrix>(size, size, given.starts.back(), given.starts.data(),
                                          given.columns.data(), given.values.data());
    if (size <= most_direct_) return factor();
    gradients_.compute(matrix_);
    gradients_.preconditioner().build(matrix_);
    for (Eigen::VectorXd& earlier : std::exchange(basis_, {})) remember(std::move(earlier));
  }

  Eigen::VectorXd solve(const Eigen::VectorXd& known, double scale) {
    if (matrix_.rows() > most_direct_) {
      if (std::optional<Eigen::VectorXd> found = iterate(known, scale)) return *std::move(found);
      // Very flat elements can defeat the preconditioner.
      most_direct_ = matrix_.rows();
      factor();
    }
    return factors_.solve(known);
  }

 private:
  void factor() {
    factors_.compute(Eigen::SparseMatrix<double>(matrix_));
    if (factors_.info() != Eigen::Success) throw ModelError("the flow equations have no solution");
  }

  // Keeps what is new in a solution. The basis is orthonormal in the energy of the matrix.
  void remember(Eigen::VectorXd solution) {
    constexpr std::size_t most_kept = 24;
    if (basis_.size() == most_kept) basis_.clear();
    const Eigen::VectorXd image = matrix_ * solution;
    const double whole = solution.dot(image);
    for (const Eigen::VectorXd& other : basis_) solution -= other.dot(image) * other;
    const Eigen::VectorXd rest = matrix_ * solution;
    // A second pass removes the rounding of the first.
    for (const Eigen::VectorXd& other : basis_) solution -= other.dot(rest) * other;
    const double energy = solution.dot(rest);
    if (energy > 1e-22 * whole) basis_.emplace_back(solution / std::sqrt(energy));
  }

  // It stops by the estimated error of the heads. The residual alone would overlook tight rock.
  std::optional<Eigen::VectorXd> iterate(const Eigen::VectorXd& known, double scale) {
    constexpr double accuracy = 1e-10;
    constexpr int most_rounds = 8;
    constexpr Eigen::Index most_iterations = 1000;
    Eigen::VectorXd solution = Eigen::VectorXd::Zero(known.size());
    for (const Eigen::VectorXd& earlier : basis_) solution += earlier.dot(known) * earlier;
    double last_error = HUGE_VAL;
    for (int round = 0; round < most_rounds; ++round) {
      const Eigen::VectorXd lack = known - matrix_ * solution;
      const double error = gradients_.preconditioner().solve(lack).lpNorm<Eigen::Infinity>();
      largest_ = std::max({largest_, scale, solution.lpNorm<Eigen::Infinity>()});
      if (!std::isfinite(error)) break;
      // Where conductivities differ by many orders, rounding ends the progress sooner.
      const bool has_stalled = error > last_error / 2;
      last_error = error;
      if (error <= (has_stalled ? 1e-7 : accuracy) * largest_) {
        if (round > 0) remember(solution);
        return solution;
      }
      gradients_.setTolerance(0.2 * accuracy * std::max(largest_ / error, 1.0));
      gradients_.setMaxIterations(most_iterations);
      solution += gradients_.solve(lack);
      if (gradients_.info() != Eigen::Success) break;
    }
    return std::nullopt;
  }

  Eigen::Index most_direct_;
  const RunOptions& run_;
  RowMatrix matrix_;
  DirectSolver factors_;
  Eigen::ConjugateGradient<RowMatrix, Eigen::Lower | Eigen::Upper, Multigrid> gradients_;
  std::vector<Eigen::VectorXd> basis_;
  double largest_ = 0;
};

SymmetricSolver::SymmetricSolver(unsigned mesh_dimension, const RunOptions& run)
    : work_(std::make_unique<Work>(mesh_dimension, run)) {}
SymmetricSolver::~SymmetricSolver() = default;

void SymmetricSolver::prepare(const SparseMatrix& matrix) { work_->prepare(matrix); }

std::vector<double> SymmetricSolver::solve(std::span<const double> known, double scale) {
  const Eigen::VectorXd found = work_->solve(
      Eigen::Map<const Eigen::VectorXd>(known.data(), static_cast<Eigen::Index>(known.size())),
      scale);
  if (!found.allFinite()) throw ModelError("the flow equations have no solution");
  return {found.data(), found.data() + found.size()};
}

}  // namespace gwio::solver
