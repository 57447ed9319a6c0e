"""Today's VTK finds in a .vtkhdf file what it finds in each frame of a .pvd.

usage: FEMCONV=build/femconv python3 vtkhdf.py
"""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOHDF import vtkHDFReader
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

SAMPLES = Path(__file__).resolve().parents[2] / "samples"
FEMCONV = Path(os.environ["FEMCONV"]).resolve()


def arrays_of(grid):
    found = {
        "points": vtk_to_numpy(grid.GetPoints().GetData()),
        "nodes": vtk_to_numpy(grid.GetCells().GetConnectivityArray()),
        "offsets": vtk_to_numpy(grid.GetCells().GetOffsetsArray()),
    }
    for place, data in (("point", grid.GetPointData()), ("cell", grid.GetCellData())):
        for i in range(data.GetNumberOfArrays()):
            found[place, data.GetArrayName(i).replace("/", ":")] = vtk_to_numpy(data.GetArray(i))
    return found


class Series(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def require_same_frames(self, command, source):
        for name in ("a.pvd", "a.vtkhdf"):
            subprocess.run([FEMCONV, command, source, self.folder / name, "--quiet"], check=True)
        series = vtkHDFReader()
        series.SetFileName(str(self.folder / "a.vtkhdf"))
        series.UpdateInformation()
        frames = list(ElementTree.parse(self.folder / "a.pvd").iter("DataSet"))
        self.assertEqual(series.GetNumberOfSteps(), len(frames))
        for frame in frames:
            single = vtkXMLUnstructuredGridReader()
            single.SetFileName(str(self.folder / frame.get("file")))
            single.Update()
            series.UpdateTimeStep(float(frame.get("timestep")))
            got, want = arrays_of(series.GetOutputDataObject(0)), arrays_of(single.GetOutput())
            self.assertEqual(got.keys(), want.keys())
            for name, values in want.items():
                np.testing.assert_array_equal(got[name], values, str(name))
        return len(frames)

    def test_results_of_feflow(self):
        self.assertGreater(self.require_same_frames("convert", SAMPLES / "pumping.dac"), 1)

    def test_a_model_without_steps(self):
        self.assertEqual(self.require_same_frames("convert", SAMPLES / "aquifer.fem"), 1)

    def test_more_steps_than_one_node_of_the_index_holds(self):
        for source in (SAMPLES / "fractured-rock").iterdir():
            text = source.read_text().replace("Save_step = 1e7", "Save_step = 2e5")
            (self.folder / source.name).write_text(text)
        self.assertEqual(self.require_same_frames("solve", self.folder / "rock.ini"), 201)


if __name__ == "__main__":
    unittest.main()
