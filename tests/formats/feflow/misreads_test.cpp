#include "support/testing.hpp"

#include <cmath>

namespace gwio::testing {
namespace {

using Catch::Contains;

// Four triangles on six nodes, with DIMENS saying that there are four listed time steps.
std::string small_strip(const std::string& statements,
                        const std::string& kind = "2 2 0 2 1 0 8 8 0 0") {
  return "PROBLEM: strip\nCLASS (v.7.107)\n " + kind +
         "\nDIMENS\n 6 4 3 4 0 0 0 0 0 0 0 0 1 0 0 0 0 0\n"
         "NODE\n 1 2 5\n 1 5 4\n 2 3 6\n 2 6 5\nCOOR\n 0, 10, 20, 0, 10, 20,\n 0, 0, 0, 10, 10, "
         "10,\n" +
         statements + "END\n";
}

constexpr const char* fixed_ends =
    "FLOW_I_BC\n 8 10.0\n\t\t1 4\n 8 5.0\n\t\t3 6\nMAT_I_FLOW\n126 2.0 \"T\"\n";

std::string doubts_of(const Model& model) {
  std::string all;
  for (const Finding& finding : check(model)) {
    if (finding.fault == Fault::doubtful_input) all += finding.message + '\n';
  }
  return all;
}

}  // namespace

TEST_CASE("an unknown statement of a .fem is a warning and a finding", "[feflow]") {
  const auto one = GENERATE(table<std::string, std::string>({
      {replaced(fixed_ends, " 8 5.0", "RIVER\n 8 5.0"),
       "'RIVER' is kept as text, without effect, with the 2 lines"},
      {replaced(fixed_ends, "FLOW_I_BC", "FLOW_1_BC"), "did you mean 'FLOW_I_BC'?"},
      {"CLIENT\n  <a/>\nTini\n5\n", "did you mean 'TINI'"},
      {"TINI\n5 days\n", "TINI is kept as text"},
  }));
  Warnings warnings;
  CHECK_THAT(doubts_of(read_memory(small_strip(std::get<0>(one)), warnings.options())),
             Contains(std::get<1>(one)));
  CHECK(warnings.all.size() == 1);
  CHECK(check(read_memory(small_strip(fixed_ends))).empty());
}

TEST_CASE("set names of other programs may have blanks and numbers", "[feflow]") {
  const auto sets = [](const std::string& lines) {
    const Model model = read_memory(small_strip("ELEMENTALSETS\n" + lines));
    std::string all;
    for (const Set& set : model.sets)
      all += set.name + '=' + std::to_string(set.items.size()) + ';';
    return all + (doubts_of(model).empty() ? "" : "?");
  };
  CHECK(sets(" Upper aquifer 1-3\n") == "Upper aquifer=3;");
  CHECK(sets(" Zone 1 3-4\n Zone 2 1-2\n") == "Zone 1=2;Zone 2=2;");
  CHECK(sets(" Zone 1 1-4\n") == "Zone 1=4;");
  CHECK(sets("  Zone 2\n\t\t3 4\n") == "Zone 2=2;");
  CHECK(sets(" Top 1\n 2 2\n") == "Top=1;2=1;");
  CHECK(sets(" wells 4 1 3\n") == "wells=3;");
  CHECK(sets(" Zone 1 3-4\n") == "Zone=3;?");
  CHECK(sets(" Zone 2024 3-4\n") == "Zone 2024=2;?");
  CHECK(sets(" Top 1\n 2 3\n") == "Top=3;?");
}

TEST_CASE("a list that reads two ways is doubted", "[feflow]") {
  const auto read_list = [](const std::string& lines) {
    return read_memory(small_strip("REF_DISE_I\n 1, 4, 0\nRatio\n" + lines));
  };
  const Model aligned = read_list(" 1.234567e-03 1 3 4\n 1 2\n");
  CHECK(aligned.field("Ratio").data[1] == 1);
  CHECK_THAT(doubts_of(aligned), Contains("could be an item"));
  const Model continued = read_list(" 1.234567e-03 1\n\t\t2 3 4\n");
  CHECK(continued.field("Ratio").data == std::vector(4, 1.234567e-03));
  CHECK(doubts_of(continued).empty());
  CHECK_THAT(doubts_of(read_list(" 0.5 1 2\n     3 4\n")), Contains("could be an item"));
}

TEST_CASE("features whose lists touch their end are read, and another law is no fault",
          "[feflow]") {
  const std::string text = small_strip(
      std::string(fixed_ends) +
      "DFE\n <fractures><nop count=\"2\"><![CDATA[\n 0, 2, 1, 2\n 0, 2, 2, 5]]></nop>\n"
      " <groups><group name=\"slit\" "
      "law=\"hp\"><elements><![CDATA[1-2]]></elements></group></groups>\n"
      " <properties><flow><materials><material id=\"AREA\"><![CDATA[0.25 1-2]]></material>\n"
      " <material id=\"COND\"><![CDATA[0.001 "
      "1-2]]></material></materials></flow></properties></fractures>\n");
  const Model model = read_memory(text);
  CHECK(model.set("slit").items.indices == std::vector<Index>{4, 5});
  CHECK(model.field("feature_area").data[5] == 0.25);
  CHECK(check(model).empty());
  CHECK(check(read_memory(replaced(text, "0.001 1-2", "0.001 1"))).at(0).fault ==
        Fault::bad_conductivity);
  CHECK_THAT(doubts_of(read_memory(replaced(text, "COND", "CONDD"))),
             Contains("did you mean 'COND'?"));
}

TEST_CASE("material 110 of a section may be the density ratio", "[feflow]") {
  const auto section = [](const std::string& label) {
    return read_memory(
        small_strip("MAT_I_FLOW\n110 0.025 \"" + label + "\"\n", "0 1 1 2 1 0 8 8 1 0"));
  };
  const Model model = section("Density ratio");
  CHECK(model.physics.density_driven);
  CHECK(model.field("density_ratio").data[0] == 0.025);
  CHECK_THAT(written(model, "a.fem").text(), Contains("\n110 ") && !Contains("\n109 "));
  CHECK_THAT(doubts_of(section("")), Contains("taken for the density ratio"));
  CHECK(section("Drain-/fillable porosity").field("specific_yield").data[0] == 0.025);
}

TEST_CASE("the manual's forms of a .fem open", "[feflow]") {
  const Model levels = read_memory(
      small_strip(GENERATE("STEPS2\n1,2,5,10\n", "STEPS2\n0,1,2,5,10\n"), "2 1 0 2 1 0 8 8 0 0"));
  CHECK(levels.time.step_lengths == std::vector<double>{1, 1, 3, 5});
  CHECK(levels.time.end == 10);
  CHECK(diff(levels, written(levels, "a.fem").read()).empty());
  CHECK(read_memory(small_strip("MAT_I_FLOW 126 2.0 \"T\"\n")).field("transmissivity").data[3] ==
        2);
  CHECK(read_memory(small_strip("TRAN_I_BC\nTRAN_I_BC\n", "0 1 0 2 1 2 0")).species.size() == 2);
  CHECK(read_memory(small_strip("TRAN_I_BC\n", "0 1 0 2 1 8 0")).species.size() == 1);
  const Model internal = read_memory(
      small_strip("MMLIST\n 1 internal\n 2 0 1 0 0 1\nMM_ENTRY_DATA\n 2 0 0.0 4\n 1.0\t1-4\n"));
  CHECK_THAT(written(internal, "a.fem").text(), Contains("1 internal\n"));
  Warnings warnings;
  CHECK(read_memory("My model\n\n" + small_strip(""), warnings.options()).title == "strip");
  CHECK(warnings.mention("before PROBLEM"));
}

TEST_CASE("a statement's data may start in its keyword's line", "[feflow]") {
  const std::string keyword = GENERATE("NODE", "COOR", "FLOW_I_BC", "MAT_I_FLOW");
  const std::string text = small_strip(fixed_ends);
  CHECK(
      diff(read_memory(text), read_memory(replaced(text, keyword + '\n', keyword + ' '))).empty());
}

TEST_CASE("an integral transfer condition is a loss outside FEFLOW", "[feflow]") {
  const Model model = read_memory(small_strip(replaced(fixed_ends, " 8 5.0", " 418 5.0")));
  CHECK(reports(written(model, "a.con").report, Effect::dropped, "integral form"));
  CHECK(written(model, "a.fem").report.lossless());
}

}  // namespace gwio::testing
