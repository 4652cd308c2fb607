"""Centrality beside TGLib, and how it and periods grow. Each call reads the database again."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pyarrow as pa
import pytglib as tglib

import dbplugin
from benchmarks.graphs import college_messages, random_contacts, stored
from benchmarks.tglib import Peer
from benchmarks.timing import Row, check_same, medians

BETWEENNESS = 4_645_273
"""The sum for CollegeMsg, by Viennot's tempograph."""


def measure() -> Iterator[Row]:
    yield from _beside_tglib()
    yield _growth("`centrality()`, 300 vertices", 300, 100_000, lambda graph: graph.centrality())
    yield _growth(
        "`periods()`, 5,000 periods, 100,000 vertices", 100_000, 2_000_000, lambda graph: graph.periods(200)
    )


def _beside_tglib() -> Iterator[Row]:
    contacts = college_messages()
    peer = Peer(contacts)
    with stored(contacts, directed=True, strict=True) as path, dbplugin.connect(path) as db:
        names = ("closeness_fastest", "closeness_shortest", "betweenness")
        kinds = (tglib.Distance_Type.Fastest, tglib.Distance_Type.Minimum_Hops)
        *ours, fastest, shortest = medians(
            *(partial(lambda name: db.graph("g").centrality(name), name) for name in names),
            *(partial(tglib.temporal_closeness, peer.graph, kind) for kind in kinds),
        )
    for name, (seconds, rows), (their_seconds, values) in zip(names, ours, (fastest, shortest), strict=False):
        theirs = np.array(list(values))[[peer.node_of[vertex] for vertex in rows["vertex"].to_pylist()]]
        check_same(name, np.allclose(rows[name].to_numpy() * (len(rows) - 1), theirs), True)
        yield Row(f"`{name}`, CollegeMsg", seconds, "TGLib, every vertex", their_seconds)
    seconds, rows = ours[-1]
    check_same("betweenness", round(rows["betweenness"].to_numpy().sum()), BETWEENNESS)
    yield Row("`betweenness`, CollegeMsg", seconds, "TGLib's shortest closeness", shortest[0])


def _growth(work: str, vertices: int, contacts: int, call: Callable[[dbplugin.Graph], pa.Table]) -> Row:
    with dbplugin.connect(":memory:") as db:
        for name, count in (("more", contacts), ("fewer", contacts // 10)):
            db.load(name, random_contacts(vertices, count, steps=1_000_000), directed=True, strict=True)
        more, fewer = medians(lambda: call(db.graph("more")), lambda: call(db.graph("fewer")), repeats=3)
    return Row(f"{work}, {contacts:,} contacts", more[0], "a tenth of the contacts", fewer[0])
