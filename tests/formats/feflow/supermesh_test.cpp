#include "formats/feflow/fixtures.hpp"

namespace gwio::testing {

using NodeKind = Supermesh::NodeKind;

TEST_CASE("both schemas of SUPERMESH give the model's supermesh") {
  const Model tree = read_memory(feflow_file("section.fem"));
  const Supermesh::Item& polygon = tree.supermesh->items.at(0);
  CHECK((polygon.nodes == Indices{0, 1, 2, 3, 4, 5} && polygon.refinement == 2 &&
         polygon.proposed_elements == 375));
  CHECK((tree.supermesh->nodes.at(5).kind == NodeKind::parabolic &&
         tree.supermesh->nodes[5].y == -1.5));
  CHECK(tree.supermesh->items.at(1).kind == Supermesh::ItemKind::point);
  CHECK(has_text(tree.native.find<feflow::SupermeshOptions>()->whole.children, "Triangle"));

  const Supermesh lists = read_memory(feflow_file("layers.fem")).supermesh.value();
  CHECK((lists.items.at(0).nodes == Indices{0, 2, 1, 3} &&
         lists.nodes.at(3).kind == NodeKind::circular));
  CHECK(lists.items.at(1).kind == Supermesh::ItemKind::line);
}

TEST_CASE("a .smh without edge flags takes its curves from the midside nodes") {
  MemoryFiles files;
  files.store(
      "a.smh",
      "Supermeshdata:\n1e2, 1e-1, 1,10,20\nThu Sep 25 11:13:28 1997\nGK_COOR 100.0, 200.0\n2,1\n"
      "6\n1,0,0\n2,5,0\n3,10,0\n4,9,4\n5,5,8\n6,1,4\n0,10\n0,8\n0\n1\n0\n1\n9,5,2\n5,5\n2,"
      "2\nEnd\n1,0,2000\n4,3,0\n");
  files.store("a.smx", "MAPS\n  roads.shp\n");
  const Model model = read("a.smh", {.files = &files});
  const Supermesh& supermesh = model.supermesh.value();
  CHECK(model.mesh.origin == Point{110, 220, 0});
  CHECK((supermesh.nodes[1].kind == NodeKind::linear &&
         supermesh.nodes[3].kind == NodeKind::circular &&
         supermesh.nodes[5].kind == NodeKind::parabolic));
  CHECK((supermesh.items[0].proposed_elements == 2000 && supermesh.items[1].refinement == 3));
  CHECK(model.native.find<feflow::SupermeshOptions>()->quadrangles);

  const Written copy = written(model, "b.smh");
  CHECK((copy.files.contents.at("b.smx") == "MAPS\n  roads.shp\n" &&
         copy.text().ends_with("EDGE_FLAG\n0 3\n0\n2\n1\nEND\n")));
  check_same(model, copy.read());
  CHECK(has_text(refusal(replaced(files.contents["a.smh"], "9,5,2", "3,5,2")).message, "node 3"));
}

TEST_CASE("the supermesh is taken out of a .fem") {
  const Written file = written(read_memory(feflow_file("section.fem")), "a.smh");
  const Model alone = file.read();
  CHECK((alone.mesh.origin == Point{4'500'010, 5'600'020, 0} &&
         alone.supermesh->nodes.at(5).kind == NodeKind::parabolic));
  CHECK((reports(file.report, Effect::dropped, "the mesh") &&
         reports(file.report, Effect::dropped, "generator's settings")));
  CHECK_THROWS_AS(written(read_memory(square_fem()), "a.smh"), UnsupportedError);
}

TEST_CASE("a .geo has the supermesh's curves, shared sides and embedded items") {
  const std::string text = written(read(sample("site.smh")), "a.geo").text();
  // The parabola through (300, 490) has its control point twice as far from the chord.
  CHECK((has_text(text, "= {300, 580, 0};") && has_text(text, "Bezier(3)")));
  CHECK((has_text(text, "= {600, 200, 0};") && has_text(text, "Curve Loop(2) = {5, 6, 7, -2};")));
  CHECK((has_text(text, "Curve{8} In Surface{1};") && has_text(text, "} In Surface{2};")));
}

}  // namespace gwio::testing
