#include "support/testing.hpp"
#include "text/system.hpp"

#include <fstream>

#ifdef __linux__

namespace gwio::testing {
namespace {

std::size_t resident_bytes_of(const std::filesystem::path& mapped) {
  std::ifstream maps("/proc/self/smaps");
  std::string word;
  while (maps >> word && !word.ends_with(mapped.filename().string())) continue;
  while (maps >> word && word != "Rss:") continue;
  std::size_t kilobytes = 0;
  REQUIRE(maps >> kilobytes);
  return kilobytes * 1024;
}

TEST_CASE("a mapped file does not stay in memory behind its reader", "[text]") {
  constexpr std::size_t size = std::size_t{16} << 20;
  constexpr std::size_t piece = size / 64;
  const Folder folder;
  save(folder / "long-run.dac", std::string(size, '7'));
  const text::MappedFile file(folder / "long-run.dac");
  const std::string_view bytes = file.bytes();
  for (std::size_t start = 0; start < size; start += piece) {
    // Looking back stands in for a kernel that maps more than the page that was touched.
    const std::size_t behind = start % (4 * piece);
    REQUIRE(bytes.substr(start - behind, behind + piece).find('8') == std::string_view::npos);
    file.release(bytes.data() + start, bytes.data() + start + piece);
  }
  CHECK(resident_bytes_of(folder / "long-run.dac") < size / 8);
  CHECK(bytes.find_first_not_of('7') == std::string_view::npos);
}

}  // namespace
}  // namespace gwio::testing

#endif
