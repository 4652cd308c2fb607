"""Spares most vertices the sweep of latest departures, in the profiles of the two diameters.

The profile is, for each stage, the latest start from which a window up to that stage passes: the least
such start over all vertices. On a large graph only a few slow vertices ever give the least. So the
quietest are swept first, and their starts are a bound. The rest only have to be shown to keep that
bound, which a sweep of bits does for 16 or 32 times as many vertices at once. Moreover it does so for a
whole range of stages, by trying the part that their windows share. Whoever fails there is tried again on
each half of the range, and the few who are left are swept in full, which may lower the bound.
"""

from abc import ABC, abstractmethod
from bisect import bisect_left
from typing import ClassVar, NamedTuple

import numpy as np

from dbplugin.journeys.reach import SOURCES_PER_LINE
from dbplugin.journeys.schedule import Schedule, hand_overs, replay_seconds, split
from dbplugin.model.contacts import Contacts, Flags, Integers, Vertices
from dbplugin.parameters.departures import lanes_per_line, least, stamp_bytes
from dbplugin.runtime.kernels import tight_kernel
from dbplugin.runtime.lanes import Rows
from dbplugin.runtime.workers import Workers

FEWEST_VERTICES = 2048
_SLOW_VERTICES = 3
"""About this many shape the profile for each hand-over that the average vertex makes."""
_BIT_SWEEPS = 4
_SOURCES_PER_TASK = 2**16
_PATIENCE = 0.5
"""The share of a full sweep's work after which the bounds are given up."""


class Suspects(NamedTuple):
    sources: Vertices
    """Those that may fail in a window."""
    culprits: Vertices
    """The vertices whose sweep would settle that."""


class Sweeper(ABC):
    """The two sweeps of a diameter, for one task. Stages are numbered from 1."""

    turns_back: ClassVar[bool] = False
    """Whether a vertex is also slow if it seldom receives."""

    def __init__(self, schedule: Schedule, memory: int) -> None:
        self.schedule, self.memory = schedule, memory

    @abstractmethod
    def starts(self, vertices: Vertices, bound: Rows | None = None) -> Rows:
        """For each stage, the latest start that suits these vertices (0 if none), up to `bound`."""

    @abstractmethod
    def doubt(self, sources: Vertices, first: int, last: int, swept: Flags) -> Suspects:
        """Try a line of sources in the stages first..last. Those in `swept` are nobody's culprits."""


def bounds_pay(contacts: Contacts) -> bool:
    """Not if the graph lives so long that every vertex is the slowest at some time."""
    n = contacts.vertex_count
    return n >= FEWEST_VERTICES and 4 * _slow_count(contacts) <= n


def sweep_seconds(contacts: Contacts) -> float:
    """A rough estimate for the temporal diameter, on one core. Bounds that are given up cost more."""
    n, lane_bytes = contacts.vertex_count, stamp_bytes(contacts)
    if not bounds_pay(contacts):
        return replay_seconds(contacts, n * lane_bytes)
    return replay_seconds(contacts, _BIT_SWEEPS * n / 8 + 4 * _slow_count(contacts) * lane_bytes)


def _slow_count(contacts: Contacts) -> int:
    return _SLOW_VERTICES * int(hand_overs(contacts).sum()) // contacts.vertex_count + 1


class _Bound(NamedTuple):
    kind: type[Sweeper]
    schedule: Schedule
    memory: int
    swept: Vertices
    starts: Rows | None = None


