#include "solver/nodal/loads.hpp"

#include <gwio/query.hpp>

#include <algorithm>
#include <cmath>

namespace gwio::solver {
namespace {

// Beyond rounding, so that a node that rests on its bound does not switch for ever.
bool exceeds(double a, double b) { return a - b > 1e-10 * std::min(std::abs(a), std::abs(b)); }

bool is_flux(ConditionKind kind) {
  return kind == ConditionKind::neumann || kind == ConditionKind::total_flux;
}

// A number in the model's units.
struct Amount {
  double factor = 1;
  bool is_summed = false;  // A flux that is already multiplied by the thickness.
};

Amount amount_in(const Model& model, const Unit& unit, ConditionKind kind) {
  const auto summed = unit.factor_to(standard_unit(Quantity::transmissivity, model.time_unit));
  if (summed && is_flux(kind)) return {*summed, true};
  const Unit wanted = standard_unit(Process::flow, kind, model.time_unit);
  if (const std::optional<double> factor = unit.factor_to(wanted)) return {*factor};
  throw ModelError("a flow condition has the unit " + unit.symbol() +
                   ", which does not convert to " + wanted.symbol());
}

double bound_at(const Model& model, const std::optional<Bound>& bound, double time) {
  if (!bound || !bound->series) return bound ? bound->value : missing;
  for (const TimeSeries& series : model.time_series) {
    if (series.id == *bound->series) return series.at(time);
  }
  throw ModelError("a constraint names a time series that the model does not have");
}

// The sides around a node that carry its condition.
struct Opening {
  double measure = 0;
  double area = 0;  // With the thickness.

  double times(const Amount& amount) const { return amount.is_summed ? measure : area; }
};

// The bounds of one condition at one time.
class Bounds {
 public:
  Bounds(const Model& model, const Condition& condition, double time)
      : kind_(bound_kind(condition)),
        minimum_(bound_at(model, condition.constraints.minimum, time)),
        maximum_(bound_at(model, condition.constraints.maximum, time)),
        least_head_(bound_at(model, condition.constraints.minimum_head, time)),
        most_head_(bound_at(model, condition.constraints.maximum_head, time)) {
    if (condition.constraints.minimum || condition.constraints.maximum)
      amount_ = amount_in(model, bound_unit(model, condition), kind_);
  }

  // fmin and fmax pass over a bound that is missing.
  void apply(Load& load, const Opening& opening) const {
    const double factor = amount_.factor * (is_flux(kind_) ? opening.times(amount_) : 1);
    const bool of_head = !is_flux(kind_) && kind_ != ConditionKind::well;
    load.least_head = std::fmax(load.least_head, least_head_);
    load.most_head = std::fmin(load.most_head, most_head_);
    if (of_head) {
      load.least_head = std::fmax(load.least_head, factor * minimum_);
      load.most_head = std::fmin(load.most_head, factor * maximum_);
    } else if (load.gives_head()) {
      // As in FEFLOW, these count inflow as positive.
      load.least_inflow = std::fmax(load.least_inflow, factor * minimum_);
      load.most_inflow = std::fmin(load.most_inflow, factor * maximum_);
    } else {
      load.value = -std::fmin(std::fmax(-load.value, factor * minimum_), factor * maximum_);
    }
    if (load.kind == ConditionKind::dirichlet)
      load.value = std::min(std::max(load.value, load.least_head), load.most_head);
  }

