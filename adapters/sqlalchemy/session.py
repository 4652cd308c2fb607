"""One borrowed connection: its transactions, its bulk transfers, and what its errors mean."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import Any, ClassVar

import pyarrow as pa

from dbplugin.errors import DatabaseError, Error

from ..statements import first_statement

Parameters = Sequence[Any] | Mapping[str, Any] | None

WAIT_SECONDS = 5
"""How long to wait for a server or a lock."""


class ReadOnlyError(DatabaseError):
    """A write was tried where none may be."""


def read_only_error() -> DatabaseError:
    return ReadOnlyError("the database is read-only; open it with the right to write")


def locked_error() -> DatabaseError:
    return DatabaseError("the database is locked by another transaction; end that one, or try again later")


def damaged_error(cause: str) -> DatabaseError:
    return DatabaseError(
        f"a stored graph is damaged, or was just replaced ({cause}); try again, then load it with --replace"
    )


def first_line(error: object) -> str:
    return str(error).strip().partition("\n")[0]


def as_text(values: Iterable[Any]) -> pa.Array:
    texts = (value.hex() if isinstance(value, bytes | memoryview) else value for value in values)
    return pa.array([None if text is None else str(text) for text in texts], pa.string())


class Session(ABC):
    """Works on the driver's own connection, so that nothing rewrites a statement's text."""

    files: ClassVar[tuple[str, ...]]
    """Where its statements are, those that the engines share last."""
    placeholder: ClassVar[str]

    def __init__(self, connection: Any) -> None:
        self.connection = connection
        self.broken = False

    def sql(self, name: str, /, **slots: object) -> str:
        return first_statement(self.files, name, **slots)

    def run(self, name: str, /, *parameters: Any, **slots: object) -> list[Any]:
        text = self.sql(name, **slots)
        cursor = (
            self.execute(text.replace("?", self.placeholder), parameters)
            if parameters
            else self.execute(text)
        )
        return [] if cursor.description is None else list(cursor.fetchall())

    def create(self, name: str, /, **slots: object) -> None:
        """Run a statement that makes an object."""
        self.execute(self.as_owner(self.sql(name, **slots)))

    def as_owner(self, statement: str) -> str:
        return statement

    @contextmanager
    def manual(self) -> Iterator[None]:
        """Keep the driver from starting or ending transactions, and roll back one that is left open."""
        modern = hasattr(self.connection, "autocommit")
        switch, off = ("autocommit", True) if modern else ("isolation_level", None)
        before = getattr(self.connection, switch)
        # A pool of one hands out the connection that the caller is using. With autocommit=False,
        # sqlite3 is in a transaction at all times.
        if self.in_transaction and before is not False:
            raise DatabaseError("the Engine's one connection is in a transaction; commit that first")
        setattr(self.connection, switch, off)
        try:
            yield
        finally:
            self.broken = True
            # The server rolls back for a lost connection, and the first error is the one to tell.
            with suppress(self.connection.Error):
                if self.in_transaction:
                    self.execute("ROLLBACK")
                setattr(self.connection, switch, before)
                self.broken = False

    @contextmanager
    def reading(self) -> Iterator[None]:
        """A transaction that sees one state and can change nothing."""
        self.run("begin_read", seconds=WAIT_SECONDS)
        with self.guarded():
            yield

    @contextmanager
    def writing(self) -> Iterator[None]:
        self.run("begin_write")
        yield
        self.execute("COMMIT")

    def query(self, text: str, parameters: Parameters) -> pa.Table:
        cursor = self.execute(text, parameters or None)
        if cursor.description is None:
            return pa.table({})
        arrays = []
        for values, column in zip(self.columns(cursor), cursor.description, strict=True):
            try:
                arrays.append(self.array(values, column[1]))
            except (pa.ArrowException, OverflowError, TypeError):
                arrays.append(as_text(values))
        return pa.table(arrays, names=[column[0] for column in cursor.description])

    def columns(self, cursor: Any) -> list[Sequence[Any]]:
        return list(zip(*cursor.fetchall(), strict=True)) or [()] * len(cursor.description)

    @property
    @abstractmethod
    def in_transaction(self) -> bool: ...

    @abstractmethod
    def guarded(self) -> AbstractContextManager[None]:
        """Within a reading transaction, whatever else it takes to refuse a write."""

    @abstractmethod
    def execute(self, text: str, parameters: Parameters = None) -> Any:
        """Run the text as it is, and return the cursor."""

    @abstractmethod
    def array(self, values: Sequence[Any], type_code: Any) -> pa.Array:
        """A column of a query's result."""

    @abstractmethod
    def insert(self, table: str, batches: Iterable[pa.RecordBatch]) -> None: ...

    @abstractmethod
    def fetch(self, query: str, schema: pa.Schema) -> Iterator[pa.RecordBatch]:
        """The rows of one of our own queries, whose types are known."""

    @abstractmethod
    def table_name(self, name: str) -> str | None:
        """The quoted name of the user's table or view, if there is one."""

    @abstractmethod
    def select(self, query: str) -> pa.RecordBatchReader:
        """The rows of the user's query. All are read first, since the last may decide a column's type."""

    @staticmethod
    @abstractmethod
    def explain(error: Exception, users_sql: bool) -> Error:
        """One line for an error of the driver."""
