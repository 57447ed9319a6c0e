#include "solver/volumes/newton.hpp"

#include "solver/run.hpp"

#include <Eigen/IterativeLinearSolvers>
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

// The unknown is not c but u = local(c) + the diagonal × c. As with the manual's u = β(c), the
// slope of c(u) stays finite where an isotherm's is infinite; and it does where β′ is 0.
class Iteration {
 public:
  Iteration(const Equations& equations, std::vector<double>& c)
      : equations_(equations), c_(c), diagonal_(c.size()), volumes_(c.size()) {
    for (const MatrixEntry& entry : equations.matrix) {
      if (entry.row == entry.column) diagonal_[entry.row] += entry.value;
    }
    for (Index i = 0; i < c.size(); ++i) c[i] = is_free(i) ? c[i] : equations.fixed[i];
  }

  // The derivative of the equations by u.
  std::vector<MatrixEntry> linearise(bool is_first) {
    const double scale = largest_magnitude(c_) > 0 ? largest_magnitude(c_) : 1;
    std::vector<MatrixEntry> derivative;
    derivative.reserve(equations_.matrix.size());
    for (Index i = 0; i < c_.size(); ++i) {
      const Tangent local = is_free(i) ? equations_.local(i, c_[i]) : Tangent{};
      double slope = local.slope;
      // With the true slope, a front would enter clean water by one volume in each iteration.
      if (is_first && !equations_.is_linear)
        slope = std::min(slope, equations_.local(i, scale).value / scale);
      const double own = std::abs(diagonal_[i]);
      const double dc_du = slope + own > 0 ? 1 / (slope + own) : 0;
      volumes_[i] = {local.value, dc_du, std::isinf(slope) ? 1 : slope * dc_du};
      const bool is_void = is_free(i) && slope + own == 0 && equations_.local(i, scale).value == 0;
      derivative.push_back({i, i, is_void ? 0 : is_free(i) ? 1 + (diagonal_[i] - own) * dc_du : 1});
    }
    for (const MatrixEntry& entry : equations_.matrix) {
      if (entry.row == entry.column || !is_free(entry.row) || !is_free(entry.column)) continue;
      derivative.push_back({entry.row, entry.column, entry.value * volumes_[entry.column].dc_du});
    }
    return derivative;
  }

  // What each equation's left side lacks.
  std::vector<double> lacks() const {
    std::vector<double> lack(c_.size());
    for (Index i = 0; i < c_.size(); ++i)
      lack[i] = is_free(i) ? equations_.known[i] - volumes_[i].local : 0;
    for (const MatrixEntry& entry : equations_.matrix) {
      if (is_free(entry.row)) lack[entry.row] -= entry.value * c_[entry.column];
    }
    return lack;
  }

  double largest_term() const {
    double largest = 0;
    for (Index i = 0; i < c_.size(); ++i)
      largest = std::max(largest, is_free(i) ? std::abs(u_of(i)) : 0);
    return largest;
  }

  // Returns the largest change of c.
  double move_by(const std::vector<double>& du) {
    double moved = 0;
    for (Index i = 0; i < c_.size(); ++i) {
      if (!is_free(i)) continue;
      const double next =
          equations_.is_linear ? c_[i] + du[i] * volumes_[i].dc_du : after(i, du[i]);
      moved = std::max(moved, std::abs(next - c_[i]));
      c_[i] = next;
    }
    return moved;
  }

 private:
  bool is_free(Index i) const { return std::isnan(equations_.fixed[i]); }
  double u_of(Index i) const { return volumes_[i].local + std::abs(diagonal_[i]) * c_[i]; }

