"""PICCNIC on the paper's Erdős–Rényi graphs: δ 1,000, degree 4, presence 0.9."""

from collections.abc import Iterator

import duckdb
import networkx
import numpy as np
import pyarrow as pa

import dbplugin
from benchmarks.graphs import stored
from benchmarks.timing import Row, at_most, best_of, check_same, faster, timed

STEPS = 1000


def measure() -> Iterator[Row]:
    contacts = dbplugin.generate("erdos-renyi", vertices=4500, steps=STEPS, pad=True)
    with stored(contacts) as path, duckdb.connect(path) as connection, dbplugin.connect(connection) as db:
        connection.execute("CREATE TABLE plain AS FROM contacts; CHECKPOINT")
        ours, _ = best_of(lambda: db.graph("g").pccs())
        theirs, columns = best_of(lambda: connection.execute("FROM plain").fetchnumpy())
        check_same("the rows read", db.graph("g").contacts, len(columns["src"]))
        work = f"`pccs()`, n 4,500, {len(contacts) / 1e6:.1f}M rows"
        yield Row(work, ours, "DuckDB reading them into NumPy", theirs, at_most(4))

    contacts = dbplugin.generate("erdos-renyi", vertices=1000, steps=STEPS, pad=True)
    with stored(contacts) as path, dbplugin.connect(path) as db:
        ours, pccs = best_of(lambda: db.graph("g").pccs())
    theirs, front = timed(lambda: _set_based_front(contacts))
    check_same(
        "the front",
        [(row["members"], row["first_step"], row["last_step"]) for row in pccs.to_pylist()],
        front,
    )
    yield Row("`pccs()`, n 1,000", ours, "the paper's set-based algorithm in Python", theirs, faster(100))


def _set_based_front(contacts: pa.Table) -> list[tuple[list[int], int, int]]:
    """Each step intersects every living PCC with every component, and keeps the oldest of equal sets."""
    src, dst, time = (column.to_numpy() for column in contacts.columns)
    bounds = np.searchsorted(time, np.arange(1, STEPS + 3))
    living: dict[frozenset[int], int] = {}
    best: dict[int, tuple[frozenset[int], int]] = {}
    for step in range(1, STEPS + 2):
        rows = slice(bounds[step - 1], bounds[step])
        snapshot = networkx.Graph(zip(src[rows].tolist(), dst[rows].tolist(), strict=True))
        following: dict[frozenset[int], int] = {}
        for component in (
            frozenset(found) for found in networkx.connected_components(snapshot) if len(found) > 1
        ):
            following[component] = step
            for members, first in living.items():
                if len(shared := members & component) >= 2:
                    following[shared] = min(first, following.get(shared, step))
        for members in sorted(living.keys() - following.keys(), key=min):
            length = step - living[members]
            if length not in best or len(members) > len(best[length][0]):
                best[length] = members, living[members]
        living = following
    front, largest = [], 0
    for length, (members, first) in sorted(best.items(), reverse=True):
        if len(members) > largest:
            front.append((sorted(members), first, first + length - 1))
            largest = len(members)
    return front[::-1]
