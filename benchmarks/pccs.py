"""PICCNIC on the paper's Erdős–Rényi graphs: δ 1,000, degree 4, presence 0.9."""

from collections.abc import Iterator

import duckdb
import networkx
import numpy as np
import pyarrow as pa

import dbplugin
from benchmarks.graphs import stored
from benchmarks.timing import Row, check_same, duration, medians, timed
from tests.components.set_based import piccnic

STEPS = 1000
_AS_INTEGERS = """
    CREATE TABLE plain AS
    SELECT src::INTEGER AS src, dst::INTEGER AS dst, time::INTEGER AS time FROM contacts;
    CHECKPOINT
"""


def measure() -> Iterator[Row]:
    contacts = dbplugin.generate("erdos-renyi", vertices=4500, steps=STEPS, pad=True)
    with stored(contacts) as path, duckdb.connect(path) as connection, dbplugin.connect(connection) as db:
        connection.execute(_AS_INTEGERS)
        (ours, _), (theirs, columns), (to_arrow, _) = medians(
            lambda: db.graph("g").pccs(),
            lambda: connection.execute("FROM plain").fetchnumpy(),
            lambda: connection.sql("FROM plain").to_arrow_table(),
            repeats=9,
        )
        check_same("the rows read", db.graph("g").contacts, len(columns["src"]))
        work = f"`pccs()`, n 4,500, {len(contacts) / 1e6:.1f}M rows"
        remark = f"into Arrow, that read takes {duration(to_arrow)}"
        yield Row(work, ours, "DuckDB reading them into NumPy, as three INTEGER columns", theirs, remark)

    contacts = dbplugin.generate("erdos-renyi", vertices=1000, steps=STEPS, pad=True)
    with stored(contacts) as path, dbplugin.connect(path) as db:
        [(ours, pccs)] = medians(lambda: db.graph("g").pccs())
    theirs, front = timed(lambda: piccnic(_snapshots(contacts)))
    found = [(tuple(row["members"]), row["first_step"], row["last_step"]) for row in pccs.to_pylist()]
    check_same("the front", found, front)
    yield Row("`pccs()`, n 1,000", ours, "the paper's set-based algorithm in Python", theirs)


def _snapshots(contacts: pa.Table) -> Iterator[networkx.Graph]:
    src, dst, time = (column.to_numpy() for column in contacts.columns)
    for edges in np.split(np.column_stack([src, dst]), np.searchsorted(time, np.arange(2, STEPS + 1))):
        yield networkx.Graph(map(tuple, edges.tolist()))
