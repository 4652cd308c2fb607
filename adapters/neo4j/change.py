"""How a write goes: stage the blocks unseen, bring the model up to date, then switch the catalog.

A small change to the model shares the switch's transaction. A large one is written in batches while
TgGraph.status is "incomplete" and the catalog lists it as unfinished, for the next writer to redo.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from dbplugin.errors import DatabaseError
from dbplugin.model.declaration import Part
from dbplugin.model.formats import FORMAT_VERSION
from dbplugin.model.record import GraphRecord

from ..views import graph_row
from . import model
from .blocks import Shelves, half_dropped
from .connection import Connection, cypher
from .model import Model, Section
from .source import find_nodes
from .writer import Statements, Writer, update_catalog

ATOMIC_ROWS = 100_000
"""The most rows that one transaction removes and adds."""

_ROWS_PER_PIECE_OF_STATE = 2_000  # A piece is up to 1 MiB.
_EVERYTHING = model.sections([("vertices", None)])
_ATTACHED = ("vertices", "closure", "pcc_members")


@contextmanager
def changing(connection: Connection, name: str, previous: GraphRecord | None) -> Iterator["Change"]:
    writer = Writer(connection, name, previous)
    try:
        yield Change(writer, name, previous)
    finally:
        # If the graph was taken over or the server is gone, the next writer does this.
        with suppress(DatabaseError):
            stored = writer.read(cypher("catalog", "entry"))
            Shelves(name, stored[0]["shelves"] if stored else None).sweep(writer)
            writer.write(cypher("catalog", "release"))


class Change:
    def __init__(self, writer: Writer, name: str, previous: GraphRecord | None) -> None:
        self._writer = writer
        self._name = name
        self._previous = previous
        self._old = Shelves(name, writer.found.get("shelves"))
        self._unfinished: list[Section] = [(table, None) for table in writer.found.get("unfinished", [])]
        if "writer" in writer.found:
            self._old.sweep(writer)

    def create(self, record: GraphRecord, parts: Sequence[Part]) -> None:
        self._rewrite(record, self._staged(record, Shelves(self._name), parts), _EVERYTHING)

    def publish(self, record: GraphRecord, parts: Sequence[Part]) -> None:
        shelves = self._continued()
        for part in parts:
            shelves.clear(part.table, part.key)
        self._rewrite(
            record, self._staged(record, shelves, parts), [(part.table, part.key) for part in parts]
        )

    def append(self, record: GraphRecord, parts: Sequence[Part]) -> None:
        shelves = self._staged(record, self._continued(), parts)
        if self._unfinished:
            self._rewrite(record, shelves, _EVERYTHING)
            return
        assert self._previous is not None
        self._user_nodes(record, shelves, after=self._old)
        changed, added = Model(self._writer, record, shelves, {}).edge_changes(self._previous, self._old)

        def show(statements: Statements) -> None:
            shown = Model(statements, record, shelves, {})
            shown.add("vertices", after=self._old)
            shown.add("bad_rows", after=self._old)
            shown.change_edges(changed)
            shown.add_edges(added)

        nodes = sum(shelves.rows(table) - self._old.rows(table) for table in ("vertices", "bad_rows"))
        self._commit(record, shelves, show, nodes + len(changed) + len(added), _EVERYTHING)

    def drop(self) -> None:
        def remove(statements: Statements) -> None:
            self._remove(statements, _EVERYTHING)
            model.remove_nodes(statements, "TgGraph")
            update_catalog(statements, shelves=None)
            Shelves(self._name).sweep(statements)

        def forget(statements: Statements) -> None:
            update_catalog(statements, record=None, format=None, unfinished=None)

        rows = _rows(self._old, _EVERYTHING) + _ROWS_PER_PIECE_OF_STATE * self._old.rows("state")
        self._apply(remove, forget, rows, _EVERYTHING)

    def _continued(self) -> Shelves:
        if "shelves" not in self._writer.found:
            raise half_dropped(self._name)
        return self._old.copy()

    def _staged(self, record: GraphRecord, shelves: Shelves, parts: Sequence[Part]) -> Shelves:
        for part in parts:
            shelves.add(self._writer, record, part)
        return shelves

    def _rewrite(self, record: GraphRecord, shelves: Shelves, changed: list[Section]) -> None:
        chosen = model.sections(changed + self._unfinished)
        attaches = any(table in _ATTACHED and shelves.rows(table) for table, _ in chosen)
        user_nodes = self._user_nodes(record, shelves) if attaches else {}

        def show(statements: Statements) -> None:
            if self._previous or self._unfinished:
                self._remove(statements, chosen)
            shown = Model(statements, record, shelves, user_nodes)
            for table, key in chosen:
                shown.add(table, key)

        self._commit(record, shelves, show, _rows(self._old, chosen) + _rows(shelves, chosen), chosen)

    def _remove(self, statements: Statements, chosen: list[Section]) -> None:
        on_user_nodes = bool(self._unfinished or (self._previous and self._previous.nodes))
        model.remove(statements, chosen, on_user_nodes=on_user_nodes)

    def _user_nodes(
        self, record: GraphRecord, shelves: Shelves, after: Shelves | None = None
    ) -> dict[Any, str]:
        if record.nodes is None:
            return {}
        tables = shelves.read(self._writer.read, "vertices", after=after)
        ids = [vertex for rows in tables for vertex in rows["vertex"].to_pylist()]
        return find_nodes(self._writer.read, record.nodes, ids) if ids else {}

    def _commit(
        self,
        record: GraphRecord,
        shelves: Shelves,
        show: Callable[[Statements], None],
        rows: int,
        touched: list[Section],
    ) -> None:
        def switch(statements: Statements) -> None:
            entry = {"record": record.to_json(), "shelves": shelves.to_json(), "format": FORMAT_VERSION}
            update_catalog(statements, **entry, unfinished=None)
            model.describe(statements, **graph_row(record), status="complete")

        self._apply(show, switch, rows, touched)

    def _apply(
        self,
        work: Callable[[Statements], None],
        finish: Callable[[Statements], None],
        rows: int,
        touched: list[Section],
    ) -> None:
        def at_once(statements: Statements) -> None:
            work(statements)
            finish(statements)

        def announce(statements: Statements) -> None:
            update_catalog(statements, unfinished=[table for table, _ in touched])
            model.describe(statements, status="incomplete")

        # What an unfinished write left behind is of unknown size.
        if rows <= ATOMIC_ROWS and not self._unfinished:
            self._writer.together(at_once)
        else:
            self._writer.together(announce)
            work(self._writer)
            self._writer.together(finish)


def _rows(shelves: Shelves, chosen: list[Section]) -> int:
    return sum(shelves.rows(table, key) for table, key in chosen)
