#include "../../fuzz/checks/harness.hpp"
#include "support/testing.hpp"

namespace gwio::testing {

TEST_CASE("the fuzzers' seeds and past faults pass their checks") {
  std::size_t inputs = 0;
  for (const char* kind : {"seeds", "regressions"}) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(
             std::filesystem::path(GWIO_SOURCE_DIR) / "fuzz" / kind)) {
      if (!entry.is_regular_file()) continue;
      CAPTURE(entry.path());
      const std::string target = entry.path().parent_path().filename().string();
      const std::string input = load(entry.path());
      const std::string fault = fuzz::find_fault(target, input, fuzz::Conversions::all);
      CAPTURE(fault);
      CHECK(fault.empty());
      const bool is_refused = entry.path().filename().string().starts_with("refused-");
      CHECK(fuzz::is_readable(target, input) != is_refused);
      ++inputs;
    }
  }
  CHECK(inputs > 25);
}

}  // namespace gwio::testing
