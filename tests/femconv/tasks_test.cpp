#include "femconv/shell.hpp"

#include <sstream>

namespace gwio::testing {

TEST_CASE("the commands of the page of tasks run", "[tasks]") {
  const Shell femconv;
  std::filesystem::copy(sample("").parent_path(), femconv.folder.path(),
                        std::filesystem::copy_options::recursive);
  std::istringstream page(load(std::filesystem::path(GWIO_SOURCE_DIR) / "docs/tasks.md"));
  for (std::string line; std::getline(page, line);) {
    if (!line.starts_with("femconv ")) continue;
    const Outcome outcome = femconv(line.substr(line.find(' ')));
    CAPTURE(line, outcome.err);
    CHECK(outcome.status == 0);
  }
  CHECK_THAT(
      load(femconv.folder / "heads.csv"),
      Catch::StartsWith("point,time [d],x [m],y [m],z [m],hydraulic_head [m],drawdown [m]\n"));
  CHECK_THAT(load(femconv.folder / "pumping.gpkg"), Catch::StartsWith("SQLite format 3"));
  CHECK_THAT(load(femconv.folder / "heads.svg"), Catch::Contains(">hydraulic_head [m]<"));
  CHECK_THAT(load(femconv.folder / "cone.svg"), Catch::Contains(">observation point<"));
  const auto pumped = [&](const std::string& file) {
    return femconv("table " + file + " budget --json")
        .json()
        .at("rows")
        .at(1)
        .at("outflow")
        .get<double>();
  };
  CHECK(pumped("dry.dac") == Approx(1.5 * pumped("valley.dac")));
}

TEST_CASE("edits apply in the order given, and a bad one writes nothing", "[tasks]") {
  const Shell femconv;
  REQUIRE(femconv("edit site.fem a.fem --set 'recharge=1 + 1 mm/d' --scale 'recharge=3 @west' "
                  "--set 'storage_coefficient=0.1' --scale recharge=2")
              .status == 0);
  const std::vector<double> recharge = read(femconv.folder / "a.fem").field("recharge").data;
  CHECK(recharge.front() == Approx(0.012));
  CHECK(recharge.back() == Approx(0.004));
  const std::string before = femconv.contents();
  for (const char* words : {"edit site.fem a.fem --set 'recharge=1,5'",
                            "edit site.fem a.fem --set 'recharge=2 * q m/d'",
                            "edit site.fem a.fem --set 'recharge=1 @nowhere'",
                            "edit site.fem a.fem --condition 'flow river=1'", "edit site.fem a.fem",
                            "table site.fem nodes -o a.fem", "table site.fem curves -o a.csv",
                            "convert site.fem a.gpkg --crs utm"}) {
    CAPTURE(words);
    CHECK(femconv(words).status == 2);
  }
  CHECK(femconv.contents() == before);
}

}  // namespace gwio::testing
