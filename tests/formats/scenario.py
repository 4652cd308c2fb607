"""The graphs that the stored dumps hold, and what must hold of them today.

`write` uses only what the first release offers, since that release runs it.
"""

import uuid
from datetime import UTC, date, datetime, timedelta
from typing import Any, NamedTuple

import pyarrow as pa

# The first vertex, the second and the time. Each batch brings a new vertex or a new step.
FIRST = [(0, 1, 0), (1, 2, 0), (2, 3, 1), (0, 1, 1), (3, 0, 2), (1, 2, 3), (2, 0, 4), (1, 3, 4), (0, 1, 5)]
SECOND = [(2, 3, 6), (4, 1, 6), (0, 4, 7)]
LATER = [(4, 2, 8), (5, 0, 8), (3, 5, 9), (1, 0, 9)]


class Sample(NamedTuple):
    vertex: Any
    time: Any
    options: dict
    analysed: bool = True
    stale: bool = False
    """Whether `SECOND` was appended after the analysis."""


SAMPLES = {
    "numbers": Sample(lambda v: 10 * v, lambda t: t + 1, {}),
    "It's Stale": Sample(
        "adécbf".__getitem__,
        lambda t: datetime(2024, 3, 31, tzinfo=UTC) + timedelta(hours=t),
        {"directed": True, "strict": True, "step": "1h"},
        stale=True,
    ),
    "days": Sample(
        lambda v: uuid.UUID(int=v + 1), lambda t: date(2024, 2, 25) + timedelta(days=t), {"duration": 2}
    ),
    "bare": Sample(lambda v: v, lambda t: t / 4, {"step": 0.25}, analysed=False),
}


def table(name, rows):
    sample = SAMPLES[name]
    src, dst, times = zip(*rows, strict=True)
    ends = {"src": list(map(sample.vertex, src)), "dst": list(map(sample.vertex, dst))}
    if name == "days":
        ends = {end: pa.array([one.bytes for one in ids], pa.uuid()) for end, ids in ends.items()}
    return pa.table(ends | {"time": list(map(sample.time, times))})


def write(db):
    for name, sample in SAMPLES.items():
        graph = db.load(name, table(name, FIRST if sample.stale else FIRST + SECOND), **sample.options)
        if sample.analysed:
            graph.analyze()
        if sample.stale:
            db.load(name, table(name, SECOND), append=True)


def answers(graph):
    """What a graph says without storing anything."""
    facts = graph.directed, graph.strict, graph.vertices, graph.steps, graph.contacts
    rows = graph.closure().to_pylist() + graph.reach().to_pylist()
    return facts, graph.temporal_diameter().value, sorted(map(str, rows))


def load_afresh(db, name, rows):
    """The graph that today's code makes of these rows in one load."""
    return db.load(name, table(name, rows), replace=True, **SAMPLES[name].options)
