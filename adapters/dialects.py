"""What each SQL engine calls our objects and Arrow's types, and which columns it stores."""

import string
from typing import ClassVar

import pyarrow as pa

from dbplugin.model.declaration import Table
from dbplugin.model.record import GraphRecord

from .stored_tables import uuid_columns
from .views import identifier

_ASCII_LOWER = str.maketrans(string.ascii_uppercase, string.ascii_lowercase)


class Dialect:
    engine: ClassVar[str]
    stores_times: ClassVar[bool] = False
    """Otherwise the times and durations of results follow from their steps, in no engine's rounding."""
    _TYPES: ClassVar[dict[str, str]]
    """Those that the engine does not call as `type_name` does."""

    def internal(self, name: str) -> str:
        """The quoted name of one of our tables. It has no catalog, so a view outlives a file's name."""
        return identifier("tg_store", name)

    def public(self, name: str) -> str:
        """The quoted name of one of our views or routines."""
        return identifier("tg", name)

    def folded(self, name: str) -> str:
        """Names that the engine takes for the same are equal in this form."""
        return name.translate(_ASCII_LOWER)

    def stored_schema(self, record: GraphRecord, table: Table) -> pa.Schema:
        """The stored columns of a table, each in the type to which its rows are cast."""
        left_out = () if self.stores_times else ("time", "duration")
        return pa.schema(
            field.with_type(self.stored_type(field.type))
            for field in table.schema(record)
            if field.name not in table.columns or table.columns[field.name].kind not in left_out
        )

    def definitions(self, record: GraphRecord, table: Table) -> str:
        uuids = uuid_columns(record, table)
        return ", ".join(
            f"{identifier(field.name)} {self.sql_type(field.type, field.name in uuids)}"
            for field in self.stored_schema(record, table)
        )

    def stored_type(self, kind: pa.DataType) -> pa.DataType:
        """Times are stored as their ticks, which keeps nanoseconds and far years. Views convert them."""
        if kind == pa.date32():
            return pa.int32()
        return pa.int64() if pa.types.is_temporal(kind) else kind

    def sql_type(self, kind: pa.DataType, is_uuid: bool = False) -> str:
        if pa.types.is_decimal(kind):
            return f"decimal({kind.precision}, {kind.scale})"
        name = "uuid" if is_uuid else type_name(kind)
        return self._TYPES.get(name, name)


def type_name(kind: pa.DataType) -> str:
    """What `Timeline` and `kept_types` call a type, less a decimal's digits."""
    if pa.types.is_timestamp(kind):
        return "timestamptz" if kind.tz else "timestamp_ns" if kind.unit == "ns" else "timestamp"
    name = str(kind).partition("[")[0].partition("(")[0]
    return {"date32": "date", "time64": "time", "decimal128": "decimal"}.get(name, name)


class DuckDB(Dialect):
    engine = "duckdb"
    stores_times = True
    _TYPES: ClassVar = {"int8": "tinyint", "int16": "smallint", "int32": "integer", "int64": "bigint"}
    _TYPES |= {f"u{name}": f"u{kind}" for name, kind in _TYPES.items()}
    _TYPES |= {"bool": "boolean", "string": "varchar", "binary": "blob"}

    def stored_type(self, kind: pa.DataType) -> pa.DataType:
        """Durations are kept as integers, since an INTERVAL would lose their nanoseconds."""
        return pa.int64() if pa.types.is_duration(kind) else kind


class PostgreSQL(Dialect):
    engine = "postgresql"
    _TYPES: ClassVar = dict.fromkeys(("int8", "uint8", "int16"), "smallint")
    _TYPES |= {"uint16": "integer", "int32": "integer", "uint32": "bigint", "int64": "bigint"}
    _TYPES |= {"uint64": "numeric(20)", "float": "real", "double": "double precision"}
    _TYPES |= {"bool": "boolean", "string": "text", "binary": "bytea", "timestamp_ns": "timestamp"}

    def folded(self, name: str) -> str:
        return name


class SQLite(Dialect):
    engine = "sqlite"
    # A blob column converts nothing, so the digits of a very large id stay text.
    _TYPES: ClassVar = {"bool": "boolean", "binary": "blob", "string": "text", "uint64": "blob"}
    _TYPES |= {"float": "real", "double": "real"}

    def internal(self, name: str) -> str:
        return identifier(f"_tg_{name}")

    def public(self, name: str) -> str:
        return identifier(f"tg_{name}")

    def stored_type(self, kind: pa.DataType) -> pa.DataType:
        """A decimal is kept as its digits, since a float would round it."""
        return pa.string() if pa.types.is_decimal(kind) else super().stored_type(kind)

    def sql_type(self, kind: pa.DataType, is_uuid: bool = False) -> str:
        return self._TYPES.get(type_name(kind), "integer")


DIALECTS = {dialect.engine: dialect for dialect in (DuckDB(), PostgreSQL(), SQLite())}
