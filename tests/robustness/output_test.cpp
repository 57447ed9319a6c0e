#include "support/problems.hpp"

#include <sys/stat.h>
#include <unistd.h>

namespace gwio::testing {

namespace fs = std::filesystem;

TEST_CASE("a deck that cannot be finished leaves every earlier file in place") {
  const Folder folder;
  const Model model = flow_model(grid(ElementType::triangle, {1, 1, 1}));
  save(folder / "a.ini", "earlier");
  save(folder / "a.msh", "earlier mesh");
  SECTION("a folder is in the way of one file") {
    fs::create_directory(folder / "a.ngh");
    CHECK_THROWS_AS(write(model, folder / "a.ini", {.format = Format::flow123d, .force = true}),
                    FileError);
  }
  SECTION("a folder appears while the files are written") {
    const auto obstruct = [&](const Progress& progress) {
      if (progress.fraction == 1) save(folder / "a.ngh/inside", "");
      return true;
    };
    CHECK_THROWS_AS(write(model, folder / "a.ini", {Format::flow123d, {{}, obstruct}}), FileError);
  }
  CHECK(load(folder / "a.ini") == "earlier");
  CHECK(load(folder / "a.msh") == "earlier mesh");
  CHECK(folder.names() == std::vector<std::string>{"a.ini", "a.msh", "a.ngh"});
}

TEST_CASE("a deck's files never replace its input") {
  const Folder folder;
  write({{}, grid(ElementType::quadrangle, {1, 1, 1})}, folder / "site.msh");
  const std::string input = load(folder / "site.msh");
  write(read(folder / "site.msh"), folder / "site.ini", {Format::flow123d});
  CHECK(load(folder / "site.msh") == input);
  CHECK(read(folder / "site.ini").mesh.element_count() == 2);
}

#ifndef _WIN32
TEST_CASE("output goes through a link, and keeps the file's permissions") {
  const Folder folder;
  save(folder / "real.msh", "earlier");
  fs::permissions(folder / "real.msh", fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink("real.msh", folder / "link.msh");
  write({{}, grid(ElementType::line, {3, 1, 1})}, folder / "link.msh");
  CHECK(fs::is_symlink(folder / "link.msh"));
  CHECK(read(folder / "real.msh").mesh.nodes.size() == 4);
  CHECK(fs::status(folder / "real.msh").permissions() ==
        (fs::perms::owner_read | fs::perms::owner_write));
}
#endif

TEST_CASE("a read-only file or folder is left as it is") {
  const Folder folder;
  const Model model{{}, grid(ElementType::line, {3, 1, 1})};
  save(folder / "a.msh", "earlier");
  const fs::perms writing =
      fs::perms::owner_write | fs::perms::group_write | fs::perms::others_write;
  SECTION("the file") {
    fs::permissions(folder / "a.msh", writing, fs::perm_options::remove);
    CHECK_THROWS_WITH(write(model, folder / "a.msh"), Catch::Contains("the file is read-only"));
  }
#ifndef _WIN32
  SECTION("the folder") {
    fs::permissions(folder.path(), writing, fs::perm_options::remove);
    // Permissions do not bind the superuser.
    const uid_t user = geteuid();
    constexpr uid_t nobody = 65534;
    REQUIRE(seteuid(user == 0 ? nobody : user) == 0);
    CHECK_THROWS_WITH(write(model, folder / "a.msh"),
                      Catch::Contains("cannot write: Permission denied"));
    REQUIRE(seteuid(user) == 0);
    fs::permissions(folder.path(), fs::perms::owner_write, fs::perm_options::add);
  }
#endif
  CHECK(load(folder / "a.msh") == "earlier");
  CHECK(folder.names() == std::vector<std::string>{"a.msh"});
}

TEST_CASE("what is no regular file is refused at once, by name") {
  const Folder folder;
#ifndef _WIN32
  REQUIRE(mkfifo((folder / "pipe.msh").c_str(), 0600) == 0);
  CHECK_THROWS_WITH(read(folder / "pipe.msh"), Catch::Contains("found a pipe"));
  CHECK_THROWS_WITH(write({}, folder / "pipe.msh"), Catch::Contains("not a regular file"));
#endif
  CHECK_THROWS_WITH(read(folder.path()), Catch::Contains("found a folder"));
  CHECK_THROWS_WITH(write({}, folder / "nowhere/a.msh"), Catch::Contains("cannot write"));
  CHECK_THAT(refusal("").message, Catch::Contains("an empty file"));
  CHECK_THAT(refusal("PK\x03\x04zip").message, Catch::Contains("an archive"));
}

TEST_CASE("a deck is refused rather than written with a number that its program cannot read") {
  Model model = flow_model(grid(ElementType::triangle, {1, 1, 1}));
  model.physics.mass = model.physics.transient_transport = true;
  const Format format = GENERATE(Format::flow123d, Format::con, Format::ftrans);
  CHECK(written(model, "a.ini", {format}).read().mesh.element_count() == 2);
  SECTION("a value") { add_field(model, Quantity::porosity, constant(0.2)).data[1] = HUGE_VAL; }
  SECTION("a coordinate") { model.mesh.nodes[0][1] = missing; }
  SECTION("the end") { model.time.end = HUGE_VAL; }
  CHECK_THROWS_AS(written(model, "a.ini", {format}), ModelError);
}

}  // namespace gwio::testing
