"""Hands models to the optional packages, and back.

Meshes travel as .vtu files, so each side orders the nodes of a cell by its own rules.
"""

from __future__ import annotations

import importlib
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any
from xml.sax.saxutils import escape

import numpy as np

from gwio import _core

if TYPE_CHECKING:
    import meshio
    import pyvista

_SET_PREFIX = "set:"


def optional(package: str) -> Any:
    """Import an optional package, or say how to get it."""
    try:
        return importlib.import_module(package)
    except ModuleNotFoundError as error:
        if error.name != package:
            raise
        message = f"this needs {package}, which is not installed: pip install {package}"
        raise ModuleNotFoundError(f"{message} (the extra gwio[{package}])", name=package) from None


@contextmanager
def _temporary_vtu() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="gwio-") as folder:
        yield Path(folder, "model.vtu")


def _at_step(model: _core.Model, step: int) -> _core.Model:
    if not model.results and step in (0, -1):
        return model
    chosen = model.copy()
    chosen.keep_steps([step])
    return chosen


def to_pyvista(model: _core.Model, step: int) -> pyvista.UnstructuredGrid:
    package = optional("pyvista")
    with _temporary_vtu() as path:
        version = (package.vtk_version_info[0], package.vtk_version_info[1])
        _core.write(_at_step(model, step), path, vtk_version=version, warn=False)
        grid: pyvista.UnstructuredGrid = package.read(path)
    return grid


def to_meshio(model: _core.Model, step: int) -> meshio.Mesh:
    package = optional("meshio")
    with _temporary_vtu() as path:
        _core.write(_at_step(model, step), path, warn=False)
        mesh = package.read(path)
        written = _core.read(path)
    ends = np.cumsum([len(block) for block in mesh.cells])
    for group in written.sets:
        key, members = _SET_PREFIX + group.label, group.indices.astype(int)
        if group.on == "nodes":
            mesh.point_data.pop(key, None)
            mesh.point_sets[group.label] = members
        elif group.on == "elements":
            mesh.cell_data.pop(key, None)
            mesh.cell_sets[group.label] = [
                members[(members >= end - len(block)) & (members < end)] - (end - len(block))
                for block, end in zip(mesh.cells, ends, strict=True)
            ]
    for combinations, data in (("node_sets", mesh.point_data), ("element_sets", mesh.cell_data)):
        data.pop(combinations, None)
    mesh.field_data = {}
    fields = [*written.fields, *(field for one in written.results for field in one.fields)]
    mesh.info = {"units": {field.label: field.unit for field in fields if field.unit}}
    return mesh


def from_meshio(mesh: meshio.Mesh, *, units: Mapping[str, str] | None = None) -> _core.Model:
    """Make a model of a meshio mesh, with its sets and its data. It needs gwio[meshio].

    An array with a quantity's name, such as 'porosity', becomes that quantity.

    Args:
        units: The unit of each array that has one, beyond those that `to_meshio` left in `info`.
    """
    package = optional("meshio")

    # meshio puts names into its XML as they are.
    def escaped(data: Mapping[str, Any]) -> dict[str, Any]:
        return {escape(name, {'"': "&quot;"}): values for name, values in data.items()}

    plain = package.Mesh(
        np.pad(mesh.points, ((0, 0), (0, 3 - mesh.points.shape[1]))),
        [(block.type, block.data) for block in mesh.cells],
        point_data=escaped(mesh.point_data),
        cell_data=escaped({name: list(blocks) for name, blocks in mesh.cell_data.items()}),
    )
    with _temporary_vtu() as path:
        package.vtu.write(path, plain, compression=None)
        model = _core.read("meshio", files={"meshio": path.read_bytes()})

    for name, members in mesh.point_sets.items():
        model.add_set(name, members, on="nodes")
    starts = np.cumsum([0] + [len(block) for block in mesh.cells])
    for name, blocks in mesh.cell_sets.items():
        # This one holds the tags of Gmsh's geometry, not cells.
        if name == "gmsh:bounding_entities":
            continue
        parts = [
            start + np.asarray([] if block is None else block, dtype=int)
            for start, block in zip(starts, blocks, strict=False)
        ]
        model.add_set(name, np.concatenate(parts))
    kept = mesh.info.get("units", {}) if isinstance(mesh.info, dict) else {}
    for field in model.fields:
        field.unit = kept.get(field.label, field.unit)
    for label, unit in (units or {}).items():
        named = model.field(label)
        for field in model.fields:
            if field.label == named.label:
                field.unit = unit
    return model
