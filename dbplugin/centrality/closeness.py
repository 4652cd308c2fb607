"""Closeness: how soon a vertex reaches the others, how briefly, and in how few hops.

Each replays the stages on a block of sources, in O(n·m) lane operations and O(n) memory. A source's
*nearness* is the sum of 1 / distance over the vertices that it reaches.
"""

from typing import Any

import numpy as np

from dbplugin.centrality.betweenness import Reals
from dbplugin.journeys.closure import earliest_arrivals
from dbplugin.journeys.replay import carry_departure, carry_hops, lanes_of
from dbplugin.journeys.schedule import Schedule
from dbplugin.journeys.stages import Stages
from dbplugin.model.contacts import Contacts, Vertices
from dbplugin.runtime.kernels import tight_kernel
from dbplugin.runtime.lanes import Rows


def foremost_nearness(schedule: Schedule, sources: Vertices) -> Reals:
    arrival = earliest_arrivals(schedule, sources).T
    return _nearness(arrival - (schedule.contacts.first_step - 1), arrival > 0, sources)


def fastest_nearness(schedule: Schedule, sources: Vertices) -> Reals:
    contacts, kind = schedule.contacts, stamp_type(schedule.contacts)
    latest_departure, briefest = (schedule.new_rows(len(sources), kind) for _ in range(2))
    briefest[:] = contacts.step_count + 1
    lane_of = lanes_of(schedule, sources)
    # Stamps start a window's length above 0, so "no departure" makes a journey that is too long to count.
    offset = contacts.step_count + 1 - contacts.first_step
    for piece in schedule:
        _time_journeys(latest_departure, briefest[: schedule.vertex_count], piece, lane_of, offset)
    spans = briefest[: schedule.vertex_count, : len(sources)]
    return _nearness(spans, spans <= contacts.step_count, sources)


def shortest_nearness(schedule: Schedule, sources: Vertices) -> Reals:
    """Takes a schedule of hops. Narrow lanes are quicker, and nearly always wide enough."""
    lane_of = lanes_of(schedule, sources)
    for kind in (np.uint8, np.uint32):
        never, rows = np.iinfo(kind).max, schedule.new_rows(len(sources), kind)
        rows[:] = never
        for piece in schedule:
            _count_hops(rows, piece, lane_of)
        hops = rows[: schedule.vertex_count, : len(sources)]
        if not (hops == never - 1).any():
            break
    return _nearness(hops, hops < never, sources)


def stamp_type(contacts: Contacts) -> np.dtype[Any]:
    return np.dtype(np.int32 if contacts.step_count < 2**30 - 1 else np.int64)


def _nearness(distances: Rows, reached: Rows, sources: Vertices) -> Reals:
    """From a row for each vertex, and a column for each source."""
    reached[sources, np.arange(len(sources))] = False
    sums: Reals = (reached / np.maximum(distances, 1)).sum(axis=0)
    return sums


@tight_kernel
def _time_journeys(
    latest_departure: Rows, briefest: Rows, piece: Stages, lane_of: Vertices, offset: int
) -> None:
    """Of the journeys that have arrived at a vertex by now, the one that left last is the briefest."""
    start, stamp = 0, latest_departure.dtype.type
    for stage in range(len(piece.ends)):
        early, late = stamp(piece.early[stage] + offset), stamp(piece.late[stage] + offset)
        opened = stamp(piece.opened[stage] + offset)
        for hand_over in range(start, piece.ends[stage]):
            carry_departure(latest_departure, piece, hand_over, lane_of, late)
            receiver = piece.receivers[hand_over]
            if receiver < len(briefest):
                departures, spans = latest_departure[receiver], briefest[receiver]
                for lane in range(len(spans)):
                    # A journey that left in this run of steps slides along it, so both ends count as late.
                    arrival = late if departures[lane] >= opened else early
                    spans[lane] = min(spans[lane], stamp(arrival - departures[lane] + 1))
        start = piece.ends[stage]


@tight_kernel
def _count_hops(hops: Rows, piece: Stages, lane_of: Vertices) -> None:
    for hand_over in range(len(piece.senders)):
        carry_hops(hops, piece, hand_over, lane_of)
