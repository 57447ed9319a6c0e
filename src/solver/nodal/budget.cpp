// The water budget of heads that are given. What each node lacks must come from its condition.

#include "solver/nodal/flow.hpp"
#include "solver/nodal/loads.hpp"
#include "solver/omissions.hpp"
#include "solver/run.hpp"

#include <gwio/query.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

namespace gwio::solver {
namespace {

struct Term {
  double inflow = 0;
  double outflow = 0;

  void add(double entered) { (entered > 0 ? inflow : outflow) += std::abs(entered); }
};

// The heads at one time, and how fast they rise, in metres and the model's unit of time.
struct HeadState {
  double time = 0;
  std::vector<double> heads{};
  std::vector<double> rates{};
};

// What some elements do with the water at each of their nodes.
class NodeFlows {
 public:
  explicit NodeFlows(Aquifer of_aquifer) : aquifer(std::move(of_aquifer)) {}

  void update(const HeadState& state, double time) {
    if (aquifer.is_nonlinear() || matrices.conductance.size() == 0)
      matrices = aquifer.assemble(state.heads, state.heads);
    if (aquifer.sources_change() || sources.empty()) sources = aquifer.sources(time, state.heads);
    stored = state.rates.empty() ? std::vector(sources.size(), 0.0)
                                 : matrices.storage.times(state.rates);
    lacks.resize(sources.size());
    for (Index n = 0; n < lacks.size(); ++n)
      lacks[n] = outflow(n, state.heads, {}) + stored[n] - sources[n];
  }

  /// From a node to all others that are not `within`.
  double outflow(Index node, const std::vector<double>& heads,
                 const std::vector<bool>& within) const {
    const SparseMatrix& matrix = matrices.conductance;
    double sum = 0;
    for (int i = matrix.starts[node]; i < matrix.starts[node + 1]; ++i) {
      if (within.empty() || !within[matrix.columns[i]])
        sum += matrix.values[i] * (heads[matrix.columns[i]] - heads[node]);
    }
    return sum;
  }

  /// The share of each node in the elements' size.
  std::vector<double> sizes() const {
    std::vector<double> sums(aquifer.mesh.nodes.size());
    for (const Index e : aquifer.elements) {
      const auto corners = static_cast<double>(aquifer.corners(e).size());
      const double share = std::abs(measure(aquifer.mesh, e)) / corners;
      for (const Index node : aquifer.corners(e)) sums[node] += share;
    }
    return sums;
  }

  Aquifer aquifer;
  NodalMatrices matrices;
  std::vector<double> sources;
  std::vector<double> stored;
  std::vector<double> lacks;
};

class Bookkeeper {
 public:
  Bookkeeper(const Model& model, const TableOptions& options)
      : model_(model), whole_(Aquifer(model)), loads_(whole_.aquifer), sizes_(whole_.sizes()) {
    const Unit rate = Unit("m3/s").with(model.time_unit);
    table.columns = {{"time", Unit(std::string(symbol(model.time_unit))), Column::Reals()},
                     {"term", {}, Column::Texts()},
                     {"inflow", rate, Column::Reals()},
                     {"outflow", rate, Column::Reals()}};
    for (const double size : sizes_) shares_.push_back(size > 0 ? 1 : 0);
    if (!options.sets.empty()) choose(options.sets);
  }

  void add(HeadState state) {
    for (Index n = 0; n < sizes_.size(); ++n) {
      const bool is_known =
          std::isfinite(state.heads[n] + (state.rates.empty() ? 0 : state.rates[n]));
      if (!is_known && sizes_[n] > 0)
        throw ModelError(
            fmt::format("node {} has no head at time {:g}", model_.mesh.node_ids[n], state.time));
      if (is_known) continue;
      state.heads[n] = 0;
      if (!state.rates.empty()) state.rates[n] = 0;
    }
    // The heads are those that the conditions just before this time have led to.
    const double before = model_.physics.transient_flow
                              ? state.time - 1e-9 * (state.time - model_.time.start)
                              : model_.time.start;
    whole_.update(state, before);
    if (zone_) zone_->update(state, before);
    const NodeFlows& own = zone_ ? *zone_ : whole_;
    std::vector<double> entered(sizes_.size());
    for (const auto& [kind, term] : condition_terms(state, before, entered))
      add_row(state.time, name(kind), term);
    Term sources;
    Term storage;
    Term neighbours;
    for (Index n = 0; n < sizes_.size(); ++n) {
      if (shares_[n] == 0) continue;
      sources.add(own.sources[n]);
      storage.add(-own.stored[n]);
      if (!nodes_.empty()) neighbours.add(-whole_.outflow(n, state.heads, nodes_));
      if (zone_ && shares_[n] < 1) neighbours.add(own.lacks[n] - shares_[n] * entered[n]);
    }
    add_row(state.time, "sources", sources);
    add_row(state.time, "storage", storage);
    if (zone_ || !nodes_.empty()) add_row(state.time, "neighbours", neighbours);
    note_imbalance(state.time, entered);
  }

