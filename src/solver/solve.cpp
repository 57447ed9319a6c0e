#include "solver/solve.hpp"

#include "solver/nodal/flow.hpp"
#include "solver/omissions.hpp"
#include "solver/upwind/upwind.hpp"
#include "solver/volumes/volumes.hpp"

#include <gwio/io.hpp>
#include <gwio/operations.hpp>
#include <gwio/query.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace gwio {
namespace solver {
namespace {

Model prepared(const Model& model, const RunOptions& run) {
  Report report;
  Model cells = without_markers(model, report);
  for (const Loss& loss : report.entries()) {
    const bool changes_results =
        loss.topic == Topic::physics || loss.topic == Topic::discretisation;
    if (!changes_results || loss.effect == Effect::noted) continue;
    warn(run, model,
         std::string(name(loss.effect)) + " " + loss.subject + " (" + loss.reason + ")");
  }
  return cells;
}

bool holds_velocity(const std::vector<Field>& fields) {
  for (const Field& field : fields) {
    const bool fits = field.quantity == Quantity::darcy_velocity ||
                      field.quantity == Quantity::plane_velocity_polynomial;
    // A .dac has the arrays of a velocity even if they hold no values.
    for (std::size_t i = 0; fits && i < field.data.size(); i += field.components) {
      if (!std::isnan(field.data[i])) return true;
    }
  }
  return false;
}

// What the implicit schemes need to know of the flow, with a level for each flow step.
class FlowRecord {
 public:
  explicit FlowRecord(const Cells& cells) {
    for (Index e = 0; e < cells.count(); ++e) {
      for (Index i = 0; i < cells.mesh.element(e).size(); ++i) flux_.sides.push_back({e, i});
    }
  }

  void add(const Darcy& flow, double time) {
    const auto append = [time](Field& field, const std::vector<double>& values) {
      field.times.push_back(time);
      field.data.insert(field.data.end(), values.begin(), values.end());
    };
    append(flux_, flow.state().side_flows);
    append(velocity_, flow.velocities());
  }

  void move_into(Model& model) {
    std::erase_if(model.fields,
                  [](const Field& old) { return old.quantity == Quantity::darcy_velocity; });
    model.fields.push_back(std::move(flux_));
    model.fields.push_back(std::move(velocity_));
  }

