#include "formats/feflow/encoder.hpp"
#include "formats/feflow/fixtures.hpp"

namespace gwio::testing {
namespace {

using namespace encoder;

std::string binary_header(const std::string& kind) {
  return "PROBLEM: square\nCLASS (v.8.1.21090)\n2 1 0 2 1 0 8 8 0 0\nDIMENS\n4 2 3 1 0 0 0 0 0 2 0 "
         "0 1 0 0 0 0 0\nBINARY " +
         kind + " 1.0\n";
}

std::string binary_square(const std::string& more) {
  return record(ints({200, 3, 2, 1, 2, 3, 1, 3, 4})) +
         record(ints({300, 4}) + doubles({0, 2, 2, 0, 0, 0, 1, 1})) + more + record(ints({9900}));
}

std::string binary_fem(const std::string& more) {
  return binary_header("FEM") + binary_square(more);
}

// Each step has a directory page of its own.
std::string binary_dac(const std::string& arrays) {
  const std::string start = "results\ndate\n$ -1\n" + binary_header("DAC") + ints({10'000, 2});
  const std::string model = binary_square("");
  const std::string step = record(ints({4}) + arrays + ints({0}));
  const std::size_t page = 24;
  const std::size_t first = start.size() + page + model.size();
  const std::size_t second = first + step.size() + page;
  return start + ints({1, first, 0, 0}) + single(0) + ints({first + step.size()}) + model + step +
         ints({1, second, 0, 1}) + single(0.1F) + ints({0}) + step +
         record(negative(2) + ints({2, 0, 0, 1, 2, 1, 1}) + negative(1) + ints({0, 0, 1}) +
                doubles({0, 0.1}) + wide(std::string("well").append(8, '\0')) +
                listed(2, single(3) + single(2.5)) + repeated(2, ints({0})) + ints({0}));
}

}  // namespace

TEST_CASE("a binary .fem gives the model that its ASCII form does") {
  const Model binary = read_memory(binary_fem(
      record(ints({3501}) + negative(1) + ints({2, 8}) + doubles({10}) + ints({4, 0x20}) +
             doubles({-3}) + ints({0, 4}) + negative(4) + ints({0, 0})) +
      record(ints({500, 4}) + ints({4 * 3 + 1}) + doubles({9}) + listed(1, doubles({8}))) +
      // This record holds one material more than it counts, as some real ones do.
      record(ints({3800, 1, 2, 126}) + str("T") + listed(2, single(0.5) + single(2)) + ints({113}) +
             str("") + repeated(2, single(0.25))) +
      record(ints({6600, 2, 0, 0})) +
      record(ints({5501, 3}) + std::string(12, '\0') + ints({3}) + doubles({0, 0.5, 9})) +
      record(ints({7400, 74, 4}) + str("rim") + ints({0, 3, 1}) + negative(3) + ints({0, 0})) +
      record(ints({5900}) + negative(1) + ints({1})) +
      record(ints({5700}) + str("RecordCPU") + ints({0, 1}) + str("mu_0") + ints({1}) +
             doubles({97.5})) +
      record(ints({7200}) + zip("<client><doc/></client>"))));
  const Model ascii = read_memory(
      square_fem("FLOW_I_BC\n 8 10.0\n\t\t1 2\n 20 -3.0\n\t\t4\nINIT_I_FLOW\n 9\t1-3\n "
                 "8\t4\nMAT_I_FLOW\n126 2 \"\"\n 0.5\t1\n113 0.25 \"\"\n"
                 "STEPS2\n0,0.5,9\nNODALSETS\n  rim\t1-3\nPROJGRAVITY\n-1 1\nOPTIONS\n  "
                 "RecordCPU=true\n  mu_0=97.5\nCLIENT\n <client>\n <doc/>\n </client>\n",
                 "2 1 0 2 1 0 8 8 0 0"));
  check_same(binary, ascii);
  CHECK((binary.source.binary && binary.source.skipped.entries().empty()));
  const Written copy = written(binary, "a.fem");
  CHECK(reports(copy.report, Effect::noted, "ASCII"));
  check_same(copy.read(), ascii);
}

TEST_CASE("binary records give series, points, species, features and slices") {
  const std::filesystem::path seeds =
      std::filesystem::path(GWIO_SOURCE_DIR) / "fuzz/seeds/feflow-binary";
  const Model plane = read(seeds / "plane.fem");
  CHECK((plane.mesh.origin == Point{6, 8, 0} && plane.species.at(0).name == "Cl" &&
         plane.time.save_times == Values{3}));
  CHECK((plane.time_series.at(0).values == Values{5, 6} &&
         condition_at(plane, "flow well", 2).series == 4));
  CHECK((plane.observation_points.at(0).element == 0U && nodes_of(plane.mesh, 2) == Indices{0, 2}));
  CHECK(data_of(plane, "feature_area") == Values{-1, -1, 0.5});
  CHECK((settings_of(plane).symmetric_solver->most_iterations[4] == 5 &&
         settings_of(plane).physics->unconstrained_top == 1));
  const Model layer = read(seeds / "layer.fem");
  CHECK((measure(layer.mesh, 0) == Approx(1) && layer.supermesh->nodes.size() == 2));
  CHECK(set_named(read(seeds / "solid.fem"), "f").items.sides == std::vector<Side>{{0, 3}, {0, 2}});
}

TEST_CASE(
    "each binary time series has five words of options, and the first says that it is stepped") {
  const std::string name = wide(std::string(13, '\0'));
  const std::string two =
      ints({1503, 2, 1, 0, 0, 2, 0, 0}) + name + name + ints({0, 0, 0, 0, 0, 7, 0, 0, 0, 0, 0, 0});
  Warnings warnings;
  const Model model = read_memory(binary_fem(record(two)), warnings.options());
  CHECK(warnings.all.empty());
  CHECK(model.time_series.at(0).interpolation == Interpolation::linear);
  CHECK(model.time_series.at(1).interpolation == Interpolation::steps);
  CHECK_THAT(written(model, "a.fem").text(), Catch::Contains("\nGOBS\n"));
}

TEST_CASE(
    "a binary record that is unknown or does not fit is named in a warning and in each report") {
  const auto one = GENERATE(table<std::string, std::string>({
      {record(ints({3502, 1})), "another version of FLOW_I_BC"},
      {record(ints({500, 4}) + repeated(3, doubles({1}))), "INIT_I_FLOW"},
      {record(ints({3501, 1, 0x2888a}) + doubles({1, 2, 3})), "constrained"},
      {record(ints({3501, 0, 4, 7, 0})), "modulation"},
      {record(ints({6600, 1, 5})), "materials"},
      {record(ints({1503, 1, 1, 0, 0}) + wide(std::string(13, '\0')) + ints({0, 1, 0, 0, 0, 0})),
       "interpolation"},
  }));
  Warnings warnings;
  const Model model = read_memory(binary_fem(std::get<0>(one)), warnings.options());
  CHECK(warnings.mention(std::get<1>(one)));
  CHECK(reports(written(model, "a.vtu").report, Effect::dropped, std::get<1>(one)));
  CHECK((model.fields.empty() && model.conditions.empty()));
}

TEST_CASE("a damaged binary file is refused at its byte") {
  const std::string whole = binary_fem("");
  CHECK(refusal(whole.substr(0, whole.size() - 1)).where.offset == whole.size() - 8);
  CHECK(has_text(refusal(replaced(whole, ints({3, 4}), ints({3, 5}))).message, "from 1 to 4"));
  ReadOptions options;
  options.limits.inflated_size = 10;
  CHECK_THROWS_AS(
      read_memory(binary_fem(record(ints({7200}) + zip(std::string(99, 'x')))), options),
      LimitError);
}

TEST_CASE("a binary .dac gives its steps through the directory") {
  const std::string still = repeated(4, doubles({0}));
  const std::string whole =
      binary_dac(listed(4, doubles({1, 2, 3, 4})) + repeated(4, doubles({5})) + still + still);
  const Model model = read_memory(whole);
  REQUIRE(model.results->size() == 2);
  const Step step = model.results->step(1);
  CHECK(step.time == 0.1);
  CHECK((step.fields.at(0).data == Values{1, 2, 3, 4} && step.fields.at(1).data[3] == 5 &&
         step.fields.at(2).name == "head_rate"));
  CHECK(model.native.find<feflow::Diagrams>()->windows.at(1).curves.at(0).values == Values{3, 2.5});
  check_same(model, written(model, "a.dac").read());

  Warnings warnings;
  CHECK(read_memory(whole.substr(0, whole.size() - 200), warnings.options()).results->size() == 1);
  CHECK(warnings.mention("the last 1 step"));
  const Model odd = read_memory(binary_dac(still + repeated(3, doubles({5}))), warnings.options());
  CHECK((odd.results->step(0).fields.at(0).name == "array_1" &&
         warnings.mention("meaning is not known")));
  const Model uneven = read_memory(binary_dac(repeated(3, doubles({5})) + still + still + still));
  CHECK(reports(written(uneven, "a.dac").report, Effect::approximated, "result array_1"));
}

TEST_CASE("a binary input is not overwritten by its ASCII form") {
  const Folder folder;
  save(folder / "a.fem", binary_fem(""));
  CHECK_THROWS_AS(write(read(folder / "a.fem"), folder / "a.fem"), FileError);
  CHECK(load(folder / "a.fem") == binary_fem(""));
}

}  // namespace gwio::testing
