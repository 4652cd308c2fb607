"""Earliest arrivals from a set of sources, under any rule.

Under the plain rule it is one pass over a window's contacts, in time and memory that are linear in the
contacts and the vertices, however many steps a contact lasts. The other rules, and a limit on hops, take
the search by hops. Where that could go round lasting contacts again and again, the stages are swept instead.
"""

from functools import cached_property

import numpy as np
import numpy.typing as npt

from dbplugin.journeys.closure import arrivals_from_any
from dbplugin.journeys.exits import Exits, exits_of, last_begun, open_exit
from dbplugin.journeys.hop_search import search_by_hops
from dbplugin.journeys.schedule import Schedule
from dbplugin.model.contacts import NO_LIMIT, ContactArrays, Contacts, Integers, Rule, Steps, Vertices
from dbplugin.runtime.kernels import inner_kernel, tight_kernel
from dbplugin.runtime.workers import DEFAULT_MEMORY

Marks = npt.NDArray[np.uint8]
"""0 or 1 for each vertex. A scan compares bytes a third faster than it does booleans."""


class Search:
    """Searches any window of these contacts. What one search prepares, the next reuses."""

    def __init__(self, contacts: Contacts) -> None:
        self.contacts = contacts
        self._schedule: Schedule | None = None

    def arrivals(
        self, sources: Vertices, first_step: int, last_step: int, max_hops: int = NO_LIMIT
    ) -> tuple[Integers, Steps]:
        """The other vertices that any of these distinct sources reaches, sorted, and the earliest steps."""
        contacts = self.contacts
        arrays, rule, count = contacts.arrays, contacts.rule, contacts.vertex_count
        reached, arrival = np.zeros(count, np.uint8), np.empty(count, np.int64)
        question = (sources, first_step, last_step, reached, arrival)
        if self.goes_round(max_hops):
            arrival = arrivals_from_any(self._stages(first_step, last_step), sources)
            reached[arrival > 0] = 1
        elif max_hops < NO_LIMIT or contacts.arrival is not None or contacts.limits_waiting:
            made, foremost = search_by_hops(self.exits, rule, sources, (first_step, last_step), max_hops)
            (visited,) = (foremost >= 0).nonzero()
            reached[visited], arrival[visited] = 1, made["earliest"][foremost[visited]]
        elif rule.strict and not contacts.lasting:
            _scan(arrays.src, arrays.dst, arrays.first, self._first_exit, rule.directed, *question)
        else:
            _spread(arrays, self.exits, rule, *question, np.empty(count, np.int32))
        vertices = np.empty(count, np.int64)
        found = _gather(sources, reached, vertices, arrival)
        # Copies, so that a small answer does not hold on to arrays as long as the graph.
        return vertices[:found].copy(), arrival[:found].copy()

    def departures(
        self, targets: Vertices, first_step: int, last_step: int, max_hops: int = NO_LIMIT
    ) -> tuple[Integers, Steps]:
        """The other vertices that reach any of these distinct targets, sorted, and the latest steps."""
        mirror = self.contacts.mirror
        vertices, mirrored = self._backward.arrivals(targets, mirror(last_step), mirror(first_step), max_hops)
        return vertices, mirror(0) - mirrored

    def goes_round(self, max_hops: int) -> bool:
        """Whether a journey may go round lasting contacts without end, so as never to wait too long."""
        return max_hops == NO_LIMIT and self.contacts.limits_waiting and self.contacts.lasting

    @cached_property
    def exits(self) -> Exits:
        return exits_of(self.contacts)

    def _stages(self, first_step: int, last_step: int) -> Schedule:
        held = self._schedule
        if held is None or (held.contacts.first_step, held.contacts.last_step) != (first_step, last_step):
            held = self._schedule = Schedule(self.contacts.window(first_step, last_step), DEFAULT_MEMORY)
        return held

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


@inner_kernel
def first_at_least(steps: Steps, start: int, stop: int, step: int) -> int:
    """Where `step` belongs in the sorted steps[start:stop]."""
    while start < stop:
        middle = (start + stop) // 2
        if steps[middle] < step:
            start = middle + 1
        else:
            stop = middle
    return start


@tight_kernel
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


@tight_kernel
def _spread(
    contacts: ContactArrays,
    exits: Exits,
    rule: Rule,
    sources: Vertices,
    first_step: int,
    last_step: int,
    reached: Marks,
    arrival: Steps,
    queue: Vertices,
) -> None:
    """Strict or not, and any contacts. Each is crossed when it starts, or when its tail becomes ready."""
    src, dst, first, _ = contacts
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
            ready, start = arrival[tail] + rule.strict, exits.start[tail]
            slot = open_exit(exits, start, last_begun(exits, tail, ready), ready)
            while slot >= start:
                head = exits.slots[slot].head
                if not reached[head]:
                    reached[head], arrival[head], queue[queued] = 1, ready, head
                    queued += 1
                slot = open_exit(exits, start, slot - 1, ready)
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


@tight_kernel
def _gather(sources: Vertices, reached: Marks, vertices: Integers, arrival: Steps) -> int:
    """List the reached vertices but the sources, move their arrivals to the same places, and count them."""
    for source in sources:
        reached[source] = 0
    found = 0
    for vertex in range(len(reached)):
        vertices[found], arrival[found] = vertex, arrival[vertex]
        found += reached[vertex] != 0
    return found
