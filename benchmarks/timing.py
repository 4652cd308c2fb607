"""How the benchmarks measure, and what they report."""

import gc
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Target:
    """A bound on our time as a multiple of the other side's."""

    most: float

    def __str__(self) -> str:
        return f"{1 / self.most:.3g}× faster" if self.most < 1 else f"at most {self.most:g}× the time"


def faster(times: float) -> Target:
    return Target(1 / times)


def at_most(times: float) -> Target:
    return Target(times)


@dataclass(frozen=True)
class Row:
    """Two times from one run. Without a target it is only reported."""

    work: str
    ours_seconds: float
    beside: str
    their_seconds: float
    target: Target | None
    remark: str = ""
    also_met: bool = True
    """Whether a second bound, stated in the remark, held."""

    @property
    def ratio(self) -> str:
        share = self.ours_seconds / self.their_seconds
        return f"{1 / share:,.2f}× faster" if share < 1 else f"{share:,.2f}× the time"

    @property
    def met(self) -> bool | None:
        return self.target and self.ours_seconds <= self.target.most * self.their_seconds and self.also_met


def timed(call: Callable[[], Any]) -> tuple[float, Any]:
    gc.collect()
    start = time.perf_counter()
    result = call()
    return time.perf_counter() - start, result


def best_of(call: Callable[[], Any], repeats: int = 5) -> tuple[float, Any]:
    """The least time, after one call that warms the kernels; and the result."""
    result = call()
    return min(timed(call)[0] for _ in range(repeats)), result


def check_same(what: str, ours: Any, theirs: Any) -> None:
    same = ours == theirs
    if not (same if isinstance(same, bool) else same.all()):
        raise AssertionError(f"the two sides disagree on {what}")
