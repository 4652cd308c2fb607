"""The giant component of 32 consecutive snapshots at once, with a bit for each snapshot.

Where contacts last, consecutive snapshots share most of their arcs, and a search of each would wait on
memory for the same arcs again and again. Here a few passes over those arcs find, for all the snapshots,
what the busiest vertex reaches and is reached by. Little is then left for a search of each snapshot.
"""

from typing import NamedTuple

import numpy as np
import numpy.typing as npt

from dbplugin.model.contacts import ContactArrays, Contacts, Steps, Vertices
from dbplugin.runtime.kernels import tight_kernel

SNAPSHOTS = 32
_MOST_PASSES = 48

Bits = npt.NDArray[np.uint32]
"""Bit i is for snapshot i."""


class Giant(NamedTuple):
    """One whole component of each snapshot, or none of it."""

    vertices: Vertices
    snapshots: Bits

    def members(self, snapshot: int) -> Vertices:
        return self.vertices.compress((self.snapshots & np.uint32(1 << snapshot)) != 0)


class _Arcs(NamedTuple):
    tails: Vertices
    heads: Vertices
    snapshots: Bits

    def first(self, count: int) -> "_Arcs":
        return _Arcs._make(column[:count] for column in self)


def split_off(contacts: Contacts, segments: slice, most: int) -> tuple[Giant, ContactArrays] | None:
    """The giant of these segments, and contacts that give all their other components of two or more.

    None if that would take over `most` contacts, as where there is no giant or distances are long.
    """
    steps, _, present = (column[segments] for column in contacts.segments)
    near, directed = contacts.around(steps[0], steps[-1]), contacts.rule.directed
    room = min(len(near.src), int(present.sum()))
    arcs = _Arcs(np.empty(room, np.int32), np.empty(room, np.int32), np.empty(room, np.uint32))
    arcs = arcs.first(_list_arcs(near, steps, arcs))
    arcs = _trimmed(arcs, contacts.vertex_count) if directed else arcs
    inside = _component_of_busiest(arcs, contacts.vertex_count, directed)
    arcs = arcs.first(_keep_between(arcs, ~inside, ~inside))
    arcs = _trimmed(arcs, contacts.vertex_count) if directed else arcs
    if np.bitwise_count(arcs.snapshots).sum() > most:
        return None
    vertices = np.flatnonzero(inside != 0).astype(np.int32)
    chosen = [np.flatnonzero(arcs.snapshots & np.uint32(1 << bit) != 0) for bit in range(len(steps))]
    rest, when = np.concatenate(chosen), np.repeat(steps, list(map(len, chosen)))
    return Giant(vertices, inside[vertices]), ContactArrays(arcs.tails[rest], arcs.heads[rest], when, when)


def _trimmed(arcs: _Arcs, vertex_count: int) -> _Arcs:
    """An arc is on no cycle unless its tail receives and its head sends."""
    while True:
        sends, receives = np.zeros((2, vertex_count), np.uint32)
        _mark_ends(arcs, sends, receives)
        before, arcs = len(arcs.tails), arcs.first(_keep_between(arcs, receives, sends))
        # Another pass pays only while each drops a good share, and outweighs clearing the marks.
        if 4 * len(arcs.tails) >= 3 * before or 64 * len(arcs.tails) < vertex_count:
            return arcs


def _component_of_busiest(arcs: _Arcs, vertex_count: int, directed: bool) -> Bits:
    """For each vertex, the snapshots in which it is in that component; none if the passes do not settle."""
    forward, backward = np.zeros((2, vertex_count), np.uint32)
    if not len(arcs.tails):
        return forward
    backward = backward if directed else forward
    busiest = np.bincount(arcs.tails[:: 1 + len(arcs.tails) // 2**16]).argmax()
    forward[busiest] = backward[busiest] = 2**SNAPSHOTS - 1
    onward = returning = True
    for _ in range(_MOST_PASSES):
        onward = (onward or not directed) and _spread(arcs, forward)
        returning = (returning or not directed) and _spread(_Arcs(arcs.heads, arcs.tails, arcs[2]), backward)
        if not (onward or returning):
            return forward & backward
    return np.zeros_like(forward)


@tight_kernel
def _list_arcs(contacts: ContactArrays, steps: Steps, arcs: _Arcs) -> int:
    """List the contacts that are present at any of these steps, and count them."""
    count = 0
    for contact in range(len(contacts.src)):
        first, last, before, through = contacts.first[contact], contacts.last[contact], 0, 0
        for snapshot in range(len(steps)):
            before += steps[snapshot] < first
            through += steps[snapshot] <= last
        if before < through:
            arcs.tails[count], arcs.heads[count] = contacts.src[contact], contacts.dst[contact]
            arcs.snapshots[count] = (1 << through) - (1 << before)
            count += 1
    return count


@tight_kernel
def _mark_ends(arcs: _Arcs, sends: Bits, receives: Bits) -> None:
    for arc in range(len(arcs.tails)):
        sends[np.uint32(arcs.tails[arc])] |= arcs.snapshots[arc]
        receives[np.uint32(arcs.heads[arc])] |= arcs.snapshots[arc]


@tight_kernel
def _keep_between(arcs: _Arcs, of_tail: Bits, of_head: Bits) -> int:
    """Narrow each arc to the snapshots that both its ends allow. Those that keep any move to the front."""
    kept = np.uint64(0)
    for arc in range(len(arcs.tails)):
        tail, head = arcs.tails[arc], arcs.heads[arc]
        snapshots = arcs.snapshots[arc] & of_tail[np.uint32(tail)] & of_head[np.uint32(head)]
        arcs.tails[kept], arcs.heads[kept], arcs.snapshots[kept] = tail, head, snapshots
        kept += np.uint64(snapshots != 0)
    return int(kept)


@tight_kernel
def _spread(arcs: _Arcs, reached: Bits) -> bool:
    """Cross every arc once. Returns whether that reached anything new."""
    fresh = np.uint32(0)
    for arc in range(len(arcs.tails)):
        head = np.uint32(arcs.heads[arc])
        arriving = reached[np.uint32(arcs.tails[arc])] & arcs.snapshots[arc]
        fresh |= arriving & ~reached[head]
        reached[head] |= arriving
    return bool(fresh != 0)
