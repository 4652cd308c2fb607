"""How many vertices each one reaches and is reached by, and when all have met.

This is the algorithm of Barjon, Casteigts, Chaumette, Johnen and Neggaz, "Testing Temporal
Connectivity in Sparse Dynamic Graphs", with each predecessor set a row of bits. It runs on a block
of sources at a time, in O(n·m / 512) line operations and O(n) memory, and stops once a block is complete.
"""

from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import numpy.typing as npt

from dbplugin.journeys.replay import carry_bits, lanes_of
from dbplugin.journeys.schedule import Schedule, split
from dbplugin.journeys.stages import Stages
from dbplugin.model.contacts import Contacts, Integers, Pair, Vertices
from dbplugin.runtime.kernels import tight_kernel
from dbplugin.runtime.lanes import LINE_BYTES, Rows, count_bits, new_rows, prefetch
from dbplugin.runtime.workers import Workers

Packed = npt.NDArray[np.uint8]
"""Predecessor sets: bit u of row v, in little-endian order, says that u is v or has reached it."""

SOURCES_PER_LINE = 8 * LINE_BYTES
_ALL_BITS = np.uint64(2**64 - 1)
_LOW_BIT_OF_EACH_BYTE = np.uint64(0x0101010101010101)
_ROWS_PER_TALLY = 32
_LOOK_AHEAD = 32
_MOST_BLOCKS_PER_TASK = 8
_FEWEST_TASKS_PER_WORKER = 16


@dataclass(frozen=True)
class Reach:
    connected_at: int | None
    unmet: Pair | None
    """The first pair with no journey."""
    reaches: Integers | None
    reached_by: Integers | None
    predecessors: Packed | None


class _Block(NamedTuple):
    sources: range
    known: Packed | None
    counted: bool
    keep: bool


