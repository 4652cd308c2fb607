import gc
import json
import weakref
from datetime import datetime

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pytest

import dbplugin
from dbplugin.analysis.journeys import search_of
from dbplugin.journeys.routes import KINDS
from dbplugin.stored import StoredGraph

CALLS = {"src": ["cy", "ann", "bob", "dee"], "dst": ["dee", "bob", "cy", "eve"], "time": [140, 100, 120, 100]}


@pytest.fixture
def db():
    with dbplugin.connect(":memory:") as db:
        yield db


def loaded(db, rows, **options):
    return db.load("g", pa.table(rows) if isinstance(rows, dict) else rows, **options)


@pytest.fixture
def calls(db):
    return loaded(db, CALLS, step=10, directed=True)


@pytest.mark.parametrize("kind", KINDS)
def test_a_journey_has_ids_steps_and_times(calls, kind):
    assert calls.journey("ann", "dee", kind).to_pydict() == {
        "hop": [1, 2, 3],
        "src": ["ann", "bob", "cy"],
        "dst": ["bob", "cy", "dee"],
        "step": [1, 3, 5],
        "time": [100, 120, 140],
        "arrival_step": [1, 3, 5],
        "arrival_time": [100, 120, 140],
    }
    assert calls.journey("ann", "eve", kind) is None
    assert calls.journey("ann", "dee", kind, window=(2, 5)) is None
    assert calls.journey("ann", "ann", kind) is None


def test_reachable_both_ways(calls):
    assert calls.reachable("bob").to_pydict() == {
        "vertex": ["cy", "dee"],
        "arrival_step": [3, 5],
        "arrival_time": [120, 140],
    }
    assert calls.reachable("cy", backward=True).to_pydict() == {
        "vertex": ["ann", "bob"],
        "departure_step": [1, 3],
        "departure_time": [100, 120],
    }
    assert calls.reachable([]).equals(calls.reachable("bob")[:0])


@pytest.mark.parametrize("collection", [list, set, iter, np.array, pa.array])
def test_several_sources_in_any_collection(calls, collection):
    reached = calls.reachable(collection(["dee", "ann", "ann"]))
    assert reached["vertex"].to_pylist() == ["bob", "cy", "eve"]


def test_ids_and_times_keep_their_types(db):
    times = [datetime(2024, 3, 1), datetime(2024, 3, 4)]
    graph = loaded(db, {"src": [10, 9], "dst": [9, 100], "time": times})
    assert graph.journey(10, "100", "foremost")["time"].to_pylist() == times
    assert graph.reachable(np.int64(10)).to_pydict() == {
        "vertex": [9, 100],
        "arrival_step": [1, 4],
        "arrival_time": times,
    }


def test_bad_questions_name_the_fix(calls):
    with pytest.raises(dbplugin.InputError, match="choose from foremost, latest, shortest, fastest"):
        calls.journey("ann", "bob", "scenic")
    with pytest.raises(dbplugin.InputError, match='no vertex "zed"'):
        calls.journey("ann", "zed", "foremost")
    with pytest.raises(dbplugin.InputError, match=r"within 1\.\.5"):
        calls.reachable("ann", window=(2, 6))


def test_a_search_is_reused_across_windows_and_dies_with_its_reader(db):
    loaded(db, CALLS, step=10)
    reader = StoredGraph(db._adapter, "g").current()
    assert len(search_of(reader, 2, 3).contacts) == 1
    assert len(search_of(reader, 4, 5).contacts) == 4
    assert search_of(reader, 1, 5) is search_of(reader, 2, 3)
    search = weakref.ref(search_of(reader, 1, 5))
    del reader
    gc.collect()
    assert search() is None


def test_collegemsg_has_the_known_closure(db, shared_data):
    cases = map(json.loads, (shared_data / "expected.jsonl").read_text().splitlines())
    known = next(case for case in cases if case["file"] == "CollegeMsg.txt" and "--strict" in case["options"])
    graph = loaded(db, shared_data / "CollegeMsg.txt", src=1, dst=2, time=3, directed=True, strict=True)
    ids = db.query("FROM tg.g_vertices")["vertex"].to_pylist()
    arrivals = pa.concat_tables(graph.reachable(vertex) for vertex in ids)["arrival_step"]
    assert {"rows": len(arrivals), "sum_arrival_step": pc.sum(arrivals).as_py()} == known["closure"]
    assert sum(len(graph.reachable(vertex, backward=True)) for vertex in ids) == len(arrivals)
