#include "femconv/shell.hpp"

#include <regex>

namespace gwio::testing {

using Catch::Contains;

TEST_CASE("femconv info describes a model, for people and as JSON") {
  const Shell femconv;
  CHECK_THAT(femconv("info site.fem").out,
             Contains("steady flow") && Contains("10 nodes, 8 elements") &&
                 Contains("2D: 8 triangle") && Contains("10 to 12 m"));
  const nlohmann::json answer = femconv("info site.fem --json").json();
  CHECK(answer["format"] == "fem");
  CHECK(answer["nodes"] == 10);
  CHECK(answer["sets"][0]["name"] == "west");
  CHECK(answer["sets"][0]["size"] == 2);
  CHECK(answer["conditions"][0]["kind"] == "dirichlet");
  CHECK(answer["conditions"][0]["size"] == 4);
  CHECK(answer["extent"][0]["max"] == 4);
}

TEST_CASE("femconv info shows constraints") {
  Shell femconv;
  femconv.model.conditions[0].constraints.minimum_head = Bound{7};
  write(femconv.model, femconv.folder / "site.fem");
  CHECK_THAT(femconv("info site.fem").out, Contains("constraint: minimum head  2 nodes  7 m"));
  CHECK(femconv("info site.fem --json").json()["conditions"][0]["constraints"][0]["min"] == 7);
}

TEST_CASE("femconv convert reports losses, and under --strict writes nothing") {
  const Shell femconv;
  const Outcome refused = femconv("convert site.fem a.msh --strict");
  CHECK(refused.status == 1);
  CHECK_THAT(refused.err, Catch::StartsWith("physics: ") && Contains("nothing was written"));
  CHECK(femconv.folder.names() == std::vector<std::string>{"site.fem"});
  CHECK(femconv("convert site.fem a.msh --quiet").err.empty());
  const nlohmann::json answer = femconv("convert site.fem a.vtu --json").json();
  CHECK(answer["written"] == true);
  CHECK(answer["lossless"] == false);
  CHECK(answer["losses"][0].contains("subject"));
  CHECK(femconv("convert site.fem copy.FEM --strict").status == 0);
  CHECK(femconv("convert a.msh west.msh --sets west --to msh22").status == 0);
  CHECK(read(femconv.folder / "west.msh").mesh.element_count() == 2);
}

TEST_CASE("femconv convert chooses steps and fields, and merges data") {
  Shell femconv;
  std::vector<Step> steps;
  for (int i = 1; i <= 5; ++i) {
    steps.push_back(
        {i, 86400.0 * i, {Field::of(Quantity::hydraulic_head, Location::nodes, Unit("m"), 10, i)}});
  }
  femconv.model.results = make_results(steps);
  write(femconv.model, femconv.folder / "run.dac");
  REQUIRE(femconv("convert run.dac a.msh --steps 2-3,last --fields hydraulic_head").status == 0);
  const Model chosen = read(femconv.folder / "a.msh");
  CHECK(chosen.field("hydraulic_head").times == std::vector{2.0, 3.0, 5.0});
  CHECK(chosen.find(Quantity::transmissivity) == nullptr);
  CHECK_THAT(femconv("convert run.dac a.msh --steps 6").err,
             Contains("expected a step from 1 to 5"));

  save(femconv.folder / "data.msh",
       "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$NodeData\n1\n\"level\"\n0\n3\n0\n1\n1\n3 "
       "7.5\n$EndNodeData\n");
  REQUIRE(femconv("convert site.fem b.msh --merge data.msh").status == 0);
  CHECK(read(femconv.folder / "b.msh").field("level").data[2] == 7.5);
}

TEST_CASE("femconv diff and check answer with their exit status") {
  Shell femconv;
  CHECK(femconv("diff site.fem site.fem").status == 0);
  CHECK(femconv("check site.fem").status == 0);
  femconv.model.conditions[0].values[0] = 12.001;
  write(femconv.model, femconv.folder / "other.fem");
  const Outcome different = femconv("diff site.fem other.fem");
  CHECK(different.status == 1);
  CHECK_THAT(different.out, Contains("12 against 12.001 in node 1"));
  CHECK(femconv("diff site.fem other.fem --tolerance 1e-3 --json").json()["equal"] == true);

  femconv.model.conditions.clear();
  write(femconv.model, femconv.folder / "open.fem");
  const Outcome found = femconv("check open.fem --json");
  CHECK(found.status == 1);
  CHECK(found.json()["findings"][0]["kind"] == "undetermined_head");
  save(femconv.folder / "bad.msh", "$NOD\n1\n1 0 0 0\n$ENDNOD\n$ELM\n1\n1 1 1 1 2 1 2\n$ENDELM\n");
  CHECK(femconv("check bad.msh").status == 1);
  CHECK_THAT(femconv("info bad.msh").err,
             Catch::StartsWith("bad.msh:7:13: error: ") && Contains("^"));
}

TEST_CASE("femconv solve and verify run the solver") {
  const Shell femconv;
  const nlohmann::json answer = femconv("solve site.fem out.pvd --json").json();
  CHECK(answer["balances"][0]["inflow"].get<double>() == Approx(1e-4 * 2 / 4));
  CHECK(std::filesystem::exists(femconv.folder / "out_0000.vtu"));
  for (const std::string via : {"", " --via flow123d", " --via con"}) {
    CHECK_THAT(femconv("verify site.fem" + via).out, Catch::EndsWith("\nverified\n"));
  }
  CHECK(femconv("verify site.fem --via msh41").status == 1);
  REQUIRE(femconv("convert site.fem net.ini --to ftrans").status == 0);
  const Model network = read(femconv.folder / "net.ini");
  CHECK(network.find(Quantity::plane_velocity_polynomial)->data[0] == Approx(1e-4 * 2 / 4));
}

TEST_CASE("femconv solve --native gives heads on nodes, and balances have kinds and units") {
  const Shell femconv;
  const nlohmann::json water =
      femconv("solve site.fem out.msh --native --json").json()["balances"][0];
  CHECK(water["unit"] == "m3/d");
  CHECK(water["exchanges"][0]["kind"] == "dirichlet");
  CHECK(water["exchanges"][0]["inflow"].get<double>() == Approx(86400 * 1e-4 * 2 / 4));
  CHECK_THAT(load(femconv.folder / "out.msh"), Contains("$NodeData\n1\n\"hydraulic_head"));
  CHECK_THAT(femconv("solve site.fem out.vtu").out, Contains("m3/s") && Contains("  dirichlet"));
}

TEST_CASE("femconv solve refuses a bad output before it solves") {
  const Shell femconv;
  for (const std::string name : {"out.xyz", "no/such/folder.vtu", "site.fem"}) {
    const Outcome refused = femconv("solve site.fem " + name);
    CHECK(refused.status == 2);
    CHECK(refused.out.empty());
  }
  CHECK(femconv.folder.names() == std::vector<std::string>{"site.fem"});
}

TEST_CASE("femconv finds the velocity of a deck whose mesh has boundary elements") {
  Shell femconv;
  const Index marker =
      femconv.model.mesh.add_element(ElementType::line, std::array<Index, 2>{0, 5});
  femconv.model.fields[0].data.push_back(missing);
  femconv.model.sets.push_back({".inlet", 9, SetRole::boundary, {Location::elements, {marker}}});
  write(femconv.model, femconv.folder / "deck.con");
  REQUIRE(read(femconv.folder / "deck.con").mesh.element_count() > 8);
  REQUIRE(femconv("convert deck.con net.ini --to ftrans").status == 0);
  CHECK(read(femconv.folder / "net.ini").find(Quantity::plane_velocity_polynomial)->data[0] ==
        Approx(5e-5));
}

TEST_CASE("femconv solves for a velocity that the result steps lack") {
  Shell femconv;
  const Field head = Field::of(Quantity::hydraulic_head, Location::nodes, Unit("m"), 10, 11);
  femconv.model.results = make_results({{0, 0, {head}}});
  write(femconv.model, femconv.folder / "run.dac");
  REQUIRE(femconv("convert run.dac net.ini --to ftrans").status == 0);
  CHECK(read(femconv.folder / "net.ini").find(Quantity::plane_velocity_polynomial)->data[0] ==
        Approx(5e-5));
}

TEST_CASE("femconv verify fails for what is left out, and names it") {
  Shell femconv;
  Model& model = femconv.model;
  model.physics.mass = model.physics.transient_transport = true;
  model.species.push_back({"salt"});
  model.time = {0, 2e4, 1e3};
  add_field(model, Quantity::porosity, constant(0.25));
  add_field(model, Quantity::longitudinal_dispersivity, constant(1));
  add_on_nodes(model, ConditionKind::dirichlet, at_x(0), constant(1), Process::mass);
  write(model, femconv.folder / "plume.fem");
  const Outcome lacking = femconv("verify plume.fem --via flow123d");
  CHECK(lacking.status == 1);
  CHECK_THAT(lacking.out,
             Contains("\nnot verified: left out or changed: longitudinal_dispersivity"));
  CHECK(femconv("verify plume.fem --via flow123d --json").json()["left_out"][0] ==
        "longitudinal_dispersivity/salt");
  CHECK_THAT(femconv("verify plume.fem --via flow123d --flow-only").out,
             Catch::EndsWith("\nverified for flow only\n"));
  // Flow123d has no flux condition of transport.
  add_on_nodes(model, ConditionKind::neumann, at_x(4), constant(-1e-4), Process::mass);
  write(model, femconv.folder / "plume.fem");
  const Outcome failed = femconv("verify plume.fem --via flow123d");
  CHECK(failed.status == 1);
  CHECK_THAT(failed.out, Contains("concentration/salt  differs by") && Contains("not verified"));
}

TEST_CASE("femconv helps with what is mistyped") {
  const Shell femconv;
  const auto [arguments, words] = GENERATE(table<std::string, std::string>({
      {"covert a b", "did you mean 'convert'"},
      {"convert site.fem a.msh --to msh4", "did you mean 'msh41'"},
      {"convert site.fem a.msh --binry", "did you mean '--binary'"},
      {"convert site.fem a.ini", "--to flow123d or ftrans"},
      {"convert site.fem a.svg --field transmisivity", "did you mean 'transmissivity'"},
      {"convert site.fem", "OUT is required"},
      {"info nothing.fem", "nothing.fem: error: cannot open"},
      {"info site.fem --limit entities=3", "entities"},
      {"", "expected a command"},
  }));
  const Outcome outcome = femconv(arguments);
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Contains(words) && !Contains("\x1b"));
}

