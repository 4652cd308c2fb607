"""How the benchmarks measure, and what they report."""

import gc
import time
from collections.abc import Callable
from dataclasses import dataclass
from statistics import median
from typing import Any


@dataclass(frozen=True)
class Row:
    """A time, and where there is a fair baseline, that one's time in the same run."""

    work: str
    ours_seconds: float
    beside: str = ""
    their_seconds: float | None = None
    remark: str = ""

    def cells(self) -> list[str]:
        work = f"{self.work}; {self.remark}" if self.remark else self.work
        if self.their_seconds is None:
            return [work, duration(self.ours_seconds), "", "", ""]
        share = self.ours_seconds / self.their_seconds
        ratio = f"{rounded(1 / share)}× faster" if share < 1 else f"{rounded(share)}× the time"
        return [work, duration(self.ours_seconds), self.beside, duration(self.their_seconds), ratio]


def rounded(amount: float) -> str:
    """Two significant digits, as a shared machine supports no more."""
    return f"{float(f'{amount:.2g}'):,.0f}" if amount >= 9.95 else f"{amount:#.2g}"


def duration(seconds: float) -> str:
    return f"{rounded(seconds * 1000)} ms" if seconds < 0.995 else f"{rounded(seconds)} s"


def timed(call: Callable[[], Any]) -> tuple[float, Any]:
    gc.collect()
    start = time.perf_counter()
    result = call()
    return time.perf_counter() - start, result


def medians(*calls: Callable[[], Any], repeats: int = 5, warm: bool = True) -> list[tuple[float, Any]]:
    """Each call's median time and its last result. They take turns, so a slow spell hits them alike.

    With `warm`, a first turn that loads the kernels is not counted.
    """
    times: list[list[float]] = [[] for _ in calls]
    results: list[Any] = [None] * len(calls)
    for _ in range(repeats + warm):
        for place, call in enumerate(calls):
            results[place] = None
            seconds, results[place] = timed(call)
            times[place].append(seconds)
    return [(median(taken[warm:]), result) for taken, result in zip(times, results, strict=True)]


def check_same(what: str, ours: Any, theirs: Any) -> None:
    same = ours == theirs
    if not (same if isinstance(same, bool) else same.all()):
        raise AssertionError(f"the two sides disagree on {what}")
