"""Rows to and from PostgreSQL by COPY, through psycopg or psycopg2."""

import io
import json
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext, suppress
from typing import IO, Any

import pyarrow as pa

from dbplugin.errors import DatabaseError, Error, InputError

from ..spool import Spool, disk_errors, temporary_file
from ..views import identifier
from .postgresql_values import (
    BLOCK_BYTES,
    JSON,
    JSONB,
    TIMESTAMPTZ,
    TYPES,
    UUID,
    exact_types,
    from_csv,
    loaded_or_text,
    parse,
    to_csv,
)
from .session import Parameters, Session, as_text, damaged_error, first_line, locked_error, read_only_error

_MISSING_OBJECT = ("42P01", "42703", "3F000")
_SERVER_FAULTS = ("08", "28", "40", "53", "57", "58", "F0", "XX")


class PostgresSession(Session):
    files = ("postgresql/store.sql", "postgresql/roles.sql", "sqlalchemy/store.sql")
    placeholder = "%s"

    def __init__(self, connection: Any) -> None:
        super().__init__(connection)
        self._psycopg2 = not hasattr(connection, "pgconn")
        self._roles: dict[str, str] = {}

    def choose_owner(self, graphs_table: str | None) -> None:
        """For this write. What a member of a team makes must be open to the others, so the team owns it."""
        for owner, role in self.run("owner", graphs_table):
            self._roles = {"owner": owner, "role": "NONE" if role == "none" else identifier(role)}

    def as_owner(self, statement: str) -> str:
        return self.sql("as_owner", statement=statement, **self._roles) if self._roles else statement

    def query(self, text: str, parameters: Parameters) -> pa.Table:
        """The drivers read dates and intervals in one style only, so that is in force for the query."""
        [theirs] = self.run("styles")
        ours = f"ISO,{theirs[0].partition(',')[2]}", "postgres"
        if theirs != ours:
            self.run("set_styles", *ours)
        try:
            return super().query(text, parameters)
        except NotImplementedError as error:
            raise InputError(
                "the query sets DateStyle or IntervalStyle; do that in a query of its own"
            ) from error
        finally:
            # A failed transaction takes no statement, and its rollback restores the styles.
            with suppress(self.connection.Error):
                if theirs != ours and self.run("styles") == [ours]:
                    self.run("set_styles", *theirs)

    def columns(self, cursor: Any) -> list[Sequence[Any]]:
        try:
            return super().columns(cursor)
        except self.connection.DataError:
            if self._psycopg2:
                raise
            return [loaded_or_text(cursor, position) for position in range(len(cursor.description))]

    @property
    def in_transaction(self) -> bool:
        return bool(self.connection.info.transaction_status)

    def guarded(self) -> AbstractContextManager[None]:
        return nullcontext()

    def execute(self, text: str, parameters: Parameters = None) -> Any:
        if "\0" in text:  # The driver would silently run only what comes before it.
            raise InputError("the query holds a NUL character; remove it")
        cursor = self.connection.cursor()
        if self._psycopg2:
            cursor.execute(text, parameters)
        else:
            # A prepared statement would fail once --replace has changed a view's types.
            cursor.execute(text, parameters, prepare=False)
            while cursor.nextset():
                pass
        return cursor

    def array(self, values: Sequence[Any], type_code: Any) -> pa.Array:
        if type_code in (JSON, JSONB):
            return as_text(None if value is None else json.dumps(value) for value in values)
        return as_text(values) if type_code == UUID else pa.array(values, TYPES.get(type_code))

    def insert(self, table: str, batches: Iterable[pa.RecordBatch]) -> None:
        command, cursor = self.sql("copy_in", table=table), self.connection.cursor()
        if self._psycopg2:
            for batch in batches:
                cursor.copy_expert(command, io.BytesIO(to_csv(batch)), size=BLOCK_BYTES)
        else:
            with cursor.copy(command) as copy:
                for batch in batches:
                    copy.write(to_csv(batch))

    def fetch(self, query: str, schema: pa.Schema) -> Iterator[pa.RecordBatch]:
        with temporary_file() as file:
            with disk_errors():
                self._copy_out(query, file)
                file.seek(0)
            yield from from_csv(file, schema)

    def table_name(self, name: str) -> str | None:
        """As it is written, else as SQL would read it: split at a dot, or in lower case."""
        readings = [[name], name.split(".", 1), name.lower().split(".", 1)]
        quoted = (identifier(*parts) for parts in readings if all(parts))
        return next((table for table in quoted if self.run("has_table", table)), None)

    def select(self, query: str) -> pa.RecordBatchReader:
        query = query.rstrip("; \t\r\n")
        described = self.execute(self.sql("describe", query=query)).description
        if not described:
            raise InputError("the query has no columns; select a source, a destination and a time")
        names, codes = [f"c{n}" for n in range(len(described))], [column[1] for column in described]
        columns = [
            self.sql("in_utc", column=name) if code == TIMESTAMPTZ else name
            for name, code in zip(names, codes, strict=True)
        ]
        query = self.sql("selection", query=query, columns=", ".join(columns), names=", ".join(names))
        text = pa.schema(dict.fromkeys(names, pa.string()))
        spool = Spool(self.fetch(query, text), text)
        schema = pa.schema(
            pa.field(column[0], kind, metadata={"type": "uuid"} if column[1] == UUID else None)
            for column, kind in zip(described, exact_types(spool, described), strict=True)
        )
        batches = (pa.record_batch(list(map(parse, b.columns, schema.types)), schema=schema) for b in spool)
        return pa.RecordBatchReader.from_batches(schema, batches)

    @staticmethod
    def explain(error: Exception, users_sql: bool) -> Error:
        diagnosis = getattr(error, "diag", None)
        state = getattr(diagnosis, "sqlstate", None) or ""
        cause = first_line(getattr(diagnosis, "message_primary", None) or error)
        if state in ("55P03", "40P01"):
            return locked_error()
        if state == "25006":
            return read_only_error()
        if state == "42501":
            return DatabaseError(
                f"PostgreSQL: {cause}; connect as another user, or ask for the grants in docs/postgresql.md"
            )
        if state == "53100":
            return DatabaseError(f"PostgreSQL's disk is full ({cause}); free some space")
        if not state and type(error).__name__ in ("OperationalError", "InterfaceError"):
            return DatabaseError(
                f"no connection to PostgreSQL ({_failure(cause)}); "
                "check the server, and the URL's login and database"
            )
        if state.startswith(_SERVER_FAULTS):
            return DatabaseError(f"PostgreSQL failed: {cause}")
        if users_sql:
            return InputError(f"PostgreSQL refused the query: {cause}")
        if state == "2BP01":
            dependent = first_line(getattr(diagnosis, "message_detail", None) or cause)
            return InputError(f"{dependent}, which would have to be dropped; drop or change yours first")
        if state in ("22021", "22P05", "54000"):
            return InputError(f"PostgreSQL cannot store one of the texts ({cause}); change it in the source")
        if state in _MISSING_OBJECT:
            return damaged_error(cause)
        return DatabaseError(f"PostgreSQL refused the change, and nothing was written: {cause}")

    def _copy_out(self, query: str, file: IO[bytes]) -> None:
        command, cursor = self.sql("copy_out", query=query), self.connection.cursor()
        if self._psycopg2:
            cursor.copy_expert(command, file)
            return
        with cursor.copy(command) as copy:
            block = bytearray()
            for row in copy:
                block += row
                if len(block) > BLOCK_BYTES:
                    file.write(block)
                    block.clear()
            file.write(block)


def _failure(cause: str) -> str:
    return " ".join(cause.removeprefix("connection failed: ").replace("FATAL:", "").split())
