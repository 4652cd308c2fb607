"""The graphs that the benchmarks run on. All but CollegeMsg are generated, from fixed seeds."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

import dbplugin


class Unavailable(Exception):
    """A benchmark cannot run here; the message says what is missing."""


def college_messages() -> pa.Table:
    folder = Path(os.environ.get("DBPLUGIN_DATA", Path(__file__).parents[2] / "shared" / "data"))
    if not (folder / "CollegeMsg.txt").exists():
        raise Unavailable("set DBPLUGIN_DATA to a folder that holds CollegeMsg.txt, from SNAP")
    src, dst, time = np.loadtxt(folder / "CollegeMsg.txt", np.int64, unpack=True)
    return pa.table({"src": src.copy(), "dst": dst.copy(), "time": time.copy()})


def random_contacts(vertices: int, contacts: int, steps: int, seed: int = 0) -> pa.Table:
    """Ends and times drawn uniformly, with no self-loop."""
    random = np.random.default_rng(seed)
    src = random.integers(0, vertices, contacts)
    dst = (src + random.integers(1, vertices, contacts)) % vertices
    return pa.table({"src": src, "dst": dst, "time": np.sort(random.integers(1, steps + 1, contacts))})


def never_complete(contacts: pa.Table) -> pa.Table:
    """As arcs, these never reach vertex 0, so no sweep can stop early."""
    return contacts.set_column(1, "dst", [np.maximum(contacts["dst"].to_numpy(), 1)])


def with_arrivals(contacts: pa.Table, longest: int) -> pa.Table:
    """Travel times drawn uniformly from 1 step to `longest`."""
    travel = np.random.default_rng(1).integers(1, longest + 1, len(contacts))
    return contacts.append_column("arrival", [contacts["time"].to_numpy() + travel])


@contextmanager
def stored(contacts: pa.Table, **options: Any) -> Iterator[str]:
    """The path of a DuckDB file that holds these contacts as the graph "g"."""
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder) / "benchmark.duckdb")
        with dbplugin.connect(path) as db:
            db.load("g", contacts, **options)
        yield path
