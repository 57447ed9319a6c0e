#include "support/problems.hpp"

namespace gwio::testing {
namespace {

const std::string header_22 = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n";
const std::string square_22 = header_22 + R"($PhysicalNames
3
1 7 "west bank"
2 7 "sand"
2 8 "polluted"
$EndPhysicalNames
$Nodes
4
10 0 0 0
20 1.5 0 0
40 1.5 1 0
30 0 1 5432109.125
$EndNodes
$Elements
4
1 1 2 7 1 10 30
2 2 2 7 1 10 20 40
3 2 2 8 1 10 20 40
4 2 2 7 2 10 40 30
$EndElements
)";

const std::string square_41 = R"($MeshFormat
4.1 0 8
$EndMeshFormat
$Entities
1 0 1 0
3 0 0 0 0
5 0 0 0 1 1 0 2 7 8 0
$EndEntities
$Nodes
2 4 1 4
0 3 0 1
1
0 0 0
2 5 1 3
2
4
3
1 0 0 0.5 0.25
0 1 0 0 1
1 1 0 1 1
$EndNodes
$Elements
1 1 9 9
2 5 3 1
9 1 2 3 4
$EndElements
$Periodic
1
1 2 1
0
1
2 1
$EndPeriodic
$Survey
drilled 2019
$EndSurvey
)";

std::string data_section(const std::string& kind, const std::string& time, const std::string& step,
                         const std::string& rows) {
  return "$" + kind + "\n1\n\"head [m]\"\n1\n" + time + "\n3\n" + step + "\n1\n" + rows + "$End" +
         kind + "\n";
}

const Set& set_named(const Model& model, const std::string& label) {
  const auto found = std::find_if(model.sets.begin(), model.sets.end(),
                                  [&](const Set& set) { return model.label(set) == label; });
  REQUIRE(found != model.sets.end());
  return *found;
}

template <class... Values>
std::string big_endian(Values... values) {
  std::string bytes;
  const auto add = [&](auto value) {
    const auto raw = std::bit_cast<std::array<char, sizeof value>>(value);
    if constexpr (std::endian::native == std::endian::little) {
      bytes.append(raw.rbegin(), raw.rend());
    } else {
      bytes.append(raw.begin(), raw.end());
    }
  };
  (add(values), ...);
  return bytes;
}

}  // namespace

TEST_CASE("Gmsh 2.2: a repeated element is one element in two sets, and is repeated again") {
  const Model model = read_memory(square_22);
  CHECK(model.source.format == Format::msh22);
  CHECK(model.mesh.node_ids.listed == std::vector<Id>{10, 20, 40, 30});
  CHECK(model.mesh.nodes[3] == Point{0, 1, 5432109.125});
  CHECK(model.mesh.connectivity == std::vector<Index>{0, 3, 0, 1, 2, 0, 2, 3});
  CHECK(set_named(model, "west bank").items.indices == std::vector<Index>{0});
  CHECK(set_named(model, "sand").items.indices == std::vector<Index>{1, 2});
  CHECK(set_named(model, "polluted").items.indices == std::vector<Index>{1});
  const Written again = written(model, "a.msh");
  CHECK_THAT(again.text(),
             Catch::Contains("2 2 7 1 10 20 40\n") && Catch::Contains(" 2 2 8 1 10 20 40\n"));
  CHECK(again.report.lossless());
  CHECK(diff(model, again.read()).empty());
}

TEST_CASE("Gmsh 4.1: entities, parameters, periodic links and unknown sections come back") {
  const Model model = read_memory(square_41);
  CHECK(model.mesh.connectivity == std::vector<Index>{0, 1, 3, 2});
  CHECK(model.mesh.element_ids[0] == 9);
  CHECK(set_named(model, "group_8").items.size() == 1);
  CHECK(written(model, "a.msh").text() == square_41);
  CHECK(reports(written(model, "a.vtu").report, Effect::dropped, "periodic"));
}

TEST_CASE("Gmsh 4.1 cannot hold the entity tag 0, and says so") {
  const Model model = read_memory(replaced(square_22, "1 1 2 7 1", "1 1 2 7 0"));
  CHECK(written(model, "a.msh").report.lossless());
  CHECK(reports(written(model, "a.msh", {Format::msh41}).report, Effect::approximated,
                "entity tags below 1"));
}