 private:
  ConditionKind kind_;
  double minimum_;
  double maximum_;
  double least_head_;
  double most_head_;
  Amount amount_;
};

double transferred(const Load& load, double head) {
  return (load.value > head ? load.leak_in : load.leak_out) * (load.value - head);
}

Regime next_of_transfer(const Load& load, Regime regime, double head) {
  const double inflow =
      transferred(load, std::min(std::max(head, load.least_head), load.most_head));
  Regime next = head > load.value ? Regime::outward : Regime::given;
  if (!exceeds(head, load.value) && !exceeds(load.value, head) && regime <= Regime::outward)
    next = regime;
  const Regime linear = load.leak_in == load.leak_out ? Regime::given : next;
  if (head < load.least_head) next = Regime::least_head;
  if (head > load.most_head) next = Regime::most_head;
  if (inflow < load.least_inflow) next = Regime::least_inflow;
  if (inflow > load.most_inflow) next = Regime::most_inflow;
  // Going straight from one bound to another could swing between them for ever.
  const bool jumps = regime > Regime::outward && next != regime;
  return jumps || next <= Regime::outward ? linear : next;
}

}  // namespace

NodeLaw Load::law(Regime regime) const {
  if (std::isnan(value)) return {};
  if (regime == Regime::least_inflow || regime == Regime::most_inflow) {
    const double bound = regime == Regime::least_inflow ? least_inflow : most_inflow;
    if (std::isfinite(bound)) return {missing, bound};
  }
  if (regime == Regime::least_head || regime == Regime::most_head) {
    const double bound = regime == Regime::least_head ? least_head : most_head;
    if (std::isfinite(bound))
      return gives_head() ? NodeLaw{missing, transferred(*this, bound)} : NodeLaw{bound};
  }
  if (kind == ConditionKind::dirichlet) return {value};
  if (kind != ConditionKind::cauchy) return {missing, value};
  const double leak = regime == Regime::outward ? leak_out : leak_in;
  return {missing, leak * value, leak};
}

Regime Load::next_regime(Regime regime, double head, double inflow) const {
  if (std::isnan(value)) return Regime::given;
  if (kind == ConditionKind::cauchy) return next_of_transfer(*this, regime, head);
  switch (regime) {
    case Regime::least_inflow: return exceeds(value, head) ? Regime::given : regime;
    case Regime::most_inflow: return exceeds(head, value) ? Regime::given : regime;
    case Regime::least_head: return exceeds(value, inflow) ? Regime::given : regime;
    case Regime::most_head: return exceeds(inflow, value) ? Regime::given : regime;
    default: break;
  }
  if (gives_head() && exceeds(least_inflow, inflow)) return Regime::least_inflow;
  if (gives_head() && exceeds(inflow, most_inflow)) return Regime::most_inflow;
  if (!gives_head() && exceeds(least_head, head)) return Regime::least_head;
  if (!gives_head() && exceeds(head, most_head)) return Regime::most_head;
  return Regime::given;
}

bool is_load(const Model& model, const Condition& condition) {
  if (condition.process != Process::flow || condition.items.on != Location::nodes ||
      condition.kind == ConditionKind::gradient) {
    return false;
  }
  // A solid gives no depth over which a flux could have been summed.
  return !amount_in(model, unit_of(model, condition), condition.kind).is_summed ||
         model.mesh.dimension() == 2;
}

bool is_on_feature_alone(const Model& model, const Condition& condition) {
  if (!is_flux(condition.kind) && condition.kind != ConditionKind::cauchy) return false;
  const Mesh& mesh = model.mesh;
  std::vector<bool> has_kind(mesh.nodes.size());
  for (const Condition& other : model.conditions) {
    if (other.process != Process::flow || other.kind != condition.kind) continue;
    for (const Index node : other.items.indices) has_kind[node] = true;
  }
  std::vector<bool> on_feature(mesh.nodes.size());
  std::vector<bool> on_side(mesh.nodes.size());
  const unsigned highest = mesh.dimension();
  for (Index e = 0; e < mesh.element_count(); ++e) {
    const bool is_feature = dimension(mesh.types[e]) < highest;
    for (const Index node : mesh.element(e)) on_feature[node] = on_feature[node] || is_feature;
    for (Index local = 0; !is_feature && local < side_count(mesh.types[e]); ++local) {
      const Corners nodes = side_nodes(mesh, {e, local});
      if (!std::all_of(nodes.begin(), nodes.end(), [&](Index node) { return has_kind[node]; }))
        continue;
      for (const Index node : nodes) on_side[node] = true;
    }
  }
  const std::vector<Index>& nodes = condition.items.indices;
  return std::any_of(nodes.begin(), nodes.end(),
                     [&](Index node) { return on_feature[node] && !on_side[node]; });
}

Loads::Loads(const Aquifer& aquifer) : aquifer_(aquifer) {
  for (const Condition& condition : aquifer.model.conditions) {
    if (is_load(aquifer.model, condition)) conditions_.push_back(&condition);
  }
  find_faces(ConditionKind::neumann);
  find_faces(ConditionKind::cauchy);
}

// An inner side is found from both of its elements, and so acts twice, as it does in FEFLOW.
void Loads::find_faces(ConditionKind kind) {
  const Mesh& mesh = aquifer_.mesh;
  std::vector<std::optional<std::size_t>> load_at;
  std::size_t count = 0;
  for (const Condition* condition : conditions_) {
    const bool fits = is_flux(kind) ? is_flux(condition->kind) : condition->kind == kind;
    if (fits) load_at.resize(mesh.nodes.size());
    for (const Index node : condition->items.indices) {
      if (fits) load_at[node] = count;
      ++count;
    }
  }
  if (load_at.empty()) return;
  for (const Index e : aquifer_.elements) {
    if (dimension(mesh.types[e]) < aquifer_.dimension) continue;
    for (Index local = 0; local < side_count(mesh.types[e]); ++local) {
      const Corners nodes = side_nodes(mesh, {e, local});
      if (!std::all_of(nodes.begin(), nodes.end(), [&](Index node) { return load_at[node]; }))
        continue;
      Face& face = faces_.emplace_back(Face{e, {}, integrate(mesh, nodes).shares});
      for (const Index node : nodes) face.loads.push_back(*load_at[node]);
    }
  }
}

std::vector<Load> Loads::during(double from, double to, std::span<const double> heads) const {
  const Model& model = aquifer_.model;
  const std::size_t up = model.mesh.projection > Projection::horizontal ? 1 : 2;
  // Just before the end, since the next level may begin there.
  const double end = to - 1e-9 * (to - from);
  std::vector<Load> loads;
  for (const Condition* condition : conditions_) {
    Load load{0, condition->kind};
    const double factor = amount_in(model, unit_of(model, *condition), load.kind).factor;
    const std::vector<double> values =
        values_at(model, *condition, load.gives_head() ? end : (from + to) / 2);
    for (std::size_t i = 0; i < values.size(); ++i) {
      load.node = condition->items.indices[i];
      load.value = (load.gives_head() ? factor : -factor) * values[i];
      if (load.gives_head() && condition->head == HeadKind::pressure)
        load.value += model.mesh.nodes[load.node][up] + model.mesh.origin[up];
      loads.push_back(load);
    }
  }

  const Parameter rate_in(model, Quantity::transfer_rate_in, end);
  const Parameter rate_out(model, Quantity::transfer_rate_out, end);
  std::vector<Opening> openings(loads.size());
  for (const Face& face : faces_) {
    const auto is_off = [&](std::size_t load) { return std::isnan(loads[load].value); };
    if (std::any_of(face.loads.begin(), face.loads.end(), is_off)) continue;
    for (std::size_t k = 0; k < face.loads.size(); ++k) {
      Load& load = loads[face.loads[k]];
      const double area = face.shares[k] * aquifer_.thickness(face.element, heads[load.node]);
      openings[face.loads[k]].measure += face.shares[k];
      openings[face.loads[k]].area += area;
      if (load.kind != ConditionKind::cauchy) continue;
      const auto leak_of = [&](const Parameter& rate) {
        return rate.value_or(face.element, missing) * (rate.is_summed() ? face.shares[k] : area);
      };
      // One rate stands for both if the other is not given.
      const double in = std::isnan(leak_of(rate_in)) ? leak_of(rate_out) : leak_of(rate_in);
      const double out = std::isnan(leak_of(rate_out)) ? in : leak_of(rate_out);
      load.leak_in += std::fmax(in, 0);
      load.leak_out += std::fmax(out, 0);
    }
  }

  std::size_t next = 0;
  for (const Condition* condition : conditions_) {
    const Amount amount = amount_in(model, unit_of(model, *condition), condition->kind);
    const Bounds bounds(model, *condition, end);
    for (const std::size_t last = next + condition->items.size(); next < last; ++next) {
      if (is_flux(condition->kind)) loads[next].value *= openings[next].times(amount);
      if (!std::isnan(loads[next].value)) bounds.apply(loads[next], openings[next]);
    }
  }
  return loads;
}

}  // namespace gwio::solver
