"""A stored graph, read as the arrays that algorithms take."""

import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cached_property
from operator import index
from typing import Any

import numpy as np
import numpy.typing as npt
import pyarrow as pa

from dbplugin.adapter import Adapter, changed_meanwhile
from dbplugin.errors import InputError
from dbplugin.model.answers import PARAMETERS, Answer, Witness
from dbplugin.model.contacts import (
    NO_LIMIT,
    Combination,
    ContactArrays,
    Contacts,
    Flags,
    Integers,
    Rule,
    Vertices,
    edge_keys,
)
from dbplugin.model.declaration import Table
from dbplugin.model.record import GraphRecord
from dbplugin.model.tables import CONTACTS, PARAMETER_VALUES, VERTICES
from dbplugin.model.timeline import INTEGER_TYPES

Window = tuple[int | None, int | None]
"""First and last step, both included. None stands for that end of the graph's life."""

# A single-source search takes less time than asking the database whether the graph has changed.
_TRUSTED_SECONDS = 0.02
_last_write = 0.0


@contextmanager
def writing() -> Iterator[None]:
    """Surround a write, so that every graph open in this process sees it at once."""
    global _last_write
    try:
        yield
    finally:
        _last_write = time.monotonic()


def find_record(adapter: Adapter, name: str) -> GraphRecord:
    record = adapter.graph(name)
    if record is None:
        names = ", ".join(f'"{other.name}"' for other in adapter.graphs())
        raise InputError(
            f'there is no graph "{name}"; ' + (f"choose from {names}" if names else "load one first")
        )
    return record


def read_table(adapter: Adapter, record: GraphRecord, table: Table, key: str | None = None) -> pa.Table:
    return pa.Table.from_batches(adapter.read(record, table.name, key), table.schema(record))


