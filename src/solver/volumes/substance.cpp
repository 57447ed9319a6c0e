#include "solver/volumes/substance.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace gwio::solver {
namespace {

// A volume without an initial value must get one from a condition.
std::vector<double> initial_values(const Grid& grid, Index species) {
  const Model& model = grid.model;
  const bool is_given =
      std::any_of(model.fields.begin(), model.fields.end(), [&](const Field& field) {
        return field.quantity == Quantity::initial_concentration &&
               field.species.value_or(species) == species;
      });
  std::vector<double> c(grid.volume_count,
                        is_given && model.physics.transient_transport ? missing : 0);
  std::vector<double> sizes(c.size());
  const std::vector<double> given =
      sample(grid, Quantity::initial_concentration, species, model.time.start, missing);
  for (std::size_t p = 0; p < given.size(); ++p) {
    const Portion& portion = grid.portions[p];
    if (std::isnan(given[p])) continue;
    double& mean = c[portion.volume];
    if (sizes[portion.volume] == 0) mean = given[p];
    sizes[portion.volume] += portion.size;
    mean += (given[p] - mean) * portion.size / sizes[portion.volume];
  }
  return c;
}

}  // namespace

VolumeBalance::VolumeBalance(const Grid& grid, Index species, const RunOptions& run)
    : grid_(grid),
      species_(species),
      run_(run),
      old_weight_(grid.model.physics.transient_transport ? grid.model.physics.explicit_weight : 0),
      c_(initial_values(grid, species)),
      reacting_(c_.size()) {
  const Model& model = grid.model;
  balance_ = mass_balance(model, species);
  if (species >= model.species.size()) balance_.subject = "solute";
  const double start = model.time.start;
  update_coefficients({start, start});
  const Boundary boundary = find_boundary(grid, contacts_, species, start, start);
  for (Index i = 0; i < c_.size(); ++i) c_[i] = std::isnan(c_[i]) ? boundary.fixed[i] : c_[i];
  for (const Portion& portion : grid.portions) {
    if (std::isnan(c_[portion.volume]))
      throw ModelError(grid.name_of(portion.element) + " has no initial concentration");
  }
  for (Index i = 0; i < c_.size(); ++i) masses_.push_back(storage_.at(i, c_[i]).value);
}

void VolumeBalance::update_coefficients(StepTimes time) {
  std::vector<std::size_t> levels{0};
  for (const Field& field : grid_.model.fields)
    levels.push_back(field.level_at(time.of(field.quantity)));
  if (levels == levels_) return;
  levels_ = levels;
  contacts_ = find_contacts(grid_, Medium(grid_, species_, time.middle));
  storage_ = storage_of(grid_, species_, time);
  turnover_ = turnover_of(grid_, species_, time);
  net_outflow_.assign(c_.size(), 0);
  if (!grid_.model.physics.convective_form) return;
  for (const Face& face : contacts_.faces) {
    net_outflow_[face.a] += face.flow;
    net_outflow_[face.b] -= face.flow;
  }
  for (const Opening& opening : contacts_.openings) net_outflow_[opening.volume] += opening.flow;
}

// Row i times c is the mass that dispersion and the water take out of volume i per time.
std::vector<MatrixEntry> VolumeBalance::transport_matrix(const Boundary& boundary) const {
  std::vector<MatrixEntry> matrix;
  matrix.reserve(4 * (contacts_.faces.size() + boundary.faces.size()) + boundary.outlets.size() +
                 c_.size());
  for (const std::vector<Face>* faces : {&contacts_.faces, &boundary.faces}) {
    for (const Face& face : *faces) {
      const double of_a = face.conductance + face.flow * face.share_of_a();
      const double of_b = -face.conductance + face.flow * (1 - face.share_of_a());
      matrix.insert(matrix.end(), {{face.a, face.a, of_a},
                                   {face.a, face.b, of_b},
                                   {face.b, face.a, -of_a},
                                   {face.b, face.b, -of_b}});
    }
  }
  for (const Outlet& outlet : boundary.outlets)
    matrix.push_back({outlet.volume, outlet.volume, outlet.factor});
  for (Index i = 0; i < c_.size(); ++i) matrix.push_back({i, i, -net_outflow_[i]});
  return matrix;
}

void VolumeBalance::check_stability(const std::vector<MatrixEntry>& matrix,
                                    const Boundary& boundary, double length) {
  if (old_weight_ <= 0.5 || has_warned_) return;
  std::vector<double> diagonal(c_.size());
  for (const MatrixEntry& entry : matrix)
    diagonal[entry.row] += entry.row == entry.column ? entry.value : 0;
  double longest = length;
  for (Index i = 0; i < c_.size(); ++i) {
    if (std::isnan(boundary.fixed[i]) && diagonal[i] > 0) {
      longest =
          std::min(longest, storage_.at(i, c_[i]).slope / (diagonal[i] * (2 * old_weight_ - 1)));
    }
  }
  has_warned_ = longest < length * (1 - 1e-9);
  if (has_warned_) {
    warn(run_, grid_.model,
         fmt::format("the results may oscillate: this explicit weight is stable for steps up to "
                     "{:g}, not {:g}",
                     longest, length));
  }
}

