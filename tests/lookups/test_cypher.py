"""The life of the index on Neo4j, and how its lookups are planned."""

import pyarrow as pa
import pytest

import dbplugin
from dbplugin.adapters.neo4j import change
from dbplugin.adapters.neo4j.adapter import Neo4jAdapter
from dbplugin.analysis import index
from dbplugin.graph.journeys import lookup_query
from tests.adapters.cypher import operators
from tests.command import attempt
from tests.lookups.cases import STEPS, Islands, hop_recipe

CHAIN = pa.table({"src": [0, 1, 2], "dst": [1, 2, 3], "time": [1, 2, 3]})
ELEMENTS = "MATCH (n:TgStop) RETURN elementId(n) UNION MATCH ()-[n:TG_NEXT]->() RETURN elementId(n)"


@pytest.fixture
def neo4j(client, neo4j_server):
    return client("neo4j")


def refused(bare, text, match="No current index"):
    from neo4j.exceptions import ClientError

    with pytest.raises(ClientError, match=match):
        bare(text)


def test_only_a_current_index_answers(neo4j, monkeypatch):
    db, bare = neo4j
    graph = db.load("g", CHAIN[:2], directed=True)
    with pytest.raises(dbplugin.InputError, match="not written yet; run analyze with --only index"):
        lookup_query(graph, [0], False, None, None)
    graph.analyze("index")
    text = lookup_query(graph, [0], False, 1, None)
    assert bare(text) == [(1, 1, 1), (2, 2, 2)]
    refused(bare, text.replace("1 AS since", "'1' AS since"), "Cannot multiply")

    db.load("g", CHAIN[2:], append=True)
    refused(bare, text)
    refused(bare, hop_recipe("g", 0, 1, 1, 1))
    with pytest.raises(dbplugin.InputError, match="stale"):
        lookup_query(graph, [0], False, None, None)
    graph.analyze("index")
    assert len(bare(text)) == 3

    def interrupted(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(change, "ATOMIC_ROWS", 0)
        patch.setattr(change.Model, "_link", interrupted)
        graph.analyze("index")
    refused(bare, text)
    graph.analyze("index")
    assert len(bare(text)) == 3

    # That statement does not cut a run at the window's end.
    db.load("g", CHAIN.append_column("end", [[9, 9, 9]]), end="end", replace=True).analyze("index")
    refused(bare, text)
    db.drop("g")
    refused(bare, text)
    assert bare(ELEMENTS) == []


def test_analyze_writes_it_in_place_of_a_closure(neo4j, monkeypatch, said):
    db, bare = neo4j
    graph = db.load("g", CHAIN, directed=True)
    graph.analyze()
    assert bare(ELEMENTS) == []
    monkeypatch.setattr(Neo4jAdapter, "closure_row_limit", 2)
    with monkeypatch.context() as patch:
        patch.setattr(index, "LINK_LIMIT", 4)
        skipped = graph.analyze().skipped
        assert "closure" in skipped and "over the limit of 4; pass --force" in skipped["index"]
        assert bare(ELEMENTS) == []
    assert "index" not in graph.analyze().skipped
    assert "--show-query" in said.text
    assert bare(lookup_query(graph, [3], True, None, None)) == [(0, 1, 1), (1, 2, 2), (2, 3, 3)]


@pytest.mark.parametrize("rule", [(False, False, None, False), (True, True, 3, True)], ids=["runs", "waits"])
def test_an_append_adds_to_it(neo4j, rule):
    db, bare = neo4j
    islands = Islands(rule, 4)
    # The last island brings new vertices, in steps that are stored already.
    early = len(islands.network.rows) - len(islands.parts[-1].rows)
    rows = islands.network.table().drop_columns("id")
    options = {
        "directed": rule[0],
        "strict": rule[1],
        "max_wait": rule[2],
        "arrival" if rule[3] else "end": "end",
    }
    # Without travel times, a late row among the stored vertices could cut a run.
    split = early - 3 * rule[3]
    graph = db.load("g", rows[:split], from_=1, to=STEPS, **options)
    graph.analyze("index")
    before = set(bare(ELEMENTS))
    db.load("g", rows[split:], append=True)
    assert "index" in graph.analyze("index").resumed
    assert before < set(bare(ELEMENTS))
    vertices = sorted({*rows["src"].to_pylist()})[::3]
    for backward in False, True:
        expected = [(vertex, step, step) for vertex, step in islands.answer(vertices, backward, 4, 14)]
        assert bare(lookup_query(graph, vertices, backward, 4, 14)) == expected


def test_an_open_contact_is_extended_and_a_cut_run_is_written_again(neo4j):
    db, bare = neo4j

    def rows(*contacts):
        return pa.table(dict(zip(("src", "dst", "time", "end"), zip(*contacts, strict=True), strict=True)))

    graph = db.load(
        "g", rows((0, 1, 1, None), (1, 2, 9, 9), (2, 3, 2, 2), (3, 4, 3, 3)), end="end", directed=True
    )
    graph.analyze("index")
    db.load("g", rows((1, 3, 20, 20)), append=True)
    assert "index" in graph.analyze("index").resumed
    assert bare(lookup_query(graph, [0], False, 15, None)) == [(1, 15, 15), (3, 20, 20)]
    db.load("g", rows((1, 4, 14, 14)), append=True)
    assert "index" in graph.analyze("index").recomputed
    assert bare(lookup_query(graph, [0], False, 15, None)) == [(1, 15, 15), (3, 20, 20)]
    assert bare(lookup_query(graph, [4], True, None, None)) == [
        (0, 14, 14),
        (1, 14, 14),
        (2, 2, 2),
        (3, 3, 3),
    ]


def test_no_plan_scans_the_index_or_lists_paths(neo4j, neo4j_driver):
    db, _ = neo4j
    graph = Islands((False, False, None, False), 20).network.load(db)
    graph.analyze("index")
    for backward in False, True:
        used = operators(neo4j_driver, lookup_query(graph, [0, 7], backward, None, None))
        assert {one for one in used if "VarLength" in one} == {"VarLengthExpand(Pruning,BFS,All)"}
        assert not [one for one in used if "Scan" in one]
    used = operators(neo4j_driver, hop_recipe("g", 0, 7, 1, STEPS))
    assert "ShortestPath" in used and not [one for one in used if "Scan" in one or "VarLength" in one]


def test_a_copy_leaves_it_behind_and_sql_engines_refuse_it(neo4j, tmp_path):
    db, _ = neo4j
    db.load("g", CHAIN).analyze(["index", "reach"])
    with dbplugin.connect(tmp_path / "copy.duckdb") as other:
        db.copy("g", other)
        assert other.query("SELECT result FROM tg.g_results")["result"].to_pylist() == ["reach"]
    outcome = attempt("analyze", tmp_path / "copy.duckdb", "g", "--only", "index")
    assert outcome.status and "index is for neo4j only, and duckdb needs none" in outcome.err
