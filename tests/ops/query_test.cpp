#include "support/problems.hpp"

#include <random>
#include <utility>

namespace gwio::testing {

TEST_CASE("a linear field is found exactly at any point of any kind of element") {
  const ElementType type =
      GENERATE(ElementType::triangle, ElementType::quadrangle, ElementType::tetrahedron,
               ElementType::prism, ElementType::hexahedron);
  Mesh mesh = grid(type, {5, 4, 3}, {5, 4, 3});
  std::mt19937 random(7);
  std::uniform_real_distribution<double> share(0, 1);
  const auto plane = [](const Point& at) { return 2 * at[0] - 3 * at[1] + 5 * at[2]; };
  Field field{"f", Quantity::user, Location::nodes};
  for (Point& node : mesh.nodes) {
    if (node[0] > 0 && node[0] < 5) node[0] += 0.3 * share(random);
    field.data.push_back(plane(node));
  }
  const Locator locator(mesh);
  for (int i = 0; i < 50; ++i) {
    const Point point{5 * share(random), 4 * share(random),
                      mesh.dimension() == 3 ? 3 * share(random) : 0};
    CHECK(interpolate(mesh, field, locator.locate(point).value())[0] ==
          Approx(plane(point)).margin(1e-11));
  }
  CHECK(locator.locate(mesh.nodes.back()));
  CHECK_FALSE(locator.locate({5.01, 1, 1}));
  CHECK_FALSE(locator.locate({missing, 1, 1}));
  field.data.pop_back();
  CHECK_THROWS_AS(interpolate(mesh, field, {}), ModelError);
}

TEST_CASE("a point in a pyramid or on a tilted line has the weights of its corners") {
  Mesh mesh{{{0, 0, 0}, {2, 0, 0}, {2, 2, 0}, {0, 2, 0}, {1, 1, 4}, {5, 5, 8}}};
  mesh.add_element(ElementType::line, std::array<Index, 2>{4, 5});
  mesh.add_element(ElementType::pyramid, std::array<Index, 5>{0, 1, 2, 3, 4});
  const Locator locator(mesh);
  const Place inside = locator.locate({1, 1, 1}).value();
  CHECK((inside.weights[0] == Approx(0.1875) && inside.weights[4] == Approx(0.25)));
  CHECK(locator.locate({1, 1, 4}).value().element == 1);
  CHECK(locator.locate({2, 2, 5}).value().weights[1] == Approx(0.25));
  CHECK_FALSE(locator.locate({2, 2.1, 5}));
}

TEST_CASE("an extruded plan has the volume between its slices, and is found again") {
  Mesh plan = grid(GENERATE(ElementType::triangle, ElementType::quadrangle), {2, 1, 1}, {4, 3, 0});
  std::swap(plan.connectivity[0], plan.connectivity[2]);
  std::vector<double> ground;
  for (const Point& node : plan.nodes) ground.push_back(10 + node[0]);
  Mesh stack = extrude(plan, {ground, {5}, {0}});
  CHECK(total_measure(stack, 3) == Approx(12 * 12));
  CHECK(stack.layering == Layering{2, 6, static_cast<Index>(plan.element_count())});
  CHECK_NOTHROW(validate({{}, stack}));
  const auto layering = std::exchange(stack.layering, std::nullopt);
  CHECK(find_layers(stack).value().mesh.layering == layering);
  CHECK_FALSE(find_layers(plan));
  CHECK_THROWS_WITH(extrude(plan, {{0}, {5}}), Catch::Contains("slice 2"));
  CHECK_THROWS_AS(extrude(plan, {{5, 4}, {0}}), ModelError);
}

TEST_CASE("a condition's values at a time follow its series and its modulation") {
  Model model{{}, grid(ElementType::triangle, {1, 1, 1})};
  model.time_series = {{1, "", Interpolation::linear, false, {0, 10}, {0, 100}},
                       {2, "", Interpolation::steps, false, {0, 4}, {1, 3}}};
  Condition well{.kind = ConditionKind::well,
                 .items = {Location::nodes, {0, 1}},
                 .series = 1,
                 .modulation = 2};
  CHECK(values_at(model, well, 5) == std::vector<double>{150, 150});
  well.series = 3;
  CHECK_THROWS_AS(values_at(model, well, 5), ModelError);
}

TEST_CASE("a set is found by its name or its number") {
  const Model model{.sets = {{"river", 4}, {"", 7}}};
  CHECK((&model.set("river") == &model.set("4") && model.set("group_7").number == 7));
  CHECK_THROWS_WITH(model.set("rivr"), Catch::Contains("did you mean 'river'"));
}

}  // namespace gwio::testing
