"""Graphs made of the user's own nodes: several labels, attaching answers, and nodes that are deleted."""

import logging
import queue
from contextlib import contextmanager

import pytest

import dbplugin
from dbplugin.errors import InputError
from dbplugin.runtime import progress
from tests import command
from tests.adapters.cypher import rows, shown

VISITS = {"label": ["Person", "Place"], "key": ["id", "code"], "directed": False}
LABELS = "--label", "Person", "--label", "Place", "--key", "id", "--key", "code"
REACHES = """
MATCH (a)-[r:TG_REACHES {graph: $graph}]->(b)
RETURN labels(a)[0], coalesce(a.id, a.code), labels(b)[0], coalesce(b.id, b.code)
"""
PEOPLE = {"label": "Person", "key": "id", "rel": "MET", "time": "at", "directed": True}


@pytest.fixture
def db(neo4j_driver):
    """Person 7 and Place 7 have nothing to do with each other. Four people meet in a row."""
    rows(
        neo4j_driver,
        "CREATE (a:Person {id: 1})-[:VISITED {at: 1}]->(q:Place {code: 7.0}), "
        "(b:Person {id: 2})-[:VISITED {at: 2}]->(q), "
        "(c:Person {id: 7})-[:VISITED {at: 3}]->(:Place {code: 'x:y'}), "
        "(a)-[:MET {at: 1}]->(b)-[:MET {at: 2}]->(c)-[:MET {at: 3}]->(:Person {id: 8})",
    )
    with dbplugin.connect(neo4j_driver) as opened:
        yield opened


@pytest.mark.parametrize(
    "source",
    [
        {"rel": "VISITED", "time": "at"},
        {"query": "MATCH (p)-[v:VISITED]->(q) RETURN p AS src, q AS dst, v.at AS time"},
        {
            "query": "MATCH (p)-[v:VISITED]->(q) RETURN p.id AS src, "
            "coalesce(toString(toInteger(q.code)), q.code) AS dst, v.at AS time",
            "bipartite": True,
        },
    ],
    ids=["relationships", "nodes of a query", "keys of a query"],
)
def test_two_kinds_of_node_keep_their_ids_apart(db, neo4j_driver, source):
    graph = db.load("g", **VISITS, **source)
    graph.analyze("closure")
    assert set(graph.reach()["vertex"].to_pylist()) == {
        "Person:1",
        "Person:2",
        "Person:7",
        "Place:7",
        "Place:x:y",
    }
    assert set(rows(neo4j_driver, REACHES, graph="g")) == {
        ("Person", 1, "Place", 7),
        ("Place", 7, "Person", 1),
        ("Person", 1, "Person", 2),
        ("Person", 2, "Place", 7),
        ("Place", 7, "Person", 2),
        ("Person", 7, "Place", "x:y"),
        ("Place", "x:y", "Person", 7),
    }


def test_a_node_with_both_labels_is_one_vertex(db, neo4j_url, neo4j_driver):
    rows(neo4j_driver, "MATCH (p:Person {id: 2}) SET p:Place, p.code = 7")
    command.dbplugin("load", neo4j_url, "g", *LABELS, "--rel", "VISITED", "--time", "at")
    assert db.graph("g").vertices == 5
    db.graph("g").analyze("closure")
    assert len(rows(neo4j_driver, REACHES, graph="g")) == 7


def test_nodes_of_one_label_are_never_taken_for_those_of_another(db, neo4j_driver):
    nodes = "MATCH (p)-[v:VISITED]->(q) RETURN p AS src, q AS dst, v.at AS time"
    keys = "MATCH (p:Person)-[v:VISITED]->(q:Place) RETURN "
    one = {"label": "Person", "key": "id"}
    rows(neo4j_driver, "MATCH (q:Place {code: 7}) SET q.id = 7")
    for options, message in [
        (one | {"rel": "VISITED", "time": "at"}, "add --label Place"),
        (one | {"query": nodes}, 'column "dst" .* add --label Place'),
        ({"query": nodes}, 'column "src" .* add --label Person'),
        (VISITS | {"query": nodes, "key": "id"}, '"Place" node .* has no "id"'),
        (VISITS | {"query": "RETURN 1 AS src, 7 AS dst, 1 AS time"}, "written Person:KEY"),
        (one | {"query": keys + "p.id AS src, q.id AS dst, v.at AS time"}, '"dst" .* add --label Place'),
        (
            VISITS | {"query": keys + "q.code, p.id, v.at", "bipartite": True},
            '"q.code" holds the keys of "Place" nodes, which would be taken for those of "Person"',
        ),
    ]:
        with pytest.raises(InputError, match=message):
            db.load("g", **options)
    assert db.query("MATCH (n) WHERE n.graph IS NOT NULL RETURN n").num_rows == 0

    shared = "MATCH (p)-[v]->(q:Place)<--(o) RETURN q.id AS place, p.id AS src, o.id AS dst, v.at AS t"
    assert db.load("g", **one, query=shared, time="t", keep="place").contacts == 2


def test_keys_that_may_be_another_labels_are_warned_of(db, caplog):
    for pattern, ends, warned in [
        ("(p:Person)-[v:VISITED]->(q)", "p.id AS src, q.code AS dst", True),
        ("(p:Person)-[v:VISITED]->(q:Place)", "p.id AS src, q.code AS dst", True),
        ("(p:Person)-[v:VISITED]->()<-[:VISITED]-(q:Person)", "p.id AS src, q.id AS dst", False),
        ("(p)-[v:VISITED]->()<-[:VISITED]-(q)", "p AS src, q AS dst", False),
    ]:
        caplog.clear()
        query = f"MATCH {pattern} RETURN {ends}, v.at AS time"
        db.load("g", label="Person", key="id", query=query, attach=False, replace=True)
        assert ('query\'s "dst" is taken for the key of a "Person" node' in caplog.text) == warned
        assert ("is taken for the key" in caplog.text) == warned


