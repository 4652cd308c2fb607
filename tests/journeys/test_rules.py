"""The all-pairs sweeps under travel times and waiting limits, against the brute force over crossings."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dbplugin.journeys import closure
from dbplugin.journeys.reach import reach
from dbplugin.journeys.replay import carry_departure, carry_hops, lanes_of
from dbplugin.journeys.schedule import Schedule
from tests.brute_rules import RuledNetwork, ruled_networks
from tests.in_memory import ROOMY
from tests.journeys.networks import any_ruled, lasting_networks
from tests.journeys.test_closure import any_workers, as_pairs, everyone


@given(any_ruled, any_workers)
def test_closure_and_reach(network, workers):
    pairs, contacts = network.closure(), network.contacts()
    assert as_pairs(closure.closure_blocks(contacts, everyone(network), workers)) == pairs
    found = reach(contacts, workers)
    assert found.reaches.tolist() == [sum(src == v for src, _ in pairs) for v in range(network.n)]
    assert found.reached_by.tolist() == [sum(dst == v for _, dst in pairs) for v in range(network.n)]
    connected = len(pairs) == network.n * (network.n - 1)
    assert found.connected_at == (max([1, *(first for first, _ in pairs.values())]) if connected else None)


@given(ruled_networks(), any_workers, st.data())
def test_closure_from_chosen_sources_in_a_window(network, workers, data):
    sources = sorted(data.draw(st.sets(st.integers(0, network.n - 1), min_size=1)))
    first, last = sorted(data.draw(st.tuples(*[st.integers(1, network.steps)] * 2)))
    window = network.contacts().window(first, last)
    assert as_pairs(closure.closure_blocks(window, np.array(sources, np.int32), workers)) == {
        pair: steps for pair, steps in network.closure(first, last).items() if pair[0] in sources
    }


def best_by_pair(network, measure):
    best = {}
    for src in range(network.n):
        for (dst, departure, arrival), hops in network.journeys(src).items():
            value = measure(departure, arrival, hops)
            if src != dst:
                best[src, dst] = min(best.get((src, dst), value), value)
    return best


@given(any_ruled)
def test_hops_can_be_counted(network):
    schedule = pickle.loads(pickle.dumps(Schedule(network.contacts(), ROOMY.memory, hops=True)))
    rows, lane_of = schedule.new_rows(network.n, np.uint8), lanes_of(schedule, range(network.n))
    rows[:] = 255
    for piece in schedule:
        for hand_over in range(len(piece.senders)):
            carry_hops(rows, piece, hand_over, lane_of)
    found = {(u, v): rows[v, u] for u, v in np.ndindex(network.n, network.n) if u != v and rows[v, u] < 255}
    assert found == best_by_pair(network, lambda departure, arrival, hops: hops)


@given(any_ruled)
def test_stages_say_how_long_journeys_take(network):
    schedule, fastest = Schedule(network.contacts(), ROOMY.memory), {}
    rows, lane_of = schedule.new_rows(network.n, np.int64), lanes_of(schedule, range(network.n))
    for piece in schedule:
        for hand_over, dst in enumerate(piece.receivers.tolist()):
            stage = np.searchsorted(piece.ends, hand_over, side="right")
            carry_departure(rows, piece, hand_over, lane_of, piece.late[stage])
            for src, left in enumerate(rows[dst, : network.n].tolist()):
                if left and src != dst < network.n:
                    took = (piece.late if left >= piece.opened[stage] else piece.early)[stage] - left
                    fastest[src, dst] = min(fastest.get((src, dst), took), took)
    assert fastest == best_by_pair(network, lambda departure, arrival, hops: arrival - departure)
    assert sum(len(piece.ends) for piece in schedule) <= schedule.stage_count


@given(lasting_networks(), st.sampled_from([2, 3, 1000]))
def test_lasting_contacts_cost_by_their_events(network, max_wait):
    scale = 10**9
    rows = tuple((src, dst, first * scale, last * scale) for src, dst, first, last in network.rows)
    stretched = replace(network, rows=rows, steps=network.steps * scale, max_wait=max_wait)
    assert Schedule(stretched.contacts(), ROOMY.memory).stage_count < 5000


@pytest.mark.parametrize(("leaves", "reached"), [(10**9, True), (10**9 + 1, False)])
def test_what_must_keep_moving_swings_along_an_edge(leaves, reached):
    rows = ((0, 1, 1, 1), (1, 2, 2, 2 * 10**9), (1, 3, leaves, leaves))
    network = RuledNetwork(4, 2 * 10**9, rows, strict=True, max_wait=1)
    assert (
        (0, 3) in as_pairs(closure.closure_blocks(network.contacts(), everyone(network), ROOMY))
    ) == reached


def test_rows_follow_the_contacts_and_not_the_limit():
    rows = tuple((step % 3, (step + 1) % 3, step * 10**6, step * 10**6 + 10**8) for step in range(1, 301))
    for travels in (False, True):
        network = RuledNetwork(3, 10**9, rows, directed=True, max_wait=10**8, travels=travels)
        assert Schedule(network.contacts(), ROOMY.memory).row_count < 2 * len(rows)
