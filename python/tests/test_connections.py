import sys

import meshio
import numpy as np
import pytest

import gwio


def test_tables(strip):
    solved = gwio.solve(strip, native=True).model
    observed = solved.table("observations")
    assert observed["point"].tolist() == ["middle"]
    assert observed["hydraulic_head [m]"].tolist() == pytest.approx([15])
    probed = solved.table("observations", at=np.array([[10, 1], [80, 2]]), units=False)
    assert probed["hydraulic_head"].tolist() == pytest.approx([19, 12])
    assert probed.attrs["units"]["hydraulic_head"] == "m"
    assert solved.table("observations", at={"a": (10, 1)})["point"].tolist() == ["a"]
    assert len(strip.table("elements", sets=["east"])) == 5


@pytest.mark.filterwarnings("ignore:.*do not balance")
def test_the_budget_has_the_rate_of_the_well(pumping):
    well = next(one for one in pumping.conditions if one.kind == "well")
    rate = well.values_at(pumping.results.times[1])[0]
    budget = pumping.table("budget", steps=[1], units=False).set_index("term")
    assert budget.loc["well", "outflow"] == pytest.approx(rate)


@pytest.mark.parametrize(
    ("package", "call"),
    [
        ("pandas", lambda model: model.table("nodes")),
        ("meshio", gwio.Model.to_meshio),
        ("pyvista", gwio.Model.to_pyvista),
    ],
)
def test_a_missing_package_is_named(strip, monkeypatch, package, call):
    monkeypatch.setitem(sys.modules, package, None)
    with pytest.raises(ImportError, match=rf"gwio\[{package}\]"):
        call(strip)


def test_meshio_gets_prisms_sets_and_units_and_gives_them_back(root):
    model = gwio.read(root / "samples/aquifer.fem")
    mesh = model.to_meshio()
    assert mesh.cells[0].type == "wedge"
    np.testing.assert_array_equal(mesh.cells[0].data, model.mesh.elements)
    np.testing.assert_array_equal(mesh.cell_sets["window"][0], model.set("window").indices)
    back = gwio.from_meshio(mesh)
    np.testing.assert_array_equal(back.mesh.elements, model.mesh.elements)
    np.testing.assert_array_equal(back.set("river").indices, np.sort(model.set("river").indices))
    own, other = model.field("conductivity_x"), back.field("conductivity_x")
    assert (other.unit, other.quantity) == ("m/d", own.quantity)
    np.testing.assert_array_equal(other.values, own.values)


def test_a_mesh_of_meshio_becomes_a_model():
    mesh = meshio.Mesh(
        [[0.0, 0], [2, 0], [0, 2], [2, 2], [4, 1]],
        [("quad", [[0, 1, 3, 2]]), ("triangle", [[1, 4, 3]])],
        cell_data={"conductivity": [[1.0], [2.0]], 'a & "b"': [[3], [4]]},
        cell_sets={"tip": [None, np.array([0])]},
    )
    model = gwio.from_meshio(mesh, units={"conductivity": "ft/d"})
    assert model.mesh.measures().tolist() == [4, 2]
    assert model.field("conductivity").factor_to("m/d") == pytest.approx(0.3048)
    assert model.field('a & "b"').values.tolist() == [3, 4]
    assert model.set("tip").indices.tolist() == [1]
    assert [part.tolist() for part in model.to_meshio().cell_sets["tip"]] == [[], [0]]


def test_pyvista_gets_upright_prisms_and_the_chosen_step(root, pumping):
    model = gwio.read(root / "samples/aquifer.fem")
    volumes = model.to_pyvista().compute_cell_sizes()["Volume"]
    assert volumes.min() > 0
    assert volumes.sum() == pytest.approx(model.mesh.measures().sum())
    heads = pumping.results[2].field("hydraulic_head").values
    np.testing.assert_array_equal(pumping.to_pyvista(2)["hydraulic_head"], heads)
    assert len(pumping.results) == 6
