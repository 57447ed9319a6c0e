#include "solver/nodal/flow.hpp"

#include "solver/cells.hpp"
#include "solver/linear/symmetric.hpp"
#include "solver/nodal/loads.hpp"

#include <gwio/query.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <set>
#include <utility>

namespace gwio::solver {
namespace {

class NodalFlow {
 public:
  NodalFlow(const Model& model, const RunOptions& run)
      : model_(model),
        run_(run),
        aquifer_(model),
        conditions_(aquifer_),
        linear_(aquifer_.dimension, run),
        unused_(model.mesh.nodes.size(), true),
        heads_(unused_.size()),
        rates_(unused_.size()) {
    for (const Index e : aquifer_.elements) {
      for (const Index node : aquifer_.corners(e)) unused_[node] = false;
    }
    set_first_heads();
    old_heads_ = heads_;
  }

  /// One backward Euler step from the last accepted state, or the steady state if `from` is `to`.
  /// This is the one loop in which conditions switch and coefficients follow the heads.
  void solve(double from, double to) {
    constexpr int most_rounds = 500;
    constexpr int undamped_rounds = 8;
    per_time_ = to > from ? 1 / (to - from) : 0;
    std::vector<double> guess = heads_ = old_heads_;
    for (int round = 0; round < most_rounds; ++round) {
      if (aquifer_.is_nonlinear() || matrices_.conductance.size() == 0)
        matrices_ = aquifer_.assemble(guess, old_heads_);
      if (aquifer_.sources_change() || sources_.empty())
        sources_ = aquifer_.sources((from + to) / 2, guess);
      loads_ = conditions_.during(from, to, guess);
      solve_linear();
      const bool has_switched = switch_regimes();
      double moved = 0;
      for (std::size_t n = 0; n < guess.size(); ++n) {
        moved = std::max(moved, std::abs(heads_[n] - guess[n]));
        guess[n] += (round < undamped_rounds ? 1 : 0.5) * (heads_[n] - guess[n]);
      }
      const bool is_at_rest = !aquifer_.is_nonlinear() || moved <= 1e-9 * largest_magnitude(heads_);
      if (is_at_rest && !has_switched) return;
    }
    throw ModelError(fmt::format("the flow does not settle at time {:g}", to),
                     "look for wells that fall dry, and for constraints that cannot all hold");
  }

  /// The step's error, by its distance from a forward Euler step, as a share of the heads' range.
  double error() const {
    double apart = 0;
    double least = HUGE_VAL;
    double most = -HUGE_VAL;
    for (std::size_t n = 0; n < heads_.size(); ++n) {
      if (unused_[n]) continue;
      least = std::min({least, heads_[n], old_heads_[n]});
      most = std::max({most, heads_[n], old_heads_[n]});
      if (fixed_[n]) continue;
      apart = std::max(apart, std::abs(heads_[n] - old_heads_[n] - rates_[n] / per_time_));
    }
    range_ = std::max({range_, most - least, 1e-6 * std::abs(most)});
    return apart == 0 ? 0 : apart / 2 / range_;
  }

  void accept() {
    const double span = per_time_ > 0 ? 1 / per_time_ : 1;
    for (std::size_t i = 0; i < loads_.size(); ++i)
      book(balance, loads_[i].kind, span * inflows_[i]);
    balance.sources += span * std::accumulate(sources_.begin(), sources_.end(), 0.0);
    for (std::size_t n = 0; n < heads_.size(); ++n)
      rates_[n] = (heads_[n] - old_heads_[n]) * per_time_;
    for (const double stored : stored_per_time()) balance.stored += span * stored;
    old_heads_ = heads_;
  }

