"""Graphs made of the user's own nodes: several labels, attaching answers, and nodes that are deleted."""

import logging

import pytest

import dbplugin
from dbplugin.errors import InputError
from tests import command
from tests.adapters.cypher import rows, shown

VISITS = {"label": ["Person", "Place"], "key": ["id", "code"], "directed": False}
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
    labels = "--label", "Person", "--label", "Place", "--key", "id", "--key", "code"
    command.dbplugin("load", neo4j_url, "g", *labels, "--rel", "VISITED", "--time", "at")
    assert db.graph("g").vertices == 5
    db.graph("g").analyze("closure")
    assert len(rows(neo4j_driver, REACHES, graph="g")) == 7


def test_a_missing_label_is_named(db):
    nodes = "MATCH (p)-[v:VISITED]->(q) RETURN p AS src, q AS dst, v.at AS time"
    one = {"label": "Person", "key": "id"}
    for options, message in [
        (one | {"rel": "VISITED", "time": "at"}, "add --label Place"),
        (one | {"query": nodes}, 'column "dst" .* add --label Place'),
        ({"query": nodes}, 'column "src" .* add --label Person'),
        (VISITS | {"query": nodes, "key": "id"}, '"Place" node .* has no "id"'),
        (VISITS | {"query": "RETURN 1 AS src, 7 AS dst, 1 AS time"}, "written Person:KEY"),
    ]:
        with pytest.raises(InputError, match=message):
            db.load("g", **options)
    assert db.query("MATCH (n) WHERE n.graph IS NOT NULL RETURN n").num_rows == 0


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
