"""The temporal closure: for each ordered pair with a journey, its earliest arrival and latest departure.

This is Algorithm 1 of Barjon, Casteigts, Chaumette, Johnen and Neggaz, "Testing Temporal Connectivity in
Sparse Dynamic Graphs", which `tests/journeys/set_based.py` has as it is printed.

    The paper                               Here
    P(v), the predecessors of v             Row v, with a bit for each source of one block
    P+(v) takes in P(u), line 7             A hand-over from u to v
    P+ is merged after the step, line 10    A vertex that both sends and receives sends from a copy
    Each snapshot's closure, section 4      Components pool their rows, and pass them down the condensation
    isComplete, lines 12 to 17              No pair is `missing`

The paper asks only whether a journey exists. The step in which a bit is first set is its earliest arrival,
and the same sweep through reversed time gives the latest departures.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import numpy.typing as npt

from dbplugin.journeys.reach import own_bits
from dbplugin.journeys.replay import carry_bits, carry_departure, lanes_of
from dbplugin.journeys.schedule import Schedule, split
from dbplugin.journeys.stages import Stages
from dbplugin.model.contacts import Contacts, Integers, Steps, Vertices
from dbplugin.runtime.buffers import pooled
from dbplugin.runtime.kernels import tight_kernel
from dbplugin.runtime.lanes import Rows, copy_row, has_bits_of, lowest_bit, new_rows
from dbplugin.runtime.workers import Workers

_SOURCES_PER_BLOCK = 512
_SPARE_LANES = 16


class ClosureBlock(NamedTuple):
    """arrival[i, v] and departure[i, v] are steps of journeys from sources[i] to v; 0 where there is none."""

    sources: Vertices
    arrival: Steps
    departure: Steps

    def part(self, chosen: range) -> "ClosureBlock":
        lanes = slice(chosen.start, chosen.stop)
        return ClosureBlock(self.sources[lanes], self.arrival[lanes], self.departure[lanes])


class ClosureRows(NamedTuple):
    src: Integers
    dst: Integers
    arrival: Steps
    departure: Steps


def closure_blocks(contacts: Contacts, sources: Vertices, workers: Workers) -> Iterator[ClosureBlock]:
    n, forwards = contacts.vertex_count, Schedule(contacts, workers.memory)
    groups = [sources[block.start : block.stop] for block in source_blocks(len(sources), n, workers)]
    if not holds_all_departures(len(sources), n, workers):
        yield from workers.map(_whole_block, forwards, groups, "closure")
        return
    backwards = Schedule(contacts.reversed(), workers.memory)
    by_targets = list(workers.map(latest_departures, backwards, groups, "departures"))
    tasks = [(group, [found[:, group[0] : group[-1] + 1] for found in by_targets]) for group in groups]
    yield from workers.map(_block_with_departures, forwards, tasks, "closure")


def holds_all_departures(source_count: int, vertex_count: int, workers: Workers) -> bool:
    """Reversed time goes by blocks of targets, so it needs room for all; else they are carried forwards."""
    return source_count == vertex_count and 8 * vertex_count**2 <= workers.memory // 2


def continued(known: ClosureBlock, contacts: Contacts, workers: Workers) -> Iterator[ClosureBlock]:
    """The closure once the steps that follow those `known` are added."""
    parts = [known.part(block) for block in source_blocks(len(known.sources), contacts.vertex_count, workers)]
    return workers.map(_continue_block, Schedule(contacts, workers.memory), parts, "closure")


def joined(blocks: Iterator[ClosureBlock]) -> ClosureBlock:
    sources, arrivals, departures = zip(*blocks, strict=True)
    return ClosureBlock(np.concatenate(sources), np.vstack(arrivals), np.vstack(departures))


def source_blocks(source_count: int, vertex_count: int, workers: Workers) -> list[range]:
    return split(source_count, max(1, min(_SOURCES_PER_BLOCK, workers.task_memory // (24 * vertex_count))))


def rows_of(block: ClosureBlock, labels: Integers) -> ClosureRows:
    """Ordered by source and then by target, with each vertex written as its label."""
    room = int(np.count_nonzero(block.arrival)) + 1
    rows = ClosureRows._make(pooled((room,), np.int64) for _ in ClosureRows._fields)
    _list_rows(block, labels, rows)
    return ClosureRows._make(column[:-1] for column in rows)


def earliest_arrivals(schedule: Schedule, sources: Vertices, known: Steps | None = None) -> Steps:
    """At [i, v], for journeys from sources[i] to another vertex v; 0 where there is none."""
    return _first_meetings(schedule, sources, known, iter(schedule))


def arrivals_from_any(schedule: Schedule, sources: Vertices) -> Steps:
    """At each other vertex, the earliest arrival from any of the sources, which share a lane; else 0."""
    n, rows, lane_of = schedule.vertex_count, schedule.new_rows(1, np.uint64), lanes_of(schedule, range(0))
    rows[sources, 0], lane_of[sources] = 1, 0
    arrival = np.zeros((n, 1), _step_type(schedule))
    _note_meetings(rows, iter(schedule), lane_of, arrival, n - len(sources))
    return arrival.ravel().astype(np.int64)


def latest_departures(backwards: Schedule, targets: Vertices) -> Steps:
    """At [i, v], for journeys from another vertex v to targets[i], given the schedule of reversed time."""
    mirror = backwards.contacts.mirror(0)
    return _first_meetings(
        backwards, targets, None, (piece._replace(early=mirror - piece.early) for piece in backwards)
    )


def _first_meetings(
    schedule: Schedule, sources: Vertices, known: Steps | None, pieces: Iterator[Stages]
) -> Steps:
    n = schedule.vertex_count
    rows = own_bits(schedule.row_count, n, sources)
    # A hand-over writes to one row. The spare lanes keep a column from falling into a few sets of the cache.
    by_vertex = pooled((n, len(sources) + _SPARE_LANES), _step_type(schedule))
    by_vertex.fill(0)
    arrival, missing = by_vertex[:, : len(sources)].T, len(sources) * (n - 1)
    if known is not None:
        arrival[:] = known
        missing -= int(np.count_nonzero(known))
        rows[:n, : -(-len(sources) // 8)] |= np.packbits(known.T > 0, axis=1, bitorder="little")
    _note_meetings(rows.view(np.uint64), pieces, lanes_of(schedule, sources), by_vertex, missing)
    return arrival


def _step_type(schedule: Schedule) -> npt.DTypeLike:
    return np.int32 if schedule.contacts.last_step < 2**30 else np.int64


def _note_meetings(
    rows: Rows, pieces: Iterator[Stages], lane_of: Vertices, arrival: Steps, missing: int
) -> None:
    before = new_rows(1, rows.shape[1], np.uint64)
    for piece in pieces:
        missing = _record_arrivals(rows, piece, lane_of, before, arrival, missing)
        if missing == 0:
            break


def _block_with_departures(schedule: Schedule, task: tuple[Vertices, list[Steps]]) -> ClosureBlock:
    sources, by_targets = task
    departure = pooled((len(sources), schedule.vertex_count), _step_type(schedule))
    np.concatenate([tile.T for tile in by_targets], axis=1, out=departure)
    return ClosureBlock(sources, earliest_arrivals(schedule, sources), departure)


def _whole_block(schedule: Schedule, sources: Vertices) -> ClosureBlock:
    return ClosureBlock(sources, earliest_arrivals(schedule, sources), _departures(schedule, sources, None))


def _continue_block(schedule: Schedule, known: ClosureBlock) -> ClosureBlock:
    arrival = earliest_arrivals(schedule, known.sources, known.arrival)
    return ClosureBlock(known.sources, arrival, _departures(schedule, known.sources, known.departure))


def _departures(schedule: Schedule, sources: Vertices, known: Steps | None) -> Steps:
    rows, lane_of = schedule.new_rows(len(sources), np.int64), lanes_of(schedule, sources)
    departure = rows[: schedule.vertex_count, : len(sources)].T
    if known is not None:
        departure[:] = known
    for piece in schedule:
        _carry_departures(rows, piece, lane_of)
    return np.ascontiguousarray(departure, _step_type(schedule))


@tight_kernel
def _carry_departures(latest_departure: Rows, piece: Stages, lane_of: Vertices) -> None:
    start = 0
    for stage in range(len(piece.ends)):
        for hand_over in range(start, piece.ends[stage]):
            carry_departure(latest_departure, piece, hand_over, lane_of, piece.late[stage])
        start = piece.ends[stage]


@tight_kernel
def _record_arrivals(
    rows: Rows, piece: Stages, lane_of: Vertices, before: Rows, arrival: Steps, missing: int
) -> int:
    """`arrival` has a row for each vertex. Returns how many pairs have yet to meet."""
    start = 0
    for stage in range(len(piece.ends)):
        for hand_over in range(start, piece.ends[stage]):
            receiver = piece.receivers[hand_over]
            copy_row(before, 0, rows, receiver)
            carry_bits(rows, piece, hand_over, lane_of)
            if receiver < len(arrival) and not has_bits_of(before, 0, rows, receiver):
                for word in range(rows.shape[1]):
                    fresh = rows[receiver, word] ^ before[0, word]
                    while fresh:
                        arrival[receiver, np.uint64(64 * word + lowest_bit(fresh))] = piece.early[stage]
                        fresh &= fresh - np.uint64(1)
                        missing -= 1
        if missing == 0:
            break
        start = piece.ends[stage]
    return missing


@tight_kernel
def _list_rows(block: ClosureBlock, labels: Integers, rows: ClosureRows) -> None:
    """Each pair is written, and kept only if it has met, which spares a branch that cannot be predicted."""
    row = np.uint64(0)
    for lane in range(len(block.sources)):
        source, arrival, departure = labels[block.sources[lane]], block.arrival[lane], block.departure[lane]
        for vertex in range(len(arrival)):
            rows.src[row], rows.dst[row] = source, labels[vertex]
            rows.arrival[row], rows.departure[row] = arrival[vertex], departure[vertex]
            row += np.uint64(arrival[vertex] > 0)
