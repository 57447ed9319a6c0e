#include "solver/linear/multigrid.hpp"

#include <algorithm>
#include <vector>

namespace gwio::solver {
namespace {

using Entry = RowMatrix::InnerIterator;

// The matrix with only its strong connections. The weak ones go to the diagonal, so that a level
// head still makes no flow.
struct StrongPart {
  RowMatrix matrix;
  // Whether a row's connections are strong for both of their ends. If not, it only follows its
  // neighbours, as a node in clay follows the sand beside it, and must not tie them together.
  std::vector<bool> leads;
};

StrongPart strong_part(const RowMatrix& matrix) {
  constexpr double strong_share = 0.6;
  std::vector<double> best(matrix.rows());
  for (Eigen::Index row = 0; row < matrix.rows(); ++row) {
    for (Entry entry(matrix, row); entry; ++entry) best[row] = std::max(best[row], -entry.value());
  }
  StrongPart strong{RowMatrix(matrix.rows(), matrix.cols()), std::vector<bool>(best.size())};
  strong.matrix.reserve(matrix.nonZeros() / 2);
  for (Eigen::Index row = 0; row < matrix.rows(); ++row) {
    const auto is_mutual = [&](const Entry& entry) {
      return -entry.value() > strong_share * std::sqrt(best[row] * best[entry.col()]);
    };
    bool leads = false;
    for (Entry entry(matrix, row); entry && !leads; ++entry) leads = is_mutual(entry);
    strong.leads[row] = leads;
    const auto is_strong = [&](const Entry& entry) {
      return leads ? is_mutual(entry) : -entry.value() > strong_share * best[row];
    };
    double diagonal = 0;
    double conducted = 0;
    for (Entry entry(matrix, row); entry; ++entry)
      (is_strong(entry) ? conducted : diagonal) += entry.value();
    strong.matrix.startVec(row);
    for (Entry entry(matrix, row); entry; ++entry) {
      if (entry.col() == row) strong.matrix.insertBack(row, row) = std::max(diagonal, -conducted);
      if (is_strong(entry)) strong.matrix.insertBack(row, entry.col()) = entry.value();
    }
  }
  strong.matrix.finalize();
  return strong;
}

// Gathers each unknown with its strong neighbours. One without any belongs to no aggregate.
std::vector<int> aggregates_of(const StrongPart& part, int& count) {
  const RowMatrix& strong = part.matrix;
  std::vector<int> joined(strong.rows(), -1);
  for (Eigen::Index row = 0; row < strong.rows(); ++row) {
    bool is_free = part.leads[row];
    for (Entry entry(strong, row); entry && is_free; ++entry) is_free = joined[entry.col()] < 0;
    if (!is_free) continue;
    for (Entry entry(strong, row); entry; ++entry) joined[entry.col()] = count;
    ++count;
  }
  // The others join their best neighbour. A follower's may have to join first.
  constexpr int most_rounds = 8;
  std::vector<int> before;
  for (int round = 0; round < most_rounds && joined != before; ++round) {
    before = joined;
    for (Eigen::Index row = 0; row < strong.rows(); ++row) {
      double best = 0;
      for (Entry entry(strong, row); entry && before[row] < 0; ++entry) {
        if (before[entry.col()] < 0 || entry.value() >= best) continue;
        best = entry.value();
        joined[row] = before[entry.col()];
      }
    }
  }
  return joined;
}

// A constant on each aggregate, smoothed by one damped Jacobi step.
RowMatrix prolongation_of(const RowMatrix& matrix) {
  constexpr double damping = 2.0 / 3;
  const StrongPart part = strong_part(matrix);
  const RowMatrix& strong = part.matrix;
  int count = 0;
  const std::vector<int> aggregates = aggregates_of(part, count);
  std::vector<Eigen::Triplet<double>> weights;
  for (int row = 0; row < strong.rows(); ++row) {
    if (aggregates[row] < 0) continue;
    weights.emplace_back(row, aggregates[row], 1);
    const double factor = -damping / strong.coeff(row, row);
    for (Entry entry(strong, row); entry; ++entry) {
      const int aggregate = aggregates[entry.col()];
      if (aggregate >= 0) weights.emplace_back(row, aggregate, factor * entry.value());
    }
  }
  RowMatrix prolongation(matrix.rows(), count);
  prolongation.setFromTriplets(weights.begin(), weights.end());
  return prolongation;
}

// One Gauss-Seidel sweep. A backward one after a forward one keeps the cycle symmetric.
void sweep(const RowMatrix& matrix, const Eigen::VectorXd& inverse_diagonal,
           const Eigen::VectorXd& known, Eigen::VectorXd& unknown, bool forward) {
  const int* starts = matrix.outerIndexPtr();
  const int* columns = matrix.innerIndexPtr();
  const double* values = matrix.valuePtr();
  double* x = unknown.data();
  const Eigen::Index size = matrix.rows();
  for (Eigen::Index count = 0; count < size; ++count) {
    const Eigen::Index row = forward ? count : size - 1 - count;
    double lack = known[row];
    for (int i = starts[row]; i < starts[row + 1]; ++i) lack -= values[i] * x[columns[i]];
    x[row] += lack * inverse_diagonal[row];
  }
}

}  // namespace

void Multigrid::build(const RowMatrix& matrix) {
  constexpr Eigen::Index small_enough = 2000;
  finest_ = &matrix;
  levels_.clear();
  while (matrix_of(levels_.size()).rows() > small_enough) {
    const RowMatrix& fine = matrix_of(levels_.size());
    Level& level = levels_.emplace_back();
    level.inverse_diagonal = fine.diagonal().cwiseInverse();
    level.prolongation = prolongation_of(fine);
    const RowMatrix restriction = level.prolongation.transpose();
    const RowMatrix half = fine * level.prolongation;
    level.coarser = restriction * half;
  }
  const Eigen::SparseMatrix<double> last = matrix_of(levels_.size());
  if (last.rows() > 0) coarsest_.compute(last);
}

Eigen::VectorXd Multigrid::solve(const Eigen::VectorXd& known) const {
  if (on_cycle) on_cycle();
  const std::size_t depth = levels_.size();
  std::vector<Eigen::VectorXd> knowns(depth + 1);
  std::vector<Eigen::VectorXd> unknowns(depth + 1);
  knowns[0] = known;
  for (std::size_t l = 0; l < depth; ++l) {
    unknowns[l].setZero(knowns[l].size());
    sweep(matrix_of(l), levels_[l].inverse_diagonal, knowns[l], unknowns[l], true);
    const Eigen::VectorXd lack = knowns[l] - matrix_of(l) * unknowns[l];
    knowns[l + 1] = levels_[l].prolongation.transpose() * lack;
  }
  if (knowns[depth].size() > 0) unknowns[depth] = coarsest_.solve(knowns[depth]);
  for (std::size_t l = depth; l-- > 0;) {
    unknowns[l] += levels_[l].prolongation * unknowns[l + 1];
    sweep(matrix_of(l), levels_[l].inverse_diagonal, knowns[l], unknowns[l], false);
  }
  return std::move(unknowns[0]);
}

}  // namespace gwio::solver
