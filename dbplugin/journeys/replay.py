"""One hand-over, for each kind of lane. Every all-pairs sweep is a loop over one of these.

Each lane of a row belongs to a source. What the row of that very source holds in it means nothing.
"""

import numpy as np

from dbplugin.journeys.schedule import Schedule
from dbplugin.journeys.stages import Stages
from dbplugin.model.contacts import Vertices
from dbplugin.runtime.kernels import tight_kernel
from dbplugin.runtime.lanes import Rows, join_bits, join_max, join_min, join_min_of_one_more

_NO_VERTEX = -2


def lanes_of(schedule: Schedule, sources: Vertices | range) -> Vertices:
    """For each row, its lane if it is one of the sources; else −1 for a vertex, and less for a spare row."""
    lanes = np.full(schedule.row_count, _NO_VERTEX, np.int32)
    lanes[: schedule.vertex_count] = -1
    chosen = slice(sources.start, sources.stop, sources.step) if isinstance(sources, range) else sources
    lanes[chosen] = np.arange(len(sources))
    return lanes


@tight_kernel
def carry_bits(rows: Rows, piece: Stages, hand_over: int, lane_of: Vertices) -> None:
    """A bit says that the source has got here. Each source starts with its bit set in its own row."""
    receiver = piece.receivers[hand_over]
    if piece.plain:
        join_bits(rows, receiver, receiver, piece.senders[hand_over])
        return
    join_bits(rows, receiver, piece.kept[hand_over], piece.senders[hand_over])
    lane = lane_of[np.uint32(piece.tails[hand_over])]
    if lane >= 0:
        rows[np.uint32(receiver), np.uint32(lane >> 6)] |= np.uint64(1) << np.uint64(lane & 63)


@tight_kernel
def carry_departure(rows: Rows, piece: Stages, hand_over: int, lane_of: Vertices, now: int) -> None:
    """A lane holds the latest departure from the source that has got here, as the `now` of that time."""
    receiver, lane = piece.receivers[hand_over], lane_of[np.uint32(piece.tails[hand_over])]
    join_max(rows, receiver, piece.kept[hand_over], piece.senders[hand_over])
    if lane >= 0:
        rows[np.uint32(receiver), np.uint32(lane)] = now


@tight_kernel
def carry_hops(rows: Rows, piece: Stages, hand_over: int, lane_of: Vertices) -> None:
    """A lane holds the fewest hops from the source to here. It needs a schedule that counts hops.

    Lanes are unsigned and start at their top value, which means never. The count stops one below that.
    """
    receiver, lane = piece.receivers[hand_over], lane_of[np.uint32(piece.tails[hand_over])]
    if lane == _NO_VERTEX:
        join_min(rows, receiver, piece.kept[hand_over], piece.senders[hand_over])
        return
    join_min_of_one_more(rows, receiver, piece.kept[hand_over], piece.senders[hand_over])
    if lane >= 0:
        rows[np.uint32(receiver), np.uint32(lane)] = 1