def test_attaching_is_announced_and_can_be_declined(db, neo4j_driver, caplog):
    caplog.set_level(logging.INFO, "dbplugin")
    hops = "MATCH p = shortestPath((:Person {id: 1})-[*]->(:Person {id: 8})) RETURN length(p)"
    db.load("apart", **PEOPLE, attach=False).analyze()
    assert "--no-attach" not in caplog.text
    assert rows(neo4j_driver, hops) == [(3,)]
    assert ("TgVertex", 1, "TgVertex", 8) in rows(neo4j_driver, REACHES, graph="apart")

    graph = db.load("g", **PEOPLE)
    assert 'analyze will attach its answers to your own "Person" nodes' in caplog.text
    graph.analyze("closure")
    graph.analyze("closure")
    assert caplog.text.count("attached TG_REACHES to your own") == 1
    assert rows(neo4j_driver, hops) == [(1,)]
    db.derive("g", "g", replace=True, attach=False).analyze("closure")
    assert rows(neo4j_driver, hops) == [(3,)]


def test_analyze_goes_on_without_a_node_that_the_user_deleted(db, neo4j_driver, caplog):
    graph = db.load("g", **PEOPLE)
    graph.analyze("closure")
    rows(neo4j_driver, "MATCH (p:Person {id: 2}) DETACH DELETE p")
    graph.analyze()
    assert 'no "Person" node has the "id" 2 any more' in caplog.text
    assert "--replace" in caplog.text
    assert [row[1::2] for row in rows(neo4j_driver, REACHES, graph="g")] == [(1, 7), (1, 8), (7, 8)]
    with pytest.raises(InputError, match="--no-attach"):
        db.derive("g", "strict", strict=True)
    assert db.load("g", **PEOPLE, replace=True).vertices == 2


def test_our_nodes_come_back_after_they_are_deleted(db, neo4j_driver, caplog):
    db.load("g", **PEOPLE, attach=False).analyze("closure")
    whole = shown(neo4j_driver)
    rows(neo4j_driver, "MATCH (v:TgVertex {id: 2}) DETACH DELETE v")
    with dbplugin.connect(neo4j_driver) as later:
        record = later._adapter.graph("g")
        assert len(later._adapter.window(record, 1, 3, "union")[0]) == 3
        later.graph("g").analyze("closure")
    assert "deleted or added by hand" in caplog.text
    assert shown(neo4j_driver) == whole

    rows(neo4j_driver, "MATCH (c:TgCatalog) DETACH DELETE c")
    db.load("g", **PEOPLE, attach=False).analyze("closure")
    assert shown(neo4j_driver) == whole
    rows(neo4j_driver, "MATCH (c:TgCatalog) DETACH DELETE c")
    db.drop("g")
    assert rows(neo4j_driver, "MATCH (n:!Person&!Place) RETURN labels(n)") == []


def test_the_command_line_follows_people_and_places(db, neo4j_url, neo4j_driver):
    def run(name, *arguments):
        outcome = command.attempt(name, neo4j_url, *arguments)
        assert outcome.status == 0, outcome.err
        return outcome

    query = "MATCH (p)-[v:VISITED]->(q) RETURN p AS who, q AS `where`, v.at AS time"
    assert "--no-attach" in run("load", "g", *LABELS, "--query", query).err
    assert (
        'attached TG_REACHES to your own "Person" and "Place" nodes'
        in run("analyze", "g", "--only", "closure,index").err
    )
    lookup = run("reachable", "g", "Person:1", "--show-query").out
    assert [row[:2] for row in rows(neo4j_driver, lookup)] == [("Person:2", 2), ("Place:7", 1)]

    rows(neo4j_driver, "MATCH (p {id: 8}), (q {code: 7}) CREATE (p)-[:VISITED {at: 4}]->(q)")
    rows(neo4j_driver, "MATCH (p:Person {id: 2}) DETACH DELETE p")
    watch = "watch", "g", "--rounds", 1, "--only", "closure"
    assert "1 stored row that is gone" in run(*watch).err
    from_one = {("Person", 1, "Place", 7), ("Person", 1, "Person", 8)}
    assert {row for row in rows(neo4j_driver, REACHES, graph="g") if row[:2] == ("Person", 1)} == from_one
    run(*watch, "--mirror")
    run("load", "apart", *LABELS, "--query", query, "--no-attach")
    assert "attach" not in run("analyze", "apart", "--only", "closure").err
    assert {row[0] for row in rows(neo4j_driver, REACHES, graph="apart")} == {"TgVertex"}
    assert db.graph("g").closure() == db.graph("apart").closure()
    assert len(rows(neo4j_driver, REACHES, graph="g")) == len(db.graph("apart").closure())


def test_a_long_load_reports_progress_in_a_log(db, neo4j_url, monkeypatch):
    """Each piece of work lasts until a line has told of it."""
    lines, track = queue.Queue(), progress.track

    @contextmanager
    def lasting(description, total=None):
        with track(description, total) as advance:
            yield advance
            while f"{description} 100%" not in lines.get(timeout=30):
                pass
            told.append(description)

    told = []
    monkeypatch.setattr("dbplugin.cli.progress.LINE_SECONDS", 0.02)
    monkeypatch.setattr("dbplugin.cli.progress.tell", lines.put)
    for module in "relationships", "model":
        monkeypatch.setattr(f"dbplugin.adapters.neo4j.{module}.track", lasting)
    command.dbplugin("load", neo4j_url, "g", *LABELS, "--rel", "VISITED", "--time", "at")
    assert told == ['reading "VISITED" relationships', "writing vertices", "writing edges"]
