#include "formats/flow123d/small_deck.hpp"

#include <cmath>

namespace gwio::testing {

using Catch::Contains;
using Numbers = std::vector<double>;

TEST_CASE("a .con file has three kinds of comment, optional commas and references", "[flow123d]") {
  SmallDeck deck;
  deck.make_con(R"(
    # one
    bulk_data = [ /* two */ { "region": "rock" conductivity = { REF = "/problem/k/1" } } // three
                  { rid = 7, conductivity = { REF = "../../../../k/0" }, cross_section = 1
                    cross_section = { REF = ["..", "..", "size"] }, }, ]
    size = +.5)",
                "", R"(k = [8, { REF = ["//", "problem", "more"] }] more = 2e0
    description = "two
lines \u010d\"" nothing = null)");
  const Model model = deck.read("deck.con");
  CHECK(three_values(model, "conductivity") == Numbers{8, 2, 2});
  CHECK(model.field("cross_section").data[0] == 0.5);
  CHECK(model.title == "two\nlines č\"");
  CHECK(deck.warnings.mention("comma"));
  CHECK_THAT(
      require_round_trip(model, "new.con").text(),
      Contains("// one") && Contains("// two") && Contains("// three") && Contains("more = 2"));
}

TEST_CASE("a .con file includes records and arrays", "[flow123d]") {
  SmallDeck deck;
  deck.make_con(R"(bulk_data = { INCLUDE_ARRAY = "rows.txt", FORMAT = "region conductivity/value" }
                   bc_data = { INCLUDE_RECORD = "data\bc.con", bc_flux = 4 })");
  deck["rows.txt"] = "rock 3\n\n\"crack\" 1e2 # a remark\n";
  deck["data/bc.con"] =
      R"({ region = ".north" kind = "neumann" bc_type = { REF = "/kind" } bc_flux = 1 })";
  const Model model = deck.read("deck.con");
  CHECK(three_values(model, "conductivity") == Numbers{100, 3, 3});
  CHECK(condition_of(model, "flow neumann").values == Numbers{4});
  require_round_trip(model, "new.con");

  deck["data/bc.con"] = R"({ INCLUDE_RECORD = "deck.con" })";
  CHECK_THAT(deck.refusal("deck.con").message, Contains("include itself"));
}

TEST_CASE("references that never end are refused", "[flow123d]") {
  CHECK_THAT(refusal(R"({ problem = { REF = "/a" } a = { REF = "/problem" } })").message,
             Contains("back to itself"));
  CHECK_THAT(refusal(R"({ problem = { inner = { REF = "/problem" } } })").message,
             Contains("back to itself"));
  CHECK_THAT(refusal(R"({ problem = { REF = "/none" } })").message, Contains("address"));
  CHECK_THAT(refusal("{ problem = " + std::string(100'000, '[')).message,
             Contains("nesting_depth"));
  std::string doubling = "{ problem = 1 a0 = 1 ";
  for (int i = 1; i < 60; ++i) {
    const std::string last = "{ REF = \"/a" + std::to_string(i - 1) + "\" }";
    doubling.append("a")
        .append(std::to_string(i))
        .append(" = [")
        .append(last)
        .append(last)
        .append("]\n");
  }
  ReadOptions options;
  options.limits.expansion = 100'000;
  CHECK_THAT(refusal(doubling + "}", options).message, Contains("expansion"));
}

TEST_CASE("records choose regions by name, number and set, and later ones win", "[flow123d]") {
  SmallDeck deck;
  deck.make_con(R"(bulk_data = [ { r_set = "ALL", conductivity = 2, water_source_density = 1 },
                                 { r_set = "not_flat", conductivity = 5 },
                                 { r_set = "both", water_source_density = 3 },
                                 { region = "upper", anisotropy = [1, 2, 3, 4, 5, 6] } ])",
                R"(regions = { name = "upper", id = 6, element_list = 12 }
                   sets = [ { name = "flat", region_ids = 5, region_labels = ["upper"] },
                            { name = "not_flat", difference = ["BULK", "flat"] },
                            { name = "low", region_labels = ["rock", "crack"] },
                            { name = "both", intersection = ["flat", "low"] } ])");
  const Model model = deck.read("deck.con");
  CHECK(three_values(model, "conductivity") == Numbers{5, 2, 2});
  CHECK(three_values(model, "water_source") == Numbers{1, 3, 1});
  CHECK(conductivity_tensors(model)[2] == Tensor{2, 8, 12, 4, 6, 10});
  CHECK(conductivity_tensors(model)[1] == Tensor{2, 2, 2, 0, 0, 0});
  require_round_trip(model, "new.con");
  deck.edit("deck.con", "\"upper\", aniso", "\"uper\", aniso");
  CHECK_THAT(deck.refusal("deck.con").remedy, Contains("upper"));
}

TEST_CASE("boundary regions give conditions on the sides that they mark", "[flow123d]") {
  SmallDeck deck;
  deck.make_con(R"(bc_data = [
      { r_set = "BOUNDARY", bc_type = "neumann", bc_flux = 0.25 },
      { region = ".south", bc_type = "dirichlet", bc_piezo_head = { TYPE = "FieldFormula", value = "2*x" } },
      { region = ".north", bc_type = "robin", bc_pressure = 7, bc_robin_sigma = 0.5 } ])");
  const Model model = deck.read("deck.con");
  const Condition& south = condition_of(model, "flow dirichlet");
  CHECK(south.head == HeadKind::hydraulic);
  CHECK(south.values == Numbers{3});
  CHECK(condition_of(model, "flow cauchy").coefficients == Numbers{0.5});
  // No element marks the other two sides of the square, nor the ends of the line.
  CHECK(condition_of(model, "flow neumann").items.sides ==
        std::vector<Side>{{0, 0}, {0, 1}, {1, 1}, {2, 2}});
  CHECK(require_round_trip(model, "new.con").files.contents.size() == 2);

  const Written old = written(model, "new.ini", {.format = Format::flow123d});
  CHECK_THAT(old.files.contents.at("new.bcd"),
             Contains(" 1 1 2 11 0 1 8\n") && Contains(" 3 7 0.5 2 12 1 1 9\n"));
  CHECK(old.read().mesh.element_count() == 3);
}