 private:
  Field flux_{"water_flux", Quantity::user, Location::sides, Unit("m3/s")};
  Field velocity_ = Field::of(Quantity::darcy_velocity, Location::elements, Unit("m/s"), 0);
};

// Each step of the transport gets the fields of the last flow step that is not later.
std::vector<Step> with_flow(const Results& transport, const std::vector<Step>& flow) {
  std::vector<Step> steps;
  std::size_t latest = 0;
  for (std::size_t i = 0; i < transport.size(); ++i) {
    Step& step = steps.emplace_back(transport.step(i));
    while (latest + 1 < flow.size() && flow[latest + 1].time <= step.time * (1 + 1e-9)) ++latest;
    step.fields.insert(step.fields.begin(), flow[latest].fields.begin(), flow[latest].fields.end());
  }
  return steps;
}

// The start, and the times within the run at which the data of flow change.
std::vector<double> steady_flow_times(const Model& model) {
  std::set<double> times{model.time.start};
  for (const Field& field : model.fields) {
    if (field.level_count() > 1 && process_affected(model, field) == Process::flow)
      times.insert(field.times.begin() + 1, field.times.end());
  }
  for (const Condition& condition : model.conditions) {
    if (condition.level_count() > 1 && condition.process == Process::flow)
      times.insert(condition.times.begin() + 1, condition.times.end());
  }
  std::erase_if(times, [&](double time) {
    return time < model.time.start || (model.time.end && time > *model.time.end);
  });
  times.insert(model.time.start);
  return {times.begin(), times.end()};
}

void warn_of_inner_outflow(const Cells& cells, const FlowState& flow, const RunOptions& run) {
  for (Index facet = 0; facet < flow.boundary_flows.size() && !cells.model.physics.convective_form;
       ++facet) {
    if (cells.topology.is_outer(facet) || !(flow.boundary_flows[facet] > 0)) continue;
    return warn(run, cells.model,
                "in the schemes on control volumes, water that leaves through an inner side takes "
                "no solute along");
  }
}

Solution solve_with_flow(Model model, std::optional<TransportScheme> scheme, const RunOptions& run,
                         double most_updates) {
  const Cells cells(model);
  const bool transient = model.physics.transient_flow;
  std::optional<Upwind> upwind;
  if (scheme == TransportScheme::explicit_upwind) {
    upwind.emplace(cells, run);
  } else if (scheme) {
    check_for_volumes(model, *scheme, run);
  }
  Darcy flow(cells, run);
  std::optional<FlowRecord> record;
  if (upwind) {
    upwind->set_flow(flow.state());
  } else if (scheme) {
    record.emplace(cells);
    if (!transient) record->add(flow, model.time.start);
  }
  std::vector<Step> steps;
  const std::vector<double> changes = transient ? std::vector<double>() : steady_flow_times(model);
  // Steady flow is solved again whenever its data change, and each solution is a step.
  std::size_t next_change = 1;
  const auto settle_until = [&](double time) {
    for (; next_change < changes.size() && changes[next_change] <= time + 1e-9 * std::abs(time);
         ++next_change) {
      flow.settle(changes[next_change]);
      if (upwind) upwind->set_flow(flow.state());
      if (record) record->add(flow, changes[next_change]);
    }
  };
  const std::vector<double> times = transient || upwind ? save_times(model.time) : changes;
  double last_step = 0;
  for (const double time : times) {
    const double from = steps.empty() ? time : steps.back().time;
    const std::vector<double> ends = transient
                                         ? step_ends(model, from, time, last_step, Process::flow)
                                         : with_changes(model, from, time);
    for (std::size_t i = 1; i < ends.size(); ++i) {
      last_step = ends[i] - ends[i - 1];
      if (transient) {
        report_progress(run, "flow", (ends[i] - times.front()) / (times.back() - times.front()));
        flow.advance(ends[i - 1], ends[i]);
        if (upwind) upwind->set_flow(flow.state());
        if (record) record->add(flow, ends[i - 1]);
      }
      if (upwind) {
        const double updates = (times.back() - times.front()) / upwind->longest_step() *
                               cells.count() *
                               static_cast<double>(std::max<std::size_t>(model.species.size(), 1));
        if (updates > most_updates) throw TooManySteps("the explicit steps would be too many");
        const std::vector<double> spans = with_changes(model, ends[i - 1], ends[i]);
        for (std::size_t k = 1; k < spans.size(); ++k) upwind->advance(spans[k - 1], spans[k]);
      }
      settle_until(ends[i]);
    }
    steps.push_back({static_cast<Id>(steps.size()), time, flow.fields()});
    for (Field& field : upwind ? upwind->fields() : std::vector<Field>()) {
      steps.back().fields.push_back(std::move(field));
    }
  }
  Solution solution{{}, upwind ? upwind->balances() : std::vector<Balance>()};
  if (record) {
    warn_of_inner_outflow(cells, flow.state(), run);
    record->move_into(model);
    solution = solve_by_volumes(model, *scheme, run);
    steps = with_flow(*solution.model.results, steps);
  }
  solution.balances.insert(solution.balances.begin(), flow.balance());
  solution.model = Model{{}, model.mesh, std::move(model.sets)};
  solution.model.mesh.links = {};
  solution.model.mesh.projection = Projection::none;
  if (scheme) {
    for (const Species& species : model.species) solution.model.species.push_back({species.name});
  }
  solution.model.results = make_results(std::move(steps));
  return solution;
}

}  // namespace

Model without_markers(const Model& model, Report& report) {
  Model cells = to_cell_form(model, report);
  Report of_markers;
  remove_markers(cells, of_markers);
  return cells;
}

TransportScheme scheme_for(const Model& model, std::optional<TransportScheme> wanted) {
  const TransportScheme asked = wanted.value_or(model.physics.scheme);
  if (asked == TransportScheme::discontinuous_galerkin) return TransportScheme::fv_ncfe;
  if (asked != TransportScheme::automatic) return asked;
  const bool disperses = std::any_of(model.fields.begin(), model.fields.end(), causes_dispersion);
  return disperses || !model.physics.transient_transport || !model.physics.flow
             ? TransportScheme::fv_ncfe
             : TransportScheme::explicit_upwind;
}

Solution solve_on_cells(Model model, std::optional<TransportScheme> scheme, const RunOptions& run,
                        double most_updates) {
  const Physics& physics = model.physics;
  if (scheme == TransportScheme::explicit_upwind && !(physics.flow && physics.transient_transport))
    throw UnsupportedError("the upwind scheme needs a problem of flow and transient transport");
  // A run without an end is refused before the flow is solved.
  if ((physics.flow && physics.transient_flow) || (scheme && physics.transient_transport))
    save_times(model.time);
  if (scheme && scheme != TransportScheme::explicit_upwind) {
    // `omissions` names what this changes.
    Report named_elsewhere;
    simplify_solutes(model, named_elsewhere);
    model.time.sample_step.reset();
  }
  if (physics.flow) return solve_with_flow(std::move(model), scheme, run, most_updates);
  check_for_volumes(model, scheme.value(), run);
  return solve_by_volumes(model, *scheme, run);
}

}  // namespace solver

