from pathlib import Path

import numpy as np
import pytest

import gwio

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def valley():
    return gwio.read(ROOT / "samples/valley.fem")


@pytest.fixture
def pumping():
    return gwio.read(ROOT / "samples/pumping.dac")


@pytest.fixture
def strip():
    """100 m by 10 m in ten squares, with heads of 20 m and 10 m at its ends."""
    model = gwio.Model()
    model.time_unit = "d"
    model.physics.flow = True
    model.mesh.add_nodes([(x, y) for x in range(0, 101, 10) for y in (0, 10)])
    model.mesh.add_elements("quadrangle", np.arange(0, 20, 2)[:, None] + [0, 2, 3, 1])
    model.add_field("transmissivity", 50.0, unit="m2/d")
    model.add_set("east", model.mesh.centroids()[:, 0] > 50)
    model.add_set("outlet", [20, 21], on="nodes")
    model.add_condition("flow", "dirichlet", [0, 1, 20, 21], [20, 20, 10, 10], unit="m")
    model.add_observation_point("middle", (50, 5))
    return model
