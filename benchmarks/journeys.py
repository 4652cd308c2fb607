"""Single-source earliest arrivals on a stored graph, beside TGLib on a graph that it holds in memory."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa

import dbplugin
from benchmarks.graphs import college_messages, random_contacts, stored
from benchmarks.tglib import Peer
from benchmarks.timing import Row, at_most, best_of, check_same, timed

_SOURCES = 200
_ROUNDS = 10


def measure() -> Iterator[Row]:
    yield _single_source("20,000 vertices, 1M contacts", random_contacts(20_000, 1_000_000, 100_000))
    yield _single_source("CollegeMsg", college_messages())


def _single_source(name: str, contacts: pa.Table) -> Row:
    peer = Peer(contacts)
    sources = np.random.default_rng(0).choice(sorted(peer.node_of), _SOURCES, replace=False).tolist()
    with stored(contacts, directed=True, strict=True) as path, dbplugin.connect(path) as db:
        graph, latest = db.graph("g"), np.max(contacts["time"].to_numpy())
        for source in sources[:20]:
            _check(graph.reachable(source), peer, source, latest)

        def ours() -> None:
            for source in sources:
                graph.reachable(source)

        def theirs() -> None:
            for source in sources:
                peer.arrival_times(source)

        # In turns, so that a busy moment slows both sides.
        rounds = [(timed(ours)[0], timed(theirs)[0]) for _ in range(_ROUNDS)]
        first_call, _ = best_of(lambda: db.graph("g").reachable(sources[0]))
    our_seconds, their_seconds = np.min(rounds, axis=0).tolist()
    return Row(
        f"{_SOURCES} single-source searches, {name}",
        our_seconds,
        "TGLib earliest_arrival_times",
        their_seconds,
        at_most(1),
        f"with Arrow tables; a first call, which reads the graph, takes {first_call * 1000:.0f} ms",
    )


def _check(reached: pa.Table, peer: Peer, source: int, latest: int) -> None:
    times = list(peer.arrival_times(source))
    starts = {vertex: times[node] - 1 for vertex, node in peer.node_of.items() if vertex != source}
    check_same(
        f"the arrivals from {source}",
        dict(zip(reached["vertex"].to_pylist(), reached["arrival_time"].to_pylist(), strict=True)),
        {vertex: time for vertex, time in starts.items() if time <= latest},
    )
