// What Windows makes hard, and every system must get right.

#include "femconv/shell.hpp"

#include <cstdio>

namespace gwio::testing {
namespace {

// Large enough to be mapped.
Model mapped_model() { return flow_model(grid(ElementType::triangle, {160, 160, 1}, {1, 3, 0})); }

// The other end of femconv's standard output ("r") or input ("w").
std::FILE* pipe_to(const Shell& shell, const std::string& arguments, const std::string& mode) {
  const std::string command = as_word(GWIO_FEMCONV) + " " + arguments;
#ifdef _WIN32
  return _wpopen(for_cmd(shell.folder.path(), command).c_str(), mode == "r" ? L"rb" : L"wb");
#else
  return popen(("cd " + as_word(shell.folder.path()) + " && " + command).c_str(), mode.c_str());
#endif
}

std::string piped_from(const Shell& shell, const std::string& arguments) {
  std::FILE* const pipe = pipe_to(shell, arguments, "r");
  REQUIRE(pipe != nullptr);
  std::string bytes;
  for (int c = 0; (c = std::fgetc(pipe)) != EOF;) bytes += static_cast<char>(c);
  CHECK(pclose(pipe) == 0);
  return bytes;
}

}  // namespace

TEST_CASE("letters of any script serve in folders, files and arguments", "[portability]") {
  const Shell femconv;
  const std::string word = GENERATE("Žďár é", "地下水", "вода💧");
  const std::string output = GENERATE(".yaml", ".con", ".pvd", ".ini' --to 'flow123d");
  CAPTURE(word, output);
  Model model = femconv.model;
  model.sets.front().name = word;
  std::filesystem::create_directory(femconv.folder / word);
  const std::string stem = word + "/" + word;
  write(model, femconv.folder / (stem + ".fem"));
  REQUIRE(
      femconv("convert '" + stem + ".fem' '" + stem + output + "' --sets '" + word + "'").status ==
      0);
  const std::string control = stem + output.substr(0, output.find('\''));
  CHECK_THAT(load(femconv.folder / control),
             Catch::Contains(word + (output == ".pvd" ? "_0000.vtu" : ".msh")));
  const Mesh mesh = read(femconv.folder / control).mesh;
  CHECK(mesh.nodes.size() == 4);
  CHECK_THAT(femconv("info '" + word + ".fem'").err, Catch::StartsWith(word + ".fem: error:"));
}

TEST_CASE("a deck that names a file in bytes that are not UTF-8 gets a located error",
          "[portability]") {
  const Folder folder;
  save(folder / "a.pvd",
       "<VTKFile type=\"Collection\"><Collection><DataSet file=\"&#xD800;.vtu\"/>"
       "</Collection></VTKFile>");
  CHECK_THROWS_WITH(read(folder / "a.pvd"),
                    Catch::Contains("a.pvd:1:41: error: expected the name of a file that exists"));
}

TEST_CASE("pipes and redirections carry every byte", "[portability]") {
  const Shell femconv;
  write(mapped_model(), femconv.folder / "large.fem");
  REQUIRE(femconv("convert large.fem a.msh --binary").status == 0);
  const std::string binary = load(femconv.folder / "a.msh");
  for (const char* trap : {"\r", "\n", "\x1A"}) REQUIRE(binary.find(trap) != std::string::npos);
  const std::string to_stream = "convert large.fem - --to msh41 --binary --quiet";
  CHECK((femconv(to_stream).out == binary));
  CHECK((piped_from(femconv, to_stream) == binary));

  CHECK(femconv("diff - a.msh <a.msh").status == 0);
  std::FILE* const input = pipe_to(femconv, "convert - b.msh --binary --quiet", "w");
  REQUIRE(input != nullptr);
  CHECK(std::fwrite(binary.data(), 1, binary.size(), input) == binary.size());
  CHECK(pclose(input) == 0);
  CHECK(femconv("diff a.msh b.msh").status == 0);

  REQUIRE(femconv("table site.fem nodes -o a.csv").status == 0);
  CHECK(piped_from(femconv, "table site.fem nodes") == load(femconv.folder / "a.csv"));
}

TEST_CASE("a file is replaced while it is mapped", "[portability]") {
  Shell femconv;
  Model model = mapped_model();
  const Index nodes = static_cast<Index>(model.mesh.nodes.size());
  model.results = make_results(
      {{0, 0, {Field::of(Quantity::hydraulic_head, Location::nodes, Unit("m"), nodes, 11)}},
       {1, 1, {Field::of(Quantity::hydraulic_head, Location::nodes, Unit("m"), nodes, 12)}}});
  const std::filesystem::path path = femconv.folder / "run.dac";
  write(model, path);
  REQUIRE(std::filesystem::file_size(path) > 1 << 20);
  {
    // Steps are read when they are asked for, so the Model keeps the mapping.
    const Model earlier = read(path);
    REQUIRE(femconv("convert run.dac run.dac --steps last").status == 0);
    CHECK(read(path).results->size() == 1);
    write(earlier, path);
    CHECK(earlier.results->step(0).find(Quantity::hydraulic_head)->data.back() == 11);
  }
  CHECK(read(path).results->step(1).find(Quantity::hydraulic_head)->data.back() == 12);
  CHECK(femconv.folder.names() == std::vector<std::string>{"run.dac", "site.fem"});
}

TEST_CASE("messages spell a path with forward slashes", "[portability]") {
  const Shell femconv;
  std::filesystem::create_directory(femconv.folder / "out");
  const Outcome outcome = femconv("convert site.fem out/a.yaml --json");
  CHECK(outcome.json().at("files").at(1).get<std::string>().starts_with("out/a"));
}

TEST_CASE("no two files of an output differ only in case", "[portability]") {
  const Shell femconv;
  REQUIRE(femconv("convert site.fem a.MSH --to flow123d").status == 0);
  CHECK_THAT(load(femconv.folder / "a.MSH"), Catch::Contains("a_2.msh"));
  CHECK(read(femconv.folder / "a.MSH").mesh.nodes.size() == 10);
}

TEST_CASE("a suffix means the same in capitals", "[portability]") {
  const Shell femconv;
  REQUIRE(femconv("table site.fem nodes -o A.JSON").status == 0);
  CHECK(load(femconv.folder / "A.JSON") == femconv("table site.fem nodes --json").out);
  REQUIRE(femconv("solve site.fem B.DAC --native").status == 0);
  CHECK(read(femconv.folder / "B.DAC").conditions.size() ==
        read(femconv.folder / "site.fem").conditions.size());
}

TEST_CASE("a power of ten in a formula is the number that it spells", "[portability]") {
  const Shell femconv;
  REQUIRE(femconv("edit site.fem a.fem --set 'storage_coefficient=10^(-5 + 0*x)'").status == 0);
  CHECK(read(femconv.folder / "a.fem").field("storage_coefficient").data.front() == 1e-5);
}

}  // namespace gwio::testing
