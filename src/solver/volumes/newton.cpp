#include "solver/volumes/newton.hpp"

#include <Eigen/SparseLU>

#include <algorithm>

namespace gwio::solver {
namespace {

// The c at which an odd, growing function has a value. In logarithms, a sum of powers is nearly
// straight, so Newton's method takes few steps there; a bracket keeps it safe.
template <class Function>
double inverse_of(const Function& function, double value, double guess) {
  const double target = std::abs(value);
  double low = std::numeric_limits<double>::min();
  double high = 1e100;
  if (function(low).value >= target) return 0;
  double c = std::abs(guess) > low && std::abs(guess) < high ? std::abs(guess) : 1;
  for (int step = 0; step < 200; ++step) {
    const Tangent at = function(c);
    (at.value < target ? low : high) = c;
    const double next = c * std::pow(target / at.value, at.value / (c * at.slope));
    if (std::abs(next - c) <= 1e-15 * c || high - low <= 1e-15 * c) break;
    c = next > low && next < high ? next : std::sqrt(low) * std::sqrt(high);
  }
  return std::copysign(c, value);
}

double largest_of(const std::vector<double>& values) {
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  return largest;
}

}  // namespace

class Newton::LinearSolver {
 public:
  bool solve(const std::vector<MatrixEntry>& entries, std::vector<double>& values) {
    const auto same = [](const MatrixEntry& a, const MatrixEntry& b) {
      return a.row == b.row && a.column == b.column &&
             std::abs(a.value - b.value) <= 1e-12 * std::abs(b.value);
    };
    const auto size = static_cast<Eigen::Index>(values.size());
    if (!std::equal(entries.begin(), entries.end(), factored_.begin(), factored_.end(), same)) {
      std::vector<Eigen::Triplet<double>> triplets;
      triplets.reserve(entries.size());
      for (const MatrixEntry& entry : entries)
        triplets.emplace_back(entry.row, entry.column, entry.value);
      Eigen::SparseMatrix<double> matrix(size, size);
      matrix.setFromTriplets(triplets.begin(), triplets.end());
      factors_.compute(matrix);
      if (factors_.info() != Eigen::Success) return false;
      factored_ = entries;
    }
    Eigen::Map<Eigen::VectorXd> known(values.data(), size);
    known = Eigen::VectorXd(factors_.solve(known));
    return known.allFinite();
  }

 private:
  Eigen::SparseLU<Eigen::SparseMatrix<double>> factors_;
  std::vector<MatrixEntry> factored_;
};

Newton::Newton() : linear_(std::make_unique<LinearSolver>()) {}
Newton::Newton(Newton&&) noexcept = default;
Newton& Newton::operator=(Newton&&) noexcept = default;
Newton::~Newton() = default;

// The unknown is not c but u = local(c) + the diagonal × c. As with the manual's u = β(c), the
// slope of c(u) stays finite where an isotherm's is infinite; and it does where β′ is 0.
bool Newton::solve(const Equations& equations, std::vector<double>& c) {
  const auto count = static_cast<Index>(c.size());
  const auto is_free = [&](Index volume) { return std::isnan(equations.fixed[volume]); };
  std::vector<double> diagonal(count);
  for (const MatrixEntry& entry : equations.matrix)
    diagonal[entry.row] += entry.row == entry.column ? entry.value : 0;
  for (Index i = 0; i < count; ++i) c[i] = is_free(i) ? c[i] : equations.fixed[i];
  const auto u_of = [&](Index i, double at) {
    return equations.local(i, at).add(std::abs(diagonal[i]), {at, 1});
  };

  constexpr int most_iterations = 200;
  std::vector<double> u(count);
  std::vector<double> dc_du(count);
  std::vector<double> change(count);
  std::vector<MatrixEntry> derivative;
  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    const double scale = largest_of(c) > 0 ? largest_of(c) : 1;
    derivative.clear();
    for (Index i = 0; i < count; ++i) {
      const Tangent at = is_free(i) ? u_of(i, c[i]) : Tangent{};
      u[i] = at.value;
      dc_du[i] = at.slope > 0 ? 1 / at.slope : 0;
      // With the true slope, a front would enter clean water by one volume in each iteration.
      const bool predicts = iteration == 0 && is_free(i) && !equations.is_linear && at.slope > 0;
      if (predicts) dc_du[i] = std::max(dc_du[i], scale / u_of(i, scale).value);
      change[i] = is_free(i) ? equations.known[i] - equations.local(i, c[i]).value : 0;
      const bool is_void = is_free(i) && at.slope == 0 && u_of(i, scale).value == 0;
      derivative.push_back(
          {i, i, is_void ? 0 : 1 + (diagonal[i] - std::abs(diagonal[i])) * dc_du[i]});
    }
    for (const MatrixEntry& entry : equations.matrix) {
      if (!is_free(entry.row)) continue;
      change[entry.row] -= entry.value * c[entry.column];
      if (entry.row != entry.column && is_free(entry.column)) {
        derivative.push_back({entry.row, entry.column, entry.value * dc_du[entry.column]});
      }
    }
    const double lack = largest_of(change);
    if (iteration > 0 && lack <= 1e-14 * largest_of(u)) return true;
    if (!linear_->solve(derivative, change)) return false;
    double moved = 0;
    for (Index i = 0; i < count; ++i) {
      if (!is_free(i)) continue;
      const double next = equations.is_linear ? c[i] + change[i] * dc_du[i]
                                              : inverse_of([&](double at) { return u_of(i, at); },
                                                           u[i] + change[i], c[i]);
      moved = std::max(moved, std::abs(next - c[i]));
      c[i] = next;
    }
    if (iteration > 0 && moved <= 1e-12 * largest_of(c) && lack <= 1e-11 * largest_of(u))
      return true;
  }
  return false;
}

}  // namespace gwio::solver
