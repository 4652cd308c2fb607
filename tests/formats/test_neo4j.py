"""What the first release wrote to Neo4j is read as it is, and migrated by the first write."""

import json
from pathlib import Path

import pytest

import dbplugin
from dbplugin.model.formats import FORMAT_VERSION
from tests.adapters.cypher import rows, shown
from tests.formats import neo4j_dump, scenario
from tests.formats.scenario import FIRST, LATER, SAMPLES, SECOND

DUMP = Path(__file__).with_name("1") / "neo4j.jsonl"
VERSIONS = "MATCH (g:TgGraph), (c:TgCatalog {graph: g.graph}) RETURN g.graph, g.format_version, c.format"
RESULTS = "MATCH (r:TgResult {graph: $graph}) RETURN r.result, r.stale"
REACHES = "MATCH (a:Person)-[r:TG_REACHES {graph: $graph}]->(b) RETURN a.name, b.name, r.arrival_time"


@pytest.fixture
def released(neo4j_driver):
    neo4j_dump.restore(neo4j_driver, DUMP.read_text())
    return neo4j_driver


def test_released_graphs_are_read_unchanged_and_then_append_and_analyse(released):
    before = neo4j_dump.dump(released)
    with dbplugin.connect(released, read_only=True) as db, dbplugin.connect(":memory:") as today:
        for name, sample in SAMPLES.items():
            assert db.graph(name).stale == sample.stale
            expected = scenario.load_afresh(today, name, FIRST + SECOND)
            assert scenario.answers(db.graph(name)) == scenario.answers(expected)
    assert neo4j_dump.dump(released) == before

    with dbplugin.connect(released) as db, dbplugin.connect(":memory:") as today:
        for name, sample in SAMPLES.items():
            graph = db.load(name, scenario.table(name, LATER), append=True)
            assert any(stale for _, stale in rows(released, RESULTS, graph=name)) == sample.analysed
            analysis, expected = graph.analyze(), scenario.load_afresh(today, name, FIRST + SECOND + LATER)
            assert bool(analysis.resumed) == sample.analysed
            assert scenario.answers(graph) == scenario.answers(expected)
            stored = "MATCH ()-[r:TG_REACHES {graph: $graph}]->() RETURN r.arrival_step, r.departure_step"
            steps = expected.closure().select(["arrival_step", "departure_step"]).to_pydict().values()
            assert rows(released, stored, graph=name) == sorted(zip(*steps, strict=True))
            assert {stale for _, stale in rows(released, RESULTS, graph=name)} == {False}
        assert ("people", 1, 1) in rows(released, VERSIONS)

        neo4j_dump.meet(released, LATER)
        assert db.catch_up("people") == len(LATER)
        db.graph("people").analyze("closure")
        db.load("afresh", **neo4j_dump.PEOPLE, step="1h").analyze("closure")
        assert rows(released, REACHES, graph="people") == rows(released, REACHES, graph="afresh") != []
        assert {row[1:] for row in rows(released, VERSIONS)} == {(FORMAT_VERSION, FORMAT_VERSION)}


def test_an_interrupted_migration_changes_nothing(released, monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    before = shown(released), rows(released, VERSIONS)
    with dbplugin.connect(released) as db:
        with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
            # This is the last thing that the switch does.
            patch.setattr("dbplugin.adapters.neo4j.change.result_rows", interrupted)
            db.load("numbers", scenario.table("numbers", LATER), append=True)
        assert (shown(released), rows(released, VERSIONS)) == before

        answers = scenario.answers(db.graph("numbers"))
        with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
            patch.setattr("dbplugin.adapters.neo4j.change.result_rows", interrupted)
            patch.setattr("dbplugin.adapters.neo4j.change.ATOMIC_ROWS", 0)
            db.load("numbers", scenario.table("numbers", LATER), append=True)
        assert rows(released, VERSIONS) == before[1]
        assert rows(released, "MATCH (g:TgGraph {status: 'incomplete'}) RETURN g.graph") == [("numbers",)]
        assert scenario.answers(db.graph("numbers")) == answers
        db.load("numbers", scenario.table("numbers", LATER), append=True)
        edges = rows(released, "MATCH ()-[e:TG_EDGE {graph: 'numbers'}]->() RETURN count(e)")
        assert edges == [(len(FIRST + SECOND + LATER),)]
        assert ("numbers", FORMAT_VERSION, FORMAT_VERSION) in rows(released, VERSIONS)

        db.drop("people")
    assert rows(released, "MATCH (:Person)-[r]->() RETURN DISTINCT type(r)") == [("MET",)]


def test_today_writes_every_released_label_and_property(neo4j_driver):
    def facts(text):
        """Each label and type with its properties, apart from those that tell of the format or the method."""
        apart = {"format_version", "method", "compositions", "tests"}
        lines = [line for line in map(json.loads, text.splitlines()) if "properties" in line]
        return [
            (kind, {name: None if name in apart else value for name, value in line["properties"].items()})
            for line in lines
            if (kind := line.get("label") or line["type"]) not in ("TgBlock", "TgCatalog")
        ]

    with dbplugin.connect(neo4j_driver) as db:
        scenario.write(db)
        neo4j_dump.meet(neo4j_driver, FIRST + SECOND)
        db.load("people", **neo4j_dump.PEOPLE, step="1h").analyze()
    written = neo4j_dump.dump(neo4j_driver)
    today = facts(written)
    for kind, properties in facts(DUMP.read_text()):
        assert any(kind == other and properties.items() <= held.items() for other, held in today), properties
    indexes = {line for line in DUMP.read_text().splitlines() if line.startswith('{"index"')}
    assert indexes <= set(written.splitlines())
