#include "formats/gmsh/small_meshes.hpp"

#include <cmath>

namespace gwio::testing {

TEST_CASE("sections of data come in any order", "[gmsh]") {
  std::vector<std::string> sections;
  for (const int step : {0, 1, 2}) {
    const std::string value = " " + std::to_string(step + 5) + "\n";
    const auto rows = [&](std::initializer_list<const char*> ids) {
      std::string all;
      for (const char* id : ids) all.append(id).append(value);
      return all;
    };
    sections.push_back(data_section("Node", "h", 10 * step, step, rows({"1", "2", "3"}), 1));
    sections.push_back(data_section("Node", "h", 10 * step, step, rows({"1", "3", "4"}), 2));
  }
  std::sort(sections.begin(), sections.end());
  for (int order = 0; order == 0 || std::next_permutation(sections.begin(), sections.end());
       ++order) {
    if (order % 37 != 0) continue;
    std::string text = two_triangles();
    for (const std::string& section : sections) text += section;
    const Model model = read_memory(text);
    CHECK(model.field("h").times == std::vector<double>{0, 10, 20});
    CHECK(model.field("h").data == std::vector<double>{5, 5, 5, 5, 6, 6, 6, 6, 7, 7, 7, 7});
    REQUIRE(model.results->size() == 3);
    CHECK(model.results->step(1).fields.at(0).data == std::vector<double>(4, 6));
  }
}

TEST_CASE("a field has no values in the steps before it starts", "[gmsh]") {
  // The steps have times of their own, or share one.
  const int pace = GENERATE(10, 0);
  std::string text = two_triangles();
  for (const int step : {2, 0, 1}) {
    const std::string rows = "1 " + std::to_string(step) + "\n2 9\n";
    text += data_section("Element", "early", pace * step, step, rows);
    if (step > 0) text += data_section("Element", "late", pace * step, step, rows);
  }
  const Model model = read_memory(text);
  const Written series = written(model, "a.pvd", {.encoding = Encoding::text});
  REQUIRE(series.files.contents.size() == 4);
  CHECK(vtu_array(series.files.contents.at("a_0000.vtu"), "early") == "0 9 ");
  CHECK(vtu_array(series.files.contents.at("a_0000.vtu"), "late") == "nan nan ");
  CHECK(vtu_array(series.files.contents.at("a_0001.vtu"), "late") == "1 9 ");
  CHECK(vtu_array(as_vtu(model), "late") == "2 9 ");
  CHECK(diff(model, written(model, "a.msh").read()).empty());
}

TEST_CASE("the steps of a .msh follow its fields, and are written once", "[gmsh]") {
  Model model = read_memory(two_triangles() + data_section("Element", "c", 0, 0, "1 1\n2 2\n") +
                            data_section("Element", "c", 5, 1, "1 3\n2 4\n"));
  model.field("c").values(1)[0] = 30;
  CHECK(vtu_array(as_vtu(model), "c") == "30 4 ");
  CHECK_THAT(as_vtu(model), !Catch::Contains("c (2)"));
  const Model copy = written(model, "a.msh").read();
  REQUIRE(copy.fields.size() == 1);
  CHECK(copy.field("c").data == std::vector<double>{1, 2, 30, 4});

  Model bare = read_memory(two_triangles());
  Report report;
  merge_data(bare, model, report);
  CHECK(bare.results->step(1).fields.at(0).data == std::vector<double>{30, 4});
  keep_steps(model, {0});
  CHECK(vtu_array(as_vtu(model), "c") == "1 2 ");
  CHECK(written(model, "a.msh").read().field("c").data == std::vector<double>{1, 2});
}

TEST_CASE("a malformed section of data is skipped, with a warning and a finding", "[gmsh]") {
  const std::string good = data_section("Element", "k", 0, 0, "1 5\n2 6\n");
  const std::string bad = GENERATE_REF(
      replaced(good, "1 5", "1 x"), replaced(good, "2 6\n", ""),
      replaced(good, "2 6\n", "2 6\n2 7\n"), replaced(good, "\n0\n4\n", "\nnan\n4\n"),
      replaced(good, "\n4\n", "\n1\n"), all_replaced(good, "ElementData", "ElemntData"));
  Warnings warnings;
  const Model model =
      read_memory(two_triangles() + bad + replaced(good, "\"k\"", "\"n\""), warnings.options());
  REQUIRE(model.fields.size() == 1);
  CHECK(model.field("n").data == std::vector<double>{5, 6});
  CHECK(warnings.all.size() == 1);
  CHECK(check(model).at(0).fault == Fault::doubtful_input);
  CHECK_THAT(refusal(two_triangles() + good.substr(0, good.size() - 20)).remedy,
             Catch::Contains("cut short"));
}

}  // namespace gwio::testing
