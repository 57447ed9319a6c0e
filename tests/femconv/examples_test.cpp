#include "femconv/command.hpp"
#include "support/testing.hpp"

namespace gwio::testing {

TEST_CASE("the manual's examples are the files that the build compiles, and they run") {
  const auto [example, page, output] = GENERATE(table<std::string, std::string, std::string>({
      {"edit", "README.md", "physics: "},
      {"build", "docs/library.md", "inflow 0.0001 m3/s"},
      {"steps", "docs/library.md", " d: lowest head "},
      {"query", "docs/library.md", " gpm"},
      {"layers", "docs/library.md", "2 layers"},
      {"materials", "docs/library.md", "fracture "},
  }));
  CAPTURE(example);
  const std::filesystem::path root(GWIO_SOURCE_DIR);
  CHECK(load(root / page).find(load(root / "docs/examples" / (example + ".cpp"))) !=
        std::string::npos);

  const Folder folder;
  std::filesystem::copy(root / "samples", folder.path(), std::filesystem::copy_options::recursive);
  std::filesystem::path program(GWIO_FEMCONV);
  program.replace_filename("example_" + example + program.extension().string());
  CHECK(run_in(folder.path(), as_word(program) + " >output") == 0);
  CHECK_THAT(load(folder / "output"), Catch::Contains(output));
}

}  // namespace gwio::testing
