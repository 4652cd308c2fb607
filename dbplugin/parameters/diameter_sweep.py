"""The profile of the temporal diameter, with sources as lanes.

The sweep keeps, for each pair, the latest departure that has arrived; the least of these is the latest
start of a connected window. It takes O(n·m) lane operations and O(n) memory.
"""

import numpy as np

from dbplugin.journeys.reach import own_bits, spread_piece
from dbplugin.journeys.replay import carry_departure, lanes_of
from dbplugin.journeys.schedule import Schedule
from dbplugin.journeys.stages import Stages
from dbplugin.model.contacts import Contacts, Flags, Vertices
from dbplugin.model.profile import Profile
from dbplugin.parameters.bounds import Suspects, Sweeper, bounded_starts, bounds_pay
from dbplugin.parameters.departures import (
    LOOK_AHEAD,
    between,
    lanes_per_line,
    least,
    look_ahead,
    numbered,
    profile_of,
    sink_top,
    stamp_type,
)
from dbplugin.runtime.kernels import inner_kernel, tight_kernel, wide
from dbplugin.runtime.lanes import Rows
from dbplugin.runtime.workers import Workers


def diameter_profile(contacts: Contacts, workers: Workers) -> Profile:
    schedule, starts = Schedule(contacts, workers.memory), None
    if bounds_pay(contacts):
        starts = bounded_starts(DiameterSweeper, schedule, workers, "temporal diameter")
    if starts is None:
        blocks = schedule.blocks(lanes_per_line(schedule), workers)
        starts = least(workers.map(_starts_of_block, schedule, blocks, "temporal diameter"))
    return profile_of(schedule, starts)


class DiameterSweeper(Sweeper):
    def starts(self, vertices: Vertices, bound: Rows | None = None) -> Rows:
        starts = _starts_of_block(self.schedule, vertices)
        return starts if bound is None else np.minimum(starts, bound)

    def doubt(self, sources: Vertices, first: int, last: int, swept: Flags) -> Suspects:
        schedule, n, incomplete = self.schedule, self.schedule.vertex_count, 0
        sources = sources[~swept[sources]]
        if not len(sources):
            return Suspects(sources, sources)
        rows, lane_of = own_bits(schedule.row_count, n, sources).view(np.uint64), lanes_of(schedule, sources)
        for _, piece, stages in between(schedule, first, last):
            begin = piece.ends[stages.start - 1] if stages.start else 0
            cut = piece._replace(senders=piece.senders[: piece.ends[stages.stop - 1]])
            _, incomplete = spread_piece(rows, n, cut, lane_of, int(begin), incomplete)
            if incomplete == n:
                return Suspects(sources[:0], sources[:0])
        everywhere = np.bitwise_and.reduce(rows[incomplete:n]).view(np.uint8)
        failing = sources[np.unpackbits(everywhere, count=len(sources), bitorder="little") == 0]
        return Suspects(failing, failing)


def _starts_of_block(schedule: Schedule, sources: Vertices | range) -> Rows:
    kind, n = stamp_type(schedule), schedule.vertex_count
    latest_departure, lane_of = schedule.new_rows(len(sources), kind), lanes_of(schedule, sources)
    latest_departure[:, len(sources) :] = np.iinfo(kind).max
    heap, bounds, starts = np.arange(n, dtype=np.int32), np.zeros(n, kind), [np.empty(0, kind)]
    for done, piece in numbered(schedule):
        starts.append(np.empty(len(piece.ends), kind))
        _sweep(latest_departure, piece, done, lane_of, heap, bounds, starts[-1])
    return np.concatenate(starts)


@tight_kernel
def _sweep(
    latest_departure: Rows,
    piece: Stages,
    done: int,
    lane_of: Vertices,
    heap: Vertices,
    bounds: Rows,
    starts: Rows,
) -> None:
    """A vertex's latest start is its oldest news of any source."""
    begin, top_changed = 0, True
    for stage in range(len(piece.ends)):
        for hand_over in range(begin, piece.ends[stage]):
            look_ahead(latest_departure, piece, hand_over + LOOK_AHEAD)
            carry_departure(latest_departure, piece, hand_over, lane_of, done + stage + 1)
            top_changed |= piece.receivers[hand_over] == heap[0]
        count, begin = piece.ends[stage] - begin, piece.ends[stage]
        if count >= len(heap):
            # Where nearly every vertex has changed, the heap would only add to looking at them all.
            starts[stage], top_changed = done + stage + 1, True
            for vertex in range(len(heap)):
                starts[stage] = min(starts[stage], _oldest_news(latest_departure, vertex, lane_of[vertex]))
            continue
        while top_changed:
            oldest = _oldest_news(latest_departure, wide(heap[0]), lane_of[heap[0]])
            top_changed = oldest > bounds[0]
            sink_top(heap, bounds, oldest)
        starts[stage] = bounds[0]


@inner_kernel
def _oldest_news(latest_departure: Rows, vertex: int, own_lane: int) -> int:
    """The least lane but the vertex's own, which holds nothing of use."""
    row = latest_departure[vertex]
    if own_lane >= 0:
        row[own_lane] = row[own_lane ^ 1]
    oldest = row[0]
    for lane in range(len(row)):
        oldest = min(oldest, row[lane])
    if own_lane >= 0:
        row[own_lane] = 0
    return wide(oldest)
