import tracemalloc
from itertools import pairwise
from math import comb

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dbplugin.analysis.centrality import MEASURES
from dbplugin.centrality import measures
from dbplugin.runtime.workers import Workers
from tests.brute_rules import RuledNetwork, ruled_networks
from tests.centrality import brute
from tests.journeys.networks import lasting_networks

CLOSENESSES = MEASURES[:3]


def measured(contacts, names=MEASURES, threads=1):
    return measures.centralities(contacts, names, Workers(threads))


@given(ruled_networks(max_vertices=6, max_steps=10) | lasting_networks(), st.data())
def test_every_measure_is_the_brute_force_s(network, data):
    first = data.draw(st.sampled_from([1, 1, (network.steps + 2) // 3]))
    last = data.draw(st.sampled_from([network.steps, max(first, network.steps - 2)]))
    contacts, expected = network.contacts().window(first, last), brute.centralities(network, first, last)
    for names in (["betweenness"], CLOSENESSES):
        for name, values in measured(contacts, names).items():
            assert values == pytest.approx(expected[name], rel=1e-12), name


def test_under_a_waiting_limit_each_visit_counts():
    # The only way from 0 to 3 goes round by 2, so it passes 1 twice.
    rows = ((0, 1, 1, 1), (1, 2, 2, 2), (2, 1, 3, 3), (1, 3, 4, 4))
    network = RuledNetwork(4, 4, rows, directed=True, max_wait=1)
    assert measured(network.contacts())["betweenness"].tolist() == [0, 1 + 2 + 1, 1, 0]


def test_counts_past_any_float_give_exact_shares():
    """Two ways lead from the start to the end, and have so many journeys that a float holds neither count."""
    hops, steps = 150, 9_000
    assert comb(steps, hops) > 10**320
    ways = [[0, *range(2, hops + 1), 1], [0, *range(hops + 1, 2 * hops), 1]]
    rows = [
        (src, dst, 1, last)
        for way, last in zip(ways, (steps, steps - 30), strict=True)
        for src, dst in pairwise(way)
    ]
    contacts = RuledNetwork(2 * hops, steps, tuple(rows), directed=True, strict=True).contacts()
    found = measures.visits(measures.hop_graph(contacts), np.array([0, 2], np.int32))
    share = comb(steps, hops) / (comb(steps, hops) + comb(steps - 30, hops))
    assert found.betweenness[hops] == pytest.approx(share + 1, rel=1e-9)
    assert found.betweenness[2 * hops - 1] == pytest.approx(1 - share, rel=1e-9)


def test_more_hops_than_a_byte_holds():
    n = 300
    chain = RuledNetwork(n, n, tuple((v, v + 1, v + 1, v + 1) for v in range(n - 1)), directed=True)
    found = measured(chain.contacts(), CLOSENESSES, threads=2)
    expected = [sum(1 / hops for hops in range(1, n - vertex)) / (n - 1) for vertex in range(n)]
    assert found["closeness_shortest"] == pytest.approx(expected)
    assert found["closeness_fastest"] == pytest.approx(expected)


def test_memory_is_not_that_of_all_pairs():
    n = 6_000
    chain = RuledNetwork(
        n, n, tuple((v, v + 1, n - v, n - v) for v in range(n - 1)), directed=True
    ).contacts()
    measured(chain.window(1, 2))
    tracemalloc.start()
    found = measures.centralities(chain, MEASURES, Workers(1, memory=2**24))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert found["closeness_fastest"].sum() == pytest.approx(1)
    assert peak < 2**24 < n * n


def test_steps_past_32_bits():
    rows = ((0, 1, 5, 5), (1, 2, 2**40, 2**40))
    found = measured(RuledNetwork(3, 2**40, rows, directed=True, max_wait=2**40 - 5).contacts())
    assert found["closeness_fastest"][0] - 0.5 == pytest.approx(0.5 / (2**40 - 4), rel=1e-3, abs=0)
    assert found["betweenness"].tolist() == [0, 1, 0]
