#include "ops/mesh/contours.hpp"
#include "support/problems.hpp"

#include <gwio/feflow.hpp>
#include <gwio/table.hpp>

namespace gwio::testing {
namespace {

Column::Reals reals_in(const Table& table, std::string_view name) {
  return std::get<Column::Reals>(table.column(name).cells);
}

Field nodal_heads(const Mesh& mesh, const Profile& profile) {
  Field field = Field::of(Quantity::hydraulic_head, Location::nodes, Unit("m"), 0);
  for (const Point& node : mesh.nodes) field.data.push_back(profile(node));
  return field;
}

// Slices at z = 10, 6 and 0, with heads that fall along x and rise with z.
Model layered_results() {
  Model model =
      flow_model(extrude(grid(ElementType::triangle, {2, 1, 1}, {20, 10, 0}), {{10}, {6}, {0}}));
  model.mesh.origin = {1000, 2000, 0};
  std::vector<Step> steps;
  for (const double time : {0.0, 5.0}) {
    const auto head = [time](const Point& at) { return 7 - 0.1 * at[0] + 0.2 * at[2] - time / 10; };
    steps.push_back({0, time, {nodal_heads(model.mesh, head)}});
  }
  model.results = make_results(steps);
  return model;
}

std::string spelt(const Table& table, TableStyle style) {
  std::string all;
  spell_table([&](const TableSink& sink) { sink(table); }, style,
              [&](std::string_view piece) { all += piece; });
  return all;
}

double net_inflow(const Table& table, const std::string& term) {
  const auto& terms = std::get<Column::Texts>(table.column("term").cells);
  double sum = 0;
  for (std::size_t row = 0; row < terms.size(); ++row)
    sum +=
        terms[row] == term ? reals_in(table, "inflow")[row] - reals_in(table, "outflow")[row] : 0;
  return sum;
}

}  // namespace

TEST_CASE("observations are interpolated in world coordinates, in space and on a slice",
          "[tables]") {
  const Model model = layered_results();
  const Table table =
      make_table(model, TableKind::observations,
                 {.slice = 1, .probes = {{"deep", 1005, 2003, 2}, {"", 1015, 2003}}});
  CHECK_THAT(reals_in(table, "hydraulic_head"), Catch::Approx(std::vector{6.9, 6.7, 6.4, 6.2}));
  CHECK_THAT(reals_in(table, "z"), Catch::Approx(std::vector<double>{2, 6, 2, 6}));
  CHECK_THROWS_WITH(make_table(model, TableKind::observations, {.probes = {{"", 5, 3}}}),
                    Catch::Contains("not in an active element"));
  CHECK_THROWS_AS(make_table(model, TableKind::series, {.slice = 1}), ModelError);
  CHECK_THROWS_AS(make_table(model, TableKind::nodes, {.fields = {"head"}}), ModelError);
}

TEST_CASE("derived fields have their closed forms", "[tables]") {
  Model model = layered_results();
  for (const Derived field : {Derived::drawdown, Derived::pressure_head, Derived::water_table})
    add_derived(model, field);
  const Table table = make_table(model, TableKind::nodes, {.slice = 2});
  REQUIRE(table.row_count() == 6);
  CHECK(reals_in(table, "x")[1] == 1010);
  CHECK(reals_in(table, "drawdown")[1] == Approx(0.5));
  CHECK(reals_in(table, "pressure_head")[1] == Approx(5.5));
  // 5.5 + 0.2 z = z
  CHECK(reals_in(table, "water_table")[1] == Approx(5.5 / 0.8));
}

TEST_CASE("a table of many parts has each row once", "[tables]") {
  const Table table =
      make_table({"", grid(ElementType::line, {20'000, 1, 1}, {20'000, 0, 0})}, TableKind::nodes);
  REQUIRE(table.row_count() == 20'001);
  CHECK(reals_in(table, "x").back() == 20'000);
}

TEST_CASE("names stay text in CSV and JSON", "[tables]") {
  const Table table{{{"=name", {}, Column::Texts{"@a;\"b\"", "-1\n"}},
                     {"q", Unit("m3/d"), Column::Reals{-1.5, missing}}}};
  CHECK(spelt(table, TableStyle::csv) == "'=name,q [m3/d]\n\"'@a;\"\"b\"\"\",-1.5\n\"'-1\n\",\n");
  CHECK(spelt(table, TableStyle::decimal_comma) ==
        "'=name;q [m3/d]\n\"'@a;\"\"b\"\"\";-1,5\n\"'-1\n\";\n");
  CHECK_THAT(spelt(table, TableStyle::json), Catch::Contains(R"({"=name":"-1\u000a","q":null})"));
}

TEST_CASE("a part of a step has the values of the whole, and no others", "[tables]") {
  const Model model = read(sample("pumping.dac"));
  const Step whole = model.results->step(2);
  for (const Field& field : whole.fields) {
    const Step part = model.results->partial_step(2, {field.name});
    REQUIRE(part.fields.size() == 1);
    CHECK(part.fields[0].data == field.data);
  }
  const Table curves = make_table(model, TableKind::curves);
  REQUIRE(curves.row_count() == 17);
  CHECK(reals_in(curves, "value")[8] == 27.39653);
  Model numbered = model;
  numbered.observation_points[0].name = "P7";
  numbered.native.get<feflow::Diagrams>().windows[1].curves[0].name = "1";
  const Table renamed = make_table(numbered, TableKind::curves);
  CHECK(std::get<Column::Texts>(renamed.column("point").cells)[0] == "P7");
  const Table wells = make_table(model, TableKind::conditions, {.steps = {1, 5}, .sets = {"well"}});
  CHECK(reals_in(wells, "value") == std::vector{model.time_series[0].values[0], 0.0});
}

TEST_CASE("the budget of a strip with recharge has its closed form, in each zone too", "[tables]") {
  Model model = flow_model(grid(ElementType::quadrangle, {4, 1, 1}, {4, 1, 0}), 2);
  add_field(model, Quantity::recharge, constant(0.5));
  add_on_nodes(model, ConditionKind::dirichlet, at_x(0), constant(1));
  model.sets = {{"east", {}, {}, {Location::elements, {1, 2, 3}}},
                {"edge", {}, {}, {Location::nodes, {0, 5}}}};
  const auto head = [](const Point& at) { return 1 + at[0] - at[0] * at[0] / 8; };
  model.results = make_results({{0, 0, {nodal_heads(model.mesh, head)}}});
  Warnings warnings;
  TableOptions options{.run = warnings.options().run};
  CHECK(net_inflow(budget(model, options), "dirichlet") == Approx(-2));
  CHECK(net_inflow(budget(model, options), "sources") == Approx(2));
  options.sets = {"east"};
  CHECK(net_inflow(budget(model, options), "neighbours") == Approx(-1.5));
  CHECK(net_inflow(budget(model, options), "dirichlet") == 0);
  options.sets = {"edge"};
  CHECK(net_inflow(budget(model, options), "neighbours") == Approx(1.75));
  CHECK(warnings.all.empty());
  model.field("recharge").data[3] = 1;
  budget(model, options);
  CHECK(warnings.mention("do not balance"));
  model.physics.unsaturated = true;
  CHECK_THROWS_AS(budget(model), UnsupportedError);
}

TEST_CASE("a well in a closed aquifer draws all of its water from storage", "[tables]") {
  Model model = flow_model(grid(ElementType::quadrangle, {2, 2, 1}, {2, 2, 0}));
  model.physics.transient_flow = true;
  model.time = {0, 2, 1};
  model.time.save_step = 1;
  add_field(model, Quantity::storage_coefficient, constant(0.1));
  add_on_nodes(model, ConditionKind::well, at_x(1), constant(0.2));
  model.results = solve(model, {.native = true}).model.results;
  const Table table = budget(model, {.steps = {2}});
  CHECK(net_inflow(table, "well") == Approx(-0.6));
  CHECK(net_inflow(table, "storage") == Approx(0.6));
}

TEST_CASE("the contours of a cone are closed circles", "[tables]") {
  const Model model = flow_model(grid(ElementType::triangle, {20, 20, 1}, {20, 20, 0}));
  const Field cone =
      nodal_heads(model.mesh, [](const Point& at) { return std::hypot(at[0] - 10, at[1] - 10); });
  const std::vector<ops::Contour> contours =
      ops::trace_contours(ops::View(model, 0), cone.data, 7.5);
  REQUIRE(contours.size() == 1);
  CHECK(contours[0].spots.front() == contours[0].spots.back());
  // A chord of the length of a diagonal is off by 2 / (8 × 7.5).
  for (const ops::Spot& spot : contours[0].spots)
    CHECK(std::hypot(spot[0] - 10, spot[1] - 10) == Approx(7.5).margin(0.04));
}

}  // namespace gwio::testing
