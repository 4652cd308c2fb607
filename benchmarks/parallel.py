"""Reach counts on one thread, two threads and two Dask workers, and the bytes that a task moves."""

import pickle
from collections.abc import Iterator
from typing import Any

import distributed
import numpy as np
import pyarrow as pa

import dbplugin
from benchmarks.graphs import random_contacts, stored
from benchmarks.timing import Row, at_most, best_of, check_same, faster

VERTICES = 200_000


def measure() -> Iterator[Row]:
    contacts = random_contacts(VERTICES, 5_000_000, steps=1_000_000)
    # Vertex 0 only ever sends, so no block of sources can stop early.
    contacts = contacts.set_column(1, "dst", [np.maximum(contacts["dst"].to_numpy(), 1)])
    with stored(contacts, directed=True, strict=True) as path:
        one, expected = _reach(path, threads=1)
        two, counts = _reach(path, threads=2)
        check_same("reach", counts, expected)
        work = "`reach()`, 200,000 vertices, 5M contacts, two threads"
        yield Row(work, two, "one thread", one, faster(1.7))
        options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_port": 0}
        with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster:
            seconds, counts = _reach(path, scheduler=cluster.scheduler_address)
        check_same("reach", counts, expected)
        yield Row("the same on two Dask workers", seconds, "two threads", two, at_most(1.25), _traffic(path))


def _reach(path: str, **resources: Any) -> tuple[float, pa.Table]:
    with dbplugin.connect(path, **resources) as db:
        return best_of(lambda: db.graph("g").reach(), 2)


def _traffic(path: str) -> str:
    """The pickled sizes of what `reach` hands to its workers and gets back."""
    sizes = []

    def weighed(task: Any, shared: Any, items: Any) -> Iterator[Any]:
        sent = len(pickle.dumps(shared))
        result = task(shared, items[0])
        sizes.extend([sent, len(items), len(pickle.dumps((task, items[0]))), len(pickle.dumps(result))])
        yield result
        yield from (task(shared, item) for item in items[1:])

    with dbplugin.connect(path, threads=2) as db:
        db._workers._results = weighed
        db.graph("g").reach()
    shared, tasks, out, back = sizes
    each = f"{out} B out and {back / 1e3:.0f} kB back"
    return f"{shared / 1e6:.0f} MB to each worker, then {tasks} tasks of {each}"
