"""A static graph whose paths are the journeys, so that the fewest hops are a shortest path.

A node is a vertex at a step in which something leaves it. A crossing is an arc of length 1 from there, and
waiting is arcs of length 0, which form no cycle. Each journey is exactly one path, whatever the rule.
"""

from typing import NamedTuple

import numpy as np
import numpy.typing as npt

from dbplugin.model.contacts import Contacts, Flags, Integers, Steps, Vertices

Nodes = npt.NDArray[np.uint32]
"""Unsigned, as kernels then index by them with no check for a negative number."""
Arcs = tuple[Integers, Integers]
"""Their tails and heads."""


class HopGraph(NamedTuple):
    """The journeys from u to v are the paths from start[u] to end[v]."""

    first_arc: Nodes
    """The arcs of node i are first_arc[i] to first_arc[i + 1] − 1."""
    heads: Nodes
    crosses: Flags
    """Whether the arc is a hop."""
    vertex: Vertices
    """That of each node."""
    start: Nodes
    end: Nodes


class _Crossings(NamedTuple):
    src: Integers
    dst: Integers
    departure: Steps
    arrival: Steps


class _Departures:
    """Each vertex's steps of departure, numbered by vertex and then by step. A last one ends each vertex."""

    def __init__(self, crossings: _Crossings, vertex_count: int) -> None:
        self._steps, rank = np.unique(crossings.departure, return_inverse=True)
        self._stride = len(self._steps) + 1
        ends = np.arange(1, vertex_count + 1) * self._stride - 1
        keys = np.append(crossings.src * self._stride + rank, ends)
        self._keys, numbers = np.unique(keys, return_inverse=True)
        self.of_crossing, self.end = numbers[: len(rank)], numbers[len(rank) :]
        self.vertex = self._keys // self._stride

    def __len__(self) -> int:
        return len(self._keys)

    @property
    def step(self) -> Steps:
        """That of an end means nothing."""
        steps: Steps = np.append(self._steps, 0)[self._keys % self._stride]
        return steps

    def next_from(self, vertices: Integers, steps: Steps) -> Integers:
        """Each vertex's first departure at that step or later; its end if there is none."""
        return np.searchsorted(self._keys, vertices * self._stride + np.searchsorted(self._steps, steps))


def hop_graph(contacts: Contacts) -> HopGraph:
    n, strict = contacts.vertex_count, int(contacts.rule.strict)
    crossings = _crossings(contacts)
    departures = _Departures(crossings, n)
    # Contacts may repeat, but a crossing counts once. The order is also kind to the searches that follow.
    pair = departures.of_crossing * n + crossings.dst
    order = np.argsort(pair) if contacts.arrival is None else np.lexsort((crossings.arrival, pair))
    fresh = (np.diff(pair[order], prepend=-1) != 0) | (np.diff(crossings.arrival[order], prepend=0) != 0)
    order = order[fresh]
    leaving, dst, ready = (
        departures.of_crossing[order],
        crossings.dst[order],
        crossings.arrival[order] + strict,
    )
    if waits_freely(contacts):
        return _waiting_freely(departures, leaving, departures.next_from(dst, ready))
    return _waiting_within(contacts.rule.max_wait + 1 - strict, departures, leaving, dst, ready)


def waits_freely(contacts: Contacts) -> bool:
    return contacts.rule.max_wait >= contacts.step_count - 1


def crossing_count(contacts: Contacts) -> float:
    """At most so many, as contacts may repeat."""
    _, _, first, last = contacts.arrays
    return float((last - first).sum(dtype=float) + len(first)) * (1 if contacts.rule.directed else 2)


def _crossings(contacts: Contacts) -> _Crossings:
    src, dst, departure, last = contacts.arrays
    if contacts.arrival is not None:
        inside = contacts.arrival <= contacts.last_step
        src, dst, departure, arrival = src[inside], dst[inside], departure[inside], contacts.arrival[inside]
    else:
        lengths = last - departure + 1
        src, dst = src.repeat(lengths), dst.repeat(lengths)
        departure = arrival = (departure - np.cumsum(lengths) + lengths).repeat(lengths) + np.arange(len(src))
    if not contacts.rule.directed:
        src, dst = np.append(src, dst), np.append(dst, src)
        departure, arrival = np.tile(departure, 2), np.tile(arrival, 2)
    return _Crossings(src.astype(np.int64), dst.astype(np.int64), departure, arrival)


def _waiting_freely(departures: _Departures, leaving: Integers, joining: Integers) -> HopGraph:
    """A chain of nodes for each vertex. Departures with no arrival between them share a node."""
    opens = np.diff(departures.vertex, prepend=-1) != 0
    starts = np.flatnonzero(opens)
    opens[joining] = True
    node, vertex = np.cumsum(opens) - 1, departures.vertex[opens]
    chained = np.flatnonzero(vertex[1:] == vertex[:-1])
    hops, waits = [(node[leaving], node[joining])], [(chained, chained + 1)]
    return _assembled(hops, waits, vertex, node[starts], node[departures.end])


def _waiting_within(
    width: int, departures: _Departures, leaving: Integers, dst: Integers, ready: Steps
) -> HopGraph:
    """An arrival can go on in the `width` steps from `ready`.

    With time cut into blocks of that width, those steps are the end of one block and the start of the next.
    So each departure has two more nodes: one in a chain that runs forwards through its block, and one in a
    chain that runs backwards. An arrival enters one chain of each kind, and its vertex's end.
    """
    count, n = len(departures), len(departures.end)
    start, numbers = np.arange(n), np.arange(count)
    node, forwards, backwards = n + numbers, n + count + numbers, n + 2 * count + numbers
    real, end = np.delete(numbers, departures.end), node[departures.end]
    hops, waits = [(node[leaving], end[dst])], [(start[departures.vertex[real]], node[real])]
    if width > 0:
        block = departures.step // width
        block[departures.end] = -1
        chained = real[block[real] == block[real + 1]]
        waits += [(forwards[real], node[real]), (forwards[chained], forwards[chained + 1])]
        waits += [(backwards[real], node[real]), (backwards[chained + 1], backwards[chained])]
        first, middle, stop = (
            departures.next_from(dst, steps) for steps in (ready, (ready // width + 1) * width, ready + width)
        )
        hops.append((node[leaving[first < middle]], forwards[first[first < middle]]))
        hops.append((node[leaving[middle < stop]], backwards[stop[middle < stop] - 1]))
    return _assembled(hops, waits, np.append(start, np.tile(departures.vertex, 3)), start, end)


def _assembled(
    hops: list[Arcs], waits: list[Arcs], vertex: Integers, start: Integers, end: Integers
) -> HopGraph:
    tails, heads = map(np.concatenate, zip(*hops, *waits, strict=True))
    order = np.argsort(tails, kind="stable")
    first_arc = np.append(0, np.cumsum(np.bincount(tails, minlength=len(vertex))))
    crosses = order < sum(len(leaving) for leaving, _ in hops)
    first, sorted_heads, starts, ends = (
        one.astype(np.uint32) for one in (first_arc, heads[order], start, end)
    )
    return HopGraph(first, sorted_heads, crosses, vertex.astype(np.int32), starts, ends)
