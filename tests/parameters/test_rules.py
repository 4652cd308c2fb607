"""The temporal diameter and `connected_at`, with and without a coverage, under every rule for journeys."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dbplugin.hierarchy import ladder
from dbplugin.model.profile import Optimum
from dbplugin.parameters import coverage
from dbplugin.parameters.temporal_diameter import TemporalDiameter
from tests.brute_rules import RuledNetwork, ruled_networks
from tests.in_memory import CRAMPED, ROOMY, hierarchy_of
from tests.parameters.test_methods import any_workers, lasting_network

with_pairs = ruled_networks().filter(lambda network: network.n > 1)


def optimum(network, needed):
    """The least length at which every window joins that many pairs, and the earliest that fails before it."""
    failing = None
    for length in range(1, network.steps + 1):
        windows = ((first, first + length - 1) for first in range(1, network.steps - length + 2))
        found = next((window for window in windows if len(network.joined(*window)) < needed), None)
        if found is None:
            return Optimum(length, failing)
        failing = found
    return Optimum(None, failing)


def profile(network):
    def best(last):
        whole = (
            k
            for k in range(1, last + 1)
            if len(network.joined(last - k + 1, last)) == network.n * (network.n - 1)
        )
        return next(whole, 0)

    return [best(last) for last in range(1, network.steps + 1)]


def covered(contacts, needed, workers):
    connected_at = coverage.joined(contacts, workers).step_with(needed)
    if connected_at is None:
        return Optimum(None, (contacts.first_step, contacts.last_step))
    return coverage.diameter(contacts, needed, connected_at, workers)


@given(with_pairs, any_workers)
def test_the_profile_and_its_witness(network, workers):
    contacts = network.contacts()
    parameter = TemporalDiameter(network.n, contacts.rule)
    swept = parameter.sweep(contacts, workers)
    assert swept.lengths().tolist() == profile(network)
    found = swept.optimum("min")
    assert found == optimum(network, network.n * (network.n - 1))
    if found.failing:
        src, dst = parameter.witness(contacts, *found.failing, workers)
        assert src != dst
        assert (src, dst) not in network.joined(*found.failing)


@given(with_pairs, any_workers, st.data())
def test_any_number_of_pairs(network, workers, data):
    counts = [0, *(len(network.joined(1, last)) for last in range(1, network.steps + 1))]
    rising = [(step, counts[step]) for step in range(1, len(counts)) if counts[step] > counts[step - 1]]
    assert list(zip(*coverage.joined(network.contacts(), workers), strict=True)) == rising
    needed = data.draw(st.integers(1, counts[-1] + 1))
    assert covered(network.contacts(), needed, workers) == optimum(network, needed)


@pytest.mark.parametrize("seed", range(8))
def test_long_unchanging_stretches_give_the_coverage_that_the_ladder_gives(seed):
    network = lasting_network(seed, n=6, steps=300, contacts=20 + 6 * seed, longest=4)
    for needed in (2, 9, 20):
        parameter = TemporalDiameter(6, network.contacts().rule, needed).parameter()
        walked = ladder.solve(hierarchy_of(network, parameter), 1, network.steps)
        assert covered(network.contacts(), needed, ROOMY) == walked


@pytest.mark.parametrize("seed", range(8))
def test_long_unchanging_stretches_under_a_waiting_limit(seed):
    lasting = lasting_network(seed, n=4, steps=100, contacts=7 + seed, longest=3)
    rows = tuple(
        (src, dst, first // 2 + 1, last // 2) for src, dst, first, last in lasting.rows if first < last
    )
    network = RuledNetwork(4, 50, rows, lasting.directed, lasting.strict, max_wait=1 + seed % 3)
    for needed in (3, 7, 12):
        assert covered(network.contacts(), needed, ROOMY) == optimum(network, needed)


@pytest.mark.parametrize("guesses", [0, 4])
def test_coverage_over_several_blocks_of_sources(guesses, monkeypatch):
    monkeypatch.setattr(coverage, "_GUESSES", guesses)
    random = np.random.default_rng(guesses)
    rows = np.column_stack([random.integers(0, 70, (2000, 2)), *[random.integers(1, 151, 2000)] * 2])
    network = RuledNetwork(70, 150, tuple(map(tuple, rows.tolist())), directed=True, strict=True)
    parameter = TemporalDiameter(70, network.contacts().rule, 4000).parameter()
    walked = ladder.solve(hierarchy_of(network, parameter), 1, network.steps)
    assert covered(network.contacts(), 4000, CRAMPED) == walked