  std::vector<Field> fields() const {
    const Mesh& mesh = model_.mesh;
    Field head = Field::of(Quantity::hydraulic_head, Location::nodes, Unit("m"), heads_.size());
    Field pressure = Field::of(Quantity::pressure_head, Location::nodes, Unit("m"), heads_.size());
    for (std::size_t n = 0; n < heads_.size(); ++n) {
      if (unused_[n]) continue;
      head.data[n] = heads_[n];
      pressure.data[n] = heads_[n] - mesh.nodes[n][up_] - mesh.origin[up_];
    }
    return {std::move(pressure), std::move(head), aquifer_.velocities(heads_)};
  }

  Balance balance;

 private:
  void set_first_heads() {
    const double start = model_.time.start;
    const bool transient = model_.physics.transient_flow;
    balance = water_balance(transient, model_.time_unit);
    for (const Quantity quantity : {Quantity::initial_pressure_head, Quantity::initial_head}) {
      const Field* field = model_.find(quantity, Location::nodes);
      if (field == nullptr || !transient) continue;
      const double factor = factor_to(model_, *field, Unit("m"));
      const std::span<const double> given = field->values(field->level_at(start));
      for (std::size_t n = 0; n < heads_.size(); ++n) {
        const double datum = model_.mesh.nodes[n][up_] + model_.mesh.origin[up_];
        if (std::isnan(given[n])) continue;
        heads_[n] = factor * given[n] + (quantity == Quantity::initial_head ? 0 : datum);
      }
    }
    loads_ = conditions_.during(start, start, heads_);
    double highest = missing;
    for (const Load& load : loads_) {
      regimes_.push_back(load.first_regime());
      if (load.gives_head()) highest = std::fmax(highest, load.value);
      const bool is_firm = std::isinf(load.least_inflow) && std::isinf(load.most_inflow);
      if (load.kind == ConditionKind::dirichlet && is_firm && !std::isnan(load.value))
        heads_[load.node] = load.value;
    }
    // A steady aquifer is first taken to be as wet as its conditions allow.
    if (!transient && !std::isnan(highest)) heads_.assign(heads_.size(), highest);
  }

  std::vector<double> stored_per_time() const {
    std::vector<double> rates(heads_.size());
    if (per_time_ == 0) return rates;
    for (std::size_t n = 0; n < rates.size(); ++n)
      rates[n] = (heads_[n] - old_heads_[n]) * per_time_;
    return matrices_.storage.times(rates);
  }

  // What each node needs beyond its sources and the conditions that do not fix its head.
  std::vector<double> demands() const {
    std::vector<double> demand = stored_per_time();
    const SparseMatrix& matrix = matrices_.conductance;
    for (std::size_t n = 0; n < demand.size(); ++n) {
      // Differences of heads round less than heads do.
      for (int i = matrix.starts[n]; i < matrix.starts[n + 1]; ++i)
        demand[n] += matrix.values[i] * (heads_[matrix.columns[i]] - heads_[n]);
      demand[n] += leaks_[n] * heads_[n] - gains_[n];
    }
    return demand;
  }

  // A part that nothing holds has heads only up to a constant, and none if water gathers in it.
  void pin_floating_parts() {
    if (parts_.empty()) parts_ = matrices_.conductance.connected_parts();
    const std::vector<double> capacities =
        per_time_ > 0 ? matrices_.storage.times(std::vector(heads_.size(), 1.0)) : leaks_;
    std::vector<PartBooks> books(heads_.size());
    for (std::size_t n = 0; n < heads_.size(); ++n)
      books[parts_[n]].add(fixed_[n] || leaks_[n] > 0 || capacities[n] > 0, gains_[n]);
    for (const Index e : aquifer_.elements) {
      const Index node = aquifer_.corners(e)[0];
      if (!books[parts_[node]].needs_pin(model_, e, has_pinned_ ? RunOptions{} : run_)) continue;
      has_pinned_ = fixed_[node] = true;
      heads_[node] = 0;
    }
  }