def bounded_starts(
    kind: type[Sweeper], schedule: Schedule, workers: Workers, description: str
) -> Rows | None:
    """The least start of all vertices for each stage; None if the bounds turn out not to pay."""
    n, lanes = schedule.vertex_count, lanes_per_line(schedule)
    slow = _quietest(schedule, kind.turns_back)[: -(-_slow_count(schedule.contacts) // lanes) * lanes]
    bound = _Bound(kind, schedule, workers.task_memory, slow)
    shares = np.array_split(slow, min(workers.count, -(-len(slow) // lanes)))
    starts = least(workers.map(_starts_of, bound, shares, description))
    if not starts.any():
        return starts
    tasks = workers.count * -(-n // (workers.count * _SOURCES_PER_TASK))
    groups = split(n, SOURCES_PER_LINE * -(-n // (SOURCES_PER_LINE * tasks)))
    for lowered in workers.map(_settle_group, bound._replace(starts=starts), groups, description):
        if lowered is None:
            return None
        starts = np.minimum(starts, lowered)
    return starts


def _starts_of(bound: _Bound, vertices: Vertices) -> Rows:
    return _Settler(bound, np.inf).sweep(vertices)


def _settle_group(bound: _Bound, group: range) -> Rows | None:
    assert bound.starts is not None
    stages = len(bound.starts)
    settler = _Settler(bound, _PATIENCE * stages * len(group) / lanes_per_line(bound.schedule))
    settled = settler.settle(np.arange(group.start, group.stop, dtype=np.int32), 1, stages)
    return settler.starts if settled else None


class _Settler:
    """Lowers a bound until some sources keep it. A window only grows when the bound falls, so whatever has
    been shown stays true. `budget` is in stages replayed."""

    def __init__(self, bound: _Bound, budget: float) -> None:
        self.starts, self._budget = bound.starts, budget
        self._sweeper, self._lanes = bound.kind(bound.schedule, bound.memory), lanes_per_line(bound.schedule)
        self._swept = np.zeros(bound.schedule.vertex_count, np.bool_)
        self._swept[bound.swept] = True

    def sweep(self, vertices: Vertices) -> Rows:
        for start in range(0, len(vertices), self._lanes):
            self.starts = self._sweeper.starts(vertices[start : start + self._lanes], self.starts)
            self._budget -= len(self.starts)
            if not self.starts.any():
                break
        self._swept[vertices] = True
        assert self.starts is not None
        return self.starts

    def settle(self, sources: Vertices, low: int, high: int) -> bool:
        """For the windows that end in the stages low..high. False if the budget runs out."""
        while len(sources) and self._budget > 0:
            starts = self.starts
            assert starts is not None
            if not (latest := starts[high - 1]):
                return True
            # Only the shortest window of each start has to pass, and the last of those ends at `top`.
            low = max(low, int(starts.searchsorted(starts.dtype.type(1))) + 1)
            top = max(low, int(starts.searchsorted(latest)) + 1)
            if latest <= low:
                sources, culprits = self._doubt(sources, int(latest), low)
                if low == top or len(culprits) <= self._lanes:
                    self.sweep(culprits[: self._lanes])
                    if len(culprits) <= self._lanes:
                        return True
                    continue
            middle = _middle(starts, low, top)
            if not self.settle(sources, low, middle):
                return False
            low = middle + 1
        return not len(sources)

    def _doubt(self, sources: Vertices, first: int, last: int) -> Suspects:
        found = []
        for start in range(0, len(sources), SOURCES_PER_LINE):
            line = sources[start : start + SOURCES_PER_LINE]
            found.append(self._sweeper.doubt(line, first, last, self._swept))
            self._budget -= last - first + 1
            # If most of the first line fails, the window is too short to tell the others apart.
            if not start and min(map(len, found[0])) > max(len(line) // 2, self._lanes):
                return found[0]._replace(sources=np.append(found[0].sources, sources[len(line) :]))
        failing, culprits = map(np.concatenate, zip(*found, strict=True))
        return Suspects(failing, np.unique(culprits))


def _middle(starts: Rows, low: int, high: int) -> int:
    """The last stage with the start that a window has when its two ends have together moved half way."""

    def moved(stage: int) -> int:
        return stage + int(starts[stage - 1])

    half_way = low + bisect_left(range(low + 1, high), (moved(low) + moved(high)) / 2, key=moved)
    return int(starts.searchsorted(starts[half_way - 1], "right"))


def _quietest(schedule: Schedule, receiving_too: bool) -> Vertices:
    """All vertices, those first that go longest without sending. The clock counts hand-overs."""
    n = schedule.vertex_count
    silence = np.zeros(n, np.int64)
    for role in ("tails", "receivers")[: 1 + receiving_too]:
        last_heard, longest, now = np.zeros(n, np.int64), np.zeros(n, np.int64), 0
        for piece in schedule:
            _note_silences(getattr(piece, role), now, last_heard, longest)
            now += len(piece.senders)
        silence += np.maximum(longest, now - last_heard)
    return np.argsort(-silence, kind="stable").astype(np.int32)


@tight_kernel
def _note_silences(rows: Vertices, now: int, last_heard: Integers, longest: Integers) -> None:
    for hand_over in range(len(rows)):
        vertex = rows[hand_over]
        if vertex < len(longest):
            longest[vertex] = max(longest[vertex], now + hand_over - last_heard[vertex])
            last_heard[vertex] = now + hand_over
