import copy
import pickle

import numpy as np
import pytest

import gwio


def head_at(model, point):
    solved = gwio.solve(model, native=True).model
    return solved.interpolate(solved.results[-1].field("hydraulic_head"), point)[0]


def test_writing_to_arrays_changes_the_file(valley, tmp_path):
    total = valley.field("transmissivity").values.sum()
    valley.field("transmissivity").values[:] *= 2
    valley.mesh.nodes[valley.mesh.nodes[:, 0] == 6000, 0] += 1000
    valley.mesh.elements[0] = np.roll(valley.mesh.elements[0], 1)
    valley.conditions[1].values *= 0.5
    assert gwio.write(valley, tmp_path / "new.fem").lossless
    again = gwio.read(str(tmp_path / "new.fem"))
    assert again.field("transmissivity").values.sum() == pytest.approx(2 * total)
    assert again.mesh.nodes[:, 0].max() == 7000
    assert again.mesh.connectivity[:3].tolist() == valley.mesh.elements[0].tolist()
    assert again.conditions[1].values.max() == 700
    assert again.source.files == (tmp_path / "new.fem",)


def test_arrays_are_no_copies_but_a_copy_shares_none(valley):
    assert np.shares_memory(valley.mesh.nodes, valley.mesh.nodes)
    assert np.shares_memory(valley.mesh.elements, valley.mesh.connectivity)
    for other in (valley.copy(), copy.copy(valley), copy.deepcopy(valley)):
        assert not np.shares_memory(valley.mesh.nodes, other.mesh.nodes)
        assert gwio.diff(valley, other) == []


def test_what_would_not_reach_the_model_cannot_be_written(pumping):
    step = pumping.results[0]
    well = next(one for one in pumping.conditions if one.series is not None)
    for array in (pumping.mesh.node_ids, pumping.mesh.types, step.fields[0].values, well.values):
        with pytest.raises(ValueError, match="read-only"):
            array[:] = 1
    with pytest.raises(gwio.ModelError):
        step.fields[0].unit = "ft"


def test_two_zones_in_series_give_the_head_of_the_closed_form(strip):
    assert head_at(strip, (25, 3)) == pytest.approx(17.5)
    strip.scale_field("transmissivity", 3, set="east")
    assert head_at(strip, (50, 5)) == pytest.approx((20 * 50 + 10 * 150) / 200)
    balance = gwio.solve(strip, native=True).balances[0]
    flow = 10 * 10 / (50 / 50 + 50 / 150)
    assert balance.inflow == pytest.approx(flow / (86400 if balance.unit == "m3/s" else 1))
    assert balance.exchanges[0].kind == "dirichlet"


def test_edits_take_formulas_units_and_series(strip):
    strip.set_field("transmissivity", "x / 86400", unit="m2/s", set="east")
    field = strip.field("transmissivity")
    assert field.values[[0, 9]] * field.factor_to("m2/d") == pytest.approx([50, 95])
    strip.set_condition("flow dirichlet", strip.add_time_series([0, 10], [4, 6]), set="outlet")
    outlet = next(one for one in strip.conditions if 20 in one.indices)
    assert outlet.values_at(5) == pytest.approx([5, 5])
    strip.remove_condition("flow", set="outlet")
    assert [one.indices.tolist() for one in strip.conditions] == [[0, 1]]
    with pytest.raises(gwio.ParseError):
        strip.set_field("transmissivity", "x +")


def test_a_field_has_axes_for_its_levels_and_components(strip):
    strip.add_species("salt")
    field = strip.add_field("wind", np.zeros((2, 22, 3)), on="nodes", times=[0, 5])
    assert (field.values.shape, field.level_at(7), field.quantity) == ((2, 22, 3), 1, "user")
    assert strip.add_field("porosity", 0.3, species="salt").label == "porosity/salt"
    assert strip.add_field("conductivity_tensor", 1.0).values.shape == (10, 6)
    assert np.isnan(strip.add_field("gappy", np.ma.masked_less(np.arange(10), 1)).values[0])


