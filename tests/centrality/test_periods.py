from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dbplugin.journeys import periods
from dbplugin.journeys.reach import reach
from dbplugin.runtime.workers import Workers
from tests.brute_rules import RuledNetwork, ruled_networks


def rows_of(contacts, every, length, threads=1):
    parts = periods.Periods(contacts, every, length).rows(Workers(threads))
    return [row for part in parts for row in zip(*(column.tolist() for column in part), strict=True)]


@given(ruled_networks(), st.integers(1, 5), st.integers(1, 14), st.sampled_from([1, 3, 1024]), st.booleans())
def test_periods_are_the_brute_force_s(network, every, length, batch, search):
    first, expected = min(network.steps, 1 + every % 2), []
    for start in range(first, network.steps + 1, every):
        pairs = network.joined(start, min(start + length - 1, network.steps))
        reaches, reached_by = Counter(src for src, _ in pairs), Counter(dst for _, dst in pairs)
        expected += [(start, v, reaches[v], reached_by[v]) for v in sorted(reaches | reached_by)]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(periods, "_CONTACTS_PER_BATCH", batch)
        if search:
            patch.setattr(periods, "_FEWEST_VERTICES_SEARCHED", 0)
            patch.setattr(periods, "replay_seconds", lambda *_: 1.0)
        assert rows_of(network.contacts().window(first, network.steps), every, length) == expected


@pytest.mark.parametrize("contacts_per_period", [4_000, 40_000])
def test_large_periods_agree_with_reach(contacts_per_period):
    """Where few reach each other the search answers. Where many do it gives up, and the sweep answers."""
    random, n, count = np.random.default_rng(0), 9_000, 2 * contacts_per_period
    steps = random.integers(1, 201, count)
    rows = np.column_stack([*random.integers(0, n, (2, count)), steps, steps])
    contacts, expected = RuledNetwork(n, 200, rows).contacts(), []
    for start in (1, 101):
        found = reach(contacts.window(start, start + 99), Workers(1))
        expected += [(start, v, found.reaches[v], found.reached_by[v]) for v in np.flatnonzero(found.reaches)]
    assert rows_of(contacts, 100, 100, threads=2) == expected


def test_empty_periods_cost_nothing():
    network = RuledNetwork(3, 2**50, ((0, 1, 1, 1), (1, 2, 2**50, 2**50)), directed=True)
    assert rows_of(network.contacts(), 1, 1) == [
        (1, 0, 1, 0),
        (1, 1, 0, 1),
        (2**50, 1, 1, 0),
        (2**50, 2, 0, 1),
    ]
