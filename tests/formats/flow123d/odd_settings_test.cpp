// Values that a program can put into a Model, and that a deck cannot take as they are.

#include "support/problems.hpp"

namespace gwio::testing {
namespace {

Model decaying_model(Decay::Given given, double value) {
  Model model = flow_model(grid(ElementType::triangle, {1, 1, 1}));
  add_on_sides(model, ConditionKind::dirichlet, at_x(0), constant(1));
  add_field(model, Quantity::porosity, constant(0.5));
  model.physics.mass = model.physics.transient_transport = true;
  model.species = {{"A"}, {"B"}, {"C"}};
  model.decays = {{0, given, value, {{1, 0.5}, {2, 0.5}}}};
  model.time = {0, 10};
  return model;
}

}  // namespace

TEST_CASE("a half-life is positive, and a rate is finite", "[flow123d]") {
  const Model model = GENERATE(decaying_model(Decay::Given::half_life, 0),
                               decaying_model(Decay::Given::half_life, -1),
                               decaying_model(Decay::Given::rate, HUGE_VAL));
  CHECK_THROWS_WITH(written(model, GENERATE("a.con", "a.yaml")),
                    Catch::Contains("a decay needs a positive half-life or a finite rate"));
}

TEST_CASE("a deck that takes half-lives drops a negative rate, and says so", "[flow123d]") {
  const Written deck = written(decaying_model(Decay::Given::rate, -2), "a.deck",
                               {.format = GENERATE(Format::yaml, Format::flow123d)});
  CHECK(reports(deck.report, Effect::dropped, "a decay at a negative rate"));
  CHECK(deck.read().decays.empty());
}

TEST_CASE("a deck's steps are positive, and its run does not end before it starts", "[flow123d]") {
  const WriteOptions options{.format = GENERATE(Format::yaml, Format::con, Format::flow123d)};
  Model model = decaying_model(Decay::Given::rate, 2);
  model.physics.transient_flow = true;
  add_field(model, Quantity::specific_storage, constant(1));
  model.time.step = model.time.save_step = -1;
  const Written deck = written(model, "a.deck", options);
  CHECK(deck.read().time.step == 0.1);
  CHECK(deck.read().time.save_step == 1);
  CHECK(reports(deck.report, Effect::defaulted, "the time step"));

  model.time.start = 10;
  CHECK(written(model, "a.deck", options).read().time.save_step == 0.1);
  model.time.start = 11;
  const Written backwards = written(model, "a.deck", options);
  const TimeSettings time = backwards.read().time;
  CHECK(time.end == time.start + 1);
  CHECK(reports(backwards.report, Effect::dropped, "it is before the start"));
}

TEST_CASE("a rate of decay in another unit than the deck's is converted", "[flow123d]") {
  Model model = decaying_model(Decay::Given::rate, 1);
  model.decays.clear();
  model.species.resize(1);
  model.physics.sinks_keep_solute = true;
  Field& rates = add_field(model, Quantity::reaction_rate, constant(0));
  rates.data = {8.64, 86.4};
  rates.unit = Unit("1/d");
  const std::vector<double> losses =
      written(model, "a.yaml").read().field("source_exchange_rate").data;
  CHECK(losses.at(0) == Approx(1e-4));
  CHECK(losses.at(1) == Approx(1e-3));
}

TEST_CASE("a species without a porosity has the deck's", "[flow123d]") {
  Model model = decaying_model(Decay::Given::rate, 1);
  model.decays.clear();
  model.field("porosity").species = 0;
  add_field(model, Quantity::water_source, constant(-3));
  const Written deck = written(model, "a.yaml");
  // The sink takes 3 volumes of water a second, from pores that are half of the volume.
  CHECK(deck.read().field("source_exchange_rate/B").data.at(0) == 6);
  CHECK(reports(deck.report, Effect::defaulted, "field porosity/B"));
}

TEST_CASE("the exchange with a fracture that does not conduct is lost, with a report",
          "[flow123d]") {
  Mesh mesh = grid(ElementType::triangle, {1, 1, 1});
  mesh.add_element(ElementType::line, std::array<Index, 2>{0, 3});
  Model model = flow_model(mesh);
  model.physics.coupling = CouplingLaw::cross_section;
  model.field("conductivity").data[2] = 0;
  CHECK(reports(written(model, "a.yaml").report, Effect::dropped,
                "some exchange between dimensions"));
}

}  // namespace gwio::testing
