#include "support/problems.hpp"

namespace gwio::testing {
namespace {

const WriteOptions as_text{{}, {}, nullptr, Encoding::text};

// The values of an array in a file written as text.
std::string array_text(const std::string& file, const std::string& name) {
  const std::size_t tag = file.find("Name=\"" + name + "\"");
  REQUIRE(tag != std::string::npos);
  const std::size_t start = file.find('\n', tag) + 1;
  std::string values = file.substr(start, file.find('<', start) - start - 1);
  std::replace(values.begin(), values.end(), '\n', ' ');
  return values;
}

}  // namespace

TEST_CASE("a .vtu holds cells, ids, fields, sets and conditions") {
  Model model = flow_model(grid(ElementType::prism, {1, 1, 1}), 2);
  model.mesh.element_ids.listed = {70, 50};
  add_field(model, Quantity::conductivity_tensor, constant(0)).data = {1, 2, 3, 4, 5, 6,
                                                                       1, 1, 1, 0, 0, 0};
  model.sets = {{"a<b", 3, {}, {Location::elements, {1}}},
                {"wall", {}, {}, {Location::sides, {}, {{0, 2}}}}};
  add_on_nodes(model, ConditionKind::dirichlet, at_x(0), constant(12));
  const std::string file = written(model, "a.vtu", as_text).text();
  CHECK(array_text(file, "connectivity") == "0 3 1 4 7 5 0 2 3 4 6 7");
  CHECK(array_text(file, "offsets") == "6 12");
  CHECK(array_text(file, "types") == "13 13");
  CHECK(array_text(file, "element_id") == "70 50");
  CHECK(array_text(file, "conductivity_tensor") == "1 2 3 4 6 5 1 1 1 0 0 0");
  CHECK(array_text(file, "set:a&lt;b") == "0 1");
  CHECK(array_text(file, "group") == "0 3");
  CHECK(array_text(file, "set:wall") == "4 0");
  CHECK(array_text(file, "flow_dirichlet") == "12 nan 12 nan 12 nan 12 nan");
}

TEST_CASE("a name that XML cannot hold is changed, reported and kept apart") {
  Model model{{}, grid(ElementType::line, {2, 1, 1})};
  model.sets.push_back({"a\1z", {}, {}, {Location::elements, {0}}});
  model.sets.push_back({"a\2z", {}, {}, {Location::elements, {1}}});
  const Written file = written(model, "a.vtu");
  CHECK_THAT(file.text(), Catch::Contains("\"set:a z\"") && Catch::Contains("\"set:a z (2)\""));
  CHECK(reports(file.report, Effect::approximated, "set:a?z"));
}

TEST_CASE("very many sets share one array") {
  Model model{{}, grid(ElementType::line, {70, 1, 1})};
  for (Index e = 0; e < 70; ++e)
    model.sets.push_back({"s" + std::to_string(e), {}, {}, {Location::elements, {e}}});
  model.sets[0].items.indices.push_back(69);
  const std::string file = written(model, "a.vtu", as_text).text();
  CHECK_THAT(array_text(file, "element_sets"),
             Catch::StartsWith("1 2 3") && Catch::EndsWith("69 70"));
  CHECK(array_text(file, "element_sets:set:s0") == "1 70");
}

TEST_CASE("a .pvd has a frame for each step, and a .vtu the last") {
  Model model{{}, grid(ElementType::line, {1, 1, 1})};
  model.time_unit = TimeUnit::day;
  const auto step = [](double time) {
    return Step{
        0,
        time,
        {Field::of(Quantity::concentration, Location::nodes, Unit("mg/l"), 2, 1000 * time)}};
  };
  model.results = make_results({step(0.5), step(2)});
  WriteOptions options = as_text;
  options.si = true;
  const Written series = written(model, "R&D.pvd", options);
  CHECK_THAT(series.text(),
             Catch::Contains(R"(timestep="172800" part="0" file="R&amp;D_0001.vtu")"));
  CHECK(array_text(series.files.contents.at("R&D_0000.vtu"), "concentration") == "0.5 0.5");
  const Written last = written(model, "a.vtu", as_text);
  CHECK(array_text(last.text(), "concentration") == "2000 2000");
  CHECK(reports(last.report, Effect::dropped, "all steps but the last"));
}

TEST_CASE("a field without a name gets one, and the report says so") {
  Model model{{}, grid(ElementType::line, {1, 1, 1})};
  model.fields.push_back(Field::of(Quantity::user, Location::nodes, {}, 2, 3));
  model.fields[0].name.clear();
  const Written file = written(model, "a.vtu", as_text);
  CHECK(array_text(file.text(), "field") == "3 3");
  CHECK(reports(file.report, Effect::defaulted, "the name of a field"));
}

TEST_CASE("a tensor on nodes stays on them, in VTK's order") {
  Model model{{}, grid(ElementType::line, {1, 1, 1})};
  model.fields.push_back(Field::of(Quantity::conductivity_tensor, Location::nodes, {}, 2));
  model.fields[0].data = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12};
  const Written file = written(model, "a.vtu", as_text);
  CHECK(array_text(file.text(), "conductivity_tensor") == "1 2 3 4 6 5 7 8 9 10 12 11");
  CHECK(file.read().fields.at(0).on == Location::nodes);
}

TEST_CASE("a step's field states the unit that the model's unit of time implies") {
  Model model{{}, grid(ElementType::line, {1, 1, 1})};
  model.time_unit = TimeUnit::day;
  model.results =
      make_results({{1, 2, {Field::of(Quantity::darcy_velocity, Location::nodes, {}, 2, 5)}}});
  const Step step = written(model, GENERATE("a.pvd", "a.msh")).read().results->step(0);
  CHECK(step.fields.at(0).unit == Unit("m/d"));
  CHECK(step.fields[0].data.at(0) == 5);
}

}  // namespace gwio::testing
