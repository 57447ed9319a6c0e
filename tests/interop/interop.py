"""Gmsh, VTK and meshio open what femconv writes, and find the right things in it.

usage: FEMCONV=build/femconv python3 interop.py
"""
import math
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

import gmsh
import meshio
import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkVersion
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

SAMPLES = Path(__file__).resolve().parents[2] / "samples"
FEMCONV = Path(os.environ["FEMCONV"]).resolve()

# The linear and quadratic types, by Gmsh's number, and the size of the reference element.
REFERENCE_SIZES = {1: 2, 8: 2, 2: 1 / 2, 9: 1 / 2, 3: 4, 16: 4, 10: 4, 4: 1 / 6, 11: 1 / 6, 5: 8, 17: 8,
                   12: 8, 6: 1, 18: 1, 13: 1, 7: 4 / 3, 19: 4 / 3}


def read_grid(path):
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutput()


def cell_sizes(grid):
    sizes = vtkCellSizeFilter()
    sizes.SetInputData(grid)
    sizes.Update()
    data = sizes.GetOutput().GetCellData()
    return sum(vtk_to_numpy(data.GetArray(name)) for name in ("Length", "Area", "Volume"))


def sizes_by_gmsh(dimension):
    sizes = []
    for kind in gmsh.model.mesh.getElementTypes(dimension):
        points, weights = gmsh.model.mesh.getIntegrationPoints(kind, "Gauss3")
        sizes.extend(gmsh.model.mesh.getJacobians(kind, points)[1].reshape(-1, len(weights)) @ weights)
    return np.array(sizes)


