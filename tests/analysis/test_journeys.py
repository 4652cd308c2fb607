import gc
import json
import weakref
from datetime import datetime

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pytest

import dbplugin
from dbplugin.analysis.journeys import journey, reachable, search_of
from dbplugin.journeys.routes import KINDS
from dbplugin.stored import StoredGraph

CALLS = {"src": ["cy", "ann", "bob", "dee"], "dst": ["dee", "bob", "cy", "eve"], "time": [140, 100, 120, 100]}


@pytest.fixture
def db():
    with dbplugin.connect(":memory:") as db:
        yield db


def edition_of(db, rows, **options):
    db.load("g", pa.table(rows) if isinstance(rows, dict) else rows, **options)
    return StoredGraph(db._adapter, "g").current()


@pytest.fixture
def calls(db):
    return edition_of(db, CALLS, step=10, directed=True)


@pytest.mark.parametrize("kind", KINDS)
def test_a_journey_has_ids_steps_and_times(calls, kind):
    assert journey(calls, "ann", "dee", kind, None).to_pydict() == {
        "hop": [1, 2, 3],
        "src": ["ann", "bob", "cy"],
        "dst": ["bob", "cy", "dee"],
        "step": [1, 3, 5],
        "time": [100, 120, 140],
    }
    assert journey(calls, "ann", "eve", kind, None) is None
    assert journey(calls, "ann", "dee", kind, (2, 5)) is None
    assert journey(calls, "ann", "ann", kind, None).equals(journey(calls, "ann", "bob", kind, None)[:0])


def test_reachable_both_ways(calls):
    assert reachable(calls, "bob", None, False).to_pydict() == {
        "vertex": ["cy", "dee"],
        "arrival_step": [3, 5],
        "arrival_time": [120, 140],
    }
    assert reachable(calls, "cy", None, True).to_pydict() == {
        "vertex": ["ann", "bob"],
        "departure_step": [1, 3],
        "departure_time": [100, 120],
    }
    assert reachable(calls, [], None, False).equals(reachable(calls, "bob", None, False)[:0])


@pytest.mark.parametrize("collection", [list, set, iter, np.array, pa.array])
def test_several_sources_in_any_collection(calls, collection):
    reached = reachable(calls, collection(["dee", "ann", "ann"]), None, False)
    assert reached["vertex"].to_pylist() == ["bob", "cy", "eve"]


def test_ids_and_times_keep_their_types(db):
    times = [datetime(2024, 3, 1), datetime(2024, 3, 4)]
    reader = edition_of(db, {"src": [10, 9], "dst": [9, 100], "time": times})
    assert journey(reader, 10, "100", "foremost", None)["time"].to_pylist() == times
    assert reachable(reader, np.int64(10), None, False).to_pydict() == {
        "vertex": [9, 100],
        "arrival_step": [1, 4],
        "arrival_time": times,
    }


def test_bad_questions_name_the_fix(calls):
    with pytest.raises(dbplugin.InputError, match="choose from foremost, latest, shortest, fastest"):
        journey(calls, "ann", "bob", "scenic", None)
    with pytest.raises(dbplugin.InputError, match='no vertex "zed"'):
        journey(calls, "ann", "zed", "foremost", None)
    with pytest.raises(dbplugin.InputError, match=r"within 1\.\.5"):
        reachable(calls, "ann", (2, 6), False)


def test_a_search_is_reused_across_windows_and_dies_with_its_reader(db):
    reader = edition_of(db, CALLS, step=10)
    assert len(search_of(reader, 2, 3).contacts) == 1
    assert reachable(reader, "cy", (4, 5), False)["vertex"].to_pylist() == ["dee"]
    assert search_of(reader, 1, 5) is search_of(reader, 2, 3)
    search = weakref.ref(search_of(reader, 1, 5))
    del reader
    gc.collect()
    assert search() is None


def test_collegemsg_has_the_known_closure(db, shared_data):
    cases = map(json.loads, (shared_data / "expected.jsonl").read_text().splitlines())
    known = next(case for case in cases if case["file"] == "CollegeMsg.txt" and "--strict" in case["options"])
    reader = edition_of(db, shared_data / "CollegeMsg.txt", src=1, dst=2, time=3, directed=True, strict=True)
    ids = reader.ids.to_pylist()
    arrivals = pa.concat_tables(reachable(reader, vertex, None, False) for vertex in ids)["arrival_step"]
    assert {"rows": len(arrivals), "sum_arrival_step": pc.sum(arrivals).as_py()} == known["closure"]
    assert sum(len(reachable(reader, vertex, None, True)) for vertex in ids) == len(arrivals)
