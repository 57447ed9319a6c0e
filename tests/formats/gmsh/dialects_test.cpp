#include "formats/gmsh/small_meshes.hpp"

namespace gwio::testing {

using Catch::Contains;

TEST_CASE("rows of a .msh may go on in the next line", "[gmsh]") {
  const std::string wrapped =
      replaced(replaced(two_triangles(), "2 1 1 1 2 3", "2 1 1\n1 2\n3"), "3 1 1 0", "3\n1 1 0");
  CHECK(diff(read_memory(wrapped), read_memory(two_triangles())).empty());
}

TEST_CASE("version 3 gives groups through its entities", "[gmsh]") {
  const Model model = read_memory(
      "$MeshFormat\n3 0 8\n$EndMeshFormat\n$Entities\n1 0 2 0\n1 0\n1 0 1 7\n2 0 0\n$EndEntities\n"
      "$Nodes\n4\n1 0 0 0 1 0\n2 2 0 0 0\n3 2 1 0 1 2 0.5 0.5\n4 0 1 0 0\n$EndNodes\n"
      "$Elements\n2\n5 2 2 3 1 2 3\n6 2 1 3 1 3 4\n$EndElements\n");
  CHECK(model.mesh.nodes.at(2) == Point{2, 1, 0});
  CHECK(model.mesh.connectivity == std::vector<Index>{0, 1, 2, 0, 2, 3});
  CHECK(model.mesh.element_ids[1] == 6);
  CHECK(model.set("7").items.indices == std::vector<Index>{1});
}

TEST_CASE("group 0 is a set if it has a name", "[gmsh]") {
  const std::string mesh = square_with("2\n1 2 2 4 1 1 2 3\n2 2 2 0 2 1 3 4\n");
  CHECK(read_memory(mesh).sets.size() == 1);
  const Model named = read_memory(mesh + "$PhysicalNames\n1\n2 0 \"aquifer\"\n$EndPhysicalNames\n");
  CHECK(named.set("aquifer").items.indices == std::vector<Index>{1});
  CHECK(written(named, "a.msh").read().set("aquifer").items.indices == std::vector<Index>{1});
}

TEST_CASE("repeated elements merge wherever they stand, but twins in one group stay", "[gmsh]") {
  const Model model = read_memory(square_with("5\n1 2 2 1 1 1 2 3\n2 2 2 1 1 1 3 4\n3 2 2 2 1 1 2 "
                                              "3\n4 2 2 2 1 1 3 4\n5 2 2 1 1 1 2 3\n") +
                                  data_section("Element", "k", 0, 0, "4 8\n1 7\n5 9\n"));
  CHECK(model.mesh.element_count() == 3);
  CHECK(model.set("1").items.indices == std::vector<Index>{0, 1, 2});
  CHECK(model.set("2").items.indices == std::vector<Index>{0, 1});
  CHECK(model.field("k").data == std::vector<double>{7, 8, 9});
}

TEST_CASE("a ghost cell stays a ghost", "[gmsh]") {
  const Model model = read_memory(
      "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Entities\n0 0 1 0\n1 0 0 0 1 1 0 0 0\n$EndEntities\n"
      "$PartitionedEntities\n2\n1\n4 1\n0 0 1 0\n2 2 1 1 1 0 0 0 1 1 0 0 "
      "0\n$EndPartitionedEntities\n"
      "$Nodes\n1 4 1 4\n2 2 0 4\n1\n2\n3\n4\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n$EndNodes\n"
      "$Elements\n2 2 1 2\n2 2 2 1\n1 1 2 3\n2 4 2 1\n2 1 3 4\n$EndElements\n$GhostElements\n1\n2 "
      "2 1 1\n$EndGhostElements\n");
  CHECK(vtu_array(as_vtu(model), "vtkGhostType") == "0 1 ");
  CHECK(vtu_array(as_vtu(model), "partition") == "1 2 ");
  CHECK_THAT(written(model, "a.msh").text(),
             Contains("$Entities\n0 0 1 0\n") && Contains("\n2 4 2 1\n"));
  CHECK_THAT(written(model, "a.msh", {Format::msh22}).text(),
             Contains("\n2 2 5 0 4 2 2 -1 1 3 4\n"));
}

TEST_CASE("what Gmsh would misread is not written", "[gmsh]") {
  const Model extended = read_memory(two_triangles() + "$Periodicity\n1\n$EndPeriodicity\n");
  const Written binary =
      written(extended, "a.msh", {.format = Format::msh41, .encoding = Encoding::binary});
  CHECK_THAT(binary.text(), !Contains("$Periodicity"));
  CHECK(reports(binary.report, Effect::dropped, "$Periodicity"));

  const Model tagged = read_memory(square_with("2\n1 2 3 1 1 2 1 2 3\n2 2 3 1 1 3 1 3 4\n"));
  const Model copy = written(tagged, "a.msh", {.encoding = Encoding::binary}).read();
  CHECK_THAT(written(copy, "a.msh").text(), Contains("\n2 2 4 1 1 1 3 1 3 4\n"));
  CHECK(diff(tagged, copy).empty());
}

TEST_CASE("groups gather their members in whatever order they come", "[gmsh]") {
  const Model model =
      read_memory(square_with("7\n1 1 2 4 1 1 2\n2 1 2 9 2 2 3\n3 2 2 2 3 1 2 3\n4 1 2 6 4 3 4\n"
                              "5 1 2 9 2 4 1\n6 2 2 7 5 1 3 4\n7 1 2 6 4 1 3\n"));
  std::vector<std::pair<Id, std::vector<Index>>> groups;
  groups.reserve(model.sets.size());
  for (const Set& set : model.sets) groups.emplace_back(set.number.value(), set.items.indices);
  CHECK(groups == decltype(groups){{4, {0}}, {6, {3, 6}}, {9, {1, 4}}, {2, {2}}, {7, {5}}});
}

TEST_CASE("the report says when the elementary tags are made anew", "[gmsh]") {
  const Model model =
      read_memory(square_with("3\n1 1 2 5 11 1 2\n2 2 2 7 21 1 2 3\n3 2 2 7 22 1 3 4\n"));
  CHECK_FALSE(reports(written(model, "a.msh").report, Effect::noted, "elementary tags"));
  Report report;
  const Written faces = written(extract(model, {.dimensions = {2}}, report), "a.msh");
  CHECK(reports(faces.report, Effect::noted, "elementary tags"));
  CHECK_THAT(faces.text(), Contains("\n2 2 2 7 1 1 2 3\n3 2 2 7 1 1 3 4\n"));
}

TEST_CASE("a symmetric tensor has nine components in a .msh, and six again when read", "[gmsh]") {
  Model model = read_memory(square_with("1\n1 2 2 1 1 1 2 3\n"));
  model.fields
      .emplace_back(Field::of(Quantity::conductivity_tensor, Location::elements, Unit("m/s"), 1))
      .data = {1, 2, 3, 4, 5, 6};
  const Written file = written(model, "a.msh");
  CHECK_THAT(file.text(), Contains("\n1 1 4 5 4 2 6 5 6 3\n"));
  CHECK(file.read().find(Quantity::conductivity_tensor)->data == model.fields[0].data);
  CHECK(read_memory(replaced(file.text(), "\n1 1 4 5", "\n1 1 0 5")).fields.at(0).components == 9);
}

TEST_CASE("full rows follow the mesh's own rows, and read back as the gaps that they were",
          "[gmsh]") {
  const Model model =
      read_memory(square_with("3\n1 2 2 1 1 1 2 3\n2 2 2 2 1 1 2 3\n3 2 2 1 2 1 3 4\n") +
                  data_section("Element", "k", 0, 0, "1 7\n"));
  const Written file = written(model, "a.msh", {.full_rows = true});
  CHECK_THAT(file.text(), Contains("\n3\n1 7\n2 7\n3 nan\n"));
  CHECK(diff(model, file.read()).empty());
}

TEST_CASE("rows that give no field are not kept if the ids of their elements will change") {
  const std::string text =
      "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n2\n1 0 0 0\n2 1 0 0\n$EndNodes\n"
      "$Elements\n2\n7 1 2 1 1 1 2\n3 1 2 2 1 1 2\n$EndElements\n"
      "$ElementNodeData\n1\n\"c\"\n1\n0\n3\n0\n1\n1\n3 1 5\n$EndElementNodeData\n";
  Warnings warnings;
  const Written copy = written(read_memory(text, warnings.options()), "a.msh");
  CHECK(reports(copy.report, Effect::dropped, "a section $ElementNodeData"));
  CHECK_THAT(copy.text(), !Catch::Contains("$ElementNodeData"));
}

TEST_CASE("a level at an infinite time is refused") {
  Model model{{}, grid(ElementType::line, {1, 1, 1})};
  model.fields.push_back(Field::of(Quantity::porosity, Location::elements, {}, 2, 0.5));
  model.fields[0].times = {0, HUGE_VAL};
  CHECK_THROWS_WITH(written(model, "a.msh"), Catch::Contains("has a time that is not finite"));
}

}  // namespace gwio::testing
