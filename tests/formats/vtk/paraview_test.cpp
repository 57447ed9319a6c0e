#include "formats/gmsh/small_meshes.hpp"
#include "support/problems.hpp"

namespace gwio::testing {

using Catch::Contains;

TEST_CASE("a wedge winds as the VTK that reads it expects", "[vtk]") {
  Model model;
  model.mesh.nodes = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}};
  model.mesh.add_element(ElementType::prism, std::vector<Index>{0, 1, 2, 3, 4, 5});
  CHECK(vtu_array(as_vtu(model), "connectivity") == "0 2 1 3 5 4 ");
  CHECK(vtu_array(as_vtu(model, {.vtk_version = {9, 6}}), "connectivity") == "0 2 1 3 5 4 ");
  CHECK(vtu_array(as_vtu(model, {.vtk_version = {9, 7}}), "connectivity") == "0 1 2 3 4 5 ");
  CHECK(vtu_array(as_vtu(model, {.vtk_version = {10, 0}}), "connectivity") == "0 1 2 3 4 5 ");
}

TEST_CASE("a .vtu has layers, slices and entities", "[vtk]") {
  const Model flat = read_memory(two_triangles());
  CHECK(vtu_array(as_vtu(flat), "entity") == "1 2 ");
  Model model;
  model.mesh = extrude(flat.mesh, {{2}, {1}, {0}});
  CHECK(vtu_array(as_vtu(model), "layer") == "1 1 2 2 ");
  CHECK(vtu_array(as_vtu(model), "slice") == "1 1 1 1 2 2 2 2 3 3 3 3 ");
}

TEST_CASE("results are the active arrays, and else a parameter", "[vtk]") {
  Model model = flow_model(grid(ElementType::triangle, {1, 1, 1}));
  CHECK_THAT(as_vtu(model),
             Contains("<CellData Scalars=\"conductivity\">") && Contains("<PointData>"));
  model.results =
      make_results({{0,
                     0,
                     {Field::of(Quantity::darcy_velocity, Location::nodes, Unit("m/s"), 4, 1),
                      Field::of(Quantity::hydraulic_head, Location::nodes, Unit("m"), 4, 1)}}});
  CHECK_THAT(as_vtu(model),
             Contains("<PointData Scalars=\"hydraulic_head\" Vectors=\"darcy_velocity\">"));
}

TEST_CASE("wells, observation points and sides with conditions become cells", "[vtk]") {
  Model model = flow_model(grid(ElementType::triangle, {2, 1, 1}, {2, 1, 0}));
  CHECK_THROWS_AS(as_vtu(model, {.condition_cells = true}), UnsupportedError);
  add_on_nodes(model, ConditionKind::dirichlet, at_x(0), constant(12));
  model.conditions.push_back(
      {.kind = ConditionKind::well, .items = {Location::nodes, {4}}, .values = {0.5}});
  model.observation_points.push_back({"P1", {1.5, 0.25, 0}});
  const std::string vtu = as_vtu(model, {.condition_cells = true});
  CHECK(vtu_array(vtu, "Points") == "0 0 0 0 1 0 1 1 0 1.5 0.25 0 ");
  CHECK(vtu_array(vtu, "types") == "1 1 1 3 1 ");
  CHECK(vtu_array(vtu, "set:flow dirichlet") == "1 1 0 1 0 ");
  CHECK(vtu_array(vtu, "set:observation P1") == "0 0 0 0 1 ");
  CHECK(vtu_array(vtu, "flow_well") == "nan nan 0.5 nan ");
  CHECK(vtu_array(vtu, "node_id") == "1 4 5 0 ");
}

}  // namespace gwio::testing