@pytest.mark.parametrize(
    ("call", "error", "text"),
    [
        (lambda m: m.add_field("a", np.zeros(22)), gwio.ModelError, "each of 10 elements"),
        (lambda m: m.add_field("transmissivity", 1.0), gwio.ModelError, "already"),
        (lambda m: m.add_field("porosity", np.zeros((10, 2))), gwio.ModelError, "components"),
        (lambda m: m.add_field("a", 1.0, species="salt"), gwio.ModelError, "no species"),
        (lambda m: m.add_field("a", 1.0, on="cells"), TypeError, "'elements'"),
        (lambda m: m.add_set("a", [0.5]), TypeError, "whole numbers"),
        (lambda m: m.add_set("a", [-1]), ValueError, "from 0"),
        (lambda m: m.add_condition("flow", "well", [1, 2], [3]), gwio.ModelError, "each item"),
        (lambda m: m.mesh.add_elements("triangle", [0, 1, 99]), gwio.ModelError, "index 99"),
        (lambda m: m.mesh.add_elements("triangle", [0, 1]), ValueError, "of 2 nodes"),
        (lambda m: m.field("transmisivity"), gwio.ModelError, "did you mean 'transmissivity'"),
        (lambda m: m.table("node"), ValueError, "did you mean 'nodes'"),
        (lambda m: m.keep_steps([0]), IndexError, "no step 0"),
    ],
)
def test_a_mistake_is_named(strip, call, error, text):
    with pytest.raises(error, match=text):
        call(strip)


def test_queries(strip):
    assert strip.locate([(5, 5), (95, 1), (200, 0)]).tolist() == [0, 9, -1]
    assert strip.mesh.measures().tolist() == [100] * 10
    assert strip.mesh.shapes == {"quadrangle": 10}
    assert np.isnan(strip.interpolate(strip.fields[0], (200, 0))[0])
    assert strip.process_affected(strip.fields[0]) == "flow"
    assert strip.process_affected(strip.add_field("porosity", 0.2)) is None
    layered = gwio.extrude(strip.mesh, [3, 1, np.zeros(22)]).mesh
    assert layered.layering.layers == 2
    assert layered.measures().sum() == pytest.approx(3000)


def test_new_models_leave_the_old_one(strip):
    assert strip.extract(sets=["east"]).mesh.element_ids.tolist() == [6, 7, 8, 9, 10]
    assert strip.in_standard_units().fields[0].values[0] == pytest.approx(50 / 86400)
    assert strip.fields[0].values[0] == 50
    with pytest.warns(gwio.LossWarning):
        assert strip.split_into_simplices().mesh.shapes == {"triangle": 20}


def test_results_are_a_sequence(pumping):
    results = pumping.results
    assert [step.time for step in results] == results.times.tolist()
    assert (len(results), results[-1].time) == (6, 4)
    assert results[::-2].times.tolist() == results.times[::-2].tolist()
    assert next(reversed(results)).time == 4
    assert not results[3:3]
    with pytest.raises(IndexError):
        results[6]
    pumping.add_derived("drawdown")
    step = pumping.results[2]
    assert step.field("drawdown").values == pytest.approx(30 - step.field("hydraulic_head").values)


def test_check_diff_and_verify(strip):
    assert gwio.check(strip) == []
    assert gwio.verify(strip, via="fem")
    other = strip.copy()
    other.fields[0].values[0] = 51
    assert "transmissivity" in gwio.diff(strip, other)[0].subject
    assert gwio.diff(strip, other, tolerance=0.1) == []
    verdict = gwio.verify_copy(strip, other)
    assert not verdict
    assert pickle.loads(pickle.dumps(verdict)) == verdict
    other.fields[0].values[0] = -1
    assert "bad_conductivity" in [finding.fault for finding in gwio.check(other)]


def test_a_model_shows_itself(strip):
    strip.title = "<b>"
    assert repr(strip).startswith("<Model '<b>': 22 nodes, 10 elements (quadrangle), 1 field, ")
    assert repr(strip.fields[0]) == "<Field transmissivity, on elements, 50 m2/d>"
    page = strip._repr_html_()
    assert "&lt;b&gt;" in page
    assert "data:image/svg+xml" in page
    assert "No map" in gwio.Model()._repr_html_()
