"""Compiles snapshots into hand-overs: the flat list of row merges that every all-pairs sweep replays.

After the hand-overs of a round, each vertex holds all that journeys of one more step can bring it.
Components and the rule for journeys are dealt with here, once, and not again for each block of sources.
"""

from typing import NamedTuple

from dbplugin.components.static import Scratch, find_components, move_to, number_locally
from dbplugin.model.contacts import ContactArrays, Integers, Rule, Segments, Steps, Vertices
from dbplugin.runtime.kernels import ZERO, tight_kernel

_FAR = 2**30


class Rounds(NamedTuple):
    """Hand-over i merges row senders[i] into row receivers[i]. Round r ends before hand-over ends[r].

    Row v is vertex v. For strict journeys row n + v is a copy of it from before the round.

    A segment needs one round if journeys are non-strict, and otherwise no more than a round trip
    inside it can take. So a round stands for two steps: `early`, counted from the segment's first
    step `opened`, is when it can arrive, and `late`, counted from its last, is when it can depart.
    """

    senders: Vertices
    receivers: Vertices
    ends: Integers
    early: Steps
    late: Steps
    opened: Steps


class Cursor(NamedTuple):
    """The next segment, the arguments of `move_to`, and how far through its rounds the last piece got."""

    segment: int
    present: int
    begun: int
    repeat: int
    repeats: int


@tight_kernel
def compile_rounds(
    contacts: ContactArrays, segments: Segments, rule: Rule, cursor: Cursor, scratch: Scratch, out: Rounds
) -> tuple[Cursor, int]:
    """Fill `out` with whole rounds while there is room. Returns where it stopped, and the rounds made."""
    segment, arcs, begun, repeat, repeats = cursor
    used = made = ZERO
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
                if rule.strict:
                    if repeat == 0:
                        repeats = _rounds_needed(scratch, size, arcs, rule.directed, closed - opened + 1)
                    end = _cross_one_edge(scratch, size, arcs, rule.directed, out, used)
                else:
                    end = _cross_components(scratch, size, arcs, rule.directed, out, used)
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
        segment, repeat = segment + 1, ZERO
    return Cursor(segment, arcs, begun, repeat, repeats), made


@tight_kernel
def _hand_over(sender: int, receiver: int, out: Rounds, used: int) -> int:
    out.senders[used], out.receivers[used] = sender, receiver
    return used + 1


@tight_kernel
def _cross_components(scratch: Scratch, size: int, arcs: int, directed: bool, out: Rounds, used: int) -> int:
    """Non-strict: each component pools what it holds, then passes it down the condensation."""
    find_components(scratch, size, arcs, directed)
    if not directed:
        for vertex in range(size):
            scratch.finished[vertex] = vertex
        return _pool(scratch, ZERO, size, out, used)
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


@tight_kernel
def _pool(scratch: Scratch, start: int, stop: int, out: Rounds, used: int) -> int:
    """The vertices finished[start:stop] hand over to their roots, and the roots hand everything back."""
    gathered = used
    for position in range(start, stop):
        member = scratch.finished[position]
        if scratch.root[member] != member:
            used = _hand_over(scratch.vertices[member], scratch.vertices[scratch.root[member]], out, used)
    for inward in range(gathered, used):
        used = _hand_over(out.receivers[inward], out.senders[inward], out, used)
    return used


@tight_kernel
def _cross_one_edge(scratch: Scratch, size: int, arcs: int, directed: bool, out: Rounds, used: int) -> int:
    """Strict: a vertex that could pass on what it receives in this round sends from its copy instead."""
    sends, receives, sending_row = scratch.visit, scratch.low, scratch.path
    for vertex in range(size):
        sends[vertex] = receives[vertex] = 0
    for arc in range(arcs):
        sends[scratch.tails[arc]] += 1
        receives[scratch.heads[arc]] += 1
    for vertex in range(size):
        sending_row[vertex] = scratch.vertices[vertex]
        if min(sends[vertex], receives[vertex]) > 0 if directed else sends[vertex] + receives[vertex] > 1:
            sending_row[vertex] += len(scratch.local)
            used = _hand_over(scratch.vertices[vertex], sending_row[vertex], out, used)
    for arc in range(arcs):
        tail, head = scratch.tails[arc], scratch.heads[arc]
        if not directed and sending_row[head] == scratch.vertices[head]:
            tail, head = head, tail  # An end that has no copy sends before it receives.
        used = _hand_over(sending_row[tail], scratch.vertices[head], out, used)
        if not directed:
            used = _hand_over(sending_row[head], scratch.vertices[tail], out, used)
    return used


@tight_kernel
def _rounds_needed(scratch: Scratch, size: int, arcs: int, directed: bool, length: int) -> int:
    """Strict: the segment's length, or twice a bound on the snapshot's distances if that is less."""
    if length <= 4:
        return length
    find_components(scratch, size, arcs, directed)
    across = _depth(scratch, scratch.tails, scratch.heads, size, arcs, directed)
    across += _depth(scratch, scratch.heads, scratch.tails, size, arcs, directed)
    if directed:
        across = min(size, _longest_chain(scratch, size, across))
    return min(length, 2 * across)


@tight_kernel
def _depth(scratch: Scratch, tails: Vertices, heads: Vertices, size: int, arcs: int, directed: bool) -> int:
    """The greatest distance from a root to a vertex of its own component."""
    distance = scratch.visit
    for vertex in range(size):
        distance[vertex] = 0 if scratch.root[vertex] == vertex else _FAR
    depth, growing = -1, True
    while growing:
        depth, growing = depth + 1, False
        for arc in range(arcs):
            tail, head = tails[arc], heads[arc]
            if not directed and distance[head] == depth:
                tail, head = head, tail
            if (
                distance[tail] == depth
                and distance[head] == _FAR
                and scratch.root[tail] == scratch.root[head]
            ):
                distance[head], growing = depth + 1, True
    return depth


@tight_kernel
def _longest_chain(scratch: Scratch, size: int, across: int) -> int:
    """A bound on distances down the condensation, where no component takes more than `across` to cross."""
    onward, members, longest = scratch.visit, scratch.low, 0
    for vertex in range(size):
        onward[vertex] = members[vertex] = 0
    for position in range(size):
        vertex = scratch.finished[position]
        root, arc = scratch.root[vertex], scratch.first_arc[vertex]
        while arc >= 0:
            if scratch.root[scratch.heads[arc]] != root:
                onward[root] = max(onward[root], onward[scratch.root[scratch.heads[arc]]] + 1)
            arc = scratch.next_arc[arc]
        if vertex == root:
            onward[root] += min(members[root], across)
            longest = max(longest, onward[root])
        members[root] += 1
    return longest
