#include "ops/mesh/outline.hpp"
#include "support/problems.hpp"

#include <numeric>
#include <random>

namespace gwio::testing {
namespace {

std::size_t outer_sides(const Model& model) {
  const Topology topology(model);
  std::size_t count = 0;
  for (Index facet = 0; facet < topology.facet_count(); ++facet)
    count += topology.is_outer(facet) ? 1 : 0;
  return count;
}

Mesh with_shuffled_nodes(Mesh mesh, unsigned seed) {
  std::vector<Index> order(mesh.nodes.size());
  std::iota(order.begin(), order.end(), Index{0});
  std::shuffle(order.begin(), order.end(), std::mt19937(seed));
  const std::vector<Point> old = mesh.nodes;
  for (std::size_t n = 0; n < old.size(); ++n) mesh.nodes[order[n]] = old[n];
  for (Index& node : mesh.connectivity) node = order[node];
  return mesh;
}

}  // namespace

TEST_CASE("a fracture cuts the joint that it lies on") {
  Mesh mesh = grid(ElementType::triangle, {1, 1, 1});
  CHECK(derive_links(mesh).joints.sides == std::vector<Side>{{0, 2}, {1, 0}});
  mesh.add_element(ElementType::line, std::array<Index, 2>{3, 0});
  const Links links = derive_links(mesh);
  CHECK(links.joints.size() == 0);
  REQUIRE(links.couplings.size() == 2);
  CHECK(links.couplings[0].lower == 2);
  CHECK(links.couplings[1].higher == Side{1, 0});
}

TEST_CASE("solids split conformingly, however their nodes are numbered") {
  const ElementType type = GENERATE(ElementType::hexahedron, ElementType::prism);
  const unsigned seed = GENERATE(1U, 2U, 3U);
  Report report;
  const Model split = split_into_simplices(
      {{}, with_shuffled_nodes(grid(type, {2, 3, 2}, {2, 3, 4}), seed)}, report);
  CHECK(split.mesh.element_count() == 6 * 12);
  CHECK(total_measure(split.mesh, 3) == Approx(24));
  CHECK(outer_sides(split) == 2 * 2 * (6 + 6 + 4));
  CHECK(check(split).empty());
  CHECK(reports(report, Effect::approximated, "split into simplices"));
}

TEST_CASE("a pyramid and a quadrangle on a hexahedron's face split alike") {
  Mesh mesh = grid(ElementType::hexahedron, {1, 1, 1});
  mesh.add_element(ElementType::pyramid,
                   std::array<Index, 5>{4, 5, 7, 6, mesh.add_node({0.5, 0.5, 2})});
  mesh.add_element(ElementType::quadrangle, std::array<Index, 4>{5, 7, 6, 4});
  Report report;
  const Model split =
      split_into_simplices({{}, with_shuffled_nodes(mesh, GENERATE(1U, 2U, 3U))}, report);
  CHECK(total_measure(split.mesh, 3) == Approx(1 + 1.0 / 3));
  CHECK(derive_links(split.mesh).couplings.size() == 4);
}

TEST_CASE("a concave quadrangle is cut along its inner diagonal") {
  Model model;
  model.mesh.nodes = {{0, 0, 0}, {1, 0.5, 0}, {2, 0, 0}, {1, 2, 0}};
  model.mesh.add_element(ElementType::quadrangle, std::array<Index, 4>{0, 1, 2, 3});
  Report report;
  CHECK(total_measure(split_into_simplices(model, report).mesh, 2) == Approx(1.5));
}

TEST_CASE("fields, sets, conditions and results follow a split") {
  Model model = flow_model(grid(ElementType::hexahedron, {2, 1, 1}, {2, 1, 1}));
  model.fields[0].data = {3, 5};
  model.sets.push_back({"east", 7, SetRole::region, {Location::elements, {1}}});
  add_on_sides(model, ConditionKind::neumann, at_x(2), constant(0.25));
  model.results = make_results({{1, 9, {model.fields[0]}}});
  Report report;
  const Model split = split_into_simplices(Model(model), report);
  const Profile zones = [](const Point& at) { return at[0] < 1 ? 3 : 5; };
  CHECK(largest_error(split.mesh, split.fields[0], zones) == 0);
  CHECK(largest_error(split.mesh, split.results->step(0).fields[0], zones) == 0);
  CHECK(split.sets[0].items.indices == std::vector<Index>{6, 7, 8, 9, 10, 11});
  CHECK(split.conditions[0].values == std::vector{0.25, 0.25});
  for (const Side side : split.conditions[0].items.sides) CHECK(centroid(split.mesh, side)[0] == 2);
}

TEST_CASE("extracting keeps the chosen elements with their ids and data") {
  Model model = flow_model(grid(ElementType::quadrangle, {3, 1, 1}, {3, 1, 0}));
  model.mesh.add_element(ElementType::line, std::array<Index, 2>{0, 4});
  model.fields[0].data = {1, 2, 3, 4};
  model.sets.push_back({"east", 5, {}, {Location::elements, {2}}});
  add_on_nodes(model, ConditionKind::dirichlet, at_x(0), constant(1));
  Report report;
  const Model east = extract(model, {{}, {"5"}}, report);
  CHECK(east.mesh.element_ids[0] == 3);
  CHECK(east.mesh.node_ids.listed == std::vector<Id>{3, 4, 7, 8});
  CHECK(east.fields[0].data == std::vector{3.0});
  CHECK(east.conditions.empty());
  const Model lines = extract(model, {{1}}, report);
  CHECK(lines.fields[0].data == std::vector{4.0});
  CHECK(lines.conditions.at(0).items.indices == std::vector<Index>{0, 1});
  CHECK_THROWS_WITH(extract(model, {{}, {"esat"}}, report), Catch::Contains("did you mean 'east'"));
  CHECK_THROWS_AS(extract(model, {{3}}, report), ModelError);
}

TEST_CASE("data without a mesh merge by id") {
  Model model{{}, grid(ElementType::line, {3, 1, 1})};
  model.mesh.element_ids.listed = {30, 10, 20};
  const std::string head =
      "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$ElementData\n1\n\"porosity\"\n0\n3\n0\n1\n2\n";
  Report report;
  merge_data(model, read_memory(head + "20 0.2\n30 0.3\n$EndElementData\n"), report);
  const std::vector<double>& merged = model.find(Quantity::porosity)->data;
  CHECK(merged[0] == 0.3);
  CHECK(std::isnan(merged[1]));
  CHECK(merged[2] == 0.2);
  CHECK_THROWS_WITH(merge_data(model, read_memory(head + "20 1\n31 1\n$EndElementData\n"), report),
                    Catch::Contains("element 31"));
  CHECK(model.find(Quantity::porosity)->data[2] == 0.2);
}

TEST_CASE("steps and fields are chosen without reading the others") {
  Model model = flow_model(grid(ElementType::line, {1, 1, 1}));
  const Field head = Field::of(Quantity::hydraulic_head, Location::nodes, Unit("m"), 2, 1);
  const Field warmth = Field::of(Quantity::temperature, Location::nodes, Unit("degC"), 2, 8);
  model.results =
      make_results({{1, 10, {head, warmth}}, {2, 20, {head, warmth}}, {3, 30, {head, warmth}}});
  keep_steps(model, {0, 2});
  keep_fields(model, {"temperature"});
  CHECK(model.fields.empty());
  CHECK(model.results->time(1) == 30);
  REQUIRE(model.results->step(1).fields.size() == 1);
  CHECK(model.results->step(1).fields[0].data[0] == 8);
  CHECK_THROWS_AS(keep_steps(model, {2}), ModelError);
  CHECK_THROWS_AS(keep_fields(model, {"head"}), ModelError);
}

TEST_CASE("a circular side of a supermesh lies on its circle") {
  using enum Supermesh::NodeKind;
  const Supermesh half{
      {{1, 1, 0, corner}, {2, 0.6, 0.8, circular}, {3, -1, 0, corner}, {4, 0, 0, linear}},
      {{Supermesh::ItemKind::polygon, {0, 1, 2, 3}}}};
  const auto outline = ops::outline_of(half, half.items[0]);
  REQUIRE(outline.size() > 20);
  for (std::size_t i = 0; i + 1 < outline.size(); ++i) {
    CHECK(std::hypot(outline[i][0], outline[i][1]) == Approx(1));
    CHECK(outline[i][1] >= 0);
  }
}

}  // namespace gwio::testing
