#include "support/problems.hpp"

#include <gwio/edit.hpp>

namespace gwio::testing {
namespace {

Model zoned_strip() {
  Model model = flow_model(grid(ElementType::quadrangle, {2, 1, 1}, {2, 1, 0}), 3);
  model.mesh.origin = {100, 0, 0};
  model.sets = {{"east", {}, {}, {Location::elements, {1}}},
                {"corner", {}, {}, {Location::nodes, {0}}}};
  return model;
}

}  // namespace

TEST_CASE("a field is set and scaled on a set, in its own unit", "[edit]") {
  Model model = zoned_strip();
  Report report;
  set_field(model, "conductivity", {864, Unit("m/d")}, "east", report);
  scale_field(model, "conductivity", {.formula = parse_formula("x - 100")});
  CHECK_THAT(model.field("conductivity").data, Catch::Approx(std::vector{1.5, 0.015}));
  const Model before = model;
  CHECK_THROWS_WITH(set_field(model, "conductivty", {1}, "", report),
                    Catch::Contains("did you mean"));
  CHECK_THROWS_AS(set_field(model, "conductivity", {1, Unit("m")}, "", report), ModelError);
  CHECK_THROWS_AS(set_field(model, "transmissivity", {1}, "", report), ModelError);
  CHECK_THROWS_AS(
      set_field(model, "porosity", {.formula = parse_formula("log(101 - x)")}, "", report),
      ModelError);
  CHECK_THROWS_AS(parse_formula("1,5"), ParseError);
  CHECK(diff(model, before).empty());
}

TEST_CASE("a condition replaces others, and keeps the constraints of its own kind", "[edit]") {
  Model model = zoned_strip();
  add_on_nodes(model, ConditionKind::well, at_x(0), constant(2)).constraints.minimum_head =
      Bound{5};
  Report report;
  set_condition(model, "flow well", {7}, "corner", report);
  scale_condition(model, "flow well", {10});
  REQUIRE(model.conditions.size() == 2);
  CHECK(model.conditions[0].values == std::vector{20.0});
  CHECK(model.conditions[1].values == std::vector{70.0});
  CHECK(model.conditions[1].constraints.minimum_head.value().value == 5);
  set_condition(model, "flow dirichlet", {.series = TimeSeries{.times = {0, 1}, .values = {4, 6}}},
                "corner", report);
  scale_condition(model, "flow dirichlet", {2});
  remove_condition(model, "flow well");
  REQUIRE(model.conditions.size() == 1);
  CHECK(values_at(model, model.conditions[0], 43'200) == std::vector{10.0});
  CHECK_THROWS_AS(remove_condition(model, "flow", "east"), ModelError);
}

TEST_CASE("lines and surfaces of a bare mesh reach FEFLOW as sets, not as fractures", "[edit]") {
  Model model{"", grid(ElementType::tetrahedron, {1, 1, 1})};
  const Corners face = side_nodes(model.mesh, {0, 0});
  const Index surface = model.mesh.add_element(ElementType::triangle, {face.begin(), face.end()});
  const Index line = model.mesh.add_element(ElementType::line, std::span(face.nodes).first(2));
  model.sets = {{"lake", {}, SetRole::region, {Location::elements, {surface}}},
                {"drain", {}, SetRole::region, {Location::elements, {line}}}};
  Report report;
  set_condition(model, "flow dirichlet", {3, Unit("m")}, "lake", report);
  mark_boundary(model, "drain");
  const Model copy = written(model, "a.fem").read();
  CHECK(copy.mesh.element_count() == surface);
  CHECK(copy.conditions.at(0).values == std::vector<double>(3, 3));
  CHECK(copy.set("lake").items.on == Location::sides);
  CHECK(copy.set("drain").items.on == Location::edges);
}

TEST_CASE("heads converge as a model moves to finer meshes", "[edit]") {
  // On a strip this thin, h = x (4 − x) / 2 whatever the width.
  Model old = flow_model(grid(ElementType::triangle, {2, 1, 1}, {4, 1, 0}));
  add_field(old, Quantity::recharge, constant(1));
  add_on_nodes(old, ConditionKind::dirichlet, at_x(0), constant(0));
  add_on_nodes(old, ConditionKind::dirichlet, at_x(4), constant(0));
  for (const Index cells : {3, 9, 27}) {
    Report report;
    const Model moved =
        move_to_mesh(old, {"", grid(ElementType::quadrangle, {cells, 3, 1}, {4, 1, 0})}, report);
    CHECK_FALSE(reports(report, Effect::dropped, ""));
    const Field heads = final_field(solve(moved, {.native = true}), Quantity::hydraulic_head);
    const Place middle = Locator(moved.mesh).locate({2, 0.5, 0}).value();
    // Between two exact nodes, a parabola is off by an eighth of the square of their distance.
    CHECK(2 - interpolate(moved.mesh, heads, middle)[0] == Approx(2.0 / cells / cells));
  }
}

TEST_CASE("a 2D mesh gets the slices of a layered model, and losses are named", "[edit]") {
  Model old =
      flow_model(extrude(grid(ElementType::quadrangle, {2, 2, 1}, {2, 2, 0}), {{5}, {4}, {0}}));
  std::fill_n(old.fields[0].data.begin(), 4, 9);
  const auto centre_at = [](double z) {
    return [z](const Point& at) { return at == Point{1, 1, z}; };
  };
  add_on_nodes(old, ConditionKind::well, centre_at(4), constant(7));
  add_on_nodes(old, ConditionKind::dirichlet, centre_at(5), constant(1));
  Report report;
  const Model moved =
      move_to_mesh(old, {"", grid(ElementType::triangle, {3, 3, 1}, {2, 2, 0})}, report);
  CHECK(moved.mesh.layering == Layering{2, 16, 18});
  CHECK(std::count(moved.fields[0].data.begin(), moved.fields[0].data.end(), 9) == 18);
  REQUIRE(moved.conditions.size() == 1);
  CHECK(moved.mesh.nodes[moved.conditions[0].items.indices.at(0)][2] == 4);
  CHECK(reports(report, Effect::approximated, "by up to 0.471 m"));
  CHECK(reports(report, Effect::dropped, "flow dirichlet at 1 old node"));
  Model far{"", grid(ElementType::triangle, {1, 1, 1})};
  far.mesh.origin = {50, 0, 0};
  CHECK_THROWS_AS(move_to_mesh(old, far, report), ModelError);
}

TEST_CASE("a .pow file has gaps, steps and units of time", "[edit]") {
  const std::string text =
      load(std::filesystem::path(GWIO_SOURCE_DIR) / "fuzz/seeds/feflow-pow/rates.pow");
  const Model model = read_memory(text);
  REQUIRE(model.time_series.size() == 2);
  CHECK(model.time_series[0].at(29) == 500);
  CHECK(std::isnan(model.time_series[0].at(31)));
  CHECK(model.time_series[0].at(90) == 500);
  CHECK(model.time_series[1].at(0.625) == Approx(0.75));
  CHECK(diff(written(model, "a.pow").read(), model).empty());
  CHECK(refusal(replaced(text, " 90 ", " 20 ")).where.line == 7);
  CHECK(refusal(replaced(text, "Constant", "Stairs")).where.line == 3);
  CHECK_THAT(refusal(text.substr(0, text.find("END"))).message, Catch::Contains("END"));
}

TEST_CASE("the name of a series is never taken for its settings", "[edit]") {
  Model model;
  model.time_series = {{1, "\t[option=x]", Interpolation::linear, false, {0}, {2}}};
  const Written file = written(model, "a.pow");
  CHECK(file.read().time_series.at(0).name == "_[option=x]");
  CHECK(reports(file.report, Effect::approximated, "the name of time series 1"));
}

TEST_CASE("a series with a time that is no number is refused", "[edit]") {
  Model model = zoned_strip();
  Report report;
  const EditValue value{.series =
                            TimeSeries{1, "", Interpolation::steps, false, {0, missing}, {1, 2}}};
  CHECK_THROWS_AS(set_condition(model, "flow well", value, "corner", report), ModelError);
  CHECK(model.time_series.empty());
}

TEST_CASE("a solid takes no recharge, from an edit or from a program", "[edit]") {
  Model model = flow_model(grid(ElementType::tetrahedron, {1, 1, 1}));
  Report report;
  CHECK_THROWS_WITH(
      set_field(model, "recharge", {200, Unit("mm/a")}, "", report),
      Catch::Contains("a solid cannot have it") && Catch::Contains("top_bottom_inflow"));
  add_field(model, Quantity::recharge, constant(1e-8));
  CHECK_THROWS_WITH(written(model, "a.yaml"), Catch::Contains("has a value in a solid"));
  CHECK_THROWS_WITH(solve(model), Catch::Contains("has a value in a solid"));
}

TEST_CASE("an edit says that it leaves fractures out, and that a rate adds to the decays",
          "[edit]") {
  Mesh mesh = grid(ElementType::triangle, {1, 1, 1});
  mesh.add_element(ElementType::line, std::array<Index, 2>{0, 3});
  Model model = flow_model(mesh);
  model.species = {{"salt"}};
  model.decays = {{0, Decay::Given::rate, 1}};
  Report report;
  set_field(model, "reaction_rate", {2}, "", report);
  CHECK(reports(report, Effect::noted, "it has no value in 1 element of a lower dimension"));
  CHECK(reports(report, Effect::noted, "in addition to the model's decays"));
}

}  // namespace gwio::testing