class Interop(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        gmsh.initialize(["gmsh", "-v", "0"], False)
        self.addCleanup(gmsh.finalize)

    def convert(self, source, name, *flags, command="convert"):
        subprocess.run([FEMCONV, command, source, self.folder / name, "--quiet",
                        "--vtk-version", vtkVersion.GetVTKVersion(), *flags], check=True)
        return self.folder / name

    def reference_element(self, kind):
        _, dimension, _, count, coordinates, _ = gmsh.model.mesh.getElementProperties(kind)
        points = np.zeros((count, 3))
        points[:, :dimension] = np.reshape(coordinates, (count, dimension))
        gmsh.clear()
        entity = gmsh.model.addDiscreteEntity(dimension)
        gmsh.model.mesh.addNodes(dimension, entity, range(1, count + 1), points.ravel())
        gmsh.model.mesh.addElementsByType(entity, kind, [1], range(1, count + 1))
        gmsh.write(str(self.folder / "one.msh"))
        return self.folder / "one.msh"

    def test_every_cell_has_its_nodes_in_vtk_order(self):
        for kind, size in REFERENCE_SIZES.items():
            with self.subTest(kind=kind):
                grid = read_grid(self.convert(self.reference_element(kind), "one.vtu"))
                cell = grid.GetCell(0)
                points = vtk_to_numpy(grid.GetPoints().GetData())
                for edge in map(cell.GetEdge, range(cell.GetNumberOfEdges())):
                    ends = [points[edge.GetPointId(i)] for i in range(edge.GetNumberOfPoints())]
                    np.testing.assert_allclose(ends[2:], [(ends[0] + ends[1]) / 2][:len(ends) - 2], atol=1e-12)
                for face in map(cell.GetFace, range(cell.GetNumberOfFaces())):
                    on_face = points[[face.GetPointId(i) for i in range(face.GetNumberOfPoints())]]
                    self.assertEqual(np.linalg.matrix_rank(on_face - on_face[0], 1e-9), 2)
                # VTK cannot measure every quadratic cell, so its corners stand in for it.
                # The wedge of 18 nodes does not wind like that of 6 in every version, so it answers for its own sign.
                if kind == 13:
                    self.assertGreater(cell_sizes(grid)[0], 0)
                    continue
                if cell.GetCellDimension() == 3 and not cell.IsLinear():
                    corners = cell.GetNumberOfEdges() - cell.GetNumberOfFaces() + 2
                    ids = [cell.GetPointId(i) for i in range(corners)]
                    grid.Allocate(1)
                    grid.InsertNextCell({4: 10, 5: 14, 6: 13, 8: 12}[corners], corners, ids)
                self.assertAlmostEqual(cell_sizes(grid)[0], size)

    def test_a_layered_model_is_the_same_to_gmsh_vtk_and_meshio(self):
        source = SAMPLES / "aquifer.fem"
        grid = read_grid(self.convert(source, "plain.vtu"))
        volumes = cell_sizes(grid)
        self.assertGreater(volumes.min(), 0)
        array = grid.GetCellData().GetArray("conductivity_x")
        self.assertEqual(array.GetInformation().Get(array.UNITS_LABEL()), "m/d")
        for flag in ("--compress", "--ascii", "--binary"):
            path = self.convert(source, "other.vtu", flag)
            other = read_grid(path)
            np.testing.assert_array_equal(vtk_to_numpy(other.GetCellData().GetArray("conductivity_x")), vtk_to_numpy(array))
            np.testing.assert_array_equal(cell_sizes(other), volumes)
            np.testing.assert_array_equal(np.concatenate(meshio.read(path).cell_data["conductivity_x"]), vtk_to_numpy(array))
        for flags in (["--to", "msh41"], ["--to", "msh22"], ["--binary"], ["--to", "msh22", "--binary"]):
            with self.subTest(flags=flags):
                gmsh.clear()
                gmsh.open(str(self.convert(source, "model.msh", *flags)))
                self.assertGreater(sizes_by_gmsh(3).min(), 0)
                self.assertAlmostEqual(sizes_by_gmsh(3).sum() / volumes.sum(), 1, places=3)
                names = [gmsh.option.getString(f"View[{gmsh.view.getIndex(tag)}].Name") for tag in gmsh.view.getTags()]
                values = gmsh.view.getModelData(gmsh.view.getTags()[names.index("conductivity_x [m/d]")], 0)[2]
                np.testing.assert_array_equal(np.ravel(values), vtk_to_numpy(array))

    def test_gmsh_opens_every_sample_and_its_results(self):
        decks = [*SAMPLES.glob("*/*.ini"), *SAMPLES.glob("*/*.con")]
        self.assertGreaterEqual(len(decks), 3)
        for deck in decks:
            for command in ("convert", "solve"):
                with self.subTest(deck=deck.name, command=command):
                    gmsh.clear()
                    gmsh.open(str(self.convert(deck, "deck.msh", command=command)))
                    self.assertGreater(len(sizes_by_gmsh(2)), 0)
                    self.assertGreater(len(gmsh.view.getTags()), 0)

    def test_a_time_series_has_a_readable_frame_for_each_step(self):
        collection = self.convert(next(SAMPLES.glob("*.dac")), "run & more.pvd")
        frames = list(ElementTree.parse(collection).iter("DataSet"))
        self.assertGreater(len(frames), 1)
        for frame in frames:
            grid = read_grid(self.folder / frame.get("file"))
            self.assertEqual(grid.GetFieldData().GetArray("TimeValue").GetValue(0), float(frame.get("timestep")))
            self.assertEqual(grid.GetPointData().GetArray("hydraulic_head").GetNumberOfTuples(), grid.GetNumberOfPoints())

    def square(self, elements, more=""):
        path = self.folder / "square.msh"
        path.write_text("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n$EndNodes\n"
                        f"$Elements\n{len(elements)}\n" + "\n".join(elements) + f"\n$EndElements\n{more}")
        return path

    def test_gmsh_opens_what_other_programs_add_to_a_mesh(self):
        for tags in (("2 1 1", "2 1 1"), ("3 1 1 0", "3 2 2 1"), ("3 1 1 1", "3 2 2 2")):
            source = self.square([f"1 2 {tags[0]} 1 2 3", f"2 2 {tags[1]} 1 3 4"], "$Periodicity\n2\n2 1 1 0 0\n$EndPeriodicity\n")
            for flags in (["--to", "msh41"], ["--to", "msh22"], ["--to", "msh41", "--binary"], ["--to", "msh22", "--binary"]):
                with self.subTest(tags=tags, flags=flags):
                    gmsh.clear()
                    gmsh.open(str(self.convert(source, "other.msh", *flags)))
                    self.assertAlmostEqual(sizes_by_gmsh(2).sum(), 1)

    def test_the_ghosts_of_a_partition_stay_ghosts(self):
        gmsh.model.occ.addRectangle(0, 0, 0, 1, 1)
        gmsh.model.occ.synchronize()
        gmsh.model.mesh.generate(2)
        for option in ("PartitionCreateGhostCells", "PartitionSplitMeshFiles"):
            gmsh.option.setNumber(f"Mesh.{option}", 1)
        gmsh.model.mesh.partition(2)
        gmsh.write(str(self.folder / "part.msh"))

        def ghosts(path):
            gmsh.clear()
            gmsh.open(str(path))
            return sum(len(tags) for entity in gmsh.model.getEntities(2) if gmsh.model.getType(*entity) == "Ghost surface"
                       for tags in gmsh.model.mesh.getElements(*entity)[1])

        count = ghosts(self.folder / "part_1.msh")
        self.assertGreater(count, 0)
        self.assertEqual(ghosts(self.convert(self.folder / "part_1.msh", "copy.msh")), count)
        self.assertEqual(vtk_to_numpy(read_grid(self.convert(self.folder / "part_1.msh", "part.vtu")).GetCellGhostArray()).sum(), count)

    def test_meshio_reads_every_sample_as_vtu_and_with_full_rows(self):
        for source in [*SAMPLES.glob("*.fem"), *SAMPLES.glob("*.dac"), *SAMPLES.glob("*/*.con"), *SAMPLES.glob("*/rock.ini")]:
            grid = meshio.read(self.convert(source, "model.vtu"))
            for flags in (["--to", "msh41"], ["--to", "msh22"], ["--to", "msh41", "--binary"]):
                # In version 2.2, meshio 5 cuts element data wrongly if there are several types of element.
                if "msh22" in flags and len(grid.cells) > 1:
                    continue
                with self.subTest(source=source.name, flags=flags):
                    mesh = meshio.read(self.convert(source, "model.msh", "--full-rows", *flags), "gmsh")
                    np.testing.assert_array_equal(mesh.points, grid.points)
                    name = next(name for name in mesh.cell_data if not name.startswith("gmsh:"))
                    values, expected = (np.concatenate(data) for data in (mesh.cell_data[name], grid.cell_data[name.split(" [")[0]]))
                    np.testing.assert_array_equal(np.unique(values[~np.isnan(values)]), np.unique(expected[~np.isnan(expected)]))

    def test_a_viewer_finds_results_layers_and_conditions(self):
        results = read_grid(self.convert(next(SAMPLES.glob("*.dac")), "run.vtu")).GetPointData()
        self.assertEqual((results.GetScalars().GetName(), results.GetVectors().GetName()), ("hydraulic_head", "darcy_velocity"))
        grid = read_grid(self.convert(SAMPLES / "aquifer.fem", "model.vtu"))
        slices, z = vtk_to_numpy(grid.GetPointData().GetArray("slice")), vtk_to_numpy(grid.GetPoints().GetData())[:, 2]
        self.assertTrue((z[slices == 1] > z[slices == 2]).all())
        cells = read_grid(self.convert(SAMPLES / "aquifer.fem", "cells.vtu", "--condition-cells"))
        heads = [vtk_to_numpy(one.GetPointData().GetArray("flow_dirichlet")) for one in (grid, cells)]
        self.assertEqual(*(sorted(values[~np.isnan(values)]) for values in heads))
        self.assertGreater(cell_sizes(cells).sum(), 0)

    def test_gmsh_meshes_a_supermesh_to_its_area(self):
        gmsh.open(str(self.convert(Path(__file__).with_name("curved.smh"), "curved.geo")))
        gmsh.option.setNumber("Mesh.MeshSizeMax", 1)
        gmsh.model.mesh.generate(2)
        # A square of 100, with a half circle on one side and a parabola 30 high on another.
        self.assertAlmostEqual(abs(sizes_by_gmsh(2)).sum() / (100**2 + math.pi * 50**2 / 2 + 100 * 30 * 2 / 3), 1, places=3)

    def test_a_map_is_well_formed(self):
        root = ElementTree.parse(self.convert(SAMPLES / "valley.fem", "map.svg")).getroot()
        self.assertIn("flow dirichlet", [text.text for text in root.iter("{http://www.w3.org/2000/svg}text")])


if __name__ == "__main__":
    unittest.main()
