#include "support/testing.hpp"

#include <cstdlib>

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
  const auto program = std::filesystem::path(GWIO_FEMCONV).replace_filename("example_" + example);
  CHECK(std::system(("cd '" + folder.path().string() + "' && '" + program.string() + "' >output")
                        .c_str()) == 0);
  CHECK_THAT(load(folder / "output"), Catch::Contains(output));
}

}  // namespace gwio::testing
