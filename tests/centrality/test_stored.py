"""Centrality and periods of stored graphs: as questions, and as results on every engine."""

import distributed
import pyarrow as pa
import pytest

import dbplugin
from dbplugin.analysis import question
from dbplugin.analysis.centrality import MEASURES
from dbplugin.analysis.run import Request, Run
from dbplugin.results import RESULTS
from dbplugin.results.choosing import Choice
from tests.brute_rules import RuledNetwork
from tests.centrality import brute
from tests.report.pages import Page

ROWS = ((0, 1, 1, 2), (1, 2, 2, 3), (0, 3, 1, 1), (3, 2, 3, 3), (2, 4, 4, 6), (4, 0, 9, 9))
NETWORK = RuledNetwork(6, 9, ROWS, directed=True, strict=True)


@pytest.fixture(scope="module")
def db():
    with dbplugin.connect(":memory:") as database:
        yield database


def test_the_peers_values_for_college_messages(shared_data, db):
    graph = db.load(
        "college", shared_data / "CollegeMsg.txt", src=1, dst=2, time=3, directed=True, strict=True
    )
    for only in ("closeness_fastest,closeness_shortest", None):
        rows = graph.centrality(only)
        sums = [rows[f"closeness_{kind}"].to_numpy().sum() * 1898 for kind in ("fastest", "shortest")]
        assert sums == pytest.approx([20_453.9126, 558_372.0564], abs=1e-4)
    top = rows.sort_by("betweenness").to_pylist()[-1]
    assert (top["vertex"], top["betweenness"]) == (32, pytest.approx(114_945.303, abs=1e-3))
    assert rows["betweenness"].to_numpy().sum() == pytest.approx(4_645_273)


def test_every_engine_stores_both(target):
    with dbplugin.connect(target) as database:
        graph = NETWORK.load(database)
        analysis = graph.analyze("centrality", every=3, period=4)
        queries = Page(graph.report()).queries
        stored = {name: database.query(queries[name]) for name in ("centrality", "periods")}
    assert set(analysis.tables) == set(stored)
    for name, values in brute.centralities(NETWORK).items():
        assert stored["centrality"].sort_by("vertex")[name].to_pylist() == pytest.approx(values)
    windows = [(1, 4), (4, 7), (7, 9)]
    totals = [tuple(row.values()) for row in stored["periods"].to_pylist()]
    assert totals == [(*window, len(NETWORK.joined(*window))) for window in windows]


def test_a_question_has_its_own_window_and_rule(db):
    graph, limited = NETWORK.load(db), RuledNetwork(6, 9, ROWS, directed=True, strict=True, max_wait=1)
    rows = graph.centrality(["betweenness", "closeness_foremost"], from_=2, max_wait=1)
    expected = brute.centralities(limited, 2)
    assert rows.column_names == ["vertex", "closeness_foremost", "betweenness"]
    for name in rows.column_names[1:]:
        assert rows[name].to_pylist() == pytest.approx(expected[name])
    assert graph.periods(5, window=(7, 9)).to_pylist() == [
        {
            "first_step": 7,
            "last_step": 9,
            "first_time": 7,
            "vertex": vertex,
            "reaches": out,
            "reached_by": 1 - out,
        }
        for vertex, out in ((0, 0), (4, 1))
    ]
    assert len(graph.periods(1, window=(7, 8))) == 0


def test_a_question_has_its_own_filter(db):
    rows = {"src": [1, 2, 1, 4], "dst": [2, 3, 4, 3], "time": [1, 2, 1, 2], "amount": [9, 9, 1, 9]}
    graph = db.load("g", pa.table(rows), time="time", directed=True, keep="amount", replace=True)
    assert graph.centrality()["betweenness"].to_pylist() == [0, 0.5, 0, 0.5]
    assert graph.centrality(where="amount > 5")["betweenness"].to_pylist() == [0, 1, 0, 0]
    assert graph.periods(2, where="amount > 5")["reaches"].to_pylist() == [2, 1, 0, 1]


