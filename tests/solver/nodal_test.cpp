#include "support/problems.hpp"

#include <gwio/build.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace gwio::testing {
namespace {

using Kind = ConditionKind;

Solution natively(const Model& model) { return solve(model, {.native = true}); }

std::vector<double> nodal_heads(const Model& model) {
  return final_field(natively(model), Quantity::hydraulic_head).data;
}

double nodal_error(const Model& model, const Profile& exact) {
  const std::vector<double> heads = nodal_heads(model);
  REQUIRE(heads.size() == model.mesh.nodes.size());
  double largest = 0;
  for (std::size_t n = 0; n < heads.size(); ++n) {
    const double error = std::abs(heads[n] - exact(model.mesh.nodes[n]));
    largest = std::isnan(error) ? HUGE_VAL : std::max(largest, error);
  }
  return largest;
}

// 10 m by 1 m with a conductivity of 1, and the head 5 at x = 0. Node 10 is at its far end.
Model held_strip() {
  Model model = flow_model(grid(ElementType::quadrangle, {10, 1, 1}, {10, 1, 1}));
  add_on_nodes(model, Kind::dirichlet, at_x(0), constant(5));
  return model;
}

void add_rates(Model& model, double in, double out) {
  add_field(model, Quantity::transfer_rate_in, constant(in));
  add_field(model, Quantity::transfer_rate_out, constant(out));
}

// The unit cube as six pyramids around a point off its centre.
Mesh pyramids() {
  const Mesh cube = grid(ElementType::hexahedron, {1, 1, 1});
  Mesh mesh{cube.nodes};
  const Index apex = mesh.add_node({0.4, 0.5, 0.7});
  for (Index side = 0; side < 6; ++side) {
    const auto base = side_nodes(cube, {0, side}).nodes;
    mesh.add_element(ElementType::pyramid, std::array{base[3], base[2], base[1], base[0], apex});
  }
  return mesh;
}

}  // namespace

TEST_CASE("every shape of element has a linear head exactly, with a full tensor") {
  using enum ElementType;
  const ElementType type = GENERATE(triangle, quadrangle, tetrahedron, prism, hexahedron, pyramid);
  CAPTURE(name(type));
  const bool is_solid = dimension(type) == 3;
  Model model{{}, type == pyramid ? pyramids() : grid(type, {3, 3, is_solid ? 3U : 1U})};
  const auto is_outer = [&](const Point& at) {
    return std::any_of(at.begin(), at.begin() + dimension(type),
                       [](double x) { return x < 1e-9 || x > 1 - 1e-9; });
  };
  for (Point& at : model.mesh.nodes) {
    if (!is_outer(at)) at[0] += 0.1 * std::sin(7 * at[1] + 5 * at[2]);
  }
  model.physics.flow = true;
  Field& tensor = add_field(model, Quantity::conductivity_tensor, constant(0));
  const std::array<double, 6> given{3, 2, 1, 0.5, 0, 0};
  for (std::size_t i = 0; i < tensor.data.size(); ++i) tensor.data[i] = given.at(i % 6);
  const Profile exact = [](const Point& at) { return 10 - at[0] + 2 * at[1] + at[2]; };
  add_on_nodes(model, Kind::dirichlet, is_outer, exact);
  CHECK(nodal_error(model, exact) < 1e-12);
  const Field velocity = final_field(natively(model), Quantity::darcy_velocity);
  CHECK(largest_error(model.mesh, velocity, constant(3 - 0.5 * 2), 0) < 1e-11);
  CHECK(largest_error(model.mesh, velocity, constant(0.5 - 2 * 2), 1) < 1e-11);
}

TEST_CASE("a head holds inside the mesh, and a well is a point") {
  Model model = held_strip();
  add_on_nodes(model, Kind::dirichlet, at_x(4), constant(1));
  add_on_nodes(model, Kind::well, at_x(8), constant(0.25));
  CHECK(nodal_error(model, [](const Point& at) {
          return at[0] < 4 ? 5 - at[0] : 1 - 0.5 * (std::min(at[0], 8.0) - 4);
        }) < 1e-12);
  const Balance water = natively(model).balances.at(0);
  CHECK(water.unit == Unit("m3/s"));
  REQUIRE(water.exchanges.size() == 2);
  CHECK(water.exchanges[0].kind == Kind::dirichlet);
  CHECK(water.exchanges[0].inflow == Approx(1));
  CHECK(water.exchanges[0].outflow == Approx(0.5));
  CHECK(water.exchanges[1].kind == Kind::well);
  CHECK(water.exchanges[1].outflow == Approx(0.5));
}

TEST_CASE("a flux acts once on an outer side and twice on an inner one") {
  const double x = GENERATE(10.0, 6.0);
  Model model = held_strip();
  add_field(model, Quantity::cross_section, constant(2));
  Condition& flux = add_on_nodes(model, Kind::neumann, at_x(x), constant(0.1));
  const double drop = x == 10 ? 0.1 * 10 : 0.2 * 6;
  CHECK(nodal_heads(model)[10] == Approx(5 - drop));
  flux.unit = Unit("m2/s");
  CHECK(nodal_heads(model)[10] == Approx(5 - drop / 2));
}

