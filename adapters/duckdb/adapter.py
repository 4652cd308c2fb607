"""The `Adapter` protocol on a DuckDB session."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
import numpy.typing as npt
import pyarrow as pa

from dbplugin.adapter import changed_meanwhile
from dbplugin.errors import require
from dbplugin.model.contacts import Combination, ContactArrays, Vertices
from dbplugin.model.declaration import Part
from dbplugin.model.record import GraphRecord
from dbplugin.model.selection import Selection
from dbplugin.results import KEY_COLUMNS, schema

from ..names import check_storable, is_storable
from ..statements import statement
from ..views import identifier, literal
from . import functions, registry, selecting
from .columns import as_arrow
from .registry import Entry
from .session import Session
from .writing import Writer


class DuckDBAdapter:
    engine = "duckdb"
    closure_row_limit = 50_000_000

    def __init__(self, session: Session) -> None:
        self._session = session
        self._installed = False
        self._entries: dict[str, Entry] = {}

    def graphs(self) -> list[GraphRecord]:
        return sorted((entry.record for entry in self._find(None)), key=lambda record: record.name)

    def graph(self, name: str) -> GraphRecord | None:
        found = self._find(name) if is_storable(name) else []
        return found[0].record if found else None

    def create(self, record: GraphRecord, parts: Sequence[Part], previous: GraphRecord | None) -> None:
        check_storable(record.name)
        with self._writer() as writer:
            writer.create(record, parts, previous)

    def append(self, record: GraphRecord, parts: Sequence[Part], previous: GraphRecord) -> None:
        with self._writer() as writer:
            writer.append(record, parts, previous)

    def publish(self, record: GraphRecord, parts: Sequence[Part], previous: GraphRecord) -> None:
        with self._writer() as writer:
            writer.publish(record, parts, previous)

    def drop(self, record: GraphRecord) -> None:
        with self._writer() as writer:
            writer.drop(record)

    def drop_unfinished(self, name: str) -> bool:
        return False

    def read(self, record: GraphRecord, table: str, key: str | None = None) -> Iterator[pa.RecordBatch]:
        slots = {"table": self._entry(record).table(self._session, table), "columns": as_arrow(record, table)}
        if key is not None:
            slots |= {"key": identifier(KEY_COLUMNS[table]), "value": literal(key)}
        sql = statement("duckdb/tables.sql", "read" if key is None else "read_key", **slots)
        wanted = schema(record, table)
        for batch in self._session.stream(lambda connection: connection.sql(sql)):
            yield batch if batch.schema.equals(wanted) else batch.cast(wanted)

    def contacts(self, record: GraphRecord, first_step: int, last_step: int) -> ContactArrays:
        entry = self._entry(record)
        name = "lasting" if entry.lasting else "instant"
        src, dst, *steps = self._arrays(name, entry, first_step=first_step, last_step=last_step)
        return ContactArrays(src, dst, steps[0], steps[-1])

    def window(
        self, record: GraphRecord, first_step: int, last_step: int, combination: Combination
    ) -> tuple[Vertices, Vertices]:
        entry = self._entry(record)
        bounds = {"first_step": first_step, "last_step": last_step}
        spans = statement(
            "duckdb/contacts.sql",
            "spans",
            contacts=entry.table(self._session, "contacts"),
            directed=record.directed,
            steps=record.steps,
        )
        presence = statement("duckdb/contacts.sql", "presence")
        src, dst = self._arrays(combination, entry, spans=spans, presence=presence, **bounds)
        return src, dst

    def select(self, selection: Selection) -> pa.RecordBatchReader:
        return selecting.select(self._session, selection)

    def query(self, text: str, parameters: Sequence[Any] | Mapping[str, Any] | None = None) -> pa.Table:
        if "tg_" in text.lower():
            with self._session.using() as connection:
                functions.install(connection, DuckDBAdapter)
        values = dict(parameters) if isinstance(parameters, Mapping) else list(parameters or ())
        return self._session.ask(text, values or None)

    def tables(self, record: GraphRecord) -> Mapping[str, Any]:
        require("sqlalchemy", "sqlalchemy")
        from ..sqlalchemy.view_tables import view_tables

        return view_tables(record, self.engine)

    def close(self) -> None:
        self._session.close()

    @contextmanager
    def _writer(self) -> Iterator[Writer]:
        try:
            with self._session.transaction() as session:
                yield Writer(session, shared=session is self._session)
        finally:
            self._entries.clear()

    def _find(self, name: str | None) -> list[Entry]:
        if not self._installed:
            if not registry.exists(self._session):
                return []
            # What the caller's transaction made may yet be rolled back.
            self._installed = not self._session.in_transaction()
        found = registry.entries(self._session, name)
        self._entries |= {entry.record.name: entry for entry in found}
        return found

    def _entry(self, record: GraphRecord) -> Entry:
        entry = self._entries.get(record.name)
        if entry is not None and entry.record.revision == record.revision:
            return entry
        for entry in self._find(record.name):
            if entry.record.edition == record.edition:
                return entry
        raise changed_meanwhile(record.name)

    def _arrays(self, name: str, entry: Entry, **slots: object) -> list[npt.NDArray[Any]]:
        sql = statement("duckdb/contacts.sql", name, contacts=entry.table(self._session, "contacts"), **slots)
        with self._session.using() as connection:
            # Arrow is filled by all threads, and takes a fraction of the time of `fetchnumpy`.
            columns = connection.sql(sql).to_arrow_table().columns
        return [np.require(column.to_numpy(), requirements="W") for column in columns]
