"""The large components of every snapshot: the part of PICCNIC that splits over ranges of steps."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from dbplugin.components.static import Scratch, find_components, move_to, new_scratch, number_locally
from dbplugin.components.trimming import new_marks, trim
from dbplugin.model.contacts import ContactArrays, Contacts, Integers, Steps, Vertices, distinct
from dbplugin.runtime.kernels import ZERO, inner_kernel, tight_kernel
from dbplugin.runtime.workers import Workers

_CONTACTS_PER_TASK = 2**18
_BYTES_PER_CONTACT = 32


class Partitions(NamedTuple):
    """Snapshot i holds from step first[i] until the next, and owns the entries before ends[i]."""

    first: Steps
    ends: Integers
    vertices: Vertices
    """The vertices in components of at least kmin."""
    components: Vertices
    """Each vertex's component, as the place where that starts when the snapshot is listed by component."""


def partitions(contacts: Contacts, kmin: int, workers: Workers) -> Iterator[Partitions]:
    """The snapshots in order, a range of steps at a time."""
    work = np.cumsum(contacts.segments.contacts + 1)
    per_task = min(
        max(_CONTACTS_PER_TASK, 4 * contacts.vertex_count), workers.task_memory // _BYTES_PER_CONTACT
    )
    cuts = distinct(np.searchsorted(work, np.arange(0, work[-1], per_task), side="right")).tolist()
    ranges = [(start, stop, kmin) for start, stop in zip(cuts, [*cuts[1:], len(work)], strict=True)]
    return workers.map(_partition_range, contacts, ranges, "persistent components")


def _partition_range(contacts: Contacts, task: tuple[int, int, int]) -> Partitions:
    start, stop, kmin = task
    first, last, present = (column[start:stop] for column in contacts.segments)
    room = int(np.minimum(2 * present, contacts.vertex_count).sum())
    found = Partitions(
        first, np.empty(len(first), np.int64), np.empty(room, np.int32), np.empty(room, np.int32)
    )
    scratch = new_scratch(contacts.vertex_count, int(present.max()))
    trimmed, marks = (
        scratch._replace(present=np.empty_like(scratch.present)),
        new_marks(contacts.vertex_count),
    )
    _partition(
        contacts.around(first[0], last[-1]), contacts.rule.directed, kmin, scratch, trimmed, marks, found
    )
    used = found.ends[-1]
    return Partitions(first, found.ends, found.vertices[:used], found.components[:used])


@tight_kernel
def _partition(
    contacts: ContactArrays,
    directed: bool,
    kmin: int,
    scratch: Scratch,
    trimmed: Scratch,
    marks: Integers,
    found: Partitions,
) -> None:
    arcs = begun = used = ZERO
    for snapshot in range(len(found.first)):
        arcs, begun = move_to(found.first[snapshot], contacts, scratch.present, arcs, begun)
        if arcs + 1 >= kmin:
            searched, count = scratch, arcs
            if directed and arcs >= len(marks):
                searched, count = trimmed, trim(contacts, scratch.present, arcs, marks, trimmed.present)
            size = number_locally(contacts, searched, count)
            find_components(searched, size, count, directed)
            used = _list_large_components(scratch, size, kmin, found, used)
        found.ends[snapshot] = used


@inner_kernel
def _list_large_components(scratch: Scratch, size: int, kmin: int, found: Partitions, used: int) -> int:
    # The search is over, so two of its buffers are free to hold each root's size and its place in the list.
    members, place = scratch.visit, scratch.low
    for vertex in range(size):
        members[vertex] = 0
    for vertex in range(size):
        members[scratch.root[vertex]] += 1
    listed = 0
    for root in range(size):
        place[root] = listed
        listed += members[root] if members[root] >= kmin else 0
    for vertex in range(size):
        root = scratch.root[vertex]
        if members[root] >= kmin:
            found.vertices[used], found.components[used] = scratch.vertices[vertex], place[root]
            used += 1
    return used
