"""What the analyses return."""

from dataclasses import dataclass, field
from typing import Any

import pyarrow as pa

from dbplugin.model.notebook import analysis_html, answers_html

PROFILED = ("interval_connectivity", "footprint_bound", "temporal_diameter", "round_trip_diameter")
PARAMETERS = (*PROFILED, "connected_at")
METHODS = ("auto", "ladder", "rows", "sweep")


@dataclass(frozen=True)
class Witness:
    """Why an answer is not better: the property fails for src and dst in this window.

    For a parameter of the user's own only the window is known, and src and dst are None.
    """

    src: Any
    dst: Any
    first_step: int
    last_step: int


@dataclass(frozen=True)
class Answer:
    """A parameter's value (None if it has none), and the operations of the hierarchy that it took."""

    parameter: str
    value: int | None
    witness: Witness | None
    method: str
    compositions: int = 0
    tests: int = 0

    def _repr_html_(self) -> str:
        return answers_html(self)


@dataclass(frozen=True)
class Analysis:
    """What `analyze` wrote back. A field is None or empty where that result was not computed."""

    graph: str
    parameters: dict[str, Answer] = field(default_factory=dict)
    reachable_pairs: int | None = None
    """Ordered pairs of distinct vertices with a journey."""
    closure_rows: int | None = None
    pccs: pa.Table | None = None
    """The rows of the pcc view."""
    skipped: dict[str, str] = field(default_factory=dict)
    """For each result past a limit: why, and the flag that forces or narrows it."""
    resumed: dict[str, int] = field(default_factory=dict)
    """For each result resumed after an append: the first step that was read again."""
    recomputed: dict[str, str] = field(default_factory=dict)
    """For each stale result that could not resume: why."""
    tables: dict[str, pa.Table] = field(default_factory=dict)
    """The rows of the further results that were written, such as "coverage", by the name of their view."""

    def _repr_html_(self) -> str:
        return analysis_html(self)
