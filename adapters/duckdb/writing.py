"""The four writes. Each runs inside one transaction, and takes its parts a chunk at a time."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace

import pyarrow as pa

from dbplugin.adapter import changed_meanwhile
from dbplugin.errors import Error
from dbplugin.model.declaration import Part
from dbplugin.model.record import GraphRecord, new_token
from dbplugin.results import INPUT_TABLES, KEY_COLUMNS, RESULT_TABLES

from ..statements import statement
from ..views import identifier, literal
from . import objects, registry
from .columns import definitions, stored_schema
from .registry import Entry
from .session import Session

_TABLES = INPUT_TABLES + RESULT_TABLES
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
        if not registry.exists(session):
            if previous is not None:
                raise changed_meanwhile(record.name)
            registry.install(session)
            objects.describe_graphs(session)
        old = registry.claim(session, record.name, previous)
        replaced = objects.check_names(session, record.name, old)
        entry = Entry(record, new_token(), lasting=False)
        with self._new_tables(entry, _TABLES):
            self._fill(entry, parts)
        if old is not None:
            self._remove(old, replaced)
        entry = replace(entry, lasting=self._lasting)
        registry.save(session, entry)
        objects.create(session, entry)

    def append(self, record: GraphRecord, parts: Sequence[Part], previous: GraphRecord) -> None:
        old = self._claim(previous)
        entry = replace(old, record=record)
        self._add(entry, parts, replacing=False)
        if self._lasting and not old.lasting:
            entry = replace(entry, lasting=True)
            objects.refresh(self._session, entry, "edges")
        if record.steps != old.record.steps:
            objects.refresh(self._session, entry, "steps")
        registry.save(self._session, entry)

    def publish(self, record: GraphRecord, parts: Sequence[Part], previous: GraphRecord) -> None:
        entry = replace(self._claim(previous), record=record)
        self._add(entry, parts, replacing=True)
        registry.save(self._session, entry)

    def drop(self, record: GraphRecord) -> None:
        entry = self._claim(record)
        self._remove(entry, objects.owned_by(self._session, entry))

    def _claim(self, previous: GraphRecord) -> Entry:
        entry = registry.exists(self._session) and registry.claim(self._session, previous.name, previous)
        if not entry:
            raise changed_meanwhile(previous.name)
        return entry

    def _remove(self, entry: Entry, owned: list[tuple[str, str]]) -> None:
        registry.remove(self._session, entry)
        objects.drop(self._session, owned)
        self._drop_tables(entry, _TABLES)

    def _add(self, entry: Entry, parts: Sequence[Part], *, replacing: bool) -> None:
        session, tables = self._session, list(dict.fromkeys(part.table for part in parts))
        staged = replace(entry, store=new_token())
        if self._shared:
            with self._new_tables(staged, tables):
                self._fill(staged, parts)
        for table in tables if replacing else ():
            self._clear(entry, table, [part.key for part in parts if part.table == table])
        if not self._shared:
            self._fill(entry, parts)
            return
        for table in tables:
            session.run(_sql("copy", table=entry.table(session, table), rows=staged.table(session, table)))
        self._drop_tables(staged, tables)

    def _clear(self, entry: Entry, table: str, keys: list[str | None]) -> None:
        """Write the table afresh: deleted rows would stay in the file, and grow with every analysis."""
        name = entry.table(self._session, table)
        if None in keys:
            self._session.run(_sql("create", table=name, columns=definitions(entry.record, table)))
        else:
            listed = ", ".join(literal(str(key)) for key in keys)
            self._session.run(
                _sql("keep_others", table=name, key=identifier(KEY_COLUMNS[table]), keys=listed)
            )

    @contextmanager
    def _new_tables(self, entry: Entry, tables: Sequence[str]) -> Iterator[None]:
        try:
            for table in tables:
                self._clear(entry, table, [None])
            yield
        except BaseException:
            with suppress(Error):
                self._drop_tables(entry, tables)
            raise

    def _drop_tables(self, entry: Entry, tables: Sequence[str]) -> None:
        for table in tables:
            self._session.run(_sql("drop", table=entry.table(self._session, table)))

    def _fill(self, entry: Entry, parts: Sequence[Part]) -> None:
        for part in parts:
            for chunk in _chunks(part, stored_schema(entry.record, part.table)):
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
            yield table.slice(0, whole)
            rest = table.slice(whole)
            held, size = rest.to_batches(), rest.nbytes
    if any(map(len, held)):
        yield pa.Table.from_batches(held, stored)
