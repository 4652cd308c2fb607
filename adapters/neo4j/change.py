"""How a write goes: stage the blocks unseen, bring the model up to date, then switch the catalog.

A small change to the model shares the switch's transaction. A large one is written in batches while
TgGraph.status is "incomplete" and the catalog lists it as unfinished, for the next writer to redo.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from dbplugin.errors import DatabaseError
from dbplugin.model.declaration import AsNodes, Part
from dbplugin.model.formats import FORMAT_VERSION
from dbplugin.model.record import GraphRecord
from dbplugin.model.tables import STORED_RESULTS, result_rows
from dbplugin.runtime.progress import log

from ..views import graph_row
from .attaching import attached_nodes, attached_types, tell_of_attaching, user_nodes, vertex_ids
from .blocks import Shelves, half_dropped
from .connection import Connection, OutOfMemory, cypher
from .contacts import ContactLinks, check_kept_names, has_contact_relationships
from .layout import VERTEX_NODES, Section, everything, label_of, sections, shown_tables
from .model import Model, count_nodes, describe
from .removal import remove, remove_nodes
from .writer import Statements, Writer, update_catalog

ATOMIC_ROWS = 100_000
"""The most rows that one transaction removes and adds, if the server has the memory."""

_ROWS_PER_PIECE_OF_STATE = 2_000  # A piece is up to 1 MiB.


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
        check_kept_names(record)
        if self._previous is None and count_nodes(self._writer, VERTEX_NODES):
            self._unfinished = everything()  # They are what is left of a graph whose catalog was deleted.
        shelves = self._staged(record, Shelves(self._name), parts)
        self._rewrite(record, shelves, everything())
        tell_of_attaching(record, self._old, shelves, self._previous)

    def publish(self, record: GraphRecord, parts: Sequence[Part]) -> None:
        shelves = self._continued()
        replaced: list[Section] = [(part.table, part.key) for part in parts if not part.extends]
        extended = [part.table for part in parts if part.extends]
        for section in replaced:
            shelves.clear(*section)
        replaced += [(table, None) for table in extended if not self._is_intact(table)]
        self._rewrite(record, self._staged(record, shelves, parts), replaced, extended)
        tell_of_attaching(record, self._old, shelves, self._previous)

    def append(self, record: GraphRecord, parts: Sequence[Part]) -> None:
        shelves = self._staged(record, self._continued(), parts)
        if self._unfinished:
            self._rewrite(record, shelves, everything())
            return
        assert self._previous is not None
        if nodes := attached_nodes(record):
            user_nodes(self._writer.read, nodes, vertex_ids(self._writer.read, shelves, self._old), None)
        link, links = ContactLinks(self._writer.read, record, shelves).appended(self._previous, self._old)
        grown = ["vertices", "bad_rows"]

        def show(statements: Statements) -> None:
            model = Model(statements)
            for table in grown:
                self._add(model, shelves, table, after=self._old)
            link(statements, model)

        self._commit(record, shelves, show, links + self._growth(shelves, grown), everything())

    def drop(self) -> None:
        def clear(statements: Statements) -> None:
            self._remove(statements, everything())
            for label in label_of(STORED_RESULTS), "TgGraph":
                remove_nodes(statements, label)
            update_catalog(statements, shelves=None)
            Shelves(self._name).sweep(statements)

        def forget(statements: Statements) -> None:
            update_catalog(statements, record=None, format=None, unfinished=None)

        rows = _rows(self._previous, self._old, everything())
        self._apply(clear, forget, rows + _ROWS_PER_PIECE_OF_STATE * self._old.rows("state"), everything())

    def _continued(self) -> Shelves:
        if "shelves" not in self._writer.found:
            raise half_dropped(self._name)
        if not self._unfinished and not self._is_intact("vertices"):
            log.warning(
                'TgVertex nodes of graph "%s" were deleted or added by hand, so its nodes are written again; '
                "to take a vertex out of the graph, load it without that vertex, with --replace",
                self._name,
            )
            self._unfinished = everything()
        return self._old.copy()

    def _is_intact(self, name: str) -> bool:
        table = shown_tables().get(name)
        if table is None or not isinstance(table.shape, AsNodes):
            return True
        return count_nodes(self._writer, table) == self._old.rows(name)

    def _staged(self, record: GraphRecord, shelves: Shelves, parts: Sequence[Part]) -> Shelves:
        for part in parts:
            shelves.add(self._writer, record, part)
        return shelves

    def _rewrite(
        self, record: GraphRecord, shelves: Shelves, replaced: list[Section], extended: Sequence[str] = ()
    ) -> None:
        chosen = sections(replaced + self._unfinished)
        grown = [table for table in shown_tables() if table in extended and (table, None) not in chosen]
        touched = sections(chosen + [(table, None) for table in grown])
        holders = self._user_nodes(record, shelves, {table for table, _ in touched})

        def show(statements: Statements) -> None:
            if self._previous or self._unfinished:
                self._remove(statements, chosen)
            model = Model(statements, holders)
            for table, key in touched:
                if table == "contacts":
                    ContactLinks(self._writer.read, record, shelves).add_all(model)
                elif table in grown:
                    self._add(model, shelves, table, after=self._old)
                elif (table, key) in chosen:
                    self._add(model, shelves, table, key)

        rows = _rows(self._previous, self._old, chosen) + _rows(record, shelves, chosen)
        self._commit(record, shelves, show, rows + self._growth(shelves, grown), touched)

    def _add(
        self, model: Model, shelves: Shelves, table: str, key: str | None = None, after: Shelves | None = None
    ) -> None:
        """Show a table, or its rows under a key, or those that are not on `after`."""
        count = shelves.rows(table, key) - (after.rows(table) if after else 0)
        model.add(shown_tables()[table], shelves.read(self._writer.read, table, key, after=after), count)

    def _growth(self, shelves: Shelves, tables: list[str]) -> int:
        return sum(shelves.rows(table) - self._old.rows(table) for table in tables)

    def _remove(self, statements: Statements, chosen: list[Section]) -> None:
        remove(statements, chosen, on_user_nodes=bool(self._unfinished or attached_nodes(self._previous)))

    def _user_nodes(self, record: GraphRecord, shelves: Shelves, tables: set[str]) -> dict[Any, str] | None:
        nodes = attached_nodes(record)
        if nodes is None or not tables & {"vertices", *attached_types(shelves)}:
            return None
        earlier = self._old if nodes == attached_nodes(self._previous) else None
        return user_nodes(self._writer.read, nodes, vertex_ids(self._writer.read, shelves), earlier)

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
            describe(statements, **graph_row(record), status="complete")
            remove_nodes(statements, label_of(STORED_RESULTS))
            results = result_rows(record)
            Model(statements).add(STORED_RESULTS, [results], len(results))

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
            describe(statements, status="incomplete")

        # What an unfinished write left behind is of unknown size.
        if rows <= ATOMIC_ROWS and not self._unfinished:
            with suppress(OutOfMemory):
                self._writer.together(at_once)
                return
        self._writer.together(announce)
        work(self._writer)
        self._writer.together(finish)


def _rows(record: GraphRecord | None, shelves: Shelves, chosen: list[Section]) -> int:
    """About how many nodes and relationships show these sections."""
    twice = record is not None and has_contact_relationships(record) and ("contacts", None) in chosen
    return sum(shelves.rows(table, key) for table, key in chosen) + twice * shelves.rows("contacts")
