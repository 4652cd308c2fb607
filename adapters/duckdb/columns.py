"""Arrow's types as DuckDB stores them."""

import pyarrow as pa

from dbplugin.model.record import GraphRecord
from dbplugin.results import schema

from ..names import holds_ids
from ..views import identifier

_TYPES = {
    pa.int8(): "TINYINT",
    pa.int16(): "SMALLINT",
    pa.int32(): "INTEGER",
    pa.int64(): "BIGINT",
    pa.uint8(): "UTINYINT",
    pa.uint16(): "USMALLINT",
    pa.uint32(): "UINTEGER",
    pa.uint64(): "UBIGINT",
    pa.bool_(): "BOOLEAN",
    pa.float64(): "DOUBLE",
    pa.string(): "VARCHAR",
    pa.binary(): "BLOB",
    pa.date32(): "DATE",
    pa.timestamp("us"): "TIMESTAMP",
    pa.timestamp("us", "UTC"): "TIMESTAMPTZ",
    pa.timestamp("ns"): "TIMESTAMP_NS",
}


def sql_type(kind: pa.DataType) -> str:
    return f"DECIMAL({kind.precision}, {kind.scale})" if pa.types.is_decimal(kind) else _TYPES[kind]


def vertex_type(record: GraphRecord) -> str:
    return "UUID" if record.vertex_type == "uuid" else sql_type(record.vertex_arrow_type)


def stored_schema(record: GraphRecord, table: str) -> pa.Schema:
    """Durations are kept as integers, since an INTERVAL would lose their nanoseconds."""
    fields = schema(record, table)
    return pa.schema(f.with_type(pa.int64()) if pa.types.is_duration(f.type) else f for f in fields)


def definitions(record: GraphRecord, table: str) -> str:
    def kind(field: pa.Field) -> str:
        return vertex_type(record) if holds_ids(table, field.name) else sql_type(field.type)

    return ", ".join(f"{identifier(field.name)} {kind(field)}" for field in stored_schema(record, table))


def as_arrow(record: GraphRecord, table: str) -> str:
    """The select list that gives a stored table's UUIDs as text, whatever the connection's settings."""
    return ", ".join(
        f"{identifier(field.name)}::{sql_type(field.type)} AS {identifier(field.name)}"
        for field in stored_schema(record, table)
    )