TEST_CASE("a river has one rate for inflow and another for outflow") {
  const double river = GENERATE(8.0, 2.0);
  Model model = held_strip();
  add_rates(model, 0.1, 0.4);
  add_on_nodes(model, Kind::cauchy, at_x(10), constant(river));
  const double rate = river > 5 ? 0.1 : 0.4;
  CHECK(nodal_heads(model)[10] == Approx((0.1 * 5 + rate * river) / (0.1 + rate)));
}

TEST_CASE("constraints switch where they bind, and only there") {
  Model model = held_strip();
  add_rates(model, 0.1, 0.1);
  const auto end_head = [&](Kind kind, double value, const Constraints& bounds) {
    Model bounded = model;
    add_on_nodes(bounded, kind, at_x(10), constant(value)).constraints = bounds;
    CHECK(std::abs(natively(bounded).balances[0].error()) < 1e-12);
    return nodal_heads(bounded)[10];
  };
  // The strip conducts 0.1 m2/s, and its end has two nodes.
  const Constraints seepage{.kind = Kind::well, .maximum = Bound{0}};
  CHECK(end_head(Kind::dirichlet, 7, seepage) == Approx(5));
  CHECK(end_head(Kind::dirichlet, 3, seepage) == Approx(3));
  CHECK(end_head(Kind::dirichlet, 0, {.kind = Kind::well, .minimum = Bound{-0.05}}) == Approx(4));
  CHECK(end_head(Kind::well, 0.2, {.minimum_head = Bound{3}}) == Approx(3));
  CHECK(end_head(Kind::well, 0.05, {.minimum_head = Bound{3}}) == Approx(4));
  CHECK(end_head(Kind::neumann, -1, {.kind = Kind::dirichlet, .maximum = Bound{6}}) == Approx(6));
  // A river above its bed at 14 m loses no more than 0.1 × (15 − 14).
  CHECK(end_head(Kind::cauchy, 15, {.minimum_head = Bound{14}}) == Approx(6));
  CHECK(end_head(Kind::cauchy, 15, {.minimum_head = Bound{8}}) == Approx(10));
  CHECK(end_head(Kind::cauchy, 15, {.kind = Kind::well, .maximum = Bound{0.1}}) == Approx(7));
}

TEST_CASE("inactive elements conduct nothing, and their nodes have no head") {
  Model model = held_strip();
  add_field(model, Quantity::active, [](const Point& at) { return at[0] < 8 ? 1 : 0; });
  add_field(model, Quantity::recharge, constant(0.01));
  const std::vector<double> heads = nodal_heads(model);
  CHECK(heads[8] == Approx(5 + 0.01 * 8 * 8 / 2));
  CHECK(std::isnan(heads[9]));
  CHECK(natively(model).balances[0].sources == Approx(0.08));
}

TEST_CASE("inflow on top and bottom enters the outer faces of the layers") {
  const Mesh plan = grid(ElementType::triangle, {2, 2, 1});
  Model model = flow_model(extrude(plan, {{4}, {3}, {2}, {0}}), 0.5);
  add_field(model, Quantity::top_bottom_inflow, constant(0.1));
  const Where in_middle = [](const Point& at) { return at[2] == 2; };
  add_on_nodes(model, Kind::dirichlet, in_middle, constant(1));
  CHECK(nodal_error(model, [](const Point& at) { return 1 + 0.2 * std::abs(at[2] - 2); }) < 1e-12);
}

TEST_CASE("an unconfined aquifer has Dupuit's parabola, and stores water in its pores") {
  Model model = held_strip();
  model.physics.free_surface = true;
  add_field(model, Quantity::aquifer_bottom, constant(1));
  add_field(model, Quantity::aquifer_top, constant(20));
  add_field(model, Quantity::recharge, constant(0.2));
  CHECK(nodal_error(model, [](const Point& at) {
          return 1 + std::sqrt(16 + 0.2 * at[0] * (20 - at[0]));
        }) < 1e-7);
  model.conditions.clear();
  model.physics.transient_flow = true;
  model.time = {0, 3, 1};
  add_field(model, Quantity::specific_yield, constant(0.25));
  model.fields.push_back(Field::of(Quantity::initial_head, Location::nodes, Unit("m"), 22, 5));
  CHECK(nodal_error(model, constant(5 + 0.2 * 3 / 0.25)) < 1e-9);
}

TEST_CASE("an axisymmetric section has Thiem's logarithm") {
  Model model = flow_model(grid(ElementType::quadrangle, {90, 1, 1}, {9, 2, 1}));
  for (Point& at : model.mesh.nodes) at[0] += 1;
  model.mesh.projection = Projection::axisymmetric;
  add_on_nodes(model, Kind::dirichlet, at_x(10), constant(0));
  add_on_nodes(model, Kind::neumann, at_x(1), constant(1));
  // The error is the squared length of an element, over 24.
  CHECK(nodal_error(model, [](const Point& at) { return std::log(at[0] / 10); }) < 5e-4);
  CHECK(natively(model).balances[0].outflow == Approx(4 * std::numbers::pi));
}

