// Each way of stating a unit, or of leaving it out, against each writer and the solver.

#include "support/problems.hpp"

namespace gwio::testing {
namespace {

// A square metre between heads of 1 m and 0 m, in days, with a well in its middle.
Model pumped_square(double rate, const std::string& unit) {
  Model model{{}, grid(ElementType::triangle, {2, 2, 1})};
  model.physics.flow = true;
  model.time_unit = TimeUnit::day;
  add_field(model, Quantity::conductivity, constant(1));
  add_on_nodes(model, ConditionKind::dirichlet, at_x(0), constant(1));
  const Where middle = [](const Point& at) { return at[0] == 0.5 && at[1] == 0.5; };
  add_on_nodes(model, ConditionKind::well, middle, constant(rate)).unit = Unit(unit);
  return model;
}

// What the wells and sinks take, in m3/s, by the rule of the format that was read.
double taken_by_wells(const Model& model) {
  double taken = 0;
  for (const Condition& well : model.conditions) {
    if (well.kind != ConditionKind::well) continue;
    REQUIRE(well.unit == Unit("m3/d"));
    taken += well.values.at(0) / 86400;
  }
  const Field* sources = model.find(Quantity::water_source);
  for (Index e = 0; sources != nullptr && e < model.mesh.element_count(); ++e) {
    if (dimension(model.mesh.types[e]) == 2) taken -= sources->data[e] * measure(model.mesh, e);
  }
  return taken;
}

}  // namespace

TEST_CASE("the units of hydrogeology have their defined sizes") {
  const auto [unit, si, size] = GENERATE(table<std::string, std::string, double>({
      {"ft", "m", 0.3048},
      {"ft/day", "m/s", 0.3048 / 86400},
      {"ft^2/d", "m2/s", 0.09290304 / 86400},
      {"gpm", "m3/s", 6.30901964e-5},
      {"gpd/ft", "m2/s", 3.785411784e-3 / 86400 / 0.3048},
      {"cfs", "m3/s", 0.028316846592},
      {"acre-ft/yr", "m3/s", 1233.48183754752 / 31536000},
      {"MGD", "m3/s", 3785.411784 / 86400},
      {"in/yr", "m/s", 0.0254 / 31536000},
      {"L/s", "m3/s", 1e-3},
      {"m³/h", "m3/s", 1.0 / 3600},
      {"m s-1", "m/s", 1},
      {"µg/L", "kg/m3", 1e-6},
      {"%", "1", 0.01},
      {"l/(s km2)", "m/s", 1e-9},
  }));
  CAPTURE(unit);
  CHECK(Unit(unit).si() == Unit(si));
  CHECK(Unit(unit).factor_to(Unit(si)).value() == Approx(size).epsilon(1e-14));
  CHECK_FALSE(Unit("degC").factor_to(Unit("K")));
}

TEST_CASE("a well has one rate for every writer and the solver, whatever its unit") {
  const auto [unit, in_si] = GENERATE(table<std::string, double>(
      {{"", 500.0 / 86400}, {"m3/s", 500}, {"gpm", 500 * 6.30901964e-5}, {"l/s", 0.5}}));
  CAPTURE(unit);
  const Model model = pumped_square(500, unit);
  for (const Format format : {Format::fem, Format::flow123d, Format::con}) {
    CAPTURE(name(format));
    CHECK(taken_by_wells(written(model, "a.main", {format}).read()) == Approx(in_si));
  }
  const Model mesh = written(model, "a.msh").read();
  CHECK(mesh.field("flow_well").unit == Unit(unit.empty() ? "m3/d" : unit));
  CHECK(solve(model).balances.at(0).inflow == Approx(in_si));
}

TEST_CASE("a unit that does not convert is an error for every program, and stays for viewing") {
  Model model = pumped_square(500, "m3/d");
  const std::string unit = GENERATE("barrels/d", "kg");
  SECTION("of a condition") { model.conditions[1].unit = Unit(unit); }
  SECTION("of a field") { model.fields[0].unit = Unit(unit); }
  SECTION("of a thickness") {
    add_field(model, Quantity::cross_section, constant(2)).unit = Unit(unit);
  }
  for (const Format format : {Format::fem, Format::flow123d, Format::con, Format::ftrans}) {
    CHECK_THROWS_WITH(written(model, "a.main", {format}), Catch::Contains(unit));
  }
  CHECK_THROWS_AS(solve(model), ModelError);
  CHECK(check(model).at(0).fault == Fault::unknown_unit);
  CHECK_THAT(written(model, "a.msh").text(), Catch::Contains("[" + unit + "]"));
}

TEST_CASE("a field in feet and days reaches every writer") {
  Model model = pumped_square(0, "");
  model.physics.mass = model.physics.transient_transport = true;
  add_field(model, Quantity::conductivity, constant(10)).unit = Unit("ft/d");
  add_field(model, Quantity::cross_section, constant(100)).unit = Unit("ft");
  add_field(model, Quantity::longitudinal_dispersivity, constant(50)).unit = Unit("cm");
  const Model fem = written(model, "a.fem").read();
  CHECK(fem.field("transmissivity").data[0] == Approx(3.048 * 30.48));
  const Model con = written(model, "a.con").read();
  CHECK(con.field("conductivity").data[0] == Approx(3.048 / 86400));
  CHECK(con.field("cross_section").data[0] == Approx(30.48));
  const Model ftrans = written(model, "a.ini", {Format::ftrans}).read();
  CHECK(ftrans.field("longitudinal_dispersivity").data[0] == Approx(0.5));
}

TEST_CASE("values of a Gmsh file without a unit take the target's, and the report says so") {
  Model mesh{{}, grid(ElementType::tetrahedron, {1, 1, 1})};
  mesh.time_unit_stated = false;
  add_field(mesh, Quantity::conductivity, constant(5)).unit = Unit();
  if (GENERATE(false, true))
    mesh.fields.push_back({"euler_phi",
                           Quantity::user,
                           Location::elements,
                           {},
                           1,
                           {},
                           {},
                           {},
                           {},
                           std::vector(6, 0.0)});
  const Model model = written(mesh, "a.msh").read();
  REQUIRE(model.fields[0].unit == Unit());
  const Written fem = written(model, "a.fem");
  CHECK(fem.read().field("conductivity_x").data[0] == 5);
  CHECK(reports(fem.report, Effect::defaulted, "taken to be m/d"));
  const Written con = written(model, "a.con");
  CHECK(con.read().field("conductivity").data[0] == 5);
  CHECK(reports(con.report, Effect::defaulted, "taken to be m/s"));
}

TEST_CASE("bounds change their unit with their condition") {
  Model model = pumped_square(0.01, "m3/s");
  model.time_series.push_back({3, "least", Interpolation::linear, false, {0, 1}, {0.001, 0.002}});
  model.conditions[1].constraints = {{}, Bound{missing, 3}, Bound{0.02}, Bound{7}};
  model.conditions[0].constraints = {
      .kind = ConditionKind::well, .maximum = Bound{2}, .unit = Unit("l/s")};
  const Model fem = written(model, "a.fem").read();
  const Constraints& head = fem.conditions.at(0).constraints;
  const Condition& well = fem.conditions.at(1);
  CHECK(head.maximum.value().value == Approx(172.8));
  CHECK(well.values[0] == Approx(864));
  CHECK(well.constraints.maximum.value().value == Approx(1728));
  CHECK(well.constraints.minimum_head.value().value == 7);
  CHECK(fem.time_series.back().id == well.constraints.minimum.value().series);
  CHECK(fem.time_series.back().at(1) == Approx(172.8));
  const Model si = in_standard_units(fem);
  CHECK(si.conditions[0].constraints.maximum.value().value == Approx(0.002));
  CHECK(si.conditions[1].constraints.maximum.value().value == Approx(0.02));
}

}  // namespace gwio::testing
