"""The plain values that gwio's functions return. They are copies, and cannot be changed."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from gwio._core import Model


@dataclass(frozen=True)
class Loss:
    """What a write or a conversion did to one thing.

    Only the topic 'physics' can change the answer however fine the mesh is.
    """

    effect: Literal["dropped", "approximated", "defaulted", "noted"]
    topic: str
    subject: str
    reason: str


@dataclass(frozen=True)
class Report:
    """Everything that an operation dropped, approximated or filled with a default."""

    entries: tuple[Loss, ...]
    lossless: bool
    text: str = field(repr=False)

    def __str__(self) -> str:
        return self.text.rstrip()


@dataclass(frozen=True)
class Finding:
    """Something that would stop or mislead a simulation. The place has the file's own ids."""

    fault: str
    place: str
    message: str


@dataclass(frozen=True)
class Difference:
    """One thing in which two models differ, with where it first does and by how much."""

    subject: str
    detail: str


@dataclass(frozen=True)
class FormatInfo:
    """A format, and the parts of a model that it has a place for."""

    name: str
    suffix: str
    description: str
    readable: bool
    writable: bool
    carries: tuple[str, ...]


@dataclass(frozen=True)
class Provenance:
    """Where a model was read from, and what the reader could not take in."""

    format: str | None
    binary: bool
    files: tuple[Path, ...]
    skipped: Report


@dataclass(frozen=True)
class Layering:
    """Nodes run slice by slice and elements layer by layer, both from the top."""

    layers: int
    nodes_per_slice: int
    elements_per_layer: int


@dataclass(frozen=True)
class Bound:
    """A limit on a kind of value. It follows a time series if that has an id."""

    kind: str
    value: float
    unit: str
    series: int | None


@dataclass(frozen=True)
class Exchange:
    """What passes the boundary through one kind of condition, or else with the water."""

    kind: str | None
    inflow: float
    outflow: float


@dataclass(frozen=True)
class Balance:
    """Totals of water or a species over a run; rates for a steady problem."""

    subject: str
    inflow: float
    outflow: float
    sources: float
    stored: float
    error: float
    unit: str
    exchanges: tuple[Exchange, ...]


@dataclass(frozen=True)
class Solution:
    """The model that was computed on, with its results, and the balances of the run."""

    model: Model
    balances: tuple[Balance, ...]


@dataclass(frozen=True)
class Deviation:
    """The largest difference in one result, as a share of its size or, for heads, range."""

    field: str
    share: float
    time: float
    where: tuple[float, float, float]


@dataclass(frozen=True)
class Totals:
    """What wells, fluxes, recharge and sources bring in together."""

    original: float
    copy: float
    unit: str


@dataclass(frozen=True)
class HeadGap:
    """How far apart heads on nodes and on elements are, in metres. It fails no verdict."""

    largest: float
    mean: float
    range: float
    time: float
    where: tuple[float, float, float]


@dataclass(frozen=True)
class Verdict:
    """Whether a copy poses the same problem. It is true if it is verified.

    Attributes:
        left_out: What the problem depends on, and was left out or changed.
        models_must_be_equal: Whether `differences` count.
        unsolved: Why no results were compared. Empty if they were.
    """

    verified: bool
    left_out: tuple[str, ...]
    scope: Literal["everything", "flow", "transport"]
    via: str | None
    losses: Report = field(repr=False)
    differences: tuple[Difference, ...] = field(repr=False)
    models_must_be_equal: bool
    unsolved: str
    deviations: tuple[Deviation, ...]
    totals: Totals | None
    head_gap: HeadGap | None

    def __bool__(self) -> bool:
        return self.verified