  void solve_linear() {
    const std::vector<bool> was_fixed = std::exchange(fixed_, unused_);
    const std::vector<double> old_leaks = std::exchange(leaks_, std::vector(heads_.size(), 0.0));
    gains_ = sources_;
    for (std::size_t i = 0; i < loads_.size(); ++i) {
      const Index node = loads_[i].node;
      const NodeLaw law = loads_[i].law(regimes_[i]);
      gains_[node] += law.inflow;
      leaks_[node] += law.leak;
      if (std::isnan(law.head)) continue;
      fixed_[node] = true;
      heads_[node] = law.head;
    }
    pin_floating_parts();
    if (aquifer_.is_nonlinear() || fixed_ != was_fixed || leaks_ != old_leaks ||
        std::abs(per_time_ - prepared_per_time_) > 1e-9 * per_time_) {
      SparseMatrix matrix = matrices_.conductance;
      for (std::size_t i = 0; per_time_ > 0 && i < matrix.values.size(); ++i)
        matrix.values[i] += per_time_ * matrices_.storage.values[i];
      for (Index n = 0; n < heads_.size(); ++n) matrix.at(n, n) += leaks_[n];
      matrix.isolate(fixed_);
      linear_.prepare(matrix);
      prepared_per_time_ = per_time_;
    }
    std::vector<double> lack = demands();
    for (std::size_t n = 0; n < lack.size(); ++n) lack[n] = fixed_[n] ? 0 : -lack[n];
    const std::vector<double> change = linear_.solve(lack, 1e-3 * largest_magnitude(heads_));
    for (std::size_t n = 0; n < lack.size(); ++n) heads_[n] += fixed_[n] ? 0 : change[n];
  }

  // Finds each load's inflow, and says whether one of them has left its regime.
  bool switch_regimes() {
    std::vector<double> demand = demands();
    inflows_.assign(loads_.size(), 0);
    bool has_switched = false;
    // Of two heads at one node, the last one holds.
    for (std::size_t i = loads_.size(); i-- > 0;) {
      const Index node = loads_[i].node;
      if (unused_[node]) continue;
      const NodeLaw law = loads_[i].law(regimes_[i]);
      inflows_[i] = std::isnan(law.head) ? law.inflow - law.leak * heads_[node]
                                         : std::exchange(demand[node], 0);
      const Regime next = loads_[i].next_regime(regimes_[i], heads_[node], inflows_[i]);
      has_switched |= std::exchange(regimes_[i], next) != next;
    }
    return has_switched;
  }

  const Model& model_;
  const RunOptions& run_;
  const std::size_t up_ = model_.mesh.projection > Projection::horizontal ? 1 : 2;
  Aquifer aquifer_;
  Loads conditions_;
  SymmetricSolver linear_;
  NodalMatrices matrices_;
  double per_time_ = 0;  // One over the step's length; 0 for a steady state.
  double prepared_per_time_ = 0;
  mutable double range_ = 0;
  bool has_pinned_ = false;

  // For each node.
  std::vector<bool> unused_;
  std::vector<bool> fixed_;
  std::vector<Index> parts_;
  std::vector<double> heads_;
  std::vector<double> old_heads_;
  std::vector<double> rates_;  // Of the last accepted step.
  std::vector<double> sources_;
  std::vector<double> gains_;
  std::vector<double> leaks_;

  // For each load.
  std::vector<Load> loads_;
  std::vector<Regime> regimes_;
  std::vector<double> inflows_;
};

// Takes the model's own steps or, if they are adaptive, halves and doubles them by their error.
class Stepper {
 public:
  Stepper(const Model& model, NodalFlow& flow, const RunOptions& run)
      : model_(model), flow_(flow), run_(run), span_(*model.time.end - model.time.start) {
    shortest_ = std::clamp(model.time.step.value_or(0), 1e-7 * span_, 1e-4 * span_);
    length_ = shortest_;
  }

  void advance(double from, double to) {
    if (model_.time.adaptive) return advance_by_error(from, to);
    const std::vector<double> ends = step_ends(model_, from, to);
    for (std::size_t i = 1; i < ends.size(); ++i) {
      try_step(ends[i - 1], ends[i]);
      flow_.accept();
    }
  }

