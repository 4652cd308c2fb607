"""The stages of a window, compiled as they are needed and shared by all blocks of sources."""

from collections.abc import Iterator
from itertools import count
from threading import Lock
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt

from dbplugin.components.static import new_scratch
from dbplugin.journeys.crossings import Crossings
from dbplugin.journeys.repeats import repeats
from dbplugin.journeys.stages import Cursor, Stages, Strict, compile_stages
from dbplugin.model.contacts import Contacts, Integers
from dbplugin.runtime.lanes import CACHE_BYTES, LINE_BYTES, Rows, new_rows
from dbplugin.runtime.workers import Workers

_FIRST_PIECE = 2**16
_LARGEST_PIECE = 2**21
_BYTES_PER_HAND_OVER = 16 + 32


def hand_overs(contacts: Contacts, hops: bool = False) -> Integers:
    """An estimate, for each segment."""
    rule, (first, last, present) = contacts.rule, contacts.segments
    each = 4 if contacts.limits_waiting else 2 if hops or contacts.arrival is not None else 1
    each *= 1 if rule.directed else 2
    once = present if each == 1 else each * present
    if not contacts.lasting:
        return once
    must_move = rule.directed and rule.strict and rule.max_wait == 1
    if contacts.limits_waiting and rule.max_wait and (hops or must_move):
        # These go by steps, as `runs.py` says. The cap keeps the sum within 64 bits.
        turns: Integers = np.minimum((last - first) // rule.max_wait + 1, 2**62 // (once.sum() + 1))
        return once * turns
    return once * repeats(contacts) if rule.strict else once


def replay_seconds(contacts: Contacts, row_bytes: float, hops: bool = False) -> float:
    """A rough estimate, for one core, of compiling the stages and replaying them on rows of this size."""
    count, lines = float(hand_overs(contacts, hops).sum()), np.ceil(row_bytes / LINE_BYTES)
    return float(count * 2e-8 + lines * (count * 3e-9 + contacts.vertex_count * 3e-8))


class _Start(NamedTuple):
    """Where a piece begins, and how many hand-overs it has room for."""

    cursor: Cursor
    size: int


class _Survey(NamedTuple):
    """What compiling a whole window crossing by crossing has shown."""

    row_count: int
    stage_count: int
    pieces: list[Stages] | None
    """None if they do not fit in memory."""


class Schedule:
    """Iterates over pieces of `Stages`. Those that fit in half the memory budget are compiled only once.

    With `hops`, each crossing is a hand-over of its own, so that they can be counted.
    """

    def __init__(self, contacts: Contacts, memory: int, hops: bool = False) -> None:
        self.contacts, self.vertex_count = contacts, contacts.vertex_count
        self._hops, self._plain = hops, not (hops or contacts.limits_waiting or contacts.arrival is not None)
        self._memory, self._room = memory, memory // 2
        self._largest = max(1, min(_LARGEST_PIECE, memory // (8 * _BYTES_PER_HAND_OVER)))
        self._held: list[Stages] = []
        # Pieces start small, so that a sweep which stops early has compiled little.
        size = min(_FIRST_PIECE, self._largest, 8 * len(contacts) + 1)
        self._resume_at = _Start(Cursor(0, 0, 0, 0, 0), size)
        self._compiler: Iterator[tuple[Stages, _Start]] | None = None
        self._surveyed: _Survey | None = None
        self._lock = Lock()

    def __reduce__(self) -> tuple[Any, ...]:
        # A remote worker is sent the contacts, and compiles its own stages.
        return Schedule, (self.contacts, self._memory, self._hops)

    def __iter__(self) -> Iterator[Stages]:
        if not self._plain:
            pieces = self._survey().pieces
            yield from self._crossings() if pieces is None else pieces
            return
        for index in count():
            piece = self._shared_piece(index)
            if piece is None:
                break
            yield piece
        for piece, _ in self._compile(self._resume_at):
            yield piece

    def __reversed__(self) -> Iterator[Stages]:
        """The pieces of plain contacts, last first. Those that are not held are compiled twice."""
        assert self._plain
        while self._shared_piece(len(self._held)) is not None:
            pass
        starts = [self._resume_at, *(following for _, following in self._compile(self._resume_at))]
        for start in starts[-2::-1]:
            yield next(self._compile(start))[0]
        yield from reversed(self._held)

    @property
    def row_count(self) -> int:
        if self._plain:
            return self.vertex_count * (2 if self.contacts.rule.strict else 1)
        return self._survey().row_count

    @property
    def stage_count(self) -> int:
        """There are no more stages than this."""
        if not self._plain:
            return self._survey().stage_count
        first, last, present = self.contacts.segments
        most = np.minimum(last - first + 1, 8 * present) if self.contacts.rule.strict else present > 0
        return int(most.sum())

    def new_rows(self, lanes: int, dtype: npt.DTypeLike) -> Rows:
        return new_rows(self.row_count, lanes, dtype)

    def blocks(self, lanes_per_line: int, workers: Workers) -> list[range]:
        """Blocks of vertices, each a task that keeps one lane for each in every row."""
        # Stages that have to be compiled anew for each block call for as few blocks as memory allows.
        room = min(CACHE_BYTES, workers.task_memory) if self._fits() else workers.task_memory
        lines = -(-self.vertex_count // lanes_per_line)
        tasks = -(-lines // max(1, room // (LINE_BYTES * self.row_count)))
        tasks = -(-tasks // workers.count) * workers.count
        return split(self.vertex_count, -(-lines // tasks) * lanes_per_line)

    def _fits(self) -> bool:
        if not self._plain:
            return self._survey().pieces is not None
        held = 8 * hand_overs(self.contacts).sum() + 32 * np.count_nonzero(self.contacts.segments.contacts)
        return bool(held < self._memory // 2)

    def _crossings(self) -> Crossings:
        return Crossings(self.contacts, self._hops, min(self._largest, 8 * len(self.contacts) + _FIRST_PIECE))

    def _survey(self) -> _Survey:
        """The spare rows are known only at the end, so these stages are compiled before any is replayed."""
        with self._lock:
            if self._surveyed is None:
                crossings, pieces, stages, room = self._crossings(), [], 0, self._room
                for piece in crossings:
                    stages, room = stages + len(piece.ends), room - piece.nbytes
                    pieces.append(piece)
                    if room < 0:
                        pieces.clear()
                # A window without crossings has one empty piece, as it does under the plain rule.
                pieces = pieces or [Stages.empty(0, plain=False)]
                self._surveyed = _Survey(crossings.row_count, stages, pieces if room >= 0 else None)
        return self._surveyed

    def _shared_piece(self, index: int) -> Stages | None:
        if index >= len(self._held):
            with self._lock:
                if index == len(self._held) and self._room > 0:
                    self._compiler = self._compiler or self._compile(self._resume_at)
                    for piece, following in self._compiler:
                        self._held.append(piece)
                        self._resume_at = following
                        self._room -= piece.nbytes
                        break
        return self._held[index] if index < len(self._held) else None

    def _compile(self, start: _Start) -> Iterator[tuple[Stages, _Start]]:
        """Pieces from here on, each with the place that follows it."""
        contacts, segments = self.contacts, self.contacts.segments
        if start.cursor.segment == len(segments.first):
            return
        scratch = new_scratch(self.vertex_count, int(segments.contacts.max()))
        strict = Strict.beside(scratch) if contacts.rule.strict else None
        cursor, size = start.cursor._replace(present=0, begun=0), start.size
        while cursor.segment < len(segments.first):
            out = Stages.empty(size, plain=True)
            cursor, made = compile_stages(
                contacts.arrays, segments, contacts.rule, cursor, scratch, strict, out
            )
            if size < self._largest or not made:
                size *= 2
            if made or cursor.segment == len(segments.first):
                yield out.first(made), _Start(cursor, size)


def split(total: int, width: int) -> list[range]:
    return [range(start, min(start + width, total)) for start in range(0, total, width)]
