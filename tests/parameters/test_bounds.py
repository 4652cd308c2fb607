"""The bounds that large graphs use, made to work on small ones, give what the full sweeps give."""

from contextlib import contextmanager

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dbplugin.journeys.schedule import Schedule
from dbplugin.model.contacts import ContactArrays, Contacts, Rule
from dbplugin.parameters import bounds, built_in, round_trip_diameter
from dbplugin.parameters.departures import profile_of
from dbplugin.parameters.diameter_sweep import DiameterSweeper
from dbplugin.parameters.round_trip_check import TripCheck
from dbplugin.parameters.round_trip_sweep import TripSweeper
from dbplugin.runtime.workers import Workers
from tests.brute import networks
from tests.in_memory import ROOMY
from tests.parameters.test_methods import any_workers
from tests.parameters.test_rules import profile, with_pairs

SWEEPERS = {"temporal_diameter": DiameterSweeper, "round_trip_diameter": TripSweeper}
plain_with_pairs = networks(6).filter(lambda network: network.n > 1)


@contextmanager
def one_vertex_at_a_time():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(bounds, "_PATIENCE", 10**9)
        patch.setattr(bounds, "_slow_count", lambda _: 1)
        patch.setattr(bounds, "lanes_per_line", lambda _: 1)
        yield


def bounded_lengths(name, contacts, workers):
    schedule = Schedule(contacts, workers.memory)
    return (
        profile_of(schedule, bounds.bounded_starts(SWEEPERS[name], schedule, workers, name))
        .lengths()
        .tolist()
    )


def uniform(n, count, steps, rule, travels=False):
    random = np.random.default_rng(n)
    first = random.integers(1, steps + 1, count)
    arrival = first + random.integers(0, steps // 100 + 2, count) if travels else None
    return Contacts.of(
        n, rule, 1, steps, ContactArrays(*random.integers(0, n, (2, count)), first, first), arrival
    )


@given(with_pairs, any_workers)
def test_the_diameter_under_every_rule(network, workers):
    with one_vertex_at_a_time():
        assert bounded_lengths("temporal_diameter", network.contacts(), workers) == profile(network)


@given(plain_with_pairs, any_workers)
def test_round_trips(network, workers):
    expected = [length or 0 for length in network.profile("round_trip_diameter")]
    with one_vertex_at_a_time():
        assert bounded_lengths("round_trip_diameter", network.contacts(), workers) == expected


@given(plain_with_pairs, st.sampled_from([2**11, 2**20]))
def test_the_check_by_bits_finds_just_the_trips_that_fail(network, memory):
    check = TripCheck(Schedule(network.contacts(), memory), 2**20)
    found = check.failures(
        np.arange(network.n, dtype=np.int32), 1, check.stage_count, np.zeros(network.n, bool)
    )
    failing = [
        pair for pair in network.pairs if network.fails("round_trip_diameter", *pair, 1, network.steps)
    ]
    assert [set(side.tolist()) for side in found] == [{pair[end] for pair in failing} for end in (0, 1)]


@pytest.mark.parametrize(
    ("name", "steps", "rule", "travels"),
    [
        *((name, 10**6, Rule(True, False), False) for name in SWEEPERS),
        *((name, 200, Rule(False, True), False) for name in SWEEPERS),
        *((name, 60, Rule(True, False), False) for name in SWEEPERS),
        ("temporal_diameter", 5000, Rule(True, True, 900), True),
    ],
)
def test_over_several_lines_of_sources(name, steps, rule, travels, monkeypatch):
    contacts, workers = uniform(1100, 55_000, steps, rule, travels), Workers(2, 2**24)
    parameter = built_in(name, 1100, rule)
    swept = parameter.sweep(contacts, ROOMY)
    value, failing = swept.optimum("min")
    assert value is not None
    pair = parameter.witness(contacts, *failing, ROOMY)
    monkeypatch.setattr(bounds, "_PATIENCE", 10**9)
    monkeypatch.setattr(bounds, "_slow_count", lambda _: 1)
    monkeypatch.setattr(round_trip_diameter, "FEWEST_VERTICES", 0)
    assert bounded_lengths(name, contacts, workers) == swept.lengths().tolist()
    assert parameter.witness(contacts, *failing, workers) == pair


@pytest.mark.parametrize("name", SWEEPERS)
def test_bounds_that_do_not_pay_are_given_up_for_the_full_sweep(name, monkeypatch):
    contacts = uniform(300, 15_000, 1000, Rule(False, False))
    expected = built_in(name, 300, contacts.rule).sweep(contacts, ROOMY).lengths().tolist()
    monkeypatch.setattr(bounds, "FEWEST_VERTICES", 0)
    monkeypatch.setattr(bounds, "_slow_count", lambda _: 1)
    monkeypatch.setattr(bounds, "_PATIENCE", 0.01)
    assert bounds.bounded_starts(SWEEPERS[name], Schedule(contacts, 2**30), ROOMY, name) is None
    assert built_in(name, 300, contacts.rule).sweep(contacts, ROOMY).lengths().tolist() == expected
