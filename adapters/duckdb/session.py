"""One DuckDB connection, shared safely by threads, streams and the caller's own transaction."""

import threading
import weakref
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import Any, Self

import duckdb
import pyarrow as pa

from dbplugin.errors import Error
from dbplugin.model.record import new_token

from ..statements import statement
from ..views import identifier
from .failures import CLOSED, fault, translated

Connection = duckdb.DuckDBPyConnection


def _sql(name: str, **slots: object) -> str:
    return statement("duckdb/session.sql", name, **slots)


class Session:
    def __init__(self, connection: Connection, label: str | None, *, read_only: bool, owned: bool) -> None:
        self.connection = connection
        self.catalog: str = connection.execute(_sql("catalog")).fetchall()[0][0]
        self.label = label or self.catalog
        self.read_only = read_only
        self._owned = owned
        self._lock = threading.RLock()
        self._writer = threading.RLock()
        self._streaming: Callable[[], _Stream | None] = lambda: None

    @contextmanager
    def using(self, *, users_statement: bool = False) -> Iterator[Connection]:
        """The connection, for one statement and the fetching of its result."""
        with self._lock, translated(self.label, users_statement=users_statement):
            if stream := self._open_stream():
                stream.set_aside()
            yield self.connection

    def rows(self, sql: str) -> list[tuple[Any, ...]]:
        with self.using() as connection:
            return connection.execute(sql).fetchall()

    def run(self, sql: str) -> None:
        self.rows(sql)

    def ask(self, text: str, parameters: object) -> pa.Table:
        """The user's statements. On Ctrl-C DuckDB would finish its tasks first, so we stop them."""

        def answer() -> pa.Table:
            rows = connection.sql(text, params=parameters)
            return pa.table({}) if rows is None else rows.to_arrow_table()

        with self.using(users_statement=True) as connection, ThreadPoolExecutor(1) as pool:
            try:
                return pool.submit(answer).result()
            except KeyboardInterrupt:
                connection.interrupt()
                raise

    def stream(
        self, relation: Callable[[Connection], duckdb.DuckDBPyRelation], *, users_statement: bool = False
    ) -> "_Stream":
        with self.using(users_statement=users_statement) as connection:
            in_transaction = self.in_transaction()
            reader = pa.RecordBatchReader.from_stream(relation(connection))
            stream = _Stream(self, reader, in_transaction, users_statement)
            self._streaming = weakref.ref(stream)
            return stream

    def insert(self, table: str, rows: pa.Table) -> None:
        name, loan = f"tg_rows_{new_token()}", _Loan(rows)
        with self.using() as connection:
            connection.register(name, loan)
            try:
                connection.execute(_sql("insert", table=table, rows=name))
            finally:
                del loan.rows
                with suppress(duckdb.Error):  # A failed transaction takes the name with it.
                    connection.unregister(name)

    def in_transaction(self) -> bool:
        with self._lock:
            if stream := self._open_stream():
                return stream.in_transaction
            # Trying BEGIN would abort an open transaction.
            return self.rows(_sql("transaction_id")) == self.rows(_sql("transaction_id"))

    @property
    def is_idle(self) -> bool:
        return self._open_stream() is None and not self.in_transaction()

    @contextmanager
    def transaction(self) -> Iterator["Session"]:
        """The session to write through: this one inside the caller's transaction, otherwise a cursor.

        A cursor leaves this connection free to serve the old state to whatever makes the new rows.
        """
        with self._writer:
            if self.in_transaction():
                yield self
                return
            with self._lock, translated(self.label):
                cursor = self.connection.cursor()
                cursor.execute(_sql("use", catalog=identifier(self.catalog, "main")))
                writer = Session(cursor, self.label, read_only=False, owned=True)
            try:
                writer.run(_sql("begin"))
                yield writer
                writer.run(_sql("commit"))
            except BaseException:
                with suppress(Error):
                    writer.run(_sql("rollback"))
                raise
            finally:
                writer.close()

    def close(self) -> None:
        if self._owned:
            with self._lock, translated(self.label):
                if stream := self._open_stream():
                    stream.abandon()
                self.connection.close()

    def _open_stream(self) -> "_Stream | None":
        stream = self._streaming()
        return stream if stream is not None and stream.reader is not None else None


class _Loan:
    """Rows that can be taken back: DuckDB holds what was registered until the transaction ends."""

    def __init__(self, rows: pa.Table) -> None:
        self.rows = rows

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self.rows.__arrow_c_stream__(requested_schema)


class _Stream:
    """A result read batch by batch. Another statement would cut it short, so it is then set aside whole."""

    def __init__(
        self, session: Session, reader: pa.RecordBatchReader, in_transaction: bool, users_statement: bool
    ) -> None:
        self.schema = reader.schema
        self.reader: pa.RecordBatchReader | None = reader
        self.in_transaction = in_transaction
        self._session = session
        self._users_statement = users_statement
        self._kept: list[pa.RecordBatch] = []
        self._failure: BaseException | None = None

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> pa.RecordBatch:
        with self._session._lock:
            if not self._kept:
                self._fetch()
            if self._kept:
                return self._kept.pop(0)
            raise self._failure or StopIteration

    def set_aside(self) -> None:
        while self.reader is not None:
            self._fetch()

    def abandon(self) -> None:
        self.reader, self._failure = None, fault(self._session.label, CLOSED)

    def _fetch(self) -> None:
        """Keep one more batch. A failure waits for the stream's own reader."""
        if self.reader is None:
            return
        try:
            with translated(self._session.label, users_statement=self._users_statement):
                batch = next(self.reader, None)
        except BaseException as failure:
            self.reader, self._failure = None, failure
            if not isinstance(failure, Error):
                raise
        else:
            if batch is None:
                self.reader = None
            else:
                self._kept.append(batch)
