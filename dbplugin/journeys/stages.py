"""Compiles snapshots into hand-overs: the flat list of row merges that every all-pairs sweep replays.

After the hand-overs of a stage, each vertex holds all that journeys of one more step can bring it.
Components and the rule for journeys are dealt with here, once, and not again for each block of sources.
Travel times, waiting limits and counted hops are compiled to the same form by `crossings.py`.
"""

from typing import NamedTuple

import numpy as np

from dbplugin.components.static import Scratch, find_components, move_to, number_locally
from dbplugin.journeys.distances import new_probes, stages_needed
from dbplugin.model.contacts import ContactArrays, Integers, Rule, Segments, Steps, Vertices
from dbplugin.runtime.buffers import pooled
from dbplugin.runtime.kernels import Records, inner_kernel, tight_kernel

_SENDER = np.dtype([("sends", np.int32), ("receives", np.int32), ("row", np.int32)])
"""A local vertex's arcs out and in, and the row that it sends from."""


class Stages(NamedTuple):
    """Hand-over i sets row receivers[i] to the merge of rows kept[i] and senders[i].

    Row v holds all that has arrived at vertex v. The rows from n on are spare, and start empty.
    Stage r ends before hand-over ends[r].

    A run of steps in which nothing changes needs one stage if journeys are non-strict, and otherwise
    no more than a round trip inside it can take. So a stage stands for two steps: `early`, counted from
    the run's first step `opened`, is when it can arrive, and `late`, counted from its last, is when it
    can depart.
    """

    senders: Vertices
    receivers: Vertices
    ends: Integers
    early: Steps
    late: Steps
    opened: Steps
    kept: Vertices
    tails: Vertices
    """Where this is a vertex, the hand-over is a crossing from it, and a journey can start there."""
    plain: bool
    """Whether `kept` is `receivers` and `tails` is `senders`: each vertex passes on its whole row."""

    @classmethod
    def empty(cls, size: int, plain: bool) -> "Stages":
        senders, receivers, *more = pooled((2 if plain else 4, size), np.int32)
        ends, early, late, opened = pooled((4, size), np.int64)
        kept, tails = more or (receivers, senders)
        return cls(senders, receivers, ends, early, late, opened, kept, tails, plain)

    def first(self, stages: int) -> "Stages":
        used = self.ends[stages - 1] if stages else 0
        senders, receivers, kept, tails = (column[:used] for column in (*self[:2], self.kept, self.tails))
        sparse = 2 * stages < len(self.ends)  # A view would keep all the unused room.
        ends, early, late, opened = (np.array(column[:stages], copy=sparse) for column in self[2:6])
        return Stages(senders, receivers, ends, early, late, opened, kept, tails, self.plain)

    @property
    def nbytes(self) -> int:
        return (2 if self.plain else 4) * self.senders.nbytes + 4 * self.ends.nbytes


class Cursor(NamedTuple):
    """The next segment, the arguments of `move_to`, and how far through its stages the last piece got."""

    segment: int
    present: int
    begun: int
    repeat: int
    repeats: int


class Strict(NamedTuple):
    """The scratch space of strict journeys. Where it is None, their kernels are not even compiled."""

    senders: Records
    probes: Records

    @classmethod
    def beside(cls, scratch: Scratch) -> "Strict":
        return cls(np.empty(len(scratch.vertices), _SENDER), new_probes(scratch))