def test_stale_periods_are_computed_again_with_their_lengths(db):
    contact = {"src": [1], "dst": [2]}
    graph = db.load("g", pa.table(contact | {"time": [1_700_000_000]}), step="1h", replace=True)
    graph.analyze("periods", every="1d")
    db.load("g", pa.table(contact | {"time": [1_700_100_000]}), append=True)
    assert graph.analyze().tables["periods"]["first_step"].to_pylist() == [1, 1, 25, 25]
    with pytest.raises(dbplugin.InputError, match='--every "30m" is shorter than 1 step'):
        graph.periods("30m")


def test_a_period_that_is_not_whole_steps_is_rounded_aloud(db, caplog):
    rows = pa.table({"src": [1, 2], "dst": [2, 3], "time": [0, 100_000]})
    graph = db.load("g", rows, time="time", time_unit="s", step="7h", replace=True)
    caplog.clear()
    assert graph.analyze("periods", every="1d", period="14h").tables["periods"] == graph.periods(3, 2)
    assert [line for line in caplog.messages if "rounded" in line] == [
        '--every "1d" is rounded down to 3 steps (21h); a --step that divides it is exact'
    ]


def test_bad_arguments_name_the_fix(db):
    graph = NETWORK.load(db)
    with pytest.raises(dbplugin.InputError, match=f"choose from {MEASURES[0]}"):
        graph.centrality("degree")
    with pytest.raises(dbplugin.InputError, match="need --every"):
        graph.analyze(period=2)


def test_contacts_that_last_very_long_leave_only_betweenness_out(db):
    graph = RuledNetwork(3, 10**12, ((0, 1, 1, 10**12), (1, 2, 1, 10**12)), strict=True).load(db)
    with pytest.raises(dbplugin.LimitError, match=r"4,000,000,000,000 crossings.*coarser --step"):
        graph.centrality(force=True)
    assert "centrality" in graph.analyze().skipped
    assert graph.centrality(MEASURES[:3]).to_pylist()[0] == {"vertex": 0} | dict.fromkeys(MEASURES[:3], 0.75)


def test_the_limit_goes_by_how_much_the_sources_reach(db, monkeypatch):
    """Two chains of one size: in one each reaches all that follow, and in the other time runs back."""
    n = 20_000
    monkeypatch.setattr(question, "SECONDS_LIMIT", 0.5)
    chain = {"src": range(n - 1), "dst": range(1, n)}
    with dbplugin.connect(":memory:", threads=1) as database:
        onwards = database.load("on", pa.table(chain | {"time": range(1, n)}), directed=True)
        with pytest.raises(dbplugin.LimitError, match="--force"):
            onwards.centrality("betweenness")
        back = database.load("back", pa.table(chain | {"time": range(n, 1, -1)}), directed=True)
        assert back.centrality("betweenness")["betweenness"].to_numpy().sum() == 0


def test_a_plain_analyze_names_the_flag_where_centrality_is_slow(db):
    assert "centrality" in NETWORK.load(db).analyze().tables
    ring = tuple((vertex, (vertex + 1) % 300, 1, 4_000) for vertex in range(300))
    with dbplugin.connect(":memory:", threads=1) as database:
        run = Run(RuledNetwork(300, 4_000, ring).load(database)._question(), Request(), count_reach=False)
        assert not Choice(None, Request()).is_due(RESULTS["centrality"], run)
    assert run.skipped["centrality"].endswith("ask for it with --only centrality")


@pytest.mark.server
def test_a_cluster_gives_the_same(db):
    contacts = dbplugin.generate("erdos-renyi", vertices=80, steps=60, degree=2, seed=1)
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_port": 0, "silence_logs": 50}
    with (
        distributed.LocalCluster(n_workers=1, threads_per_worker=2, **options) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
        dbplugin.connect(":memory:", scheduler=client) as remote,
    ):
        there, here = (one.load("g", contacts, max_wait=2, replace=True) for one in (remote, db))
        assert there.centrality() == here.centrality()
        assert there.periods(2, 6) == here.periods(2, 6)
