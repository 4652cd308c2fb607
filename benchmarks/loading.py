"""Loading a CSV file, beside DuckDB making a plain table of it. Both are whole processes."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import duckdb
from pyarrow import csv

from benchmarks.graphs import random_contacts
from benchmarks.processes import Finished, command
from benchmarks.timing import Row, check_same, medians, rounded

ROWS = 5_000_000
_CREATE_TABLE = """
import sys, duckdb
with duckdb.connect(sys.argv[1]) as connection:
    connection.execute(f"CREATE TABLE contacts AS FROM '{sys.argv[2]}'")
"""
_TOTALS = "SELECT count(*), sum(src), sum(dst), sum(time) FROM {}"


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        file, graph, table = (Path(folder) / name for name in ("rows.csv", "graph.duckdb", "table.duckdb"))
        csv.write_csv(random_contacts(100_000, ROWS, 16_000_000), file)

        def load() -> Finished:
            graph.unlink(missing_ok=True)
            return command("load", graph, "g", file)

        def create_table() -> None:
            table.unlink(missing_ok=True)
            subprocess.run([sys.executable, "-c", _CREATE_TABLE, table, file], check=True)

        (ours, done), (theirs, _) = medians(load, create_table, repeats=7)
        check_same("the rows", _totals(graph, "tg.g_contacts"), _totals(table, "contacts"))
    work = "`dbplugin load` of a CSV file of integers, 5M rows"
    yield Row(work, ours, "DuckDB's CREATE TABLE from it", theirs, f"{rounded(done.gibibytes)} GiB")


def _totals(path: Path, table: str) -> list[tuple[int, ...]]:
    with duckdb.connect(path, read_only=True) as connection:
        return connection.execute(_TOTALS.format(table)).fetchall()
