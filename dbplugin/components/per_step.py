"""The large components of every snapshot: the part of PICCNIC that splits over ranges of steps."""

from collections.abc import Iterator
from contextlib import closing
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from dbplugin.components.giant import SNAPSHOTS, Giant, split_off
from dbplugin.components.static import Scratch, find_components, move_to, new_scratch, number_locally
from dbplugin.model.contacts import ContactArrays, Contacts, Integers, Steps, Vertices, distinct
from dbplugin.runtime.kernels import inner_kernel, tight_kernel
from dbplugin.runtime.workers import Workers

_CONTACTS_PER_TASK = 2**18
_BYTES_PER_CONTACT = 32
_LASTING = 6
_LARGE_SNAPSHOT = 2**13
_WORTH_COMPILING = 2**24
_DESCRIPTION = "persistent components"


class Partitions(NamedTuple):
    """Snapshot i holds from step first[i] until the next, and owns the entries before ends[i]."""

    first: Steps
    ends: Integers
    vertices: Vertices
    """The vertices in components of at least kmin."""
    components: Vertices
    """Each vertex's component, as the place where that starts when the snapshot is listed by component."""


class _Tally(NamedTuple):
    """For the root of each component, its size and where it starts in the list."""

    members: Vertices
    place: Vertices


def partitions(contacts: Contacts, kmin: int, workers: Workers) -> Iterator[Partitions]:
    """The snapshots in order, a range of steps at a time."""
    present, done = contacts.segments.contacts, 0
    most = max(int(present.max()), workers.task_memory // _BYTES_PER_CONTACT, 1)
    if _giants_pay(contacts):
        tasks = [(slice(start, start + SNAPSHOTS), kmin, most) for start in range(0, len(present), SNAPSHOTS)]
        with closing(workers.map(_partition_with_giant, contacts, tasks, _DESCRIPTION)) as parts:
            # From the first range that leaves too much beside its giant, each snapshot is searched whole.
            while part := next(parts, None):
                yield from _together(*part, kmin, most)
                done += SNAPSHOTS
    if done < len(present):
        work = np.cumsum(present[done:] + 1)
        per_task = min(max(_CONTACTS_PER_TASK, 4 * contacts.vertex_count), most)
        cuts = (done + distinct(work.searchsorted(np.arange(0, work[-1], per_task), "right"))).tolist()
        ranges = [(slice(start, stop), kmin) for start, stop in pairwise([*cuts, len(present)])]
        yield from workers.map(_partition_range, contacts, ranges, _DESCRIPTION)


def partition_seconds(contacts: Contacts, workers: Workers) -> float:
    """A rough estimate, with what PICCNIC then does with them."""
    each = 2e-8 if _giants_pay(contacts) else 5e-8
    return float(contacts.segments.contacts.sum()) * each / workers.count


def _giants_pay(contacts: Contacts) -> bool:
    """Only if the snapshots are large, and most contacts lie in many of them."""
    present = contacts.segments.contacts
    large = max(_LARGE_SNAPSHOT, contacts.vertex_count // SNAPSHOTS)
    return bool(present.sum() >= max(_LASTING * len(contacts), large * len(present), _WORTH_COMPILING))


def _partition_range(contacts: Contacts, task: tuple[slice, int]) -> Partitions:
    segments, kmin = task
    first, last, present = (column[segments] for column in contacts.segments)
    return _partitions_of(contacts.like(contacts.around(first[0], last[-1])), first, present, kmin)


def _partition_with_giant(
    contacts: Contacts, task: tuple[slice, int, int]
) -> tuple[Giant, Partitions] | None:
    segments, kmin, most = task
    if (found := split_off(contacts, segments, most)) is None:
        return None
    (giant, rest), first = found, contacts.segments.first[segments]
    present = np.diff(rest.first.searchsorted(first, "right"), prepend=0)
    return giant, _partitions_of(contacts.like(rest), first, present, kmin)


def _partitions_of(contacts: Contacts, first: Steps, present: Integers, kmin: int) -> Partitions:
    """The snapshots of the steps `first`, which hold `present` contacts."""
    room = int(np.minimum(2 * present, contacts.vertex_count).sum())
    found = Partitions(
        first, np.empty(len(first), np.int64), np.empty(room, np.int32), np.empty(room, np.int32)
    )
    scratch = new_scratch(contacts.vertex_count, int(present.max()))
    tally = _Tally(np.empty_like(scratch.root), np.empty_like(scratch.root))
    _partition(contacts.arrays, contacts.rule.directed, kmin, scratch, tally, found)
    used = found.ends[-1]
    return Partitions(first, found.ends, found.vertices[:used], found.components[:used])


def _together(giant: Giant, rest: Partitions, kmin: int, most: int) -> Iterator[Partitions]:
    """Each snapshot with its giant listed last, in groups that list about `most` vertices at most."""
    starts, width = np.append(0, rest.ends), max(1, most // (len(giant.vertices) + 1))
    for start in range(0, len(rest.first), width):
        first, vertices, components = rest.first[start : start + width], [], []
        for snapshot in range(start, start + len(first)):
            others, members = slice(starts[snapshot], starts[snapshot + 1]), giant.members(snapshot)
            members = members if len(members) >= kmin else members[:0]
            vertices += [rest.vertices[others], members]
            components += [rest.components[others], np.full(len(members), len(vertices[-2]), np.int32)]
        ends = np.cumsum(list(map(len, vertices)))[1::2].copy()
        yield Partitions(first, ends, np.concatenate(vertices), np.concatenate(components))


@tight_kernel
def _partition(
    contacts: ContactArrays, directed: bool, kmin: int, scratch: Scratch, tally: _Tally, found: Partitions
) -> None:
    arcs = begun = used = 0
    for snapshot in range(len(found.first)):
        arcs, begun = move_to(found.first[snapshot], contacts, scratch.present, arcs, begun)
        if arcs + 1 >= kmin:
            dense = 2 * arcs >= len(scratch.local)
            size = (
                _keep_numbers(contacts, scratch, arcs) if dense else number_locally(contacts, scratch, arcs)
            )
            find_components(scratch, size, arcs, directed)
            used = _list_large_components(scratch, size, kmin, tally, found, used)
        found.ends[snapshot] = used


@inner_kernel
def _keep_numbers(contacts: ContactArrays, scratch: Scratch, arcs: int) -> int:
    """Like `number_locally`, for a snapshot that may well touch every vertex."""
    for arc in range(arcs):
        contact = np.uint64(scratch.present[arc])
        scratch.tails[arc], scratch.heads[arc] = contacts.src[contact], contacts.dst[contact]
    for vertex in range(len(scratch.local)):
        scratch.vertices[vertex] = vertex
    return len(scratch.local)


@inner_kernel
def _list_large_components(
    scratch: Scratch, size: int, kmin: int, tally: _Tally, found: Partitions, used: int
) -> int:
    members, place = tally
    for vertex in range(size):
        members[vertex] = 0
    for vertex in range(size):
        members[np.uint32(scratch.root[vertex])] += 1
    listed = 0
    for vertex in range(size):
        place[vertex] = listed
        listed += members[vertex] if members[vertex] >= kmin else 0
    for vertex in range(size):
        root = np.uint32(scratch.root[vertex])
        if members[root] >= kmin:
            found.vertices[used], found.components[used] = scratch.vertices[vertex], place[root]
            used += 1
    return used
