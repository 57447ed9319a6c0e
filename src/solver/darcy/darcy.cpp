// The unknowns are the hydraulic heads on facets and in elements. Each has one equation: the flows
// that leave it add up to nothing. A solve corrects the heads by what those equations lack, so a
// second one removes the rounding of the first. No two elements share an equation, so their heads
// are eliminated, and the linear solver sees only the facets.

#include "solver/darcy/darcy.hpp"

#include "solver/darcy/element.hpp"
#include "solver/linear/symmetric.hpp"

#include <algorithm>
#include <map>
#include <numeric>

namespace gwio::solver {

class Darcy::System {
 public:
  System(const Cells& cells, const RunOptions& run)
      : cells_(cells),
        run_(run),
        facets_(static_cast<Index>(cells.topology.facet_count())),
        heads_(facets_ + cells.count()),
        capacities_(heads_.size()),
        linear_(cells.mesh.dimension(), run) {
    balance = water_balance(cells.model.physics.transient_flow, TimeUnit::second);
    set_parameters(cells.model);
    const double start = cells.model.time.start;
    if (!cells.model.physics.transient_flow) {
      solve(start, HUGE_VAL);
      return;
    }
    set_initial_state(start);
    // The conditions take hold with the first step.
    const std::vector<double> initial = heads_;
    apply_conditions(start);
    old_heads_ = heads_ = initial;
    find_flows(HUGE_VAL);
  }

  /// `length` is infinite for a steady state.
  void solve(double time, double length) {
    using enum Quantity;
    if (changes_between(cells_.model,
                        {conductivity, anisotropy_tensor, coupling_factor, specific_storage},
                        parameters_time_, time)) {
      Model later = cells_.model;
      later.time.start = time;
      set_parameters(later);
    }
    old_heads_ = heads_;
    constexpr int most_rounds = 200;
    for (int round = 0; round == 0 || switch_sides(); ++round) {
      if (round == most_rounds)
        throw UnsupportedError("the seepage faces and rivers keep switching");
      apply_conditions(time);
      const bool same_step =
          length == factored_length_ ||
          std::abs(length - factored_length_) <= 1e-9 * std::min(length, factored_length_);
      if (!same_step || fixed_ != factored_fixed_ || leaks_ != factored_leaks_) factor(length);
      for (int pass = 0; pass < 2; ++pass) correct_heads(find_flows(length));
      find_flows(length);
    }
    if (std::isinf(length)) balance = water_balance(false, TimeUnit::second);
    add_to_balance(length);
  }

  std::vector<Field> fields() const {
    const auto make = [&](Quantity quantity) {
      return Field::of(quantity, Location::elements, standard_unit(quantity), cells_.count());
    };
    std::vector<Field> made{make(Quantity::pressure_head), make(Quantity::hydraulic_head),
                            make(Quantity::darcy_velocity)};
    for (Index e = 0; e < cells_.count(); ++e) {
      made[0].data[e] = state.heads[e] - elevation(centroid(cells_.mesh, e));
      made[1].data[e] = state.heads[e];
    }
    made[2].data = velocities();
    return made;
  }

  std::vector<double> velocities() const {
    std::vector<double> all;
    for (Index e = 0; e < cells_.count(); ++e) {
      const Point velocity = velocity_of(
          cells_, e, std::span(state.side_flows).subspan(cells_.slot({e, 0}), sides(e)));
      all.insert(all.end(), velocity.begin(), velocity.end());
    }
    return all;
  }

  FlowState state;
  Balance balance;

 private:
  Index sides(Index e) const { return static_cast<Index>(cells_.mesh.element(e).size()); }
  Index facet(Index e, Index local) const { return cells_.topology.facet({e, local}); }
  bool lumped() const { return cells_.model.physics.lumped_storage; }

  bool lumps_sources() const { return cells_.model.physics.lumped_sources; }

  double elevation(const Point& at) const {
    const Point& gravity = cells_.model.physics.gravity;
    if (cells_.mesh.projection == Projection::vertical) return at[1];
    return -(gravity[0] * at[0] + gravity[1] * at[1] + gravity[2] * at[2]);
  }

