"""The temporal closure: for each ordered pair with a journey, its earliest arrival and latest departure.

A bit that is newly set in a predecessor row is an earliest arrival, and the same sweep through
reversed time gives the latest departures. Blocks of sources stream out one after another.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from dbplugin.journeys.rounds import Rounds
from dbplugin.journeys.schedule import Schedule, split
from dbplugin.model.contacts import Contacts, Steps, Vertices
from dbplugin.runtime.kernels import tight_kernel
from dbplugin.runtime.lanes import Rows, has_bits_of, lowest_bit, merge_bits, merge_max
from dbplugin.runtime.workers import Workers

_SOURCES_PER_BLOCK = 512


class Block(NamedTuple):
    """arrival[i, v] and departure[v, i] are steps of journeys from sources[i] to v; 0 where there is none."""

    sources: Vertices
    arrival: Steps
    departure: Steps

    def part(self, chosen: range) -> "Block":
        lanes = slice(chosen.start, chosen.stop)
        return Block(self.sources[lanes], self.arrival[lanes], self.departure[:, lanes])


class ClosureRows(NamedTuple):
    src: Vertices
    dst: Vertices
    arrival: Steps
    departure: Steps


def closure_blocks(contacts: Contacts, sources: Vertices, workers: Workers) -> Iterator[Block]:
    n, forwards = contacts.vertex_count, Schedule(contacts, workers.memory)
    groups = [sources[block.start : block.stop] for block in source_blocks(len(sources), n, workers)]
    if not holds_all_departures(len(sources), n, workers):
        yield from workers.map(_whole_block, forwards, groups, "closure")
        return
    backwards, departure = Schedule(contacts.reversed(), workers.memory), np.empty((n, n), np.int64)
    for group, found in zip(
        groups, workers.map(latest_departures, backwards, groups, "departures"), strict=True
    ):
        departure[group[0] : group[-1] + 1] = found
    for group, found in zip(groups, workers.map(earliest_arrivals, forwards, groups, "closure"), strict=True):
        yield Block(group, found, departure[:, group[0] : group[-1] + 1])


def holds_all_departures(source_count: int, vertex_count: int, workers: Workers) -> bool:
    """Reversed time goes by blocks of targets, so it needs room for all; else they are carried forwards."""
    return source_count == vertex_count and 8 * vertex_count**2 <= workers.memory // 2


def continued(known: Block, contacts: Contacts, workers: Workers) -> Iterator[Block]:
    """The closure once the steps that follow those `known` are added."""
    parts = [known.part(block) for block in source_blocks(len(known.sources), contacts.vertex_count, workers)]
    return workers.map(_continue_block, Schedule(contacts, workers.memory), parts, "closure")


def joined(blocks: Iterator[Block]) -> Block:
    sources, arrivals, departures = zip(*blocks, strict=True)
    return Block(np.concatenate(sources), np.vstack(arrivals), np.hstack(departures))


def source_blocks(source_count: int, vertex_count: int, workers: Workers) -> list[range]:
    return split(source_count, max(1, min(_SOURCES_PER_BLOCK, workers.task_memory // (24 * vertex_count))))


def rows_of(block: Block) -> ClosureRows:
    count = np.count_nonzero(block.arrival)
    src, dst = np.empty((2, count), np.int32)
    rows = ClosureRows(src, dst, np.empty(count, np.int64), np.empty(count, np.int64))
    _list_rows(block.sources, block.arrival, block.departure, rows)
    return rows


def earliest_arrivals(schedule: Schedule, sources: Vertices, known: Steps | None = None) -> Steps:
    """At [i, v], for journeys from sources[i] to another vertex v; 0 where there is none."""
    n, lanes = schedule.vertex_count, np.arange(len(sources))
    rows = schedule.new_rows(-(-len(sources) // 8), np.uint8)
    arrival, missing = np.zeros((len(sources), n), np.int64), len(sources) * (n - 1)
    if known is not None:
        arrival[:] = known
        missing -= int(np.count_nonzero(known))
        rows[:n, : -(-len(sources) // 8)] = np.packbits(known.T > 0, axis=1, bitorder="little")
    rows[sources, lanes // 8] |= (1 << lanes % 8).astype(np.uint8)
    for piece in schedule:
        missing = _record_arrivals(rows.view(np.uint64), piece, arrival, missing)
        if missing == 0:
            break
    return arrival


def latest_departures(backwards: Schedule, targets: Vertices) -> Steps:
    """At [i, v], for journeys from another vertex v to targets[i], given the schedule of reversed time."""
    found = earliest_arrivals(backwards, targets)
    return np.subtract(backwards.contacts.mirror(0), found, out=found, where=found > 0)


def lanes_of(schedule: Schedule, sources: Vertices | range) -> Vertices:
    """For each row, its lane if it is one of the sources, else −1."""
    lanes = np.full(schedule.row_count, -1, np.int32)
    lanes[sources] = np.arange(len(sources))
    return lanes


@tight_kernel
def carry_departure(latest_departure: Rows, sender: int, receiver: int, lane_of: Vertices, now: int) -> None:
    """Row v holds, in a source's lane, the latest departure from that source that has reached v."""
    merge_max(latest_departure, receiver, latest_departure, sender)
    if lane_of[sender] >= 0:
        latest_departure[receiver, lane_of[sender]] = now


