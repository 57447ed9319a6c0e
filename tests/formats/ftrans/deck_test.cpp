#include "formats/ftrans/example.hpp"

#include <gwio/ftrans.hpp>
#include <gwio/solver.hpp>

#include <cmath>

namespace gwio::testing {
namespace {

using Catch::Contains;
using Numbers = std::vector<double>;

Written same_after_writing(const Model& model) {
  Written copy = written(model, "new.ini");
  for (const Difference& difference : diff(model, copy.read()))
    FAIL(difference.subject + ": " + difference.detail);
  CHECK(copy.report.lossless());
  return copy;
}

double on_side(const Model& model, Quantity quantity, Side side, std::size_t level = 0) {
  const Topology topology(model);
  const Field& field = *model.find(quantity, Location::sides);
  for (std::size_t i = 0; i < field.sides.size(); ++i) {
    if (topology.facet(field.sides[i]) == topology.facet(side)) return field.values(level)[i];
  }
  return missing;
}

}  // namespace

TEST_CASE("the manual's deck gives its fractures, joints and data", "[ftrans]") {
  const Model model = FtransExample().read();
  CHECK(model.mesh.nodes[9] == Point{0.3, 0.3, 1});
  CHECK(model.sets[2].plane->y_axis == Point{0, 1, 0});
  CHECK(model.mesh.links.joints.sides == std::vector<Side>{{1, 2}, {7, 2}, {13, 2}});
  CHECK(model.physics.scheme == TransportScheme::fv_ncfe);
  CHECK(model.time.step_lengths == Numbers{0.4, 0.6});
  CHECK(model.field("sorption_isotherm").data[0] ==
        static_cast<double>(Isotherm::linear_plus_power));
  CHECK(model.field("plane_dispersion_tensor").data[3 * 12 + 2] == -10);
  // A side or node that fractures share is given once, for one of them.
  CHECK(on_side(model, Quantity::mass_source, {13, 2}, 1) == -3.907055644887332);
  CHECK(model.find(Quantity::mass_source, Location::nodes)->values(0)[14] == -3.907055644887331);
  CHECK(on_side(model, Quantity::initial_concentration, {2, 0}) == Approx(std::exp(0.65 + 0.15)));
  CHECK(model.native.find<ftrans::Settings>()->precond_accur == 2e-4);
  CHECK_THAT(same_after_writing(model).files.contents.at("new_coefficients.txt"),
             Contains("default 0.5 1 1 1\n"));
}

TEST_CASE("a fracture's frame places its nodes", "[ftrans]") {
  FtransExample deck;
  deck.edit("mesh", "0 0 0 0 0\n3 0 0 3 0\n3 0 0\n0 3 0\n",
            "10 20 30 1 2\n0 0 0 0 0\n3 4 0\n0 0 -7\n");
  deck.edit("mesh", "Elements{\n0 0 1 3 1 1 0", "{Elements\n70 0 1 3");
  deck.edit("mesh", "Neighbours{", "Neighbors{");
  deck.edit("mesh", "}Neighbours", "}Neighbors");
  Model model = deck.read("example_mesh.txt");
  CHECK_THAT(Numbers(model.mesh.nodes[3].begin(), model.mesh.nodes[3].end()),
             Catch::Approx(Numbers{10 - 0.7 * 0.6, 20 - 0.7 * 0.8, 30 + 1.7}));
  const Written copy = written(model, "new.ini");
  CHECK(copy.read().mesh.nodes == model.mesh.nodes);
  CHECK_THAT(copy.files.contents.at("new_mesh.txt"),
             Contains("\n70 0 1 3\n") && Contains("\n3 0.3 0.3\n"));

  model.mesh.nodes[3][2] += 0.125;
  CHECK(written(model, "new.ini").read().mesh.nodes[3][2] == Approx(31.825));
  model.mesh.nodes[3][0] += 0.1;
  CHECK_THROWS_WITH(written(model, "new.ini"), Contains("flat"));
}

TEST_CASE("both triangles at an inner edge belong to its joint", "[ftrans]") {
  FtransExample deck;
  deck.edit("mesh", "Neighbours{\n", "Neighbours{\n0 2 1 1 4 0\n");
  const Joints joints = deck.read("example_mesh.txt").mesh.links.joints;
  CHECK(std::vector(joints[1].begin(), joints[1].end()) ==
        std::vector<Side>{{2, 1}, {3, 2}, {10, 0}});
}

TEST_CASE("evolving and immobile variants have their columns", "[ftrans]") {
  FtransExample deck;
  deck.set("Evolving_coef", "Yes");
  deck.set("Immobile", "Yes");
  deck.set("Solution_method", "1");
  deck.text("time") =
      "[FRACTURE_TRANSPORT_TIME_MESH]\nTime_interval 3\nNumber_time_steps 2\nEquidistant 1\n";
  deck.text("coefficients") =
      "[FRACTURE_TRANSPORT_COEFFICIENTS]\nWater_content\ndefault 0.1 0.2 0.3 0.4 0.5 0.6\n"
      "Adsorption_function\ndefault 1\nFV/MFE/CMFE{\n1 2 2\n}FV/MFE/CMFE\nBulk_density\ndefault 2\n"
      "Adsorption_parameters\ndefault 1 2 3 4\nReaction_function\ndefault 0\nSources\ndefault 7 8 "
      "9\n"
      "Diffusion_dispersion_tensor\ndefault 1 2 3 4 5 6\n{\n0 1 7 8 9 10 11 12 13\n}\n"
      "Velocity_field\ndefault 0 0 0 0 0 0 1 2 3 4 5 6\n{\n}\n";
  deck.text("initial") =
      "[FRACTURE_TRANSPORT_INITIAL_CONDITIONS]\nFV/MFE/CMFE{\n0 1 0.5 0.25\n}FV/MFE/CMFE\n";
  const Model model = deck.read();
  CHECK(model.field("porosity").times == Numbers{0, 1.5, 3});
  CHECK(model.field("immobile_porosity").values(1)[5] == 0.5);
  CHECK(model.field("immobile_sorption_parameter").data[0] == 4);
  CHECK(model.field("sorption_isotherm").data[0] == static_cast<double>(Isotherm::freundlich));
  CHECK(model.field("sorption_isotherm").data[8] == static_cast<double>(Isotherm::langmuir));
  CHECK(model.field("plane_dispersion_tensor").values(1)[3 * 1 + 1] == 11);
  CHECK(model.field("plane_dispersion_tensor").values(1)[3 * 2] == 4);
  CHECK(model.field("initial_immobile_concentration").data[1] == 0.25);
  CHECK(std::isnan(model.field("initial_concentration").data[0]));
  CHECK_THAT(same_after_writing(model).files.contents.at("new_coefficients.txt"),
             Contains("0 1 7 8 9 10 11 12 13\n"));
}

TEST_CASE("a steady deck needs no times, and keeps the columns that it does not use", "[ftrans]") {
  FtransExample deck;
  deck.set("Parabolic", "\"no\"");
  deck.set("Coefficients", "example_coefficients.txt ; the old ones");
  deck.set("Solution_method", "5 # FV-NCFE");
  deck.text("") += "; a remark\n[Mine]\nColour = red\n";
  deck.files.contents.erase("example_time.txt");
  const Model model = deck.read();
  CHECK(model.find(Quantity::mass_source)->times.empty());
  const Written copy = same_after_writing(model);
  CHECK_THAT(copy.text(), Contains("; a remark") && Contains("[Mine]\nColour"));
  CHECK_THAT(copy.files.contents.at("new_boundary.txt"),
             Contains("1 0 0 0 2.45960311115695 4.481689070338065\n"));
}

TEST_CASE("an edit of the model reaches the rows of the deck's method", "[ftrans]") {
  Model model = FtransExample().read();
  for (double& density : model.field("bulk_density").data) density *= 2;
  CHECK_THAT(same_after_writing(model).files.contents.at("new_coefficients.txt"),
             Contains("Bulk_density\ndefault 5\n"));
  // Triangles 2 and 3 have the same area.
  model.field("porosity").data[2] = 0.5;
  CHECK(on_side(written(model, "new.ini").read(), Quantity::porosity, {2, 1}) == Approx(0.75));
}

TEST_CASE("a fault in an FTRANS deck is named with its place", "[ftrans]") {
  const auto fault = [](const char* part, const char* from, const char* to) {
    FtransExample deck;
    deck.edit(part, from, to);
    return deck.fault();
  };
  CHECK_THAT(fault("", "= 5\n", "= 6\n"), Contains("example.ini:2:") && Contains("from 1 to 5"));
  CHECK_THAT(fault("", "= 1e-08", "= 0,1"), Contains("decimal comma"));
  CHECK_THAT(fault("", "Parabolic", "Parabolik"), Contains("did you mean"));
  CHECK_THAT(fault("mesh", "0 0 1 3 ", "0 0 1 6 "), Contains("node of this fracture"));
  CHECK_THAT(fault("mesh", "\n1 1 0\n", "\n0 1 0\n"), Contains("each id once"));
  CHECK_THAT(fault("mesh", "\n0 3 0\n", "\n3 3 0\n"), Contains("right angles"));
  CHECK_THAT(fault("mesh", "0 1 2 1 1 2", "0 1 2 3 1 2"), Contains("fracture that the mesh has"));
  CHECK_THAT(fault("time", "0.4 0.6", "0.4 0.7"), Contains("add up to 1"));
  CHECK_THAT(fault("time", "steps\n2", "steps\n2000000000"), Contains("expansion"));
  CHECK_THAT(fault("coefficients", "default 11", "default 3"),
             Contains("example_coefficients.txt:3:"));
  CHECK_THAT(fault("coefficients", "default 0 0", "default 0"), Contains("value 2 of the 2"));
  CHECK_THAT(fault("coefficients", "Sources", "Source"), Contains("did you mean"));
  CHECK_THAT(fault("initial", "}FV-NCFE", "2 1 2 7\n}FV-NCFE"), Contains("same values"));
  CHECK_THAT(fault("boundary", "\n3 0 4 0", "\n4 0 4 0"), Contains("type of condition"));
  CHECK_THAT(FtransExample().fault("example_time.txt"), Contains("control file"));

  FtransExample cut;
  cut.text("coefficients").resize(cut.text("coefficients").find("Water_content"));
  CHECK_THAT(cut.fault(), Contains("Water_content") && Contains("cut short"));
}

TEST_CASE("a concentration of inflowing water is fixed only where water comes in", "[ftrans]") {
  Model model{.mesh = grid(ElementType::triangle, {1, 1, 1})};
  model.physics = {
      .mass = true, .transient_transport = true, .scheme = TransportScheme::explicit_upwind};
  model.fields.push_back({"",
                          Quantity::darcy_velocity,
                          Location::elements,
                          {},
                          3,
                          {},
                          {},
                          {},
                          {},
                          {1, 1, 0, 1, 1, 0}});
  // The west side and the east side; water comes in from the south too.
  model.conditions.push_back({.process = Process::mass,
                              .items = {Location::sides, {}, {{1, 2}, {0, 1}}},
                              .values = {7, 8}});
  CHECK_THAT(
      written(model, "new.ini", {.format = Format::ftrans}).files.contents.at("new_boundary.txt"),
      Contains("{\n1 0 0 0 0\n2 0 0 1 0\n2 0 1 1 0\n1 0 1 2 7\n}"));
}

TEST_CASE("a model with thickness, sorption and decay keeps its solution in FTRANS", "[ftrans]") {
  Model model{.title = "a\nb", .mesh = grid(ElementType::triangle, {6, 1, 1})};
  model.physics = {
      .mass = true, .transient_transport = true, .sorption = true, .isotherm = Isotherm::linear};
  model.time = {.end = 1, .step = 0.25};
  model.species = {{"salt"}};
  model.decays = {{0, Decay::Given::half_life, 2}};
  const auto add = [&](Quantity quantity, double value) -> std::vector<double>& {
    return model.fields
        .emplace_back(Field::of(quantity, Location::elements, standard_unit(quantity), 12, value))
        .data;
  };
  std::fill_n(add(Quantity::cross_section, 2).begin(), 6, 4);
  std::vector<double>& velocity = add(Quantity::darcy_velocity, 0);
  for (std::size_t e = 0; e < 12; ++e) velocity[3 * e] = e < 6 ? 0.1 : 0.2;
  add(Quantity::porosity, 0.2);
  add(Quantity::sorption_coefficient, 0.1);
  add(Quantity::diffusion, 0.05);
  add(Quantity::longitudinal_dispersivity, 0.1);
  add(Quantity::concentration_source, 0.3);
  model.conditions.push_back({.process = Process::mass,
                              .kind = ConditionKind::total_flux,
                              .items = {Location::sides, {}, {{1, 2}}},
                              .values = {-0.1}});

  const Written deck = written(model, "new.ini", {.format = Format::ftrans});
  CHECK(reports(deck.report, Effect::approximated, "cross_section"));
  CHECK(reports(deck.report, Effect::defaulted, "initial_concentration"));
  const Solution there = solve(deck.read());
  CHECK(there.balances[0].inflow == Approx(0.1 * 4));
  CHECK_THAT(there.model.results->step(4).fields[0].data,
             Catch::Approx(solve(model).model.results->step(4).fields[0].data).epsilon(1e-9));
}

TEST_CASE("a law of reaction that FTRANS lacks is refused") {
  Model model = FtransExample().read();
  std::erase_if(model.fields,
                [](const Field& field) { return field.quantity == Quantity::reaction_law; });
  model.fields.push_back(
      Field::of(Quantity::reaction_law, Location::elements, {}, model.mesh.element_count(), 49));
  CHECK_THROWS_WITH(written(model, "new.ini"), Contains("'reaction_law' has the value 49"));
}

TEST_CASE("a key that has no effect does not gain one when its name is mended") {
  FtransExample example;
  example.edit("", "Screen_verbosity", "Screen\x01verbosity");
  CHECK_THAT(written(example.read(), "new.ini").text(), Contains("\n; Screen_verbosity = "));
}

}  // namespace gwio::testing
