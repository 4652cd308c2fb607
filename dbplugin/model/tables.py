"""The tables that hold a graph's input, and those that all results share. `results/` declares the rest."""

import json

import pyarrow as pa

from dbplugin.model import kept_types
from dbplugin.model.declaration import STEP, TIME, VERTEX, AsNodes, Column, Table
from dbplugin.model.record import GraphRecord

OPEN_END = 2**62
"""The stored `last_step` of a contact that lasts until δ, whatever δ becomes."""

_NUMBER, _INTEGER = Column("number"), Column("integer")
_PARAMETER = Column("text", "The parameter's name")


def kept_columns(record: GraphRecord) -> dict[str, str]:
    """The user's name for each stored column of `--keep`. Stored by position, none can clash with ours."""
    return {f"kept_{position}": name for position, name in enumerate(record.kept, 1)}


class _ContactTable(Table):
    def schema(self, record: GraphRecord) -> pa.Schema:
        arrival = [("arrival_step", pa.int64())] * record.travels
        kept = zip(kept_columns(record), map(kept_types.arrow_type, record.kept.values()), strict=True)
        return pa.schema([*super().schema(record), *arrival, *kept])


# Numbers run from 0 and never change: appended vertices take the next ones.
VERTICES = Table(
    "vertices",
    {"number": _NUMBER, "vertex": VERTEX},
    view="Every vertex, isolated ones included",
    view_columns={"vertex": VERTEX},
)

# Every kept row as the source had it, duplicates and self-loops too, so that `derive` loses nothing.
# `last_step` is not cut at δ, so that appending changes no stored row. `time` and `end_time` are ticks.
# `end_time` is the last tick of a lasting contact, or that of a travelling one's arrival; it is NULL
# otherwise, and for an open end. With travel times `arrival_step` follows, and then the kept columns.
CONTACTS = _ContactTable(
    "contacts",
    {"src": _NUMBER, "dst": _NUMBER}
    | dict.fromkeys(("first_step", "last_step", "time", "end_time"), _INTEGER),
    view="Every row that was kept from the source, followed by the columns of --keep",
    view_columns={
        "src": Column("vertex", "The first vertex, as in the source"),
        "dst": Column("vertex", "The second vertex"),
        "step": Column("integer", "The first step in which the contact is present"),
        "time": TIME,
        "last_step": Column("integer", "The last step in which it is present"),
        "arrival_step": Column("integer", "The step in which a crossing that leaves at step arrives"),
    },
)

BAD_ROWS = Table(
    "bad_rows",
    {
        "source": Column("text", "The file, table or query that held the row"),
        "line": Column("integer", "Its line or row number there"),
        "cause": Column("text", "Why it could not be read"),
        "text": Column("text", "The row as it was written"),
    },
    view="The rows that --skip-bad-rows left out",
    shape=AsNodes("TgBadRow"),
)

PARAMETER_VALUES = Table(
    "parameters",
    {
        "parameter": _PARAMETER,
        "value": Column("integer", "Its value in steps; NULL if no window has the property"),
        "witness_src": Column("vertex", "The first vertex of a pair for which the property fails"),
        "witness_dst": Column("vertex", "The second vertex of that pair"),
        "witness_first_step": Column("integer", "The first step of the window in which it fails"),
        "witness_last_step": Column("integer", "The last step of that window"),
        "method": Column("text", "The algorithm that found the value"),
        "compositions": Column("integer", "The number of compositions that it took"),
        "tests": Column("integer", "The number of tests that it took"),
    },
    view="Each analysed parameter, with two vertices and a window that show why it is not better",
    shape=AsNodes("TgParameter"),
    key="parameter",
)

# Runs that cover 1..δ. At a step of a run the profile is value + slope·(step − first_step).
PROFILE = Table(
    "profile",
    {"parameter": _PARAMETER} | dict.fromkeys(("first_step", "last_step", "value", "slope"), _INTEGER),
    view="For each parameter and step, the best window that ends at that step",
    shape=AsNodes("TgProfileRun"),
    key="parameter",
    view_columns={
        "parameter": _PARAMETER,
        "step": STEP,
        "time": TIME,
        "value": Column(
            "integer",
            "In steps, the longest passing window for a maximum such as interval_connectivity (0 if none), "
            "otherwise the shortest (NULL if none)",
        ),
    },
)

# What an analysis resumes from: plain arrays, cut into numbered pieces.
STATE = Table("state", {"result": Column("text"), "piece": _INTEGER, "data": Column("bytes")}, key="result")

# No part is ever sent for this one: an adapter takes `result_rows` from the record of each write.
STORED_RESULTS = Table(
    "results",
    {
        "result": Column("text", "The name of a stored result"),
        "options": Column("text", "The options with which it was computed, as JSON"),
        "stale": Column("flag", "Whether the graph has changed since; analyze brings it up to date"),
    },
    view="Each result that analyze has stored",
    shape=AsNodes("TgResult"),
)


def result_rows(record: GraphRecord) -> pa.Table:
    rows = [
        {"result": name, "options": json.dumps(result.options), "stale": result.changed_from is not None}
        for name, result in record.shown_results.items()
    ]
    return pa.Table.from_pylist(rows, STORED_RESULTS.schema(record))
