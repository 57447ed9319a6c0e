#include "femconv/shell.hpp"

namespace gwio::testing {

using Catch::Contains;

TEST_CASE("a deck's files spare those that only share their names", "[sparing]") {
  const Shell femconv;
  save(femconv.folder / "deck.msh", "my mesh");
  const std::string earlier =
      GENERATE(as<std::string>(), "", "[Input]\nMesh = other.msh # was \"deck.msh\"\n",
               "[Global]\nDescription = deck.msh\n", "[Input]\nMesh = ../deck.msh\n",
               "/*\nmesh = \"deck.msh\" */");
  if (!earlier.empty()) save(femconv.folder / "deck.ini", earlier);
  const Outcome first = femconv("convert site.fem deck.ini --to flow123d");
  CHECK_THAT(first.err,
             Contains("wrote deck.ini, ") && Contains("deck_2.msh") && Contains("--force"));
  CHECK(load(femconv.folder / "deck.msh") == "my mesh");
  const std::string contents = femconv.contents();
  CHECK(femconv("convert site.fem deck.ini --to flow123d --json").json()["files"][0] == "deck.ini");
  CHECK(femconv.contents() == contents);
  CHECK(femconv("convert site.fem deck.ini --to flow123d --force").status == 0);
  CHECK_THAT(load(femconv.folder / "deck.msh"), Catch::StartsWith("$MeshFormat"));
}

TEST_CASE("the same conversion again replaces its own files", "[sparing]") {
  const Shell femconv;
  const std::string output =
      GENERATE("'a & b.pvd'", "'my deck.con'", "'my deck.ini' --to flow123d", "a.ini --to ftrans",
               "out.txt --to vtu", "out.fem --to msh22", "out.dac --to svg", "out --to fem");
  CAPTURE(output);
  REQUIRE(femconv("convert site.fem " + output).status == 0);
  const std::string contents = femconv.contents();
  CHECK(femconv("convert site.fem " + output).status == 0);
  CHECK(femconv.contents() == contents);
}

TEST_CASE("two decks with one stem each keep their mesh", "[sparing]") {
  const Shell femconv;
  REQUIRE(femconv("convert site.fem a.ini --to flow123d").status == 0);
  const std::string mesh = load(femconv.folder / "a.msh");
  REQUIRE(femconv("convert site.fem a.con").status == 0);
  CHECK(load(femconv.folder / "a.msh") == mesh);
  CHECK_THAT(load(femconv.folder / "a.con"), Contains("a_2.msh"));
}

TEST_CASE("the output is no other input, and no model of another format", "[sparing]") {
  const Shell femconv;
  REQUIRE(femconv("convert site.fem deck.ini --to flow123d").status == 0);
  REQUIRE(femconv("convert site.fem data.msh").status == 0);
  save(femconv.folder / "two.fem", load(femconv.folder / "site.fem"));
  save(femconv.folder / "two.bak", load(femconv.folder / "site.fem"));
  save(femconv.folder / "damaged.fem", "CLASS (v.7)\n");
  const std::string command = GENERATE(
      "convert deck.ini deck.msh", "solve deck.ini ./deck.msh", "convert site.fem two.fem --to vtu",
      "convert site.fem two.bak --to vtu", "convert site.fem damaged.fem --to msh41",
      "convert site.fem site.fem --to vtu", "convert site.fem data.msh --merge data.msh");
  CAPTURE(command);
  const std::string contents = femconv.contents();
  const Outcome refused = femconv(command);
  CHECK(refused.status == 2);
  CHECK_THAT(refused.err, Contains("--force"));
  CHECK(femconv.contents() == contents);
  CHECK(femconv(command + " --force").status == 0);
  CHECK(femconv.contents() != contents);
}

TEST_CASE("a dash is standard input or output, for single files", "[sparing]") {
  const Shell femconv;
  const std::string model = load(femconv.folder / "site.fem");
  CHECK(femconv("convert - - <site.fem").out == model);
  CHECK(femconv("info - --json <site.fem").json()["nodes"] == 10);
  CHECK(femconv("diff - site.fem <site.fem").status == 0);
  CHECK_THAT(femconv("solve - - --to vtu --ascii <site.fem").out, Catch::StartsWith("<?xml"));
  const Outcome deck = femconv("convert site.fem - --to flow123d");
  CHECK((deck.status == 2 && deck.out.empty()));
  CHECK(femconv("convert site.fem - --json").status == 2);
#ifndef _WIN32
  CHECK(femconv("convert site.fem - >/dev/full").status == 2);
#endif
  CHECK(femconv.folder.names() == std::vector<std::string>{"site.fem"});
}

// Windows has no gzip to make the files with.
#ifndef _WIN32
TEST_CASE("gzipped input opens, and its damage is found", "[sparing]") {
  const Shell femconv;
  REQUIRE(femconv("diff site.fem a.fem.gz", "gzip -c site.fem >a.fem.gz").status == 0);
  CHECK(
      femconv("diff site.fem b.gz", "(head -n 5 site.fem | gzip; tail -n +6 site.fem | gzip) >b.gz")
          .status == 0);
  std::string packed = load(femconv.folder / "a.fem.gz");
  CHECK_THAT(refusal(packed.substr(0, packed.size() - 4)).remedy, Contains("cut short"));
  packed[packed.size() - 6] ^= 1;
  CHECK_THAT(refusal(packed).message, Contains("damaged"));
  CHECK_THAT(
      femconv("info z.gz --limit inflated_size=1000000", "head -c 9000000 /dev/zero | gzip >z.gz")
          .err,
      Contains("inflated_size"));
  CHECK(femconv("convert a.fem.gz a.fem.gz").status == 2);
}
#endif

TEST_CASE("a well-known suffix is not taken for a slip", "[sparing]") {
  const Shell femconv;
  CHECK_THAT(femconv("convert site.fem a.shp").err, !Contains("did you mean") && Contains("--to"));
  CHECK_THAT(femconv("convert site.fem a.vtuu").err, Contains("did you mean '.vtu'"));
}

}  // namespace gwio::testing
