"""Small cases with large numbers: what is cheap is answered, and what is not is declined before it starts."""

import tracemalloc

import numpy as np
import pyarrow as pa
import pytest

import dbplugin
from dbplugin.analysis import question
from tests.brute import Network
from tests.components.test_piccnic import FIGURE_3


@pytest.fixture
def db():
    with dbplugin.connect(":memory:") as db:
        yield db


def table(*rows):
    return pa.table(dict(zip(("src", "dst", "time"), zip(*rows, strict=True), strict=True)))


def peak_bytes(call):
    tracemalloc.start()
    try:
        return call(), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_a_contact_reaches_only_its_own_end(db):
    closure = db.load("g", table(("a", "b", 1), ("c", "d", 2))).closure("a")
    assert closure["dst"].to_pylist() == ["b"]


@pytest.mark.parametrize("per_second", [1, 10**6])
def test_empty_steps_cost_nothing(db, per_second):
    graph = db.load("g", table((1, 2, 1082040961 * per_second), (2, 3, 1098777142 * per_second)), step=1)
    graph.analyze()
    analysis, peak = peak_bytes(graph.analyze)
    assert graph.steps == 16736181 * per_second + 1
    assert analysis.parameters["footprint_bound"].value == graph.steps
    assert analysis.closure_rows == 5
    assert peak < 2**24
    with pytest.raises(dbplugin.LimitError, match=r"--force, or use --method sweep"):
        graph.footprint_bound(method="ladder")


def test_a_hub_has_its_reach_counted_and_its_closure_declined(db):
    spokes = np.arange(1, 50_001)
    src, dst = np.append(spokes, 0 * spokes), np.append(0 * spokes, spokes + 50_000)
    graph = db.load("hub", pa.table({"src": src, "dst": dst, "time": np.arange(100_000)}), directed=True)
    analysis, peak = peak_bytes(graph.analyze)
    assert analysis.reachable_pairs == 2_500_100_000
    assert list(analysis.skipped) == ["closure", "centrality"]
    assert "--only centrality" in analysis.skipped["centrality"]
    assert "2,500,100,000 rows" in analysis.skipped["closure"]
    assert "--sources" in analysis.skipped["closure"]
    assert peak < 2**28
    assert graph.analyze("closure", sources=[1, 2]).closure_rows == 100_002
    assert db.query("SELECT count(*) FROM tg.hub_closure")[0][0].as_py() == 100_002


def test_work_past_the_cost_limit_is_skipped_until_forced(db, monkeypatch):
    graph = FIGURE_3.load(db)
    monkeypatch.setattr(question, "SECONDS_LIMIT", 0)
    analysis = graph.analyze()
    assert analysis.parameters == {}
    assert len(analysis.skipped) == 10
    assert all("--force" in reason for reason in analysis.skipped.values())
    assert graph.analyze(force=True).skipped == {}


def test_one_block_settles_a_disconnected_graph_that_is_too_large_to_count(db, monkeypatch):
    graph = Network(100_000, 1, ((0, 1, 1, 1),)).load(db)
    monkeypatch.setattr(question, "SECONDS_LIMIT", 0.05)
    analysis = graph.analyze("temporal_diameter,reach")
    assert analysis.parameters["temporal_diameter"].witness == dbplugin.Witness(0, 2, 1, 1)
    assert list(analysis.skipped) == ["reach"]


def test_too_many_members_leave_out_those_of_dominated_pccs_and_say_so(db, monkeypatch):
    monkeypatch.setattr("dbplugin.analysis.pccs.ROW_LIMIT", 5)
    analysis = FIGURE_3.load(db).analyze("pcc", all_pccs=True)
    assert (analysis.pccs.num_rows, list(analysis.skipped)) == (6, ["pcc_members"])
    assert db.query("SELECT DISTINCT pcc FROM tg.g_pcc_members ORDER BY 1")[0].to_pylist() == [1, 2, 3]


def test_elements_that_outgrow_the_budget_name_the_flag():
    with (
        dbplugin.connect(":memory:", memory="1MiB") as db,
        pytest.raises(dbplugin.LimitError, match="--memory"),
    ):
        Network(2000, 2, ((0, 1, 1, 1),)).load(db).temporal_diameter(method="ladder")


def test_one_vertex_with_self_loops_only_has_defined_answers(db):
    analysis = db.load("g", table(("a", "a", 1), ("a", "a", 3))).analyze()
    assert [answer.value for answer in analysis.parameters.values()] == [3, 1, 1, 1, 1]
    assert (analysis.closure_rows, analysis.pccs.num_rows) == (0, 0)


def test_a_users_element_over_too_many_steps_is_declined(db):
    elements = db.load("g", table((1, 2, 1), (2, 3, 10**12))).hierarchy(
        dbplugin.Parameter("min", lambda snapshot: len(snapshot.edges), int.__add__, bool)
    )
    assert elements[1, 100] == 1
    with pytest.raises(dbplugin.LimitError, match="shorter window"):
        elements[1, 10**12]
