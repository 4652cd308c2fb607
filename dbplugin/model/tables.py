"""The tables that an adapter stores for each graph."""

from collections.abc import Iterable
from dataclasses import dataclass

import pyarrow as pa

from dbplugin.model.record import GraphRecord

OPEN_END = 2**62
"""The stored `last_step` of a contact that lasts until δ, whatever δ becomes."""

INPUT_TABLES = ("vertices", "contacts", "bad_rows")
RESULT_TABLES = ("parameters", "profile", "closure", "reach", "pcc", "pcc_members", "state")
KEY_COLUMNS = {"parameters": "parameter", "profile": "parameter", "state": "result"}
"""Tables that hold several results, and the column that tells them apart."""


@dataclass(frozen=True)
class Part:
    """Rows for one table, in its `schema`. They may be a stream, to be read once."""

    table: str
    batches: Iterable[pa.RecordBatch]
    key: str | None = None
    """When publishing: replace only the rows with this value in the table's key column."""


def schema(record: GraphRecord, table: str) -> pa.Schema:
    vertex, time = record.vertex_arrow_type, record.timeline.arrow_type
    number, count, step, text = pa.int32(), pa.int64(), pa.int64(), pa.string()
    columns = {
        # Numbers run from 0 and never change: appended vertices take the next ones.
        "vertices": {"number": number, "vertex": vertex},
        # Every kept row as the source had it, duplicates and self-loops too, so that `derive` loses
        # nothing. `last_step` is not cut at δ, so that appending changes no stored row. `time` and
        # `end_time` are ticks; `end_time` is NULL without `--end`, and for an open end.
        "contacts": {
            "src": number,
            "dst": number,
            "first_step": step,
            "last_step": step,
            "time": pa.int64(),
            "end_time": pa.int64(),
        },
        "bad_rows": {"source": text, "line": count, "cause": text, "text": text},
        "parameters": {
            "parameter": text,
            "value": count,
            "witness_src": vertex,
            "witness_dst": vertex,
            "witness_first_step": step,
            "witness_last_step": step,
            "method": text,
            "compositions": count,
            "tests": count,
        },
        # Runs that cover 1..δ. At a step of a run the profile is value + slope·(step − first_step).
        "profile": {"parameter": text, "first_step": step, "last_step": step, "value": count, "slope": count},
        "closure": {
            "src": vertex,
            "dst": vertex,
            "arrival_step": step,
            "departure_step": step,
            "arrival_time": time,
            "departure_time": time,
        },
        "reach": {"vertex": vertex, "reaches": count, "reached_by": count},
        "pcc": {
            "pcc": count,
            "size": count,
            "length": count,
            "first_step": step,
            "last_step": step,
            "first_time": time,
            "last_time": time,
            "dominant": pa.bool_(),
            "duration": record.timeline.duration_type,
        },
        "pcc_members": {"pcc": count, "vertex": vertex},
        # What an analysis resumes from: plain arrays, cut into numbered pieces of at most 1 MiB.
        "state": {"result": text, "piece": count, "data": pa.binary()},
    }
    return pa.schema(columns[table])
