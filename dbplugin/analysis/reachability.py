"""Reach counts and the temporal closure of a stored graph."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa

from dbplugin.analysis.question import Question
from dbplugin.analysis.state import State, States
from dbplugin.errors import InputError
from dbplugin.journeys import closure
from dbplugin.journeys.reach import SOURCES_PER_LINE, Packed, Reach, reach, unmet_in_first_block
from dbplugin.journeys.schedule import replay_seconds, split
from dbplugin.model.contacts import Vertices
from dbplugin.model.record import PREDECESSORS
from dbplugin.runtime.ahead import made_ahead
from dbplugin.stored import GraphReader

_PAIRS_PER_BATCH = 2**18


class Reachability:
    """Who has reached whom by the end of the window. It is swept once, for all results that need it."""

    def __init__(self, question: Question, states: States, count: bool) -> None:
        self._question, self._states, self._count = question, _usable(question, states), count
        self.swept = False
        self._seconds = 0.0

    @cached_property
    def found(self) -> Reach:
        """Has the counts if they were asked for, unless they are past the limit."""
        question, n = self._question, self._question.vertex_count
        state_bytes = n * -(-n // 8)
        state = self._states.load(PREDECESSORS, state_bytes)
        start = state.step + 1 if state else question.first_step
        contacts = question.contacts(start)
        self._seconds = replay_seconds(contacts, n / 8) / question.workers.count
        if not question.affords(self._seconds):
            unmet = None
            if question.affords(replay_seconds(question.contacts(), SOURCES_PER_LINE / 8)):
                unmet = unmet_in_first_block(question.contacts(), question.workers.memory)
            if unmet is None:
                question.check_cost("reachability between all pairs", self._seconds)
            self.swept = True
            return Reach(None, unmet, None, None, None)
        known, connected_at = _restored(state, n) if state else (None, 0)
        if self._states.keeps(state_bytes):
            if start < question.last_step:
                window = contacts.window(start, question.last_step - 1)
                before = reach(window, question.workers, count=False, keep=True, known=known)
                known, connected_at = before.predecessors, connected_at or before.connected_at or 0
                contacts = contacts.window(question.last_step, question.last_step)
            assert known is not None
            self._states.save(PREDECESSORS, {"bits": known, "connected_at": np.array(connected_at)})
        found = reach(contacts, question.workers, count=self._count, known=known)
        self.swept = True
        return replace(found, connected_at=connected_at or found.connected_at)

    def seconds(self) -> float:
        """An estimate of a sweep from the first step."""
        question = self._question
        return replay_seconds(question.contacts(), question.vertex_count / 8) / question.workers.count

    def table(self, narrowing: str = "a coarser --step or a shorter window") -> pa.Table:
        found, reader = self.found, self._question.reader
        if found.reaches is None:
            self._question.check_cost("reachability between all pairs", self._seconds, narrowing)
        return pa.table({"vertex": reader.ids, "reaches": found.reaches, "reached_by": found.reached_by})


def _usable(question: Question, states: States) -> States:
    """The state says who has reached whom, and not what is under way or may still go on."""
    return states if question.reader.plain else States()


def _restored(state: State, vertex_count: int) -> tuple[Packed, int]:
    if len(state.moved) == vertex_count:
        return state.arrays["bits"], int(state.arrays["connected_at"])
    bits = np.unpackbits(state.arrays["bits"], axis=1, count=len(state.moved), bitorder="little")
    return np.packbits(_moved(bits, state.moved, vertex_count), axis=1, bitorder="little"), 0


def _moved(matrix: Any, moved: Vertices, vertex_count: int) -> Any:
    """A matrix over the old vertices, with zeros for the new ones."""
    grown = np.zeros((vertex_count, vertex_count), matrix.dtype)
    grown[np.ix_(moved, moved)] = matrix
    return grown


def source_positions(reader: GraphReader, sources: Any) -> Vertices:
    """The sorted positions of one id or several; of all vertices for None."""
    if sources is None:
        return np.arange(reader.record.vertices, dtype=np.int32)
    positions = reader.locate_any(sources)
    if not len(positions):
        raise InputError("--sources is empty; name at least one vertex, or leave it out for all")
    return positions


class Closure:
    """The closure from some sources. Limits are checked at once; the rows come later, as a stream."""

    def __init__(
        self, question: Question, states: States, sources: Vertices, reachability: Reachability, limit: int
    ) -> None:
        self._question, self._sources, states = question, sources, _usable(question, states)
        n, narrowing = question.vertex_count, "--sources for a closure from chosen vertices"
        if len(sources) * (n - 1) > limit and not question.force:
            rows = reachability.table(narrowing)["reaches"].to_numpy()[sources].sum()
            question.check_rows("the closure", int(rows), limit, narrowing)
        self.options = {} if len(sources) == n else {"sources": sources.tolist()}
        state_bytes = 16 * n * n
        state = states.load("closure", state_bytes, **self.options)
        self._contacts = question.contacts(state.step + 1 if state else None)
        row_bytes = len(sources) * (
            1 if closure.holds_all_departures(len(sources), n, question.workers) else 8
        )
        seconds = replay_seconds(self._contacts, row_bytes) + n * len(sources) * 5e-9
        question.check_cost("the closure", seconds / question.workers.count, narrowing)
        self._known = None
        if state:
            matrices = (_moved(state.arrays[name], state.moved, n) for name in ("arrival", "departure"))
            self._known = closure.ClosureBlock(sources, *matrices)
        if len(sources) == n and states.keeps(state_bytes):
            if self._contacts.first_step < question.last_step:
                self._known = closure.joined(self._blocks(question.last_step - 1))
                self._contacts = self._contacts.window(question.last_step, question.last_step)
            assert self._known is not None
            states.save("closure", {"arrival": self._known.arrival, "departure": self._known.departure})

    def batches(self, columns: pa.Schema) -> Iterator[pa.RecordBatch]:
        reader, question = self._question.reader, self._question
        times = reader.record.timeline.times
        # The ids are read now, as the stream runs inside the adapter's write. Integers need no lookup later.
        ids, direct = reader.ids, reader.record.vertex_type == "int64"
        labels = ids.to_numpy().copy() if direct else np.arange(len(ids))

        def batch(block: closure.ClosureBlock) -> pa.RecordBatch:
            src, dst, arrival, departure = closure.rows_of(block, labels)
            ends = [src, dst] if direct else [ids.take(src), ids.take(dst)]
            return pa.record_batch([*ends, arrival, departure, times(arrival), times(departure)], columns)

        parts = (
            block.part(lanes)
            for block in self._blocks(question.last_step)
            for lanes in split(len(block.sources), -(-_PAIRS_PER_BATCH // len(ids)))
        )
        return made_ahead(batch, parts) if question.workers.count > 1 else map(batch, parts)

    def _blocks(self, last_step: int) -> Iterator[closure.ClosureBlock]:
        contacts = self._contacts.window(self._contacts.first_step, last_step)
        if self._known is not None:
            return closure.continued(self._known, contacts, self._question.workers)
        return closure.closure_blocks(contacts, self._sources, self._question.workers)
