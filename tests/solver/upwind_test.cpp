#include "support/problems.hpp"

namespace gwio::testing {
namespace {

// Ten cells of 1 m with half their volume in pores. A head of 5 moves the water 1 m/s.
Model column(double head, double end) {
  Model model = flow_model(grid(ElementType::line, {10, 1, 1}, {10, 0, 0}));
  model.physics.mass = model.physics.transient_transport = true;
  model.species.push_back({"a"});
  model.time.end = end;
  add_field(model, Quantity::porosity, constant(0.5));
  add_on_sides(model, ConditionKind::dirichlet, at_x(0), constant(head));
  add_on_sides(model, ConditionKind::dirichlet, at_x(10), constant(0));
  return model;
}

std::vector<double> concentrations(const Solution& solution, Index species = 0) {
  return final_field(solution, Quantity::concentration, species).data;
}

}  // namespace

TEST_CASE("at the stable step, a timed pulse moves without spreading") {
  Model model = column(5, 6);
  Condition& inlet =
      add_on_sides(model, ConditionKind::dirichlet, at_x(0), constant(0), Process::mass);
  inlet.times = {0, 2};
  inlet.values = {3, 0};
  const Solution solution = solve(model);
  CHECK_THAT(concentrations(solution),
             Catch::Approx(std::vector<double>{0, 0, 0, 0, 3, 3, 0, 0, 0, 0}).margin(1e-9));
  CHECK(solution.balances.at(1).inflow == Approx(3));
  CHECK(solution.balances[1].stored == Approx(3));
  CHECK(final_field(solution, Quantity::darcy_velocity).data[0] == Approx(0.5));
}

TEST_CASE("streams mix in proportion to their flows where fractures meet") {
  Mesh mesh;
  mesh.nodes = {{0, 1, 0}, {0, -1, 0}, {0, 0, 0}, {1, 0, 0}};
  for (const Index end : {0U, 1U, 3U})
    mesh.add_element(ElementType::line, std::array<Index, 2>{end, 2});
  Model model = flow_model(mesh);
  model.physics.mass = model.physics.transient_transport = true;
  model.species.push_back({"a"});
  model.time.end = 100;
  const Where north = [](const Point& at) { return at[1] == 1; };
  add_on_sides(model, ConditionKind::neumann, at_x(0),
               [](const Point& at) { return at[1] > 0 ? -1 : -3; });
  add_on_sides(model, ConditionKind::dirichlet, at_x(1), constant(0));
  add_on_sides(model, ConditionKind::dirichlet, north, constant(8), Process::mass);
  CHECK_THAT(concentrations(solve(model)),
             Catch::Approx(std::vector<double>{8, 0, 2}).margin(1e-9));
}

TEST_CASE("a decay chain follows Bateman's solution") {
  Model model = column(0, 7);
  model.species.insert(model.species.end(), {{"b"}, {"c"}});
  model.time.save_step = GENERATE(7.0, 0.5);
  model.decays = {{0, Decay::Given::half_life, 2, {{1}}}, {1, Decay::Given::rate, 0.1, {{2, 0.4}}}};
  add_field(model, Quantity::initial_concentration, constant(1)).species = 0;
  const Solution solution = solve(model);
  const double first = std::log(2.0) / 2;
  const double a = std::exp(-first * 7);
  const double b = first / (0.1 - first) * (a - std::exp(-0.7));
  CHECK(concentrations(solution, 0)[0] == Approx(a).epsilon(1e-12));
  CHECK(concentrations(solution, 1)[0] == Approx(b).epsilon(1e-12));
  CHECK(concentrations(solution, 2)[0] == Approx(0.4 * (1 - a - b)).epsilon(1e-12));
}

TEST_CASE("the mobile and the immobile zone relax toward their mean") {
  Model model = column(0, 3);
  model.physics.dual_porosity = true;
  add_field(model, Quantity::immobile_porosity, constant(0.25));
  add_field(model, Quantity::exchange_rate, constant(0.05));
  add_field(model, Quantity::initial_concentration, constant(3));
  const Solution solution = solve(model);
  const double left = std::exp(-0.05 * 6 * 3);
  CHECK(concentrations(solution)[0] == Approx(2 + left));
  CHECK(final_field(solution, Quantity::immobile_concentration).data[0] == Approx(2 - 2 * left));
}

TEST_CASE("each isotherm takes its share of what a source adds") {
  // With as much solid as water, c + s(c) is what was added; c is 4 in each case.
  const auto [isotherm, added] =
      GENERATE(table<Isotherm, double>({{Isotherm::linear, 4 + 3 * 4},
                                        {Isotherm::freundlich, 4 + 3 * 2},
                                        {Isotherm::langmuir, 4 + 6.0 / 13}}));
  Model model = column(0, added);
  model.physics.sorption = true;
  model.physics.isotherm = isotherm;
  add_field(model, Quantity::sorption_coefficient, constant(3));
  add_field(model, Quantity::sorption_parameter, constant(0.5));
  add_field(model, Quantity::concentration_source, constant(1));
  CHECK(concentrations(solve(model))[0] == Approx(4));
}

TEST_CASE("mass is conserved through sinks, sorption, dual porosity and decay") {
  Model model = column(5, 20);
  model.physics.sorption = model.physics.dual_porosity = true;
  model.physics.isotherm = Isotherm::freundlich;
  model.decays = {{0, Decay::Given::half_life, 9}};
  for (const Quantity quantity : {Quantity::sorption_coefficient, Quantity::sorption_parameter,
                                  Quantity::sorption_fraction}) {
    add_field(model, quantity, constant(0.6));
  }
  add_field(model, Quantity::immobile_porosity, constant(0.1));
  add_field(model, Quantity::exchange_rate, constant(0.01));
  add_field(model, Quantity::water_source, [](const Point& at) { return at[0] == 4.5 ? -0.4 : 0; });
  add_on_sides(model, ConditionKind::dirichlet, at_x(0), constant(1), Process::mass);
  const Solution solution = solve(model);
  CHECK(solution.balances.at(1).outflow > 0.01);
  CHECK(solution.balances[1].error() == Approx(0).margin(1e-12));
  for (const double c : concentrations(solution)) CHECK((c >= 0 && c <= 1));
}

}  // namespace gwio::testing
