#include "solver/linear/multigrid.hpp"

#include <algorithm>
#include <vector>

namespace gwio::solver {
namespace {

using Entry = RowMatrix::InnerIterator;

// The matrix with only its strong connections: those that conduct a good share of what the row's
// best one does. The weak ones go to the diagonal, so that a level head still makes no flow.
RowMatrix strong_part(const RowMatrix& matrix) {
  constexpr double strong_share = 0.4;
  RowMatrix strong(matrix.rows(), matrix.cols());
  strong.reserve(matrix.nonZeros() / 2);
  for (Eigen::Index row = 0; row < matrix.rows(); ++row) {
    double best = 0;
    for (Entry entry(matrix, row); entry; ++entry) best = std::max(best, -entry.value());
    const auto is_strong = [&](double value) { return -value > strong_share * best; };
    double diagonal = 0;
    double conducted = 0;
    for (Entry entry(matrix, row); entry; ++entry) {
      (is_strong(entry.value()) ? conducted : diagonal) += entry.value();
    }
    strong.startVec(row);
    for (Entry entry(matrix, row); entry; ++entry) {
      if (entry.col() == row) strong.insertBack(row, row) = std::max(diagonal, -conducted);
      if (is_strong(entry.value())) strong.insertBack(row, entry.col()) = entry.value();
    }
  }
  strong.finalize();
  return strong;
}

// Gathers each unknown with its strong neighbours. One without any belongs to no aggregate.
std::vector<int> aggregates_of(const RowMatrix& strong, int& count) {
  std::vector<int> seeded(strong.rows(), -1);
  for (Eigen::Index row = 0; row < strong.rows(); ++row) {
    bool is_free = strong.outerIndexPtr()[row + 1] - strong.outerIndexPtr()[row] > 1;
    for (Entry entry(strong, row); entry && is_free; ++entry) is_free = seeded[entry.col()] < 0;
    if (!is_free) continue;
    for (Entry entry(strong, row); entry; ++entry) seeded[entry.col()] = count;
    ++count;
  }
  std::vector<int> joined = seeded;
  for (Eigen::Index row = 0; row < strong.rows(); ++row) {
    double best = 0;
    for (Entry entry(strong, row); entry && seeded[row] < 0; ++entry) {
      if (seeded[entry.col()] < 0 || entry.value() >= best) continue;
      best = entry.value();
      joined[row] = seeded[entry.col()];
    }
  }
  return joined;
}

// A constant on each aggregate, smoothed by one damped Jacobi step.
RowMatrix prolongation_of(const RowMatrix& matrix) {
  constexpr double damping = 2.0 / 3;
  const RowMatrix strong = strong_part(matrix);
  int count = 0;
  const std::vector<int> aggregates = aggregates_of(strong, count);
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
