"""Reach and closure beside TGLib. `db.graph` gives a new handle, so each call reads the database again."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa

import dbplugin
from benchmarks.graphs import college_messages, never_complete, random_contacts, stored, with_arrivals
from benchmarks.tglib import Peer
from benchmarks.timing import Row, check_same, medians

SAMPLE = 200


def measure() -> Iterator[Row]:
    contacts = never_complete(random_contacts(20_000, 1_000_000, steps=1_000_000))
    yield _sampled_reach("`reach()`; 20,000 vertices, 1M contacts", contacts, strict=True)
    travelling = with_arrivals(contacts, longest=10_000)
    yield _sampled_reach("the same with travel times", travelling, time="time", arrival="arrival")
    yield from _college()


def _college() -> Iterator[Row]:
    contacts = college_messages()
    peer = Peer(contacts)
    vertices = sorted(peer.node_of)
    with stored(contacts, directed=True, strict=True) as path, dbplugin.connect(path) as db:
        held = db.graph("g")
        (ours, reach), (theirs, counts), (limited, _), (again, _) = medians(
            lambda: db.graph("g").reach(),
            lambda: [peer.reaches(vertex) for vertex in vertices],
            lambda: db.graph("g").reach(max_wait="1d"),
            held.reach,
            repeats=15,
        )
        check_same("reach", reach["reaches"].to_pylist(), counts)
        yield Row("`reach()`, CollegeMsg", ours, "TGLib, every source", theirs)
        yield Row("the same with the contacts held in memory, as TGLib's are", again, "the same", theirs)
        yield Row('`reach(max_wait="1d")`, CollegeMsg', limited, "`reach()`", ours)

        (ours, closure), (theirs, times) = medians(
            lambda: db.graph("g").closure(),
            lambda: [peer.arrival_times(vertex) for vertex in vertices],
            repeats=15,
        )
    matrix = np.array(times)[:, [peer.node_of[vertex] for vertex in vertices]]
    reached = (matrix <= peer.lifetime[1] + 1) & ~np.eye(len(vertices), dtype=bool)
    check_same("earliest arrivals", closure["arrival_time"].to_numpy() + 1, matrix[reached])
    yield Row("`closure()`, CollegeMsg", ours, "TGLib, arrivals only", theirs)


def _sampled_reach(work: str, contacts: pa.Table, **options: Any) -> Row:
    peer = Peer(contacts)
    vertices = sorted(peer.node_of)
    sample = vertices[:: len(vertices) // SAMPLE]
    with stored(contacts, directed=True, **options) as path, dbplugin.connect(path) as db:
        (ours, reach), (theirs, counts) = medians(
            lambda: db.graph("g").reach(), lambda: [peer.reaches(vertex) for vertex in sample]
        )
    check_same("reach", reach["reaches"].to_pylist()[:: len(vertices) // SAMPLE], counts)
    return Row(work, ours, f"TGLib, {len(sample)} sources, scaled", theirs * len(vertices) / len(sample))