@tight_kernel
def compile_stages(
    contacts: ContactArrays,
    segments: Segments,
    rule: Rule,
    cursor: Cursor,
    scratch: Scratch,
    strict: Strict | None,
    out: Stages,
) -> tuple[Cursor, int]:
    """Fill `out` with whole stages while there is room. Returns where it stopped, and the stages made."""
    segment, arcs, begun, repeat, repeats = cursor
    used = made = 0
    while segment < len(segments.first):
        opened, closed = segments.first[segment], segments.last[segment]
        arcs, begun = move_to(opened, contacts, scratch.present, arcs, begun)
        if arcs > 0:
            if used + 4 * arcs > len(out.senders):
                break
            repeats = repeats if repeat else 1
            if arcs == 1 and (opened == closed or not rule.strict):
                src, dst = contacts.src[scratch.present[0]], contacts.dst[scratch.present[0]]
                end = _hand_over(src, dst, out, used)
                end = end if rule.directed else _hand_over(dst, src, out, end)
            else:
                size = number_locally(contacts, scratch, arcs)
                if strict is not None:
                    if repeat == 0:
                        length = closed - opened + 1
                        repeats = stages_needed(scratch, strict.probes, size, arcs, rule.directed, length)
                    end = _cross_one_edge(scratch, strict.senders, size, arcs, rule.directed, out, used)
                else:
                    end = cross_components(scratch, size, arcs, rule.directed, out, used)
            count = end - used
            fitting = repeats - repeat
            if used + fitting * count > len(out.senders):
                fitting = (len(out.senders) - used) // count
            for earlier in range(used, used + (fitting - 1) * count):
                end = _hand_over(out.senders[earlier], out.receivers[earlier], out, end)
            for _ in range(fitting):
                used += count
                out.ends[made], out.opened[made] = used, opened
                out.early[made], out.late[made] = opened + repeat, closed - repeats + 1 + repeat
                made, repeat = made + 1, repeat + 1
            if repeat < repeats:
                break
        segment, repeat = segment + 1, 0
    return Cursor(segment, arcs, begun, repeat, repeats), made


@inner_kernel
def _hand_over(sender: int, receiver: int, out: Stages, used: int) -> int:
    out.senders[used], out.receivers[used] = sender, receiver
    return used + 1


@inner_kernel
def cross_components(scratch: Scratch, size: int, arcs: int, directed: bool, out: Stages, used: int) -> int:
    """Non-strict: each component pools what it holds, then passes it down the condensation."""
    find_components(scratch, size, arcs, directed)
    if not directed:
        for vertex in range(size):
            scratch.finished[vertex] = vertex
        return _pool(scratch, 0, size, out, used)
    stop = size
    while stop > 0:
        root, start = scratch.finished[stop - 1], stop - 1
        while start > 0 and scratch.root[scratch.finished[start - 1]] == root:
            start -= 1
        used = _pool(scratch, start, stop, out, used)
        for position in range(start, stop):
            arc = scratch.first_arc[scratch.finished[position]]
            while arc >= 0:
                if scratch.root[scratch.heads[arc]] != root:
                    used = _hand_over(scratch.vertices[root], scratch.vertices[scratch.heads[arc]], out, used)
                arc = scratch.next_arc[arc]
        stop = start
    return used


@inner_kernel
def _pool(scratch: Scratch, start: int, stop: int, out: Stages, used: int) -> int:
    """The vertices finished[start:stop] hand over to their roots, and the roots hand everything back."""
    gathered = used
    for position in range(start, stop):
        member = scratch.finished[position]
        if scratch.root[member] != member:
            used = _hand_over(scratch.vertices[member], scratch.vertices[scratch.root[member]], out, used)
    for inward in range(gathered, used):
        used = _hand_over(out.receivers[inward], out.senders[inward], out, used)
    return used


@inner_kernel
def _cross_one_edge(
    scratch: Scratch, senders: Records, size: int, arcs: int, directed: bool, out: Stages, used: int
) -> int:
    """Strict: a vertex that could pass on what it receives in this stage sends from its copy instead."""
    for vertex in range(size):
        senders[vertex].sends = senders[vertex].receives = 0
    for arc in range(arcs):
        senders[scratch.tails[arc]].sends += 1
        senders[scratch.heads[arc]].receives += 1
    for vertex in range(size):
        sender = senders[vertex]
        sender.row = scratch.vertices[vertex]
        if (sender.sends > 0 and sender.receives > 0) if directed else sender.sends + sender.receives > 1:
            sender.row += len(scratch.local)
            used = _hand_over(scratch.vertices[vertex], sender.row, out, used)
    for arc in range(arcs):
        tail, head = scratch.tails[arc], scratch.heads[arc]
        if not directed and senders[head].row == scratch.vertices[head]:
            tail, head = head, tail  # An end that has no copy sends before it receives.
        used = _hand_over(senders[tail].row, scratch.vertices[head], out, used)
        if not directed:
            used = _hand_over(senders[head].row, scratch.vertices[tail], out, used)
    return used
