#include "formats/feflow/fixtures.hpp"

namespace gwio::testing {
namespace {

std::vector<std::string> labels_in(const Model& model, const Step& step) {
  std::vector<std::string> labels;
  for (const Field& field : step.fields) labels.push_back(model.label(field));
  return labels;
}

}  // namespace

TEST_CASE("a .dac gives each step's arrays and constraints") {
  const Model model = read_memory(feflow_file("transport.dac"));
  REQUIRE(model.results->size() == 2);
  const Step step = model.results->step(1);
  CHECK((step.number == 2 && step.time == 0.5 && model.results->time(1) == 0.5));
  CHECK(labels_in(model, step) ==
        std::vector<std::string>{"hydraulic_head", "darcy_velocity", "concentration/1",
                                 "concentration/2", "temperature", "concentration_rate/1",
                                 "concentration_rate/2", "head_rate", "temperature_rate"});
  CHECK(step.fields[1].data == Values{210, 220, 0, 211, 221, 0, 212, 222, 0});
  CHECK(step.fields[1].unit == Unit("m2/d"));
  CHECK(step.fields[3].data == Values{240, 241, 242});
  REQUIRE(step.conditions.size() == 2);
  CHECK(feflow::decode(step.conditions[0].native_flags).bc_cuse == 1);
  CHECK((step.conditions[1].process == Process::heat && step.conditions[1].values == Values{22}));

  const auto& diagrams = *model.native.find<feflow::Diagrams>();
  CHECK((diagrams.times == Values{0, 0.25, 0.5} &&
         diagrams.residuals->values == Values{1, 0.1, 0.01}));
  CHECK((diagrams.windows.at(1).curves.at(0).name == "WELL 1" &&
         diagrams.wells.at(0) == std::array{7., 1., 2.}));
}

TEST_CASE("a moving slice gives the elevations of its own nodes") {
  const Step step = read_memory(feflow_file("surface.dac")).results->step(0);
  CHECK(step.fields.at(1).data[2] == 30);
  CHECK(data_of(step.fields.at(2)) == Values{4.5, 4.25, 4, -1, -1, -1});
}

TEST_CASE("a .dac that ends inside a step gives the steps before it") {
  const std::string text = feflow_file("transport.dac");
  const std::size_t second = text.find("$     2");
  for (std::size_t length = second + 1; length + 2 < text.find("DIAGRAMS"); length += 7) {
    Warnings warnings;
    const Model model = read_memory(text.substr(0, length), warnings.options());
    CAPTURE(length);
    CHECK((model.results->size() == 1 && warnings.all.size() == 1));
  }
  CHECK(read_memory(text.substr(0, text.find("DIAGRAMS"))).results->size() == 2);
}

TEST_CASE("arrays that the problem class does not explain get neutral names") {
  const std::string arrays = "1,2,3,4,\n0,0,0,0,\n0,0,0,0,\n5,6,7,8,\n";
  Warnings warnings;
  const Model model =
      read_memory("title\ndate\n$ -1\n" + square_fem() + "$ 0, 0\n" + arrays + "$ 1, 1\n" + arrays,
                  warnings.options());
  CHECK(warnings.mention("calls for 3 arrays"));
  CHECK(labels_in(model, model.results->step(1)) ==
        std::vector<std::string>{"hydraulic_head", "darcy_velocity", "array_4"});
  CHECK(written(model, "a.dac").read().results->step(1).fields.at(2).data == Values{5, 6, 7, 8});
}

TEST_CASE("results on elements and in seconds are written to a .dac on nodes and in days") {
  Model model{.mesh = grid(ElementType::quadrangle, {2, 1, 0})};
  model.physics.flow = true;
  Field heads = Field::of(Quantity::hydraulic_head, Location::elements, Unit("m"), 0);
  heads.data = {4, 8};
  model.results = make_results(
      {{3,
        43'200,
        {heads, Field::of(Quantity::pressure_head, Location::elements, Unit("m"), 2, 0)}}});
  const Written file = written(model, "a.dac");
  const Step step = file.read().results->step(0);
  CHECK((step.time == 0.5 && step.fields.at(0).data == Values{4, 6, 8, 4, 6, 8}));
  CHECK(std::isnan(step.fields.at(1).data[0]));
  CHECK((reports(file.report, Effect::dropped, "pressure_head") &&
         reports(file.report, Effect::defaulted, "darcy_velocity")));
}

TEST_CASE("a step's condition with a time series that the model lacks is a located error") {
  std::string text = feflow_file("transport.dac");
  const std::string_view row = "    804a  2.20000000000000e+01";
  text.replace(text.rfind(row), row.size(), "    804b  7");
  CHECK_THROWS_WITH(
      read_memory(text).results->step(1),
      Catch::Contains("error: expected conditions with the model's time series, found 7"));
}

TEST_CASE("a step's condition at a node where the model has none is reported") {
  Model model = read_memory(feflow_file("transport.dac"));
  Step step = model.results->step(1);
  step.conditions.at(1).items.indices = {2};
  model.results = make_results({step});
  CHECK(reports(written(model, "a.dac").report, Effect::approximated,
                "the state of condition heat dirichlet"));
}

}  // namespace gwio::testing