  Table table;
  double worst_imbalance = 0;  ///< As a share of the whole model's turnover.
  double worst_time = 0;

 private:
  void choose(const std::vector<std::string>& names) {
    const Mesh& mesh = model_.mesh;
    std::vector<bool> elements;
    for (const std::string& name : names) {
      const Selection& items = model_.set(name).items;
      std::vector<bool>& marks = items.on == Location::elements ? elements : nodes_;
      marks.resize(items.on == Location::elements ? mesh.element_count() : mesh.nodes.size());
      for (const Index item : items.indices) marks[item] = true;
      for (const Side side : items.sides) {
        for (const Index node : (items.on == Location::edges ? edge_nodes : side_nodes)(mesh, side))
          marks[node] = true;
      }
    }
    if (!elements.empty() && !nodes_.empty())
      throw ModelError("a budget is for sets of elements or for sets of nodes, not for both");
    for (Index n = 0; n < nodes_.size(); ++n) shares_[n] = nodes_[n] ? shares_[n] : 0;
    if (elements.empty()) return;
    zone_.emplace(whole_.aquifer);
    std::erase_if(zone_->aquifer.elements, [&](Index e) { return !elements[e]; });
    if (zone_->aquifer.elements.empty()) throw ModelError("the set has no active element");
    // A condition on the zone's border is shared by size, so that the zones add up to the whole.
    shares_ = zone_->sizes();
    for (Index n = 0; n < shares_.size(); ++n)
      shares_[n] = shares_[n] > 0 ? shares_[n] / sizes_[n] : 0;
  }

  std::map<ConditionKind, Term> condition_terms(const HeadState& state, double time,
                                                std::vector<double>& entered) const {
    std::vector<Load> loads = loads_.during(time, time, state.heads);
    // The heads alone tell what passes a fixed head, or a condition that may be at a bound.
    const auto takes_the_rest = [](const Load& load) {
      return load.kind == ConditionKind::dirichlet || std::isfinite(load.least_head) ||
             std::isfinite(load.most_head) || std::isfinite(load.least_inflow) ||
             std::isfinite(load.most_inflow);
    };
    std::stable_partition(loads.begin(), loads.end(), std::not_fn(takes_the_rest));
    std::map<ConditionKind, Term> terms;
    for (const Load& load : loads) {
      Term& term = terms[load.kind];
      if (std::isnan(load.value) || sizes_[load.node] == 0) continue;
      const double head = state.heads[load.node];
      const NodeLaw law = load.law(head > load.value ? Regime::outward : Regime::given);
      const double inflow = takes_the_rest(load) ? whole_.lacks[load.node] - entered[load.node]
                                                 : law.inflow - law.leak * head;
      entered[load.node] += inflow;
      term.add(shares_[load.node] * inflow);
    }
    return terms;
  }

  // Node by node, since errors of both signs would hide each other in the totals.
  void note_imbalance(double time, const std::vector<double>& entered) {
    double unexplained = 0;
    double turnover = 0;
    for (Index n = 0; n < entered.size(); ++n) {
      unexplained += std::abs(whole_.lacks[n] - entered[n]);
      turnover += std::abs(entered[n]) + std::abs(whole_.sources[n]) + std::abs(whole_.stored[n]);
    }
    if (turnover == 0 || unexplained <= worst_imbalance * turnover) return;
    worst_imbalance = unexplained / turnover;
    worst_time = time;
  }

  void add_row(double time, std::string_view name, const Term& term) {
    std::get<Column::Reals>(table.columns[0].cells).push_back(time);
    std::get<Column::Texts>(table.columns[1].cells).emplace_back(name);
    std::get<Column::Reals>(table.columns[2].cells).push_back(term.inflow);
    std::get<Column::Reals>(table.columns[3].cells).push_back(term.outflow);
  }

