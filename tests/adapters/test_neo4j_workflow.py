"""From the user's own graph to answers in Cypher."""

import re
from datetime import UTC, date, datetime, timedelta, timezone
from pathlib import Path

import pyarrow as pa
import pytest

import dbplugin
from tests.adapters.cypher import operators, rows
from tests.known_answers import case

MET = {"label": "Person", "key": "id", "rel": "MET", "time": "at"}
MANUAL = Path(__file__).parents[2] / "docs" / "neo4j.md"


@pytest.fixture
def db(neo4j_url):
    with dbplugin.connect(neo4j_url) as opened:
        yield opened


def meet(driver, meetings):
    """Rows (id, id, time) as Person nodes and MET relationships."""
    rows(driver, "CREATE INDEX person_id IF NOT EXISTS FOR (p:Person) ON (p.id)")
    rows(driver, "CALL db.awaitIndex('person_id')")
    rows(driver, "UNWIND $ids AS id MERGE (:Person {id: id})", ids=list({v for m in meetings for v in m[:2]}))
    create = "MATCH (a:Person {id: m[0]}), (b:Person {id: m[1]}) CREATE (a)-[:MET {at: m[2]}]->(b)"
    rows(driver, f"UNWIND $meetings AS m {create}", meetings=meetings)


@pytest.mark.parametrize(("number", "options"), [(4, {}), (5, {"duration": 24, "strict": True})])
def test_a_school_in_neo4j_gives_the_known_answers(db, neo4j_driver, shared_data, number, options):
    expected = case(shared_data, number)
    lines = (line.split("\t") for line in (shared_data / "thiers_2012.csv").read_text().splitlines())
    meet(neo4j_driver, [[int(a), int(b), int(time)] for time, a, b, *_ in lines])

    db.load("g", **MET, step=3600, **options).analyze(all_pccs=True)

    def answer(text):
        return rows(neo4j_driver, text)

    assert answer("MATCH (g:TgGraph) RETURN g.vertices, g.steps, g.status") == [
        (expected["vertices"], expected["steps"], "complete")
    ]
    assert dict(answer("MATCH (p:TgParameter) RETURN p.parameter, p.value")) == expected["parameters"]
    assert answer(
        "MATCH (:Person)-[r:TG_REACHES {graph: 'g'}]->(:Person) "
        "RETURN count(r), sum(r.arrival_step), sum(r.departure_step)"
    ) == [tuple(expected["closure"][name] for name in ("rows", "sum_arrival_step", "sum_departure_step"))]
    assert answer("MATCH (c:TgPcc) RETURN count(c)") == [(expected["maximal_pccs"],)]
    assert answer(
        "MATCH (p:Person)-[:TG_IN_PCC]->(c:TgPcc {dominant: true}) "
        "WITH c, count(p) AS size RETURN size, c.first_step, c.last_step"
    ) == sorted(map(tuple, expected["front_size_first_last"]))


def test_the_manuals_recipes_are_right_and_scan_nothing(db, neo4j_driver):
    def at(hour):
        return datetime(2024, 5, 6, hour, tzinfo=UTC)

    ours = [["ann", "bo", at(8)], ["ann", "bo", at(9)], ["bo", "cy", at(10)], ["cy", "di", at(11)]]
    # Bystanders, as in a store of a few nodes the planner rightly prefers a scan.
    meet(neo4j_driver, ours + [[f"x{n}", f"y{n}", at(11)] for n in range(100)])
    db.load("school", **MET, step="1h").analyze(
        "closure,reach,pcc,footprint_bound,periods", all_pccs=True, every="2h"
    )
    rows(neo4j_driver, "CALL db.prepareForReplanning()")

    section = MANUAL.read_text().partition("## Recipes")[2]
    recipes = dict(re.findall(r"### (.*?)\n.*?```cypher\n(.*?)```", section, re.DOTALL))
    parameters = {
        "id": "bo",
        "time": at(10).astimezone(timezone(timedelta(hours=-5))),
        "first_step": 2,
        "last_step": 3,
    }
    found = {title: rows(neo4j_driver, text, **parameters) for title, text in recipes.items()}
    assert sorted(others for _, others in found.pop("Who shared a persistent component with X")) == [
        ["ann"],
        ["cy"],
    ]
    assert found == {
        "Whom X reaches, and how early": [("ann", at(8)), ("cy", at(10)), ("di", at(11))],
        "Who can reach X by a time": [("ann",), ("cy",)],
        "How many X reaches": [(3, 2)],
        "How many X reaches in each period": [(at(8), 1), (at(10), 2)],
        "The edges of a window": [("ann", "bo", 1), ("bo", "cy", 1)],
        "A profile, step by step": [(1, None), (2, None), (3, None), (4, 3)],
        "Whether the answers are whole and current": [(True,)],
    }
    for title, text in recipes.items():
        assert not [name for name in operators(neo4j_driver, text, **parameters) if "Scan" in name], title


def test_a_graph_follows_the_users_relationships(db, neo4j_driver):
    reach = "MATCH (:Person {id: '1'})-[r:TG_REACHES {graph: $graph}]->(p) RETURN p.id, r.arrival_time"
    first, second = date(2024, 5, 6), date(2024, 5, 8)
    meet(neo4j_driver, [["1", "2", first], ["2", "3", first]])
    db.load("g", **MET).analyze("closure")
    db.derive("g", "strict", strict=True).analyze("closure")
    assert rows(neo4j_driver, reach, graph="strict") == [("2", first)]

    rows(neo4j_driver, "CREATE (:Person {id: '4'})")
    graph = db.load("g", pa.table({"src": ["3"], "dst": ["4"], "at": [second]}), append=True)
    assert rows(neo4j_driver, "MATCH (g:TgGraph) RETURN g.graph, g.stale") == [("g", True), ("strict", False)]
    graph.analyze("closure")
    assert rows(neo4j_driver, reach, graph="g") == [("2", first), ("3", first), ("4", second)]

    query = "MATCH (a)-[m:MET]->(b) WHERE a.id = '1' RETURN a.id AS src, b.id AS dst, m.at AS time"
    db.load("g", query=query, label="Person", key="id", replace=True).analyze("closure")
    assert rows(neo4j_driver, reach, graph="g") == [("2", first)]
    db.drop("g")
    assert rows(neo4j_driver, "MATCH (:Person)-[r]->() RETURN DISTINCT r.graph") == [("strict",), (None,)]
