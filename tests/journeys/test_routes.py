from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dbplugin.journeys.routes import KINDS, route
from dbplugin.journeys.search import Search
from dbplugin.model.contacts import ContactArrays, Contacts, Rule
from tests.brute import Network, networks

RANKS = {
    "foremost": lambda departure, arrival, hops: (arrival, -departure, hops),
    "latest": lambda departure, arrival, hops: (-departure, arrival, hops),
    "shortest": lambda departure, arrival, hops: (hops, arrival),
    "fastest": lambda departure, arrival, hops: (arrival - departure, arrival, hops),
}


def every_journey(network, source, first, last):
    """For each vertex, the (departure, arrival, hops) of all journeys to it of fewer than n hops."""
    arcs = {vertex: [] for vertex in range(network.n)}
    for step in range(first, last + 1):
        for src, dst in network.arcs[step]:
            arcs[src].append((dst, step))
    journeys = {vertex: [] for vertex in range(network.n)}
    ends = {(dst, step, step) for dst, step in arcs[source]}
    for hops in range(1, network.n):
        for vertex, departure, arrival in ends:
            journeys[vertex].append((departure, arrival, hops))
        ends = {
            (dst, departure, step)
            for vertex, departure, arrival in ends
            for dst, step in arcs[vertex]
            if step >= arrival + network.strict
        }
    return journeys


def hops_of(search, *question):
    found = route(search, *question)
    return found and (found.vertices.tolist(), found.steps.tolist())


@st.composite
def ladders(draw):
    """Only near vertices meet, so that journeys take many hops and rival paths differ in length."""
    random = draw(st.randoms(use_true_random=True))
    n, steps, rows = 8, 18, []
    for _ in range(random.randint(12, 40)):
        src, first = random.randrange(n - 1), random.randint(1, steps)
        last = min(steps, first + random.choice([0, 0, 2, 6, steps]))
        rows.append((src, min(n - 1, src + random.choice([1, 1, 2])), first, last))
    return Network(n, steps, tuple(rows))


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("strict", [False, True])
@given(network=networks(max_vertices=7) | ladders(), random=st.randoms(use_true_random=True))
def test_every_journey_is_real_optimal_and_independent_of_row_order(network, random, directed, strict):
    network = replace(network, directed=directed, strict=strict)
    rows = [
        (b, a, *span) if not directed and random.random() < 0.5 else (a, b, *span)
        for a, b, *span in network.rows
    ]
    random.shuffle(rows)
    search, shuffled = Search(network.contacts()), Search(replace(network, rows=tuple(rows)).contacts())
    some_window = sorted(random.choices(range(1, network.steps + 1), k=2))
    for src, (first, last) in [(0, (1, network.steps)), (random.randrange(network.n), some_window)]:
        for dst, rivals in every_journey(network, src, first, last).items():
            for kind, rank in RANKS.items():
                found = hops_of(search, kind, src, dst, first, last)
                assert found == hops_of(shuffled, kind, src, dst, first, last)
                if src == dst:
                    continue
                if not rivals:
                    assert found is None
                    continue
                vertices, steps = found
                assert (vertices[0], vertices[-1]) == (src, dst)
                assert len(set(vertices)) == len(vertices)
                assert first <= steps[0] and steps[-1] <= last
                assert all(earlier + strict <= later for earlier, later in pairwise(steps))
                assert all(
                    arc in network.arcs[step] for arc, step in zip(pairwise(vertices), steps, strict=True)
                )
                assert rank(steps[0], steps[-1], len(steps)) == min(rank(*rival) for rival in rivals)


def test_the_four_kinds_can_all_differ():
    paths = {
        "foremost": ([0, 1, 2, 9], [1, 2, 5]),
        "shortest": ([0, 3, 9], [2, 12]),
        "fastest": ([0, 4, 5, 9], [7, 8, 9]),
        "latest": ([0, 6, 7, 9], [10, 11, 20]),
    }
    rows = [
        (*arc, step, step)
        for path, steps in paths.values()
        for arc, step in zip(pairwise(path), steps, strict=True)
    ]
    search = Search(Network(10, 20, tuple(rows), directed=True).contacts())
    assert {kind: hops_of(search, kind, 0, 9, 1, 20) for kind in KINDS} == paths


def test_a_short_path_that_ended_earlier_can_be_faster_than_a_long_one_still_open():
    short, long = [(0, 3, 1, 8)], [(0, 1, 1, 20), (1, 2, 1, 20), (2, 3, 1, 20)]
    search = Search(Network(5, 20, (*short, *long, (3, 4, 10, 10)), True, True).contacts())
    assert hops_of(search, "fastest", 0, 4, 1, 20) == ([0, 3, 4], [8, 10])


@pytest.mark.parametrize("kind", KINDS)
def test_the_number_of_steps_costs_nothing(kind):
    end = 10**16
    rows = ((0, 1, 1, end), (1, 2, 1, end), (2, 3, end // 2, end))
    arrival = end if kind == "latest" else end // 2
    steps = [1, 2, arrival] if kind == "shortest" else [arrival - 2, arrival - 1, arrival]
    assert hops_of(Search(Network(4, end, rows, True, True).contacts()), kind, 0, 3, 1, end) == (
        [0, 1, 2, 3],
        steps,
    )


@pytest.mark.parametrize("kind", KINDS)
def test_a_journey_of_very_many_hops(kind):
    n = 200_000
    tails, once = np.arange(n - 1)[::-1], np.ones(n - 1, np.int64)
    contacts = Contacts.of(n, Rule(False, False), 1, 1, ContactArrays(tails, tails + 1, once, once))
    assert np.array_equal(route(Search(contacts), kind, 0, n - 1, 1, 1).vertices, np.arange(n))
