// A conversion that fills in a field must fill in each of its time levels.

#include "forms/solutes/solutes.hpp"
#include "support/problems.hpp"

#include <numbers>

namespace gwio::testing {
namespace {

// Two triangles in the unit square, with their centroids at x = 2/3 and 1/3.
Model two_cells() { return flow_model(grid(ElementType::triangle, {1, 1, 1})); }

void add_two_levels(Model& model, Quantity quantity, std::vector<double> data) {
  Field& field = add_field(model, quantity, constant(0));
  field.times = {0, 5};
  field.data = std::move(data);
}

void check_values(const Field* field, const std::vector<double>& wanted) {
  REQUIRE(field != nullptr);
  CHECK_THAT(field->data, Catch::Approx(wanted));
}

}  // namespace

TEST_CASE("each level of an axisymmetric model's cross-section is revolved", "[levels]") {
  Model model = two_cells();
  model.mesh.projection = Projection::axisymmetric;
  add_two_levels(model, Quantity::cross_section, {3, 3, 6, missing});
  Report report;
  constexpr double pi = std::numbers::pi;
  check_values(to_cell_form(model, report).find(Quantity::cross_section),
               {4 * pi, 2 * pi, 8 * pi, 2 * pi / 3});
}

TEST_CASE("values per area are divided by the thickness, not by the circle", "[levels]") {
  Model model = two_cells();
  model.mesh.projection = Projection::axisymmetric;
  model.fields.clear();
  add_field(model, Quantity::cross_section, constant(2));
  add_field(model, Quantity::transmissivity, constant(6));
  add_field(model, Quantity::storage_coefficient, constant(0.5));
  Report report;
  const Model cells = to_cell_form(model, report);
  check_values(cells.find(Quantity::conductivity), {3, 3});
  check_values(cells.find(Quantity::specific_storage), {0.25, 0.25});
}

TEST_CASE("the wet thickness replaces each level of a cross-section", "[levels]") {
  Model model = two_cells();
  model.mesh.projection = Projection::horizontal;
  model.physics.free_surface = true;
  add_field(model, Quantity::aquifer_top, constant(9));
  add_field(model, Quantity::aquifer_bottom, constant(2));
  add_two_levels(model, Quantity::cross_section, {1, 1, 3, 3});
  Report report;
  check_values(to_cell_form(model, report).find(Quantity::cross_section), {7, 7, 7, 7});
}

TEST_CASE("a side's coefficient is its element's transfer rate at each level", "[levels]") {
  Model model = two_cells();
  add_two_levels(model, Quantity::transfer_rate_in, {1, 2, 3, 4});
  add_on_sides(model, ConditionKind::cauchy, at_x(1), constant(2)).coefficients = {0.5};
  Report report;
  const Model nodal = forms::node_form.convert(model, TimeUnit::second, report);
  check_values(nodal.find(Quantity::transfer_rate_in), {0.5, 2, 0.5, 4});
}

TEST_CASE("a fracture without a cross-section has that of 1 at each level", "[levels]") {
  Mesh mesh = grid(ElementType::triangle, {1, 1, 1});
  mesh.add_element(ElementType::line, std::array<Index, 2>{0, 3});
  Model model = flow_model(mesh);
  add_two_levels(model, Quantity::cross_section, {2, 2, missing, 3, 3, missing});
  Report report;
  const Model nodal = forms::node_form.convert(model, TimeUnit::second, report);
  check_values(nodal.find(Quantity::cross_section), {2, 2, 1, 3, 3, 1});
}

TEST_CASE("the product that a decay is given has no source at any level", "[levels]") {
  Model model = two_cells();
  model.physics.mass = true;
  model.species = {{"salt"}};
  model.decays = {{0, Decay::Given::rate, 0.1}};
  add_two_levels(model, Quantity::mass_source, {1, 2, 3, 4});
  Report report;
  forms::give_decays_products(model, report);
  check_values(model.find(Quantity::mass_source, Location::elements, 0), {1, 2, 3, 4});
  check_values(model.find(Quantity::mass_source, Location::elements, 1), {0, 0, 0, 0});
}

TEST_CASE("the solid takes its share of the concentration that holds at the start", "[levels]") {
  Model model = two_cells();
  model.physics.mass = model.physics.sorption = true;
  model.physics.isotherm = Isotherm::linear;
  model.physics.starts_in_equilibrium = false;
  model.time.start = 6;
  // The retardation is 1 + 2 * 0.5 / 0.5 = 3.
  add_field(model, Quantity::porosity, constant(0.5));
  add_field(model, Quantity::bulk_density, constant(2));
  add_field(model, Quantity::sorption_coefficient, constant(0.5));
  add_two_levels(model, Quantity::initial_concentration, {1, 1, 6, 9});
  Report report;
  forms::start_in_equilibrium(model, report);
  check_values(model.find(Quantity::initial_concentration), {1, 1, 2, 3});
}

TEST_CASE("the solid takes its share of a concentration on nodes too", "[levels]") {
  Model model = two_cells();
  model.physics.mass = model.physics.sorption = true;
  model.physics.isotherm = Isotherm::linear;
  model.physics.starts_in_equilibrium = false;
  add_field(model, Quantity::porosity, constant(0.5));
  add_field(model, Quantity::bulk_density, constant(2));
  add_field(model, Quantity::sorption_coefficient, constant(0.5));
  model.fields.push_back(
      Field::of(Quantity::initial_concentration, Location::nodes, Unit("kg/m3"), 4, 6));
  Report report;
  simplify_solutes(model, report);
  check_values(model.find(Quantity::initial_concentration), {2, 2});
  CHECK(model.find(Quantity::initial_concentration, Location::nodes) == nullptr);
}

TEST_CASE("a deck's sigma suits the conductivity that holds at the start", "[levels]") {
  Mesh mesh = grid(ElementType::triangle, {1, 1, 1});
  mesh.add_element(ElementType::line, std::array<Index, 2>{0, 1});
  Model model = flow_model(mesh);
  model.time.start = 6;
  add_two_levels(model, Quantity::conductivity, {1, 1, 1, 4, 4, missing});
  add_on_sides(model, ConditionKind::dirichlet, at_x(0), constant(1));
  model.physics.coupling = CouplingLaw::cross_section;
  add_field(model, Quantity::coupling_factor, constant(7));
  const Model copy = written(model, "a.yaml").read();
  CHECK(coupling_conductances(copy, Topology(copy)).at(0) == Approx(7));
}

TEST_CASE("a decay in the water alone takes the same mass in each element", "[levels]") {
  Model model = two_cells();
  model.physics.mass = model.physics.sorption = true;
  model.physics.isotherm = Isotherm::linear;
  model.species = {{"salt"}};
  model.decays = {{0, Decay::Given::rate, 6, {}, {true, false, true, false}}};
  // The retardations are 3 and 1.
  add_field(model, Quantity::porosity, constant(0.5));
  add_field(model, Quantity::bulk_density, constant(2));
  add_field(model, Quantity::sorption_coefficient, constant(0)).data = {0.5, 0};
  const Written file = written(model, "a.fem");
  CHECK_THAT(file.read().field("reaction_rate").data, Catch::Approx(std::vector{2.0, 6.0}));
  CHECK_FALSE(reports(file.report, Effect::approximated, "the decay of salt"));
}

}  // namespace gwio::testing
