"""Earliest arrivals from a set of sources, in one pass over a window's contacts.

Time and memory are linear in the contacts and the vertices, however many steps a contact lasts.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np
import numpy.typing as npt

from dbplugin.model.contacts import ContactArrays, Contacts, Integers, Rule, Steps, Vertices
from dbplugin.runtime.kernels import kernel

Marks = npt.NDArray[np.uint8]
"""0 or 1 for each vertex. A scan compares bytes a third faster than it does booleans."""


class Exits(NamedTuple):
    """The contacts by which v can be left are contact[start[v]:start[v + 1]], ordered by first step."""

    start: Integers
    contact: Integers
    open_until: Steps
    """The latest last step among this exit and the earlier ones of its vertex."""


class Search:
    """Searches any window of these contacts. What one search prepares, the next reuses."""

    def __init__(self, contacts: Contacts) -> None:
        self.contacts = contacts

    def arrivals(self, sources: Vertices, first_step: int, last_step: int) -> tuple[Integers, Steps]:
        """The other vertices that any of these distinct sources reaches, sorted, and the earliest steps."""
        contacts = self.contacts
        arrays, rule, count = contacts.arrays, contacts.rule, contacts.vertex_count
        reached, arrival = np.zeros(count, np.uint8), np.empty(count, np.int64)
        question = (sources, first_step, last_step, reached, arrival)
        if self._strict_instants:
            _scan(arrays.src, arrays.dst, arrays.first, self._first_exit, rule.directed, *question)
        else:
            _spread(arrays, self.exits, rule, *question)
        vertices = np.empty(count, np.int64)
        found = _gather(sources, reached, vertices, arrival)
        # Copies, so that a small answer does not hold on to arrays as long as the graph.
        return vertices[:found].copy(), arrival[:found].copy()

    def departures(self, targets: Vertices, first_step: int, last_step: int) -> tuple[Integers, Steps]:
        """The other vertices that reach any of these distinct targets, sorted, and the latest steps."""
        mirror = self.contacts.mirror
        vertices, mirrored = self._backward.arrivals(targets, mirror(last_step), mirror(first_step))
        return vertices, mirror(0) - mirrored

    @cached_property
    def exits(self) -> Exits:
        contacts = self.contacts
        src, dst, _, last = contacts.arrays
        degree = np.bincount(src, minlength=contacts.vertex_count)
        if not contacts.rule.directed:
            degree += np.bincount(dst, minlength=contacts.vertex_count)
        start = np.concatenate([[0], degree.cumsum()])
        exits = Exits(start, np.empty(start[-1], np.int64), np.empty(start[-1], np.int64))
        _fill_exits(src, dst, last, contacts.rule.directed, start[:-1].copy(), exits)
        return exits

    @cached_property
    def _backward(self) -> "Search":
        return Search(self.contacts.reversed())

    @cached_property
    def _first_exit(self) -> Integers:
        """For each vertex, the first contact by which it can be left: no scan needs those before."""
        contacts = self.contacts
        first_exit = np.full(contacts.vertex_count, len(contacts))
        for tails in contacts.arrays[: 1 if contacts.rule.directed else 2]:
            np.minimum.at(first_exit, tails, np.arange(len(contacts)))
        return first_exit

    @cached_property
    def _strict_instants(self) -> bool:
        _, _, first, last = self.contacts.arrays
        return self.contacts.rule.strict and np.array_equal(first, last)


@kernel
def _fill_exits(
    src: Vertices, dst: Vertices, last: Steps, directed: bool, free: Integers, exits: Exits
) -> None:
    for contact in range(len(src)):
        for side in range(1 if directed else 2):
            vertex = dst[contact] if side else src[contact]
            slot = free[vertex]
            free[vertex] += 1
            earlier = exits.open_until[slot - 1] if slot > exits.start[vertex] else 0
            exits.contact[slot] = contact
            exits.open_until[slot] = max(earlier, last[contact])


@kernel
def first_at_least(steps: Steps, start: int, stop: int, step: int) -> int:
    """Where `step` belongs in the sorted steps[start:stop]."""
    while start < stop:
        middle = (start + stop) // 2
        if steps[middle] < step:
            start = middle + 1
        else:
            stop = middle
    return start


@kernel
def _scan(
    src: Vertices,
    dst: Vertices,
    step: Steps,
    first_exit: Integers,
    directed: bool,
    sources: Vertices,
    first_step: int,
    last_step: int,
    reached: Marks,
    arrival: Steps,
) -> None:
    """Strict journeys over contacts of one step each, where none can be used after its turn has passed."""
    start, unreached = len(step), len(reached) - len(sources)
    for source in sources:
        reached[source], arrival[source] = 1, 0
        start = min(start, first_exit[source])
    start = first_at_least(step, start, len(step), first_step)
    stop = first_at_least(step, start, len(step), last_step + 1)
    # Unsigned indices spare the inner loop its checks for negative ones.
    for contact in range(np.uint64(start), np.uint64(stop)):
        tail, head = np.uint32(src[contact]), np.uint32(dst[contact])
        if not (reached[tail] > reached[head] if directed else reached[tail] != reached[head]):
            continue
        if reached[head]:
            tail, head = head, tail
        if arrival[tail] < step[contact]:
            reached[head], arrival[head] = 1, step[contact]
            unreached -= 1
            if unreached == 0:
                return


@kernel
def _spread(
    contacts: ContactArrays,
    exits: Exits,
    rule: Rule,
    sources: Vertices,
    first_step: int,
    last_step: int,
    reached: Marks,
    arrival: Steps,
) -> None:
    """Any rule and any contacts. A contact is crossed when it starts, or when its tail becomes ready."""
    src, dst, first, last = contacts
    queue = np.empty(len(reached), np.int32)
    for place, source in enumerate(sources):
        reached[source], arrival[source], queue[place] = 1, first_step - rule.strict, source
    done, queued = 0, len(sources)
    starting = first_at_least(first, 0, len(first), first_step)
    # The queue holds the reached vertices in order of arrival. Before a contact has its turn, all
    # that are ready to leave by its first step have crossed the contacts then open to them.
    while queued < len(reached):
        now = min(first[starting], last_step) if starting < len(first) else last_step
        if done < queued and arrival[queue[done]] + rule.strict <= now:
            tail = queue[done]
            done += 1
            ready, stop = arrival[tail] + rule.strict, exits.start[tail + 1]
            for slot in range(first_at_least(exits.open_until, exits.start[tail], stop, ready), stop):
                contact = exits.contact[slot]
                if first[contact] > ready:
                    break
                head = src[contact] + dst[contact] - tail
                if last[contact] >= ready and not reached[head]:
                    reached[head], arrival[head], queue[queued] = 1, ready, head
                    queued += 1
        elif starting < len(first) and first[starting] <= last_step:
            tail, head = src[starting], dst[starting]
            starting += 1
            if not rule.directed and reached[head]:
                tail, head = head, tail
            if reached[tail] and not reached[head] and arrival[tail] + rule.strict <= now:
                reached[head], arrival[head], queue[queued] = 1, now, head
                queued += 1
        else:
            return


@kernel
def _gather(sources: Vertices, reached: Marks, vertices: Integers, arrival: Steps) -> int:
    """List the reached vertices but the sources, move their arrivals to the same places, and count them."""
    for source in sources:
        reached[source] = 0
    found = 0
    for vertex in range(len(reached)):
        vertices[found], arrival[found] = vertex, arrival[vertex]
        found += reached[vertex] != 0
    return found