TEST_CASE("a discrete feature conducts by its own law") {
  const int law = GENERATE(0, 1, 2);
  Model model = held_strip();
  add_on_nodes(model, Kind::dirichlet, at_x(10), constant(4.6));
  for (Index n = 0; n < 10; ++n) model.mesh.add_element(ElementType::line, std::array{n, n + 1});
  const auto of_features = [](double of_rock, double value) {
    return [=](const Point& at) { return at[1] > 0 ? of_rock : value; };
  };
  add_field(model, Quantity::conductivity, of_features(1, law == 0 ? 7 : missing));
  add_field(model, Quantity::cross_section, of_features(1, law == 0 ? 0.16 : missing));
  const auto add_native = [&](const char* name, double value) {
    add_field(model, Quantity::user, of_features(missing, value)).name = name;
    model.fields.back().quantity = Quantity::native;
  };
  add_native("feature_law", law);
  add_native("feature_area", 0.16);
  add_native("feature_flow_parameter", law == 1 ? 1e-3 : 30);
  // The gradient is 0.04. A square pipe of 0.16 m2 has a hydraulic radius of 0.1 m.
  const std::array speeds{7 * 0.04, 1e-6 * 9810 / (12 * 1.3e-3) * 0.04,
                          30 * std::pow(0.1, 2.0 / 3) * 0.2};
  CHECK(natively(model).balances[0].inflow == Approx(0.04 + 0.16 * speeds.at(law)));
}

TEST_CASE("a sine wave decays on nodes, with fixed steps and with adaptive ones") {
  constexpr double pi = std::numbers::pi;
  Model model = flow_model(grid(ElementType::quadrangle, {40, 1, 1}));
  model.physics.transient_flow = true;
  model.physics.lumped_storage = GENERATE(false, true);
  model.time = {1, 1.2, 0.02};
  add_field(model, Quantity::specific_storage, constant(2));
  Field initial = Field::of(Quantity::initial_head, Location::nodes, Unit("m"), 0);
  for (const Point& at : model.mesh.nodes) initial.data.push_back(std::sin(pi * at[0]));
  model.fields.push_back(initial);
  for (const double x : {0.0, 1.0}) add_on_nodes(model, Kind::dirichlet, at_x(x), constant(0));
  // The mesh changes the rate of decay by (π / 40)² / 12 = 5e-4.
  CHECK(nodal_heads(model)[20] == Approx(std::pow(1 + 0.01 * pi * pi, -10)).epsilon(6e-4));
  model.time.adaptive = true;
  CHECK(nodal_heads(model)[20] == Approx(std::exp(-0.1 * pi * pi)).epsilon(0.01));
  const Balance water = natively(model).balances[0];
  CHECK(water.unit == Unit("m3"));
  CHECK(water.stored == Approx(-water.outflow));
}

TEST_CASE("a well follows its time series, however long the steps are") {
  Model model = flow_model(grid(ElementType::triangle, {2, 2, 1}));
  model.physics.transient_flow = true;
  model.time = {0, 12, 12};
  add_field(model, Quantity::specific_storage, constant(1));
  model.time_series.push_back({1, "", Interpolation::linear, true, {0, 1, 4}, {0, 2, 0}});
  Condition& well = add_on_nodes(model, Kind::well, at_x(0), constant(0));
  well.values.clear();
  well.series = 1;
  // Three nodes pump three triangles of area 4 each.
  CHECK(natively(model).balances[0].stored == Approx(-3 * 3 * 4));
}

TEST_CASE("the native solver names what it does not know, and refuses what has no answer") {
  Model model = held_strip();
  model.physics.mass = true;
  model.fields.push_back({"swelling", Quantity::native, Location::elements});
  model.fields.back().data.assign(10, 1);
  add_field(model, Quantity::conductivity_x, constant(2));
  add_on_nodes(model, Kind::gradient, at_x(10), constant(1)).unit = Unit("1");
  Warnings warnings;
  solve(model, {.run = warnings.options().run, .native = true});
  CHECK(warnings.mention("leaves out mass transport, condition flow gradient, swelling"));
  CHECK(warnings.mention("conductivity_x has no effect: conductivity overrules it"));

  model = held_strip();
  model.conditions[0].kind = Kind::well;
  CHECK_THROWS_AS(natively(model), ModelError);
  model.conditions[0].unit = Unit("m3/s");
  CHECK_THROWS_WITH(natively(model), Catch::Contains("no steady state"));
}

TEST_CASE("a model with its conditions on sides is native to the solver on cells") {
  Model model = flow_model(grid(ElementType::triangle, {2, 2, 1}));
  add_on_sides(model, Kind::dirichlet, at_x(0), constant(1));
  CHECK(final_field(natively(model), Quantity::hydraulic_head).on == Location::elements);
}

}  // namespace gwio::testing