  // The c that has the new u, unless it would hold more mass than the linear step has brought.
  double after(Index i, double du) const {
    const Volume& volume = volumes_[i];
    const auto local = [&](double c) { return equations_.local(i, c); };
    const auto u = [&](double c) { return local(c).add(std::abs(diagonal_[i]), {c, 1}); };
    const double by_u = inverse_of(u, u_of(i) + du, c_[i]);
    const double mass = volume.local + volume.dlocal_du * du;
    const bool holds_more = volume.dlocal_du > 0 && std::abs(local(by_u).value) > std::abs(mass);
    return holds_more ? inverse_of(local, mass, by_u) : by_u;
  }

  struct Volume {
    double local = 0;
    double dc_du = 0;
    double dlocal_du = 0;
  };
  const Equations& equations_;
  std::vector<double>& c_;
  std::vector<double> diagonal_;
  std::vector<Volume> volumes_;
};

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
      matrix_.resize(size, size);
      matrix_.setFromTriplets(triplets.begin(), triplets.end());
      // Factors pay for themselves only if they serve many steps.
      if (!factored_.empty() && !has_failed_) most_direct_ = 3'000;
      factored_.clear();
      if (!prepare()) return false;
      factored_ = entries;
    }
    Eigen::Map<Eigen::VectorXd> known(values.data(), size);
    if (size > most_direct_) {
      const Eigen::VectorXd found = iterative_.solve(known);
      if (iterative_.info() == Eigen::Success && found.allFinite()) {
        known = found;
        return true;
      }
      most_direct_ = size;
      has_failed_ = true;
      if (!prepare()) return false;
    }
    known = Eigen::VectorXd(factors_.solve(known));
    return known.allFinite();
  }

 private:
  bool prepare() {
    if (matrix_.rows() > most_direct_) {
      // Newton's next pass removes what this leaves.
      iterative_.setTolerance(1e-8).setMaxIterations(500);
      iterative_.preconditioner().setDroptol(1e-3);
      iterative_.preconditioner().setFillfactor(3);
      if (iterative_.compute(matrix_).info() == Eigen::Success) return true;
      most_direct_ = matrix_.rows();
      has_failed_ = true;
    }
    factors_.compute(matrix_);
    return factors_.info() == Eigen::Success;
  }

  Eigen::Index most_direct_ = 15'000;
  bool has_failed_ = false;  // Whether iteration has.
  Eigen::SparseMatrix<double> matrix_;
  Eigen::SparseLU<Eigen::SparseMatrix<double>> factors_;
  Eigen::BiCGSTAB<Eigen::SparseMatrix<double>, Eigen::IncompleteLUT<double>> iterative_;
  std::vector<MatrixEntry> factored_;
};

Newton::Newton() : linear_(std::make_unique<LinearSolver>()) {}
Newton::Newton(Newton&&) noexcept = default;
Newton& Newton::operator=(Newton&&) noexcept = default;
Newton::~Newton() = default;

bool Newton::solve(const Equations& equations, std::vector<double>& c) {
  Iteration iteration(equations, c);
  // A sharp front may advance by only one volume in an iteration, so progress is what counts.
  constexpr std::size_t patience = 50;
  std::size_t give_up_at = patience;
  double least_lack = HUGE_VAL;
  for (std::size_t pass = 0; pass < std::min(give_up_at, 4 * patience + c.size()); ++pass) {
    const std::vector<MatrixEntry> derivative = iteration.linearise(pass == 0);
    std::vector<double> change = iteration.lacks();
    const double lack = largest_magnitude(change);
    if (pass > 0 && lack <= 1e-14 * iteration.largest_term()) return true;
    double total_lack = 0;
    for (const double part : change) total_lack += std::abs(part);
    if (total_lack < least_lack) {
      least_lack = total_lack;
      give_up_at = pass + patience;
    }
    if (!linear_->solve(derivative, change)) return false;
    const bool has_settled = iteration.move_by(change) <= 1e-12 * largest_magnitude(c);
    if (pass > 0 && has_settled && lack <= 1e-11 * iteration.largest_term()) return true;
  }
  return false;
}

}  // namespace gwio::solver
