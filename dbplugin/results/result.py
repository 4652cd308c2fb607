"""How a result is declared."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from dbplugin.model.declaration import Part, Table

if TYPE_CHECKING:
    from dbplugin.analysis.run import Request, Run

QUICK_SECONDS = 10


@dataclass(frozen=True)
class Computed:
    parts: list[Part]
    """The rows of the result's tables, each in place of those stored."""
    options: dict[str, Any] = field(default_factory=dict)
    """What it was computed with, as JSON values."""


def always(run: "Run", seconds: float) -> bool:
    return True


def if_quick(run: "Run", seconds: float) -> bool:
    """Otherwise the summary names the flag that asks for it."""
    return seconds < QUICK_SECONDS


@dataclass(frozen=True)
class Result:
    name: str
    tables: tuple[Table, ...]
    compute: Callable[["Run"], Computed]
    """Raises `LimitError` if the work is past a limit, or `RuleError` if the graph's rule has no method."""
    seconds: Callable[["Run"], float]
    """A rough and cheap estimate, on the run's workers."""
    unasked: Callable[["Run", float], bool] | None = always
    """Whether a plain `analyze` computes it, given that estimate. None is never, unless it is stale."""
    options: tuple[str, ...] = ()
    """The fields of `Request` that are its own. Giving one asks for the result, and the next `analyze`
    takes those that it is not given from `Computed.options`."""
    check: Callable[["Request"], object] = lambda request: None
    """Refuses bad values of those options that show without a graph, before any work is done."""
    engines: tuple[str, ...] | None = None
    """Where it is of use, if not everywhere."""
