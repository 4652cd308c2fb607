"""Tables that the adapter has never heard of are shown, replaced, extended and removed as declared."""

from dataclasses import replace
from datetime import date

import pytest

from dbplugin.model.declaration import STEP, TIME, VERTEX, AsNodes, AsRelationships, Column, OnVertices, Table
from dbplugin.model.record import StoredResult
from dbplugin.model.timeline import Timeline
from dbplugin.results import TABLES
from tests.adapters.cypher import rows
from tests.adapters.rows import part, store

NUMBER = Column("integer")
MARKS = Table(
    "marks", {"mark": NUMBER, "step": STEP, "time": TIME}, shape=AsNodes("TgTrialMark", indexes=(("step",),))
)
TRIAL = [
    MARKS,
    Table(
        "chain", {"a": NUMBER, "b": NUMBER, "it`s": NUMBER}, shape=AsRelationships("TG_ON", "a", "b", MARKS)
    ),
    Table(
        "held", {"mark": NUMBER, "vertex": VERTEX}, shape=AsRelationships("TG_OF", "mark", "vertex", MARKS)
    ),
    Table("pairs", {"a": VERTEX, "b": VERTEX}, shape=AsRelationships("TG_PAIR", "a", "b")),
    Table("scores", {"vertex": VERTEX, "score": Column("real")}, shape=OnVertices()),
    Table("unseen", {"secret": NUMBER}),
]
CHAIN = "MATCH (a:TgTrialMark)-[r:TG_ON {graph: 'g'}]->(b) RETURN a.mark, b.mark, r.`it``s`"
SCORES = "MATCH (v:TgVertex) WHERE v.score IS NOT NULL RETURN v.id, v.score"


@pytest.fixture
def target(neo4j_url, neo4j_driver, monkeypatch):
    for table in TRIAL:
        monkeypatch.setitem(TABLES, table.name, table)
    yield neo4j_url
    for index in "tg_trial_mark", "tg_trial_mark_step":
        rows(neo4j_driver, "DROP INDEX $index", index=index)


@pytest.mark.parametrize("atomic_rows", [1000, 0])
def test_a_new_result_needs_no_edit_to_the_adapter(adapter, neo4j_driver, monkeypatch, atomic_rows):
    monkeypatch.setattr("dbplugin.adapters.neo4j.change.ATOMIC_ROWS", atomic_rows)
    monkeypatch.setattr("dbplugin.adapters.neo4j.writer.BATCH_ROWS", 2)
    store(adapter, [(0, 1, 1, 1)], [10, 20, 30], timeline=Timeline("date", -1, 1))
    day = {1: date(1969, 12, 31), 2: date(1970, 1, 1), None: None}

    def publish(extends=False, **tables):
        old = adapter.graph("g")
        record = old.revised(results={"trial": StoredResult(5, 3, {"k": 1})})
        parts = [replace(part(record, name, held), extends=extends) for name, held in tables.items()]
        adapter.publish(record, parts, old)

    marks = [(7, 2, day[2]), (2**63 - 1, 1, day[1]), (8, 2, day[2]), (9, None, None)]
    chain = [(7, 8, None), (8, 9, -(2**63)), (8, 9, 1)]
    publish(marks=marks, chain=chain, held=[(7, 30)], pairs=[(30, 10)], scores=[(20, 0.5)], unseen=[(1,)])
    assert rows(neo4j_driver, "MATCH (m:TgTrialMark) RETURN m.mark, m.step, m.time") == sorted(marks)
    assert rows(neo4j_driver, CHAIN) == chain
    assert rows(neo4j_driver, "MATCH (m)-[:TG_OF]->(v) RETURN m.mark, v.id") == [(7, 30)]
    assert rows(neo4j_driver, "MATCH (a)-[:TG_PAIR]->(b) RETURN a.id, b.id") == [(30, 10)]
    assert rows(neo4j_driver, SCORES) == [(20, 0.5)]
    assert rows(neo4j_driver, "MATCH (r:TgResult) RETURN r.result, r.options, r.stale") == [
        ("trial", '{"k": 1}', False)
    ]

    first = "MATCH (m:TgTrialMark {mark: 7})-[r:TG_ON]->() RETURN elementId(m), elementId(r)"
    untouched = rows(neo4j_driver, first)
    publish(extends=True, marks=[(10, 1, day[1])], chain=[(9, 10, 2)])
    assert rows(neo4j_driver, CHAIN) == [*chain, (9, 10, 2)]
    assert rows(neo4j_driver, first) == untouched
    rows(neo4j_driver, "MATCH (m:TgTrialMark {mark: 8}) DETACH DELETE m")
    publish(extends=True, marks=[], chain=[(10, 8, 3)])
    assert rows(neo4j_driver, CHAIN) == [*chain, (9, 10, 2), (10, 8, 3)]

    publish(marks=marks[:1], chain=[], held=[], scores=[(10, 1.0)])
    assert rows(neo4j_driver, "MATCH ()-[r]->() RETURN type(r)") == [("TG_EDGE",), ("TG_PAIR",)]
    assert rows(neo4j_driver, SCORES) == [(10, 1.0)]
    adapter.drop(adapter.graph("g"))
    assert rows(neo4j_driver, "MATCH (n) RETURN labels(n)") == []
