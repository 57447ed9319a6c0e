#include "formats/feflow/fixtures.hpp"
#include "support/problems.hpp"

#include <gwio/operations.hpp>

#include <sstream>

namespace gwio::testing {
namespace {

std::vector<std::string> lines_only_in(const std::string& text, const std::string& other) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) {
    if (!has_text(other, '\n' + line + '\n') && !other.starts_with(line)) lines.push_back(line);
  }
  return lines;
}

Field element_values(const Model& model, Quantity quantity, const char* unit, double value) {
  return Field::of(quantity, Location::elements, Unit(unit), model.mesh.element_count(), value);
}

}  // namespace

TEST_CASE("an edited field, condition and option are all that changes in a .fem") {
  const std::string original = feflow_file("section.fem");
  Model model = read_memory(original);
  model.field("conductivity").data[0] = 0.1 + 0.2;
  for (Condition& condition : model.conditions) {
    if (condition.kind == ConditionKind::well) condition.values[0] = 300;
  }
  model.native.get<feflow::Settings>().option("MinimalSliceDistance") = "0.5";
  const std::string edited = written(model, "a.fem").text();
  CHECK(lines_only_in(edited, original) ==
        std::vector<std::string>{"      20  3.00000000000000e+02", "  3.0000000000000004e-01\t1 ",
                                 "  MinimalSliceDistance=0.5"});
  CHECK(lines_only_in(original, edited).size() == 3);
  CHECK(diff(model, read_memory(original)).size() == 3);
}

TEST_CASE("an extruded mesh becomes a layered model with defaults") {
  const ElementType type = GENERATE(ElementType::prism, ElementType::hexahedron);
  Model model{.mesh = grid(type, {2, 1, 3}, {20, 5, 6})};
  model.time_unit_stated = false;
  Field& given = model.fields.emplace_back(Field{"conductivity", Quantity::conductivity});
  for (Index e = 0; e < model.mesh.element_count(); ++e)
    given.data.push_back(centroid(model.mesh, e)[2]);
  model.fields.push_back({"salinity", Quantity::user, Location::nodes});
  for (const Point& node : model.mesh.nodes) model.fields.back().data.push_back(node[0] + node[2]);
  model.sets.push_back({"base", {}, SetRole::selection, {Location::elements, {0}}});

  const Written file = written(model, "a.fem");
  const Model layered = file.read();
  const Index per_layer = type == ElementType::prism ? 4 : 2;
  CHECK(layered.mesh.layering == Layering{3, 6, per_layer});
  CHECK((layered.mesh.nodes.front()[2] == 6 && layered.mesh.nodes.back()[2] == 0));
  for (Index e = 0; e < layered.mesh.element_count(); ++e) {
    CHECK(measure(layered.mesh, e) == Approx(200. / per_layer));
    CHECK(layered.field("conductivity_z").data[e] ==
          Approx(5 - 2 * static_cast<int>(e / per_layer)));
  }
  CHECK(layered.field("salinity").data[2] == 26);
  CHECK(set_named(layered, "base").items.indices == Indices{2 * per_layer});
  CHECK(layered.field("specific_storage").data[0] == 1e-4);
  CHECK((reports(file.report, Effect::defaulted, "taken to be m/d") &&
         reports(file.report, Effect::defaulted, "problem class")));
  CHECK((has_text(file.text(), "\nNODE\n") && has_text(file.text(), "\nELEV_I\n") &&
         has_text(file.text(), "\nPHYSICS\n")));
}

TEST_CASE("inner lines become discrete features, and outer ones sets of nodes") {
  Model model{.mesh = grid(ElementType::triangle, {2, 1, 0}, {2, 1, 0})};
  std::swap(model.mesh.connectivity[0], model.mesh.connectivity[1]);
  const Index west = model.mesh.add_element(ElementType::line, Indices{0, 3});
  const Index fault = model.mesh.add_element(ElementType::line, Indices{1, 4});
  model.sets = {{"west", 1, SetRole::selection, {Location::elements, {west}}},
                {"fault", 2, SetRole::selection, {Location::elements, {fault}}}};
  const Written file = written(model, "a.fem");
  const Model again = file.read();
  CHECK(nodes_of(again.mesh, 0) == Indices{1, 4, 0});
  CHECK((again.mesh.element_count() == 5 && nodes_of(again.mesh, 4) == Indices{1, 4}));
  CHECK((set_named(again, "west").items.on == Location::nodes &&
         set_named(again, "west").items.indices == Indices{0, 3}));
  CHECK(set_named(again, "fault").items.indices == Indices{4});
  CHECK((has_text(file.text(), "c1d2, darcy") &&
         reports(file.report, Effect::defaulted, "conductivity of discrete features")));
}

