"""What the sweeps of the two diameters share: rounds numbered from 1, and the way back to steps."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from dbplugin.journeys.schedule import Schedule
from dbplugin.model.contacts import Contacts, Vertices
from dbplugin.model.profile import Profile
from dbplugin.runtime.kernels import tight_kernel
from dbplugin.runtime.lanes import Rows


def round_type(contacts: Contacts) -> np.dtype[Any]:
    """The narrowest type for a round's number, as narrow lanes make a short row. The top values stay free."""
    first, last, present = contacts.segments
    most = np.minimum(last - first + 1, 8 * present) if contacts.rule.strict else present > 0
    return np.dtype(np.uint16 if most.sum() < 2**16 - 2 else np.uint32)


def profile_of(schedule: Schedule, starts_by_block: Iterable[Rows]) -> Profile:
    """The profile, given for each block the latest round from which a window up to each round passes."""
    start: Any = None
    for starts in starts_by_block:
        start = starts if start is None else np.minimum(start, starts)
    early, late, opened = map(
        np.concatenate, zip(*((piece.early, piece.late, piece.opened) for piece in schedule), strict=True)
    )
    found, start = start > 0, np.maximum(start.astype(np.int64) - 1, 0)
    # A window inside one segment slides along with its end; any other keeps its start and grows.
    sliding = opened[start] == opened
    length = early - np.where(sliding, early[start], late[start]) + 1
    # The steps after a segment's last round are empty until the next segment, and there it grows too.
    idle_from = np.where(np.append(opened[1:] != opened[:-1], True)[: len(early)], late, early) + 1
    first = np.append(schedule.contacts.first_step, np.column_stack([early, idle_from]))
    value = np.append(0, np.column_stack([length, idle_from - late[start] + 1]) * found[:, None])
    growing = np.append(False, np.column_stack([~sliding, found]))
    return Profile.of(first, value, growing, schedule.contacts.last_step)


@tight_kernel
def sink_top(heap: Vertices, bounds: Rows, bound: int) -> None:
    """Raise the top's bound, in a heap of vertices ordered by a lower bound on their latest start.

    Only the least start matters, so only the top is ever brought up to date.
    """
    vertex, place = heap[0], 0
    while 2 * place + 1 < len(heap):
        child = 2 * place + 1
        child += child + 1 < len(heap) and bounds[child + 1] < bounds[child]
        if bounds[child] >= bound:
            break
        heap[place], bounds[place], place = heap[child], bounds[child], child
    heap[place], bounds[place] = vertex, bound
