"""The rounds of a window, compiled as they are needed and shared by all blocks of sources."""

from collections.abc import Iterator
from itertools import count
from threading import Lock
from typing import Any

import numpy as np
import numpy.typing as npt

from dbplugin.components.static import new_scratch
from dbplugin.journeys.rounds import Cursor, Rounds, compile_rounds
from dbplugin.model.contacts import Contacts, Integers
from dbplugin.runtime.lanes import CACHE_BYTES, LINE_BYTES, Rows, new_rows
from dbplugin.runtime.workers import Workers

_FIRST_PIECE = 2**16
_LARGEST_PIECE = 2**21
_BYTES_PER_HAND_OVER = 8 + 32
_TYPICAL_REPEATS = 32


def hand_overs(contacts: Contacts) -> Integers:
    """An estimate, for each segment."""
    first, last, present = contacts.segments
    repeats = (
        np.minimum(last - first + 1, np.minimum(4 * present, _TYPICAL_REPEATS)) if contacts.rule.strict else 1
    )
    return (1 if contacts.rule.directed else 2) * present * repeats


def replay_seconds(contacts: Contacts, row_bytes: float) -> float:
    """A rough estimate, for one core, of compiling the rounds and replaying them on rows of this size."""
    count, lines = float(hand_overs(contacts).sum()), np.ceil(row_bytes / LINE_BYTES)
    return float(count * 2e-8 + lines * (count * 3e-9 + contacts.vertex_count * 3e-8))


class Schedule:
    """Iterates over pieces of `Rounds`. Those that fit in half the memory budget are compiled only once."""

    def __init__(self, contacts: Contacts, memory: int) -> None:
        self.contacts = contacts
        self.vertex_count = contacts.vertex_count
        self.row_count = contacts.vertex_count * (2 if contacts.rule.strict else 1)
        self._memory, self._room = memory, memory // 2
        self._held: list[Rounds] = []
        self._resume_at = Cursor(0, 0, 0, 0, 0)
        self._compiler: Iterator[tuple[Rounds, Cursor]] | None = None
        self._lock = Lock()

    def __reduce__(self) -> tuple[Any, ...]:
        # A remote worker is sent the contacts, and compiles its own rounds.
        return Schedule, (self.contacts, self._memory)

    def __iter__(self) -> Iterator[Rounds]:
        for index in count():
            piece = self._shared_piece(index)
            if piece is None:
                break
            yield piece
        for piece, _ in self._compile(self._resume_at):
            yield piece

    def new_rows(self, lanes: int, dtype: npt.DTypeLike) -> Rows:
        return new_rows(self.row_count, lanes, dtype)

    def blocks(self, lanes_per_line: int, workers: Workers) -> list[range]:
        """Blocks of vertices, each a task that keeps one lane for each in every row."""
        held = 8 * hand_overs(self.contacts).sum() + 32 * np.count_nonzero(self.contacts.segments.contacts)
        # Rounds that have to be compiled anew for each block call for as few blocks as memory allows.
        room = min(CACHE_BYTES, workers.task_memory) if held < self._memory // 2 else workers.task_memory
        lines = -(-self.vertex_count // lanes_per_line)
        tasks = -(-lines // max(1, room // (LINE_BYTES * self.row_count)))
        tasks = -(-tasks // workers.count) * workers.count
        return split(self.vertex_count, -(-lines // tasks) * lanes_per_line)

    def _shared_piece(self, index: int) -> Rounds | None:
        if index >= len(self._held):
            with self._lock:
                if index == len(self._held) and self._room > 0:
                    self._compiler = self._compiler or self._compile(self._resume_at)
                    for piece, following in self._compiler:
                        self._held.append(piece)
                        self._resume_at = following
                        self._room -= sum(column.nbytes for column in piece)
                        break
        return self._held[index] if index < len(self._held) else None

    def _compile(self, cursor: Cursor) -> Iterator[tuple[Rounds, Cursor]]:
        """Pieces from here on, each with the place that follows it."""
        contacts, segments = self.contacts, self.contacts.segments
        if cursor.segment == len(segments.first):
            return
        scratch = new_scratch(self.vertex_count, int(segments.contacts.max()))
        largest = min(_LARGEST_PIECE, self._memory // (8 * _BYTES_PER_HAND_OVER))
        # Pieces start small, so that a sweep which stops early has compiled little.
        size = min(_FIRST_PIECE, largest, 8 * len(contacts) + 1)
        cursor = cursor._replace(present=0, begun=0)
        while cursor.segment < len(segments.first):
            senders, receivers = np.empty((2, size), np.int32)
            out = Rounds(senders, receivers, *(np.empty(size, np.int64) for _ in range(4)))
            cursor, made = compile_rounds(contacts.arrays, segments, contacts.rule, cursor, scratch, out)
            used = out.ends[made - 1] if made else 0
            piece = Rounds(senders[:used], receivers[:used], *(column[:made].copy() for column in out[2:]))
            if made or cursor.segment == len(segments.first):
                yield piece, cursor
            if size < largest or not made:
                size *= 2


def split(total: int, width: int) -> list[range]:
    return [range(start, min(start + width, total)) for start in range(0, total, width)]
