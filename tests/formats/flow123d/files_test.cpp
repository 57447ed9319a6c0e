#include "formats/flow123d/small_deck.hpp"

#include <gwio/flow123d.hpp>

namespace gwio::testing {

using Catch::Contains;
using Numbers = std::vector<double>;

TEST_CASE("an .ngh file keeps all four types of record", "[flow123d]") {
  const Model model = read_memory(
      "$NeighbourFormat\r\n1 0 8\r\n$EndNeighbourFormat\r\n$Neighbours\r\n5\r\n"
      "3 10 2 7 8\r\n4\t11 3 7 0 8 2 9 1 a crossing\r\n5 20 1 7 2 100\r\n6 30 1 8 0.25 4\r\n"
      "7 30 1 9 6\r\n$EndNeighbours");
  REQUIRE(model.source.format == Format::ngh);
  const auto& rows = model.native.find<flow123d::NeighbourFile>()->neighbours;
  CHECK(rows[0].elements == std::vector<Id>{7, 8});
  CHECK(rows[1].sides == std::vector<Index>{0, 2, 1});
  CHECK(rows[1].text == "a crossing");
  CHECK(rows[2].coefficient == 100);
  CHECK(Numbers{rows[3].share, rows[3].coefficient, rows[4].share, rows[4].coefficient} ==
        Numbers{0.25, 4, 1, 6});
  CHECK_THAT(require_round_trip(model, "b.ngh").text(), Contains("\n5 20 1 7 2 100\n"));
}

TEST_CASE("a .bcd file keeps its three kinds of place, its tags and its text", "[flow123d]") {
  const Model model = read_memory(
      "$BoundaryConditions\n3\n1 1 2.5 1 40 0\n2 2 -1D-3 2 41 3 2 6 7 12 m of river\n"
      "3 3 9 0.5 3 42 1 6\n$EndBoundaryConditions\n5053\n");
  const auto& rows = model.native.find<flow123d::BoundaryFile>()->conditions;
  CHECK(rows[0].place == flow123d::BoundaryPlace::node);
  CHECK(rows[1].value == -0.001);
  CHECK(rows[1].tags == std::vector<Id>{6, 7});
  CHECK(rows[1].text == "12 m of river");
  CHECK(rows[2].coefficient == 0.5);
  require_round_trip(model, "b.bcd");
}

TEST_CASE("an .mtr file keeps placeholders, short rows and unknown sections", "[flow123d]") {
  const Model model = read_memory(
      "$materials\n1\n62 -22 2 4 tight clay\nEndMaterials\n$Storativity\n62 s\n$EndStorativity\n"
      "$DualPorosity\n62 1 n_i a_0\n$EndDualPorosity\n$Density\t-UNUSED\nany words\n$EndDensity\n",
      {}, "soil.dat");
  REQUIRE(model.source.format == Format::mtr);
  const auto& file = *model.native.find<flow123d::TableFile>();
  CHECK(file.find("Materials")->rows.values == Numbers{-22, 2, 4});
  CHECK(file.find("DualPorosity")->rows.text(0) == "n_i a_0");
  CHECK_THAT(require_round_trip(model, "b.mtr").text(),
             Contains("\n62 s\n") && Contains("$Density -UNUSED\nany words\n"));
}

TEST_CASE("data files are known by their sections", "[flow123d]") {
  CHECK(read_memory("$Transport_BCD\n1\n0 0 1.5\n$EndTransport_BCD\n", {}, "a.bcd").source.format ==
        Format::tbc);
  const Model sources = read_memory("$Sources\n2\n3 6\n14 20\n$EdnSources");
  CHECK(sources.source.format == Format::element_data);
  CHECK(sources.native.find<flow123d::TableFile>()->sections.size() == 1);
}

TEST_CASE("a fault in a data file is named with its place", "[flow123d]") {
  const Diagnostic comma = refusal("$Materials\n1\n1 21 0,5\n$EndMaterials\n");
  CHECK(std::pair(comma.where.line, comma.where.column) ==
        std::pair<std::uint64_t, std::uint64_t>(3, 6));
  CHECK_THAT(comma.remedy, Contains("decimal comma"));
  CHECK_THAT(refusal("$Materials\n1\n1 23 1 2\n$EndMaterials\n").message,
             Contains("a conductivity"));
  CHECK_THAT(refusal("$Materials\n1\n1 24 1\n$EndMaterials\n").message,
             Contains("type of material"));
  CHECK_THAT(refusal("$Materials\n1\n1 21 1\n$EndMaterials\n$Geometry\n1 2 0.").message,
             Contains("$EndGeometry"));
  CHECK(refusal("$Neighbours\n1\n0 12 2 1 0 2 0\n$EndNeighbours\n").where.line == 3);
  CHECK_THAT(refusal("$Neighbours\n2000000000\n0 11 2 1 0 2 0\n").remedy, Contains("cut short"));
  CHECK_THAT(refusal("flow123d_version: 2.0.0\nproblem: !Coupling_Sequential\n").message,
             Contains("'mesh'"));
}

TEST_CASE("rows beyond a section's count are reported", "[flow123d]") {
  const Model model = read_memory("$Sources\n1\n3 6\n14 20\n$EndSources\n");
  CHECK(reports(model.source.skipped, Effect::dropped, "surplus rows"));
}

TEST_CASE("an .ngh file is derived from a mesh", "[flow123d]") {
  SmallDeck deck;
  CHECK_THAT(written(deck.read("a.msh"), "b.ngh").text(),
             Contains("$Neighbours\n2\n0 20 10 11 2 1\n1 20 10 12 0 1\n$EndNeighbours\n"));
  deck.edit("a.msh", "3\n10 1 2 7 7 1 3\n", "2\n");
  CHECK_THAT(written(deck.read("a.msh"), "b.ngh").text(), Contains("\n1\n0 11 2 11 2 12 0\n"));
  // The side of a tetrahedron is named by the corner that it lacks.
  Model solid{.mesh = grid(ElementType::tetrahedron, {1, 1, 1})};
  CHECK_THAT(written(solid, "b.ngh").text(),
             Contains("$Neighbours\n6\n") && Contains(" 11 2 1 1 2 2\n"));
}

}  // namespace gwio::testing
