"""Which columns are stored. Times and durations are not: they follow from steps, in no engine's rounding."""

import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.model.record import GraphRecord
from dbplugin.results import schema

from ..names import holds_ids

STEP_OF_TIME = {
    "arrival_time": "arrival_step",
    "departure_time": "departure_step",
    "first_time": "first_step",
    "last_time": "last_step",
}


def holds_uuids(record: GraphRecord, table: str, column: str) -> bool:
    return holds_ids(table, column) and record.vertex_type == "uuid"


def stored_schema(record: GraphRecord, table: str) -> pa.Schema:
    return pa.schema(
        field for field in schema(record, table) if field.name not in (*STEP_OF_TIME, "duration")
    )


def to_stored(batch: pa.RecordBatch, table: str, stored: pa.Schema) -> pa.RecordBatch:
    columns = batch.select(stored.names).cast(stored).columns
    if table == "bad_rows":
        # PostgreSQL's text cannot hold a NUL, which may be just what made the row bad.
        columns = [
            pc.replace_substring(column, "\0", "\N{SYMBOL FOR NULL}")
            if column.type == pa.string()
            else column
            for column in columns
        ]
    return pa.record_batch(columns, schema=stored)


def from_stored(batch: pa.RecordBatch, record: GraphRecord, table: str) -> pa.RecordBatch:
    def column(name: str) -> pa.Array:
        if name in STEP_OF_TIME:
            return record.timeline.times(batch[STEP_OF_TIME[name]].to_numpy())
        return record.timeline.durations(batch["length"].to_numpy()) if name == "duration" else batch[name]

    whole = schema(record, table)
    return pa.record_batch([column(name) for name in whole.names], schema=whole)
