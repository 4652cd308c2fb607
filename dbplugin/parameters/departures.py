"""What the sweeps of latest departures share: stages numbered from 1, and the way back to steps."""

from collections.abc import Iterable, Iterator
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from dbplugin.journeys.schedule import Schedule, hand_overs
from dbplugin.journeys.stages import Stages
from dbplugin.model.contacts import Contacts, Steps, Vertices
from dbplugin.model.profile import Profile
from dbplugin.runtime.kernels import inner_kernel
from dbplugin.runtime.lanes import LINE_BYTES, Rows, prefetch

LOOK_AHEAD = 24
_MOST_NARROW_STAMPS = 2**16 - 3


class StageSteps(NamedTuple):
    """These columns of `Stages`, for a whole schedule."""

    early: Steps
    late: Steps
    opened: Steps


def stamp_type(schedule: Schedule) -> np.dtype[Any]:
    """The narrowest type for a stage's number, as narrow lanes make a short row. The top values stay free."""
    return np.dtype(np.uint16 if schedule.stage_count <= _MOST_NARROW_STAMPS else np.uint32)


def stamp_bytes(contacts: Contacts) -> int:
    """The likely size of that type, for an estimate that must not compile anything."""
    return 2 if min(contacts.step_count, hand_overs(contacts).sum()) <= _MOST_NARROW_STAMPS else 4


def lanes_per_line(schedule: Schedule) -> int:
    return LINE_BYTES // stamp_type(schedule).itemsize


def stages_in(schedule: Schedule) -> int:
    return sum(len(piece.ends) for piece in schedule)


def numbered(schedule: Schedule) -> Iterator[tuple[int, Stages]]:
    """Each piece, after the number of stages that come before it."""
    done = 0
    for piece in schedule:
        yield done, piece
        done += len(piece.ends)


def between(schedule: Schedule, first: int, last: int) -> Iterator[tuple[int, Stages, range]]:
    """The numbered pieces that hold any of the stages first..last, and the places of those in each."""
    for done, piece in numbered(schedule):
        if done >= last:
            break
        if places := places_in(piece, done, first, last):
            yield done, piece, places


def places_in(piece: Stages, done: int, first: int, last: int) -> range:
    return range(max(first - 1 - done, 0), min(last - done, len(piece.ends)))


def stage_steps(schedule: Schedule) -> StageSteps:
    pieces = [(np.empty(0, np.int64),) * 3, *((piece.early, piece.late, piece.opened) for piece in schedule)]
    return StageSteps._make(map(np.concatenate, zip(*pieces, strict=True)))


def least(starts_by_block: Iterable[Rows]) -> Rows:
    return reduce(np.minimum, starts_by_block)


def profile_of(schedule: Schedule, start: Rows) -> Profile:
    """The profile, given for each stage the latest from which a window up to it passes."""
    early, late, opened = stage_steps(schedule)
    # A window inside one segment slides along with its end; any other keeps its start and grows.
    sliding = opened[np.maximum(start, 1) - 1] == opened
    (ends,) = (sliding | (np.diff(start, prepend=np.zeros(1, start.dtype)) != 0)).nonzero()
    found, sliding, begins = start[ends] > 0, sliding[ends], np.maximum(start[ends], 1) - 1
    length = early[ends] - np.where(sliding, early[begins], late[begins]) + 1
    # The steps after a segment's last stage are empty until the next segment, and there it grows too.
    closes = np.append(opened[1:] != opened[:-1], True)[ends]
    idle_from = np.where(closes, late[ends], early[ends]) + 1
    first = np.append(schedule.contacts.first_step, np.column_stack([early[ends], idle_from]))
    value = np.append(0, np.column_stack([length, idle_from - late[begins] + 1]) * found[:, None])
    growing = np.append(False, np.column_stack([~sliding, found]))
    return Profile.of(first, value, growing, schedule.contacts.last_step)


@inner_kernel
def look_ahead(rows: Rows, piece: Stages, hand_over: int) -> None:
    """Start loading the rows of a hand-over to come, as those of a large graph are not in the cache."""
    if 0 <= hand_over < len(piece.senders):
        prefetch(rows, piece.senders[hand_over])
        prefetch(rows, piece.receivers[hand_over])


@inner_kernel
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