  // Takes the values at the start of `model`, which is that of the cells or a later copy of it.
  void set_parameters(const Model& model) {
    parameters_time_ = model.time.start;
    factored_length_ = 0;
    const std::vector<Tensor> tensors = conductivity_tensors(model);
    elements_.clear();
    for (Index e = 0; e < cells_.count(); ++e)
      elements_.push_back(conductances_of(cells_, e, tensors[e]));
    couplings_ = coupling_conductances(model, cells_.topology);
    for (std::size_t c = 0; c < couplings_.size(); ++c)
      couplings_[c] *= measure(cells_.mesh, cells_.topology.couplings()[c].higher);
    find_contacts();
    if (!model.physics.transient_flow) return;
    storage_ = cells_.values(Quantity::specific_storage, 0, parameters_time_);
    capacities_.assign(heads_.size(), 0);
    for (Index e = 0; e < cells_.count(); ++e) {
      storage_[e] *= cells_.volumes[e];
      if (!lumped()) capacities_[facets_ + e] = storage_[e];
      for (Index i = 0; lumped() && i < sides(e); ++i)
        capacities_[facet(e, i)] += storage_[e] / sides(e);
    }
  }

  // A side starts at the mean head of its elements or, as in today's Flow123d, at their mean
  // pressure.
  void set_initial_state(double start) {
    const std::vector<double> pressures = cells_.values(Quantity::initial_pressure_head, 0, start);
    for (Index e = 0; e < cells_.count(); ++e) {
      const Point centre = centroid(cells_.mesh, e);
      heads_[facets_ + e] = pressures[e] + centre[2];
      for (Index i = 0; i < sides(e); ++i) {
        const Index f = facet(e, i);
        const double rise =
            lumps_sources() ? elevation(centroid(cells_.mesh, Side{e, i})) - elevation(centre) : 0;
        heads_[f] +=
            (heads_[facets_ + e] + rise) / static_cast<double>(cells_.topology.sides(f).size());
      }
    }
  }

  // A seepage face gives up its head if too much comes in, and a river its leak below its bed.
  // Returns whether any side changed.
  bool switch_sides() {
    bool any = false;
    for (const Switch& side : switches_) {
      const bool is_off = is_switched_[side.facet];
      const double slack = 1e-10 * std::max(std::abs(side.head), 1.0);
      const double above = heads_[side.facet] - side.head;
      const double surplus = -state.boundary_flows[side.facet] - side.most_inflow;
      const bool changes = is_off                         ? above > slack
                           : std::isnan(side.most_inflow) ? above < -slack
                                                          : surplus > slack * side.conductance;
      if (changes) is_switched_[side.facet] = !is_off;
      any |= changes;
    }
    return any;
  }

  // At a facet, the flow out of the model is leak × head + outflow, unless its head is fixed.
  void apply_conditions(double time) {
    fixed_.assign(heads_.size(), false);
    leaks_.assign(facets_, 0);
    outflows_.assign(facets_, 0);
    kinds_.assign(facets_, ConditionKind::dirichlet);
    is_switched_.resize(facets_);
    switches_.clear();
    for (const Condition& condition : cells_.model.conditions) {
      if (condition.process != Process::flow || condition.items.on != Location::sides) continue;
      const std::vector<double> values =
          level_at(cells_.model, condition.times, condition.values, time);
      for (std::size_t i = 0; i < values.size(); ++i) {
        if (std::isnan(values[i])) continue;
        const Side side = condition.items.sides[i];
        const Index f = cells_.topology.facet(side);
        if (!fixed_[f]) kinds_[f] = condition.kind;
        const bool is_pressure = condition.head == HeadKind::pressure;
        const double head = values[i] + (is_pressure ? centroid(cells_.mesh, side)[2] : 0);
        const Constraints& bounds = condition.constraints;
        const bool is_off = bounds.any() && is_switched_[f];
        if (condition.kind == ConditionKind::dirichlet) {
          if (bounds.maximum)
            switches_.push_back({f, head, bounds.maximum->value * cells_.area(side),
                                 elements_[side.element].row_sums[side.local]});
          if (is_off) outflows_[f] -= switches_.back().most_inflow;
          if (!is_off) fixed_[f] = true;
          if (!is_off) heads_[f] = head;
        } else if (condition.kind == ConditionKind::cauchy) {
          const double leak = condition.coefficients.at(i) * cells_.area(side);
          if (bounds.any())
            switches_.push_back(
                {f, bounds.minimum.value_or(bounds.minimum_head.value_or(Bound{})).value});
          leaks_[f] += is_off ? 0 : leak;
          outflows_[f] -= leak * (is_off ? head - switches_.back().head : head);
        } else {
          outflows_[f] += values[i] * cells_.area(side);
        }
      }
    }
    sources_ = cells_.values(Quantity::water_source, 0, time);
    for (Index e = 0; e < cells_.count(); ++e) sources_[e] *= cells_.volumes[e];
    gains_.assign(heads_.size(), 0);
    for (Index e = 0; e < cells_.count(); ++e) {
      if (!lumps_sources()) gains_[facets_ + e] = sources_[e];
      for (Index i = 0; lumps_sources() && i < sides(e); ++i)
        gains_[facet(e, i)] += sources_[e] / sides(e);
    }
    for (const Index u : pinned_) fixed_[u] = true;
  }

