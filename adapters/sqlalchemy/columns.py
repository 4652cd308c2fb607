"""Rows between their declared schema and the stored one, which lacks what follows from steps."""

import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.model.declaration import Table
from dbplugin.model.record import GraphRecord
from dbplugin.model.tables import BAD_ROWS


def to_stored(batch: pa.RecordBatch, table: Table, stored: pa.Schema) -> pa.RecordBatch:
    columns = batch.select(stored.names).cast(stored).columns
    if table is BAD_ROWS:
        # PostgreSQL's text cannot hold a NUL, which may be just what made the row bad.
        columns = [
            pc.replace_substring(column, "\0", "\N{SYMBOL FOR NULL}")
            if column.type == pa.string()
            else column
            for column in columns
        ]
    return pa.record_batch(columns, schema=stored)


def from_stored(batch: pa.RecordBatch, record: GraphRecord, table: Table) -> pa.RecordBatch:
    def column(field: pa.Field) -> pa.Array:
        if field.name in batch.schema.names:
            return batch[field.name].cast(field.type)
        step = table.columns[field.name].step
        steps = [batch[name] for name in ([step] if step else ["first_step", "last_step"])]
        convert = record.timeline.times if step else record.timeline.durations
        values = convert(*(some.fill_null(1).to_numpy() for some in steps))
        return pc.if_else(steps[0].is_valid(), values, None) if steps[0].null_count else values

    whole = table.schema(record)
    return pa.record_batch(list(map(column, whole)), schema=whole)