def reach(
    contacts: Contacts,
    workers: Workers,
    *,
    count: bool = True,
    keep: bool = False,
    known: Packed | None = None,
) -> Reach:
    """Sweep the window, going on from the `known` predecessors if given.

    With neither `count` nor `keep` (the predecessors), it stops at the first pair that never meets.
    """
    schedule = Schedule(contacts, workers.memory)
    blocks = [
        _Block(
            block, None if known is None else known[:, block.start // 8 : -(-block.stop // 8)], count, keep
        )
        for block in schedule.blocks(SOURCES_PER_LINE, workers)
    ]
    # Sending a task to a remote worker can cost half as much as sweeping a block, so many blocks share one.
    width = max(1, min(_MOST_BLOCKS_PER_TASK, len(blocks) // (_FEWEST_TASKS_PER_WORKER * workers.count)))
    tasks = [blocks[share.start : share.stop] for share in split(len(blocks), width)]
    with closing(workers.map(_reach_of_blocks, schedule, tasks, "reach")) as parts:
        return _joined(parts, contacts, np.int64)


def unmet_in_first_block(contacts: Contacts, memory: int) -> Pair | None:
    """A quick look that settles most graphs which are not temporally connected."""
    sources = range(min(contacts.vertex_count, SOURCES_PER_LINE))
    return _reach_of_block(Schedule(contacts, memory), _Block(sources, None, False, False)).unmet


def own_bits(row_count: int, vertex_count: int, sources: range | Vertices) -> Packed:
    """Rows in which each source has reached itself. The spare bits are set, so a complete row is all ones."""
    rows, lanes = new_rows(row_count, -(-len(sources) // 8), np.uint8), np.arange(len(sources))
    if len(sources) < 8 * rows.shape[1]:
        rows[:vertex_count] = np.packbits(np.arange(8 * rows.shape[1]) >= len(sources), bitorder="little")
    rows[lanes + sources.start if isinstance(sources, range) else sources, lanes // 8] |= (
        1 << lanes % 8
    ).astype(np.uint8)
    return rows


def spread(schedule: Schedule, sources: range, known: Packed | None = None) -> tuple[Rows, int | None]:
    """The predecessor rows of these sources, and the step at which all had reached everyone."""
    rows = own_bits(schedule.row_count, schedule.vertex_count, sources)
    vertices = rows[: schedule.vertex_count]
    if known is not None:
        vertices[:, : known.shape[1]] |= known
    words = vertices.view(np.uint64)
    incomplete = first_incomplete(words, 0)
    if incomplete == len(words):
        return words, schedule.contacts.first_step
    lane_of = lanes_of(schedule, sources)
    for piece in schedule:
        done, incomplete = spread_piece(rows.view(np.uint64), len(words), piece, lane_of, 0, incomplete)
        if incomplete == len(words):
            return words, int(piece.early[np.searchsorted(piece.ends, done)])
    return words, None


def _joined(parts: Iterable[Reach], contacts: Contacts, dtype: npt.DTypeLike) -> Reach:
    """The reach of consecutive sources, from that of each part."""
    connected_at, unmet = contacts.first_step, None
    reaches, reached_by, kept = [], np.zeros(contacts.vertex_count, dtype), []
    for part in parts:
        connected_at, unmet = max(connected_at, part.connected_at or 0), unmet or part.unmet
        if part.reaches is not None and part.reached_by is not None:
            reaches.append(part.reaches)
            reached_by += part.reached_by
        if part.predecessors is not None:
            kept.append(part.predecessors)
        if unmet and not (reaches or kept):
            break
    return Reach(
        None if unmet else connected_at,
        unmet,
        np.concatenate(reaches) if reaches else None,
        reached_by if reaches else None,
        np.hstack(kept) if kept else None,
    )


def _reach_of_blocks(schedule: Schedule, blocks: list[_Block]) -> Reach:
    parts = (_reach_of_block(schedule, block) for block in blocks)
    # 32-bit counts halve what a remote worker sends back.
    return _joined(parts, schedule.contacts, np.int32)


def _reach_of_block(schedule: Schedule, block: _Block) -> Reach:
    sources = block.sources
    rows, connected_at = spread(schedule, sources, block.known)
    unmet = reaches = reached_by = packed = None
    if connected_at is None:
        lane = int(np.unpackbits(_common_bits(rows).view(np.uint8), bitorder="little").argmin())
        unmet = sources[lane], int((rows.view(np.uint8)[:, lane // 8] >> lane % 8 & 1).argmin())
    if block.counted:
        reaches, reached_by = np.full(64 * rows.shape[1], -1), np.empty(len(rows), np.int32)
        _count_rows(rows, len(reaches) - len(sources), reached_by)
        _count_columns(rows.ravel(), np.zeros((8, _ROWS_PER_TALLY * rows.shape[1]), np.uint64), reaches)
        reached_by[sources.start : sources.stop] -= 1
        reaches = reaches[: len(sources)]
    if block.keep:
        packed = rows.view(np.uint8)[:, : -(-len(sources) // 8)]
    return Reach(connected_at, unmet, reaches, reached_by, packed)  # type: ignore[arg-type]


def _common_bits(rows: Rows) -> Rows:
    # Folded into long rows first, as NumPy reduces short ones slowly.
    whole = len(rows) - len(rows) % _ROWS_PER_TALLY
    folded = np.bitwise_and.reduce(rows[:whole].reshape(-1, _ROWS_PER_TALLY, rows.shape[1]))
    common: Rows = np.bitwise_and.reduce(np.vstack([folded, rows[whole:]]))
    return common


@tight_kernel
def spread_piece(
    rows: Rows, vertex_count: int, piece: Stages, lane_of: Vertices, start: int, incomplete: int
) -> Pair:
    """Returns the hand-overs done and the first incomplete row, which is all that needs watching."""
    senders, receivers = piece.senders, piece.receivers
    for hand_over in range(start, len(senders)):
        soon = min(hand_over + _LOOK_AHEAD, len(senders) - 1)
        prefetch(rows, senders[soon])
        prefetch(rows, receivers[soon])
        carry_bits(rows, piece, hand_over, lane_of)
        if receivers[hand_over] == incomplete:
            incomplete = first_incomplete(rows[:vertex_count], incomplete)
            if incomplete == vertex_count:
                return hand_over + 1, incomplete
    return len(senders), incomplete


@tight_kernel
def first_incomplete(rows: Rows, start: int) -> int:
    for vertex in range(start, len(rows)):
        for word in range(rows.shape[1]):
            if rows[vertex, word] != _ALL_BITS:
                return vertex
    return len(rows)


@tight_kernel
def _count_rows(rows: Rows, padding: int, counts: Vertices) -> None:
    for vertex in range(len(rows)):
        bits = -padding
        for word in range(rows.shape[1]):
            bits += count_bits(rows[vertex, word])
        counts[vertex] = bits


@tight_kernel
def _count_columns(words: Rows, tallies: Rows, counts: Integers) -> None:
    """Byte j of tallies[b, i] counts bit 8·j + b of word i, and is emptied before it can overflow."""
    width = tallies.shape[1]
    for start in range(0, len(words), width):
        chunk = words[start : start + width]
        for bit in range(8):
            for word in range(len(chunk)):
                tallies[bit, word] += chunk[word] >> np.uint64(bit) & _LOW_BIT_OF_EACH_BYTE
        if start // width % 255 == 254 or start + width >= len(words):
            for word in range(width):
                lane = 64 * word % len(counts)
                for bit in range(8):
                    for byte in range(8):
                        counts[lane + 8 * byte + bit] += np.int64(tallies[bit, word]) >> 8 * byte & 255
                    tallies[bit, word] = 0
