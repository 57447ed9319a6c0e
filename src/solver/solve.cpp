#include "model/traits.hpp"
#include "model/values.hpp"
#include "solver/upwind/upwind.hpp"
#include "solver/volumes/volumes.hpp"

#include <gwio/operations.hpp>

#include <algorithm>

namespace gwio {
namespace solver {
namespace {

// Whether the solver keeps the field's values at the start for the whole run.
bool is_held(const Field& field, std::optional<TransportScheme> scheme) {
  const Quantity quantity = field.quantity;
  const bool of_medium = quantity >= Quantity::porosity && quantity <= Quantity::reaction_exponent;
  return is_conductivity_form(field) || quantity == Quantity::cross_section ||
         quantity == Quantity::specific_storage || quantity == Quantity::coupling_factor ||
         (of_medium && scheme == TransportScheme::explicit_upwind);
}

void warn_of_omissions(const Model& model, std::optional<TransportScheme> scheme,
                       const RunOptions& run) {
  const Physics& physics = model.physics;
  const auto is_constrained = [](const Condition& any) { return any.constraints.any(); };
  const std::array<std::pair<bool, const char*>, 5> omissions{{
      {physics.density_driven, "density effects"},
      {physics.heat, "heat transport"},
      {physics.unsaturated, "unsaturated flow"},
      {physics.free_surface, "the free surface"},
      {std::any_of(model.conditions.begin(), model.conditions.end(), is_constrained),
       "the conditions' constraints"},
  }};
  std::string list;
  for (const auto& [present, what] : omissions) {
    if (present) list.append(list.empty() ? "" : ", ").append(what);
  }
  for (const Field& field : model.fields) {
    if (field.level_count() > 1 && is_held(field, scheme)) {
      list.append(list.empty() ? "" : ", ").append("the later values of " + model.label(field));
    }
    if (field.quantity != Quantity::native || !has_nonzero(field.data)) continue;
    list.append(list.empty() ? "" : ", ").append(model.label(field));
  }
  if (!list.empty()) warn(run, model, "the reference solver leaves out " + list);
}

Model prepared(const Model& model, const RunOptions& run) {
  Report report;
  Model cells = to_cell_form(model, report);
  for (const Loss& loss : report.entries()) {
    if (loss.topic != Topic::physics || loss.effect == Effect::noted) continue;
    warn(run, model,
         std::string(name(loss.effect)) + " " + loss.subject + " (" + loss.reason + ")");
  }
  remove_markers(cells, report);
  return cells;
}

TransportScheme scheme_for(const Model& model, const SolveOptions& options) {
  const TransportScheme asked = options.scheme.value_or(model.physics.scheme);
  if (asked == TransportScheme::discontinuous_galerkin) {
    warn(options.run, model, "FV-NCFE stands in for the discontinuous Galerkin scheme");
    return TransportScheme::fv_ncfe;
  }
  if (asked != TransportScheme::automatic) return asked;
  const bool disperses = std::any_of(model.fields.begin(), model.fields.end(), causes_dispersion);
  return disperses || !model.physics.transient_transport || !model.physics.flow
             ? TransportScheme::fv_ncfe
             : TransportScheme::explicit_upwind;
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

Solution solve_with_flow(Model model, std::optional<TransportScheme> scheme,
                         const RunOptions& run) {
  const Cells cells(model);
  const bool transient = model.physics.transient_flow;
  Darcy flow(cells, run);
  std::optional<Upwind> upwind;
  std::optional<FlowRecord> record;
  if (scheme == TransportScheme::explicit_upwind) {
    upwind.emplace(cells, run).set_flow(flow.state());
  } else if (scheme) {
    record.emplace(cells);
    if (!transient) record->add(flow, model.time.start);
  }
  std::vector<Step> steps;
  const std::vector<double> times =
      transient || upwind ? save_times(model.time) : std::vector{model.time.start};
  for (const double time : times) {
    const double from = steps.empty() ? time : steps.back().time;
    const std::vector<double> ends =
        transient ? step_ends(model, from, time) : with_changes(model, from, time);
    for (std::size_t i = 1; i < ends.size(); ++i) {
      if (transient) {
        report_progress(run, "flow", (ends[i] - times.front()) / (times.back() - times.front()));
        flow.advance(ends[i - 1], ends[i]);
        if (upwind) upwind->set_flow(flow.state());
        if (record) record->add(flow, ends[i - 1]);
      }
      if (upwind) upwind->advance(ends[i - 1], ends[i]);
    }
    steps.push_back({static_cast<Id>(steps.size()), time, flow.fields()});
    for (Field& field : upwind ? upwind->fields() : std::vector<Field>()) {
      steps.back().fields.push_back(std::move(field));
    }
  }
  Solution solution{{}, upwind ? upwind->balances() : std::vector<Balance>()};
  if (record) {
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
}  // namespace solver

bool causes_dispersion(const Field& field) {
  using enum Quantity;
  constexpr std::array causes{longitudinal_dispersivity, transverse_dispersivity, diffusion,
                              bulk_diffusion, plane_dispersion_tensor};
  return std::count(causes.begin(), causes.end(), field.quantity) > 0 && has_nonzero(field.data);
}

Solution solve(const Model& model, const SolveOptions& options) {
  using namespace solver;
  validate(model);
  const bool transport = model.physics.mass && !options.flow_only;
  if (model.mesh.element_count() == 0 || (!model.physics.flow && !transport)) {
    throw ModelError("the model poses no problem of flow or transport",
                     "a mesh becomes one when it is converted to a deck");
  }
  const auto scheme = transport ? std::optional(scheme_for(model, options)) : std::nullopt;
  warn_of_omissions(model, scheme, options.run);
  if (scheme == TransportScheme::explicit_upwind &&
      !(model.physics.flow && model.physics.transient_transport)) {
    throw UnsupportedError("the upwind scheme needs a problem of flow and transient transport");
  }
  Solution solution = model.physics.flow
                          ? solve_with_flow(prepared(model, options.run), scheme, options.run)
                          : solve_by_volumes(model, *scheme, options.run);
  // So that writing the results cannot overwrite the input.
  solution.model.source.files = model.source.files;
  return solution;
}

}  // namespace gwio
