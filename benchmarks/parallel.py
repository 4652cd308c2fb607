"""Reach counts on one thread, two threads and two Dask workers, and the bytes that a task moves."""

import hashlib
import pickle
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import distributed
import pyarrow as pa

import dbplugin
from benchmarks.graphs import never_complete, random_contacts, stored
from benchmarks.timing import Row, check_same, medians
from dbplugin.journeys.reach import reach
from dbplugin.runtime.workers import Workers

VERTICES, ROUNDS = 200_000, 3


def measure() -> Iterator[Row]:
    yield _machine()
    contacts = never_complete(random_contacts(VERTICES, 5_000_000, steps=1_000_000))
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_port": 0}
    with (
        stored(contacts, directed=True, strict=True) as path,
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
    ):
        setups = [{"threads": 1}, {"threads": 2}, {"scheduler": cluster.scheduler_address}]
        for setup in setups:
            _reach(path, setup, last_step=1)
        calls = [partial(_reach, path, setup) for setup in setups]
        (one, counts), (two, threaded), (dask, clustered) = medians(*calls, repeats=ROUNDS, warm=False)
        traffic = _traffic(path)
    check_same("reach", [threaded, clustered], [counts, counts])
    yield Row("`reach()`, 200,000 vertices, 5M contacts, two threads", two, "one thread", one)
    yield Row("the same on two Dask workers", dask, "two threads", two, traffic)


def _reach(path: str, resources: dict[str, Any], last_step: int | None = None) -> pa.Table:
    with dbplugin.connect(path, **resources) as db:
        return db.graph("g").reach(window=(1, last_step))


def _machine() -> Row:
    """The most that a second thread can give here, on work that shares nothing and stays in cache."""

    def hashing(threads: int) -> None:
        with ThreadPoolExecutor(threads) as pool:
            list(pool.map(lambda _: hashlib.pbkdf2_hmac("sha256", b"", b"", 500_000), range(16)))

    (one, _), (two, _) = medians(partial(hashing, 1), partial(hashing, 2), repeats=ROUNDS, warm=False)
    return Row("control: pure computation on two threads", two, "one thread", one)


def _traffic(path: str) -> str:
    """The pickled sizes of what `reach` hands to its workers and gets back."""
    sizes = []

    def weighed(task: Any, shared: Any, items: Any) -> Iterator[Any]:
        sent = len(pickle.dumps(shared))
        result = task(shared, items[0])
        sizes.extend([sent, len(items), len(pickle.dumps((task, items[0]))), len(pickle.dumps(result))])
        yield result

    workers = Workers(2)
    workers._results = weighed
    with dbplugin.connect(path) as db:
        reach(db.graph("g")._question().contacts(), workers)
    shared, tasks, out, back = sizes
    each = f"{out} B out and {back / 1e3:.0f} kB back"
    return f"{shared / 1e6:.0f} MB to each worker, then {tasks} tasks of {each}"
