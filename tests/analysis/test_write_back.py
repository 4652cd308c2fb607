"""Which results `analyze` writes, the user's own among them, and what it says of them."""

import json
from dataclasses import replace

import pyarrow as pa
import pytest

import dbplugin
from dbplugin.graph import record_of
from dbplugin.results import RESULTS
from tests.stored import read_table

ROWS = [("a", "b", 1), ("b", "c", 2), ("a", "b", 4)]
NAME = "it's <b>busy</b>"
BUSY = dbplugin.Parameter(
    "min", lambda snapshot: len(snapshot.edges), int.__add__, lambda n: n >= 2, name=NAME
)


@pytest.fixture
def db():
    with dbplugin.connect(":memory:") as db:
        yield db


def stored(db, table, column):
    return read_table(db._adapter, record_of(db.graph("g")), table, NAME)[column].to_pylist()


def test_a_parameter_of_ones_own_is_stored_and_goes_stale(target, caplog):
    with dbplugin.connect(target) as db:
        graph = db.load("g", ROWS)
        assert graph.analyze("reach", parameters=[BUSY]).parameters[NAME].value == 3
        assert stored(db, "parameters", "value") == [3]
        assert max(stored(db, "profile", "last_step")) == 4
        db.load("g", [("a", "c", 9)], append=True).analyze()
        assert graph.stale and "stays stale" in caplog.text
        graph.analyze([], parameters=[BUSY])
        assert not graph.stale
        assert stored(db, "parameters", "value") == [7]  # The six steps 3 to 8 hold one edge.


def test_its_profile_and_its_name_show_in_the_views_and_the_report(db):
    graph = db.load("g", ROWS)
    graph.analyze(parameters=[BUSY])
    profile = db.query("SELECT value FROM tg.g_profile WHERE parameter = ? ORDER BY step", [NAME])
    assert profile["value"].to_pylist() == graph.profile(BUSY)["value"].to_pylist() == [None, 2, 3, 3]
    assert db.query("SELECT stale FROM tg.g_results WHERE result = ?", [NAME]).to_pylist() == [
        {"stale": False}
    ]
    page = graph.report()
    assert "&lt;b&gt;busy" in page and "<b>busy" not in page


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ([BUSY, BUSY], "is taken"),
        ([replace(BUSY, name="closure")], "is taken"),
        ([replace(BUSY, name="a\0")], "cannot name"),
        (["temporal_diameter"], "dbplugin.Parameter"),
    ],
)
def test_a_bad_parameter_stores_nothing(db, parameters, message):
    with pytest.raises(dbplugin.InputError, match=message):
        db.load("g", ROWS).analyze(parameters=parameters)
    assert db.query("FROM tg.g_results").num_rows == 0


def test_a_stale_result_is_brought_up_to_date_with_its_own_options(db):
    graph = db.load("g", ROWS)
    graph.analyze("periods,coverage", every=2, coverage=[0.25])
    db.load("g", [("a", "c", 5)], append=True).analyze()
    assert not graph.stale
    assert db.query("SELECT max(first_step) AS last FROM tg.g_periods").to_pylist() == [{"last": 5}]
    assert db.query("SELECT coverage FROM tg.g_coverage").to_pylist() == [{"coverage": 0.25}]
    options = db.query("SELECT options FROM tg.g_results WHERE result = 'pcc'")["options"][0].as_py()
    assert json.loads(options) == {"kmin": 2, "lmin": 1, "all_pccs": False}


def test_what_is_not_quick_is_left_out_until_it_is_asked_for(db, monkeypatch):
    monkeypatch.setattr("dbplugin.results.result.QUICK_SECONDS", 0)
    graph = db.load("g", ROWS)
    skipped = graph.analyze().skipped
    assert set(skipped) == {"coverage", "centrality"} and "--only centrality" in skipped["centrality"]
    assert list(graph.analyze("centrality").tables) == ["centrality"]


def test_long_work_is_announced_with_the_way_to_leave_it_out(db, monkeypatch, caplog):
    monkeypatch.setitem(RESULTS, "pcc", replace(RESULTS["pcc"], seconds=lambda run: 300))
    with caplog.at_level("INFO", "dbplugin"):
        db.load("g", ROWS).analyze("reach,pcc")
    assert "may take long: pcc 5 minutes; to leave that out, pass --only reach" in caplog.text


def test_a_closure_from_some_sources_says_what_it_replaces(db, caplog):
    graph = db.load("g", ROWS)
    graph.analyze("closure")
    graph.analyze("closure", sources="a")
    assert "from 1 source replaces the stored one, which was from all vertices" in caplog.text
    graph.analyze("reach", sources="a")
    assert "--sources has no effect" in caplog.text


@pytest.mark.parametrize("rule", [{"max_wait": 1}, {"arrival": "at"}])
def test_what_a_rule_has_no_method_for_is_refused_or_skipped(db, rule):
    graph = db.load(
        "g",
        pa.table({"src": ["a", "b"], "dst": ["b", "a"], "time": [1, 2], "at": [1, 3]}),
        time="time",
        **rule,
    )
    assert list(graph.analyze().skipped) == ["round_trip_diameter"]
    for call in (graph.round_trip_diameter, lambda: graph.temporal_diameter("ladder")):
        with pytest.raises(dbplugin.InputError, match=r"waiting limit|travel"):
            call()
