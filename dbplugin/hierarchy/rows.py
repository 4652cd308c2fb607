"""The row strategy of Casteigts, Klasing, Neggaz and Peters, section 5: power rows, then binary search.

Row k holds the element of every window of k steps. There is one search, which visits at most
2·log₂ δ + 1 rows, and the workers share out each row. So it takes O(δ log δ) compositions and
tests, and the same number on any number of workers.
"""

from typing import Any, NamedTuple

from dbplugin.hierarchy import row_tasks
from dbplugin.hierarchy.row_tasks import Job, Share
from dbplugin.model.profile import Optimum
from dbplugin.runtime.cache import size_of
from dbplugin.runtime.workers import Workers

_SHARES_PER_WORKER = 2
_SAMPLE = 8
_BYTES_PER_REFERENCE = 24


class Outcome(NamedTuple):
    optimum: Optimum
    compositions: int
    tests: int


def solve(job: Job, workers: Workers) -> Outcome:
    """Find the last row below the boundary: one that passes for a maximum, or fails for a minimum."""
    rows, steps, maximising = _Search(job, workers), job.contacts.step_count, job.parameter.goal == "max"
    failing: dict[int, tuple[int, int] | None] = {0: None, steps + 1: None}

    def climb(extra: int) -> bool:
        length = rows.length + extra
        if length > steps:
            return False
        failing[length] = rows.build(extra, tested=True)
        if below := (failing[length] is None) == maximising:
            rows.move_up(extra)
        return below

    while climb(rows.length or 1):
        pass
    extra = rows.length
    while extra := extra // 2:
        climb(extra)
    if maximising:
        optimum = Optimum(rows.length, failing[rows.length + 1])
    else:
        optimum = Optimum(rows.length + 1 if rows.length < steps else None, failing[rows.length])
    return Outcome(optimum, rows.compositions, rows.tests)


def decide(job: Job, length: int, workers: Workers) -> bool:
    """Whether every window of `length` steps passes. The rows on the way to it are not tested."""
    rows = _Search(job, workers)
    while True:
        extra = min(rows.length or 1, length - rows.length)
        if not job.parameter.hereditary:
            extra = 1 << extra.bit_length() - 1
        if rows.length + extra == length:
            return rows.build(extra, tested=True) is None
        rows.build(extra, tested=False)
        rows.move_up(extra)


class _Search:
    """The row that the search stands on, and those that it builds above it.

    A hereditary row comes from two overlapping elements of the current one (lemma 6). Any other comes
    from the current row and an adjacent element of a power row, so all the power rows are kept. Once
    the rows outgrow the memory they are let go, and each later one is walked from the snapshots.
    """

    def __init__(self, job: Job, workers: Workers) -> None:
        self._job, self._workers = job, workers
        self.length = self.compositions = self.tests = 0
        self._held: dict[int, list[Any]] = {}
        self._built: list[Any] = []
        self._fitting = True

    def build(self, extra: int, tested: bool) -> tuple[int, int] | None:
        """Build the row that is `extra` above the current one. Returns its earliest window that fails."""
        length, first_step = self.length + extra, self._job.contacts.first_step
        count, self._built = self._job.contacts.step_count - length + 1, []
        self._fitting = self._fitting and self._bytes_with(count) <= self._workers.memory
        if not self._fitting:
            self._held.clear()
            if not tested:
                return None
        failures = []
        for share in self._shares(count, extra, tested):
            self._built += share.elements
            self.compositions += share.compositions
            self.tests += share.tests
            failures += [] if share.failure is None else [first_step + share.failure]
        return (failures[0], failures[0] + length - 1) if failures else None

    def move_up(self, extra: int) -> None:
        """Stand on the row that was just built."""
        if self._job.parameter.hereditary or self.length.bit_count() > 1:
            self._held.pop(self.length, None)
        self.length += extra
        self._held[self.length] = self._built

    def _shares(self, count: int, extra: int, tested: bool) -> list[Share]:
        job, workers, length = self._job, self._workers, self.length + extra
        # A walk shares the work of `length` consecutive windows, so those stay with one worker.
        unit = 1 if self._fitting else length
        width = unit * -(-count // (unit * _SHARES_PER_WORKER * workers.count))
        parts = [range(start, min(start + width, count)) for start in range(0, count, width)]
        if not self._fitting:
            return list(workers.map(row_tasks.walk, job, [(part, length) for part in parts], "rows"))
        if length == 1:
            return list(workers.map(row_tasks.leaves, job, [(part, tested) for part in parts], "rows"))
        later_length = self.length if job.parameter.hereditary else extra
        earlier, later = self._held[self.length], self._held[later_length][length - later_length :]
        tasks = [
            (part, earlier[part.start : part.stop], later[part.start : part.stop], tested) for part in parts
        ]
        return list(workers.map(row_tasks.compose, job.parameter, tasks, "rows"))

    def _bytes_with(self, count: int) -> float:
        """An estimate for the rows held and `count` more elements like those of the current row."""
        if not self.length:
            steps = range(self._job.contacts.step_count)
            return count * _mean_bytes(row_tasks.leaves(self._job, (_sample(steps), False)).elements)
        sizes = {length: _mean_bytes(_sample(row)) for length, row in self._held.items()}
        return count * sizes[self.length] + sum(len(self._held[length]) * sizes[length] for length in sizes)


def _sample(row: Any) -> Any:
    return row[:: -(-len(row) // _SAMPLE)]


def _mean_bytes(elements: list[Any]) -> float:
    return sum(map(size_of, elements)) / len(elements) + _BYTES_PER_REFERENCE
