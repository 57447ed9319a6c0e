#include "model/id_index.hpp"
#include "support/problems.hpp"

namespace gwio::testing {

TEST_CASE("units convert by exact factors, and only within their kind") {
  CHECK(Unit("m/s").factor_to(Unit("m/d")) == 86400);
  CHECK(Unit("mg/l").factor_to(Unit("kg/m3")) == 1e-3);
  CHECK(Unit("J/(m d K)").factor_to(Unit("W/(m K)")) == 1.0 / 86400);
  CHECK(Unit("1e-4 m/s").factor_to(Unit("m/d")) == 8.64);
  CHECK_FALSE(Unit("m2/d").factor_to(Unit("m/d")));
  CHECK_FALSE(Unit("furlong").factor_to(Unit("m")));
  CHECK(Unit("g/(m2 d)").si() == Unit("kg/(m2 s)"));
  CHECK(standard_unit(Quantity::transmissivity, TimeUnit::day) == Unit("m2/d"));
}

TEST_CASE("time series interpolate, step and repeat") {
  TimeSeries series{1, "", Interpolation::linear, false, {0, 10, 20}, {1, 3, 2}};
  CHECK(series.at(-5) == 1);
  CHECK(series.at(5) == 2);
  CHECK(series.at(25) == 2);
  series.cyclic = true;
  CHECK(series.at(25) == 2);
  CHECK(series.at(30) == 3);
  series.interpolation = Interpolation::steps;
  CHECK(series.at(9.9) == 1);
  CHECK(series.at(10) == 3);
}

TEST_CASE("ids are found whether dense, scattered or huge") {
  const Id stride = GENERATE(1, 3, 1'000'000'007);
  Ids ids;
  for (std::size_t i = 0; i < 101; ++i)
    append_id(ids, i, static_cast<Id>(i * 37 % 101) * stride - 5);
  const IdIndex index(ids, 101);
  std::size_t found = 0;
  for (Index i = 0; i < 101; ++i) found += index.find(ids[i]) == i ? 1 : 0;
  CHECK(found == 101);
  CHECK(index.find(-6) == no_index);
  CHECK_FALSE(index.first_duplicate());
  ids.listed[70] = ids.listed[3];
  CHECK(IdIndex(ids, 101).first_duplicate() == 70U);
}

TEST_CASE("a model that contradicts itself is refused before it is written") {
  Model model = flow_model(grid(ElementType::triangle, {1, 1, 1}));
  const int fault = GENERATE(range(0, 4));
  if (fault == 0) model.mesh.connectivity[1] = 4;
  if (fault == 1) model.fields[0].data.pop_back();
  if (fault == 2) model.sets.push_back({"s", {}, {}, {Location::sides, {}, {{0, 3}}}});
  if (fault == 3) model.fields[0].species = 0;
  CHECK_THROWS_AS(written(model, "a.msh"), ModelError);
}

TEST_CASE("a mistyped field name gets a suggestion") {
  Model model = flow_model(grid(ElementType::line, {1, 1, 1}));
  CHECK_THROWS_WITH(model.field("conductivty"), Catch::Contains("did you mean 'conductivity'"));
}

TEST_CASE("the loss report groups its entries, physics first") {
  Report report;
  report.add(Effect::noted, Topic::view, "zoom", "not needed");
  CHECK(report.lossless());
  report.add(Effect::dropped, Topic::physics, "field a", "no place");
  report.add(Effect::dropped, Topic::physics, "field b", "no place");
  report.add(Effect::dropped, Topic::physics, "field a", "no place");
  report.add(Effect::dropped, Topic::physics, "condition c", "no place");
  report.add(Effect::dropped, Topic::physics, "the times", "no place");
  CHECK_FALSE(report.lossless());
  CHECK(report.to_string() ==
        "physics: dropped fields a, b; condition c, the times (no place)\nview: noted zoom (not "
        "needed)\n");
}

TEST_CASE("a name cannot forge a line of the loss report") {
  Report report;
  report.add(Effect::dropped, Topic::mesh, "set a\nphysics: \x1b\b", "no place");
  CHECK(report.to_string() == "mesh: dropped set a?physics: ?? (no place)\n");
}

}  // namespace gwio::testing