def _whole_block(schedule: Schedule, sources: Vertices) -> Block:
    nothing = np.broadcast_to(np.int64(0), (schedule.vertex_count, len(sources)))
    return Block(sources, earliest_arrivals(schedule, sources), _departures(schedule, sources, nothing))


def _continue_block(schedule: Schedule, known: Block) -> Block:
    arrival = earliest_arrivals(schedule, known.sources, known.arrival)
    return Block(known.sources, arrival, _departures(schedule, known.sources, known.departure))


def _departures(schedule: Schedule, sources: Vertices, known: Steps) -> Steps:
    rows, lane_of = schedule.new_rows(len(sources), np.int64), lanes_of(schedule, sources)
    departure = rows[: schedule.vertex_count, : len(sources)]
    departure[:] = known
    for piece in schedule:
        _carry_departures(rows, piece, lane_of)
    return departure


@tight_kernel
def _carry_departures(latest_departure: Rows, piece: Rounds, lane_of: Vertices) -> None:
    start = 0
    for round_ in range(len(piece.ends)):
        for hand_over in range(start, piece.ends[round_]):
            sender, receiver = piece.senders[hand_over], piece.receivers[hand_over]
            carry_departure(latest_departure, sender, receiver, lane_of, piece.late[round_])
        start = piece.ends[round_]


@tight_kernel
def _record_arrivals(rows: Rows, piece: Rounds, arrival: Steps, missing: int) -> int:
    """Returns how many pairs have yet to meet."""
    start = 0
    for round_ in range(len(piece.ends)):
        for hand_over in range(start, piece.ends[round_]):
            sender, receiver = piece.senders[hand_over], piece.receivers[hand_over]
            if receiver < arrival.shape[1] and not has_bits_of(rows, receiver, rows, sender):
                for word in range(rows.shape[1]):
                    fresh = rows[sender, word] & ~rows[receiver, word]
                    while fresh:
                        arrival[64 * word + lowest_bit(fresh), receiver] = piece.early[round_]
                        fresh &= fresh - np.uint64(1)
                        missing -= 1
            merge_bits(rows, receiver, rows, sender)
        if missing == 0:
            break
        start = piece.ends[round_]
    return missing


@tight_kernel
def _list_rows(sources: Vertices, arrival: Steps, departure: Steps, rows: ClosureRows) -> None:
    row = 0
    for lane in range(len(sources)):
        for vertex in range(arrival.shape[1]):
            if row < len(rows.src):
                # Written first and kept only if reached, which spares a branch that cannot be predicted.
                rows.src[row], rows.dst[row] = sources[lane], vertex
                rows.arrival[row], rows.departure[row] = arrival[lane, vertex], departure[vertex, lane]
                row += arrival[lane, vertex] > 0
