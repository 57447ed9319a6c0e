#include "formats/flow123d/small_deck.hpp"
#include "support/problems.hpp"

#include <gwio/check.hpp>
#include <gwio/query.hpp>
#include <gwio/solver.hpp>

#include <algorithm>
#include <cmath>

namespace gwio::testing {
namespace {

using Catch::Contains;

// `flow` has the members of the flow equation, indented by four; `more` those of the problem, by
// two.
SmallDeck yaml_deck(const std::string& flow, const std::string& more = "") {
  SmallDeck deck;
  deck.make_con("");
  deck["deck.yaml"] =
      "flow123d_version: 3.9.0\nproblem: !Coupling_Sequential\n  mesh: {mesh_file: b.msh}\n"
      "  flow_equation: !Flow_Darcy_LMH\n" +
      flow + "\n" + more + "\n";
  return deck;
}

bool has_trap(SmallDeck deck, std::string_view text) {
  const std::vector<Finding> findings = check(deck.read("deck.yaml"));
  return std::any_of(findings.begin(), findings.end(), [&](const Finding& finding) {
    return finding.fault == Fault::program_trap && finding.message.find(text) != std::string::npos;
  });
}

}  // namespace

TEST_CASE("a YAML deck has units, anchors, formulas and inward fluxes", "[flow123d]") {
  SmallDeck deck = yaml_deck(R"(    input_fields:
      # The rock is tight.
      - {region: rock, conductivity: &k !FieldConstant {value: 8.64, unit: "cm/d"}}
      - {region: crack, conductivity: *k, cross_section: !FieldFormula {value: "x * 2"}}
      - {region: .south, bc_type: total_flux, bc_flux: 3}
      - {region: .north, bc_type: river, bc_piezo_head: 5, bc_robin_sigma: 2, bc_switch_piezo_head: 4})");
  const Model model = deck.read("deck.yaml");
  CHECK_THAT(three_values(model, "conductivity"),
             Catch::Approx(std::vector{1e-6, 1e-6, 1e-6}).scale(0));
  CHECK(model.field("cross_section").data[0] == 3);
  CHECK(condition_of(model, "flow neumann").values == std::vector{-3.0});
  CHECK(condition_of(model, "flow cauchy").constraints.minimum_head.value_or(Bound{}).value == 4);
  CHECK_THAT(require_round_trip(model, "new.yaml").text(),
             Contains("x * 2") && Contains("cm/d") && Contains("# The rock is tight."));
}

TEST_CASE("an edit of a YAML deck replaces only what it changes", "[flow123d]") {
  SmallDeck deck = yaml_deck(R"(    n_schurs: 1
    time: {end_time: 2, common_time_unit: d}
    input_fields:
      - {region: BULK, conductivity: !FieldFormula {value: "x"}, water_source_density: 1}
      - {region: .south, bc_type: dirichlet, bc_pressure: !FieldFormula {value: "7 + y"}})");
  Model model = deck.read("deck.yaml");
  Field& source = model.field("water_source");
  source.times = {0, 43200};
  source.data = {1, 1, 1, missing, missing, 2, 3, 4, missing, missing};
  const Written copy = require_round_trip(model, "new.yaml");
  CHECK_THAT(copy.text(), Contains("7 + y") && Contains("n_schurs: 1") && Contains("FieldFE"));
  CHECK(copy.read().field("water_source").times == std::vector{0.0, 43200.0});
  CHECK(three_values(copy.read(), "water_source", 1) == std::vector{2.0, 3.0, 4.0});
}

TEST_CASE("a YAML deck includes files and tables, within the limits", "[flow123d]") {
  SmallDeck deck = yaml_deck(R"(    input_fields: !include_csv
      file: k.csv
      n_head_lines: 1
      format: {region: $0, conductivity: $1})");
  deck["k.csv"] = "name,k\nrock,2\ncrack,5\n";
  CHECK(three_values(deck.read("deck.yaml"), "conductivity") == std::vector{5.0, 2.0, 2.0});

  std::string bomb = "a0: &a0 [1, 1, 1, 1, 1, 1, 1, 1]\n";
  for (int level = 1; level < 14; ++level) {
    bomb.append("a")
        .append(std::to_string(level))
        .append(": &a")
        .append(std::to_string(level))
        .append(" [0");
    for (int copy = 0; copy < 7; ++copy) bomb.append(", *a").append(std::to_string(level - 1));
    bomb += "]\n";
  }
  deck["deck.yaml"] += bomb;
  CHECK_THROWS_AS(deck.read("deck.yaml"), LimitError);
}

TEST_CASE("a fault in a YAML deck is named with its line", "[flow123d]") {
  const Diagnostic unfilled =
      yaml_deck("    input_fields:\n      - {region: rock, conductivity: <k>}")
          .refusal("deck.yaml");
  CHECK_THAT(unfilled.message + unfilled.remedy, Contains("template"));
  CHECK(unfilled.where.line == 6);
  CHECK_THAT(yaml_deck("    input_fields:\n      - {region: rok, conductivity: 1}")
                 .refusal("deck.yaml")
                 .remedy,
             Contains("rock"));
  SmallDeck slip = yaml_deck("    input_fields:\n      - {region: rock, Conductivity: 1}");
  slip.read("deck.yaml");
  CHECK(slip.warnings.mention("Conductivity"));
}

TEST_CASE("check finds what today's Flow123d would miscompute without a word", "[flow123d]") {
  CHECK(
      has_trap(yaml_deck("    input_fields: [{region: rock, bc_type: dirichlet}]"), "no boundary"));
  CHECK(
      has_trap(yaml_deck("    input_fields: [{region: BULK, storativity: 0}]"), "time of its own"));
  const std::string sink = "    input_fields: [{region: rock, water_source_density: -1}]";
  const std::string solute =
      "  solute_equation: !Coupling_OperatorSplitting\n    substances: [A]\n    time: {end_time: "
      "1}\n"
      "    transport: !Solute_Advection_FV {input_fields: [{region: BULK, porosity: 0.5}]}";
  CHECK(has_trap(yaml_deck(sink, solute), "leaves its solute behind"));
  CHECK_FALSE(has_trap(yaml_deck(sink), "solute"));
}

TEST_CASE("steps grow by 1.6 from the first, and are equal up to each mark", "[flow123d]") {
  const TimeSettings time{.end = 10, .step = 4, .first_step = 1, .step_growth = 1.6};
  // 9 / ceil(9 / 1.6) = 1.5; 7.5 / ceil(7.5 / 2.4) = 1.875; 5.625 / ceil(5.625 / 3) = 2.8125.
  CHECK_THAT(step_ends(time, {10}), Catch::Approx(std::vector{1.0, 2.5, 4.375, 7.1875, 10.0}));
}

TEST_CASE("a new YAML deck has few regions, and names that stay text", "[flow123d]") {
  Model model = flow_model(grid(ElementType::triangle, {10, 1, 1}, {10, 1, 1}));
  model.title = "a: \"b\" # c\n- !d";
  for (Index e = 0; e < 20; ++e) {
    model.sets.push_back(
        {"zone " + std::to_string(e), {}, SetRole::region, {Location::elements, {e}}});
    model.field("conductivity").data[e] = e + 1;
  }
  add_on_sides(model, ConditionKind::dirichlet, at_x(0), constant(1));
  model.mesh.add_node({5, 5, 5});
  const Written deck = written(model, "new.yaml");
  const Model again = deck.read();
  CHECK(again.title == model.title);
  CHECK(again.sets.size() == 2);
  CHECK(again.mesh.nodes.size() == 22);
  CHECK(again.field("conductivity").data[19] == 20);
  CHECK(reports(deck.report, Effect::dropped, "set zone 19"));
  CHECK(check(again).empty());
}

TEST_CASE("heat reaches a YAML deck with its dispersion at full strength", "[flow123d]") {
  Model model = flow_model(grid(ElementType::line, {4, 1, 1}));
  add_on_sides(model, ConditionKind::dirichlet, at_x(0), constant(1));
  Condition& warm =
      add_on_sides(model, ConditionKind::dirichlet, at_x(0), constant(30), Process::heat);
  warm.unit = Unit("degC");
  warm.species.reset();
  model.physics.heat = model.physics.transient_transport = true;
  model.time = {0, 100, 10};
  add_field(model, Quantity::heat_porosity, constant(0.25));
  add_field(model, Quantity::fluid_heat_capacity, constant(4.2e6));
  add_field(model, Quantity::fluid_thermal_conductivity, constant(0.5));
  add_field(model, Quantity::solid_heat_capacity, constant(2e6));
  add_field(model, Quantity::heat_longitudinal_dispersivity, constant(5));
  const Written deck = written(model, "new.yaml");
  CHECK_THAT(deck.text(), Contains("fluid_density: 8400000") &&
                              Contains("fluid_heat_capacity: 0.5") &&
                              Contains("bc_temperature: 30"));
  CHECK(deck.read().field("heat_longitudinal_dispersivity").data[0] == Approx(5));
  CHECK(deck.read().field("fluid_heat_capacity").data[0] == Approx(4.2e6));
}

TEST_CASE("a mesh has no outer side only if elements cover all of it", "[flow123d]") {
  const auto is_sealed = [](const std::vector<std::string>& faces) {
    SmallDeck deck = yaml_deck("    input_fields: []");
    std::string& mesh = deck["b.msh"];
    mesh =
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n"
        "$EndNodes\n$Elements\n";
    mesh += std::to_string(faces.size() + 1) + "\n1 4 2 1 1 1 2 3 4\n";
    for (std::size_t i = 0; i < faces.size(); ++i)
      mesh += std::to_string(i + 2) + " 2 2 2 2 " + faces[i] + "\n";
    mesh += "$EndElements\n";
    return has_trap(deck, "no outer side");
  };
  CHECK_FALSE(is_sealed({}));
  // The open face is not at the outermost node.
  CHECK_FALSE(is_sealed({"1 2 3", "1 2 4", "1 3 4"}));
  CHECK(is_sealed({"1 2 3", "1 2 4", "1 3 4", "2 3 4"}));
}

TEST_CASE("a key that is too long for plain YAML is written so that it reads back", "[flow123d]") {
  const std::string key(1100, 'k');
  const std::string member =
      GENERATE_COPY("    ? " + key + "\n    : 5", "    x: {? " + key + ": 5}");
  CHECK_THAT(require_round_trip(yaml_deck(member).read("deck.yaml"), "new.yaml").text(),
             Contains("? " + key));
}

TEST_CASE("a heat equation that is no record is refused", "[flow123d]") {
  CHECK_THROWS_WITH(yaml_deck("    n_schurs: 1", "  heat_equation: warm").read("deck.yaml"),
                    Contains("deck.yaml:6:18: error: expected a record"));
}

}  // namespace gwio::testing
