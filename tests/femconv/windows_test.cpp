// What happens only on Windows.

#ifdef _WIN32

#include "text/windows.hpp"
#include "femconv/shell.hpp"
#include "text/paths.hpp"
#include "text/system.hpp"

#include <winioctl.h>

namespace gwio::testing {
namespace {

// A file as another program holds it: a spreadsheet lets others read it, and no more.
class HeldFile {
 public:
  explicit HeldFile(const std::filesystem::path& path, DWORD sharing = FILE_SHARE_READ)
      : handle_(CreateFileW(path.c_str(), GENERIC_READ | GENERIC_WRITE, sharing, nullptr,
                            OPEN_ALWAYS, 0, nullptr)) {
    REQUIRE(handle_ != INVALID_HANDLE_VALUE);
  }
  HeldFile(const HeldFile&) = delete;
  HeldFile& operator=(const HeldFile&) = delete;
  ~HeldFile() { CloseHandle(handle_); }

  HANDLE handle() const { return handle_; }

 private:
  HANDLE handle_;
};

}  // namespace

TEST_CASE("an output that is open elsewhere is named, and nothing changes", "[windows]") {
  const Shell femconv;
  write(flow_model(grid(ElementType::triangle, {3, 3, 1})), femconv.folder / "other.fem");
  const auto [verb, output] = GENERATE(table<std::string, std::string>(
      {{"convert", "deck.ini --to flow123d"}, {"convert", "a.vtu"}, {"table", "nodes -o a.csv"}}));
  REQUIRE(femconv(verb + " site.fem " + output).status == 0);
  const std::string before = femconv.contents();
  for (const std::string& name : femconv.folder.names()) {
    if (name.ends_with(".fem")) continue;
    CAPTURE(name);
    {
      const HeldFile held(femconv.folder / name);
      const Outcome outcome = femconv(verb + " other.fem " + output);
      CHECK(outcome.status == 2);
      CHECK_THAT(
          outcome.err,
          Catch::Contains(name + ": error: cannot write: another program has the file open"));
    }
    CHECK((femconv.contents() == before));
  }
}

TEST_CASE("an input that is open elsewhere is read if that program allows it", "[windows]") {
  const Shell femconv;
  const bool is_shared = GENERATE(true, false);
  const HeldFile held(femconv.folder / "site.fem", is_shared ? FILE_SHARE_READ : 0);
  const Outcome outcome = femconv("info site.fem");
  CHECK(outcome.status == (is_shared ? 0 : 2));
  if (!is_shared) CHECK_THAT(outcome.err, Catch::Contains("another program has the file open"));
}

TEST_CASE("paths have drives, backslashes, or two slashes as on a network", "[windows]") {
  const Shell femconv;
  const std::string full = femconv.folder.path().string();
  const std::string slashed = "//./" + text::to_utf8(femconv.folder.path()) + "/";
  const std::array<std::string, 6> starts{
      full + "\\", full.substr(0, 2),     ".\\",
      slashed,     full.substr(2) + "\\", "\\\\.\\" + full + "\\"};
  const std::string start = starts.at(GENERATE(0U, 1U, 2U, 3U, 4U, 5U));
  CAPTURE(start);
  for (const std::string name : {"a.yaml", "a.pvd"}) {
    const Outcome there = femconv("convert '" + start + "site.fem' '" + start + name + "'");
    const Outcome back = femconv("convert '" + start + name + "' b.msh --confine");
    CAPTURE(there.err, back.err);
    REQUIRE(there.status == 0);
    REQUIRE(back.status == 0);
    CHECK(read(femconv.folder / "b.msh").mesh.nodes.size() == 10);
  }
}

TEST_CASE("a network path stays one", "[windows]") {
  CHECK(text::to_utf8(L"\\\\server\\share\\a.fem") == "//server/share/a.fem");
  CHECK(text::absolute_path(L"\\\\server\\share\\b\\..\\a.fem").native() ==
        L"\\\\server\\share\\a.fem");
}

TEST_CASE("a name in another case is the same file", "[windows]") {
  const Shell femconv;
  REQUIRE(femconv("convert site.fem deck.yaml").status == 0);
  const std::size_t files = femconv.folder.names().size();
  CHECK(femconv("convert SITE.FEM DECK.YAML").status == 0);
  CHECK(femconv.folder.names().size() == files);
  const std::string before = femconv.contents();
  CHECK(femconv("convert deck.yaml Deck.Msh").status == 2);
  CHECK(femconv("solve site.fem SITE.FEM").status == 2);
  CHECK((femconv.contents() == before));
}

TEST_CASE("the name of a device is refused", "[windows]") {
  const Shell femconv;
  CHECK(femconv("convert site.fem NUL --to vtu").status == 2);
  CHECK(femconv("info NUL").status == 2);
  CHECK(femconv.folder.names() == std::vector<std::string>{"site.fem"});
}

TEST_CASE("a file of more than 4 GB is read to its end", "[windows]") {
  const Folder folder;
  constexpr std::int64_t gap = std::int64_t{5} << 30;
  {
    const HeldFile file(folder / "huge");
    DWORD done = 0;
    DeviceIoControl(file.handle(), FSCTL_SET_SPARSE, nullptr, 0, nullptr, 0, &done, nullptr);
    REQUIRE(SetFilePointerEx(file.handle(), {.QuadPart = gap}, nullptr, FILE_BEGIN));
    REQUIRE(WriteFile(file.handle(), "end", 3, &done, nullptr));
  }
  const text::MappedFile file(folder / "huge");
  REQUIRE(file.bytes().size() == gap + 3);
  CHECK(file.bytes().substr(gap) == "end");
}

}  // namespace gwio::testing

#endif
