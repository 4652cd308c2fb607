"""Reach and closure beside TGLib. `db.graph` gives a new handle, so each call reads the database again."""

from collections.abc import Iterator

import numpy as np

import dbplugin
from benchmarks.graphs import college_messages, never_complete, random_contacts, stored
from benchmarks.tglib import Peer
from benchmarks.timing import Row, best_of, check_same, faster

SAMPLE = 200


def measure() -> Iterator[Row]:
    yield _generated_reach()
    contacts = college_messages()
    peer = Peer(contacts)
    with stored(contacts, directed=True, strict=True) as path, dbplugin.connect(path) as db:
        ours, reach = best_of(lambda: db.graph("g").reach())
        vertices = reach["vertex"].to_pylist()
        theirs, counts = best_of(lambda: [peer.reaches(vertex) for vertex in vertices], 3)
        check_same("reach", reach["reaches"].to_pylist(), counts)
        yield Row("`reach()`, CollegeMsg", ours, "TGLib, every source", theirs, faster(10))

        ours, closure = best_of(lambda: db.graph("g").closure())
        theirs, times = best_of(lambda: [peer.arrival_times(vertex) for vertex in vertices], 3)
        matrix = np.array(times)[:, [peer.node_of[vertex] for vertex in vertices]]
        reached = (matrix <= peer.lifetime[1] + 1) & ~np.eye(len(vertices), dtype=bool)
        check_same("earliest arrivals", closure["arrival_time"].to_numpy() + 1, matrix[reached])
        yield Row("`closure()`, CollegeMsg", ours, "TGLib, arrivals only", theirs, faster(2))


def _generated_reach() -> Row:
    contacts = never_complete(random_contacts(20_000, 1_000_000, steps=1_000_000))
    peer = Peer(contacts)
    with stored(contacts, directed=True, strict=True) as path, dbplugin.connect(path) as db:
        ours, reach = best_of(lambda: db.graph("g").reach())
    sample = reach.take(np.arange(0, len(reach), len(reach) // SAMPLE))
    theirs, counts = best_of(lambda: [peer.reaches(vertex) for vertex in sample["vertex"].to_pylist()], 3)
    check_same("reach", sample["reaches"].to_pylist(), counts)
    beside = f"TGLib, {len(sample)} sources, scaled"
    return Row(
        "`reach()`, 20,000 vertices, 1M contacts", ours, beside, theirs * len(reach) / len(sample), faster(40)
    )
