"""Reach counts in each of many windows, at a cost that follows their contacts and not n or δ.

A period keeps only the vertices that have a contact in it. Small periods go side by side into one graph, each
on vertices of its own, so that they share a sweep. Empty ones are never looked at.
"""

from collections.abc import Callable, Generator, Iterator, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from dbplugin.journeys.hop_graph import HopGraph, crossing_count, hop_graph
from dbplugin.journeys.reach import reach
from dbplugin.journeys.schedule import replay_seconds
from dbplugin.model.contacts import ContactArrays, Contacts, Integers, Steps, Vertices, distinct
from dbplugin.runtime.kernels import tight_kernel
from dbplugin.runtime.workers import Item, Result, Shared, Workers

Number = TypeVar("Number", int, Integers)

_CONTACTS_PER_BATCH = 1024
_BATCHES_PER_TASK = 16
_FEWEST_VERTICES_SEARCHED = 4096
_SECONDS_PER_ARC = 5e-9
_SECONDS_PER_CROSSING = 4e-7


class PeriodRows(NamedTuple):
    """Ordered by period and then by vertex."""

    first_step: Steps
    vertex: Integers
    reaches: Integers
    reached_by: Integers


class Periods:
    """Period k starts k·every steps after the first step, and lasts `length` steps or until the last."""

    def __init__(self, contacts: Contacts, every: int, length: int) -> None:
        self.contacts = contacts
        self.every, self.length = min(every, contacts.step_count), min(length, contacts.step_count)
        opening, closing = self._periods_of(contacts)
        opening, closing = np.sort(opening[opening < closing]), np.sort(closing[opening < closing])
        # From each bound to the next there are `_counts` periods, and each of them has `_load` contacts.
        self._bounds = distinct(np.sort(np.append(opening, closing), kind="stable"))
        opened, closed = (np.searchsorted(ends, self._bounds[:-1], "right") for ends in (opening, closing))
        self._load, self._counts = opened - closed, np.diff(self._bounds)

    def rows(self, workers: Workers) -> Iterator[PeriodRows]:
        batches = self._batches()
        if len(batches) < workers.count:
            return (_count_batch(self, self.contacts, batch, workers) for batch in batches)
        width = max(1, min(_BATCHES_PER_TASK, len(batches) // (8 * workers.count)))
        memory = workers.memory // workers.count
        tasks = [(batches[start : start + width], memory) for start in range(0, len(batches), width)]
        return (rows for part in workers.map(_count_batches, self, tasks, "periods") for rows in part)

    def seconds(self) -> float:
        """An estimate for one core. Only a period with a contact for each vertex needs a full sweep."""
        load, active = self._load.astype(float), np.minimum(2 * self._load, self.contacts.vertex_count)
        per_contact = replay_seconds(self.contacts, 0) / max(1, len(self.contacts)) + 1e-6
        spreads = load * (1 if self.contacts.rule.directed else 2) > self.contacts.vertex_count
        sweep = spreads * active / 512 * (load * 6e-9 + active * 3e-8)
        return float((load * min(per_contact, 1e-5) + sweep) @ self._counts)

    def side_by_side(self, contacts: Contacts, batch: range) -> tuple[Contacts, Integers, Integers]:
        """These periods as one graph, in turn, with the period and vertex that each of its vertices is."""
        near, n = self.cut(contacts, batch), contacts.vertex_count
        opening, closing = (np.clip(numbers, batch.start, batch.stop) for numbers in self._periods_of(near))
        copies = np.maximum(closing - opening, 0)
        number = (opening - np.cumsum(copies) + copies).repeat(copies) + np.arange(copies.sum())
        src, dst, first, last = (column.repeat(copies) for column in near.arrays)
        numbers, place = np.unique(number, return_inverse=True)
        keys, ends = np.unique(np.append(place * n + src, place * n + dst), return_inverse=True)
        start = self.start(number)
        shift = place * self.length + 1 - start
        first, last = np.maximum(first, start) + shift, np.minimum(last, start + self.length - 1) + shift
        arrays = ContactArrays(ends[: len(src)], ends[len(src) :], first, last)  # type: ignore[arg-type]
        arrival = None if near.arrival is None else near.arrival.repeat(copies) + shift
        joint = Contacts.of(len(keys), near.rule, 1, len(numbers) * self.length, arrays, arrival)
        return joint, numbers[keys // n], keys % n

    def start(self, number: Number) -> Number:
        return self.contacts.first_step + number * self.every

    def cut(self, contacts: Contacts, numbers: range) -> Contacts:
        """To the steps of these periods."""
        last_step = min(self.start(numbers[-1]) + self.length - 1, contacts.last_step)
        return contacts.window(self.start(numbers[0]), last_step)

    def _periods_of(self, contacts: Contacts) -> tuple[Integers, Integers]:
        """For each contact, the first period in which it can be crossed, and the one after the last."""
        origin, (_, _, first, last) = self.contacts.first_step, contacts.arrays
        arrival = first if contacts.arrival is None else contacts.arrival
        opening = np.maximum((arrival - origin - self.length) // self.every + 1, 0)
        return opening, np.where(arrival <= contacts.last_step, (last - origin) // self.every + 1, 0)

    def _batches(self) -> list[range]:
        """Runs of periods with about as many contacts each. None is empty."""
        total = np.append(0, np.cumsum(self._load * self._counts))
        marks = np.arange(0, total[-1], _CONTACTS_PER_BATCH)
        run = np.searchsorted(total, marks, "right") - 1
        starts = distinct(self._bounds[run] + (marks - total[run]) // self._load[run]).tolist()
        return list(map(range, starts, [*starts[1:], *self._bounds[-1:].tolist()]))


class _Inline(Workers):
    """Runs a sweep inside a task, with no progress display of its own."""

    def map(
        self, task: Callable[[Shared, Item], Result], shared: Shared, items: Sequence[Item], description: str
    ) -> Generator[Result, None, None]:
        return (task(shared, item) for item in items)


def _count_batches(periods: Periods, task: tuple[list[range], int]) -> list[PeriodRows]:
    batches, memory = task
    # One early contact that lasts makes each cut look at all that follow it, so the task cuts once for all.
    contacts = periods.cut(periods.contacts, range(batches[0].start, batches[-1].stop))
    return [_count_batch(periods, contacts, batch, _Inline(1, memory)) for batch in batches]


def _count_batch(periods: Periods, near: Contacts, batch: range, workers: Workers) -> PeriodRows:
    contacts, number, vertex = periods.side_by_side(near, batch)
    counts = _searched(contacts)
    if counts is None:
        found = reach(contacts, workers)
        assert found.reaches is not None and found.reached_by is not None
        counts = found.reaches, found.reached_by
    return PeriodRows(periods.start(number), vertex, *counts)


def _searched(contacts: Contacts) -> tuple[Integers, Integers] | None:
    """A search from each vertex, which is quicker than a sweep where many vertices reach few.

    None if it turns out not to be.
    """
    n = contacts.vertex_count
    sweep = replay_seconds(contacts, n / 8)
    if n < _FEWEST_VERTICES_SEARCHED or crossing_count(contacts) * _SECONDS_PER_CROSSING > sweep:
        return None
    graph, (reaches, reached_by) = hop_graph(contacts), np.zeros((2, n), np.int64)
    seen_by, stack = np.full((2, len(graph.vertex)), -1, np.int32)
    finished = _search(graph, int(sweep / 2 / _SECONDS_PER_ARC), seen_by, stack, reaches, reached_by)
    return (reaches, reached_by) if finished else None


@tight_kernel
def _search(
    graph: HopGraph,
    most_arcs: int,
    seen_by: Vertices,
    stack: Vertices,
    reaches: Integers,
    reached_by: Integers,
) -> bool:
    for source in range(len(reaches)):
        stack[0], seen_by[graph.start[source]], size = graph.start[source], source, 1
        while size:
            node, size = stack[size - 1], size - 1
            vertex = graph.vertex[node]
            if node == graph.end[vertex] and vertex != source:
                reaches[source] += 1
                reached_by[vertex] += 1
            most_arcs -= graph.first_arc[node + 1] - graph.first_arc[node]
            for arc in range(graph.first_arc[node], graph.first_arc[node + 1]):
                if seen_by[graph.heads[arc]] != source:
                    stack[size], seen_by[graph.heads[arc]], size = graph.heads[arc], source, size + 1
        if most_arcs < 0:
            return False
    return True
