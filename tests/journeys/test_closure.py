from contextlib import contextmanager

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dbplugin.journeys import closure
from dbplugin.journeys.reach import SOURCES_PER_LINE, reach
from dbplugin.journeys.schedule import Schedule
from dbplugin.runtime.progress import shown_by
from dbplugin.runtime.workers import Workers
from tests.brute import Network, networks
from tests.in_memory import CRAMPED, ROOMY
from tests.journeys.set_based import transitive_closure

any_workers = st.sampled_from([ROOMY, CRAMPED])


def as_pairs(blocks):
    rows = [
        zip(*(column.tolist() for column in closure.rows_of(block, np.arange(7))), strict=True)
        for block in blocks
    ]
    return {(src, dst): (arrival, departure) for block in rows for src, dst, arrival, departure in block}


def everyone(network):
    return np.arange(network.n, dtype=np.int32)


@given(networks(7, 30), any_workers)
def test_closure(network, workers):
    assert (
        as_pairs(closure.closure_blocks(network.contacts(), everyone(network), workers)) == network.closure()
    )


@given(networks(7, 30))
def test_the_pairs_are_those_of_the_papers_algorithm(network):
    snapshots = [network.arcs[step] for step in range(1, network.steps + 1)]
    found = as_pairs(closure.closure_blocks(network.contacts(), everyone(network), ROOMY))
    assert set(found) == transitive_closure(range(network.n), snapshots, network.strict)


@given(networks(7, 30), any_workers, st.data())
def test_closure_from_chosen_sources_in_a_window(network, workers, data):
    sources = sorted(data.draw(st.sets(st.integers(0, network.n - 1), min_size=1)))
    first, last = sorted(data.draw(st.tuples(*[st.integers(1, network.steps)] * 2)))
    blocks = closure.closure_blocks(
        network.contacts().window(first, last), np.array(sources, np.int32), workers
    )
    assert as_pairs(blocks) == {
        pair: steps for pair, steps in network.closure(first, last).items() if pair[0] in sources
    }


@given(networks(7, 30), any_workers)
def test_reach(network, workers):
    found, pairs = reach(network.contacts(), workers), network.closure()
    assert found.reaches.tolist() == [sum(src == v for src, _ in pairs) for v in range(network.n)]
    assert found.reached_by.tolist() == [sum(dst == v for _, dst in pairs) for v in range(network.n)]
    assert found.connected_at == network.value("connected_at")
    assert found.unmet == next((pair for pair in network.pairs if pair not in pairs), None)


@pytest.mark.parametrize(("directed", "strict"), [(False, False), (False, True), (True, False), (True, True)])
def test_many_blocks_agree_with_single_sources(directed, strict):
    n, random = 1100, np.random.default_rng(1)
    table = np.column_stack([random.integers(0, n, (4000, 2)), *[random.integers(1, 13, 4000)] * 2])
    network = Network(n, 12, tuple(map(tuple, table.tolist())), directed, strict)
    whole = closure.joined(closure.closure_blocks(network.contacts(), everyone(network), ROOMY))
    for source in (0, 511, 512, 1099):
        arrivals = network.arrivals(source, 1, 12)
        assert whole.arrival[source].tolist() == [arrivals.get(vertex, 0) for vertex in range(n)]
    carried = closure.joined(closure.closure_blocks(network.contacts(), everyone(network)[1:], ROOMY))
    assert np.array_equal(carried.departure * (carried.arrival > 0), whole.departure[1:])
    found = reach(network.contacts(), CRAMPED)
    assert found.reaches.tolist() == np.count_nonzero(whole.arrival, axis=1).tolist()
    assert found.reached_by.tolist() == np.count_nonzero(whole.arrival, axis=0).tolist()


def test_blocks_that_share_a_task():
    n, random = 18_000, np.random.default_rng(2)
    rows = tuple((*random.integers(0, n, 2).tolist(), step, step) for step in range(1, 20_001))
    sources = [{vertex} for vertex in range(n)]
    for src, dst, _, _ in rows:
        sources[dst] |= sources[src]
    contacts, tasks = Network(n, len(rows), rows, directed=True).contacts(), []

    @contextmanager
    def display(description, total):
        tasks.append(total)
        yield lambda _: None

    with shown_by(display):
        early = reach(contacts.window(1, 9_000), Workers(1, 2**22), count=False, keep=True)
    assert tasks[0] < n // SOURCES_PER_LINE
    found = reach(contacts.window(9_001, len(rows)), Workers(1, 2**22), known=early.predecessors)
    assert found.reached_by.tolist() == [len(others) - 1 for others in sources]
    assert found.reaches.tolist() == (np.bincount([u for others in sources for u in others]) - 1).tolist()
    assert found.unmet == (0, next(vertex for vertex in range(n) if 0 not in sources[vertex]))


def test_counts_above_what_a_byte_tally_holds():
    n = 20_000
    star = tuple((0, vertex, 1, 1) for vertex in range(1, n))
    found = reach(Network(n, 1, star, directed=True).contacts(), ROOMY)
    assert found.reaches.tolist() == [n - 1] + [0] * (n - 1)


def test_the_sweep_stops_once_everyone_has_met(monkeypatch):
    rows = tuple((0, 1, step, step) for step in range(1, 200_001))
    pieces, record = [], closure._record_arrivals
    monkeypatch.setattr(
        closure, "_record_arrivals", lambda *arguments: pieces.append(1) or record(*arguments)
    )
    network = Network(2, len(rows), rows)
    found = as_pairs(closure.closure_blocks(network.contacts(), everyone(network), ROOMY))
    assert found == {(0, 1): (1, 200_000), (1, 0): (1, 200_000)}
    assert len(pieces) == 2


def test_a_long_strict_segment_is_compiled_a_piece_at_a_time():
    ring = Network(400, 10**6, tuple((v, (v + 1) % 400, 1, 10**6) for v in range(400)), strict=True)
    pieces = list(Schedule(ring.contacts(), 2**22))
    assert max(len(piece.senders) for piece in pieces) < 2**15
    assert [step for piece in pieces for step in piece.early] == list(range(1, 801))


@given(networks(7, 30), any_workers)
def test_pieces_in_reverse(network, workers):
    schedule = Schedule(network.contacts(), workers.memory)
    backwards = [piece.senders.tolist() for piece in reversed(schedule)]
    assert backwards[::-1] == [piece.senders.tolist() for piece in schedule]
