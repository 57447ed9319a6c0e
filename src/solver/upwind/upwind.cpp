#include "solver/upwind/upwind.hpp"

#include <algorithm>
#include <utility>

namespace gwio::solver {

Upwind::Upwind(const Cells& cells, const RunOptions& run)
    : cells_(cells),
      run_(run),
      reactions_(std::make_unique<Reactions>(cells, cells.model.time.start)),
      substances_(reactions_->initial_state()) {
  for (Index s = 0; s < substances_.size(); ++s) {
    balances_.push_back(mass_balance(cells.model, s));
    balances_.back().stored = -reactions_->mass(substances_[s]);
  }
  for (const Condition& condition : cells.model.conditions) {
    if (condition.process != Process::mass || condition.kind != ConditionKind::cauchy) continue;
    throw UnsupportedError("the upwind scheme has no Cauchy condition of transport",
                           "choose the scheme FV-NCFE (SolveOptions::scheme)");
  }
}

// At a facet, all water that arrives mixes, and leaves in the shares of the flows that depart.
void Upwind::set_flow(const FlowState& flow) {
  struct Stream {
    Index element;
    double toward_facet;
  };
  const Topology& topology = cells_.topology;
  std::vector<std::vector<Stream>> streams(topology.facet_count());
  for (std::size_t c = 0; c < topology.couplings().size(); ++c) {
    const Coupling& link = topology.couplings()[c];
    streams[topology.facet(link.higher)].push_back({link.lower, -flow.coupling_flows[c]});
  }
  transfers_.clear();
  inflows_.clear();
  leaving_.assign(cells_.count(), 0);
  std::vector<double> in(cells_.count());
  std::vector<double> out(cells_.count());
  for (Index f = 0; f < streams.size(); ++f) {
    for (const Side side : topology.sides(f)) {
      streams[f].push_back({side.element, flow.side_flows[cells_.slot(side)]});
    }
    const double outside = flow.boundary_flows[f];
    double arriving = std::max(-outside, 0.0);
    for (const Stream& stream : streams[f]) arriving += std::max(stream.toward_facet, 0.0);
    for (const auto& [element, rate] : streams[f]) {
      if (arriving == 0) break;
      const double share = std::abs(rate) / arriving;
      if (rate > 0 && outside > 0) leaving_[element] += share * outside;
      if (rate >= 0) continue;
      if (outside < 0) inflows_.push_back({f, element, -share * outside});
      for (const Stream& donor : streams[f]) {
        if (donor.toward_facet > 0)
          transfers_.push_back({donor.element, element, share * donor.toward_facet});
      }
    }
  }
  for (const Transfer& transfer : transfers_) {
    out[transfer.from] += transfer.rate;
    in[transfer.to] += transfer.rate;
  }
  for (const Transfer& inflow : inflows_) in[inflow.to] += inflow.rate;
  sinking_.resize(cells_.count());
  outflows_.resize(cells_.count());
  for (Index e = 0; e < cells_.count(); ++e) {
    sinking_[e] =
        cells_.model.physics.sinks_keep_solute ? 0 : std::max(in[e] - out[e] - leaving_[e], 0.0);
    outflows_[e] = out[e] + leaving_[e] + sinking_[e];
  }
}

double Upwind::longest_step() const {
  double longest = HUGE_VAL;
  for (Index e = 0; e < cells_.count(); ++e)
    longest = std::min(longest, pore_volume(e) / outflows_[e]);
  return longest;
}

Upwind::Supply Upwind::supply_of(Index species, double time) const {
  const Model& model = cells_.model;
  Supply supply{std::vector<double>(cells_.count()),
                cells_.values(Quantity::concentration_source, 0, time, species),
                cells_.values(Quantity::source_exchange_rate, 0, time, species),
                cells_.values(Quantity::source_concentration, 0, time, species)};
  const std::vector<double> mass = cells_.values(Quantity::mass_source, 0, time, species);
  const double production = species < model.species.size() ? model.species[species].production : 0;
  for (Index e = 0; e < cells_.count(); ++e) {
    supply.constant[e] += production + mass[e] / reactions_->porosity(e);
  }
  std::vector<double> entering(cells_.topology.facet_count());
  for (const Condition& condition : model.conditions) {
    if (condition.process != Process::mass || condition.species.value_or(species) != species)
      continue;
    const std::vector<double> values = level_at(model, condition.times, condition.values, time);
    for (std::size_t i = 0; i < condition.items.sides.size(); ++i) {
      const Side side = condition.items.sides[i];
      if (std::isnan(values[i])) continue;
      if (condition.kind == ConditionKind::dirichlet) {
        entering[cells_.topology.facet(side)] = values[i];
      } else {
        supply.through_sides[side.element] -= values[i] * cells_.area(side);
        book(supply.rates, condition.kind, -values[i] * cells_.area(side));
      }
    }
  }
  for (const Transfer& inflow : inflows_) {
    supply.through_sides[inflow.to] += inflow.rate * entering[inflow.from];
    book(supply.rates, ConditionKind::dirichlet, inflow.rate * entering[inflow.from]);
  }
  return supply;
}

void Upwind::advect(Index species, const Supply& supply, double length) {
  std::vector<double>& c = substances_[species].mobile.dissolved;
  Balance& balance = balances_[species];
  std::vector<double> gain = supply.through_sides;
  for (const auto& [from, to, rate] : transfers_) {
    gain[from] -= rate * c[from];
    gain[to] += rate * c[from];
  }
  double carried_out = 0;
  for (Index e = 0; e < cells_.count(); ++e) {
    const double lack = supply.target[e] - c[e];
    const double source =
        supply.constant[e] +
        supply.exchange_rate[e] * (lack > 0 || cells_.model.physics.two_way_sources ? lack : 0);
    const double made = source * pore_volume(e) - sinking_[e] * c[e];
    carried_out += leaving_[e] * c[e];
    balance.sources += made * length;
    c[e] += (gain[e] + made - leaving_[e] * c[e]) * length / pore_volume(e);
  }
  book(balance, std::nullopt, -carried_out * length);
  for (const Exchange& rate : supply.rates.exchanges) {
    book(balance, rate.kind, rate.inflow * length);
    book(balance, rate.kind, -rate.outflow * length);
  }
}

void Upwind::take_reactions_at(double time) {
  if (reactions_->holds_at(time)) return;
  const auto earlier = std::exchange(reactions_, std::make_unique<Reactions>(cells_, time));
  for (std::size_t s = 0; s < substances_.size(); ++s) {
    balances_[s].sources -= earlier->mass(substances_[s]);
    reactions_->take_over(*earlier, substances_[s]);
    balances_[s].sources += reactions_->mass(substances_[s]);
  }
}

// A longer step would take more than there is, or overshoot a source's concentration.
double Upwind::stable_step(const std::vector<Supply>& supplies) const {
  double fastest = 1 / longest_step();
  for (Index e = 0; e < cells_.count(); ++e) {
    const double flushing =
        cells_.model.physics.two_way_sources ? outflows_[e] / pore_volume(e) : 0;
    for (const Supply& supply : supplies)
      fastest = std::max(fastest, supply.exchange_rate[e] + flushing);
  }
  return 1 / fastest;
}

void Upwind::advance(double from, double to) {
  const TimeSettings& time = cells_.model.time;
  const std::size_t parts = step_count(to - from, time.transport_step.value_or(HUGE_VAL));
  const auto end_of = [&](std::size_t part) {
    return part == parts
               ? to
               : from + (to - from) * static_cast<double>(part) / static_cast<double>(parts);
  };
  // Data that change steadily are taken at the start of each step. Others hold for all of them.
  if (!time.sample_step) {
    take_steps(from, to, parts);
    return;
  }
  for (std::size_t part = 0; part < parts; ++part) {
    for (double now = end_of(part); now < end_of(part + 1);)
      now = take_steps(now, end_of(part + 1), 1);
  }
}

double Upwind::take_steps(double from, double to, std::size_t parts) {
  const TimeSettings& time = cells_.model.time;
  const bool is_single = time.sample_step.has_value();
  const double moment = is_single ? from : (from + to) / 2;
  take_reactions_at(moment);
  std::vector<Supply> supplies;
  for (Index s = 0; s < substances_.size(); ++s) supplies.push_back(supply_of(s, moment));
  const std::size_t steps =
      parts * step_count((to - from) / static_cast<double>(parts), stable_step(supplies));
  const double length = (to - from) / static_cast<double>(steps);
  const double end = is_single && steps > 1 ? from + length : to;
  for (std::size_t step = 0; step < (is_single ? 1 : steps); ++step) {
    const double now = from + length * static_cast<double>(step);
    report_progress(run_, "transport", (now - time.start) / (time.end.value_or(to) - time.start));
    for (Index s = 0; s < substances_.size(); ++s) advect(s, supplies[s], length);
    if (is_single) take_reactions_at(end);
    if (step == 0) reactions_->prepare(length);
    reactions_->share(substances_);
    if (cells_.model.physics.saves_before_decay && (is_single || step + 1 == steps))
      before_decay_ = substances_;
    reactions_->react(substances_, balances_);
  }
  return end;
}

std::vector<Field> Upwind::fields() const {
  std::vector<Field> fields;
  const auto add = [&](Quantity quantity, Index species, const Zone& zone) {
    Field& field =
        fields.emplace_back(Field::of(quantity, Location::elements, standard_unit(quantity), 0));
    if (species < cells_.model.species.size()) field.species = species;
    field.data = zone.dissolved;
  };
  const std::vector<Substance>& shown = before_decay_.empty() ? substances_ : before_decay_;
  for (Index s = 0; s < shown.size(); ++s) {
    add(Quantity::concentration, s, shown[s].mobile);
    if (cells_.model.physics.dual_porosity) {
      add(Quantity::immobile_concentration, s, shown[s].immobile);
    }
  }
  return fields;
}

std::vector<Balance> Upwind::balances() const {
  std::vector<Balance> closed = balances_;
  for (Index s = 0; s < closed.size(); ++s) closed[s].stored += reactions_->mass(substances_[s]);
  return closed;
}

}  // namespace gwio::solver
