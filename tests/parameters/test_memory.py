"""Strict journeys over a ring or a grid that lasts: many stages from few contacts."""

import tracemalloc

import networkx
import numpy as np
import pyarrow as pa
import pytest

import dbplugin
from dbplugin.parameters import built_in
from dbplugin.runtime.workers import Workers
from tests.in_memory import ROOMY
from tests.journeys.test_repeats import lasting


@pytest.mark.parametrize(
    ("shape", "value"), [(networkx.cycle_graph(300), 300), (networkx.grid_2d_graph(20, 20), 76)]
)
def test_round_trips_stay_within_the_memory(shape, value):
    contacts, memory = lasting([shape], directed=False), 2**23
    parameter = built_in("round_trip_diameter", len(shape), contacts.rule)
    assert parameter.sweep(contacts, ROOMY).optimum("min").value == value
    tracemalloc.start()
    try:
        assert parameter.sweep(contacts, Workers(1, memory)).optimum("min").value == value
        assert tracemalloc.get_traced_memory()[1] <= memory
    finally:
        tracemalloc.stop()


def test_a_large_ring_is_refused_at_once():
    src, ones = np.arange(300_000), np.ones(300_000, np.int64)
    ring = pa.table({"src": src, "dst": np.roll(src, 1), "time": ones, "end": 10**6 * ones})
    with dbplugin.connect(":memory:", threads=2) as db:
        graph = db.load("ring", ring, end="end", to=10**6, strict=True)
        with pytest.raises(dbplugin.LimitError, match="would take roughly"):
            graph.temporal_diameter()