TEST_CASE("a formula stays one until the model says otherwise", "[flow123d]") {
  SmallDeck deck;
  deck.make_con(
      R"(bulk_data = { r_set = "ALL", conductivity = { TYPE = "FieldFormula", value = "x + 2*y" } })");
  Model model = deck.read("deck.con");
  CHECK(three_values(model, "conductivity") == Numbers{4.5, 4, 5});
  CHECK(require_round_trip(model, "new.con").files.contents.size() == 2);

  model.field("conductivity").data[2] = 9;
  const Written edited = written(model, "new.con");
  CHECK(reports(edited.report, Effect::dropped, "formulas"));
  CHECK_THAT(edited.text(), !Contains("x + 2*y") && !Contains("FieldElementwise"));
  CHECK(three_values(edited.read(), "conductivity") == Numbers{4.5, 4, 9});

  deck.edit("deck.con", "x + 2*y", "x + q");
  CHECK(deck.refusal("deck.con").where.line == 3);
  deck.edit("deck.con", "x + q", "1,5");
  CHECK_THAT(deck.refusal("deck.con").remedy, Contains("decimal comma"));
  deck.edit("deck.con", "1,5", "1/(x-2)");
  CHECK_THAT(deck.refusal("deck.con").message, Contains("every element"));
}

TEST_CASE("timed records and formulas in t give levels", "[flow123d]") {
  SmallDeck deck;
  deck.make_con(R"(TYPE = "Unsteady_LMH" time = { end_time = 4, init_dt = 2 }
      bulk_data = [ { region = "rock", water_source_density = { TYPE = "FieldFormula", value = "10*t" } },
                    { region = "crack", time = 3, conductivity = 6 } ]
      bc_data = [ { region = ".south", bc_type = "dirichlet", bc_pressure = 1 },
                  { region = ".south", time = 1, bc_pressure = 2 },
                  { region = ".south", time = 3, bc_type = "none" } ])");
  const Model model = deck.read("deck.con");
  CHECK(model.field("water_source").times == Numbers{0, 1, 3});
  // Each step has the value at its end.
  CHECK(three_values(model, "water_source", 2) == Numbers{0, 40, 40});
  CHECK(three_values(model, "conductivity", 1) == Numbers{6, 1, 1});
  const Condition& fixed = condition_of(model, "flow dirichlet");
  CHECK(fixed.times == Numbers{0, 1, 3});
  CHECK(fixed.values[1] == 2);
  CHECK(std::isnan(fixed.values[2]));
  require_round_trip(model, "new.con");
  CHECK(reports(written(model, "new.ini", {.format = Format::flow123d}).report, Effect::dropped,
                "later values of condition flow dirichlet"));
}

