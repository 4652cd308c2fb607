from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dbplugin.journeys.search import Search
from tests.brute import Network, networks


def found(search, vertices, *question):
    vertices, steps = search(np.array(vertices, np.int32), *question)
    return list(zip(vertices.tolist(), steps.tolist(), strict=True))


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("strict", [False, True])
@given(network=networks(max_vertices=8), random=st.randoms(use_true_random=True))
def test_one_search_answers_every_window_both_ways(network, random, directed, strict):
    network = replace(network, directed=directed, strict=strict)
    search = Search(network.contacts())
    for _ in range(3):
        first, last = sorted(random.choices(range(1, network.steps + 1), k=2))
        ends = random.sample(range(network.n), random.randint(0, min(3, network.n)))
        closure = network.closure(first, last)
        arrivals, departures = {}, {}
        for (src, dst), (arrival, departure) in closure.items():
            if src in ends and dst not in ends:
                arrivals[dst] = min(arrival, arrivals.get(dst, last))
            if dst in ends and src not in ends:
                departures[src] = max(departure, departures.get(src, first))
        assert found(search.arrivals, ends, first, last) == sorted(arrivals.items())
        assert found(search.departures, ends, first, last) == sorted(departures.items())


@pytest.mark.parametrize(("strict", "expected"), [(False, [(1, 1), (2, 1), (3, 1)]), (True, [(1, 1)])])
def test_a_chain_within_a_step_is_followed_against_the_order_of_its_rows(strict, expected):
    network = Network(4, 1, ((2, 3, 1, 1), (1, 2, 1, 1), (0, 1, 1, 1)), True, strict)
    assert found(Search(network.contacts()).arrivals, [0], 1, 1) == expected


def test_the_number_of_steps_costs_nothing():
    end = 10**16
    search = Search(
        Network(4, end, ((0, 1, 1, end), (1, 2, 1, end), (2, 3, end - 5, end)), True, True).contacts()
    )
    assert found(search.arrivals, [0], 1, end) == [(1, 1), (2, 2), (3, end - 5)]
    assert found(search.departures, [3], 1, end) == [(0, end - 2), (1, end - 1), (2, end)]
