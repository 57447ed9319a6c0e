#include "support/problems.hpp"

#ifndef _WIN32

namespace gwio::testing {

TEST_CASE("a file that is shortened while it is read gives an error", "[sparing]") {
  const Folder folder;
  const std::filesystem::path path = folder / GENERATE("big.fem", "big.msh");
  write(flow_model(grid(ElementType::triangle, {160, 160, 1}, {1, 3, 0})), path);
  const auto size = std::filesystem::file_size(path);
  REQUIRE(size > 1 << 20);
  // Losing a few bytes touches no missing page.
  const auto left = GENERATE_COPY(std::uintmax_t{0}, size / 2, size - 2);
  ReadOptions options;
  options.run.on_progress = [&](const Progress&) {
    std::filesystem::resize_file(path, left);
    return true;
  };
  CHECK_THROWS_WITH(read(path, options), Catch::Contains("shortened while"));
}

TEST_CASE("a step of a file that has been shortened is an error, not zeros", "[sparing]") {
  const Folder folder;
  Model model = flow_model(grid(ElementType::triangle, {60, 60, 1}));
  const Field heads =
      Field::of(Quantity::hydraulic_head, Location::nodes, Unit("m"), model.mesh.nodes.size(), 7);
  model.results = make_results(std::vector(12, Step{1, 1, {heads}}));
  write(model, folder / "run.dac");
  REQUIRE(std::filesystem::file_size(folder / "run.dac") > 1 << 20);
  const Model run = read(folder / "run.dac");
  CHECK(run.results->step(11).fields[0].data[0] == 7);
  std::filesystem::resize_file(folder / "run.dac", 4096);
  CHECK_THROWS_AS(run.results->step(11), FileError);
}

}  // namespace gwio::testing

#endif