  void find_contacts() {
    contacts_ = {};
    contact_conductances_.clear();
    const std::vector<Coupling>& links = cells_.topology.couplings();
    std::multimap<Index, std::size_t> links_of;
    for (std::size_t c = 0; c < links.size(); ++c) {
      if (couplings_[c] != 0) links_of.emplace(links[c].lower, c);
    }
    for (Index e = 0; e < cells_.count(); ++e) {
      for (Index i = 0; i < sides(e); ++i) {
        contacts_.members.push_back(facet(e, i));
        contact_conductances_.push_back(elements_[e].row_sums[i]);
      }
      for (auto [link, last] = links_of.equal_range(e); link != last; ++link) {
        contacts_.members.push_back(cells_.topology.facet(links[link->second].higher));
        contact_conductances_.push_back(couplings_[link->second]);
      }
      contacts_.close();
    }
  }

  void pin_floating_parts(const std::vector<Index>& parts) {
    std::vector<PartBooks> books(facets_);
    for (Index u = 0; u < heads_.size(); ++u) {
      const bool holds = fixed_[u] || capacities_[u] > 0 || (u < facets_ && leaks_[u] > 0);
      books[parts[u < facets_ ? u : facet(u - facets_, 0)]].add(
          holds, u < facets_ ? -outflows_[u] : sources_[u - facets_]);
    }
    const RunOptions quiet;
    for (Index e = 0; e < cells_.count(); ++e) {
      PartBooks& part = books[parts[facet(e, 0)]];
      if (!part.needs_pin(cells_.model, e, pinned_.empty() ? run_ : quiet)) continue;
      pinned_.push_back(facets_ + e);
      fixed_[facets_ + e] = true;
    }
  }

  void correct_heads(const std::vector<double>& excess) {
    std::vector<double> known(facets_);
    for (Index f = 0; f < facets_; ++f) known[f] = -excess[f];
    for (Index e = 0; e < cells_.count(); ++e) {
      for (std::size_t k = contacts_.offsets[e]; k < contacts_.offsets[e + 1]; ++k)
        known[contacts_.members[k]] -= contact_conductances_[k] * pivots_[e] * excess[facets_ + e];
    }
    for (Index f = 0; f < facets_; ++f) known[f] = fixed_[f] ? 0 : known[f];
    const std::vector<double> change = linear_.solve(known, 1e-3 * largest_magnitude(heads_));
    for (Index f = 0; f < facets_; ++f) heads_[f] += fixed_[f] ? 0 : change[f];
    for (Index e = 0; e < cells_.count(); ++e) {
      double gained = -excess[facets_ + e];
      for (std::size_t k = contacts_.offsets[e]; k < contacts_.offsets[e + 1]; ++k)
        gained += contact_conductances_[k] * change[contacts_.members[k]];
      heads_[facets_ + e] += pivots_[e] * gained;
    }
  }

  void factor(double length) {
    SparseMatrix matrix(facets_, contacts_);
    pin_floating_parts(matrix.connected_parts());
    pivots_.resize(cells_.count());
    for (Index e = 0; e < cells_.count(); ++e) {
      const std::span<const Index> touched = contacts_[e];
      const double* conductances = &contact_conductances_[contacts_.offsets[e]];
      const double diagonal = std::accumulate(conductances, conductances + touched.size(),
                                              capacities_[facets_ + e] / length);
      pivots_[e] = fixed_[facets_ + e] ? 0 : 1 / diagonal;
      for (std::size_t i = 0; i < touched.size(); ++i) {
        for (std::size_t j = 0; j < touched.size(); ++j) {
          const double direct = std::max(i, j) < sides(e) ? elements_[e].matrix[i][j]
                                : i == j                  ? conductances[i]
                                                          : 0;
          matrix.at(touched[i], touched[j]) +=
              direct - conductances[i] * conductances[j] * pivots_[e];
        }
      }
    }
    for (Index f = 0; f < facets_; ++f) matrix.at(f, f) += capacities_[f] / length + leaks_[f];
    matrix.isolate(fixed_);
    linear_.prepare(matrix);
    factored_length_ = length;
    factored_fixed_ = fixed_;
    factored_leaks_ = leaks_;
  }