TEST_CASE("the reference and the manual page name every command and option") {
  const Shell femconv;
  const std::filesystem::path root(GWIO_SOURCE_DIR);
  const std::string reference = load(root / "docs/femconv.md");
  const std::string manual =
      std::regex_replace(load(root / "packaging/femconv.1"), std::regex(R"(\\-)"), "-");
  CHECK(femconv("--version").out == "femconv " + std::string(version()) + "\n");
  for (const std::string command :
       {"convert", "info", "check", "diff", "solve", "verify", "formats"}) {
    const std::string help = femconv(command + " --help").out;
    CHECK_THAT(help, Contains("Examples:\n  femconv " + command));
    const std::regex option("--[a-z-]+");
    for (std::sregex_iterator found(help.begin(), help.end(), option), end; found != end; ++found) {
      CAPTURE(found->str());
      CHECK((reference.find(found->str()) != std::string::npos &&
             manual.find(found->str()) != std::string::npos));
    }
  }
}

TEST_CASE("the conversions page has the table of formats") {
  const std::string page = load(std::filesystem::path(GWIO_SOURCE_DIR) / "docs/conversions.md");
  const nlohmann::json answer = Shell()("formats --json").json();
  for (const nlohmann::json& format : answer["formats"]) {
    std::string carries;
    for (const std::string feature : format["carries"])
      carries += (carries.empty() ? "" : ", ") + feature;
    const std::string row = "| `" + format["name"].get<std::string>() + "` | " +
                            format["suffix"].get<std::string>() + " | " +
                            (format["readable"] ? "read, write" : "write") + " | " +
                            (carries.empty() ? "a picture" : carries) + " |";
    CAPTURE(row);
    CHECK(page.find(row) != std::string::npos);
  }
}

}  // namespace gwio::testing