TEST_CASE("Gmsh 1 and 4.0 have their own layouts") {
  const std::string text =
      GENERATE(std::string("$NOD\n2\n5 0 0 0\n6 2 0 0\n$ENDNOD\n$ELM\n1\n3 1 7 1 2 6 5\n$ENDELM\n"),
               std::string("$MeshFormat\n4 0 8\n$EndMeshFormat\n$Entities\n0 1 0 0\n1 0 0 0 2 0 0 "
                           "1 7 0\n$EndEntities\n"
                           "$Nodes\n1 2\n1 1 0 2\n5 0 0 0\n6 2 0 0\n$EndNodes\n$Elements\n1 1\n1 1 "
                           "1 1\n3 6 5\n$EndElements\n"));
  const Model model = read_memory(text);
  CHECK(model.mesh.nodes == std::vector<Point>{{0, 0, 0}, {2, 0, 0}});
  CHECK(model.mesh.connectivity == std::vector<Index>{1, 0});
  CHECK(model.sets.at(0).number == 7);
}

TEST_CASE("Gmsh binary is read in the other byte order too") {
  const Model model =
      read_memory("$MeshFormat\n2.2 1 8\n" + big_endian(1) + "\n$EndMeshFormat\n$Nodes\n2\n" +
                  big_endian(1, 0.0, 0.0, 0.0, 2, 2.5, -1.0, 3.0) + "\n$EndNodes\n$Elements\n1\n" +
                  big_endian(1, 1, 2, 4, 9, 1, 2, 1) + "\n$EndElements\n");
  CHECK(model.source.binary);
  CHECK(model.mesh.nodes[1] == Point{2.5, -1, 3});
  CHECK(model.mesh.connectivity == std::vector<Index>{1, 0});
  CHECK(model.sets.at(0).number == 9);
}

TEST_CASE("Gmsh data: sections of one step join, unless they give a node two values") {
  const auto levels = [](const std::string& first, const std::string& second) {
    std::string text = header_22 + "$Nodes\n2\n1 0 0 0\n2 1 0 0\n$EndNodes\n";
    for (const std::string& row : {first, second})
      text += "$NodeData\n1\n\"v\"\n1\n0\n3\n0\n2\n1\n" + row + "\n$EndNodeData\n";
    const Field field = read_memory(text).field("v");
    CHECK(field.data.at(1) == 5);
    return field.level_count();
  };
  CHECK(levels("1 4 5", "2 4 6") == 1);
  CHECK(levels("1 4 5", "1 nan nan") == 1);
  CHECK(levels("1 nan 5", "1 nan 6") == 2);
}

TEST_CASE("Gmsh data: steps become levels, and what is not listed is missing") {
  const Model model =
      read_memory(square_22 + data_section("NodeData", "0.5", "0", "2\n40 4\n10 1\n") +
                  data_section("NodeData", "2", "1", "1\n30 9\n") +
                  data_section("ElementNodeData", "0", "0", "1\n4 3 7 8 9\n"));
  const Field& nodal = model.fields.at(0);
  CHECK(nodal.name == "head");
  CHECK(nodal.unit == Unit("m"));
  CHECK(nodal.times == std::vector{0.5, 2.0});
  CHECK(nodal.values(0)[2] == 4);
  CHECK(std::isnan(nodal.values(0)[1]));
  CHECK(nodal.values(1)[3] == 9);
  CHECK(model.fields.at(1).data.back() == 9);

  const Format format = GENERATE(Format::msh22, Format::msh41);
  const Encoding encoding = GENERATE(Encoding::text, Encoding::binary);
  CHECK(diff(model, written(model, "a.msh", {format, {}, nullptr, encoding}).read(), {0, false})
            .empty());
}

