"""Ladder, rows and sweep face one brute force, and every witness is checked on its own."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dbplugin.hierarchy import ladder, rows
from dbplugin.hierarchy.row_tasks import Job
from dbplugin.model.answers import PROFILED
from dbplugin.parameters import built_in
from dbplugin.parameters.footprint_bound import FootprintBound
from tests.brute import Network, networks
from tests.in_memory import CRAMPED, ROOMY, hierarchy_of

every_parameter = pytest.mark.parametrize("name", PROFILED)
any_workers = st.sampled_from([ROOMY, CRAMPED])


def prepared(name, network):
    contacts = network.contacts()
    parameter = built_in(name, network.n, contacts.rule)
    if isinstance(parameter, FootprintBound):
        parameter.learn(np.unique(contacts.edge_keys()))
    return parameter


def check_optimum(optimum, name, network):
    value = network.value(name)
    assert optimum.value == value
    length = value + 1 if name == "interval_connectivity" else network.steps if value is None else value - 1
    windows = (
        [(first, first + length - 1) for first in range(1, network.steps - length + 2)] if length else []
    )
    assert optimum.failing == next((window for window in windows if not network.passes(name, *window)), None)


@every_parameter
@given(networks().filter(lambda network: network.n > 1), any_workers)
def test_sweep(name, network, workers):
    parameter = prepared(name, network)
    profile = parameter.sweep(network.contacts(), workers)
    assert profile.lengths().tolist() == [length or 0 for length in network.profile(name)]
    optimum = profile.optimum(parameter.goal)
    check_optimum(optimum, name, network)
    if optimum.failing:
        pair = parameter.witness(network.contacts(), *optimum.failing, workers)
        assert network.fails(name, *pair, *optimum.failing)


@every_parameter
@given(networks(), st.sampled_from([0, 2000, np.inf]), st.data())
def test_ladder(name, network, cache_bytes, data):
    def hierarchy():
        return hierarchy_of(network, prepared(name, network).parameter(), cache_bytes)

    check_optimum(ladder.solve(hierarchy(), 1, network.steps), name, network)
    profile = ladder.profile(hierarchy(), 1, network.steps)
    assert profile.lengths().tolist() == [length or 0 for length in network.profile(name)]
    check_optimum(profile.optimum(prepared(name, network).goal), name, network)
    length = data.draw(st.integers(1, network.steps))
    assert ladder.decide(hierarchy(), 1, network.steps, length) == network.decide(name, length)


@every_parameter
@given(networks(), any_workers, st.data())
def test_rows(name, network, workers, data):
    job = Job(prepared(name, network).parameter(), network.contacts(), range(network.n))
    check_optimum(rows.solve(job, workers).optimum, name, network)
    length = data.draw(st.integers(1, network.steps))
    assert rows.decide(job, length, workers) == network.decide(name, length)


def lasting_network(seed, n, steps, contacts, longest):
    random = np.random.default_rng(seed)
    first = random.integers(1, steps + 1, contacts) // 25 * 25 + 1
    last = np.minimum(first + random.integers(1, longest, contacts) * 25 - 1, steps)
    table = np.column_stack([random.integers(0, n, (contacts, 2)), first, last])
    return Network(n, steps, tuple(map(tuple, table.tolist())), directed=seed % 2 == 1, strict=seed % 4 < 3)


@every_parameter
@pytest.mark.parametrize("seed", range(12))
def test_long_unchanging_stretches_give_what_the_ladder_gives_step_by_step(name, seed):
    network = lasting_network(seed, n=6, steps=300, contacts=20 + 6 * seed, longest=4)
    parameter = prepared(name, network)
    expected = ladder.profile(hierarchy_of(network, parameter.parameter()), 1, network.steps)
    assert parameter.sweep(network.contacts(), ROOMY).lengths().tolist() == expected.lengths().tolist()


@pytest.mark.parametrize("name", ["temporal_diameter", "round_trip_diameter"])
@pytest.mark.parametrize(
    ("n", "directed", "strict"), [(33, False, True), (65, True, False), (97, True, True)]
)
def test_sweeps_over_several_blocks_of_sources(name, n, directed, strict):
    random = np.random.default_rng(n)
    table = np.column_stack([random.integers(0, n, (70 * n, 2)), *[random.integers(1, 71, 70 * n)] * 2])
    network = Network(n, 70, tuple(map(tuple, table.tolist())), directed, strict)
    parameter = prepared(name, network)
    expected = ladder.profile(hierarchy_of(network, parameter.parameter()), 1, network.steps)
    assert expected.optimum("min").value is not None
    for workers in (ROOMY, CRAMPED):
        assert parameter.sweep(network.contacts(), workers).lengths().tolist() == expected.lengths().tolist()


def test_more_stages_than_sixteen_bits_can_number():
    steps = 70_000
    ring = tuple((step % 3, (step + 1) % 3, step, step) for step in range(1, steps + 1))
    network = Network(3, steps, ring, directed=True, strict=True)
    short = Network(3, 14, ring[:14], directed=True, strict=True)
    for name in ("temporal_diameter", "round_trip_diameter"):
        assert prepared(name, network).sweep(network.contacts(), ROOMY).optimum("min").value == short.value(
            name
        )
