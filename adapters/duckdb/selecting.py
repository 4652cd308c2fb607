"""The user's own rows: a table or a query."""

import duckdb
import pyarrow as pa

from dbplugin.adapter import Selection
from dbplugin.errors import InputError

from ..statements import statement
from ..views import identifier, literal
from .session import Connection, Session


def select(session: Session, selection: Selection) -> pa.RecordBatchReader:
    query = _query(session, selection)
    names: list[str] = []
    is_uuid: list[bool] = []

    def relation(connection: Connection) -> duckdb.DuckDBPyRelation:
        rows = connection.sql(query)
        names.extend(rows.columns)
        is_uuid.extend(str(kind) == "UUID" for kind in rows.types)
        if not any(is_uuid):
            return rows
        columns = (f"#{place}::VARCHAR" if uuid else f"#{place}" for place, uuid in enumerate(is_uuid, 1))
        return rows.project(", ".join(columns))

    stream = session.stream(relation, users_statement=True)
    schema = pa.schema(
        pa.field(name, field.type, metadata={"type": "uuid"} if uuid else None)
        for name, field, uuid in zip(names, stream.schema, is_uuid, strict=True)
    )
    batches = (pa.RecordBatch.from_arrays(batch.columns, schema=schema) for batch in stream)
    return pa.RecordBatchReader.from_batches(schema, batches)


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
