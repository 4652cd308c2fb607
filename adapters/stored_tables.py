"""Which tables a graph has on a SQL engine, and the rows that an adapter adds to each write."""

from collections.abc import Collection, Sequence

import numpy as np
import pyarrow as pa

from dbplugin.model.declaration import Column, Part, Table
from dbplugin.model.record import GraphRecord
from dbplugin.model.tables import STATE, STORED_RESULTS, kept_columns, result_rows
from dbplugin.results import INPUT_TABLES, RESULTS, TABLES

STARTS = Table("starts", dict.fromkeys(("start_of_step", "start_tick"), Column("integer")))
"""Where uneven steps 1..δ + 1 start. No engine's own calendar is asked, so all agree with `Timeline`."""


def is_stored(table: Table, engine: str) -> bool:
    """A table is left out only if every result that fills it is for other engines."""
    engines = [result.engines for result in RESULTS.values() if table in result.tables]
    return not engines or any(allowed is None or engine in allowed for allowed in engines)


def tables_of(record: GraphRecord, engine: str) -> dict[str, Table]:
    tables = [*TABLES.values(), STORED_RESULTS, *[STARTS] * record.timeline.uneven]
    return {table.name: table for table in tables if is_stored(table, engine)}


def must_exist(record: GraphRecord, table: Table) -> bool:
    """Whether the record vouches for a table's rows. Any other table may be newer than the graph."""
    if table is STATE:
        return bool(record.results)
    filled = (RESULTS[name].tables for name in record.results if name in RESULTS)
    return table.name in (*INPUT_TABLES, STARTS.name) or any(table in tables for tables in filled)


def missing_tables(record: GraphRecord, engine: str, existing: Collection[str]) -> list[Table]:
    """Those to make. One that has been lost is not among them, or it would pass for an empty result."""
    tables = tables_of(record, engine).values()
    return [table for table in tables if table.name not in existing and not must_exist(record, table)]


def uuid_columns(record: GraphRecord, table: Table) -> set[str]:
    """The stored columns that hold UUIDs, which are text in Arrow."""
    kept = {stored for stored, name in kept_columns(record).items() if record.kept[name] == "uuid"}
    ids = {name for name, column in table.columns.items() if column.kind == "vertex"}
    return kept | ids if record.vertex_type == "uuid" else kept


def storable(record: GraphRecord, engine: str, parts: Sequence[Part]) -> list[Part]:
    tables = tables_of(record, engine)
    return [part for part in parts if part.table in tables]


def own_parts(record: GraphRecord, previous: GraphRecord | None) -> list[Part]:
    """The rows that follow from the record, each in place of those stored with `previous`."""
    parts = [STORED_RESULTS.part(result_rows(record))] if record.shown_results else [Part("results", [])]
    if record.timeline.uneven and (previous is None or previous.steps != record.steps):
        steps = np.arange(1, record.steps + 2)
        parts.append(STARTS.part(pa.table([steps, record.timeline.ticks(steps)], STARTS.schema(record))))
    return parts
