// Each family on its own: its `read` and `write`, and Flow123d's typed files.

#include "support/testing.hpp"

#include <gwio/feflow.hpp>
#include <gwio/flow123d.hpp>
#include <gwio/ftrans.hpp>
#include <gwio/gmsh.hpp>
#include <gwio/vtk.hpp>

namespace gwio::testing {

TEST_CASE("a family reads and writes its own formats, and refuses the others") {
  MemoryFiles files;
  const Model mesh = gmsh::read(sample("fractured-rock/rock.msh"));
  CHECK(diff(mesh, read(sample("fractured-rock/rock.msh"))).empty());
  feflow::write(mesh, "a.fem", {.files = &files});
  CHECK(feflow::read("a.fem", {.files = &files}).mesh.nodes == mesh.mesh.nodes);
  // Within one family, the suffix .ini is enough.
  flow123d::write(mesh, "a.ini", {.files = &files});
  CHECK(flow123d::read("a.ini", {.files = &files}).source.format == Format::flow123d);
  vtk::write(mesh, "a.vtu", {.files = &files});
  CHECK(files.contents.contains("a.vtu"));
  CHECK(ftrans::read(sample("ftrans-example/example.ini")).physics.mass);
  CHECK_THROWS_WITH(gmsh::read(sample("aquifer.fem")), Catch::Contains("expected a Gmsh file"));
  CHECK_THROWS_AS(gmsh::write(mesh, "b.msh", {.format = Format::fem, .files = &files}),
                  UnsupportedError);
}

TEST_CASE("a program that uses a family's namespace still gets the general read") {
  using namespace flow123d;
  CHECK(read(sample("aquifer.fem")).source.format == Format::fem);
}

TEST_CASE("a material is a conductivity, and its file keeps what is not") {
  MemoryFiles files;
  files.store("a.mtr",
              "$Materials\n2\n5 -33 1 2 4 granite\n6 21 0.5\n$EndMaterials\n$Storativity\n5 s\n6 "
              "1e-4\n$EndStorativity\n"
              "$Geometry\n6 2 0.01\n$EndGeometry\n$Sorption\n6 0 2 3 0.5\n$EndSorption\n"
              "$DualPorosity\n5 0.2 0.1 7 8\n$EndDualPorosity\n$Density\nunused\n$EndDensity\n");
  const flow123d::MaterialFile file = flow123d::read_mtr("a.mtr", {.files = &files});
  const flow123d::Material& rock = file.materials.at(0);
  const flow123d::Material& fracture = file.materials.at(1);
  CHECK((rock.dimension == 3 && rock.is_inverse &&
         rock.conductivity == std::vector<double>{1, 2, 4}));
  CHECK((!rock.storativity && rock.porosity == 0.2 &&
         rock.exchange_rates == std::vector<double>{7, 8}));
  CHECK((fracture.storativity == 1e-4 && fracture.cross_section == 0.01));
  CHECK((fracture.sorption.at(0).isotherm == Isotherm::freundlich &&
         fracture.sorption[0].parameter == 0.5));

  flow123d::write_mtr(file, "b.txt", {.files = &files});
  CHECK_THAT(files.contents.at("b.txt"),
             Catch::Contains("5 -33 1 2 4 granite\n") && Catch::Contains("5 s\n6 0.0001\n") &&
                 Catch::Contains("6 0 2 3 0.5\n") && Catch::Contains("$Density\nunused\n"));
  CHECK_THROWS_AS(flow123d::write_mtr({{{1, 2, {1, 2, 3, 4}}}}, "c.mtr", {.files = &files}),
                  ModelError);
}

TEST_CASE("neighbours and conditions are read and written by their types") {
  MemoryFiles files;
  flow123d::BoundaryFile conditions = flow123d::read_bcd(sample("fractured-rock/rock.bcd"));
  conditions.conditions.at(0).value = 42;
  flow123d::write_bcd(conditions, "a.fbc", {.files = &files});
  CHECK(flow123d::read_bcd("a.fbc", {.files = &files}).conditions.at(0).value == 42);
  flow123d::NeighbourFile neighbours;
  neighbours.neighbours.push_back({0, flow123d::NeighbourType::sides, {1, 2}, {0, 2}});
  flow123d::write_ngh(neighbours, "a.ngh", {.files = &files});
  CHECK_THAT(files.contents.at("a.ngh"), Catch::Contains("0 11 2 1 0 2 2\n"));
  CHECK(flow123d::read_ngh("a.ngh", {.files = &files}).neighbours.at(0).sides ==
        std::vector<Index>{0, 2});
}

}  // namespace gwio::testing