bool causes_dispersion(const Field& field) {
  using enum Quantity;
  constexpr std::array causes{longitudinal_dispersivity, transverse_dispersivity, diffusion,
                              bulk_diffusion, plane_dispersion_tensor};
  return std::count(causes.begin(), causes.end(), field.quantity) > 0 &&
         solver::largest_magnitude(field.data) > 0;
}

Solution solve(const Model& model, const SolveOptions& options) {
  using namespace solver;
  validate(model);
  const RunOptions run = with_steady_progress(options.run);
  const bool transport = model.physics.mass && !options.flow_only;
  if (model.mesh.element_count() == 0 || (!model.physics.flow && !transport)) {
    throw ModelError("the model poses no problem of flow or transport",
                     "a mesh becomes one when it is converted to a deck");
  }
  Method method{options.native && is_nodal(model), options.flow_only};
  if (transport && !method.on_nodes) {
    method.scheme = scheme_for(model, options.scheme);
    if (options.scheme.value_or(model.physics.scheme) == TransportScheme::discontinuous_galerkin)
      warn(run, model, "FV-NCFE stands in for the discontinuous Galerkin scheme");
  }
  if (const std::vector<std::string> omitted = omissions(model, method); !omitted.empty())
    warn(run, model, fmt::format("the reference solver leaves out {}", fmt::join(omitted, ", ")));
  warn_of_overruled_conductivities(model, run);
  Solution solution =
      method.on_nodes
          ? solve_on_nodes(model, run)
          : solve_on_cells(model.physics.flow ? prepared(model, run) : model, method.scheme, run);
  // So that writing the results cannot overwrite the input.
  solution.model.source.files = model.source.files;
  return solution;
}

void supply_velocity(Model& model, Format format, Report& report, const RunOptions& run) {
  using solver::holds_velocity;
  if (format != Format::ftrans || !model.physics.flow || holds_velocity(model.fields)) return;
  const std::size_t steps = model.results ? model.results->size() : 0;
  if (steps > 0 && holds_velocity(model.results->step(steps - 1).fields)) return;
  Model cells = to_cell_form(model, report);
  remove_markers(cells, report);
  std::erase_if(cells.fields,
                [](const Field& old) { return old.quantity == Quantity::darcy_velocity; });
  // A trial with still water shows whether the format takes the model at all.
  cells.fields.push_back(Field::of(Quantity::darcy_velocity, Location::elements, Unit("m/s"),
                                   cells.mesh.element_count(), 0));
  MemoryFiles trial;
  write(cells, "deck.ini", {format, {nullptr, run.on_progress, run.threads}, &trial});
  trial.contents.clear();
  const Solution flow = solve(cells, {{}, true, run});
  for (Field& field : flow.model.results->step(flow.model.results->size() - 1).fields) {
    if (field.quantity == Quantity::darcy_velocity) cells.fields.back() = std::move(field);
  }
  model = std::move(cells);
  report.add(model.physics.transient_flow ? Effect::approximated : Effect::noted, Topic::physics,
             "the velocity",
             model.physics.transient_flow ? "it is the reference solver's, at the last time"
                                          : "it comes from the reference solver");
}

}  // namespace gwio
