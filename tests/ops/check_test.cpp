#include "support/problems.hpp"

namespace gwio::testing {
namespace {

Model sound_model() {
  Model model = flow_model(grid(ElementType::triangle, {2, 1, 1}, {2, 1, 0}));
  add_on_sides(model, ConditionKind::dirichlet, at_x(0), constant(1));
  add_field(model, Quantity::porosity, constant(0.3));
  model.mesh.links = derive_links(model.mesh);
  return model;
}

void require_finding(const Model& model, Fault fault, const std::string& place) {
  std::string found;
  for (const Finding& finding : check(model)) {
    if (finding.fault == fault) found += finding.place + " " + finding.message + "\n";
  }
  CHECK_THAT(found, Catch::Contains(place));
}

}  // namespace

TEST_CASE("check finds each fault, with its place") {
  Model model = sound_model();
  REQUIRE(check(model).empty());
  Mesh& mesh = model.mesh;
  SECTION("duplicate ids") {
    mesh.node_ids.listed = {1, 2, 3, 4, 2, 6};
    require_finding(model, Fault::duplicate_id,
                    "node 2 at (1, 1, 0) has the id of node 2 at (1, 0, 0)");
  }
  SECTION("a missing node") {
    mesh.connectivity[0] = 17;
    require_finding(model, Fault::missing_reference, "node index 17");
  }
  SECTION("a missing time series") {
    model.conditions[0].series = 4;
    model.conditions[0].values.clear();
    require_finding(model, Fault::missing_reference, "time series 4");
  }
  SECTION("a condition on an inner side") {
    model.conditions[0].items.sides[0] = {0, 2};
    require_finding(model, Fault::misplaced_condition, "side 2 of element 1 at (0.5, 0.5, 0)");
  }
  SECTION("neighbours that disagree with the mesh") {
    mesh.links.joints.sides[0].local = 0;
    require_finding(model, Fault::wrong_neighbours, "which is elsewhere");
    require_finding(model, Fault::wrong_neighbours, "is not joined to");
  }
  SECTION("no fixed head") {
    model.conditions[0].kind = ConditionKind::neumann;
    model.conditions[0].unit = Unit("m/s");
    require_finding(model, Fault::undetermined_head, "part of 4 elements");
  }
  SECTION("a flat element") {
    mesh.nodes[5] = {3, 0, 0};
    require_finding(model, Fault::degenerate_element, "element 3");
  }
  SECTION("a folded element") {
    mesh.nodes[3] = {0.9, 0.1, 0};
    require_finding(model, Fault::inverted_element, "element 2");
  }
  SECTION("coincident nodes") {
    mesh.add_node({2, 1, 0});
    require_finding(model, Fault::coincident_nodes, "node 7 at (2, 1, 0) coincides with node 6");
  }
  SECTION("conductivities") {
    model.fields[0].data = {1, missing, -1, missing};
    Field& tensor = add_field(model, Quantity::conductivity_tensor, constant(missing));
    std::copy_n(std::array{1.0, 1.0, 1.0, 2.0, 0.0, 0.0}.begin(), 6, tensor.data.begin() + 6);
    require_finding(model, Fault::bad_conductivity, "element 2");
    require_finding(model, Fault::bad_conductivity, "element 3");
    require_finding(model, Fault::missing_value, "element 4");
  }
  SECTION("porosities") {
    model.field("porosity").data[1] = 30;
    require_finding(model, Fault::bad_porosity, "porosity 30, outside 0..1");
  }
}

TEST_CASE("check finds nothing in the samples") {
  for (const char* name : {"aquifer.fem", "valley.fem", "fractured-rock/rock.ini",
                           "fractured-rock/rock.con", "ftrans-example/example.ini"}) {
    CAPTURE(name);
    CHECK(check(read(sample(name))).empty());
  }
}

TEST_CASE("check finds a solid that is inside out") {
  Model model{{}, grid(ElementType::tetrahedron, {1, 1, 1})};
  std::swap(model.mesh.connectivity[4], model.mesh.connectivity[5]);
  require_finding(model, Fault::inverted_element, "element 2");
}

TEST_CASE("diff notices a change in any part of a model") {
  Model before = sound_model();
  before.sets.push_back({"zone", 1, {}, {Location::elements, {0, 1}}});
  before.results = make_results({{1, 5, {before.fields[0]}}});
  const std::vector<std::pair<std::string, std::function<void(Model&)>>> edits{
      {"coordinates", [](Model& m) { m.mesh.nodes[2][1] = 1e-300; }},
      {"elements", [](Model& m) { std::swap(m.mesh.connectivity[0], m.mesh.connectivity[1]); }},
      {"node ids", [](Model& m) { m.mesh.node_ids.first = 0; }},
      {"neighbours", [](Model& m) { m.mesh.links.joints.sides[0].local = 1; }},
      {"origin", [](Model& m) { m.mesh.origin[0] = 1; }},
      {"set zone", [](Model& m) { m.sets[0].items.indices[1] = 2; }},
      {"field porosity", [](Model& m) { m.fields[1].data[3] = missing; }},
      {"field porosity", [](Model& m) { m.fields.pop_back(); }},
      {"condition flow dirichlet", [](Model& m) { m.conditions[0].values[0] = 2; }},
      {"condition flow dirichlet", [](Model& m) { m.conditions[0].head = HeadKind::pressure; }},
      {"time end", [](Model& m) { m.time.end = 1; }},
      {"physics sorption", [](Model& m) { m.physics.sorption = true; }},
      {"species", [](Model& m) { m.species.push_back({"salt"}); }},
      {"step 1, time",
       [](Model& m) {
         m.results = make_results({{1, 6, {m.fields[0]}}});
       }},
  };
  CHECK(diff(before, before).empty());
  for (const auto& [subject, edit] : edits) {
    Model after = before;
    edit(after);
    const std::vector<Difference> found = diff(before, after);
    REQUIRE_FALSE(found.empty());
    CHECK_THAT(found[0].subject, Catch::StartsWith(subject));
  }
}

TEST_CASE("diff says where and how large, and ignores order and units") {
  const Model a = sound_model();
  Model b = a;
  std::swap(b.fields[0], b.fields[1]);
  b.field("conductivity").unit = Unit("m/d");
  b.field("conductivity").data.assign(4, 86400);
  CHECK(diff(a, b).empty());
  b.field("porosity").data[2] = 0.33;
  CHECK_THAT(diff(a, b).at(0).detail, Catch::StartsWith("0.3 against 0.33 in element 3 at") &&
                                          Catch::Contains("1 of 4 differs, by up to 0.03"));
  CHECK(diff(a, b, {0.1}).empty());
  CHECK_FALSE(diff(a, b, {0.09}).empty());
}

}  // namespace gwio::testing
