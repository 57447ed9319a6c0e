#include "support/problems.hpp"

#include <gwio/build.hpp>
#include <gwio/feflow/parts.hpp>

#include <algorithm>
#include <cmath>

namespace gwio::testing {
namespace {

using Catch::Contains;
using Catch::Equals;

std::string left_out_of(const Verdict& verdict) {
  std::string list;
  for (const std::string& name : verdict.left_out) list += name + "; ";
  return list;
}

std::string left_out_via(const Model& model, Format format, bool flow_only = false) {
  return left_out_of(verify(model, {.via = format, .flow_only = flow_only}));
}

Where near_point(double x, double y) {
  return [=](const Point& at) { return std::hypot(at[0] - x, at[1] - y) < 1e-9; };
}

// 4 m by 2 m, between the heads 12 and 10, as FEFLOW would hold it.
Model nodal_site(Index cells_per_metre = 1) {
  const Index n = cells_per_metre;
  Model model = flow_model(grid(ElementType::triangle, {4 * n, 2 * n, 1}, {4, 2, 1}), 1e-4);
  add_on_nodes(model, ConditionKind::dirichlet, at_x(0), constant(12));
  add_on_nodes(model, ConditionKind::dirichlet, at_x(4), constant(10));
  return model;
}

void add_plume(Model& model) {
  model.physics.mass = model.physics.transient_transport = true;
  model.species.push_back({"salt"});
  model.time = {0, 8e3, 2e3};
  add_field(model, Quantity::porosity, constant(0.25));
  add_on_nodes(model, ConditionKind::dirichlet, at_x(0), constant(1), Process::mass);
}

// A .con or a .fem as it comes back, so that the format has its defaults in it.
Model as_read(const Model& model, Format format) {
  const std::string name = format == Format::fem ? "site.fem" : "site.con";
  return written(model, name, {format}).read();
}

// Every kind of flow condition and parameter that a nodal model and a deck both have.
Model rich_nodal_site() {
  Model model = flow_model(grid(ElementType::triangle, {4, 3, 1}, {4, 3, 1}), 1e-4);
  const Where on_north = [](const Point& at) { return at[1] == 3 && at[0] > 0 && at[0] < 4; };
  add_on_nodes(model, ConditionKind::dirichlet, at_x(0), constant(12));
  // The river gains at one end and loses at the other.
  add_on_nodes(model, ConditionKind::cauchy, at_x(4), [](const Point& at) { return 9 + at[1]; });
  add_on_nodes(model, ConditionKind::neumann, on_north, constant(1e-5));
  add_on_nodes(model, ConditionKind::well, near_point(2, 1), constant(3e-5));
  add_field(model, Quantity::transfer_rate_in, constant(1e-4));
  add_field(model, Quantity::transfer_rate_out, constant(1e-4));
  add_field(model, Quantity::anisotropy_ratio, constant(0.5));
  add_field(model, Quantity::anisotropy_angle, constant(30));
  add_field(model, Quantity::recharge, constant(-1e-6));
  add_field(model, Quantity::specific_storage, constant(0.1));
  model.fields.push_back(Field::of(Quantity::initial_head, Location::nodes, Unit("m"), 20, 11));
  model.physics.transient_flow = true;
  model.time = {0, 8e3, 2e3};
  return model;
}

Model rich_plume() {
  Model model = nodal_site();
  add_plume(model);
  model.physics.sorption = true;
  model.physics.isotherm = Isotherm::linear;
  add_field(model, Quantity::sorption_coefficient, constant(0.2));
  add_field(model, Quantity::longitudinal_dispersivity, constant(0.5));
  add_field(model, Quantity::transverse_dispersivity, constant(0.1));
  add_field(model, Quantity::diffusion, constant(1e-5));
  add_field(model, Quantity::reaction_rate, constant(1e-4));
  add_field(model, Quantity::mass_source, [](const Point& at) { return at[1] < 1 ? 1e-5 : 0; });
  model.fields.push_back(
      Field::of(Quantity::initial_concentration, Location::nodes, Unit("kg/m3"), 15, 0.3));
  add_on_nodes(model, ConditionKind::neumann, at_x(4), constant(-1e-5), Process::mass);
  add_on_nodes(model, ConditionKind::well, near_point(2, 1), constant(-1e-5), Process::mass);
  return model;
}

// Values that vary from side to side and from element to element, as a deck has them.
Model rich_deck() {
  Model model = flow_model(grid(ElementType::triangle, {4, 4, 1}, {4, 4, 1}), 1e-4);
  const Profile wavy = [](const Point& at) { return 12 + 0.2 * std::sin(at[0] + 2 * at[1]); };
  add_on_sides(model, ConditionKind::dirichlet, at_x(0), wavy);
  add_on_sides(model, ConditionKind::cauchy, at_x(4), constant(10)).coefficients.assign(4, 1e-4);
  const Where on_north = [](const Point& at) { return at[1] == 4 && at[0] > 1 && at[0] < 3; };
  add_on_sides(model, ConditionKind::neumann, on_north, constant(1e-5));
  add_field(model, Quantity::cross_section, constant(3));
  add_field(model, Quantity::water_source, constant(-1e-6));
  add_field(model, Quantity::specific_storage, constant(0.1));
  add_field(model, Quantity::initial_pressure_head, wavy);
  model.physics.transient_flow = true;
  model.time = {0, 8e3, 2e3};
  return model;
}

Model rich_reactions() {
  Model model = flow_model(grid(ElementType::triangle, {4, 1, 1}, {4, 1, 1}), 1e-4);
  add_on_sides(model, ConditionKind::dirichlet, at_x(0), constant(12));
  add_on_sides(model, ConditionKind::dirichlet, at_x(4), constant(10));
  add_on_sides(model, ConditionKind::dirichlet, at_x(0), constant(1), Process::mass);
  model.physics.mass = model.physics.transient_transport = model.physics.dual_porosity = true;
  model.species = {{"parent"}, {"child"}};
  model.decays.push_back({0, Decay::Given::rate, 1e-4, {{1, 1}}});
  model.time = {0, 8e3, 2e3};
  add_field(model, Quantity::porosity, constant(0.25));
  add_field(model, Quantity::immobile_porosity, constant(0.1));
  add_field(model, Quantity::exchange_rate, constant(1e-5));
  add_field(model, Quantity::concentration_source, constant(1e-5));
  add_field(model, Quantity::initial_concentration, constant(0.5));
  return model;
}

struct Mutation {
  std::string name;
  std::function<void(Model&)> apply;
};

// Drops and alters each condition, each field and each process that has an effect in the copy.
std::vector<Mutation> mutations_of(const Model& copy) {
  std::vector<Mutation> all;
  for (std::ptrdiff_t c = 0; c < std::ssize(copy.conditions); ++c) {
    const std::string label = copy.label(copy.conditions[c]);
    const std::vector<double>& values = copy.conditions[c].values;
    if (std::all_of(values.begin(), values.end(), [](double one) { return one == 0; })) continue;
    all.push_back(
        {"drop " + label, [c](Model& m) { m.conditions.erase(m.conditions.begin() + c); }});
    all.push_back({"alter " + label, [c](Model& m) {
                     for (double& value : m.conditions[c].values) value *= 1.02;
                   }});
    if (copy.conditions[c].coefficients.empty()) continue;
    all.push_back({"alter the rate of " + label, [c](Model& m) {
                     for (double& value : m.conditions[c].coefficients) value *= 1.1;
                   }});
  }
  for (std::ptrdiff_t f = 0; f < std::ssize(copy.fields); ++f) {
    const Field& field = copy.fields[f];
    const bool is_neutral = std::all_of(field.data.begin(), field.data.end(),
                                        [](double one) { return one == 0 || one == 1; });
    if (is_neutral || !process_affected(copy, field)) continue;
    const std::string label = copy.label(field);
    all.push_back({"alter " + label, [f](Model& m) {
                     for (double& value : m.fields[f].data) value *= 1.1;
                   }});
    // Either rate stands in for the other.
    if (label.starts_with("transfer_rate")) continue;
    all.push_back({"drop " + label, [f](Model& m) { m.fields.erase(m.fields.begin() + f); }});
  }
  const auto flip = [&](const char* name, bool Physics::*flag, bool applies) {
    if (applies) all.push_back({name, [flag](Model& m) { m.physics.*flag = !(m.physics.*flag); }});
  };
  flip("flow", &Physics::flow, true);
  flip("transient flow", &Physics::transient_flow, true);
  flip("free surface", &Physics::free_surface, true);
  flip("density", &Physics::density_driven, true);
  flip("heat", &Physics::heat, true);
  flip("mass", &Physics::mass, copy.physics.mass);
  flip("transient transport", &Physics::transient_transport, copy.physics.mass);
  flip("sorption", &Physics::sorption, copy.physics.sorption);
  flip("dual porosity", &Physics::dual_porosity, copy.physics.dual_porosity);
  all.push_back({"end time", [](Model& m) { *m.time.end *= 1.1; }});
  all.push_back({"a node", [](Model& m) { m.mesh.nodes[6][0] += 0.1; }});
  if (copy.decays.empty()) return all;
  all.push_back({"decay rate", [](Model& m) { m.decays[0].value *= 1.1; }});
  all.push_back({"decay products", [](Model& m) { m.decays[0].products.clear(); }});
  return all;
}

}  // namespace

TEST_CASE("whatever is dropped or altered between writing and reading fails the verdict") {
  struct Route {
    const char* name;
    Model (*make)();
    Format via;
    std::size_t least_mutations;
  };
  const Route route = GENERATE(Route{"nodes to cells", rich_nodal_site, Format::con, 20},
                               Route{"nodes to nodes", rich_nodal_site, Format::fem, 25},
                               Route{"cells to nodes", rich_deck, Format::fem, 20},
                               Route{"dispersion", rich_plume, Format::fem, 25},
                               Route{"reactions", rich_reactions, Format::con, 25});
  CAPTURE(route.name);
  // The original has no format, so the results alone must find each fault.
  const Model original = route.make();
  const Model copy = as_read(original, route.via);
  REQUIRE_THAT(left_out_of(verify_copy(original, copy)), Equals(""));
  const std::vector<Mutation> mutations = mutations_of(copy);
  CHECK(mutations.size() >= route.least_mutations);
  for (const Mutation& mutation : mutations) {
    CAPTURE(mutation.name);
    Model mutant = copy;
    mutation.apply(mutant);
    CHECK_FALSE(verify_copy(original, mutant).verified());
  }
}

TEST_CASE("the gap between two programs' heads is reported, and falls under refinement") {
  const Format via = GENERATE(Format::con, Format::fem);
  const auto gap_at = [&](Index cells_per_metre) {
    Model model = nodal_site(cells_per_metre);
    add_field(model, Quantity::recharge, [](const Point& at) { return at[1] < 1 ? 1e-4 : 0; });
    if (via == Format::fem) {
      model = as_read(model, Format::con);
      model.conditions.clear();
      add_on_sides(model, ConditionKind::dirichlet, at_x(0),
                   [](const Point& at) { return std::cos(std::acos(-1.0) * at[1] / 2); });
    }
    const Verdict verdict = verify(model, {via});
    REQUIRE_THAT(left_out_of(verdict), Equals(""));
    CHECK(verdict.totals.value().original == Approx(4e-4));
    CHECK(verdict.totals.value().copy == Approx(4e-4));
    return verdict.head_gap.value();
  };
  const std::array gaps{gap_at(1), gap_at(2), gap_at(4)};
  CHECK(gaps[0].largest > 1e-3 * gaps[0].range);
  // Both methods are of the second order, so halving the elements nearly quarters the gap.
  for (std::size_t finer = 1; finer < gaps.size(); ++finer) {
    CHECK(gaps.at(finer).largest < gaps.at(finer - 1).largest / 2);
    CHECK(gaps.at(finer).mean < gaps.at(finer - 1).mean / 2);
  }
}

TEST_CASE("a head that the copy does not hold is found without any report") {
  Model model = nodal_site(GENERATE(1, 4));
  const Model copy = as_read(model, Format::con);
  add_on_nodes(model, ConditionKind::dirichlet, at_x(2), constant(5));
  const Verdict verdict = verify_copy(model, copy);
  CHECK_THAT(left_out_of(verdict), Contains("the fixed head at (2, 0, 0)"));
  CHECK(verdict.head_gap.value().largest > 4);
  CHECK(std::abs(verdict.head_gap->where[0] - 2) < 0.5);
}

TEST_CASE("prescribed totals must be equal") {
  Model model = nodal_site();
  const Model copy = as_read(model, Format::con);
  add_on_nodes(model, ConditionKind::well, near_point(2, 1), constant(1e-12));
  const Verdict verdict = verify_copy(model, copy);
  CHECK(left_out_of(verdict) == "the total of wells, fluxes and recharge; ");
  CHECK(verdict.totals.value().original == Approx(-1e-12));
  CHECK(verdict.totals->copy == 0);
}

TEST_CASE("what the solver leaves out fails the verdict, also in the model's own format") {
  Model model = nodal_site();
  add_plume(model);
  model = as_read(model, Format::fem);
  REQUIRE(verify(model).verified());
  auto& settings = model.native.get<feflow::Settings>();
  const auto requires_naming = [&](const char* name, bool changes_flow) {
    CHECK_THAT(left_out_via(model, Format::fem), Contains(name));
    CHECK_THAT(left_out_via(model, Format::flow123d), Contains(name));
    CHECK(left_out_via(model, Format::flow123d, true).empty() == !changes_flow);
  };
  SECTION("a statement kept as text") {
    settings.blocks.push_back({"MLWELLS", "\n  <wells/>\n"});
    requires_naming("MLWELLS", true);
  }
  SECTION("heat") {
    model.physics.heat = true;
    requires_naming("heat transport", false);
  }
  SECTION("density") {
    model.fields.push_back({"density_ratio", Quantity::native, Location::elements, Unit("1")});
    model.fields.back().data.assign(16, 0.02);
    requires_naming("density_ratio", true);
  }
  SECTION("a solid species") {
    settings.species.resize(1);
    settings.species[0].phase = feflow::SpeciesOptions::Phase::solid;
    requires_naming("kinds of species", false);
  }
  SECTION("kinetics") {
    settings.problem.reaction_type = feflow::ReactionType::michaelis_menten;
    requires_naming("reaction kinetics", false);
  }
  SECTION("reversed flow") {
    settings.physics.emplace().reverse_flow = 1;
    requires_naming("reversed flow", false);
  }
  SECTION("a parameter that nobody knows") {
    model.fields.push_back({"material_199", Quantity::native, Location::elements});
    model.fields.back().data.assign(16, 1);
    requires_naming("material_199", true);
  }
}

TEST_CASE("constraints verify where they are solved, and not in a deck") {
  Model model = nodal_site();
  model.conditions[0].constraints = {.kind = ConditionKind::well, .maximum = Bound{1e-5}};
  CHECK_THAT(left_out_via(model, Format::fem), Equals(""));
  CHECK_THAT(left_out_via(model, Format::con), Contains("the constraints of flow dirichlet"));
}

TEST_CASE("a value without effect is no loss, and is reported after those that are") {
  Model model = nodal_site();
  add_plume(model);
  add_field(model, Quantity::diffusion, constant(0));
  add_field(model, Quantity::specific_yield, constant(0.2));
  model.fields.push_back(Field::of(Quantity::initial_head, Location::nodes, Unit("m"), 15, 3));
  CHECK_THAT(left_out_via(model, Format::flow123d), Equals(""));

  add_field(model, Quantity::longitudinal_dispersivity, constant(1));
  add_on_nodes(model, ConditionKind::well, near_point(2, 1), constant(1e-5));
  const std::string report = written(model, "site.ini", {Format::flow123d}).report.to_string();
  CHECK_THAT(report, Catch::StartsWith("physics: dropped field longitudinal_dispersivity ("));
  CHECK(report.find("discretisation: approximated condition flow well") < report.find("diffusion"));
  CHECK(report.find("diffusion") > report.find("settings: dropped"));
}

TEST_CASE("a run may start late, and a section may be turned into the plane") {
  Model model = nodal_site();
  add_plume(model);
  model.time = {1e3, 9e3, 2e3};
  model.time.save_times = {3e3};
  CHECK_THAT(left_out_via(model, Format::flow123d), Equals(""));
  const Verdict as_network = verify(model, {Format::ftrans});
  CHECK_THAT(left_out_of(as_network), Equals(""));
  CHECK(as_network.scope == Scope::transport);

  Model section = rich_deck();
  add_field(section, Quantity::cross_section, constant(1));
  for (Point& at : section.mesh.nodes) at = {at[0], 7, at[1]};
  CHECK_THAT(left_out_via(section, Format::fem), Equals(""));
}

TEST_CASE("a run of too many explicit steps is compared by implicit ones") {
  Model model = nodal_site();
  add_plume(model);
  model.time = {0, 1e13, 1e12};
  Warnings warnings;
  CHECK(verify(model, {.via = Format::con, .run = warnings.options().run}).verified());
  CHECK(warnings.mention("FV-NCFE solves both"));
}

TEST_CASE("a level that repeats the one before changes no step") {
  Model model = rich_deck();
  Model copy = model;
  Condition& flux = copy.conditions[2];
  flux.times = {0, 700};
  flux.values.resize(4, flux.values[0]);
  CHECK_THAT(left_out_of(verify_copy(model, copy)), Equals(""));
}

TEST_CASE("chemistry fails the verdict, unless it is about flow alone") {
  Model model = nodal_site();
  add_plume(model);
  Written deck = written(model, "site.ini", {Format::flow123d});
  REQUIRE(verify(deck.read()).verified());
  deck.files.contents.at("site.ini") += "[Semchem_module]\nCompute_reactions = Yes\n";
  CHECK_THAT(left_out_via(deck.read(), Format::flow123d), Contains("chemistry"));
  CHECK_THAT(left_out_via(deck.read(), Format::con, true), Equals(""));
}

TEST_CASE("a model without a problem must come back equal, and a format must be known") {
  const Model bare{{}, grid(ElementType::triangle, {2, 2, 1})};
  CHECK_THROWS_AS(verify(bare), ModelError);
  CHECK_THROWS_AS(verify(bare, {Format::svg}), UnsupportedError);
  CHECK(verify(written(bare, "bare.msh").read()).verified());
  CHECK(left_out_via(nodal_site(), Format::msh41) == "the flow problem; ");
}

TEST_CASE("what will be refused is refused before anything is solved") {
  int solves = 0;
  RunOptions run;
  run.on_progress = [&](const Progress& progress) {
    solves += progress.task == "solving flow" ? 1 : 0;
    return true;
  };
  Model block = flow_model(extrude(grid(ElementType::triangle, {2, 2, 1}), {{1}, {0}}));
  add_on_nodes(block, ConditionKind::dirichlet, at_x(0), constant(1));
  CHECK_THROWS_AS(verify(block, {.via = Format::ftrans, .run = run}), Error);
  Model plume = nodal_site();
  add_plume(plume);
  CHECK_THROWS_AS(solve(plume, {TransportScheme::mixed, false, run}), UnsupportedError);
  CHECK_THROWS_AS(solve(plume, {TransportScheme::fv, false, run}), UnsupportedError);
  plume.time.end.reset();
  CHECK_THROWS_AS(solve(plume, {.run = run}), ModelError);
  CHECK(solves == 0);
}

}  // namespace gwio::testing
