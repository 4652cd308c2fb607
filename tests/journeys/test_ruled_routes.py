"""One source under every rule and limit on hops, against the brute force over crossings."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dbplugin.errors import LimitError
from dbplugin.journeys.routes import KINDS, route
from dbplugin.journeys.search import Search
from dbplugin.model.contacts import NO_LIMIT
from tests.brute_rules import Crossing, RuledNetwork
from tests.journeys.networks import any_ruled, long_journeys
from tests.journeys.test_routes import RANKS
from tests.journeys.test_search import found

networks, randoms = any_ruled | long_journeys(), st.randoms(use_true_random=True)
thorough = settings(max_examples=3 * settings().max_examples)


def questions(network, random):
    yield 1, network.steps, NO_LIMIT
    yield 1, network.steps, random.randint(1, 5)
    yield *sorted(random.choices(range(1, network.steps + 1), k=2)), random.choice([NO_LIMIT, 2, 3])


def crossings_of(search, *question):
    best = route(search, *question)
    columns = best and (best.vertices[:-1], best.vertices[1:], best.steps, best.arrivals)
    return best and [Crossing(*hop) for hop in zip(*(column.tolist() for column in columns), strict=True)]


@thorough
@given(networks, randoms)
def test_arrivals_and_departures(network, random):
    search = Search(network.contacts())
    for first, last, max_hops in questions(network, random):
        ends = random.sample(range(network.n), random.choice([0, 1, 1, 1, min(2, network.n)]))
        arrivals, departures = {}, {}
        for (src, dst), (arrival, departure) in network.closure(first, last, max_hops).items():
            if src in ends and dst not in ends:
                arrivals[dst] = min(arrival, arrivals.get(dst, last))
            if dst in ends and src not in ends:
                departures[src] = max(departure, departures.get(src, first))
        assert found(search.arrivals, ends, first, last, max_hops) == sorted(arrivals.items())
        assert found(search.departures, ends, first, last, max_hops) == sorted(departures.items())


@thorough
@given(networks, randoms)
def test_every_journey_and_cycle_is_real_optimal_and_independent_of_row_order(network, random):
    rows = [
        (b, a, *span) if not network.directed and random.random() < 0.5 else (a, b, *span)
        for a, b, *span in random.sample(network.rows, len(network.rows))
    ]
    search, shuffled = Search(network.contacts()), Search(replace(network, rows=tuple(rows)).contacts())
    for first, last, max_hops in questions(network, random):
        src = random.choice([0, random.randrange(network.n)])
        journeys = network.journeys(src, first, last, max_hops)
        for dst in range(network.n):
            rivals = [(*steps, hops) for (end, *steps), hops in journeys.items() if end == dst]
            for kind, rank in RANKS.items():
                hops = crossings_of(search, kind, src, dst, first, last, max_hops)
                assert hops == crossings_of(shuffled, kind, src, dst, first, last, max_hops)
                assert bool(hops) == bool(rivals)
                if hops:
                    assert (hops[0].src, hops[-1].dst) == (src, dst)
                    assert network.is_journey(hops, first, last)
                    best = min(rank(*rival) for rival in rivals)
                    assert rank(hops[0].departure, hops[-1].arrival, len(hops)) == best


def test_a_journey_goes_to_and_fro_where_it_may_not_wait():
    network = RuledNetwork(4, 9, ((0, 1, 1, 1), (1, 2, 1, 9), (1, 3, 9, 9)), max_wait=2)
    hops = crossings_of(Search(network.contacts()), "shortest", 0, 3, 1, 9)
    assert [(hop.dst, hop.departure) for hop in hops] == [(1, 1), (2, 1), (1, 3), (2, 5), (1, 7), (3, 9)]


@pytest.mark.parametrize("kind", KINDS)
def test_contacts_that_outlast_the_limit_cost_only_what_the_answer_does(kind):
    end = 10**15
    rows = ((0, 1, 1, 1), (1, 2, 1, end), (2, 3, 6, 6), (1, 4, end, end))
    search = Search(RuledNetwork(6, end, rows, max_wait=2).contacts())
    assert found(search.arrivals, [0], 1, end) == [(1, 1), (2, 1), (3, 6), (4, end)]
    assert route(search, kind, 0, 3, 1, end).vertices.tolist() == [0, 1, 2, 1, 2, 3]
    assert route(search, kind, 0, 5, 1, end) is None
    assert route(search, kind, 0, 4, 1, end, 100) is None
    with pytest.raises(LimitError, match="--max-wait"):
        route(search, kind, 0, 4, 1, end)


def test_a_busy_vertex_is_not_scanned_again_for_each_arrival():
    count = 100_000
    rows = [(0, 1, step, step) for step in range(1, count)] + [(1, 2, step, step) for step in range(1, count)]
    search = Search(RuledNetwork(4, count, (*rows, (1, 3, 1, count)), True, max_wait=count // 2).contacts())
    vertices, steps = search.arrivals(np.array([0], np.int32), 1, count, max_hops=3)
    assert (vertices.tolist(), steps.tolist()) == ([1, 2, 3], [1, 1, 1])
