"""Centrality beside TGLib. Each call reads the database again."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pytglib as tglib

import dbplugin
from benchmarks.graphs import college_messages, stored
from benchmarks.tglib import Peer
from benchmarks.timing import Row, check_same, medians

BETWEENNESS = 4_645_273
"""The sum for CollegeMsg, by Viennot's tempograph."""


def measure() -> Iterator[Row]:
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
