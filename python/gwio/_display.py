"""How the objects show themselves, as text and in a notebook."""

import base64
import html
from collections.abc import Iterable

import numpy as np

from gwio import _core
from gwio.errors import Error, ModelError

# A notebook keeps its pictures, and a map has a polygon for each element.
_MOST_DRAWN = 50_000
_MOST_ROWS = 40


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}" + ("" if count == 1 else "s")


def _value_range(item: _core.Field | _core.Condition) -> str:
    if isinstance(item, _core.Condition) and item.series is not None:
        return f"time series {item.series}"
    known = item.values[~np.isnan(item.values)]
    if not known.size:
        return "no values"
    least, most = known.min(), known.max()
    span = f"{least:g}" if least == most else f"{least:g} to {most:g}"
    return span if item.unit in ("", "1") else f"{span} {item.unit}"


def _cells(item: _core.Field | _core.Condition | _core.Set) -> list[str]:
    if isinstance(item, _core.Field):
        return [item.label, f"on {item.on}", _value_range(item)]
    values = [] if isinstance(item, _core.Set) else [_value_range(item)]
    return [item.label, _counted(len(item), item.on.removesuffix("s")), *values]


def settings_text(settings: object) -> str:
    names = [name for name, kind in vars(type(settings)).items() if isinstance(kind, property)]
    values = ", ".join(f"{name}={getattr(settings, name)!r}" for name in names)
    return f"<{type(settings).__name__} {values}>"


def item_text(item: object) -> str:
    try:
        if isinstance(item, _core.Field | _core.Condition | _core.Set):
            return f"<{type(item).__name__} {', '.join(_cells(item))}>"
        return settings_text(item)
    except ModelError:
        return f"<{type(item).__name__}, removed from its model>"


def _mesh_summary(mesh: _core.Mesh) -> str:
    parts = [_counted(mesh.node_count, "node"), _counted(mesh.element_count, "element")]
    if mesh.shapes:
        parts[-1] += f" ({', '.join(mesh.shapes)})"
    if mesh.layering:
        parts.append(_counted(mesh.layering.layers, "layer"))
    return ", ".join(parts)


def mesh_text(mesh: _core.Mesh) -> str:
    return f"<Mesh {_mesh_summary(mesh)}>"


def step_text(step: _core.Step) -> str:
    return f"<Step {step.number} at {step.time:g}: {', '.join(f.label for f in step.fields)}>"


def results_text(results: _core.Results) -> str:
    times = results.times
    span = f", at {times[0]:g} to {times[-1]:g}" if times.size else ""
    return f"<Results {_counted(times.size, 'step')}{span}>"


def _model_summary(model: _core.Model) -> str:
    counts = {
        "field": len(model.fields),
        "condition": len(model.conditions),
        "set": len(model.sets),
        "observation point": len(model.observation_points),
        "result step": len(model.results),
    }
    listed = [_counted(count, noun) for noun, count in counts.items() if count]
    return ", ".join([_mesh_summary(model.mesh), *listed])


def model_text(model: _core.Model) -> str:
    title = f"{model.title!r}: " if model.title else ""
    return f"<Model {title}{_model_summary(model)}>"


def _table(heading: str, items: Iterable[_core.Field | _core.Condition | _core.Set]) -> str:
    listed = list(items)
    rows = [_cells(item) for item in listed[:_MOST_ROWS]]
    if len(listed) > _MOST_ROWS:
        rows.append([f"and {len(listed) - _MOST_ROWS} more"])
    cell = '<td style="text-align: left">{}</td>'
    body = "".join(f"<tr>{''.join(cell.format(html.escape(c)) for c in row)}</tr>" for row in rows)
    return f"<details><summary>{heading}</summary><table>{body}</table></details>" if rows else ""


def _map(model: _core.Model) -> str:
    layering = model.mesh.layering
    if (layering.elements_per_layer if layering else model.mesh.element_count) > _MOST_DRAWN:
        return "<p>The mesh is too large to draw here. <code>gwio.write</code> makes an .svg.</p>"
    files: dict[str, bytes] = {}
    try:
        _core.write(model, "map.svg", files=files, warn=False)
    except Error as error:
        return f"<p>No map: {html.escape(error.message)}</p>"
    picture = base64.b64encode(files["map.svg"]).decode()
    return f'<img alt="A map of the model" width="640" src="data:image/svg+xml;base64,{picture}">'


def model_html(model: _core.Model) -> str:
    return (
        f"<div><p><b>{html.escape(model.title or 'Model')}</b><br>{_model_summary(model)}</p>"
        + _table("Fields", model.fields)
        + _table("Conditions", model.conditions)
        + _table("Sets", model.sets)
        + _map(model)
        + "</div>"
    )