  // Fills the state from the heads, and returns the net flow that leaves each unknown.
  std::vector<double> find_flows(double length) {
    std::vector<double> net(heads_.size());
    for (Index u = 0; u < net.size(); ++u) {
      net[u] = capacities_[u] * (heads_[u] - old_heads_[u]) / length +
               (u < facets_ ? leaks_[u] * heads_[u] + outflows_[u] : 0) - gains_[u];
    }
    state.heads.assign(heads_.begin() + facets_, heads_.end());
    state.side_flows.clear();
    for (Index e = 0; e < cells_.count(); ++e) {
      for (Index i = 0; i < sides(e); ++i) {
        const Index f = facet(e, i);
        double flow = 0;
        for (Index j = 0; j < sides(e); ++j) {
          flow += elements_[e].matrix[i][j] * (state.heads[e] - heads_[facet(e, j)]);
        }
        net[facets_ + e] += flow;
        net[f] -= flow;
        // What lumping stores at a side stays in its element.
        if (lumped() && !storage_.empty()) {
          flow -= storage_[e] / sides(e) * (heads_[f] - old_heads_[f]) / length;
        }
        state.side_flows.push_back(flow + (lumps_sources() ? sources_[e] / sides(e) : 0));
      }
    }
    state.coupling_flows.clear();
    for (std::size_t c = 0; c < couplings_.size(); ++c) {
      const Coupling& link = cells_.topology.couplings()[c];
      const Index side = cells_.topology.facet(link.higher);
      state.coupling_flows.push_back(couplings_[c] * (heads_[side] - state.heads[link.lower]));
      net[side] += state.coupling_flows.back();
      net[facets_ + link.lower] -= state.coupling_flows.back();
    }
    state.boundary_flows.resize(facets_);
    for (Index f = 0; f < facets_; ++f) {
      state.boundary_flows[f] = leaks_[f] * heads_[f] + outflows_[f] - (fixed_[f] ? net[f] : 0);
    }
    return net;
  }

  void add_to_balance(double length) {
    const double span = std::isinf(length) ? 1 : length;
    for (Index f = 0; f < facets_; ++f) book(balance, kinds_[f], -state.boundary_flows[f] * span);
    balance.sources += std::accumulate(sources_.begin(), sources_.end(), 0.0) * span;
    for (Index u = 0; u < heads_.size(); ++u) {
      balance.stored += capacities_[u] * (heads_[u] - old_heads_[u]);
    }
  }

  const Cells& cells_;
  const RunOptions& run_;
  Index facets_;
  std::vector<double> heads_;  // Of the facets, then of the elements.
  std::vector<double> old_heads_;
  std::vector<double> capacities_;
  std::vector<double> storage_;
  std::vector<Conductances> elements_;
  std::vector<double> couplings_;
  std::vector<bool> fixed_;
  std::vector<Index> pinned_;
  std::vector<double> leaks_;
  std::vector<double> outflows_;
  std::vector<double> sources_;
  std::vector<double> gains_;  // The sources, at the unknowns that get them.
  std::vector<ConditionKind> kinds_;
  // A side whose condition changes its kind at a head: a seepage face, or else a river with a bed.
  struct Switch {
    Index facet = 0;
    double head = 0;
    double most_inflow = missing;
    double conductance = 0;
  };
  std::vector<Switch> switches_;
  std::vector<bool> is_switched_;
  double parameters_time_ = 0;
  Cliques contacts_;  // For each element: its own facets, then those of the sides that it lies on.
  std::vector<double> contact_conductances_;
  std::vector<double> pivots_;  // One over each element's diagonal; 0 if its head is fixed.
  SymmetricSolver linear_;
  double factored_length_ = 0;
  std::vector<bool> factored_fixed_;
  std::vector<double> factored_leaks_;
};

Darcy::Darcy(const Cells& cells, const RunOptions& run)
    : system_(std::make_unique<System>(cells, run)) {}
Darcy::~Darcy() = default;

// Data hold from one time to the next, so the middle of a step names its level safely.
void Darcy::advance(double from, double to) { system_->solve((from + to) / 2, to - from); }
void Darcy::settle(double time) { system_->solve(time, HUGE_VAL); }
const FlowState& Darcy::state() const { return system_->state; }
const Balance& Darcy::balance() const { return system_->balance; }
std::vector<double> Darcy::velocities() const { return system_->velocities(); }
std::vector<Field> Darcy::fields() const { return system_->fields(); }

}  // namespace gwio::solver