 private:
  void try_step(double from, double to) {
    report_progress(run_, "flow", (from - model_.time.start) / span_);
    flow_.solve(from, to);
  }

  void advance_by_error(double now, double to) {
    constexpr double allowed = 1e-4;
    while (now < to) {
      const double end = now + 1.01 * length_ < to ? now + length_ : to;
      try_step(now, end);
      const double error = flow_.error();
      if (error > allowed && length_ > shortest_) {
        length_ = std::max(std::min(length_, end - now) / 2, shortest_);
        continue;
      }
      flow_.accept();
      // The error grows with the square of the length.
      if (error < allowed / 5 && end < to && length_ < span_ / 20) length_ *= 2;
      now = end;
    }
  }

  const Model& model_;
  NodalFlow& flow_;
  const RunOptions& run_;
  double span_;
  double shortest_ = 0;
  double length_ = 0;
};

}  // namespace

bool is_nodal(const Model& model) {
  const Mesh& mesh = model.mesh;
  bool has_sign = mesh.layering || model.physics.free_surface ||
                  model.find(Quantity::initial_head, Location::nodes) != nullptr;
  for (const ElementType type : mesh.types)
    has_sign |= node_count(shape(type)) > dimension(type) + 1;
  for (const Condition& condition : model.conditions) {
    if (condition.process != Process::flow) continue;
    if (condition.items.on != Location::nodes) return false;
    has_sign = true;
  }
  const bool starts_on_elements =
      model.physics.transient_flow && (model.find(Quantity::initial_head) != nullptr ||
                                       model.find(Quantity::initial_pressure_head) != nullptr);
  return has_sign && model.physics.flow && model.physics.coupling == CouplingLaw::continuous &&
         !starts_on_elements && mesh.links.joints.size() == 0 && mesh.links.couplings.empty();
}

std::vector<double> with_corners(const Model& model, double from, double to) {
  std::set<double> times;
  for (const double time : with_changes(model, from, to)) times.insert(time);
  for (const TimeSeries* series : series_in_use(model, Process::flow)) {
    if (series->times.empty()) continue;
    const double period = series->cyclic ? series->times.back() - series->times.front() : 0;
    const std::size_t turns = period > 0 ? step_count(to - from, period) + 1 : 1;
    const double first = period > 0 ? std::floor((from - series->times.front()) / period) : 0;
    for (std::size_t turn = 0; turn < turns; ++turn) {
      for (const double time : series->times)
        times.insert(time + (first + static_cast<double>(turn)) * period);
      if (times.size() > 10'000'000)
        throw UnsupportedError("a cyclic time series turns too often for the reference solver");
    }
  }
  return between(times, from, to);
}

Solution solve_on_nodes(const Model& model, const RunOptions& run) {
  const double start = model.time.start;
  const bool transient = model.physics.transient_flow;
  const std::vector<double> saves = transient ? save_times(model.time) : std::vector{start};
  NodalFlow flow(model, run);
  if (!transient) {
    flow.solve(start, start);
    flow.accept();
  }
  std::vector<Step> steps{{0, start, flow.fields()}};
  if (saves.size() > 1) {
    Stepper stepper(model, flow, run);
    for (std::size_t next = 1; next < saves.size(); ++next) {
      const std::vector<double> marks = with_corners(model, saves[next - 1], saves[next]);
      for (std::size_t m = 1; m < marks.size(); ++m) stepper.advance(marks[m - 1], marks[m]);
      steps.push_back({static_cast<Id>(next), saves[next], flow.fields()});
    }
  }
  Solution solution{{model.title, model.mesh, model.sets}, {flow.balance}};
  solution.model.mesh.projection = Projection::none;
  solution.model.time_unit = model.time_unit;
  solution.model.observation_points = model.observation_points;
  solution.model.results = make_results(std::move(steps));
  return solution;
}

}  // namespace gwio::solver
