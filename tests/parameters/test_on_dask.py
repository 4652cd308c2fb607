"""Each way to a parameter or a PCC gives on a real Dask cluster what it gives on one thread."""

import pytest

from dbplugin.components import per_step
from dbplugin.model.contacts import Rule
from dbplugin.parameters import built_in
from dbplugin.runtime.cluster import ClusterWorkers
from tests.components.test_piccnic import churning, listed, run
from tests.in_memory import ROOMY
from tests.parameters.test_bounds import bounded_lengths, uniform
from tests.parameters.test_rules import covered
from tests.runtime.test_cluster import client  # noqa: F401

pytestmark = pytest.mark.server


@pytest.fixture
def workers(client):  # noqa: F811
    return ClusterWorkers(client, 2**26)


@pytest.mark.parametrize(
    ("name", "n", "rule", "travels"),
    [
        ("temporal_diameter", 600, Rule(True, True, 900), True),
        ("round_trip_diameter", 2000, Rule(True, False), False),
    ],
)
def test_the_diameters_in_full_and_by_bounds(workers, name, n, rule, travels):
    contacts, parameter = uniform(n, 60 * n, 5000, rule, travels), built_in(name, n, rule)
    expected = parameter.sweep(contacts, ROOMY)
    value, failing = expected.optimum("min")
    assert value is not None
    assert parameter.sweep(contacts, workers).lengths().tolist() == expected.lengths().tolist()
    assert parameter.witness(contacts, *failing, workers) == parameter.witness(contacts, *failing, ROOMY)
    assert bounded_lengths(name, contacts, workers) == expected.lengths().tolist()


def test_a_coverage_with_travel_times_and_a_waiting_limit(workers):
    contacts = uniform(200, 5000, 5000, Rule(True, True, 900), travels=True)
    expected = covered(contacts, 20_000, ROOMY)
    assert expected.value is not None
    assert covered(contacts, 20_000, workers) == expected


def test_giant_components(workers, monkeypatch):
    network = churning(True, 0)
    expected = listed(run(network)[0])
    monkeypatch.setattr(per_step, "_giants_pay", lambda *_: True)
    assert listed(run(network, workers=workers)[0]) == expected
