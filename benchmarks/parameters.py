"""The diameters at scale and with a coverage, sweeps beside the ladder, and that beside every row."""

import json
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import pyarrow as pa

import dbplugin
from benchmarks.graphs import college_messages, random_contacts, stored
from benchmarks.processes import command
from benchmarks.timing import Row, check_same, medians, rounded, timed
from dbplugin.analysis.bound_parameter import BoundParameter

VERTICES, STEPS = 1000, 10_000
FINE_STEPS = 16_000_000


def measure() -> Iterator[Row]:
    yield from _beside_the_ladder()
    yield _interval_connectivity()
    yield _large_diameter()
    yield _plain_analyze()
    yield _coverage()


def _large_diameter() -> Row:
    contacts = random_contacts(50_000, 2_500_000, FINE_STEPS)
    with stored(contacts, directed=True) as path, dbplugin.connect(path) as db:
        (ours, answer), (theirs, _) = medians(
            lambda: db.graph("g").temporal_diameter(), lambda: db.graph("g").reach(), repeats=3
        )
        witness = answer.witness
        reached = db.graph("g").reachable(witness.src, window=(witness.first_step, witness.last_step))
    check_same("the witness", witness.dst in reached["vertex"].to_pylist(), False)
    work = "`temporal_diameter()` with its witness; 50,000 vertices, 2.5M directed contacts, 16M steps"
    return Row(work, ours, "`reach()`", theirs)


def _plain_analyze() -> Row:
    """One whole process, after a smaller graph has had the same kernels compiled."""
    for vertices in 4000, 100_000:
        with stored(random_contacts(vertices, 50 * vertices, FINE_STEPS), directed=True) as path:
            done = command("analyze", path, "g", "--json")
    check_same("the parameters found", len(json.loads(done.out)["parameters"]), 5)
    work = "a plain `dbplugin analyze`; 100,000 vertices, 5M directed contacts, 16M steps"
    return Row(work, done.seconds, remark=f"{rounded(done.gibibytes)} GiB")


def _coverage() -> Row:
    """No window joins half of its pairs, so the coverage is lower."""
    with stored(college_messages(), directed=True, strict=True) as path, dbplugin.connect(path) as db:
        (ours, answer), (theirs, _) = medians(
            lambda: db.graph("g").temporal_diameter(coverage=0.25), lambda: db.graph("g").closure()
        )
        graph, first, last = db.graph("g"), answer.witness.first_step, answer.witness.last_step
        shares = [
            len(graph.closure(window=(start, last))) / (graph.vertices * (graph.vertices - 1))
            for start in (first, first - 1)
        ]
    check_same("the witness", shares[0] < 0.25 <= shares[1], True)
    return Row("`temporal_diameter(coverage=0.25)`, CollegeMsg", ours, "`closure()`", theirs)


def _beside_the_ladder() -> Iterator[Row]:
    with stored(random_contacts(VERTICES, 1_000_000, STEPS)) as path, dbplugin.connect(path) as db:
        (sweep, swept), (round_trips, answer) = medians(
            lambda: db.graph("g").temporal_diameter(), lambda: db.graph("g").round_trip_diameter(), repeats=3
        )
        db.graph("g").temporal_diameter("ladder", window=(1, 10))
        ladder, walked = timed(lambda: db.graph("g").temporal_diameter("ladder"))
        check_same("the temporal diameter", (swept.value, swept.witness), (walked.value, walked.witness))
        _check_round_trips(db.graph("g"), answer)
    yield Row("`temporal_diameter()`; 1,000 vertices, 1M contacts, 10,000 steps", sweep, "the ladder", ladder)
    yield Row("`round_trip_diameter()`, the same graph", round_trips, "`temporal_diameter()`", sweep)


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
    work = "interval connectivity by the ladder; 1,000 vertices, 10,000 steps"
    return Row(work, ours, "the naive hierarchy, row by row", theirs, f"{asked} queries")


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
    hierarchy = BoundParameter(graph._question(None, None, None, False), "interval_connectivity").hierarchy()
    row, length = [hierarchy[step, step] for step in range(1, STEPS + 1)], 0
    while row and all(map(hierarchy.parameter.test, row)):
        row, length = [hierarchy.parameter.compose(*pair) for pair in pairwise(row)], length + 1
    return length
