#include "formats/flow123d/small_deck.hpp"

#include <gwio/solver.hpp>

namespace gwio::testing {
namespace {

using Catch::Contains;
using Numbers = std::vector<double>;

Written as_deck(const Model& model, Format format) {
  return written(model,
                 format == Format::con    ? "new.con"
                 : format == Format::yaml ? "new.yaml"
                                          : "new.ini",
                 {.format = format});
}

Field& add_field(Model& model, Quantity quantity, double value) {
  return model.fields.emplace_back(Field::of(quantity, Location::elements, standard_unit(quantity),
                                             model.mesh.element_count(), value));
}

}  // namespace

TEST_CASE("both generations of the sample give the exact head and the same transport",
          "[flow123d]") {
  const Format other = GENERATE(Format::flow123d, Format::con);
  const Model model =
      read(sample(other == Format::con ? "fractured-rock/rock.ini" : "fractured-rock/rock.con"));
  require_round_trip(model, other == Format::con ? "new.ini" : "new.con");
  const Solution solution = solve(model);
  CHECK(solution.balances[0].inflow == Approx((1e-8 * 800 + 1e-5 * 0.1 * 20 + 1e-4 * 0.02) / 10));
  for (const Field& field : solution.model.results->step(0).fields) {
    for (Index e = 0; field.quantity == Quantity::hydraulic_head && e < field.data.size(); e += 7) {
      CHECK(field.data[e] == Approx(60 - centroid(solution.model.mesh, e)[0] / 10));
    }
  }
  for (const Deviation& deviation : compare(solution, solve(as_deck(model, other).read()))) {
    INFO(deviation.field);
    CHECK(deviation.share < 1e-9);
  }
}

TEST_CASE("a mesh alone becomes a deck with reported defaults", "[flow123d]") {
  const Written deck =
      as_deck(SmallDeck().read("a.msh"), GENERATE(Format::flow123d, Format::con, Format::yaml));
  CHECK(reports(deck.report, Effect::defaulted, "conductivity"));
  const Model model = deck.read();
  CHECK(three_values(model, "conductivity") == Numbers{1, 1, 1});
  CHECK(Topology(model).couplings().size() == 2);
}

TEST_CASE("a mesh that only marks a boundary is no deck", "[flow123d]") {
  Model model{.mesh = SmallDeck().read("a.msh").mesh};
  model.sets.push_back({"shore", {}, SetRole::boundary, {Location::elements, {0, 1, 2}}});
  CHECK_THROWS_AS(as_deck(model, Format::flow123d), UnsupportedError);
}

TEST_CASE("values that vary within a region are all written", "[flow123d]") {
  Model model{.mesh = grid(ElementType::triangle, {60, 60, 1})};
  model.physics.flow = true;
  std::vector<double>& values = add_field(model, Quantity::conductivity, 0).data;
  for (std::size_t e = 0; e < values.size(); ++e)
    values[e] = 1e-5 * static_cast<double>(1 + e * 7 % 5000) / 3;
  const Written old = as_deck(model, Format::flow123d);
  CHECK_THAT(old.files.contents.at("new.mtr"), Contains("$Materials\n5000\n"));
  CHECK(old.read().field("conductivity").data == values);
  const Model again = as_deck(old.read(), Format::con).read();
  CHECK(std::equal(values.begin(), values.end(), again.field("conductivity").data.begin()));
  CHECK(again.sets.size() > 5000);
  CHECK_THROWS_AS(written(model, "new.mtr"), UnsupportedError);
}

TEST_CASE("a global tensor is written in each triangle's own axes", "[flow123d]") {
  Model model{.mesh = grid(ElementType::triangle, {1, 1, 1})};
  add_field(model, Quantity::conductivity_x, 3);
  add_field(model, Quantity::conductivity_y, 1);
  const Model again = as_deck(model, GENERATE(Format::flow123d, Format::con)).read();
  for (const Tensor& tensor : conductivity_tensors(again)) {
    CHECK_THAT((Numbers{tensor[0], tensor[1], tensor[3]}),
               Catch::Approx(Numbers{3, 1, 0}).margin(1e-12));
  }
}

TEST_CASE("a bulk density goes into the coefficient of sorption", "[flow123d]") {
  Model model{.mesh = grid(ElementType::line, {3, 1, 1})};
  model.physics = {.flow = true,
                   .mass = true,
                   .transient_transport = true,
                   .sorption = true,
                   .isotherm = Isotherm::saturating};
  add_field(model, Quantity::porosity, 0.2);
  add_field(model, Quantity::bulk_density, 1600);
  add_field(model, Quantity::sorption_coefficient, 0.003);
  add_field(model, Quantity::sorption_parameter, 2);
  add_field(model, Quantity::mass_source, 0.1);
  const Model again = as_deck(model, GENERATE(Format::flow123d, Format::con)).read();
  // 1600 × 0.003 c / (1 + 2 c) = 0.8 × 2 × 3 c / (1 + 2 c)
  CHECK(again.field("sorption_isotherm").data[0] == static_cast<double>(Isotherm::langmuir));
  CHECK(again.field("sorption_coefficient").data[0] == 2);
  CHECK(again.field("sorption_parameter").data[0] == Approx(3));
  CHECK(again.field("concentration_source").data[0] == Approx(0.5));
}

TEST_CASE("flow conditions that change in time fit a YAML deck, and are a loss in 1.7",
          "[flow123d]") {
  Model model{.mesh = grid(ElementType::triangle, {1, 1, 1})};
  model.physics = {.flow = true, .transient_flow = true};
  model.time = {.end = 10, .step = 1};
  model.conditions.push_back({.head = HeadKind::pressure,
                              .items = {Location::sides, {}, {{0, 0}, {1, 1}}},
                              .times = {0, 4},
                              .values = {1, 2, 3, 4}});
  const Written old = as_deck(model, Format::con);
  CHECK(old.read().conditions.at(0).values == Numbers{1, 2});
  CHECK(reports(old.report, Effect::dropped, "the later values of condition flow dirichlet"));
  const Model again = as_deck(model, Format::yaml).read();
  CHECK(again.conditions.at(0).times == Numbers{0, 4});
  CHECK(again.conditions.at(0).values == Numbers{1, 2, 3, 4});
}

TEST_CASE("hostile names survive, or are changed and reported", "[flow123d]") {
  Model model{.title = "a = \"b\" # c\n[Input]", .mesh = grid(ElementType::line, {2, 1, 1})};
  model.physics = {.flow = true, .mass = true, .transient_transport = true};
  model.species = {{"U 235, \"hot\""}, {"x\ny"}, {"x\ny"}};
  model.sets = {{".a \"b\"\n$EndNodes", 1, SetRole::region, {Location::elements, {0}}},
                {"ALL", 1, SetRole::region, {Location::elements, {1}}}};
  add_field(model, Quantity::conductivity, 2).data[1] = 3;
  const Format format = GENERATE(Format::flow123d, Format::con);
  const Written deck = written(model, "a #=\" b.x", {.format = format});
  const Model again = deck.read();
  CHECK(again.field("conductivity").data == Numbers{2, 3});
  CHECK(again.species.size() == 3);
  CHECK((again.title == model.title) == (format == Format::con));
  CHECK(reports(deck.report, Effect::approximated, "title") == (format != Format::con));
  CHECK((again.species[0].name == model.species[0].name) == (format == Format::con));
  CHECK(reports(deck.report, Effect::approximated, "substance"));
}

TEST_CASE("what no longer fits an edited model is dropped and reported", "[flow123d]") {
  SmallDeck deck;
  deck.make_con(
      R"(bulk_data = { region = "rock", conductivity = { TYPE = "FieldFormula", value = "x" }, remark_comment = 1 })");
  Model model = deck.read("deck.con");
  for (Set& set : model.sets) set.name = set.name == "rock" ? "stone" : set.name;
  const Written copy = written(model, "new.con");
  CHECK(reports(copy.report, Effect::dropped, "no longer has their regions"));
  CHECK(three_values(copy.read(), "conductivity") == Numbers{1, 2, 1});
}

TEST_CASE("a deck's files never replace those that it was read from", "[flow123d]") {
  const Folder folder;
  SmallDeck deck;
  for (const auto& [name, bytes] : deck.files.contents) save(folder / name, bytes);
  Model model = read(folder / "deck.ini");
  model.field("conductivity").data[0] = 6;
  write(model, folder / "a.ini");
  CHECK(load(folder / "a.mtr") == deck["a.mtr"]);
  CHECK(read(folder / "a.ini").field("conductivity").data[0] == 6);
}

TEST_CASE("an empty region does not give its name to another with its number", "[flow123d]") {
  Model model = read(sample("fractured-rock/rock.con"));
  const unsigned highest = model.mesh.dimension();
  const Set rock = *std::find_if(model.sets.begin(), model.sets.end(), [&](const Set& set) {
    return set.role == SetRole::region &&
           dimension(model.mesh.types[set.items.indices.at(0)]) == highest;
  });
  model.sets.push_back({"unused", rock.number, SetRole::region, {Location::elements}});
  const Model copy = as_deck(model, Format::con).read();
  CHECK(copy.set(rock.name).items.size() == rock.items.size());
  CHECK(copy.set("unused").items.size() == 0);
}

}  // namespace gwio::testing
