#include "support/testing.hpp"

#include <sys/stat.h>

namespace gwio::testing {
namespace {

// The sample deck in a folder of its own, with another name for its mesh.
std::filesystem::path deck_naming(const Folder& folder, const std::string& mesh) {
  std::filesystem::copy(sample("fractured-rock"), folder / "deck");
  std::filesystem::copy(sample("fractured-rock/rock.msh"), folder / "outside.msh");
  std::filesystem::path control = folder / "deck/rock.ini";
  save(control, replaced(load(control), "= rock.msh", "= " + mesh));
  return control;
}

}  // namespace

TEST_CASE("a refusal names the limit, the place and the way to raise it") {
  MemoryFiles files = all_samples();
  files.store("outer.con", "{ INCLUDE_RECORD = \"inner.con\" }");
  files.store("inner.con", "{ INCLUDE_RECORD = \"rock.con\" }");
  using Member = std::uint64_t Limits::*;
  const auto [name, limit, member] = GENERATE(table<std::string, std::string, Member>(
      {{"valley.fem", "entities", &Limits::entities},
       {"rock.msh", "entities", &Limits::entities},
       {"example.ini", "entities", &Limits::entities},
       {"valley.fem", "expansion", &Limits::expansion},
       {"rock.con", "nesting_depth", &Limits::nesting_depth},
       {"outer.con", "include_depth", &Limits::include_depth}}));
  CAPTURE(name, limit);
  ReadOptions options{.files = &files};
  CHECK(read(name, options).mesh.element_count() > 1);
  options.limits.expansion_per_byte = 0;
  options.limits.*member = 1;
  try {
    read(name, options);
    FAIL("the input was accepted");
  } catch (const LimitError& error) {
    CHECK(error.where().line > 0);
    CHECK_THAT(error.diagnostic().remedy,
               Catch::Contains("Limits::" + limit) && !Catch::Contains("femconv"));
  }
}

#ifndef _WIN32
TEST_CASE("a deck that names a pipe or a folder is refused at that name") {
  const Folder folder;
  REQUIRE(mkfifo((folder / "pipe").c_str(), 0600) == 0);
  const auto [mesh, found] = GENERATE(
      table<std::string, std::string>({{"../pipe", "found a pipe"}, {"..", "found a folder"}}));
  CHECK_THROWS_WITH(read(deck_naming(folder, mesh)),
                    Catch::Contains("rock.ini:11:8") && Catch::Contains(found));
}
#endif

TEST_CASE("a confined deck reaches nothing outside its folder") {
  const Folder folder;
  const std::string mesh = GENERATE(as<std::string>(), "../outside.msh", "..\\OUTSIDE.msh",
                                    "link.msh", "LINK.msh", "${INPUT}/../../outside.msh");
  const std::filesystem::path control = deck_naming(folder, mesh);
#ifdef _WIN32
  if (mesh == "link.msh" || mesh == "LINK.msh") return;
#else
  std::filesystem::create_symlink("../outside.msh", folder / "deck/link.msh");
#endif
  std::filesystem::create_directory(folder / "deck/input");
  CAPTURE(mesh);
  CHECK(read(control).mesh.element_count() > 0);
  CHECK_THROWS_WITH(read(control, {.confine_to_folder = true}),
                    Catch::Contains("reading is confined"));
  CHECK(read(folder / "deck/rock.con", {.confine_to_folder = true}).mesh.element_count() > 0);
}

}  // namespace gwio::testing
