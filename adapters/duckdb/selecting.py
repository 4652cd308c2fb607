"""The user's own rows: a table or a query."""

import duckdb
import pyarrow as pa

from dbplugin.errors import InputError
from dbplugin.model.selection import Selection

from ..statements import statement
from ..views import identifier, literal
from .session import Connection, Session

# Arrow would get the first without its offset, and the others as bytes.
_READ_AS_TEXT = ("TIME WITH TIME ZONE", "BIGNUM", "BIT")


def select(session: Session, selection: Selection) -> pa.RecordBatchReader:
    query = _query(session, selection)
    is_uuid: list[bool] = []

    def relation(connection: Connection) -> duckdb.DuckDBPyRelation:
        rows = connection.sql(query)
        is_uuid.extend(str(kind) == "UUID" for kind in rows.types)
        for name, kind in zip(rows.columns, rows.types, strict=True):
            if str(kind) in _READ_AS_TEXT:
                rows = rows.project(statement("duckdb/tables.sql", "as_text", column=identifier(name)))
        return rows

    stream = session.stream(relation, users_statement=True)
    schema = pa.schema(
        pa.field(field.name, pa.string(), metadata={"type": "uuid"}) if uuid else field
        for field, uuid in zip(stream.schema, is_uuid, strict=True)
    )
    batches = (pa.RecordBatch.from_arrays([*map(_plain, batch.columns)], schema=schema) for batch in stream)
    return pa.RecordBatchReader.from_batches(schema, batches)


def _plain(column: pa.Array) -> pa.Array:
    """UUIDs arrive as text already, unless the caller has set `arrow_lossless_conversion`."""
    if column.type != pa.uuid():
        return column
    return pa.array([value and str(value) for value in column.to_pylist()], pa.string())


def _query(session: Session, selection: Selection) -> str:
    if selection.table is not None:
        return statement("duckdb/tables.sql", "users_rows", table=_find_table(session, selection.table))
    if selection.query is None:
        raise InputError("--label and --rel read from Neo4j; on DuckDB pass --table or --query")
    with session.using(users_statement=True) as connection:
        kinds = [parsed.type for parsed in connection.extract_statements(selection.query)]
    if kinds != [duckdb.StatementType.SELECT]:
        raise InputError("--query must be one SELECT statement; run any other with dbplugin query first")
    return selection.query


def _find_table(session: Session, name: str) -> str:
    """The table of exactly this name, or else the one that it names as schema.table."""
    with session.using(users_statement=True) as connection:
        sql = statement("duckdb/tables.sql", "users_table", name=literal(name))
        found = connection.execute(sql).fetchall()
    if not found:
        raise InputError(f'there is no table "{name}" in database "{session.label}"; check --table')
    return identifier(*found[0][0])
