"""Keeping a graph current: an append with its update, and a round of watch."""

import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

import duckdb
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

import dbplugin
from benchmarks.graphs import random_contacts, stored
from benchmarks.timing import Row, check_same, timed
from dbplugin.model.answers import PARAMETERS

RESULTS = (*PARAMETERS, "pcc")
STEPS, TURNS = 5000, 3


def measure() -> Iterator[Row]:
    yield from rounds_of_watch()
    yield _append_and_update()


def rounds_of_watch(rows: int = 5_000_000) -> Iterator[Row]:
    new = rows // 1000
    contacts = random_contacts(100_000, rows + TURNS * new, 16_000_000)
    first, later = (
        contacts[:rows],
        [contacts[start : start + new] for start in range(rows, len(contacts), new)],
    )
    with tempfile.TemporaryDirectory() as folder, duckdb.connect(Path(folder) / "watch.duckdb") as connection:
        file = Path(folder) / "contacts.csv"
        csv.write_csv(first, file)
        connection.from_arrow(first).create("contacts")

        def grow_file(piece: pa.Table) -> None:
            with file.open("ab") as stream:
                csv.write_csv(piece, stream, csv.WriteOptions(include_header=False))

        def grow_table(piece: pa.Table) -> None:
            connection.from_arrow(piece).insert_into("contacts")

        with dbplugin.connect(connection) as db:
            sources = {
                "table": (grow_table, {"table": "contacts"}),
                "CSV file": (grow_file, {"source": file}),
            }
            for kind, (grow, source) in sources.items():
                round_, load = _round_and_load(db, later, grow, source)
                work = f"a round of watch on DuckDB, 0.1% new rows in a {kind} of {rows:,}"
                yield Row(work, round_, "loading them all", load)


def _round_and_load(
    db: dbplugin.Database, pieces: list[pa.Table], grow: Callable[[pa.Table], None], source: dict[str, Any]
) -> tuple[float, float]:
    db.load("followed", replace=True, **source)
    rounds, loads = [], []
    for piece in pieces:
        grow(piece)
        rounds.append(timed(partial(db.catch_up, "followed"))[0])
        seconds, fresh = timed(partial(db.load, "fresh", **source))
        loads.append(seconds)
        followed = db.graph("followed")
        check_same("the counts", (followed.contacts, followed.steps), (fresh.contacts, fresh.steps))
        db.drop("fresh")
    return median(rounds), median(loads)


def _append_and_update() -> Row:
    """Both sides write their answers."""
    ends = [STEPS + piece * STEPS // 100 for piece in range(TURNS + 1)]
    contacts = dbplugin.generate("torus", vertices=1000, steps=ends[-1], presence=0.7)
    time = pc.field("time")
    with stored(contacts.filter(time <= STEPS)) as path, dbplugin.connect(path) as db:
        db.graph("g").analyze(RESULTS)
        updates, wholes = [], []
        for end in ends[1:]:
            piece = contacts.filter((time > end - STEPS // 100) & (time <= end))
            updates.append(timed(lambda piece=piece: db.load("g", piece, append=True).analyze(RESULTS)))
            wholes.append(timed(lambda: db.graph("g").analyze(RESULTS)))
    resumed, whole = updates[-1][1], wholes[-1][1]
    check_same("the answers", (resumed.parameters, resumed.pccs), (whole.parameters, whole.pccs))
    check_same("what was resumed", (set(resumed.resumed), whole.resumed), (set(RESULTS), {}))
    work = "append 1% and update parameters and front; torus, n 1,000, δ 5,000, 7M contacts"
    ours, theirs = (median(seconds for seconds, _ in runs) for runs in (updates, wholes))
    return Row(work, ours, "analysing it all", theirs)
