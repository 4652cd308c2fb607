"""The row strategy of Casteigts, Klasing, Neggaz and Peters, section 5: power rows, then binary search.

Each task runs the whole search for the windows that start in one range of steps, so that no
element has to leave it. A hereditary parameter gets any row from two overlapping elements of a
power row, for O(δ log δ) operations. Any other is composed of disjoint powers of two, for O(δ log² δ).
"""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import Any, NamedTuple

from dbplugin.hierarchy.parameter import Parameter
from dbplugin.hierarchy.snapshots import Snapshots, block_steps
from dbplugin.model.contacts import Contacts
from dbplugin.model.profile import Optimum
from dbplugin.runtime.cache import size_of
from dbplugin.runtime.workers import DEFAULT_MEMORY, Workers

MISSING: Any = object()
_ROWS_HELD = 16
"""A task holds this many times its own starts: a few rows, and what they overhang."""
_SAMPLE_STEPS = 16


@dataclass(frozen=True)
class Job:
    parameter: Parameter
    contacts: Contacts
    vertices: Sequence[Any]
    element_bytes: int = 0
    """Measured on a sample if 0."""


class Outcome(NamedTuple):
    optimum: Optimum
    compositions: int
    tests: int


def solve(job: Job, workers: Workers) -> Outcome:
    outcomes = list(workers.map(_search, job, _chunks(job, workers), "rows"))
    best = max if job.parameter.goal == "min" else min
    value, failing = best((outcome.optimum for outcome in outcomes), key=lambda optimum: optimum.value or 0)
    optimum = Optimum(None if value == job.contacts.step_count + 1 else value, failing)
    return Outcome(optimum, sum(one.compositions for one in outcomes), sum(one.tests for one in outcomes))


def decide(job: Job, length: int, workers: Workers) -> bool:
    stop = job.contacts.last_step - length + 2
    chunks = [range(chunk.start, min(chunk.stop, stop)) for chunk in _chunks(job, workers)]
    with closing(
        workers.map(_decide, job, [(chunk, length) for chunk in chunks if chunk], "rows")
    ) as verdicts:
        return all(verdicts)


def _chunks(job: Job, workers: Workers) -> list[range]:
    first, stop = job.contacts.first_step, job.contacts.last_step + 1
    element_bytes = job.element_bytes or size_of(
        _Rows(job, range(first, stop), 0).power(_SAMPLE_STEPS, first, 1)[0]
    )
    # Half of the budget for the tasks that run, as those that wait hold nothing.
    most = 2 * workers.task_memory // (_ROWS_HELD * (element_bytes + 8))
    width = max(1, min(most, -(-(stop - first) // workers.count)))
    return [range(start, min(start + width, stop)) for start in range(first, stop, width)]


class _Rows:
    """Rows of the hierarchy for a range of starts, as lists. A window is cut at δ; one past δ is MISSING."""

    def __init__(self, job: Job, starts: range, overhang: int) -> None:
        self.parameter, self.starts, self.last_step = job.parameter, starts, job.contacts.last_step
        self.compositions = self.tests = 0
        self.length = 1
        """That of the power row held."""
        self._held: list[Any] = []
        self._most_held = len(starts) + overhang
        # In blocks, or one long contact would have each snapshot look through all those that followed it.
        block = block_steps(len(job.contacts), job.contacts.step_count, DEFAULT_MEMORY)
        self._snapshot = Snapshots(job.contacts.window, job.vertices, self.last_step, block)

    def power(self, length: int, first: int, count: int) -> list[Any]:
        """`count` elements of a power row from `first` on, built up from the snapshots."""
        inside = max(0, min(count, self.last_step - first + 1))
        half = length // 2
        if length == 1 or inside == 0:
            row = [self.parameter.leaf(self._snapshot(step)) for step in range(first, first + inside)]
        elif half <= inside:
            below = self.power(half, first, inside + half)
            row = self.composed(below[:inside], below[half:])
        else:
            row = self.composed(self.power(half, first, inside), self.power(half, first + half, inside))
        return row + [MISSING] * (count - inside)

    def held(self, shift: int) -> list[Any]:
        """The held power row, for the starts moved on by `shift`."""
        stop, have = shift + len(self.starts), len(self._held)
        if stop > self._most_held:
            return self.power(self.length, self.starts.start + shift, len(self.starts))
        if stop > have:
            self._held += self.power(self.length, self.starts.start + have, stop - have)
        return self._held[shift:stop]

    def hold(self, length: int, row: list[Any]) -> None:
        self.length, self._held = length, list(row)

    def longer(self, row: list[Any], length: int, extra: int) -> list[Any]:
        """The row `extra` (a power of two) above `row`, which is row `length`."""
        if self.parameter.hereditary or extra == self.length:
            return self.composed(self.held(0), self.held(length + extra - self.length))
        return self.composed(row, self.power(extra, self.starts.start + length, len(row)))

    def composed(self, earlier: list[Any], later: list[Any]) -> list[Any]:
        compose = self.parameter.compose
        self.compositions += sum(element is not MISSING for element in later)
        return [
            one if other is MISSING else compose(one, other)
            for one, other in zip(earlier, later, strict=True)
        ]

    def first_failure(self, row: list[Any], length: int) -> tuple[int, int] | None:
        for start, element in zip(self.starts, row, strict=True):
            # A cut window that fails bounds a maximum, but says nothing of a minimum.
            if start + length - 1 > self.last_step and self.parameter.goal == "min":
                break
            self.tests += 1
            if not self.parameter.test(element):
                return start, start + length - 1
        return None


def _search(job: Job, starts: range) -> Outcome:
    rows, maximising = _Rows(job, starts, 3 * len(starts)), job.parameter.goal == "max"
    failures: dict[int, tuple[int, int] | None] = {0: None}

    def is_low(row: list[Any], length: int) -> bool:
        """Whether the row is below the boundary: it passes for a maximum, and fails for a minimum."""
        failures[length] = rows.first_failure(row, length)
        return (failures[length] is None) == maximising

    row, length, longest = rows.held(0), 0, rows.last_step - starts.start + 1
    if is_low(row, 1):
        length = 1
        while length < longest and is_low(doubled := rows.longer(row, length, length), 2 * length):
            row, length = doubled, 2 * length
            rows.hold(length, row)
    extra = length // 2 if length < longest else 0
    while extra:
        if is_low(candidate := rows.longer(row, length, extra), length + extra):
            row, length = candidate, length + extra
        extra //= 2
    if not maximising:
        optimum = Optimum(length + 1, failures[length])
    elif length >= longest:
        optimum = Optimum(job.contacts.step_count, None)
    else:
        optimum = Optimum(length, failures[length + 1])
    return Outcome(optimum, rows.compositions, rows.tests)


def _decide(job: Job, task: tuple[range, int]) -> bool:
    starts, wanted = task
    rows, length = _Rows(job, starts, 3 * len(starts)), 1 << wanted.bit_length() - 1
    rows.hold(length, [])
    row = rows.held(0)
    while length < wanted:
        extra = wanted - length if job.parameter.hereditary else 1 << (wanted - length).bit_length() - 1
        row, length = rows.longer(row, length, extra), length + extra
    return rows.first_failure(row, length) is None
