"""The PCCs that are alive at a step, and how one more snapshot changes them.

Living PCCs are nested or disjoint (Vernet, Pigné and Sanlaville, lemma 1). So one order of the
vertices makes each a contiguous range, and it is enough to know, for each two neighbours in that
order, the step since which they have shared a component. This is the positional Burrows–Wheeler
transform, with components for alleles.

In the paper's terms, `Living` is the set PCCc: a PCC that began at step s is a longest range whose
neighbours have all been together since s or earlier, one pair of them since exactly s. `_regroup` is
algorithm 2, since sorting by component intersects every range with every component at once.
`_report_split` finds PCCo, the first line of algorithm 3, and `Pccs.front` does the rest of it.
The paper's own version, with sets, is `tests/components/set_based.py`.
"""

from typing import NamedTuple

import numpy as np

from dbplugin.components.per_step import Partitions
from dbplugin.model.contacts import Integers, Steps, Vertices
from dbplugin.runtime.kernels import inner_kernel, tight_kernel

APART = 2**62


class Living(NamedTuple):
    order: Vertices
    since: Steps
    """since[i] is for order[i − 1] and order[i]: APART if they are in different components."""


class Ended(NamedTuple):
    """Maximal PCCs. The members of PCC i are the size[i] entries of an array from offset[i] on."""

    size: Integers
    first: Steps
    last: Steps
    smallest: Integers
    offset: Integers


class Filter(NamedTuple):
    """Which PCCs to report."""

    kmin: int
    longest: Integers
    """One of size k must be longer than longest[k]."""
    front_only: bool
    """Whether to raise `longest` as PCCs are reported, leaving out those that an earlier one dominates."""


class _Work(NamedTuple):
    component_of: Vertices
    """For each vertex of the graph, its component in the next snapshot plus one; 0 if it has none."""
    placed: Vertices
    last_seen: Vertices
    stack_since: Steps
    stack_position: Vertices
    stack_smallest: Vertices


def advance(
    living: Living, snapshots: Partitions, vertex_count: int, wanted: Filter
) -> tuple[Living, Ended, Vertices]:
    """The living PCCs after these snapshots, those that they ended, and the array of the latter's members."""
    held = len(living.order)
    widest = max(held, int(np.diff(snapshots.ends, prepend=0).max())) + 1
    orders = np.empty(held + len(snapshots.vertices), np.int32)
    since = np.empty((2, widest), np.int64)
    orders[:held], since[0, :held] = living
    placed, last_seen, position, smallest = np.empty((4, widest), np.int32)
    work = _Work(
        np.zeros(vertex_count, np.int32), placed, last_seen, np.empty(widest, np.int64), position, smallest
    )
    ended = Ended(*(np.empty(len(orders), np.int64) for _ in Ended._fields))
    count, start = _advance(orders, since, held, snapshots, wanted, work, ended)
    now = Living(orders[start:].copy(), since[len(snapshots.first) % 2, : len(orders) - start].copy())
    return now, Ended(*(column[:count] for column in ended)), orders


@tight_kernel
def _advance(
    orders: Vertices,
    since: Steps,
    held: int,
    snapshots: Partitions,
    wanted: Filter,
    work: _Work,
    ended: Ended,
) -> tuple[int, int]:
    """Write each snapshot's order after the one before; the two rows of `since` take turns."""
    count = start = listed = 0
    for snapshot in range(len(snapshots.first)):
        step, end = snapshots.first[snapshot], snapshots.ends[snapshot]
        vertices, components = snapshots.vertices[listed:end], snapshots.components[listed:end]
        for entry in range(len(vertices)):
            work.component_of[np.uint32(vertices[entry])] = components[entry] + 1
            work.placed[entry] = 0
        old = Living(orders[start : held + listed], since[snapshot % 2])
        reported = _report_split(old, start, step, wanted, work, ended, count)
        if wanted.front_only and reported > count:
            _raise_longest(wanted.longest, ended, count, reported)
        new = Living(orders[held + listed : held + end], since[1 - snapshot % 2])
        _regroup(old, new, vertices, step, work)
        count, start, listed = reported, held + listed, end
    return count, start


