#include "support/problems.hpp"

#include <numbers>

namespace gwio::testing {
namespace {

const Where anywhere = [](const Point&) { return true; };

double head_error(const Solution& solution, const Profile& exact) {
  return largest_error(solution.model.mesh, final_field(solution, Quantity::hydraulic_head), exact);
}

}  // namespace

TEST_CASE("a linear head is exact on every kind of element, with gravity and anisotropy") {
  const ElementType type =
      GENERATE(ElementType::tetrahedron, ElementType::hexahedron, ElementType::prism);
  Model model{{}, grid(type, {2, 2, 2}, {1, 2, 3})};
  model.physics.flow = true;
  Field& tensors = add_field(model, Quantity::conductivity_tensor, constant(0));
  for (std::size_t i = 0; i < tensors.data.size(); ++i)
    tensors.data[i] = Tensor{4, 3, 2, 1, 0.5, 0}[i % 6];
  const Profile head = [](const Point& at) { return 10 - at[0] + 2 * at[2]; };
  add_on_nodes(model, ConditionKind::dirichlet, anywhere, head);
  const Solution solution = solve(model);
  const Mesh& mesh = solution.model.mesh;
  CHECK(head_error(solution, head) < 1e-12);
  CHECK(largest_error(mesh, final_field(solution, Quantity::pressure_head),
                      [&](const Point& at) { return head(at) - at[2]; }) < 1e-12);
  for (unsigned k = 0; k < 3; ++k) {
    CHECK(largest_error(mesh, final_field(solution, Quantity::darcy_velocity),
                        constant(Point{3, 1, -3.5}[k]), k) < 1e-11);
  }
}

TEST_CASE("Neumann and Newton conditions act through the cross-section") {
  Model model = flow_model(
      grid(GENERATE(ElementType::line, ElementType::triangle), {5, 2, 1}, {10, 1, 0}), 2);
  add_field(model, Quantity::cross_section, constant(3));
  add_on_sides(model, ConditionKind::neumann, at_x(0), constant(-0.5));
  Condition& leak = add_on_sides(model, ConditionKind::cauchy, at_x(10), constant(7));
  leak.coefficients.assign(leak.items.size(), 0.25);
  const Solution solution = solve(model);
  CHECK(head_error(solution, [](const Point& at) { return 7 + 0.5 / 0.25 + (10 - at[0]) * 0.25; }) <
        1e-12);
  CHECK(solution.balances[0].inflow == Approx(1.5));
  CHECK(solution.balances[0].outflow == Approx(1.5));
}

TEST_CASE("a source gives the parabola's mean in each line element") {
  Model model = flow_model(grid(ElementType::line, {4, 1, 1}));
  add_field(model, Quantity::water_source, constant(2));
  add_on_sides(model, ConditionKind::dirichlet, anywhere, constant(0));
  const Solution solution = solve(model);
  CHECK(head_error(solution, [](const Point& at) { return at[0] * (1 - at[0]) - 1.0 / 16 / 12; }) <
        1e-14);
  CHECK(solution.balances[0].outflow == Approx(2));
  CHECK(solution.balances[0].error() == Approx(0).margin(1e-14));
}

TEST_CASE("a fracture across the flow adds the resistance of its two walls") {
  Mesh mesh = grid(ElementType::triangle, {2, 1, 1}, {2, 1, 0});
  mesh.add_element(ElementType::line, std::array<Index, 2>{1, 4});
  Model model = flow_model(mesh);
  model.physics.coupling = CouplingLaw::cross_section;
  add_field(model, Quantity::coupling_factor, constant(0.5));
  add_on_sides(model, ConditionKind::dirichlet, at_x(0), constant(6));
  add_on_sides(model, ConditionKind::dirichlet, at_x(2), constant(0));
  // The resistances are 1 + 2 + 2 + 1, so the flow is 1.
  CHECK(head_error(solve(model), [](const Point& at) {
          return at[0] < 1 ? 6 - at[0] : at[0] > 1 ? 2 - at[0] : 3;
        }) < 1e-12);
}

TEST_CASE("an unsteady sine wave dies away at its known rate") {
  using std::numbers::pi;
  Model model = flow_model(grid(ElementType::line, {40, 1, 1}), 2);
  model.physics.transient_flow = true;
  model.physics.lumped_storage = GENERATE(false, true);
  model.time = {0, 0.2, 1e-3};
  add_field(model, Quantity::specific_storage, constant(4));
  add_field(model, Quantity::initial_pressure_head,
            [](const Point& at) { return std::sin(pi * at[0]); });
  add_on_sides(model, ConditionKind::dirichlet, anywhere, constant(0));
  const Solution solution = solve(model);
  CHECK(head_error(solution, [](const Point& at) {
          return std::exp(-0.1 * pi * pi) * std::sin(pi * at[0]);
        }) < 2e-3);
  CHECK(solution.balances[0].stored ==
        Approx(-8 / pi * (1 - std::exp(-0.1 * pi * pi))).epsilon(0.01));
  CHECK(solution.balances[0].error() == Approx(0).margin(1e-11));
}

TEST_CASE("a condition can come into force during a run, also after the way through FEFLOW") {
  Model model = flow_model(grid(ElementType::triangle, {4, 1, 1}));
  model.physics.transient_flow = true;
  model.time = {0, 20, 1, false, {}, 10};
  add_field(model, Quantity::specific_storage, constant(1e-6));
  add_on_sides(model, ConditionKind::dirichlet, at_x(0), constant(5));
  Condition& drain = add_on_sides(model, ConditionKind::dirichlet, at_x(1), constant(0));
  drain.times = {0, 10};
  drain.values = {missing, 3};
  const Solution solution = solve(model);
  CHECK(largest_error(model.mesh, solution.model.results->step(1).fields[1], constant(5)) < 1e-9);
  CHECK(head_error(solution, [](const Point& at) { return 5 - 2 * at[0]; }) < 1e-9);
  CHECK(head_error(solve(written(model, "a.fem").read()),
                   [](const Point& at) { return 5 - 2 * at[0]; }) < 1e-9);
}

TEST_CASE("a flow problem without an answer is an error that says why") {
  Model model = flow_model(grid(ElementType::triangle, {2, 2, 1}));
  SECTION("water enters and cannot leave") {
    add_on_sides(model, ConditionKind::neumann, at_x(0), constant(-1));
    CHECK_THROWS_WITH(solve(model), Catch::Contains("no Dirichlet or Newton"));
  }
  SECTION("an element lets no water pass") {
    model.fields[0].data[0] = 0;
    CHECK_THROWS_WITH(solve(model), Catch::Contains("not positive definite"));
  }
  SECTION("a bare mesh") {
    CHECK_THROWS_WITH(solve({{}, model.mesh}), Catch::Contains("poses no problem"));
  }
}

TEST_CASE("physics that the solver leaves out is named") {
  Model model = flow_model(grid(ElementType::line, {2, 1, 1}));
  add_on_sides(model, ConditionKind::dirichlet, at_x(0), constant(1)).constraints.minimum =
      Bound{0};
  model.physics.heat = model.physics.unsaturated = true;
  Warnings warnings;
  solve(model, {{}, false, warnings.options().run});
  CHECK(warnings.mention("leaves out heat transport, unsaturated flow"));
  CHECK(warnings.mention("dropped the constraints of flow dirichlet"));
}

TEST_CASE("comparing solutions shows a value that changed on the way") {
  Model model = flow_model(grid(ElementType::triangle, {4, 2, 1}));
  add_on_sides(model, ConditionKind::dirichlet, at_x(0), constant(1001));
  add_on_sides(model, ConditionKind::dirichlet, at_x(1), constant(1000));
  Written deck = written(model, "a.con");
  const auto worst = [&] {
    double share = 0;
    for (const Deviation& one : compare(solve(model), solve(deck.read())))
      share = std::max(share, one.share);
    return share;
  };
  CHECK(worst() < 1e-9);
  for (auto& file : deck.files.contents) {
    if (file.second.find("1001") != std::string::npos)
      file.second = replaced(file.second, "1001", "1001.01");
  }
  CHECK(worst() > 1e-3);
}

}  // namespace gwio::testing
