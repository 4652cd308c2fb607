"""The index as arrays: its paths are the journeys, also once it is extended."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dbplugin.journeys.index import ENTRY, NO_STEP, index_of, joined
from dbplugin.journeys.index_crossings import crossings_of
from dbplugin.parameters.presence import presence
from tests.brute_rules import RuledNetwork, ruled_networks


def crossings(network, earlier=None):
    contacts = network.contacts()
    if not network.travels:
        contacts = presence(contacts).spells
    return crossings_of(contacts, earlier and earlier.crossings(), lambda count: None, in_runs=True)


def built(network):
    return index_of(crossings(network), network.contacts().rule, network.n)


def searched(index, root, backward, first, last):
    """As the Cypher does it."""
    vertex, links = index.stops.vertex.tolist(), defaultdict(list)
    for src, dst, departure, arrival in zip(*(column.tolist() for column in index.links), strict=True):
        inside = departure != NO_STEP and departure >= first and arrival <= last
        near, far, step = (dst, src, min(departure, last)) if backward else (src, dst, max(arrival, first))
        if inside or vertex[far] == root:
            links[near].append((far, step))
    waiting = np.flatnonzero((index.stops.vertex == root) & (index.stops.step == ENTRY)).tolist()
    seen, steps = set(waiting), defaultdict(list)
    while waiting:
        for stop, step in links[waiting.pop()]:
            steps[vertex[stop]].append(step)
            if stop not in seen:
                seen.add(stop)
                waiting.append(stop)
    return {other: (max if backward else min)(found) for other, found in steps.items() if other != root}


def check(index, network, random):
    for first, last in (1, network.steps), sorted(random.choices(range(1, network.steps + 1), k=2)):
        closure = network.closure(first, last).items()
        for root in range(network.n):
            assert searched(index, root, False, first, last) == {
                v: a for (u, v), (a, _) in closure if u == root
            }
            assert searched(index, root, True, first, last) == {
                u: d for (u, v), (_, d) in closure if v == root
            }


@given(ruled_networks(max_steps=10), st.randoms(use_true_random=True))
def test_paths_are_journeys_before_and_after_any_rows_are_added(network, random):
    check(built(network), network, random)
    share = random.random()
    earlier = built(replace(network, rows=tuple(row for row in network.rows if random.random() < share)))
    index = index_of(crossings(network, earlier), network.contacts().rule, network.n, earlier.stops)
    count = len(earlier.stops.step)
    assert all((new[:count] == old).all() for new, old in zip(index.stops, earlier.stops, strict=True))
    # The stored links stay only if each of their crossings does.
    if set(zip(*earlier.crossings(), strict=True)) <= set(zip(*index.crossings(), strict=True)):
        index = index._replace(links=joined([earlier.links, index.links]))
    check(index, network, random)


@pytest.mark.parametrize(("max_wait", "most"), [(None, 2), (0, 6), (3, 6), (40, 6), (10**9, 6)])
@pytest.mark.parametrize("n", [3, 300])
def test_its_size_follows_the_contacts(max_wait, most, n):
    src, dst, step = np.random.default_rng(0).integers([0, 0, 1], [n, n, 10**4], (5_000, 3)).T.tolist()
    network = RuledNetwork(n, 10**4, tuple(zip(src, dst, step, step, strict=True)), True, False, max_wait)
    assert len(built(network).links.src) <= most * len(src) + n


def test_a_long_contact_is_a_few_runs():
    life = 10**12
    index = built(RuledNetwork(3, life, ((0, 1, 1, life), (1, 2, 500, 10**9))))
    assert len(index.links.src) < 30
    assert searched(index, 0, False, 7, life) == {1: 7, 2: 500}
    assert searched(index, 2, True, 1, 10**10) == {0: 10**9, 1: 10**9}


@pytest.mark.parametrize("strict", [False, True])
def test_too_many_crossings_are_refused_before_they_are_made(strict):
    """Contacts that never end, each of which cuts all the earlier ones."""
    network = RuledNetwork(10**4, 10**12, tuple((0, v, v, 10**12) for v in range(1, 10**4)), strict=strict)

    def check_count(count):
        if count > 10**5:
            raise OverflowError

    with pytest.raises(OverflowError):
        crossings_of(network.contacts(), None, check_count, in_runs=True)
