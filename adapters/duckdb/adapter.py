"""The `Adapter` protocol on a DuckDB session."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from typing import Any, Self
from weakref import WeakKeyDictionary

import numpy as np
import numpy.typing as npt
import pyarrow as pa

from dbplugin.adapter import changed_meanwhile
from dbplugin.errors import require
from dbplugin.model.contacts import Combination, ContactArrays, Vertices
from dbplugin.model.declaration import Part
from dbplugin.model.lookup import Lookup
from dbplugin.model.record import GraphRecord
from dbplugin.model.selection import Selection
from dbplugin.model.tables import VERTICES
from dbplugin.results import TABLES

from ..names import check_storable, is_storable
from ..spool import Spool
from ..statements import statement
from ..stored_tables import storable
from ..views import identifier, literal
from . import functions, registry, selecting
from .failures import READ_ONLY, fault
from .holder import Holder
from .objects import DuckDBObjects
from .registry import Entry
from .session import Session
from .writing import Writer


class DuckDBAdapter:
    engine = "duckdb"
    closure_row_limit = 50_000_000

    def __init__(self, holder: Holder) -> None:
        self._holder = holder
        self._installed = False
        # Another program may write between two sessions.
        self._entries: WeakKeyDictionary[Session, dict[str, Entry]] = WeakKeyDictionary()

    @classmethod
    def on(cls, session: Session) -> Self:
        return cls(Holder(session))

    def graphs(self) -> list[GraphRecord]:
        with self._holder.session(only_to_read=True) as session:
            found = self._find(session, None)
        return sorted((entry.record for entry in found), key=lambda record: record.name)

    def graph(self, name: str) -> GraphRecord | None:
        with self._holder.session(only_to_read=True) as session:
            found = self._find(session, name) if is_storable(name) else []
        return found[0].record if found else None

    def create(self, record: GraphRecord, parts: Sequence[Part], previous: GraphRecord | None) -> None:
        check_storable(record.name)
        parts = self._ready(record, parts)
        with self._writer() as writer:
            writer.create(record, parts, previous)

    def append(self, record: GraphRecord, parts: Sequence[Part], previous: GraphRecord) -> None:
        parts = self._ready(record, parts)
        with self._writer() as writer:
            writer.append(record, parts, previous)

    def publish(self, record: GraphRecord, parts: Sequence[Part], previous: GraphRecord) -> None:
        parts = self._ready(record, parts)
        with self._writer() as writer:
            writer.publish(record, parts, previous)

    def drop(self, record: GraphRecord) -> None:
        with self._writer() as writer:
            writer.drop(record)

    def drop_unfinished(self, name: str) -> bool:
        return False

    def read(self, record: GraphRecord, table: str, key: str | None = None) -> Iterator[pa.RecordBatch]:
        declared = TABLES[table]
        with self._holder.session(only_to_read=True) as session:
            entry = self._entry(session, record)
            if not entry.sql.has_table(table, lambda: entry.existing_tables(session)):
                return
            # The casts give UUIDs as text, whatever the connection's settings.
            dialect = entry.sql.dialect
            columns = ", ".join(
                f"{identifier(field.name)}::{dialect.sql_type(field.type)} AS {identifier(field.name)}"
                for field in dialect.stored_schema(record, declared)
            )
            slots = {"table": entry.table(session, table), "columns": columns}
            if key is not None:
                slots |= {"key": identifier(str(declared.key)), "value": literal(key)}
            sql = statement("duckdb/tables.sql", "read" if key is None else "read_key", **slots)
            # A stream takes two more statements, and keeps the file open.
            batches: Iterable[pa.RecordBatch] = (
                _whole(session, sql).to_batches()
                if table == VERTICES.name or self._holder.lets_go
                else session.stream(lambda connection: connection.sql(sql))
            )
        wanted = declared.schema(record)
        for batch in batches:
            yield batch if batch.schema.equals(wanted) else batch.cast(wanted)

    def contacts(self, record: GraphRecord, first_step: int, last_step: int) -> ContactArrays:
        with self._holder.session(only_to_read=True) as session:
            entry = self._entry(session, record)
            slots = {"contacts": entry.table(session, "contacts"), "first_step": first_step}
            name = "lasting" if entry.lasting else "instant"
            src, dst, *steps = _arrays(session, _sql(name, last_step=last_step, **slots))
        return ContactArrays(src, dst, steps[0], steps[-1])

    def window(
        self, record: GraphRecord, first_step: int, last_step: int, combination: Combination
    ) -> tuple[Vertices, Vertices]:
        with self._holder.session(only_to_read=True) as session:
            contacts = self._entry(session, record).table(session, "contacts")
            spans = _sql("spans", contacts=contacts, directed=record.directed, steps=record.steps)
            bounds = {"first_step": first_step, "last_step": last_step}
            src, dst = _arrays(session, _sql(combination, spans=spans, presence=_sql("presence"), **bounds))
        return src, dst

    def select(self, selection: Selection) -> pa.RecordBatchReader:
        with self._holder.session() as session:
            return selecting.select(session, selection)

    def lookup_query(self, record: GraphRecord, lookup: Lookup) -> str:
        with self._holder.session(only_to_read=True) as session:
            return DuckDBObjects(session).lookup_query(self._entry(session, record).sql, lookup)

    def query(self, text: str, parameters: Sequence[Any] | Mapping[str, Any] | None = None) -> pa.Table:
        with self._holder.session() as session:
            self._holder.note(session, text)
            if "tg_" in text.lower():
                with session.using() as connection:
                    functions.install(connection, DuckDBAdapter.on)
            values = dict(parameters) if isinstance(parameters, Mapping) else list(parameters or ())
            return session.ask(text, values or None)

    def tables(self, record: GraphRecord) -> Mapping[str, Any]:
        require("sqlalchemy", "sqlalchemy")
        from ..view_tables import view_tables

        return view_tables(record, self.engine)

    def unlocked(self) -> AbstractContextManager[None]:
        return self._holder.unlocked()

    def close(self) -> None:
        self._holder.close()

    def _ready(self, record: GraphRecord, parts: Sequence[Part]) -> list[Part]:
        """While the file is let go, streams are computed and set aside before it is locked again."""
        self._check_writable()
        return [
            replace(part, batches=Spool(part.batches, TABLES[part.table].schema(record)))
            if self._holder.lets_go and not isinstance(part.batches, list)
            else part
            for part in storable(record, self.engine, parts)
        ]

    def _check_writable(self) -> None:
        if self._holder.read_only:
            raise fault(self._holder.label, READ_ONLY)

    @contextmanager
    def _writer(self) -> Iterator[Writer]:
        self._check_writable()
        try:
            with self._holder.session() as session, session.transaction() as writing:
                yield Writer(writing, shared=writing is session)
        finally:
            self._entries.clear()

    def _find(self, session: Session, name: str | None) -> list[Entry]:
        if not self._installed:
            if not registry.exists(session):
                return []
            # What the caller's transaction made may yet be rolled back.
            self._installed = not session.in_transaction()
        found = registry.entries(session, name)
        self._entries.setdefault(session, {}).update({entry.record.name: entry for entry in found})
        return found

    def _entry(self, session: Session, record: GraphRecord) -> Entry:
        entry = self._entries.get(session, {}).get(record.name)
        if entry is not None and entry.record.revision == record.revision:
            return entry
        for entry in self._find(session, record.name):
            if entry.record.edition == record.edition:
                return entry
        raise changed_meanwhile(record.name)


def _sql(name: str, **slots: object) -> str:
    return statement("duckdb/contacts.sql", name, **slots)


def _whole(session: Session, sql: str) -> pa.Table:
    with session.using() as connection:
        return connection.sql(sql).to_arrow_table()


def _arrays(session: Session, sql: str) -> list[npt.NDArray[Any]]:
    # Arrow is filled by all threads, and takes a fraction of the time of `fetchnumpy`.
    return [np.require(column.to_numpy(), requirements="W") for column in _whole(session, sql).columns]
