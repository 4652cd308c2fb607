"""The four writes. Each runs inside one transaction, and takes its parts a chunk at a time."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace

import pyarrow as pa

from dbplugin.adapter import changed_meanwhile
from dbplugin.errors import Error
from dbplugin.model.declaration import Part
from dbplugin.model.formats import FORMAT_VERSION
from dbplugin.model.record import GraphRecord, new_token

from ..statements import statement
from ..stored_tables import missing_tables, own_parts
from ..views import identifier, literal
from . import registry
from .objects import DuckDBObjects, has_dependents, tracks_dependencies
from .registry import Entry
from .session import Session

# Whole row groups go straight to the file, without passing through the log.
_ROW_GROUP = 122_880
_CHUNK_BYTES = 32 * 2**20


def _sql(name: str, **slots: object) -> str:
    return statement("duckdb/tables.sql", name, **slots)


class Writer:
    """DuckDB has no savepoints, so inside the caller's transaction (`shared`) a write is undone by hand.

    There, rows first go to new tables, and nothing older is touched until the last part has ended.
    """

    def __init__(self, session: Session, *, shared: bool) -> None:
        self._session = session
        self._shared = shared
        self._lasting = False

    def create(self, record: GraphRecord, parts: Sequence[Part], previous: GraphRecord | None) -> None:
        session = self._session
        installed = registry.exists(session)
        if previous is not None and not installed:
            raise changed_meanwhile(record.name)
        old = registry.claim(session, record.name, previous) if installed else None
        old_store = old.store if old else None
        found = DuckDBObjects(session).check_names(record.name, old_store)
        if not installed:
            registry.install(session)
        entry = Entry(record, new_token(), lasting=False)
        with self._new_tables(entry, list(entry.sql.tables)):
            self._fill(entry, [*parts, *own_parts(record, None)])
        registry.bring_up_to_date(session)
        # Where views cannot be redefined later, the edges take the form that suits any contacts.
        entry = replace(entry, lasting=self._lasting or tracks_dependencies(session))
        registry.save(session, entry)
        DuckDBObjects(session, lasting=entry.lasting).create(entry.sql, found, old_store)
        if old is not None:
            self._remove(old)

    def append(self, record: GraphRecord, parts: Sequence[Part], previous: GraphRecord) -> None:
        self._change(record, previous, added=parts)

    def publish(self, record: GraphRecord, parts: Sequence[Part], previous: GraphRecord) -> None:
        self._change(record, previous, replacing=parts)

    def drop(self, record: GraphRecord) -> None:
        entry = self._claim(record)
        DuckDBObjects(self._session).drop(entry.sql)
        self._remove(entry)

    def _change(
        self,
        record: GraphRecord,
        previous: GraphRecord,
        added: Sequence[Part] = (),
        replacing: Sequence[Part] = (),
    ) -> None:
        """Write to a stored graph, and make whatever it lacks: all that a migration takes."""
        session, old = self._session, self._claim(previous)
        entry = replace(old, record=record)
        parts = [*added, *replacing]
        filled = list(dict.fromkeys(part.table for part in parts))
        staged = replace(entry, store=new_token())
        if self._shared:
            with self._new_tables(staged, filled):
                self._fill(staged, parts)
        upgrading = self._make_missing_tables(old) or old.record.format < FORMAT_VERSION
        for table in dict.fromkeys(part.table for part in replacing):
            self._clear(entry, table, [part.key for part in replacing if part.table == table])
        if self._shared:
            for table in filled:
                session.run(
                    _sql("copy", table=entry.table(session, table), rows=staged.table(session, table))
                )
            self._drop_tables(staged, filled)
        else:
            self._fill(entry, parts)
        for part in own_parts(record, old.record):
            self._clear(entry, part.table, [None])
            self._fill(entry, [part])
        entry = replace(entry, lasting=old.lasting or self._lasting)
        registry.bring_up_to_date(session)
        registry.save(session, entry)
        objects = DuckDBObjects(session, lasting=entry.lasting)
        more_steps = record.steps != old.record.steps
        objects.follow_append(entry.sql, more_steps=more_steps, newly_lasting=entry.lasting != old.lasting)
        objects.complete(entry.sql, upgrading=upgrading)

    def _claim(self, previous: GraphRecord) -> Entry:
        entry = registry.exists(self._session) and registry.claim(self._session, previous.name, previous)
        if not entry:
            raise changed_meanwhile(previous.name)
        return entry

    def _remove(self, entry: Entry) -> None:
        registry.remove(self._session, entry)
        self._drop_tables(entry, entry.existing_tables(self._session))

    def _make_missing_tables(self, entry: Entry) -> bool:
        missing = missing_tables(entry.record, "duckdb", entry.existing_tables(self._session))
        for table in missing:
            self._make_table(entry, table.name)
        return bool(missing)

    def _make_table(self, entry: Entry, table: str) -> None:
        columns = entry.sql.dialect.definitions(entry.record, entry.sql.tables[table])
        self._session.run(_sql("create", table=entry.table(self._session, table), columns=columns))

    def _clear(self, entry: Entry, table: str, keys: list[str | None]) -> None:
        """Write the table afresh if DuckDB allows: deleted rows are slow to leave the file."""
        session, name = self._session, entry.table(self._session, table)
        held = has_dependents(session, "tg_store", f"{table}_{entry.store}")
        if None not in keys:
            key, listed = str(entry.sql.tables[table].key), ", ".join(literal(str(key)) for key in keys)
            session.run(
                _sql("delete_keys" if held else "keep_others", table=name, key=identifier(key), keys=listed)
            )
        elif held:
            session.run(_sql("delete", table=name))
        else:
            self._make_table(entry, table)

    @contextmanager
    def _new_tables(self, entry: Entry, tables: Sequence[str]) -> Iterator[None]:
        try:
            for table in tables:
                self._make_table(entry, table)
            yield
        except BaseException:
            with suppress(Error):
                self._drop_tables(entry, tables)
            raise

    def _drop_tables(self, entry: Entry, tables: Iterable[str]) -> None:
        for table in tables:
            self._session.run(_sql("drop", table=entry.table(self._session, table)))

    def _fill(self, entry: Entry, parts: Sequence[Part]) -> None:
        graph = entry.sql
        for part in parts:
            for chunk in _chunks(part, graph.dialect.stored_schema(entry.record, graph.tables[part.table])):
                if part.table == "contacts" and not self._lasting:
                    self._lasting = not chunk["first_step"].equals(chunk["last_step"])
                self._session.insert(entry.table(self._session, part.table), chunk)


def _chunks(part: Part, stored: pa.Schema) -> Iterator[pa.Table]:
    """Pulled here and not by DuckDB's threads, so that a generator may query, and raise what it likes."""
    held: list[pa.RecordBatch] = []
    size = 0
    for batch in part.batches:
        held.append(batch if batch.schema.equals(stored) else batch.cast(stored))
        size += batch.nbytes
        if size >= _CHUNK_BYTES:
            table = pa.Table.from_batches(held, stored)
            whole = len(table) // _ROW_GROUP * _ROW_GROUP or len(table)
            yield _by_row_group(table.slice(0, whole))
            rest = table.slice(whole)
            held, size = rest.to_batches(), rest.nbytes
    if any(map(len, held)):
        yield _by_row_group(pa.Table.from_batches(held, stored))


def _by_row_group(table: pa.Table) -> pa.Table:
    """DuckDB's threads take a batch each, and would write again those that are not whole row groups."""
    starts = range(0, len(table), _ROW_GROUP)
    return pa.concat_tables(table.slice(start, _ROW_GROUP).combine_chunks() for start in starts)