@inner_kernel
def _report_split(
    old: Living, offset: int, step: int, wanted: Filter, work: _Work, ended: Ended, count: int
) -> int:
    """Report the living PCCs that the snapshot at `step` splits."""
    starts, lefts, smallests = work.stack_since, work.stack_position, work.stack_smallest
    top = split_at = previous = 0
    starts[0] = APART
    # The stack holds the PCCs that contain order[position], the oldest and smallest on top.
    for position in range(len(old.order)):
        left, smallest = position, old.order[position]
        component = work.component_of[np.uint32(smallest)]
        if component == 0 or component != previous:
            split_at = position
        previous = component
        boundary = old.since[position + 1] if position + 1 < len(old.order) else APART
        while starts[top] < boundary:
            left, smallest = lefts[top], min(smallest, smallests[top])
            size = position + 1 - left
            if split_at > left and size >= wanted.kmin and step - starts[top] > wanted.longest[size]:
                ended.size[count], ended.first[count], ended.last[count] = size, starts[top], step - 1
                ended.smallest[count], ended.offset[count] = smallest, offset + left
                count += 1
            top -= 1
        if starts[top] > boundary:
            top += 1
            starts[top], lefts[top], smallests[top] = boundary, left, smallest
        else:
            smallests[top] = min(smallest, smallests[top])
    return count


@inner_kernel
def _raise_longest(longest: Integers, ended: Ended, start: int, stop: int) -> None:
    largest = 0
    for pcc in range(start, stop):
        size = ended.size[pcc]
        longest[size] = max(longest[size], ended.last[pcc] - ended.first[pcc] + 1)
        largest = max(largest, size)
    for size in range(largest - 1, 0, -1):
        longest[size] = max(longest[size], longest[size + 1])


@inner_kernel
def _regroup(old: Living, new: Living, vertices: Vertices, step: int, work: _Work) -> None:
    """A stable sort by component. Two vertices have been together since the latest `since` between them."""
    height = 0
    # The stack holds the positions whose `since` is later than any after them, up to `position`.
    for position in range(len(old.order)):
        since = old.since[position]
        while height > 0 and work.stack_since[np.uint32(height - 1)] <= since:
            height -= 1
        work.stack_since[np.uint32(height)], work.stack_position[np.uint32(height)] = since, position
        height += 1
        vertex = old.order[position]
        if work.component_of[np.uint32(vertex)] > 0:
            component = np.uint32(work.component_of[np.uint32(vertex)] - 1)
            if work.last_seen[component] < position - 1 and work.placed[component] > 0:
                since = _latest_since_after(work.last_seen[component], work, height)
            work.last_seen[component] = position
            _place(vertex, min(since, step), new, work)
    for vertex in vertices:
        if work.component_of[np.uint32(vertex)] > 0:
            _place(vertex, step, new, work)


@inner_kernel
def _latest_since_after(position: int, work: _Work, height: int) -> int:
    low, high = 0, height - 1
    while low < high:
        middle = (low + high) // 2
        if work.stack_position[middle] > position:
            high = middle
        else:
            low = middle + 1
    since: int = work.stack_since[low]
    return since


@inner_kernel
def _place(vertex: int, since: int, new: Living, work: _Work) -> None:
    """Indices are unsigned, here and above, which spares the test for those that count from the end."""
    component = np.uint32(work.component_of[np.uint32(vertex)] - 1)
    before = np.uint32(work.placed[component])
    new.order[component + before] = vertex
    new.since[component + before] = since if before > 0 else APART
    work.placed[component] = before + 1
    work.component_of[np.uint32(vertex)] = 0
