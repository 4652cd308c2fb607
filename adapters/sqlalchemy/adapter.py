"""The adapter for PostgreSQL and SQLite.

No connection or lock outlives a call. Rows on their way in are spooled before the transaction
starts, so their producer may read this database, and rows on their way out before it ends.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any

import numpy as np
import numpy.typing as npt
import pyarrow as pa
from sqlalchemy import Engine, Table
from sqlalchemy.exc import SQLAlchemyError

from dbplugin.adapter import changed_meanwhile
from dbplugin.errors import InputError
from dbplugin.model.contacts import Combination, ContactArrays, Vertices
from dbplugin.model.declaration import Part
from dbplugin.model.lookup import Lookup
from dbplugin.model.record import GraphRecord, new_token
from dbplugin.model.selection import Selection
from dbplugin.results import TABLES

from ..dialects import DIALECTS
from ..graph_sql import GraphSql
from ..names import check_storable
from ..spool import Spool
from ..stored_tables import own_parts, storable, tables_of
from ..view_tables import view_tables
from ..views import column_list
from .columns import from_stored, to_stored
from .layout import Layout
from .session import Parameters, ReadOnlyError, Session, first_line, read_only_error

_EDGES = pa.schema({"src": pa.int32(), "dst": pa.int32()})
_CONTACTS = pa.schema([*_EDGES, ("first_step", pa.int64()), ("last_step", pa.int64())])


class SqlAdapter:
    def __init__(self, pool: Engine, layout: type[Layout], read_only: bool, *, owned: bool) -> None:
        self.engine = pool.name
        self.closure_row_limit = layout.closure_row_limit
        self._pool = pool
        self._layout_type = layout
        self._read_only = read_only
        self._owned = owned
        try:
            with self._reading() as opened:
                # A user who may read only the views can still query them.
                if opened.may_list():
                    opened.is_installed()
        except BaseException:
            self.close()
            raise

    def graphs(self) -> list[GraphRecord]:
        with self._reading() as layout:
            return layout.records()

    def graph(self, name: str) -> GraphRecord | None:
        with self._reading() as layout:
            found = layout.find(name)
        return found.record if found else None

    def create(self, record: GraphRecord, parts: Sequence[Part], previous: GraphRecord | None) -> None:
        check_storable(record.name)
        parts = self._spooled(record, [*parts, *own_parts(record, None)])
        with self._writing(record.name, previous) as (layout, old):
            layout.create(GraphSql(self.engine, record, new_token()), parts, old)

    def append(self, record: GraphRecord, parts: Sequence[Part], previous: GraphRecord) -> None:
        self._change(record, previous, added=parts, replacing=[])

    def publish(self, record: GraphRecord, parts: Sequence[Part], previous: GraphRecord) -> None:
        self._change(record, previous, added=[], replacing=parts)

    def drop(self, record: GraphRecord) -> None:
        with self._writing(record.name, record) as (layout, old):
            assert old is not None
            layout.drop(old)

    def drop_unfinished(self, name: str) -> bool:
        return False

    def read(self, record: GraphRecord, table: str, key: str | None = None) -> Iterator[pa.RecordBatch]:
        declared = TABLES[table]
        stored = DIALECTS[self.engine].stored_schema(record, declared)
        with self._reading() as layout:
            graph = _stored(layout, record)
            if not graph.has_table(table, lambda: layout.existing_tables(graph)):
                return
            slots = {"columns": column_list(stored.names), "rows": layout.rows_under(declared, key)}
            query = layout.session.sql("read_rows", table=graph.table(table), **slots)
            spool = Spool(layout.session.fetch(query, stored), stored)
        for batch in spool:
            yield from_stored(batch, record, declared)

    def contacts(self, record: GraphRecord, first_step: int, last_step: int) -> ContactArrays:
        return ContactArrays(*self._steps(record, first_step, last_step, ["contacts"], _CONTACTS))

    def window(
        self, record: GraphRecord, first_step: int, last_step: int, combination: Combination
    ) -> tuple[Vertices, Vertices]:
        src, dst = self._steps(record, first_step, last_step, ["contacts", "spans", combination], _EDGES)
        return src, dst

    def select(self, selection: Selection) -> pa.RecordBatchReader:
        if not (selection.table or selection.query):
            raise InputError("--label and --rel are for Neo4j; here, pass --table or --query")
        try:
            with self._connected(users_sql=True) as layout, layout.session.reading():
                return layout.session.select(selection.query or _whole_table(layout.session, selection.table))
        except ReadOnlyError as error:
            raise InputError("--query must only read; run any other statement with dbplugin query") from error

    def lookup_query(self, record: GraphRecord, lookup: Lookup) -> str:
        with self._reading() as layout:
            return layout.objects.lookup_query(_stored(layout, record), lookup)

    def query(self, text: str, parameters: Parameters = None) -> pa.Table:
        with self._connected(users_sql=True) as layout:
            session = layout.session
            with session.reading() if self._read_only else nullcontext():
                try:
                    result = session.query(text, parameters)
                except InputError:
                    raise
                except (TypeError, ValueError, LookupError, OverflowError) as error:
                    raise InputError(
                        f"cannot send the query and its parameters: {first_line(error)}"
                    ) from error
            if session.in_transaction:
                session.execute("COMMIT")
            return result

    def tables(self, record: GraphRecord) -> Mapping[str, Table]:
        return view_tables(record, self.engine)

    def unlocked(self) -> AbstractContextManager[None]:
        return nullcontext()

    def close(self) -> None:
        if self._owned:
            self._pool.dispose()

    def _steps(
        self, record: GraphRecord, first_step: int, last_step: int, stages: list[str], schema: pa.Schema
    ) -> list[npt.NDArray[Any]]:
        """Run the last of these statements, each of which selects from the one before."""
        slots: dict[str, object] = {"first": int(first_step), "last": int(last_step)}
        with self._reading() as layout:
            slots |= {"table": _stored(layout, record).table("contacts"), "directed": record.directed}
            for stage in stages:
                slots[stage] = query = layout.session.sql(stage, **slots)
            rows = pa.Table.from_batches(layout.session.fetch(query, schema), schema)
        return [np.require(column.to_numpy(), requirements="W") for column in rows.columns]

    def _change(
        self, record: GraphRecord, previous: GraphRecord, added: Sequence[Part], replacing: Sequence[Part]
    ) -> None:
        added = self._spooled(record, added)
        replacing = self._spooled(record, [*replacing, *own_parts(record, previous)])
        with self._writing(record.name, previous) as (layout, old):
            assert old is not None
            layout.change(GraphSql(self.engine, record, old.storage), old, added, replacing)

    def _spooled(self, record: GraphRecord, parts: Sequence[Part]) -> list[Part]:
        def spooled(part: Part) -> Part:
            table = tables_of(record, self.engine)[part.table]
            stored = DIALECTS[self.engine].stored_schema(record, table)
            batches = (to_stored(batch, table, stored) for batch in part.batches)
            return Part(part.table, Spool(batches, stored), part.key)

        if self._read_only:
            raise read_only_error()
        return [spooled(part) for part in storable(record, self.engine, parts)]

    @contextmanager
    def _connected(self, users_sql: bool = False) -> Iterator[Layout]:
        session_type, pooled, session = self._layout_type.session_type, None, None
        try:
            pooled = self._pool.raw_connection()
            session = session_type(pooled.driver_connection)
            with session.manual():
                yield self._layout_type(session)
        except (self._pool.dialect.loaded_dbapi.Error, SQLAlchemyError) as error:
            cause = getattr(error, "orig", error)
            # The frames of a failed login hold the password.
            raise session_type.explain(cause, users_sql) from (error if pooled else None)
        except UnicodeError as error:
            raise InputError(f"the database cannot encode a text ({error.args[-1]}); correct it") from None
        finally:
            if pooled and session and session.broken:
                pooled.invalidate()
            elif pooled:
                pooled.close()

    @contextmanager
    def _reading(self) -> Iterator[Layout]:
        with self._connected() as layout, layout.session.reading():
            yield layout

    @contextmanager
    def _writing(self, name: str, previous: GraphRecord | None) -> Iterator[tuple[Layout, GraphSql | None]]:
        """A transaction in which the graph is still as last seen, and that graph unless it is new."""
        if self._read_only:
            raise read_only_error()
        with self._connected() as layout, layout.session.writing():
            old = layout.begin_change(name)
            if (old and old.record.revision) != (previous and previous.revision):
                raise changed_meanwhile(name)
            yield layout, old


def _stored(layout: Layout, record: GraphRecord) -> GraphSql:
    """Another edition's rows would be misread, since they have other vertices and steps."""
    found = layout.find(record.name)
    if found is None or found.record.edition != record.edition:
        raise changed_meanwhile(record.name)
    return found


def _whole_table(session: Session, name: str | None) -> str:
    table = name and session.table_name(name)
    if not table:
        raise InputError(f'there is no table "{name}"; check its name and its schema')
    return session.sql("read", columns="*", table=table)
