#include "forms/shared.hpp"
#include "ops/data/moving.hpp"
#include "support/problems.hpp"

#include <numbers>

namespace gwio::testing {
namespace {

// Σ value × side measure × cross-section.
double total_flux(const Model& model, const Condition& condition) {
  const std::vector<double> sections = cross_sections(model);
  double total = 0;
  for (std::size_t i = 0; i < condition.items.size(); ++i) {
    const Side side = condition.items.sides[i];
    total += condition.values[i] * measure(model.mesh, side) * sections[side.element];
  }
  return total;
}

double total_source(const Model& model, std::size_t level = 0) {
  const std::vector<double> sections = cross_sections(model);
  double total = 0;
  for (Index e = 0; e < sections.size(); ++e) {
    total +=
        model.find(Quantity::water_source)->values(level)[e] * measure(model.mesh, e) * sections[e];
  }
  return total;
}

// 4 × 2 m, in days.
Model plan_model() {
  Model model{{}, grid(ElementType::quadrangle, {4, 2, 1}, {4, 2, 0})};
  model.physics.flow = true;
  model.time_unit = TimeUnit::day;
  model.mesh.projection = Projection::horizontal;
  return model;
}

}  // namespace

TEST_CASE("conductivities of every form become global tensors") {
  Model model{{}, grid(ElementType::triangle, {1, 1, 1})};
  const auto require_tensor = [&](const Tensor& wanted) {
    const Tensor found = conductivity_tensors(model)[1];
    for (const std::size_t k : {0U, 1U, 3U}) CHECK(found[k] == Approx(wanted[k]).margin(1e-12));
  };
  SECTION("a local tensor follows the edge from corner 0 to 1, here the diagonal") {
    add_field(model, Quantity::local_conductivity_tensor, constant(0)).data = {4, 2, 0, 4, 2, 0};
    require_tensor({3, 3, 0, 1});
  }
  SECTION("its inverse") {
    add_field(model, Quantity::local_resistivity_tensor, constant(0)).data = {1,    1,   0,
                                                                              0.25, 0.5, 0};
    require_tensor({3, 3, 0, 1});
  }
  SECTION("transmissivity, thickness, ratio and angle") {
    add_field(model, Quantity::transmissivity, constant(40 * 86400)).unit = Unit("m2/d");
    add_field(model, Quantity::cross_section, constant(10));
    add_field(model, Quantity::anisotropy_ratio, constant(0.5));
    add_field(model, Quantity::anisotropy_angle, constant(-45));
    require_tensor({3, 3, 0, -1});
  }
  SECTION("a unit of another kind is refused") {
    add_field(model, Quantity::conductivity, constant(1)).unit = Unit("m2");
    CHECK_THROWS_AS(conductivity_tensors(model), ModelError);
  }
}

TEST_CASE("each coupling law gives its own conductance") {
  Mesh mesh = grid(ElementType::triangle, {1, 1, 1});
  mesh.add_element(ElementType::line, std::array<Index, 2>{0, 1});
  Model model = flow_model(mesh, 5);
  add_field(model, Quantity::cross_section, constant(0)).data = {3, 3, 0.5};
  add_field(model, Quantity::coupling_factor, constant(7));
  model.mesh.links.couplings.push_back({2, {0, 0}, 11});
  const auto conductance = [&](CouplingLaw law) {
    model.physics.coupling = law;
    return coupling_conductances(model, Topology(model)).at(0);
  };
  CHECK(conductance(CouplingLaw::links) == 11 * 3);
  CHECK(conductance(CouplingLaw::cross_section) == 7 * 0.5);
  CHECK(conductance(CouplingLaw::conductivity) == Approx(7 * 2 * 5 * 9 / 0.5));
  CHECK(conductance(CouplingLaw::continuous) == Approx(1e4 * 5 * 3 * 3));
}

TEST_CASE("an aquifer's values per area become values per volume, in seconds") {
  Model model = plan_model();
  add_field(model, Quantity::transmissivity, constant(864));
  add_field(model, Quantity::cross_section, constant(10));
  add_field(model, Quantity::storage_coefficient, constant(0.02));
  add_field(model, Quantity::recharge, constant(0.864));
  add_on_nodes(model, ConditionKind::neumann, at_x(4), constant(43.2)).unit = Unit("m2/d");
  model.time.end = 2;
  model.mesh.origin = {100, 0, 0};
  Report report;
  const Model cells = to_cell_form(model, report);
  CHECK(cells.find(Quantity::conductivity)->data[0] == Approx(1e-3));
  CHECK(cells.find(Quantity::specific_storage)->data[0] == Approx(2e-3));
  CHECK(total_source(cells) == Approx(8 * 1e-5));
  CHECK(total_flux(cells, cells.conditions.at(0)) == Approx(2 * 43.2 / 86400));
  CHECK(cells.time.end == 172'800);
  CHECK(cells.mesh.nodes[1][0] == 101);
  CHECK(diff(cells, to_cell_form(cells, report)).empty());
}

TEST_CASE("a condition on nodes acts on the faces whose nodes all have it") {
  Model model = flow_model(grid(ElementType::hexahedron, {1, 2, 1}, {1, 2, 1}));
  // One whole face, and three nodes of the next.
  const Where most = [](const Point& at) { return at[0] == 0 && !(at[1] == 2 && at[2] == 1); };
  add_on_nodes(model, ConditionKind::dirichlet, most,
               [](const Point& at) { return 3 * at[1] + at[2]; });
  Report report;
  const Model cells = to_cell_form(model, report);
  const Condition& placed = cells.conditions.at(0);
  // The third is the side that holds the head of the node on no whole face.
  REQUIRE(placed.items.size() == 3);
  for (std::size_t i = 0; i < 2; ++i) {
    const Point at = centroid(cells.mesh, placed.items.sides[i]);
    CHECK(placed.values[i] == Approx(3 * at[1] + at[2]));
  }
  CHECK(reports(report, Effect::approximated, "flow dirichlet at node 5"));
}

TEST_CASE("wells become sources, and time series levels") {
  Model model = plan_model();
  model.physics.transient_flow = true;
  model.time.end = 30;
  model.time_series.push_back({4, "", Interpolation::steps, false, {0, 10, 50}, {86.4, 0, 1}});
  const Where centre = [](const Point& at) { return at == Point{2, 1, 0}; };
  Condition& well = add_on_nodes(model, ConditionKind::well, centre, constant(0));
  well.series = 4;
  well.values.clear();
  Report report;
  SECTION("steps stay exact") {
    const Model cells = to_cell_form(model, report);
    CHECK(cells.find(Quantity::water_source)->times == std::vector{0.0, 864'000.0});
    CHECK(total_source(cells, 0) == Approx(-1e-3));
    CHECK(total_source(cells, 1) == 0);
  }
  SECTION("a ramp keeps its volume") {
    model.time_series[0] = {4, "", Interpolation::linear, false, {0, 10, 30}, {0, 50, 0}};
    const Model cells = to_cell_form(model, report);
    std::vector<double> times = cells.find(Quantity::water_source)->times;
    times.push_back(30 * 86400);
    double volume = 0;
    for (std::size_t i = 0; i + 1 < times.size(); ++i)
      volume += total_source(cells, i) * (times[i + 1] - times[i]);
    CHECK(volume == Approx(-50 * 30 / 2));
    CHECK(reports(report, Effect::approximated, "becomes steps"));
  }
}

TEST_CASE("inflow on top goes to the top faces, also under a transfer condition") {
  Model model = flow_model(grid(ElementType::hexahedron, {2, 1, 2}, {2, 1, -2}));
  model.mesh.layering = Layering{2, 6, 2};
  add_field(model, Quantity::top_bottom_inflow,
            [](const Point& at) { return at[2] > -1 ? 0.5 : 0; });
  add_field(model, Quantity::transfer_rate_in, constant(2));
  add_on_nodes(
      model, ConditionKind::cauchy, [](const Point& at) { return at[2] == 0 && at[0] < 1.5; },
      constant(10));
  Report report;
  const Model cells = to_cell_form(model, report);
  CHECK(cells.conditions.at(0).values == std::vector{10.25, 10.25});
  CHECK(cells.conditions.at(0).coefficients == std::vector{2.0, 2.0});
  CHECK(total_flux(cells, cells.conditions.at(1)) == Approx(-0.5));
  CHECK(centroid(cells.mesh, cells.conditions.at(1).items.sides[0])[2] == 0);
}

TEST_CASE("of a quantity on both sides and elements, the scheme's own values go to the cells") {
  Model model{{}, grid(ElementType::line, {1, 1, 1})};
  add_field(model, Quantity::porosity, constant(0.9));
  model.fields.push_back({"porosity",
                          Quantity::porosity,
                          Location::sides,
                          Unit("1"),
                          1,
                          {},
                          {},
                          {{0, 0}, {0, 1}},
                          {},
                          {0.25, 0.75}});
  model.physics.scheme = GENERATE(TransportScheme::fv, TransportScheme::fv_ncfe);
  Report report;
  const Model cells = to_cell_form(model, report);
  REQUIRE(cells.fields.size() == 1);
  CHECK(cells.fields[0].data[0] == (model.physics.scheme == TransportScheme::fv ? 0.9 : 0.5));
}

TEST_CASE("an axisymmetric model gets the volume of its body of revolution") {
  Model model = plan_model();
  model.mesh.projection = Projection::axisymmetric;
  add_field(model, Quantity::water_source, constant(86400));
  Report report;
  CHECK(total_source(to_cell_form(model, report)) == Approx(std::numbers::pi * 16 * 2));
}

TEST_CASE("conditions on sides go to nodes as hydraulic heads and transfer rates") {
  Model model = flow_model(grid(ElementType::tetrahedron, {1, 1, 1}));
  add_on_sides(model, ConditionKind::dirichlet, at_x(0), [](const Point& at) {
    return 5 - at[2];
  }).head = HeadKind::pressure;
  add_on_sides(model, ConditionKind::cauchy, at_x(1), constant(2)).coefficients = {0.1, 0.1};
  Report report;
  const Model nodal = forms::node_form.convert(model, TimeUnit::day, report);
  CHECK(nodal.conditions.at(0).items.indices == std::vector<Index>{0, 2, 4, 6});
  CHECK(nodal.conditions[0].head == HeadKind::hydraulic);
  for (const double head : nodal.conditions[0].values) CHECK(head == Approx(5));
  CHECK(nodal.find(Quantity::transfer_rate_out)->data == std::vector<double>{0.1, 0, 0, 0, 0, 0.1});
  CHECK(report.lossless());
}

TEST_CASE("planar parts become fractures, and solids are reported") {
  Mesh mesh = grid(ElementType::tetrahedron, {1, 1, 1});
  for (const auto& corners : {std::array<Index, 3>{0, 1, 3}, {0, 3, 2}, {0, 3, 7}}) {
    mesh.add_element(ElementType::triangle, corners);
  }
  Report report;
  const Model flat = forms::fracture_form.convert({{}, mesh}, TimeUnit::second, report);
  REQUIRE(flat.sets.size() == 2);
  CHECK(flat.sets[0].items.indices == std::vector<Index>{0, 1});
  CHECK(flat.sets[0].plane->y_axis == Point{0, 1, 0});
  CHECK(flat.sets[1].plane->x_axis[1] == Approx(std::sqrt(0.5)));
  CHECK(reports(report, Effect::dropped, "the 3D part, of 6 elements"));
  CHECK_THROWS_AS(forms::fracture_form.convert({{}, grid(ElementType::prism, {1, 1, 1})},
                                               TimeUnit::second, report),
                  UnsupportedError);
}

TEST_CASE("later values that the cell form or the solver leaves out are named") {
  Model model = flow_model(grid(ElementType::triangle, {1, 1, 1}));
  add_on_nodes(model, ConditionKind::dirichlet, at_x(0), constant(1));
  add_field(model, Quantity::recharge, constant(1));
  for (Field& field : model.fields) {
    field.times = {0, 5};
    field.data = {1, 1, 2, 2};
  }
  Report report;
  CHECK(to_cell_form(model, report).find(Quantity::water_source)->data ==
        std::vector<double>{1, 1});
  CHECK(reports(report, Effect::approximated, "field recharge"));
  CHECK_FALSE(reports(report, Effect::approximated, "field conductivity"));
  Warnings warnings;
  solve(model, {.run = warnings.options().run});
  CHECK(warnings.mention("field recharge"));
  CHECK_FALSE(warnings.mention("conductivity"));
}

TEST_CASE("isotherms on nodes give an element one of them, not their mean") {
  Mesh mesh;
  mesh.nodes = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}};
  mesh.add_element(ElementType::triangle, std::array<Index, 3>{0, 1, 2});
  Field field = Field::of(Quantity::sorption_isotherm, Location::nodes, {}, 0);
  field.data = {missing, 1, 3};
  CHECK(ops::on_elements(mesh, field).data == std::vector{1.0});
  field.quantity = Quantity::sorption_coefficient;
  CHECK(ops::on_elements(mesh, field).data == std::vector{2.0});
}

TEST_CASE("nodes that are merged where fractures meet pass on what they carry") {
  using Numbers = std::vector<double>;
  // Nodes 3 and 4 of the second triangle lie on nodes 1 and 0 of the first.
  Model model;
  model.mesh.nodes = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 0, 0}, {0, 0, 0}, {0, 0, 1}};
  model.mesh.add_element(ElementType::triangle, std::array<Index, 3>{0, 1, 2});
  model.mesh.add_element(ElementType::triangle, std::array<Index, 3>{3, 4, 5});
  model.mesh.links.joints.add(std::vector<Side>{{0, 0}, {1, 0}});
  const auto add = [&](const char* name, Location on, Numbers values) {
    model.fields.push_back({name, Quantity::user, on});
    model.fields.back().data = std::move(values);
  };
  add("corners", Location::element_nodes, {1, 2, 3, 4, 5, 6});
  add("gap", Location::nodes, {missing, 2, 3, 2, 5, 6});
  add("jump", Location::nodes, {1, 2, 3, 4, 1, 6});
  model.sets.push_back({"far", {}, SetRole::selection, {Location::nodes, {4, 5}}});
  model.observation_points.push_back({"gauge", {1, 0, 0}, 3});
  model.conditions = {
      {.items = {Location::nodes, {3, 5}}, .values = {7, 8}},
      {.kind = ConditionKind::well, .items = {Location::nodes, {0, 4}}, .values = {10, 20}}};
  model.results = make_results({Step{1, 1, {model.fields[1]}}});

