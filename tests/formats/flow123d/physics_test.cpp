// Physics that a deck has no direct place for, against closed forms.

#include "support/problems.hpp"
#include "support/testing.hpp"

#include <gwio/operations.hpp>
#include <gwio/solver.hpp>

#include <algorithm>
#include <cmath>

namespace gwio::testing {
namespace {

Written deck_of(const Model& model, Format format) {
  return written(model, "new.deck", {.format = format});
}

// Still water in two elements, with the retardation 1 + 0.75 × 2 / 0.25 = 7.
Model sorbing_batch() {
  Model model = flow_model(grid(ElementType::triangle, {1, 1, 1}));
  add_on_sides(model, ConditionKind::dirichlet, at_x(0), constant(1));
  model.physics.mass = model.physics.transient_transport = model.physics.sorption = true;
  model.physics.isotherm = Isotherm::linear;
  model.time = {.end = 10, .save_step = 0.002};
  add_field(model, Quantity::porosity, constant(0.25));
  add_field(model, Quantity::sorption_coefficient, constant(2));
  add_field(model, Quantity::initial_concentration, constant(3));
  return model;
}

double last_concentration(const Model& model) {
  return final_field(solve(model), Quantity::concentration).data[0];
}

}  // namespace

TEST_CASE("a head inside the mesh arrives in each deck, and comes back", "[flow123d]") {
  const ElementType type = GENERATE(ElementType::triangle, ElementType::prism);
  const Format format = GENERATE(Format::flow123d, Format::con, Format::yaml);
  Model model = flow_model(grid(type, {4, 2, 1}, {4, 2, 1}), 1e-4);
  add_on_nodes(
      model, ConditionKind::dirichlet,
      [](const Point& at) { return at[0] == 0 || at[0] == 2 || at[0] == 4; },
      [](const Point& at) { return at[0] == 2 ? 10 : 20; });
  const Model deck = deck_of(model, format).read();
  const Solution solution = solve(deck);
  const Field heads = final_field(solution, Quantity::hydraulic_head);
  const std::size_t own = type == ElementType::triangle ? 16 : 48;
  REQUIRE(heads.data.size() > own);
  for (Index e = 0; e < own; ++e)
    CHECK(heads.data[e] ==
          Approx(10 + 5 * std::abs(centroid(solution.model.mesh, e)[0] - 2)).epsilon(1e-5));

  const Model back = written(deck, "back.fem").read();
  CHECK(back.mesh.nodes.size() == model.mesh.nodes.size());
  std::size_t held = 0;
  for (const Condition& condition : back.conditions) {
    for (const double value : condition.values) held += value == Approx(10) ? 1 : 0;
  }
  CHECK(held == model.mesh.nodes.size() / 5);
}

TEST_CASE("a river inside the mesh leaks as it does on nodes", "[flow123d]") {
  Model model = flow_model(grid(ElementType::triangle, {4, 1, 1}, {4, 1, 1}));
  add_on_nodes(model, ConditionKind::dirichlet, at_x(0), constant(0));
  add_on_nodes(model, ConditionKind::cauchy, at_x(2), constant(6));
  add_field(model, Quantity::transfer_rate_in, constant(0.5));
  // The side acts from both of its elements: 1 × (6 − h) = h / 2.
  const Solution solution =
      solve(deck_of(model, GENERATE(Format::flow123d, Format::con, Format::yaml)).read());
  CHECK(solution.balances[0].inflow == Approx(2).epsilon(1e-5));
}

TEST_CASE("a seepage face lets no water in, and a river no more than its bed allows",
          "[flow123d]") {
  Model model = flow_model(grid(ElementType::triangle, {2, 1, 1}, {2, 1, 1}));
  const double far_head = GENERATE(1.0, 9.0);
  add_on_nodes(model, ConditionKind::dirichlet, at_x(0), constant(far_head));
  const auto flow_at_end = [&] {
    const Field velocity =
        final_field(solve(deck_of(model, Format::yaml).read()), Quantity::darcy_velocity);
    return velocity.data[0];
  };
  SECTION("seepage") {
    add_on_nodes(model, ConditionKind::dirichlet, at_x(2), constant(5)).constraints = {
        .kind = ConditionKind::well, .maximum = Bound{0}};
    CHECK(flow_at_end() == Approx(far_head > 5 ? 2 : 0).margin(1e-12));
    CHECK(reports(deck_of(model, Format::con).report, Effect::dropped, "constraints"));
  }
  SECTION("river") {
    add_on_nodes(model, ConditionKind::cauchy, at_x(2), constant(5)).constraints.minimum_head =
        Bound{4.5};
    add_field(model, Quantity::transfer_rate_in, constant(1));
    CHECK(flow_at_end() == Approx(far_head > 5 ? 4.0 / 3 : -0.5));
  }
}

TEST_CASE("sorbed mass is there from the start, and decays, in each deck", "[flow123d]") {
  Model model = sorbing_batch();
  add_field(model, Quantity::reaction_rate, constant(0.05));
  const Format format = GENERATE(Format::flow123d, Format::con, Format::yaml);
  const Model deck = deck_of(model, format).read();
  CHECK(deck.field("initial_concentration").data[0] == Approx(format == Format::yaml ? 3 : 21));
  // Decay in the water alone is split from sorption, with an error of about rate × 7 × step.
  CHECK(last_concentration(deck) == Approx(3 * std::exp(-0.5)).epsilon(1e-3));
  const Model back = written(deck, "back.fem").read();
  CHECK(back.field("initial_concentration").data[0] == Approx(3000));
  CHECK(back.field("reaction_rate").data[0] == Approx(0.05));
}

TEST_CASE("dispersion reaches a deck with sorption", "[flow123d]") {
  Model model = sorbing_batch();
  add_field(model, Quantity::longitudinal_dispersivity, constant(5));
  add_field(model, Quantity::diffusion, constant(1e-9));
  const Model old = deck_of(model, Format::con).read();
  CHECK(old.field("longitudinal_dispersivity").data[0] == Approx(5));
  CHECK(old.field("porosity").data[0] == Approx(0.25 * 7));
  CHECK(old.field("diffusion").data[0] * 7e9 == Approx(1));

  add_field(model, Quantity::reaction_rate, constant(0.05));
  CHECK(reports(deck_of(model, Format::con).report, Effect::dropped, "dispersion or reactions"));
  const Written today = deck_of(model, Format::yaml);
  CHECK_THAT(today.text(),
             Catch::Contains("disp_l: 5") && Catch::Contains("sources_sigma: 0.0875"));
  model.time.save_step.reset();
  model.time.step = 0.01;
  CHECK(last_concentration(deck_of(model, Format::yaml).read()) ==
        Approx(3 * std::exp(-0.5)).epsilon(1e-3));
}

TEST_CASE("a sink takes its solute along in a YAML deck, and leaves it in an old one",
          "[flow123d]") {
  Model model = flow_model(grid(ElementType::line, {2, 1, 1}));
  add_on_sides(model, ConditionKind::dirichlet, at_x(0), constant(1));
  add_on_sides(model, ConditionKind::dirichlet, at_x(0), constant(1), Process::mass);
  model.physics.mass = model.physics.transient_transport = true;
  model.species = {{"salt"}};
  model.time = {.end = 2};
  add_field(model, Quantity::initial_concentration, constant(1));
  add_field(model, Quantity::water_source, [](const Point& at) { return at[0] > 0.5 ? -1 : 0; });
  const auto at_sink = [&](Format format) {
    return final_field(solve(deck_of(model, format).read()), Quantity::concentration).data[1];
  };
  CHECK(at_sink(Format::yaml) == Approx(1));
  // Half a unit of mass comes in for two seconds, into half a unit of water.
  CHECK(at_sink(Format::con) == Approx(3));
  CHECK(reports(deck_of(model, Format::con).report, Effect::approximated, "sinks"));
}

TEST_CASE("Freundlich's coefficient follows the unit of concentration", "[flow123d]") {
  Model model = sorbing_batch();
  model.physics.isotherm = Isotherm::freundlich;
  add_field(model, Quantity::sorption_parameter, constant(0.5));
  model.field("initial_concentration").unit = Unit("mg/l");
  // 2 √3 mg/l are sorbed at 3 mg/l.
  const double k = in_standard_units(model).field("sorption_coefficient").data[0];
  CHECK(k * std::sqrt(3e-3) == Approx(2 * std::sqrt(3) * 1e-3));
  CHECK(
      written(in_standard_units(model), "back.fem").read().field("sorption_coefficient").data[0] ==
      Approx(2));
}

TEST_CASE("a group on the outside of a plain mesh is a boundary", "[flow123d]") {
  Model model{.mesh = grid(ElementType::triangle, {1, 1, 1})};
  Set rim{"rim", 7};
  for (const std::array<Index, 2> nodes : {std::array<Index, 2>{0, 1}, {1, 3}})
    rim.items.indices.push_back(model.mesh.add_element(ElementType::line, nodes));
  model.sets.push_back(rim);
  const Model deck = deck_of(model, GENERATE(Format::con, Format::yaml)).read();
  CHECK(deck.set(".rim").role == SetRole::boundary);
  CHECK(deck.set(".rim").items.size() == 2);
  CHECK(Topology(deck).couplings().empty());
}

TEST_CASE("a line without a conductivity stays if it has a condition", "[flow123d]") {
  Model model = flow_model(grid(ElementType::triangle, {1, 1, 1}));
  model.mesh.add_element(ElementType::line, std::array<Index, 2>{0, 1});
  model.field("conductivity").data.push_back(missing);
  add_on_nodes(
      model, ConditionKind::dirichlet, [](const Point& at) { return at == Point{}; }, constant(4));
  add_on_nodes(
      model, ConditionKind::neumann,
      [](const Point& at) {
        return at == Point{1, 0, 0};
      },
      constant(-1));
  const Written deck = deck_of(model, Format::yaml);
  CHECK(deck.read().conditions.at(0).values == std::vector{4.0});
  CHECK(reports(deck.report, Effect::dropped, "flow neumann at node 2"));
  CHECK(reports(deck.report, Effect::defaulted, "conductivity"));
}

TEST_CASE("a flux on top of layers comes back as an inflow, beside a river", "[flow123d]") {
  Model model = flow_model(grid(ElementType::prism, {2, 1, 2}, {20, 10, 2}));
  add_on_nodes(model, ConditionKind::cauchy, at_x(20), constant(5));
  add_field(model, Quantity::transfer_rate_in, constant(1e-3));
  add_on_sides(
      model, ConditionKind::neumann, [](const Point& at) { return at[2] == 2; }, constant(-1e-5));
  const Model back = written(deck_of(model, Format::con).read(), "back.fem").read();
  REQUIRE(back.mesh.layering);
  CHECK(back.field("top_bottom_inflow").data[0] == Approx(1e-5 * 86400));
  REQUIRE(back.conditions.size() == 1);
  CHECK(back.conditions[0].items.size() == 6);
}

TEST_CASE("a deck gets the transfer rate of the way in which the water flows", "[flow123d]") {
  Model model = flow_model(grid(ElementType::triangle, {2, 1, 1}, {2, 1, 1}));
  add_on_nodes(model, ConditionKind::dirichlet, at_x(0), constant(9));
  add_on_nodes(model, ConditionKind::cauchy, at_x(2), constant(5));
  add_field(model, Quantity::transfer_rate_in, constant(7));
  add_field(model, Quantity::transfer_rate_out, constant(0.5));
  CHECK_FALSE(verify(model, {.via = Format::yaml}).verified());
  Report report;
  supply_steady_state(model, Format::yaml, report);
  // 4 m drive the water through the resistances 2 / 1 and 1 / 0.5.
  CHECK(solve(deck_of(model, Format::yaml).read()).balances[0].outflow == Approx(1));
  CHECK(reports(report, Effect::dropped, "other direction"));
}

}  // namespace gwio::testing