TEST_CASE("element data come from a Gmsh file, and scripts are never run", "[flow123d]") {
  SmallDeck deck;
  deck.make_con(R"(bulk_data = [
      { region = "rock", conductivity = { TYPE = "FieldElementwise", gmsh_file = "k.msh", field_name = "k" } },
      { region = "crack", conductivity = { TYPE = "FieldPython", script_file = "k.py", function = "k" } } ])");
  deck["k.msh"] =
      "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$ElementData\n1\n\"k\"\n1\n0\n3\n0\n1\n2\n12 7\n11 "
      "6\n$EndElementData\n";
  const Model model = deck.read("deck.con");
  CHECK(std::isnan(model.field("conductivity").data[0]));
  CHECK(model.field("conductivity").data[2] == 7);
  CHECK(deck.warnings.mention("FieldPython"));
  const Written copy = require_round_trip(model, "new.con");
  CHECK_THAT(copy.text(), Contains("FieldPython"));
  CHECK(reports(copy.report, Effect::dropped, "k.py"));
  CHECK(reports(written(model, "new.vtu").report, Effect::dropped, "FieldPython"));
  deck.edit("k.msh", "12 7", "10 7");
  CHECK_THAT(deck.refusal("deck.con").message, Contains("element 12"));
}

TEST_CASE("sigma keeps the flow between dimensions in each generation", "[flow123d]") {
  SmallDeck deck;
  const std::string records = R"( = [ { region = "rock", cross_section = 10 },
      { region = "crack", conductivity = 50, cross_section = 20, sigma = 0.04 } ])";
  const auto coefficient = [&](const std::string& key) {
    deck.make_con(key + records);
    const Model old =
        written(deck.read("deck.con"), "new.ini", {.format = Format::flow123d}).read();
    const Model again = written(old, "new.con").read();
    CHECK(coupling_conductances(again, Topology(again))[0] ==
          Approx(10 * old.mesh.links.couplings[0].coefficient));
    return old.mesh.links.couplings[0].coefficient;
  };
  CHECK(coefficient("bulk_data") == Approx(0.04 * 20 / 10));
  CHECK(coefficient("input_fields") == Approx(0.04 * 2 * 50 * 10 * 10 / 20 / 10));
}

TEST_CASE("a deck of 1.8 has dual porosity as a reaction", "[flow123d]") {
  SmallDeck deck;
  deck.make_con("input_fields = []", "", R"(secondary_equation = {
      TYPE = "TransportOperatorSplitting", substances = ["A", "B"], time = { end_time = 5 }
      output_stream = { time_step = 0.5 }
      input_fields = [ { r_set = "ALL", porosity = 0.25, init_conc = [1, 2], bc_conc = 3 } ]
      reaction_term = { TYPE = "DualPorosity", reaction_mobile = { TYPE = "Semchem" }
        input_fields = { region = "rock", porosity_immobile = 0.1, diffusion_rate_immobile = [4, 5] } } })");
  const Model model = deck.read("deck.con");
  CHECK(model.physics.dual_porosity);
  CHECK(model.time.save_step == 0.5);
  CHECK(three_values(model, "exchange_rate/B") == Numbers{0, 5, 5});
  CHECK(condition_of(model, "mass dirichlet/B").values == Numbers(6, 3));
  CHECK(deck.warnings.mention("Semchem"));
  CHECK_THAT(require_round_trip(model, "new.con").text(), Contains("Semchem"));
}

TEST_CASE("an early .con file names the old files, and is written so again", "[flow123d]") {
  SmallDeck deck;
  deck["deck.con"] =
      R"({ problem = { material = "a.mtr" mesh = { mesh_file = "a.msh" neighbouring = "a.ngh" }
      primary_equation = { TYPE = "Steady_MH" boundary_file = "./a.bcd" sources_formula = "-x" } } })";
  const Model model = deck.read("deck.con");
  CHECK(three_values(model, "water_source") == Numbers{-1.5, -2, -1});
  const Written copy = require_round_trip(model, "new.con");
  CHECK(copy.files.contents.contains("new.ngh"));
  CHECK(copy.report.lossless());
}

}  // namespace gwio::testing