  const Model& model_;
  NodeFlows whole_;
  Loads loads_;
  std::vector<double> sizes_;
  std::optional<NodeFlows> zone_;  // Of a set of elements.
  std::vector<bool> nodes_;        // Of a set of nodes.
  std::vector<double> shares_;     // How much of each node's conditions is booked.
};

std::vector<double> nodal_values(const Model& model, const Field* field, const Unit& unit,
                                 double time) {
  if (field == nullptr || field->on != Location::nodes || field->components != 1 ||
      field->item_count() != model.mesh.nodes.size())
    return {};
  const std::span<const double> level = field->values(field->level_at(time));
  std::vector<double> values(level.begin(), level.end());
  const double factor = factor_to(model, *field, unit);
  for (double& value : values) value *= factor;
  return values;
}

HeadState stored_state(const Model& model, std::size_t index) {
  const std::string rate_name = "head_rate";
  const Step step = model.results->partial_step(index, {"hydraulic_head", rate_name});
  HeadState state{step.time};
  for (const Field& field : step.fields) {
    if (field.quantity == Quantity::hydraulic_head && state.heads.empty())
      state.heads = nodal_values(model, &field, Unit("m"), step.time);
    if (field.name == rate_name && model.physics.transient_flow)
      state.rates = nodal_values(model, &field, Unit("m/s").with(model.time_unit), step.time);
  }
  if (state.heads.empty())
    throw ModelError(fmt::format("step {} has no heads on nodes", index + 1));
  return state;
}

// Returns whether the heads have changed at all.
bool take_mean_rates(const Model& model, std::size_t index, HeadState& state) {
  const double start = model.time.start;
  const HeadState earlier =
      index > 0 ? stored_state(model, index - 1)
                : HeadState{start,
                            nodal_values(model, model.find(Quantity::initial_head, Location::nodes),
                                         Unit("m"), start)};
  if (earlier.heads.empty() || !(earlier.time < state.time))
    throw ModelError(
        fmt::format("step {} has no rates of the heads, and no earlier heads", index + 1));
  state.rates.resize(state.heads.size());
  for (std::size_t n = 0; n < state.rates.size(); ++n)
    state.rates[n] = (state.heads[n] - earlier.heads[n]) / (state.time - earlier.time);
  return largest_magnitude(state.rates) > 0;
}

void require_budget(const Model& model, const TableOptions& options) {
  validate(model);
  if (!options.fields.empty() || options.slice || !options.probes.empty())
    throw ModelError("a budget can be chosen only by steps and by sets");
  if (!is_nodal(model)) {
    throw UnsupportedError("a budget needs a flow model with its heads and conditions on nodes",
                           "gwio::solve gives the balance of any other");
  }
  const Physics& physics = model.physics;
  const char* refused = physics.unsaturated                                  ? "unsaturated flow"
                        : physics.density_driven                             ? "density effects"
                        : physics.free_surface && !is_unconfined_plan(model) ? "the free surface"
                                                                             : nullptr;
  if (refused != nullptr)
    throw UnsupportedError(fmt::format("the budget cannot account for {}", refused));
  const std::vector<std::string> omitted = omissions(model, {true, true});
  if (!omitted.empty())
    warn(options.run, model, fmt::format("the budget leaves out {}", fmt::join(omitted, ", ")));
}

void book_steps(const Model& model, const TableOptions& options, Bookkeeper& books) {
  std::vector<std::size_t> steps = options.steps;
  steps.resize(steps.empty() ? model.results->size() : steps.size());
  if (options.steps.empty()) std::iota(steps.begin(), steps.end(), std::size_t{0});
  bool has_mean_rates = false;
  for (const std::size_t index : steps) {
    report_progress(options.run, "budget",
                    static_cast<double>(index) / static_cast<double>(model.results->size()));
    // Initial heads are given, not computed, so they have no budget.
    if (model.physics.transient_flow && model.results->time(index) <= model.time.start) continue;
    HeadState state = stored_state(model, index);
    if (model.physics.transient_flow && largest_magnitude(state.rates) == 0)
      has_mean_rates |= take_mean_rates(model, index, state);
    books.add(std::move(state));
  }
  if (books.table.row_count() == 0)
    throw ModelError("the initial state of transient flow has no budget");
  if (has_mean_rates)
    warn(options.run, model,
         "the results have no rates of the heads, so storage is the mean since the step before");
}

}  // namespace
}  // namespace gwio::solver

gwio::Table gwio::budget(const Model& model, const TableOptions& options) {
  using namespace solver;
  require_budget(model, options);
  Bookkeeper books(model, options);
  if (model.results && model.results->size() > 0) {
    book_steps(model, options, books);
  } else {
    const Field* initial = model.find(Quantity::initial_head, Location::nodes);
    HeadState state{model.time.start, nodal_values(model, initial, Unit("m"), model.time.start)};
    if (state.heads.empty() || model.physics.transient_flow || !options.steps.empty())
      throw ModelError("a budget needs results, and the model has none", "gwio::solve makes them");
    books.add(std::move(state));
  }
  constexpr double tolerated = 0.01;
  if (books.worst_imbalance > tolerated) {
    warn(options.run, model,
         fmt::format("the heads do not balance the flows at the nodes: by {:.1f} % of the turnover "
                     "at time {:g}",
                     100 * books.worst_imbalance, books.worst_time));
  }
  return std::move(books.table);
}
