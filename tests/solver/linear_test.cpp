#include "support/problems.hpp"

#include <cmath>

namespace gwio::testing {

TEST_CASE("large systems are solved by iteration, with progress, and can be cancelled") {
  Model model = flow_model(grid(ElementType::tetrahedron, {9, 9, 9}, {90, 90, 9}));
  add_field(model, Quantity::conductivity, [](const Point& at) { return at[0] < 40 ? 1 : 1e-6; });
  add_on_sides(model, ConditionKind::dirichlet, at_x(0), constant(2));
  add_on_sides(model, ConditionKind::dirichlet, at_x(90), constant(1));
  int calls = 0;
  SolveOptions options;
  options.run.on_progress = [&](const Progress&) { return ++calls > 0; };
  const Solution solution = solve(model, options);
  const double flux = 1 / (40 + 50e6);
  CHECK(largest_error(model.mesh, final_field(solution, Quantity::hydraulic_head),
                      [&](const Point& at) {
                        return at[0] < 40 ? 2 - flux * at[0] : 1 + 1e6 * flux * (90 - at[0]);
                      }) < 1e-9);
  // Each iteration reports once. Plain conjugate gradients would need many hundreds.
  CHECK(calls > 5);
  CHECK(calls < 150);
  options.run.on_progress = [&](const Progress&) { return --calls % 5 != 0; };
  CHECK_THROWS_AS(solve(model, options), Cancelled);
}

TEST_CASE("a large system of transport whose matrix changes is solved by iteration") {
  Model model{{}, grid(ElementType::line, {3100, 1, 1})};
  model.physics.mass = model.physics.transient_transport = true;
  model.time.end = 3;
  model.time.step_lengths = {1, 2};
  add_field(model, Quantity::bulk_diffusion, constant(0.01));
  const Profile wave = [](const Point& at) { return std::cos(std::acos(-1.0) * at[0]); };
  add_field(model, Quantity::initial_concentration, wave);
  const double rate = 0.01 * std::pow(std::acos(-1.0), 2);
  const Field last = final_field(solve(model, {TransportScheme::fv}), Quantity::concentration);
  CHECK(largest_error(model.mesh, last, [&](const Point& at) {
          return wave(at) / (1 + rate) / (1 + 2 * rate);
        }) < 1e-6);
}

}  // namespace gwio::testing