// Without a fixed value, a loss or a flux that depends on c, any constant could be added.
void VolumeBalance::require_single_solution(const Boundary& boundary) const {
  bool is_held = !boundary.faces.empty();
  for (const Portion& portion : grid_.portions) {
    is_held |= !std::isnan(boundary.fixed[portion.volume]) ||
               turnover_.losses.at(portion.volume, 1).value != 0;
  }
  double taken = 0;
  double passing = 0;
  for (const Outlet& outlet : boundary.outlets) {
    taken += outlet.factor;
    passing += std::abs(outlet.factor);
  }
  if (is_held || std::abs(taken) > 1e-9 * passing) return;
  throw ModelError("the steady transport of " + balance_.subject + " has no single solution",
                   "fix the concentration somewhere");
}

void VolumeBalance::advance(double from, double to, const std::vector<double>& inherited) {
  const bool is_steady = from == to;
  const double length = is_steady ? 1 : to - from;
  const double per_time = is_steady ? 0 : 1 / length;
  update_coefficients({(from + to) / 2, to + 1e-9 * (to - from)});
  const Boundary boundary = find_boundary(grid_, contacts_, species_, (from + to) / 2, to);
  if (is_steady) require_single_solution(boundary);

  std::vector<double> gains = turnover_.gains;
  for (Index i = 0; i < c_.size(); ++i) gains[i] += inherited[i];
  Equations equations{[&](Index i, double c) {
                        return Tangent()
                            .add(per_time, storage_.at(i, c))
                            .add(1 - old_weight_, turnover_.losses.at(i, c));
                      },
                      (is_steady || storage_.is_linear()) && turnover_.losses.is_linear(),
                      transport_matrix(boundary), gains, boundary.fixed};
  check_stability(equations.matrix, boundary, length);
  for (Index i = 0; i < c_.size(); ++i)
    equations.known[i] += per_time * masses_[i] - old_weight_ * turnover_.losses.at(i, c_[i]).value;
  for (const Outlet& outlet : boundary.outlets) equations.known[outlet.volume] -= outlet.constant;
  for (MatrixEntry& entry : equations.matrix) {
    equations.known[entry.row] -= old_weight_ * entry.value * c_[entry.column];
    entry.value *= 1 - old_weight_;
  }
  const std::vector<double> old = c_;
  if (!newton_.solve(equations, c_)) {
    throw ModelError(
        is_steady ? "the steady transport of " + balance_.subject + " does not converge"
                  : fmt::format("the transport of {} does not converge in the step to time {:g}",
                                balance_.subject, to),
        is_steady ? "each connected part needs a fixed concentration"
                  : "shorten the steps, or make them implicit");
  }
  add_to_balance(boundary, equations, old, gains, length);
}

void VolumeBalance::add_to_balance(const Boundary& boundary, const Equations& equations,
                                   const std::vector<double>& old, const std::vector<double>& gains,
                                   double length) {
  const auto weighted = [&](double at_start, double at_end) {
    return old_weight_ * at_start + (1 - old_weight_) * at_end;
  };
  // What a volume with a fixed value lacks to keep it comes in through the boundary.
  std::vector<double> entering(c_.size());
  for (const MatrixEntry& entry : equations.matrix)
    entering[entry.row] += entry.value * c_[entry.column];
  for (Index i = 0; i < c_.size(); ++i) {
    entering[i] = std::isnan(boundary.fixed[i])
                      ? 0
                      : entering[i] + equations.local(i, c_[i]).value - equations.known[i];
  }
  for (const Outlet& outlet : boundary.outlets) {
    const Index i = outlet.volume;
    const double left = outlet.constant + outlet.factor * weighted(old[i], c_[i]);
    if (std::isnan(boundary.fixed[i])) {
      book(balance_, outlet.kind, -length * left);
    } else {
      entering[i] -= left;
    }
  }
  for (Index i = 0; i < c_.size(); ++i) {
    book(balance_, ConditionKind::dirichlet, length * entering[i]);
    const double lost =
        weighted(turnover_.losses.at(i, old[i]).value, turnover_.losses.at(i, c_[i]).value);
    balance_.sources += length * (gains[i] - lost + net_outflow_[i] * weighted(old[i], c_[i]));
    const double mass = storage_.at(i, c_[i]).value;
    if (grid_.model.physics.transient_transport) balance_.stored += mass - masses_[i];
    reacting_[i] = weighted(storage_.at(i, old[i]).value, mass);
    masses_[i] = mass;
  }
}

}  // namespace gwio::solver