TEST_CASE("a model in SI units becomes a confined aquifer in metres and days") {
  Model model{.mesh = grid(ElementType::quadrangle, {1, 1, 0})};
  model.physics = {.flow = true,
                   .mass = true,
                   .transient_flow = true,
                   .transient_transport = true,
                   .sorption = true,
                   .isotherm = Isotherm::linear};
  model.species = {{"tracer"}};
  model.time = {0, 172'800, 43'200};
  model.fields = {element_values(model, Quantity::conductivity_tensor, "m/s", 0),
                  element_values(model, Quantity::cross_section, "m", 10),
                  element_values(model, Quantity::specific_storage, "1/m", 1e-5),
                  element_values(model, Quantity::porosity, "1", 0.2),
                  element_values(model, Quantity::bulk_density, "kg/m3", 1600),
                  element_values(model, Quantity::sorption_coefficient, "m3/kg", 1e-3)};
  model.fields[0].data = {2e-4, 2e-4, 1e-4, 1e-4, 0, 0};
  model.conditions = {{Process::flow,
                       ConditionKind::neumann,
                       {},
                       {},
                       {Location::nodes, {0, 2}},
                       Unit("m/s"),
                       {},
                       {-1e-6, -1e-6}},
                      {Process::flow,
                       ConditionKind::well,
                       {},
                       {},
                       {Location::nodes, {1}},
                       Unit("m3/s"),
                       {0, 86'400},
                       {0.001, 0.002}},
                      {Process::mass,
                       ConditionKind::dirichlet,
                       {},
                       {},
                       {Location::nodes, {0}},
                       Unit("kg/m3"),
                       {},
                       {0.5}}};
  const Model again = written(model, "a.fem").read();
  CHECK(again.field("transmissivity").data[0] == Approx(3e-4 * 86'400 * 10));
  CHECK(again.field("anisotropy_ratio").data[0] == Approx(1. / 3));
  CHECK(again.field("anisotropy_angle").data[0] == Approx(45));
  CHECK(again.field("storage_coefficient").data[0] == Approx(1e-4));
  CHECK(again.field("cross_section").data[0] == 10);
  CHECK(again.field("sorption_coefficient").data[0] == Approx(1600 * 1e-3 / 0.8));
  CHECK(condition_at(again, "flow neumann", 0).values[0] == Approx(-0.864));
  CHECK(condition_at(again, "mass dirichlet/tracer", 0).values[0] == Approx(500));
  CHECK(condition_at(again, "flow well", 1).series == again.time_series.at(0).id);
  CHECK((again.time_series[0].at(0.9) == Approx(86.4) &&
         again.time_series[0].at(1.1) == Approx(172.8)));
  CHECK((again.time.step == 0.5 && again.time.end == 2));
}

TEST_CASE("a section in the x-z plane is turned, and a tilted one refused") {
  Model model{.mesh = grid(ElementType::triangle, {1, 1, 0}, {4, 2, 0})};
  for (Point& node : model.mesh.nodes) std::swap(node[1], node[2]);
  model.fields = {element_values(model, Quantity::conductivity_x, "m/d", 8),
                  element_values(model, Quantity::conductivity_z, "m/d", 2)};
  const Model turned = written(model, "a.fem").read();
  CHECK((turned.mesh.projection == Projection::vertical && turned.mesh.nodes[3] == Point{4, 2, 0}));
  CHECK((turned.field("conductivity").data[0] == Approx(8) &&
         turned.field("anisotropy_ratio").data[0] == Approx(0.25)));
  model.mesh.nodes[3][1] = 1;
  CHECK_THROWS_AS(written(model, "a.fem"), UnsupportedError);
}

TEST_CASE("what numbers the items of another mesh is dropped, not written stale") {
  Report unused;
  const Written file =
      written(split_into_simplices(read_memory(feflow_file("layers.fem")), unused), "a.fem");
  for (const char* stale : {"set wall", "BOREHOLEHEATEXCHANGER", "STATELEV"})
    CHECK(reports(file.report, Effect::dropped, stale));
  const Model again = file.read();
  CHECK((again.mesh.element_count() == 12 && settings_of(again).numbered_sets.empty() &&
         settings_of(again).confined_top));
}

TEST_CASE("no name can break a .fem") {
  const std::string name =
      GENERATE("END", "two words", "12", "1-3", "<a> & b", "a\"b", "a\nEND\n", " padded\t");
  Model model = read_memory(feflow_file("solids.fem"));
  model.title = model.species[0].name = model.observation_points[0].name = name;
  for (Set& set : model.sets) set.name = name;
  model.sets.push_back({name, {}, SetRole::selection, {Location::nodes, {1}}});
  model.fields.push_back(
      {name, Quantity::user, Location::nodes, {}, 1, {}, {}, {}, {}, Values(8, 1)});
  model.time_series.push_back({1, name});
  model.native.get<feflow::Settings>().option("key") = name;
  model.native.get<feflow::Settings>().blocks.push_back({"CLIENT", "\n" + name + "\n"});
  const Written file = written(model, "a.fem");
  const Model again = file.read();
  CAPTURE(name);
  CHECK((again.sets.size() == model.sets.size() && again.fields.size() == model.fields.size()));
  const bool is_plain = name.find_first_of("\"\n\t") == std::string::npos;
  CHECK(file.report.lossless() == is_plain);
  CHECK(std::all_of(again.sets.begin(), again.sets.end(),
                    [&](const Set& set) { return set.name == name; }) == is_plain);
}

TEST_CASE("a large .fem is the same with any number of threads") {
  Model model{.mesh = grid(ElementType::prism, {40, 40, 3})};
  model.fields.push_back(element_values(model, Quantity::conductivity_x, "m/d", 0));
  for (std::size_t e = 0; e < model.mesh.element_count(); ++e)
    model.fields[0].data[e] = e % 3 == 0 ? 0.5 : 1. / static_cast<double>(e);
  const Written file = written(model, "a.fem", {.run = {.threads = 1}});
  const Model again = file.read({.run = {.threads = 3}});
  Values before = model.fields[0].data;
  Values after = again.field("conductivity_x").data;
  std::sort(before.begin(), before.end());
  std::sort(after.begin(), after.end());
  CHECK(
      (before == after && written(again, "a.fem", {.run = {.threads = 3}}).text() == file.text()));
}

TEST_CASE("observation points count from 1 only while their places show it") {
  const std::string style = " \"P\",#000000,1,1 #0000FF,-1,5,1\n";
  // The first point is on the side that both triangles share.
  const std::string rows = "GOBS\n1,0,1,0,1,0.5" + style + "1,0,2,0,0.5,0.8" + style;
  Model model = read_memory(replaced(square_fem(rows), "4 2 3 1 0 0 0", "4 2 3 1 0 0 2"));
  REQUIRE(model.observation_points.at(1).element == 1U);
  CHECK(has_text(written(model, "a.fem").text(), rows));
  model.observation_points.pop_back();
  CHECK(written(model, "a.fem").read().observation_points.at(0).element == 0U);
}

TEST_CASE("solids lose a vertical projection, and the report says so") {
  Model model{{}, grid(ElementType::tetrahedron, {1, 1, 1})};
  model.mesh.projection = Projection::axisymmetric;
  const Written file = written(model, "a.fem");
  CHECK(reports(file.report, Effect::dropped, "the vertical projection"));
  CHECK(file.read().mesh.projection == Projection::none);
}

TEST_CASE("a discrete feature gets decay, sorption and diffusion in FEFLOW's terms") {
  Mesh mesh = grid(ElementType::triangle, {1, 1, 1});
  mesh.add_element(ElementType::line, std::array<Index, 2>{0, 3});
  Model model = flow_model(mesh);
  model.physics.mass = model.physics.sorption = model.physics.starts_in_equilibrium = true;
  model.physics.isotherm = Isotherm::linear;
  model.species = {{"salt"}};
  model.decays = {{0, Decay::Given::rate, 3}};
  add_field(model, Quantity::porosity, constant(0)).data = {0.5, 1, 0.75};
  add_field(model, Quantity::bulk_density, constant(2000));
  add_field(model, Quantity::sorption_coefficient, constant(1e-3));
  add_field(model, Quantity::bulk_diffusion, constant(3));
  const Written file = written(model, "a.fem");
  const Model copy = in_standard_units(file.read());
  CHECK(copy.field("reaction_rate").data == Values{3, 3, 3});
  // 2000 kg/m3 × 0.001 m3/kg, over the share of the solid.
  CHECK_THAT(copy.field("sorption_coefficient").data, Catch::Approx(Values{4, 0, 8}));
  CHECK_THAT(copy.field("diffusion").data, Catch::Approx(Values{6, 3, 4}));
  CHECK(reports(file.report, Effect::dropped, "sorption where the porosity is 1"));
  CHECK_FALSE(reports(file.report, Effect::dropped, "on discrete features"));
}

TEST_CASE("an isotherm that FEFLOW lacks is not written as a linear one") {
  Model model = flow_model(grid(ElementType::triangle, {1, 1, 1}));
  model.physics.mass = model.physics.sorption = true;
  model.physics.isotherm = Isotherm::linear;
  add_field(model, Quantity::sorption_coefficient, constant(2)).unit = Unit();
  model = written(model, "a.fem").read();
  REQUIRE(model.field("sorption_coefficient").data == Values{2, 2});
  model.physics.isotherm = Isotherm::langmuir;
  const Written file = written(model, "b.fem");
  CHECK(file.read().field("sorption_coefficient").data == Values{0, 0});
  CHECK(reports(file.report, Effect::dropped, "sorption with another isotherm"));
}

}  // namespace gwio::testing
