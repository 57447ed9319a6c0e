#include "support/testing.hpp"

namespace gwio::testing {
namespace {

std::string findings_in(const std::string& file) {
  std::string lines;
  for (const Finding& finding : check(read_memory(file)))
    lines += finding.place + " " + finding.message + "\n";
  return lines;
}

}  // namespace

TEST_CASE("a data file is checked without its deck", "[flow123d]") {
  CHECK(findings_in("$Materials\n3\n1 31 2\n2 23 1 1 2\n1 -33 1 2 3\n$EndMaterials\n"
                    "$DualPorosity\n1 1.5 n_i\n7 0.3\n$EndDualPorosity\n") ==
        "material 1 is given again\n"
        "material 7 in $DualPorosity is not in $Materials\n"
        "material 2 has no positive definite conductivity\n"
        "material 1 in $DualPorosity has the porosity 1.5, outside 0..1\n");
  CHECK(findings_in(
            "$BoundaryConditions\n2\n0 1 5 2 9 1 0\n1 2 0 2 9 1 0\n$EndBoundaryConditions\n") ==
        "condition 1 is the second on side 1 of element 9\n");
  CHECK(findings_in("$Neighbours\n2\n0 11 2 1 0 2 1\n1 11 2 3 0 2 1\n$EndNeighbours\n") ==
        "neighbour 1 joins side 1 of element 2 again\n");
  for (const char* suffix : {".mtr", ".bcd", ".ngh", ".tbc", ".tic"}) {
    CHECK(findings_in(load(sample(std::string("fractured-rock/rock") + suffix))).empty());
  }
}

}  // namespace gwio::testing
