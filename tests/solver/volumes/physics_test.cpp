#include "solver/volumes/problem.hpp"

namespace gwio::testing {
namespace {

using Scheme = TransportScheme;
using Catch::Contains;

// One step of length 1 in still water.
double after_one_step(TransportProblem& problem, double start, double source) {
  problem.set(Quantity::initial_concentration, {start});
  problem.set(Quantity::mass_source, {source});
  return TransportProblem::unknowns(solve(problem.model)).data[0];
}

}  // namespace

TEST_CASE("each isotherm stores what its formula says", "[volumes]") {
  // What c = 4 amounts to with a porosity of 0.5, a density of 2, k = 0.5 and a = 1.5.
  const auto [isotherm, mass] =
      GENERATE(table<Isotherm, double>({{Isotherm::none, 2},
                                        {Isotherm::linear, 2 + 4},
                                        {Isotherm::freundlich, 2 + 8},
                                        {Isotherm::langmuir, 2 + 2},
                                        {Isotherm::saturating, 2 + 4.0 / 7},
                                        {Isotherm::linear_plus_power, 4 + 2},
                                        {Isotherm::power, 2}}));
  TransportProblem problem(rhombus(1), Scheme::fv, 1, 1);
  problem.model.physics.isotherm = isotherm;
  problem.set(Quantity::porosity, {0.5});
  problem.set(Quantity::bulk_density, {2});
  problem.set(Quantity::sorption_coefficient, {0.5});
  problem.set(Quantity::sorption_parameter, {1.5});
  const double source = mass;
  CHECK(after_one_step(problem, 0, source) == Approx(4).epsilon(1e-12));
}

TEST_CASE("each reaction takes what its formula says", "[volumes]") {
  // What it takes at c = 2 with a porosity of 0.5, r = 3 and n = 2.
  const auto [law, loss] =
      GENERATE(table<ReactionLaw, double>({{ReactionLaw::none, 0},
                                           {ReactionLaw::decay, 3},
                                           {ReactionLaw::power, 12},
                                           {ReactionLaw::identity, 2},
                                           {ReactionLaw::pure_power, 8},
                                           {ReactionLaw::scaled_power, 24},
                                           {ReactionLaw::linear_plus_power, 30}}));
  TransportProblem problem(rhombus(1), Scheme::fv_fe, 1, 1);
  problem.set(Quantity::porosity, {0.5});
  problem.set(Quantity::reaction_law, {static_cast<double>(law)});
  problem.set(Quantity::reaction_rate, {3});
  problem.set(Quantity::reaction_exponent, {2});
  const double source = loss + 0.5;
  CHECK(after_one_step(problem, 1, source) == Approx(2).epsilon(1e-12));
}

TEST_CASE("split sources inject a given concentration and pump the one that is there",
          "[volumes]") {
  const double rate = GENERATE(3.0, -3.0);
  TransportProblem problem(rhombus(1), Scheme::fv_ncfe, 1, 1);
  problem.model.physics.split_sources = true;
  problem.set(Quantity::source_concentration, {5});
  CHECK(after_one_step(problem, 2, rate) == Approx(rate > 0 ? 2 + 3 * 5 : 2.0 / (1 + 3)));
}

TEST_CASE("a growing water content dilutes", "[volumes]") {
  TransportProblem problem(rhombus(1), Scheme::fv, 1, 1);
  Field& porosity = problem.set(Quantity::porosity, {0.1});
  porosity.times = {0, 1};
  porosity.data.resize(4, 0.4);
  CHECK(after_one_step(problem, 2, 0) == Approx(0.5));
}

TEST_CASE("a product gains its share of what its parent loses", "[volumes]") {
  TransportProblem problem(rhombus(1), Scheme::fv, 1, 1);
  problem.model.species = {{"daughter"}, {"parent"}};
  problem.model.decays = {{1, Decay::Given::rate, 3, {{0, 0.5}}}};
  problem.set(Quantity::initial_concentration, {8}).species = 1;
  const Step step = solve(problem.model).model.results->step(1);
  CHECK(step.fields[1].data[0] == Approx(2));
  CHECK(step.fields[0].data[0] == Approx(3));
}

TEST_CASE("a sharp front makes no new extrema and loses no mass", "[volumes]") {
  const Scheme scheme = GENERATE(Scheme::fv, Scheme::fv_fe, Scheme::fv_ncfe);
  const double diffusion = GENERATE(0.0, 1e-3);
  // With an exponent below 1, the isotherm's slope is infinite in the clean water ahead.
  const double exponent = GENERATE(1.0, 0.3);
  TransportProblem problem(rhombus(10), scheme, 0.5, 4);
  problem.model.physics.isotherm = Isotherm::freundlich;
  problem.set(Quantity::bulk_density, {1});
  problem.set(Quantity::sorption_coefficient, {0.2});
  problem.set(Quantity::sorption_parameter, {exponent});
  problem.set(Quantity::bulk_diffusion, {diffusion});
  problem.set(Quantity::darcy_velocity, {0.2, 1, 0});
  problem.bound(ConditionKind::dirichlet,
                [](const Point& p, double) { return p[1] == 0 && p[0] < 0.5 ? 1.0 : 0.0; });
  const Solution solution = solve(problem.model);
  const std::vector<double> c = TransportProblem::unknowns(solution).data;
  CHECK(*std::min_element(c.begin(), c.end()) >= -1e-13);
  CHECK(*std::max_element(c.begin(), c.end()) <= 1 + 1e-13);
  CHECK(solution.balances[0].stored == Approx(0.25).epsilon(0.25));
  CHECK(std::abs(solution.balances[0].error()) < 1e-12);
}

TEST_CASE("a front with degenerate sorption crosses many volumes in one step", "[volumes]") {
  const double coefficient = GENERATE(1e-6, 1.0);
  TransportProblem problem(grid(ElementType::line, {300, 1, 1}), Scheme::fv, 0.5, 1);
  problem.model.physics.isotherm = Isotherm::freundlich;
  problem.set(Quantity::bulk_density, {1});
  problem.set(Quantity::sorption_coefficient, {coefficient});
  problem.set(Quantity::sorption_parameter, {0.1});
  problem.set(Quantity::darcy_velocity, {1, 0, 0});
  problem.bound(ConditionKind::dirichlet,
                [](const Point& p, double) { return p[0] == 0 ? 1 : missing; });
  const Balance balance = solve(problem.model).balances[0];
  CHECK(balance.inflow == Approx(0.5));
  CHECK(std::abs(balance.error()) < 1e-11);
}

TEST_CASE("with a computed flow, water of one concentration keeps it across dimensions",
          "[volumes]") {
  Model model = read(sample("fractured-rock/rock.ini"));
  model.decays.clear();
  model.physics.starts_in_equilibrium = true;
  for (double& c : model.field("initial_concentration/parent").data) c = 1;
  // Water must leave the fault where it tightens.
  for (Index e = 5; e < 25; ++e)
    model.field("conductivity").data[e] /= centroid(model.mesh, e)[0] > 60 ? 100 : 1;
  model.fields.push_back(
      Field::of(Quantity::longitudinal_dispersivity, Location::elements, {}, 145, 2));
  const Solution solution = solve(model, {GENERATE(Scheme::fv_fe, Scheme::fv_ncfe)});
  for (const Field& field : solution.model.results->step(4).fields) {
    if (field.quantity == Quantity::concentration && field.species == 0) {
      CHECK_THAT(field.data, Catch::Approx(std::vector(field.data.size(), 1.0)).epsilon(1e-9));
    }
  }
  CHECK(solution.balances[1].outflow == Approx(solution.balances[0].inflow * 4e7));
}

TEST_CASE("what the solver cannot do is an error that says so", "[volumes]") {
  const Model example = read(sample("ftrans-example/example.ini"));
  CHECK_THROWS_WITH(solve(example, {Scheme::mixed}),
                    Contains("mixed") && Contains("SolveOptions::scheme"));
  CHECK_THROWS_WITH(solve(example, {Scheme::fv}), Contains("90 degrees"));
  Model model = example;
  model.physics.dual_porosity = true;
  CHECK_THROWS_WITH(solve(model), Contains("immobile"));
  model = example;
  model.physics.p_laplacian = 3;
  CHECK_THROWS_WITH(solve(model), Contains("p-Laplacian"));

  TransportProblem skew(rhombus(2), Scheme::fv, 1, 1);
  skew.set(Quantity::plane_dispersion_tensor, {1, 2, 0});
  CHECK_THROWS_WITH(solve(skew.model), Contains("all directions"));

  TransportProblem floating(rhombus(2), Scheme::fv_ncfe);
  floating.set(Quantity::bulk_diffusion, {1});
  CHECK_THROWS_WITH(solve(floating.model), Contains("no single solution"));

  TransportProblem unstable(rhombus(4), Scheme::fv, 1e4, 200);
  unstable.model.physics.explicit_weight = 1;
  unstable.set(Quantity::bulk_diffusion, {1});
  unstable.bound(ConditionKind::dirichlet, [](const Point&, double) { return 1; });
  Warnings warnings;
  CHECK_THROWS_WITH(solve(unstable.model, {.run = warnings.options().run}),
                    Contains("does not converge"));
  CHECK(warnings.mention("oscillate"));
}

}  // namespace gwio::testing
