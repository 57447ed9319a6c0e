"""GDAL opens and validates femconv's GeoPackages, and a model converges on Gmsh's finer meshes.

usage: FEMCONV=build/femconv python3 geopackage.py
"""

import csv
import io
import os
import statistics
import subprocess
import tempfile
import unittest
from pathlib import Path

import gmsh
from osgeo import ogr
from osgeo_utils.samples import validate_gpkg

SAMPLES = Path(__file__).resolve().parents[2] / "samples"
FEMCONV = Path(os.environ["FEMCONV"]).resolve()


def gap(heads, others):
    return statistics.median(abs(a - b) for a, b in zip(heads, others, strict=True))


class Gis(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def femconv(self, *words):
        return subprocess.run(
            [FEMCONV, *words, "-q"], cwd=self.folder, check=True, stdout=subprocess.PIPE, text=True
        ).stdout

    def package(self, source, *flags):
        self.femconv("convert", source, "out.gpkg", *flags)
        validate_gpkg.check(str(self.folder / "out.gpkg"), extra_checks=True, warning_as_error=True)
        return ogr.Open(str(self.folder / "out.gpkg"), update=1)

    def test_a_slice_covers_the_supermesh_in_the_given_system(self):
        package = self.package(SAMPLES / "aquifer.fem", "--slice", "2", "--crs", "EPSG:25833")
        elements = package.GetLayerByName("elements")
        self.assertEqual(elements.GetSpatialRef().GetName(), "ETRS89 / UTM zone 33N")
        self.assertEqual(
            {
                (one["layer"], one["conductivity_x"] < 10)
                for one in elements
                if one["sets"] == "aquitard"
            },
            {(2, True)},
        )
        areas = [
            sum(
                one.GetGeometryRef().GetArea()
                for one in package.GetLayerByName(name)
                if one.GetGeometryRef().GetDimension() == 2
            )
            for name in ("elements", "supermesh")
        ]
        self.assertAlmostEqual(areas[0] / areas[1], 1, delta=0.01)

    def test_the_index_finds_a_well_and_follows_an_edit(self):
        package = self.package(SAMPLES / "pumping.dac", "--steps", "3")
        conditions = package.GetLayerByName("conditions")
        self.assertIsNone(conditions.GetSpatialRef().GetAuthorityCode(None))
        self.assertTrue(conditions.TestCapability(ogr.OLCFastSpatialFilter))
        conditions.SetSpatialFilterRect(-1, -1, 1, 1)
        (well,) = conditions
        self.assertEqual(well["kind"], "well")
        well.SetGeometry(ogr.CreateGeometryFromWkt("POINT (7 7)"))
        conditions.SetFeature(well)
        conditions.SetSpatialFilterRect(6, 6, 8, 8)
        self.assertEqual([one["kind"] for one in conditions], ["well"])

    def test_contours_of_a_plane_are_where_its_formula_says(self):
        self.femconv("edit", SAMPLES / "pumping.dac", "plane.fem", "--set", "initial_head=x / 100")
        package = self.package("plane.fem", "--contours", "2")
        lines = list(package.GetLayerByName("contours"))
        self.assertEqual([line["level"] for line in lines], [-4, -2, 0, 2, 4])
        for line in lines:
            self.assertLess(
                max(abs(x - 100 * line["level"]) for x, _ in line.GetGeometryRef().GetPoints()),
                1e-6,
            )

    def test_names_stay_text(self):
        names = ["a'); DROP TABLE nodes; --", "FID", "Geom"]
        data = "".join(
            f'$ElementData\n1\n"{name}"\n0\n3\n0\n1\n1\n1 {value}\n$EndElementData\n'
            for value, name in enumerate(names)
        )
        (self.folder / "odd.msh").write_text(
            "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
            "$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n$EndNodes\n"
            "$Elements\n1\n1 2 0 1 2 3\n$EndElements\n" + data
        )
        package = self.package("odd.msh")
        (element,) = package.GetLayerByName("elements")
        self.assertEqual([element[name] for name in (names[0], "FID (2)", "Geom (2)")], [0, 1, 2])
        self.assertEqual(package.GetLayerByName("nodes").GetFeatureCount(), 3)

    def remeshed_heads(self, model, sizes):
        self.femconv("convert", model, "valley.geo")
        # At any one point the error scatters from mesh to mesh, so a hundred are taken.
        elements = list(csv.DictReader(io.StringIO(self.femconv("table", model, "elements"))))
        probes = [
            f"--at={row['x [m]']},{row['y [m]']}" for row in elements[:: len(elements) // 100]
        ]
        for size in sizes:
            gmsh.initialize()
            gmsh.option.setNumber("General.Verbosity", 0)
            gmsh.open(str(self.folder / "valley.geo"))
            gmsh.option.setNumber("Mesh.MeshSizeMax", size)
            gmsh.model.mesh.generate(2)
            gmsh.write(str(self.folder / "fine.msh"))
            gmsh.finalize()
            self.femconv("edit", "fine.msh", "fine.fem", "--from-model", model)
            self.femconv("solve", "fine.fem", "fine.dac", "--native")
            rows = csv.DictReader(
                io.StringIO(self.femconv("table", "fine.dac", "observations", *probes))
            )
            yield [float(row["hydraulic_head [m]"]) for row in rows]

    def test_heads_converge_in_the_remeshing_loop(self):
        # Without zones, whose borders each mesh cuts in its own way, the error falls with the
        # square of the size.
        self.femconv(
            "edit",
            SAMPLES / "valley.fem",
            "even.fem",
            "--set",
            "transmissivity=500",
            "--set",
            "recharge=0.0004",
        )
        coarse, fine, finest = self.remeshed_heads("even.fem", (240, 60, 30))
        self.assertLess(gap(fine, finest), gap(coarse, finest) / 4)
        # With them, the heads settle within a hundredth of the 16 m between the valley's ends.
        self.assertLess(gap(*self.remeshed_heads(SAMPLES / "valley.fem", (60, 30))), 0.16)


if __name__ == "__main__":
    unittest.main()
