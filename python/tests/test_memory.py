"""No Python code can reach freed memory. `./run sanitize` runs these under AddressSanitizer."""

import contextlib
import ctypes
import gc
import os
import random
import threading

import numpy as np
import pytest

import gwio

# NumPy is not instrumented, so the sanitizer is asked about each array's memory.
is_poisoned = getattr(ctypes.CDLL(None), "__asan_region_is_poisoned", None)
if is_poisoned:
    is_poisoned.restype = ctypes.c_void_p
    is_poisoned.argtypes = [ctypes.c_void_p, ctypes.c_size_t]


def alive(array):
    assert not (is_poisoned and is_poisoned(array.ctypes.data, array.nbytes))
    return array.copy()


def arrays_of(model):
    mesh = model.mesh
    return [
        *(mesh.nodes, mesh.connectivity, mesh.offsets, mesh.types),
        *(field.values for field in model.fields),
        *(group.indices for group in model.sets),
        *(array for one in model.conditions for array in (one.indices, one.values)),
        *(array for one in model.time_series for array in (one.times, one.values)),
    ]


@pytest.mark.skipif("ASAN_OPTIONS" not in os.environ, reason="needs AddressSanitizer")
def test_the_sanitizer_sees_memory_that_is_freed(valley):
    model = valley.copy()
    nodes = model.mesh.nodes
    place = nodes.ctypes.data, nodes.nbytes
    del model
    assert not is_poisoned(*place)
    del nodes
    assert is_poisoned(*place)


def test_what_is_held_outlives_the_model(root):
    model = gwio.read(root / "samples/pumping.dac")
    arrays, field, results, physics = (
        arrays_of(model),
        model.fields[0],
        model.results,
        model.physics,
    )
    copies = [array.copy() for array in arrays]
    del model
    gc.collect()
    assert field.values[0] == 30
    assert physics.transient_flow
    heads = results[0].field("hydraulic_head").values[2:]
    del field, results, physics
    gc.collect()
    assert alive(heads)[0] == 30
    for array, copy in zip(arrays, copies, strict=True):
        np.testing.assert_array_equal(alive(array), copy)


def test_an_array_that_the_model_outgrows_keeps_its_values_and_refuses_writes(strip):
    nodes, cells, part = strip.mesh.nodes, strip.mesh.elements, strip.mesh.nodes[20:]
    strip.mesh.add_nodes(np.ones((5000, 3)))
    strip.mesh.add_elements("triangle", [[0, 1, 2]] * 5000)
    assert alive(nodes).shape == (22, 3)
    assert alive(part).tolist() == [[100, 0, 0], [100, 10, 0]]
    assert alive(cells)[9].tolist() == [18, 20, 21, 19]
    with pytest.raises(ValueError, match="read-only"):
        nodes[0] = 7
    assert strip.mesh.nodes.shape == (5022, 3)


def test_a_field_and_its_array_stay_with_the_model_while_others_come_and_go(strip):
    first = strip.field("transmissivity")
    field = strip.add_field("porosity", 0.2)
    values = field.values
    for number in range(100):
        strip.add_field(f"extra {number}", number)
    strip.remove(first)
    strip.scale_field("porosity", 2, set="east")
    strip.keep_fields(["porosity", "extra 7"])
    assert alive(values).tolist() == [0.2] * 5 + [0.4] * 5
    values[0] = 0.1
    assert field == strip.field("porosity")
    assert field.values[0] == 0.1


@pytest.mark.parametrize("by_library", [False, True])
def test_a_removed_field_raises(strip, by_library):
    field = strip.add_field("porosity", 0.2)
    values = field.values
    strip.keep_fields(["transmissivity"]) if by_library else strip.remove(field)
    strip.add_field("porosity", 0.3)
    with pytest.raises(gwio.ModelError, match="removed"):
        field.values  # noqa: B018
    assert "removed" in repr(field)
    assert alive(values).tolist() == [0.2] * 10
    assert not values.flags.writeable


def test_an_edit_that_fails_changes_nothing(strip):
    before, values = strip.copy(), strip.field("transmissivity").values
    with pytest.raises(gwio.ModelError):
        strip.scale_field("transmissivity", 2, set="nowhere")
    with pytest.raises(gwio.ModelError):
        strip.add_set("beyond", [10])
    assert gwio.diff(strip, before) == []
    assert values.flags.writeable


