"""Read, edit, solve and write groundwater models: FEFLOW, Gmsh, Flow123d, FTRANS and VTK.

model = gwio.read("site.fem")
model.field("transmissivity").values[:] *= 2
gwio.write(model, "doubled.fem")
"""

from gwio import _core
from gwio._connections import from_meshio
from gwio._core import (
    Condition,
    Decay,
    Field,
    Mesh,
    Model,
    ObservationPoint,
    Physics,
    Results,
    Set,
    Species,
    Step,
    TimeSeries,
    TimeSettings,
    check,
    compare,
    diff,
    extrude,
    formats,
    read,
    solve,
    verify,
    verify_copy,
    with_velocity,
    write,
)
from gwio.errors import (
    Cancelled,
    Error,
    FileError,
    InputWarning,
    LimitError,
    LossError,
    LossWarning,
    ModelError,
    ParseError,
    UnsupportedError,
)
from gwio.records import Difference, Finding, Loss, Report, Solution, Verdict

__version__ = _core.version()

__all__ = [
    "Cancelled",
    "Condition",
    "Decay",
    "Difference",
    "Error",
    "Field",
    "FileError",
    "Finding",
    "InputWarning",
    "LimitError",
    "Loss",
    "LossError",
    "LossWarning",
    "Mesh",
    "Model",
    "ModelError",
    "ObservationPoint",
    "ParseError",
    "Physics",
    "Report",
    "Results",
    "Set",
    "Solution",
    "Species",
    "Step",
    "TimeSeries",
    "TimeSettings",
    "UnsupportedError",
    "Verdict",
    "check",
    "compare",
    "diff",
    "extrude",
    "formats",
    "from_meshio",
    "read",
    "solve",
    "verify",
    "verify_copy",
    "with_velocity",
    "write",
]