  Report report;
  forms::weld_joints(model, report);
  validate(model);
  CHECK(model.mesh.connectivity == std::vector<Index>{0, 1, 2, 1, 0, 3});
  CHECK(model.fields[0].data == Numbers{1, 2, 3, 4, 5, 6});
  CHECK(model.fields[1].data == Numbers{5, 2, 3, 6});
  CHECK(model.results->step(0).fields[0].data == Numbers{5, 2, 3, 6});
  CHECK(model.fields[2].data == Numbers{1, 2, 3, 6});
  CHECK(reports(report, Effect::approximated, "field jump"));
  CHECK_FALSE(reports(report, Effect::approximated, "field gap"));
  CHECK(model.sets[0].items.indices == std::vector<Index>{0, 3});
  CHECK(model.observation_points[0].node == 1);
  CHECK(model.conditions[0].items.indices == std::vector<Index>{1, 3});
  CHECK(model.conditions[0].values == Numbers{7, 8});
  CHECK(model.conditions[1].values == Numbers{30});
}

TEST_CASE("only a condition of flow is raised by its height on the way to nodes") {
  Model model = flow_model(grid(ElementType::tetrahedron, {1, 1, 1}));
  model.species = {{"salt"}};
  add_on_sides(model, ConditionKind::dirichlet, at_x(0), constant(5), Process::mass).head =
      HeadKind::pressure;
  Report report;
  CHECK(forms::node_form.convert(model, TimeUnit::day, report).conditions.at(0).values ==
        std::vector<double>(4, 5));
}

}  // namespace gwio::testing
