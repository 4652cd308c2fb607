"""Rows to and from SQLite, whose columns have no fixed type."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from itertools import chain
from types import NoneType
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.errors import DatabaseError, Error, InputError

from ..spool import BATCH_ROWS, Spool
from ..views import identifier
from .session import Parameters, Session, as_text, damaged_error, first_line, locked_error, read_only_error

# A column of numeric affinity holds 10 as an integer and 12.5 as a float.
_TYPES = {frozenset([int]): pa.int64(), frozenset[type](): pa.null()}
_TYPES |= dict.fromkeys((frozenset([float]), frozenset([int, float])), pa.float64())
_THROUGH_TEXT = {pa.uint64(), pa.bool_(), pa.float32(), pa.float64()}
_LARGEST_INTEGER = 2**63 - 1
_LONG = r"^-?\d{16,}$"
# Several rows to a statement halve the time; every build of SQLite takes 999 parameters.
_ROWS_PER_INSERT, _MOST_PARAMETERS = 100, 999


class SqliteSession(Session):
    files = ("sqlite/store.sql", "sqlalchemy/store.sql")
    placeholder = "?"

    @property
    def in_transaction(self) -> bool:
        return bool(self.connection.in_transaction)

    @contextmanager
    def guarded(self) -> Iterator[None]:
        [(before,)] = self.run("is_query_only")
        self.run("set_query_only", value=1)
        try:
            yield
        finally:
            self.run("set_query_only", value=before)

    def execute(self, text: str, parameters: Parameters = None) -> Any:
        return self.connection.execute(text, parameters or ())

    def array(self, values: Sequence[Any], type_code: Any) -> pa.Array:
        kinds = _kinds(values)
        return pa.array(values) if len(kinds) <= 1 or kinds == {int, float} else as_text(values)

    def insert(self, table: str, batches: Iterable[pa.RecordBatch]) -> None:
        for batch in batches:
            values = list(chain.from_iterable(zip(*map(_storable, batch.columns), strict=True)))
            row = f"({', '.join('?' * batch.num_columns)})"
            size = min(_ROWS_PER_INSERT, _MOST_PARAMETERS // batch.num_columns or 1) * batch.num_columns
            for start in range(0, len(values), size):
                some = values[start : start + size]
                if start == 0 or len(some) < size:
                    rows = ", ".join([row] * (len(some) // batch.num_columns))
                    command = self.sql("insert", table=table, rows=rows)
                self.execute(command, some)

    def fetch(self, query: str, schema: pa.Schema) -> Iterator[pa.RecordBatch]:
        with closing(self.execute(query)) as cursor:
            while rows := cursor.fetchmany(BATCH_ROWS):
                try:
                    yield _typed(rows, schema)
                except pa.ArrowException as error:
                    raise damaged_error(first_line(error)) from error

    def table_name(self, name: str) -> str | None:
        if self.run("has_table", name):
            return identifier(name)
        return identifier(*name.split(".", 1)) if "." in name else None

    def select(self, query: str) -> pa.RecordBatchReader:
        with closing(self.execute(query)) as cursor:
            if cursor.description is None:
                raise InputError("the query has no columns; select a source, a destination and a time")
            names = [column[0] for column in cursor.description]
            text = pa.schema((name, pa.string()) for name in names)
            seen: list[set[type]] = [set() for _ in names]

            def batches() -> Iterator[pa.RecordBatch]:
                while rows := cursor.fetchmany(BATCH_ROWS):
                    columns = zip(*rows, strict=True)
                    yield pa.record_batch(list(map(_exact_text, columns, seen)), schema=text)

            spool = Spool(batches(), text)
        types = [_source_type(kinds, (batch[at] for batch in spool)) for at, kinds in enumerate(seen)]
        schema = pa.schema(zip(names, types, strict=True))
        typed = (pa.record_batch(list(map(_parse, batch.columns, types)), schema=schema) for batch in spool)
        return pa.RecordBatchReader.from_batches(schema, typed)

    @staticmethod
    def explain(error: Exception, users_sql: bool) -> Error:
        kind = getattr(error, "sqlite_errorname", "SQLITE_ERROR").split("_")[1]
        cause = first_line(error)
        if kind in ("BUSY", "LOCKED"):
            return locked_error()
        if kind == "READONLY":
            return read_only_error()
        if kind in ("NOTADB", "CORRUPT"):
            return DatabaseError(
                f"the file is damaged, or not SQLite's ({cause}); check the path, or restore it"
            )
        if kind in ("CANTOPEN", "PERM"):
            return DatabaseError("cannot open the SQLite file; check that its folder exists and is writable")
        if kind in ("FULL", "IOERR", "NOMEM"):
            return DatabaseError(f"SQLite failed ({cause}); check the free space")
        if users_sql:
            hint = "; on SQLite a view is named tg_NAME" if "no such table: tg." in cause else ""
            return InputError(f"SQLite refused the query: {cause}{hint}")
        if cause.startswith(("no such table", "no such column")):
            return damaged_error(cause)
        return DatabaseError(f"SQLite refused the change, and nothing was written: {cause}")


def _kinds(values: Sequence[Any]) -> set[type]:
    return set(map(type, values)) - {NoneType}


def _exact_text(values: Sequence[Any], seen: set[type]) -> pa.Array:
    """Text from which each value can be had again. Adds the values' types to `seen`."""
    kinds = _kinds(values)
    seen |= kinds
    return pa.array(values).cast(pa.string()) if kinds in ({int}, {str}) else as_text(values)


def _source_type(kinds: set[type], texts: Iterable[pa.Array]) -> pa.DataType:
    """Integers beside floats are floats too, unless that would round one."""
    if kinds == {int, float} and any(pc.match_substring_regex(some, _LONG).true_count for some in texts):
        return pa.string()
    return _TYPES.get(frozenset(kinds), pa.string())


def _parse(texts: pa.Array, kind: pa.DataType) -> pa.Array:
    return pa.nulls(len(texts)) if kind == pa.null() else texts.cast(kind)


def _storable(column: pa.Array) -> list[Any]:
    """Two values are kept as text: an integer that a float would round, and NaN, which would become NULL."""
    values: list[Any] = column.to_pylist() if column.null_count else column.to_numpy(False).tolist()
    if column.type == pa.uint64():
        return [str(value) if value and value > _LARGEST_INTEGER else value for value in values]
    if pa.types.is_floating(column.type):
        return [value if value == value else "NaN" for value in values]
    return values


def _typed(rows: list[Any], schema: pa.Schema) -> pa.RecordBatch:
    if _THROUGH_TEXT.isdisjoint(schema.types):
        return pa.RecordBatch.from_struct_array(pa.array(rows, pa.struct(schema)))
    columns = [
        as_text(values).cast(kind) if kind in _THROUGH_TEXT else pa.array(values, kind)
        for values, kind in zip(zip(*rows, strict=True), schema.types, strict=True)
    ]
    return pa.record_batch(columns, schema=schema)
