"""Sweeps beside the ladder, and the ladder beside the naive hierarchy. All have n 1,000 and δ 10,000."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import pyarrow as pa

import dbplugin
from benchmarks.graphs import random_contacts, stored
from benchmarks.timing import Row, at_most, best_of, check_same, faster, timed
from dbplugin.analysis.bound_parameter import BoundParameter

VERTICES, STEPS = 1000, 10_000


def measure() -> Iterator[Row]:
    with stored(random_contacts(VERTICES, 1_000_000, STEPS)) as path, dbplugin.connect(path) as db:
        sweep, swept = best_of(lambda: db.graph("g").temporal_diameter())
        db.graph("g").temporal_diameter("ladder", window=(1, 10))
        ladder, walked = timed(lambda: db.graph("g").temporal_diameter("ladder"))
        check_same("the temporal diameter", (swept.value, swept.witness), (walked.value, walked.witness))
        yield Row(
            f"temporal diameter ({swept.value}) by sweep, 1M contacts",
            sweep,
            "the ladder",
            ladder,
            faster(10),
        )

        round_trips, answer = best_of(lambda: db.graph("g").round_trip_diameter(), 3)
        _check_round_trips(db.graph("g"), answer)
        work = f"round-trip diameter ({answer.value}), the same graph"
        yield Row(work, round_trips, "the temporal diameter's sweep", sweep, at_most(20))
    yield _interval_connectivity()


def _check_round_trips(graph: dbplugin.Graph, answer: dbplugin.Answer) -> None:
    """The ladder would take hours here, so closures check the witness and a sample of windows."""

    def passes(first_step: int, length: int) -> bool:
        closure = graph.closure(window=(first_step, first_step + length - 1))
        arrival, departure = np.full((VERTICES, VERTICES), STEPS + 1), np.zeros((VERTICES, VERTICES), int)
        pairs = closure["src"].to_numpy(), closure["dst"].to_numpy()
        arrival[pairs], departure[pairs] = closure["arrival_step"], closure["departure_step"]
        return bool(((arrival <= departure.T) | np.eye(VERTICES, dtype=bool)).all())

    check_same("the witness", passes(answer.witness.first_step, answer.value - 1), False)
    check_same(
        "round trips", all(passes(first, answer.value) for first in range(1, STEPS - answer.value, 100)), True
    )


def _interval_connectivity() -> Row:
    with stored(_changing_backbones(), end="end", to=STEPS) as path, dbplugin.connect(path) as db:
        db.graph("g").interval_connectivity("ladder", window=(1, 10))
        queries = _counted_queries(db)
        ours, answer = timed(lambda: db.graph("g").interval_connectivity("ladder"))
        asked = len(queries)
        theirs, value = timed(lambda: _naive(db.graph("g")))
    check_same("interval connectivity", answer.value, value)
    work, remark = f"interval connectivity ({value}) by the ladder", f"{asked} queries (target: under 100)"
    return Row(work, ours, "the naive hierarchy, row by row", theirs, faster(10), remark, asked < 100)


def _changing_backbones() -> pa.Table:
    """A new random spanning path every 50 steps that lasts for 99, and 100 passing contacts a step."""
    random = np.random.default_rng(0)
    passing = random_contacts(VERTICES, 100 * STEPS, STEPS)
    tables = [passing.append_column("end", passing["time"])]
    for first in range(1, STEPS + 1, 50):
        path, time = random.permutation(VERTICES), np.full(VERTICES - 1, first)
        tables.append(pa.table({"src": path[:-1], "dst": path[1:], "time": time, "end": time + 98}))
    return pa.concat_tables(tables)


def _counted_queries(db: dbplugin.Database) -> list[str]:
    queries: list[str] = []
    for name in ("graph", "read", "contacts", "window"):
        ask = getattr(db._adapter, name)
        setattr(db._adapter, name, lambda *call, ask=ask, name=name: queries.append(name) or ask(*call))
    return queries


def _naive(graph: dbplugin.Graph) -> int:
    """Every row in full, from the one below, with the same elements, composition and test."""
    hierarchy = BoundParameter(graph._question(None, False), "interval_connectivity").hierarchy()
    row, length = [hierarchy[step, step] for step in range(1, STEPS + 1)], 0
    while row and all(map(hierarchy.parameter.test, row)):
        row, length = [hierarchy.parameter.compose(*pair) for pair in pairwise(row)], length + 1
    return length
