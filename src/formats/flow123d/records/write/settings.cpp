// The kinds of equation, their times, their solvers and their output.

#include "formats/flow123d/records/write/writing.hpp"

#include <gwio/hydraulics.hpp>

#include <algorithm>
#include <cmath>

namespace gwio::flow123d {
namespace {

bool is_level(const Mesh& mesh) {
  return std::all_of(mesh.nodes.begin(), mesh.nodes.end(),
                     [&](const Point& node) { return node[2] == mesh.nodes[0][2]; });
}

void write_yaml_flow_kind(DeckWriting& deck) {
  const Physics& physics = deck.model.physics;
  Node& flow = deck.record(deck.flow);
  const bool stays = type_of(flow) == "Flow_Richards_LMH" ||
                     (type_of(flow) == "Flow_Darcy_MH" && !physics.lumped_sources);
  if (!stays) set_type(flow, "Flow_Darcy_LMH");
  if (!stays && physics.transient_flow && !physics.lumped_storage) {
    deck.cells.report(Effect::approximated, "the storage",
                      "it is lumped on the sides, as Flow123d 4 needs", Topic::discretisation);
  }
  if (physics.gravity != Physics{}.gravity) {
    flow.set("gravity", Node::of(physics.gravity));
  } else if (physics.transient_flow && !physics.lumped_sources && !is_level(deck.model.mesh)) {
    flow.set("gravity", Node::of(Point{})).comments = {
        " With gravity, Flow123d would distort the initial heads. Without it, a pressure is the "
        "hydraulic head."};
  }
}

void write_solute_kind(DeckWriting& deck) {
  const Physics& physics = deck.model.physics;
  const bool is_galerkin = deck.is_galerkin;
  if (deck.is_yaml()) set_type(deck.record(deck.solute), "Coupling_OperatorSplitting");
  Node& substances = deck.record(deck.solute).set("substances", Node::array());
  // Flow123d writes these names into XML as they are.
  for (const std::string& name : deck.cells.species_names(deck.is_yaml() ? "<&\"" : "")) {
    const std::size_t s = substances.children.size();
    Node& item = substances.children.emplace_back(Node::of(name));
    if (s >= deck.model.species.size() || deck.model.species[s].molar_mass == 1) continue;
    item = Node::record();
    item.set("name", Node::of(name));
    item.set("molar_mass", Node::of(deck.model.species[s].molar_mass));
  }
  const char* galerkin = deck.is_yaml()                           ? "Solute_AdvectionDiffusion_DG"
                         : deck.generation == Generation::con_1_8 ? "SoluteTransport_DG"
                                                                  : "AdvectionDiffusion_DG";
  Node& transport = deck.record(deck.transport);
  set_type(transport, is_galerkin      ? galerkin
                      : deck.is_yaml() ? "Solute_Advection_FV"
                                       : "TransportOperatorSplitting");
  if (!is_galerkin && deck.generation < Generation::con_1_8) {
    transport.set("sorption_enable", Node::flag(physics.sorption));
    transport.set("dual_porosity", Node::flag(physics.dual_porosity));
  }
  if (physics.scheme != (is_galerkin ? TransportScheme::discontinuous_galerkin
                                     : TransportScheme::explicit_upwind) &&
      physics.scheme != TransportScheme::automatic) {
    deck.cells.report(Effect::approximated, "the scheme of transport",
                      is_galerkin ? "it is discontinuous Galerkin" : "it is explicit upwinding",
                      Topic::discretisation);
  }
}

// Before 1.8, `init_dt` is the length of every step.
void write_steps(DeckWriting& deck, const std::string& equation, bool is_implicit) {
  const TimeSettings& time = deck.model.time;
  const auto suggest = [&](const char* key, double value) {
    deck.root.suggest(text::concat(equation, "/time/", key), deck.time_node(equation, value));
  };
  if (time.start != 0) suggest("start_time", time.start);
  suggest("end_time", deck.cells.end_time());
  // A first step of exactly one second would leave the decays out.
  constexpr double short_of_a_second = 0.999;
  const auto limit = [&](double step) {
    return step == 1 && !deck.model.decays.empty() && deck.is_yaml() && equation == deck.solute
               ? short_of_a_second
               : step;
  };
  if (deck.generation < Generation::con_1_8) {
    if (is_implicit) suggest("init_dt", deck.cells.time_step());
  } else if (is_implicit) {
    suggest("max_dt", limit(deck.cells.time_step()));
    if (time.first_step) suggest("init_dt", limit(*time.first_step));
  } else if (time.transport_step || !deck.model.decays.empty()) {
    const double longest = std::min(time.transport_step.value_or(HUGE_VAL),
                                    time.save_step.value_or(deck.cells.end_time() - time.start));
    if (time.transport_step || limit(longest) != longest) suggest("max_dt", limit(longest));
  }
}

void write_saving(DeckWriting& deck, const std::string& equation, bool is_flow) {
  const TimeSettings& time = deck.model.time;
  const bool has_step = time.save_step || time.save_times.empty();
  if (!deck.is_yaml()) {
    const SavePaths paths = save_paths(deck.generation, is_flow);
    const bool has_list = deck.generation == Generation::con_1_8 && !time.save_times.empty();
    if (has_step || !has_list)
      deck.record(equation).suggest(paths.step, Node::of(deck.cells.save_step()));
    if (has_list) deck.record(equation).suggest(paths.times, Node::of(time.save_times));
    return;
  }
  Node list = Node::array();
  if (has_step)
    list.children.emplace_back(Node::record())
        .set("step", deck.time_node(equation,
                                    time.save_step > 0 ? *time.save_step : deck.cells.save_step()));
  for (const double moment : time.save_times) {
    const Node value = deck.time_node(equation, moment);
    Node& item = list.children.emplace_back(value);
    if (value.kind == Node::Kind::array) (item = Node::record()).set("begin", value);
  }
  deck.record(equation).suggest(is_flow ? "output/times" : "output_stream/times", std::move(list));
}

// The defaults leave errors of 1e-4 in a head, and a failed solve does not stop the run.
Node petsc_solver(const DeckWriting& deck, bool is_symmetric) {
  Node solver = Node::typed("Petsc");
  solver.set("r_tol", Node::of(1e-13));
  solver.set("a_tol", Node::of(deck.is_yaml() ? 0 : 1e-30));
  solver.set("max_it", Node::whole(10'000));
  if (!deck.is_yaml()) return solver;
  solver.set("options", Node::of(text::concat(
                            is_symmetric ? "-ksp_type cg -pc_type icc -pc_factor_levels 3"
                                         : "-ksp_type bcgs -pc_type ilu -pc_factor_levels 5",
                            " -ksp_diagonal_scale -ksp_diagonal_scale_fix -ksp_divtol 1e300")));
  return solver;
}

// The tolerance of the switching is a rate: here a millionth of what a metre of head drives through
// a typical element.
double switching_tolerance(const Cells& cells) {
  const Mesh& mesh = cells.model.mesh;
  const std::vector<Tensor> tensors = conductivity_tensors(cells.model);
  const std::vector<double> sections = cross_sections(cells.model);
  std::vector<double> rates;
  for (Index e = 0; e < tensors.size(); ++e) {
    const double spanned = dimension(mesh.types[e]);
    const double rate =
        cells.computed[e]
            ? tensors[e][0] * sections[e] * std::pow(std::abs(measure(mesh, e)), 1 - 2 / spanned)
            : 0;
    if (rate > 0) rates.push_back(rate);
  }
  if (rates.empty()) rates.push_back(1);
  std::nth_element(rates.begin(), rates.begin() + std::ssize(rates) / 4, rates.end());
  return std::pow(10, std::floor(std::log10(rates[rates.size() / 4])) - 6);
}

Node words(std::initializer_list<std::string_view> names) {
  Node list = Node::array();
  for (const std::string_view name : names) list.children.push_back(Node::of(name));
  return list;
}

void write_yaml_settings(DeckWriting& deck) {
  const std::vector<Condition>& conditions = deck.model.conditions;
  Node& flow = deck.record(deck.flow);
  if (std::any_of(conditions.begin(), conditions.end(),
                  [](const Condition& one) { return one.constraints.any(); })) {
    flow.suggest("nonlinear_solver/tolerance", Node::of(switching_tolerance(deck.cells)));
  }
  flow.suggest("nonlinear_solver/linear_solver", petsc_solver(deck, true));
  flow.suggest("output/fields", words({"piezo_head_p0", "pressure_p0", "velocity_p0"}));
  const auto of_transport = [&](const std::string& path, std::string_view result,
                                bool is_galerkin) {
    Node field = is_galerkin ? Node::record() : Node::of(result);
    if (is_galerkin) field.set("field", Node::of(result));
    if (is_galerkin && declared_version(deck.root) >= 3)
      field.set("interpolation", Node::of("P0_value"));
    Node list = Node::array();
    list.children.push_back(std::move(field));
    deck.record(path).suggest("output/fields", std::move(list));
    if (is_galerkin) deck.record(path).suggest("solver", petsc_solver(deck, false));
  };
  if (!deck.solute.empty()) of_transport(deck.transport, "conc", deck.is_galerkin);
  if (!deck.heat.empty()) of_transport(deck.heat, "temperature", true);
}

void write_con_settings(DeckWriting& deck) {
  const bool is_1_8 = deck.generation == Generation::con_1_8;
  const auto of_equation = [&](const std::string& path, std::string_view name, bool is_implicit,
                               std::initializer_list<std::string_view> fields) {
    Node& equation = deck.record(path);
    if (is_implicit) equation.suggest("solver", petsc_solver(deck, path == deck.flow));
    const std::string holder = is_1_8 && path != deck.flow ? "" : "output/";
    if (equation.find(holder + "output_stream/file") != nullptr) return;
    Node& stream = equation.suggest(holder + "output_stream", Node::record());
    if (!is_1_8) stream.set("name", Node::of(name));
    stream.set("file", Node::of(text::concat(name, ".pvd")));
    stream.set("format/TYPE", Node::of("vtk"));
    if (is_1_8) equation.set(holder + "output_fields", words(fields));
    for (const std::string_view field : fields) {
      if (!is_1_8) equation.set(text::concat("output/", field), Node::of(name));
    }
  };
  of_equation(deck.flow, "flow", true, {"pressure_p0", "piezo_head_p0", "velocity_p0"});
  if (!deck.solute.empty())
    of_equation(deck.solute, "transport", deck.is_galerkin, {is_1_8 ? "conc" : "conc_mobile_p0"});
  if (!deck.heat.empty()) of_equation(deck.heat, "heat", true, {"temperature"});
}

}  // namespace

void write_frame(DeckWriting& deck) {
  const Physics& physics = deck.model.physics;
  if (deck.is_yaml() && deck.model.time.start < 0) {
    throw UnsupportedError("Flow123d cannot start before the time 0", "shift the model's times");
  }
  if (deck.is_yaml()) {
    write_yaml_flow_kind(deck);
  } else {
    set_type(deck.record(deck.flow), !physics.transient_flow  ? "Steady_MH"
                                     : physics.lumped_storage ? "Unsteady_LMH"
                                                              : "Unsteady_MH");
  }
  if (!deck.solute.empty()) write_solute_kind(deck);
  if (!deck.heat.empty())
    set_type(deck.record(deck.heat),
             deck.is_yaml() ? "Heat_AdvectionDiffusion_DG" : "HeatTransfer_DG");
}

void write_times(DeckWriting& deck) {
  const Model& model = deck.model;
  const auto is_timed = [](const KeyValues& values) { return values.times.size() > 1; };
  const bool has_later_flow =
      !deck.plans.empty() &&
      std::any_of(deck.plans[0].keys.begin(), deck.plans[0].keys.end(), is_timed);
  const bool is_stale = deck.stale.has(Part::times);
  if (model.physics.transient_flow && is_stale) {
    write_steps(deck, deck.flow, true);
    write_saving(deck, deck.flow, true);
  } else if (!model.physics.transient_flow && deck.generation >= Generation::con_1_8 &&
             (is_stale || has_later_flow)) {
    // Steady flow is solved again at each later record, but only within times of its own.
    const bool stands_alone = deck.solute.empty() && deck.heat.empty();
    if (model.time.start != 0)
      deck.record(deck.flow).suggest("time/start_time",
                                     deck.time_node(deck.flow, model.time.start));
    if (model.time.end && (has_later_flow || stands_alone))
      deck.record(deck.flow).suggest("time/end_time", deck.time_node(deck.flow, *model.time.end));
    if (has_later_flow && deck.is_yaml() && deck.stale.has(Part::frame))
      deck.record(deck.flow).suggest("output/add_input_times", Node::flag(true));
  }
  for (const std::string* equation : {&deck.solute, &deck.heat}) {
    if (equation->empty() || !is_stale) continue;
    if (deck.is_yaml() && !model.physics.transient_transport && !model.physics.transient_flow) {
      // A few implicit steps of millions of years end in the steady state.
      constexpr double endless = 1e16;
      deck.record(*equation).set("time/end_time", Node::of(endless));
      deck.record(*equation).set("time/max_dt", Node::of(endless / 4));
      deck.record(*equation).set("output_stream/times", Node::of(std::array{endless}));
      continue;
    }
    write_steps(deck, *equation, equation == &deck.heat || deck.is_galerkin);
    write_saving(deck, *equation, false);
  }
}

void write_run_settings(DeckWriting& deck) {
  if (deck.is_yaml()) return write_yaml_settings(deck);
  write_con_settings(deck);
}

}  // namespace gwio::flow123d