class GraphReader:
    """Reads a graph as it stands between two loads. Vertices are positions in the sorted ids."""

    def __init__(self, adapter: Adapter, record: GraphRecord) -> None:
        self.adapter = adapter
        self.record = record
        self.rule = Rule(
            record.directed, record.strict, NO_LIMIT if record.max_wait is None else record.max_wait
        )
        self._held: Contacts | None = None
        self._rows: pa.Table | None = None
        self._is_filtered = False
        self.derived: dict[Any, Any] = {}
        """What questions have prepared from these contacts, and the next may use again."""

    @property
    def plain(self) -> bool:
        """Whether crossings take no time and waiting is free."""
        return not self.record.travels and self.record.max_wait is None

    def narrowed(self, max_wait: int | None, chosen: Flags | None) -> "GraphReader":
        """The same graph under another waiting limit, with only the `chosen` of its `rows` if given."""
        other = GraphReader(self.adapter, replace(self.record, max_wait=max_wait))
        other._vertices = self._vertices
        if chosen is None:
            other._rows = self.rows if self.record.kept else None
            other._held = replace(self.contacts(1, self.record.steps), rule=other.rule)
        else:
            other._rows, other._is_filtered = self.rows.filter(chosen), True
        return other

    @property
    def rows(self) -> pa.Table:
        """The stored contacts in order of time, with their arrivals and kept columns. They are read once."""
        if self._rows is None:
            rows = read_table(self.adapter, self.record, CONTACTS).drop_columns(["time", "end_time"])
            ends = {end: self._positions(rows[end].to_numpy()) for end in ("src", "dst")}
            rows = pa.table(dict(zip(rows.column_names, rows.columns, strict=True)) | ends)
            self._rows = rows.take(np.argsort(rows["first_step"].to_numpy(), kind="stable")).combine_chunks()
        return self._rows

    def steps(self, window: Window | None) -> tuple[int, int]:
        """A user's window, checked."""
        with suppress(TypeError, ValueError):
            given_first, given_last = (None, None) if window is None else window
            first = 1 if given_first is None else index(given_first)
            last = self.record.steps if given_last is None else index(given_last)
            if 1 <= first <= last <= self.record.steps:
                return first, last
        raise InputError(
            f"the window {window!r} is not a first and a last step within 1..{self.record.steps}; "
            "for times, pass from_= and to="
        )

    def contacts(self, first_step: int, last_step: int) -> Contacts:
        """Like `fetch`, but what had to be read is held for the next call."""
        contacts = self._from_held(first_step, last_step)
        if contacts is None:
            self._held = None  # Let go of these before the next are read.
            contacts = self._held = self.fetch(first_step, last_step)
        return contacts

    def fetch(self, first_step: int, last_step: int) -> Contacts:
        """These steps, from the contacts held if those cover them, else in one query."""
        if (contacts := self._from_held(first_step, last_step)) is not None:
            return contacts
        if self.record.travels or self._is_filtered or self._rows is not None:
            held = self._held = self._from_rows()
            return held.window(first_step, last_step)
        src, dst, first, last = self.adapter.contacts(self.record, first_step, last_step)
        arrays = ContactArrays(self._positions(src), self._positions(dst), first, last)
        return Contacts.of(self.record.vertices, self.rule, first_step, last_step, arrays)

    def edges(self, first_step: int, last_step: int, combination: Combination) -> Integers:
        """The union or intersection of these snapshots as sorted `edge_keys`, in one query."""
        src, dst = self.adapter.window(self.record, first_step, last_step, combination)
        return np.sort(edge_keys(self._positions(src), self._positions(dst), self.record.vertices, self.rule))

    @property
    def ids(self) -> pa.Array:
        """The vertex ids, sorted."""
        return self._vertices[0]

    def names(self, positions: npt.NDArray[Any]) -> pa.Array:
        if self.record.vertex_type in INTEGER_TYPES:  # NumPy's `take` is the quicker.
            return pa.array(self.ids.to_numpy().take(positions))
        return self.ids.take(pa.array(positions))

    def name(self, position: int) -> Any:
        return self.ids[int(position)].as_py()

    def locate(self, vertices: Iterable[Any]) -> Vertices:
        """The position of each id. An integer id may be given as its text, as a command line does."""
        try:
            return np.array([self._position_of_text[str(vertex)] for vertex in vertices], np.int32)
        except KeyError as missing:
            raise InputError(
                f'graph "{self.record.name}" has no vertex "{missing.args[0]}"; '
                f'its vertices are written like "{self.name(0)}"'
            ) from None

    def locate_any(self, vertices: Any) -> Vertices:
        """The sorted, distinct positions of one id or several."""
        if isinstance(vertices, str) or not isinstance(vertices, Iterable):
            return self.locate([vertices])
        if isinstance(vertices, pa.Array | pa.ChunkedArray):
            vertices = vertices.to_pylist()
        return np.unique(self.locate(vertices))

    def positions_of_first(self, count: int) -> Vertices:
        """Where the vertices of an earlier edition, which had `count`, stand now."""
        return np.sort(self._positions(np.arange(count, dtype=np.int32)))

    def _from_rows(self) -> Contacts:
        rows, record = self.rows, self.record
        arrays = ContactArrays._make(
            rows[name].to_numpy() for name in ("src", "dst", "first_step", "last_step")
        )
        arrival = rows["arrival_step"].to_numpy() if record.travels else None
        return Contacts.of(record.vertices, self.rule, 1, record.steps, arrays, arrival)

    def _from_held(self, first_step: int, last_step: int) -> Contacts | None:
        held = self._held  # Read once, as another thread may replace it.
        if held is None or first_step < held.first_step or held.last_step < last_step:
            return None
        return held.window(first_step, last_step)

    def _positions(self, numbers: Vertices) -> Vertices:
        # Kernels check no bounds, so a vertex that was appended since the record was read stops here.
        if numbers.max(initial=0) >= self.record.vertices:
            raise changed_meanwhile(self.record.name)
        position_of_number = self._vertices[1]
        return numbers if position_of_number is None else position_of_number[numbers]

    @cached_property
    def _position_of_text(self) -> dict[str, int]:
        return {str(vertex): position for position, vertex in enumerate(self.ids.to_pylist())}

    @cached_property
    def _vertices(self) -> tuple[pa.Array, Vertices | None]:
        table = read_table(self.adapter, self.record, VERTICES).sort_by("vertex")
        if len(table) != self.record.vertices:
            raise changed_meanwhile(self.record.name)
        numbers = table["number"].to_numpy()
        in_order = np.array_equal(numbers, np.arange(len(numbers)))
        return table["vertex"].combine_chunks(), None if in_order else np.argsort(numbers).astype(np.int32)


def read_answers(reader: GraphReader) -> dict[str, Answer]:
    """The parameters that `analyze` stored: the built-in ones, then the user's own."""
    answers = {}
    for row in read_table(reader.adapter, reader.record, PARAMETER_VALUES).to_pylist():
        name, value, *witness, method, compositions, tests = row.values()
        answers[name] = Answer(
            name, value, Witness(*witness) if witness[-1] else None, method, compositions, tests
        )
    return {name: answers[name] for name in (*PARAMETERS, *sorted(answers)) if name in answers}


class StoredGraph:
    """Follows a graph through appends and replacements."""

    def __init__(self, adapter: Adapter, name: str) -> None:
        self._checked = time.monotonic()
        self._reader = GraphReader(adapter, find_record(adapter, name))

    def current(self) -> GraphReader:
        now = time.monotonic()
        if self._checked <= _last_write or now - self._checked > _TRUSTED_SECONDS:
            adapter, seen = self._reader.adapter, self._reader.record
            record = find_record(adapter, seen.name)
            if record.edition == seen.edition:
                self._reader.record = record
            else:
                self._reader = GraphReader(adapter, record)
            self._checked = now
        return self._reader
