"""Single-source earliest arrivals on a stored graph, beside TGLib on a graph that it holds in memory."""

from collections.abc import Iterator
from itertools import count

import numpy as np
import pyarrow as pa

import dbplugin
from benchmarks.graphs import college_messages, random_contacts, stored
from benchmarks.tglib import Peer
from benchmarks.timing import Row, check_same, duration, medians

_SOURCES = 200


def measure() -> Iterator[Row]:
    yield _single_source("20,000 vertices, 1M contacts", random_contacts(20_000, 1_000_000, 100_000))
    yield _another_filter()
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

        (our_seconds, _), (their_seconds, _) = medians(ours, theirs, repeats=9)
        [(first_call, _)] = medians(lambda: db.graph("g").reachable(sources[0]))
    work = f"{_SOURCES} calls of `reachable`, {name}"
    remark = f"a first call, which reads the graph, takes {duration(first_call)}"
    return Row(work, our_seconds, "TGLib's earliest arrivals", their_seconds, remark)


def _another_filter() -> Row:
    contacts = random_contacts(20_000, 1_000_000, 100_000)
    contacts = contacts.append_column("amount", [np.random.default_rng(1).integers(0, 2000, len(contacts))])
    bounds = count(1000)
    with stored(contacts, directed=True, keep="amount") as path, dbplugin.connect(path) as db:
        held = db.graph("g")
        (again, _), (first, _) = medians(
            lambda: held.reachable(0, where=f"amount > {next(bounds)}"),
            lambda: db.graph("g").reachable(0, where=f"amount > {next(bounds)}"),
        )
    return Row("`reachable` with another `where`, 1M contacts", again, "a first one, which reads them", first)


def _check(reached: pa.Table, peer: Peer, source: int, latest: int) -> None:
    times = list(peer.arrival_times(source))
    starts = {vertex: times[node] - 1 for vertex, node in peer.node_of.items() if vertex != source}
    check_same(
        f"the arrivals from {source}",
        dict(zip(reached["vertex"].to_pylist(), reached["arrival_time"].to_pylist(), strict=True)),
        {vertex: time for vertex, time in starts.items() if time <= latest},
    )