@pytest.mark.parametrize("where", ["connectivity", "set", "condition"])
def test_an_index_that_is_out_of_range_is_refused_by_all_that_would_follow_it(strip, where):
    field = strip.field("transmissivity")
    {
        "connectivity": strip.mesh.connectivity,
        "set": strip.set("east").indices,
        "condition": strip.conditions[0].indices,
    }[where][0] = 4_000_000_000
    good = gwio.Model()
    for call in (
        strip.mesh.centroids,
        strip.mesh.measures,
        strip.split_into_simplices,
        strip.to_cell_form,
        strip.in_standard_units,
        strip.extract,
        strip.remove_markers,
        strip.cross_sections,
        strip.conductivity_tensors,
        lambda: strip.locate([1, 1]),
        lambda: strip.interpolate(field, [1, 1]),
        lambda: strip.scale_field("transmissivity", "x"),
        lambda: strip.table("elements"),
        lambda: strip.table("budget"),
        lambda: good.merge_data(strip),
        lambda: good.move_to_mesh(strip),
        lambda: gwio.extrude(strip.mesh, [1, 0]),
        lambda: gwio.write(strip, "a.vtu", files={}),
        lambda: gwio.solve(strip),
        lambda: gwio.verify(strip, via="fem"),
        lambda: gwio.verify_copy(good, strip),
        lambda: gwio.diff(strip, strip),
        lambda: gwio.compare(strip, strip),
    ):
        with pytest.raises(gwio.ModelError):
            call()
    assert gwio.check(strip)[0].fault == "missing_reference"


def test_a_field_of_another_model_is_refused(strip, valley, pumping):
    with pytest.raises(gwio.ModelError):
        valley.interpolate(strip.field("transmissivity"), [3230, 1634])
    with pytest.raises(gwio.ModelError):
        valley.interpolate(pumping.results[0].field("hydraulic_head"), [3230, 1634])
    with pytest.raises(gwio.ModelError, match="another model"):
        valley.remove(strip.fields[0])


def test_a_callback_may_wreck_the_model_that_is_being_solved(strip):
    def wreck(task, fraction):
        strip.mesh.connectivity[:] = 4_000_000_000
        strip.mesh.add_nodes(np.zeros((1000, 3)))
        for item in (*strip.fields, *strip.conditions):
            strip.remove(item)

    solved = gwio.solve(strip, native=True, progress=wreck).model
    assert not strip.fields
    assert solved.results[0].field("hydraulic_head").values[10] == pytest.approx(15)


def test_an_argument_may_change_the_model_while_it_is_converted(strip):
    field = strip.field("transmissivity")

    class Sly:
        def __array__(self, dtype=None, copy=None):
            strip.remove(field)
            return np.ones(10)

    with contextlib.suppress(ValueError):
        field.values = Sly()
    assert not strip.fields


def test_another_thread_may_change_the_model_that_is_being_written(valley):
    done = threading.Event()

    def churn():
        while not done.is_set():
            valley.remove(valley.add_field("passing", 1.0))

    thread = threading.Thread(target=churn)
    thread.start()
    try:
        for _ in range(3):
            files = {}
            gwio.write(valley, "a.vtu", files=files, warn=False)
            assert gwio.read("a.vtu", files=files).mesh.node_count == 1413
    finally:
        done.set()
        thread.join()


@pytest.mark.filterwarnings("ignore::gwio.LossWarning")
@pytest.mark.parametrize("seed", range(4))
def test_any_order_of_changes_leaves_every_array_alive(strip, seed):
    chance = random.Random(seed)
    changes = [
        lambda: strip.add_field(f"f{chance.random()}", 1.0),
        lambda: strip.add_set(f"s{chance.random()}", [1, 2]),
        lambda: strip.add_time_series([0, 1], [2, 3]),
        lambda: strip.add_condition("flow", "well", [chance.randrange(22)], 1.0),
        lambda: strip.remove(chance.choice(strip.fields + strip.conditions + strip.sets)),
        lambda: strip.set_condition("flow dirichlet", chance.random(), set="outlet"),
        lambda: strip.set_field("transmissivity", "1 + x"),
        lambda: strip.remove_condition("flow well"),
        lambda: strip.keep_fields(["transmissivity"]),
        lambda: strip.merge_data(strip),
        strip.remove_markers,
    ]
    held = []
    for _ in range(40):
        held += chance.sample(arrays_of(strip), 3)
        with contextlib.suppress(gwio.ModelError):
            chance.choice(changes)()
        current = {array.ctypes.data for array in arrays_of(strip)}
        for array in held:
            alive(array)
            assert array.ctypes.data in current or not array.flags.writeable