TEST_CASE("Gmsh files as other programs write them") {
  const Model clean = read_memory(square_22);
  Warnings warnings;
  SECTION("sections in any order, with comments") {
    const std::size_t nodes = square_22.find("$Nodes");
    const std::size_t elements = square_22.find("$Elements");
    const std::string text =
        square_22.substr(0, nodes) + square_22.substr(elements) +
        replaced(square_22.substr(nodes, elements - nodes), "20 1.5", "# east\n20 +15D-1");
    CHECK(diff(clean, read_memory(text)).empty());
  }
  SECTION("text between sections") {
    MemoryFiles files;
    write(read_memory(square_22 + "made by\rhand, $Id: 7 $ \r\n\r\n"), "copy.msh",
          {.format = Format::msh22, .files = &files});
    CHECK_THAT(files.contents.at("copy.msh"),
               Catch::Contains("$Comments\nmade by\nhand, $Id: 7 $\n$EndComments\n"));
    CHECK(diff(clean, read_memory(square_22 + "see $EndComments\n", warnings.options())).empty());
    CHECK(warnings.mention("text between sections is left out"));
  }
  SECTION("a misspelt end") {
    CHECK(diff(clean,
               read_memory(replaced(square_22, "$EndElements", "$EndElememts"), warnings.options()))
              .empty());
    CHECK(warnings.mention("$EndElememts"));
  }
  SECTION("a name in a legacy code page") {
    ReadOptions options;
    options.code_page = CodePage::windows_1250;
    CHECK(set_named(read_memory(replaced(square_22, "sand", "\x9At\xECrk"), options), "štěrk")
              .number == 7);
  }
  SECTION("all coordinates of a block on one line") {
    CHECK(diff(read_memory(square_41),
               read_memory(replaced(square_41, "0.25\n0 1 0 0 1\n", "0.25 0 1 0 0 1 ")))
              .empty());
  }
}

TEST_CASE("Gmsh errors have their place and their cause") {
  const auto [from, to, line, words] =
      GENERATE(table<std::string, std::string, unsigned, std::string>({
          {"20 1.5", "20 1,5", 13, "decimal comma"},
          {"10 40 30", "10 40 31", 22, "31"},
          {"4 2 2 7", "4 999 2 7", 22, "type"},
          {"$Nodes\n4", "$Nodes\n400000000", 11, "400000000"},
          {"$Elements\n4", "$Elements\n3", 22, "count may be too small"},
          {"2.2 0 8", "5 0 8", 2, "version"},
          {"20 1.5 0 0", "20 1.5 0", 13, "a z coordinate"},
      }));
  const Diagnostic error = refusal(replaced(square_22, from, to));
  CHECK(error.where.line == line);
  CHECK_THAT(error.message + error.remedy, Catch::Contains(words));
}

TEST_CASE("other programs' .msh files are named") {
  CHECK_THAT(refusal("(0 \"GAMBIT to Fluent File\")\n(2 2)\n").message, Catch::Contains("Fluent"));
  CHECK_THAT(refusal("MESH dimension 2 ElemType Triangle Nnode 3\n").message,
             Catch::Contains("GiD"));
}

TEST_CASE("a model from elsewhere gets entities, and tags from 1") {
  Model model = flow_model(grid(ElementType::quadrangle, {2, 1, 1}, {2, 1, 0}), 8.64);
  model.fields[0].unit = Unit("m/d");
  model.mesh.node_ids.first = 0;
  model.mesh.origin = {500'000, 0, 0};
  model.sets = {{"say \"no\"", {}, {}, {Location::elements, {1}}},
                {"wells", {}, {}, {Location::nodes, {2, 4}}},
                {"east", {}, {}, {Location::sides, {}, {{1, 1}}}}};
  WriteOptions options;
  options.si = true;
  const Written file = written(model, "a.msh", options);
  const Model again = file.read();
  CHECK(again.source.format == Format::msh41);
  CHECK(again.mesh.node_ids[0] == 1);
  CHECK(again.mesh.nodes[2][0] == 500'002);
  CHECK(again.find(Quantity::conductivity)->data[0] == Approx(1e-4));
  CHECK(set_named(again, "wells").items.indices == std::vector<Index>{2, 4});
  CHECK(centroid(again.mesh, set_named(again, "east").items.indices.at(0)) ==
        Point{500'002, 0.5, 0});
  CHECK(set_named(again, "say 'no'").items.indices == std::vector<Index>{1});
  CHECK(reports(file.report, Effect::approximated, "tags start at 1"));
  CHECK(reports(file.report, Effect::approximated, "cannot hold quotes"));
}

TEST_CASE("Gmsh's own details are dropped and reported once the mesh has changed") {
  Model model = read_memory(square_41);
  model.mesh.add_element(ElementType::line,
                         std::array<Index, 2>{0, model.mesh.add_node({-1, 0, 0})});
  const Written file = written(model, "a.msh");
  CHECK(reports(file.report, Effect::dropped, "the mesh has changed"));
  CHECK(file.read().mesh.element_count() == 2);
}

}  // namespace gwio::testing
