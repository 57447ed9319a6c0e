// A model is read, edited and written. The edit must be in the output, or in the report.

#include "support/problems.hpp"

#include <gwio/feflow.hpp>

#include <algorithm>
#include <numbers>

namespace gwio::testing {
namespace {

constexpr std::array posing_formats{Format::fem, Format::flow123d, Format::con};

Model strip_read_from(Format format, bool with_transport = true) {
  Model model = flow_model(grid(ElementType::triangle, {4, 2, 1}, {8, 2, 0}), 1e-4);
  add_on_nodes(model, ConditionKind::dirichlet, at_x(0), constant(13));
  add_on_nodes(model, ConditionKind::dirichlet, at_x(8), constant(10));
  if (with_transport) {
    model.physics.mass = model.physics.transient_transport = true;
    model.species.push_back({"salt"});
    model.time = {0, 864000, 86400};
    add_field(model, Quantity::porosity, constant(0.25));
  }
  return written(model, "model.main", {format}).read();
}

// In SI, and with all values on elements or sides, whatever the format.
Model cells_of(const Model& model) {
  Report unused;
  Model cells = to_cell_form(model, unused);
  remove_markers(cells, unused);
  return cells;
}

double head_on_side_at(const Model& cells, double x, double seconds) {
  for (const Condition& condition : cells.conditions) {
    const std::vector<double> values = values_at(cells, condition, seconds);
    for (std::size_t i = 0; i < values.size(); ++i) {
      const bool is_head =
          condition.process == Process::flow && condition.kind == ConditionKind::dirichlet;
      if (is_head && centroid(cells.mesh, condition.items.sides[i])[0] == x) return values[i];
    }
  }
  return missing;
}

}  // namespace

TEST_CASE("an edit of each kind of datum reaches each writer") {
  const Format from = GENERATE(from_range(posing_formats));
  const Format to = GENERATE(from_range(posing_formats));
  CAPTURE(name(from), name(to));
  Model model = strip_read_from(from);
  const double day = 86400 / seconds_in(model.time_unit);
  const auto result = [&] { return cells_of(written(model, "edited.main", {to}).read()); };

  SECTION("a value of a field") {
    model.field("porosity").data[3] = 0.125;
    CHECK(result().field("porosity").data[3] == 0.125);
  }
  SECTION("a new field in a unit of its own") {
    std::erase_if(model.fields,
                  [](const Field& field) { return field.quantity == Quantity::recharge; });
    add_field(model, Quantity::recharge, constant(86.4)).unit = Unit("mm/d");
    CHECK(result().field("water_source").data[0] == Approx(1e-6));
  }
  SECTION("a new well") {
    const Where middle = [](const Point& at) { return at[0] == 4 && at[1] == 1; };
    add_on_nodes(model, ConditionKind::well, middle, constant(2)).unit = Unit("l/s");
    CHECK(solve(result(), {{}, true}).balances.at(0).sources == Approx(-0.002));
  }
  SECTION("a time series on a condition") {
    model.physics.transient_flow = true;
    std::erase_if(model.conditions,
                  [](const Condition& one) { return one.process == Process::flow; });
    model.time_series.push_back({9, "tide", Interpolation::steps, false, {0, 5 * day}, {20, 30}});
    Condition& tide = add_on_sides(model, ConditionKind::dirichlet, at_x(0), constant(0));
    tide.values.clear();
    tide.series = 9;
    const Written file = written(model, "edited.main", {to});
    const Model cells = cells_of(file.read());
    CHECK(head_on_side_at(cells, 0, 0) == 20);
    CHECK((head_on_side_at(cells, 0, 6 * 86400) == 30 ||
           (to != Format::fem && !file.report.lossless())));
  }
  SECTION("the end of the run") {
    model.time.end = 20 * day;
    CHECK(result().time.end.value() == Approx(20 * 86400));
  }
  SECTION("a node") {
    model.mesh.nodes[6][1] = 1.25;
    CHECK(result().mesh.nodes[6][1] == 1.25);
  }
  SECTION("a species") {
    model.species[0].name = "chloride";
    model.species.push_back({"nitrate"});
    Field& initial =
        model.fields.emplace_back(Field::of(Quantity::initial_concentration, Location::elements,
                                            Unit("mg/l"), model.mesh.element_count(), 50));
    initial.species = 1;
    const Model cells = result();
    CHECK((cells.species.at(0).name == "chloride" && cells.species.at(1).name == "nitrate"));
    CHECK(cells.find(Quantity::initial_concentration, Location::elements, 1)->data[0] ==
          Approx(0.05));
    CHECK(cells.find(Quantity::porosity, Location::elements, 1) != nullptr);
  }
  SECTION("a decay") {
    model.species.push_back({"daughter"});
    model.decays.push_back({0, Decay::Given::half_life, day, {{1}}});
    const Model cells = result();
    const Field* rates = cells.find(Quantity::reaction_rate, Location::elements, 0);
    CHECK((rates != nullptr ? rates->data[0] : cells.decays.at(0).rate()) ==
          Approx(std::numbers::ln2 / 86400));
  }
}

TEST_CASE(
    "transport that is turned on in a FEFLOW model gets its statements, with reported defaults") {
  Model model = strip_read_from(Format::fem, false);
  model.physics.mass = model.physics.transient_transport = true;
  model.species.push_back({"salt"});
  const Written file = written(model, "a.fem");
  CHECK_THAT(file.text(), Catch::Contains("\nMAT_I_TRAN\n") && Catch::Contains("\nINIT_I_TRANS\n"));
  CHECK(file.read().field("porosity").data[0] == 0.3);
  CHECK(reports(file.report, Effect::defaulted, "porosity"));
  CHECK(reports(file.report, Effect::defaulted, "initial_concentration"));
}

TEST_CASE("a gap that an edit leaves in a FEFLOW material is filled and reported") {
  Model model = strip_read_from(Format::fem);
  model.field("transmissivity").data[2] = missing;
  const Written file = written(model, "a.fem");
  CHECK(file.read().field("transmissivity").data[2] == 1);
  CHECK(reports(file.report, Effect::defaulted, "transmissivity"));
}

TEST_CASE("where a model came from changes no byte of any output") {
  const MemoryFiles samples = all_samples();
  const std::string input =
      GENERATE("pumping.dac", "rock.ini", "rock.con", "rock.msh", "example.ini");
  const TimeUnit time = GENERATE(TimeUnit::second, TimeUnit::day);
  const Model model = read(input, {.files = &samples, .deck_time_unit = time});
  Model anonymous = model;
  anonymous.source = {};
  const auto outcome = [](const Model& given, Format format) {
    try {
      return written(given, "a.main", {format}).files.contents;
    } catch (const UnsupportedError& error) {
      return std::map<std::string, std::string>{{"refusal", error.what()}};
    }
  };
  for (const Format format : {Format::fem, Format::msh41, Format::msh22, Format::flow123d,
                              Format::con, Format::ftrans, Format::vtu}) {
    CAPTURE(input, name(format));
    CHECK((outcome(model, format) == outcome(anonymous, format)));
  }
}

TEST_CASE("a model that contradicts itself is refused") {
  Model model = strip_read_from(Format::fem);
  model.time_series.push_back({9, "", Interpolation::linear, false, {0, 1}, {1, 2}});
  Condition& head = model.conditions[0];
  std::string fault;
  SECTION("values beside a series") {
    head.series = 9;
    fault = "both values and a time series";
  }
  SECTION("a missing series") {
    head.constraints.maximum = Bound{missing, 8};
    fault = "time series 8";
  }
  SECTION("falling times") {
    model.time_series[0].times = {1, 0};
    fault = "the time 0 after 1";
  }
  SECTION("a layering of another mesh") {
    model.mesh.layering = Layering{1, 5, 16};
    fault = "layering";
  }
  CHECK_THROWS_WITH(validate(model), Catch::Contains(fault));
}

TEST_CASE("a conductivity that overrules another is reported and found") {
  Model model = flow_model(grid(ElementType::tetrahedron, {1, 1, 1}), 2);
  add_field(model, Quantity::conductivity_x, constant(3)).data[0] = missing;
  const Format format = GENERATE(from_range(posing_formats));
  CHECK(reports(written(model, "a.main", {format}).report, Effect::dropped,
                "conductivity overrules it in 5 elements"));
  const std::vector<Finding> findings = check(model);
  CHECK(findings.back().fault == Fault::overruled_value);
}

TEST_CASE("a merged zone leaves the other values, and takes their unit") {
  Model model = strip_read_from(Format::fem);
  Model zone{.fields = {{"transmissivity",
                         Quantity::transmissivity,
                         Location::elements,
                         {},
                         1,
                         {},
                         {},
                         {},
                         {2},
                         {5}}},
             .time_unit_stated = false};
  const bool has_unit = GENERATE(false, true);
  if (has_unit) zone.fields[0].unit = Unit("m2/h");
  Report report;
  merge_data(model, zone, report);
  const std::vector<double>& values = model.field("transmissivity").data;
  CHECK(values[1] == (has_unit ? 120 : 5));
  CHECK(std::count(values.begin(), values.end(), 8.64) == 15);
}

TEST_CASE("a dot marks a boundary in a Gmsh file, and not in a FEFLOW set") {
  Model model = strip_read_from(Format::fem, false);
  model.sets.push_back({".all", {}, SetRole::selection, {Location::elements, {0, 1, 2, 3}}});
  CHECK(cells_of(written(model, "a.con").read()).mesh.element_count() == 16);
  const Model mesh = read(sample("fractured-rock/rock-with-boundary.msh"));
  for (const Set& set : mesh.sets)
    CHECK((set.role == SetRole::boundary) == set.name.starts_with('.'));
}

TEST_CASE("an age has the unit of a time, and is no concentration in a deck") {
  Model model = strip_read_from(Format::fem);
  model.native.get<feflow::Settings>().species.at(0).kind = feflow::SpeciesOptions::Kind::age;
  std::erase_if(model.fields,
                [](const Field& field) { return field.quantity == Quantity::mass_source; });
  Field& age = model.field("initial_concentration");
  age.unit = Unit("a");
  age.data.assign(age.data.size(), 2);
  const Model again = written(model, "a.fem").read();
  CHECK(again.field("initial_concentration").unit == Unit("d"));
  CHECK(again.field("initial_concentration").data[0] == 730);
  CHECK(reports(written(again, "a.con").report, Effect::dropped, "it is an age"));
}

}  // namespace gwio::testing
