#include "solver/volumes/problem.hpp"

namespace gwio::testing {

using Scheme = TransportScheme;

TEST_CASE("the results of the FTRANS manual's Appendix C are reproduced", "[volumes]") {
  const Model printed = read(sample("ftrans-example/FTRANS_out.txt"));
  const Solution solution = solve(read(sample("ftrans-example/example.ini")));
  for (std::size_t level = 0; level < 2; ++level) {
    CHECK_THAT(solution.model.results->step(level + 1).fields.back().data,
               Catch::Approx(printed.results->step(level).fields[0].data).epsilon(2e-6));
  }
  CHECK(std::abs(solution.balances[0].error()) < 1e-11);
}

TEST_CASE("a value changed between writing and reading shows in the solution", "[volumes]") {
  const Model model = read(sample("ftrans-example/example.ini"));
  Written copy = written(model, "new.ini");
  CHECK(compare(solve(model), solve(copy.read()))[0].share == 0);
  std::string& coefficients = copy.files.contents.at("new_coefficients.txt");
  coefficients = replaced(coefficients, "2 3 8 20 -10", "2 3 8 21 -10");
  CHECK(diff(model, copy.read()).size() == 1);
  CHECK(compare(solve(model), solve(copy.read()))[0].share > 1e-5);
}

// The manual's equation: β = c + √c, F = √c and w = (x − 1, 0).
TEST_CASE("each scheme converges to exp(x + y + t) with the second order in space", "[volumes]") {
  const Scheme scheme = GENERATE(Scheme::fv, Scheme::fv_fe, Scheme::fv_ncfe);
  const SpaceTime exact = [](const Point& p, double t) { return std::exp(p[0] + p[1] + t); };
  const std::vector<double> s =
      scheme == Scheme::fv ? std::vector{1.0, 1.0, 0.0} : std::vector{1.0, 2.0, -0.25};
  const auto error = [&](Index cells) {
    TransportProblem problem(rhombus(cells), scheme, 0.25, static_cast<int>(cells * cells / 12));
    problem.model.physics.isotherm = Isotherm::linear_plus_power;
    problem.set(Quantity::sorption_coefficient, {0.5});
    problem.set(Quantity::reaction_law, {static_cast<double>(ReactionLaw::pure_power)});
    problem.set(Quantity::reaction_rate, {0.5});
    problem.set(Quantity::plane_dispersion_tensor, s);
    problem.set(Quantity::plane_velocity_polynomial, {-1, 1, 0, 0, 0, 0});
    problem.set(Quantity::initial_concentration, exact);
    problem.set(Quantity::mass_source, [&](const Point& p, double t) {
      return (1 + p[0] - s[0] - s[1] - 2 * s[2]) * exact(p, t) + 1.5 * std::sqrt(exact(p, t));
    });
    problem.bound(ConditionKind::dirichlet, exact);
    return problem.error(exact);
  };
  const double fine = error(12);
  CHECK(fine < 4e-3);
  CHECK(std::log2(error(6) / fine) == Approx(2).margin(0.2));
}

TEST_CASE("the schemes for simplices converge in tetrahedra too", "[volumes]") {
  const Scheme scheme = GENERATE(Scheme::fv_fe, Scheme::fv_ncfe);
  const SpaceTime exact = [](const Point& p, double) { return std::exp(p[0] + p[1] - p[2]); };
  const auto error = [&](Index cells, double speed) {
    TransportProblem problem(grid(ElementType::tetrahedron, {cells, cells, cells}), scheme);
    problem.set(Quantity::bulk_diffusion, {1});
    problem.set(Quantity::darcy_velocity, {speed / 2, speed / 4, -speed / 4});
    problem.set(Quantity::mass_source,
                [&](const Point& p, double) { return (speed - 3) * exact(p, 0); });
    problem.bound(ConditionKind::dirichlet, exact);
    return problem.error(exact);
  };
  CHECK(std::log2(error(3, 0) / error(6, 0)) > 1.4);
  // Right angles leave faces without dispersion, where the water is taken from upstream.
  CHECK(error(4, 1) < 4e-3);
}

TEST_CASE("the Ogata-Banks solution with retardation and decay is met", "[volumes]") {
  constexpr double porosity = 0.25;
  constexpr double retardation = 1 + 1.5 * 0.25 / porosity;
  constexpr double v = 0.5 / porosity / retardation;
  constexpr double d = (0.08 * 0.5 / porosity + 0.04) / retardation;
  constexpr double decay = 0.2;
  const double u = std::sqrt(v * v + 4 * decay * d);
  const SpaceTime exact = [&](const Point& p, double t) {
    const auto wave = [&](double speed) {
      return std::exp((v - speed) * p[0] / (2 * d)) *
             std::erfc((p[0] - speed * t) / (2 * std::sqrt(d * t))) / 2;
    };
    return wave(u) + wave(-u);
  };
  const Scheme scheme = GENERATE(Scheme::fv, Scheme::fv_fe, Scheme::fv_ncfe);
  const bool is_strip = scheme != Scheme::fv && GENERATE(false, true);
  TransportProblem problem(
      grid(is_strip ? ElementType::triangle : ElementType::line, {100, 1, 1}, {5, 0.05, 1}), scheme,
      2, 100);
  problem.model.physics.isotherm = Isotherm::linear;
  problem.model.physics.explicit_weight = 0.5;
  problem.set(Quantity::porosity, {porosity});
  problem.set(Quantity::bulk_density, {1.5});
  problem.set(Quantity::sorption_coefficient, {0.25});
  problem.set(Quantity::reaction_rate, {decay});
  problem.set(Quantity::longitudinal_dispersivity, {0.08});
  problem.set(Quantity::transverse_dispersivity, {0.02});
  problem.set(Quantity::diffusion, {0.04});
  problem.set(Quantity::darcy_velocity, {0.5, 0, 0});
  problem.set(Quantity::initial_concentration,
              [](const Point& p, double) { return p[0] == 0 ? 1.0 : 0.0; });
  problem.bound(ConditionKind::dirichlet,
                [](const Point& p, double) { return p[0] == 0 ? 1 : missing; });
  // The strip has right angles, and so some upstream weighting.
  CHECK(problem.error(exact) < (is_strip ? 4e-3 : 1.5e-3));
}

TEST_CASE("the time weight gives the known factor for each step of decay", "[volumes]") {
  const double weight = GENERATE(0.0, 0.5, 1.0);
  TransportProblem problem(rhombus(1), Scheme::fv_ncfe, 2, 4);
  problem.model.physics.explicit_weight = weight;
  problem.set(Quantity::reaction_rate, {0.6});
  problem.set(Quantity::initial_concentration, {1});
  const double factor = (1 - weight * 0.3) / (1 + (1 - weight) * 0.3);
  CHECK(problem.error([&](const Point&, double) { return std::pow(factor, 4); }) < 1e-14);
}

TEST_CASE("each kind of flux condition gives its linear profile", "[volumes]") {
  const Scheme scheme = GENERATE(Scheme::fv, Scheme::fv_fe, Scheme::fv_ncfe);
  const ConditionKind kind =
      GENERATE(ConditionKind::neumann, ConditionKind::total_flux, ConditionKind::cauchy);
  // c = 3 − x, S = 2 and w = 0.01: at x = 1, dispersion takes 2 out and the water 0.02.
  TransportProblem problem(grid(ElementType::line, {50, 1, 1}), scheme);
  problem.set(Quantity::bulk_diffusion, {2});
  problem.set(Quantity::darcy_velocity, {0.01, 0, 0});
  problem.set(Quantity::cross_section, {7});
  problem.set(Quantity::mass_source, {-0.01});
  const double value = kind == ConditionKind::neumann  ? 2
                       : kind == ConditionKind::cauchy ? 1.5
                                                       : 2.02;
  problem.bound(ConditionKind::dirichlet,
                [](const Point& p, double) { return p[0] == 0 ? 3 : missing; });
  problem.bound(
      kind, [&](const Point& p, double) { return p[0] == 1 ? value : missing; }, 4);
  // FV has no value on the boundary, and takes the last element's.
  CHECK(problem.error([](const Point& p, double) { return 3 - p[0]; }) <
        (scheme == Scheme::fv ? 5e-3 : 1e-12));
}

}  // namespace gwio::testing
