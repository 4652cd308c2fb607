"""What Cypher sees: the nodes and relationships of a graph."""

from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dbplugin.adapter import Access, open_adapter
from dbplugin.adapters.neo4j.connection import cypher
from dbplugin.errors import InputError
from dbplugin.model.declaration import Part
from dbplugin.model.record import Nodes
from dbplugin.model.tables import OPEN_END
from dbplugin.model.timeline import Timeline
from tests.adapters.cypher import operators, rows
from tests.adapters.rows import IDS, TIMELINES, contacts_part, full_graph, part, store, store_full

EDGES = "MATCH (a:TgVertex)-[e:TG_EDGE {graph: 'g'}]->(b) RETURN a.id, b.id, e.step, e.last_step"


@pytest.fixture
def target(neo4j_url):
    return neo4j_url


def test_the_model_has_the_documented_shape(adapter, neo4j_driver):
    store_full(adapter, "g", "string", Timeline("date", 0, 7))
    a, b, c = IDS["string"]

    def shown(pattern):
        return [row[0] for row in rows(neo4j_driver, f"MATCH {pattern} RETURN properties(x)")]

    [graph] = shown("(x:TgGraph)")
    choices = {"graph": "g", "directed": False, "strict": False, "vertices": 3, "steps": 5}
    assert graph.items() >= (choices | {"stale": False, "status": "complete"}).items()
    assert shown("(x:TgVertex {id: '007'})") == [{"graph": "g", "id": a, "reaches": 2, "reached_by": 1}]
    assert rows(neo4j_driver, EDGES) == [(a, b, 1, 2), (b, c, 5, 5)]
    times = {"arrival_time": date(1970, 1, 29), "departure_time": date(1970, 1, 8)}
    assert shown("({id: '007'})-[x:TG_REACHES {arrival_step: 5}]->(:TgVertex)") == [
        {"graph": "g", "arrival_step": 5, "departure_step": 2, **times}
    ]
    members = "MATCH (v)-[:TG_IN_PCC]->(c:TgPcc) RETURN c.pcc, c.dominant, c.duration.seconds / 86400, v.id"
    assert rows(neo4j_driver, members) == [
        (1, True, 14, a),
        (1, True, 14, b),
        (2, False, 7, b),
        (2, False, 7, c),
    ]
    assert rows(neo4j_driver, "MATCH (p:TgParameter) RETURN p.parameter, p.value, p.witness_src") == [
        ("footprint_bound", 5, b),
        ("interval_connectivity", 5, None),
        ("temporal_diameter", None, c),
    ]
    assert len(shown("(x:TgProfileRun)")) == 3
    assert [row["line"] for row in shown("(x:TgBadRow)")] == [7]
    graphs = "MATCH (n) RETURN n.graph AS graph UNION MATCH ()-[r]->() RETURN r.graph AS graph"
    assert rows(neo4j_driver, graphs) == [("g",)]
    assert rows(neo4j_driver, "MATCH (n) WHERE NOT labels(n)[0] STARTS WITH 'Tg' RETURN n") == []


@pytest.mark.parametrize(
    ("kind", "literal"),
    [
        ("decimal", "-12.345"),
        ("timestamp", "localdatetime('2020-09-13T12:26:40.000001')"),
        ("timestamptz", "datetime('2021-03-27T00:00Z')"),
        ("timestamp_ns", "localdatetime('2020-09-13T12:26:40.000000001')"),
    ],
)
def test_times_equal_cyphers_own(adapter, neo4j_driver, kind, literal):
    store_full(adapter, "g", "int64", TIMELINES[kind])
    first = f"MATCH ()-[r:TG_REACHES]->() WHERE r.arrival_time = {literal} RETURN r.arrival_step"
    assert rows(neo4j_driver, first) == [(1,)]


def spans_by_definition(contacts, ids, directed, steps):
    """Steps s and s + 1 of an edge are in one span if a single contact covers both."""
    present, joined = set(), set()
    for src, dst, first, last in contacts:
        if src != dst:
            edge = (ids[src], ids[dst]) if directed else tuple(sorted((ids[src], ids[dst])))
            present |= {(*edge, step) for step in range(first, min(last, steps) + 1)}
            joined |= {(*edge, step) for step in range(first, min(last, steps))}
    return sorted(
        (a, b, step, next(end for end in range(step, steps + 1) if (a, b, end) not in joined))
        for a, b, step in present
        if (a, b, step - 1) not in joined
    )


def test_edges_follow_appends(adapter, neo4j_driver):
    vertex, length = st.integers(0, 2), st.sampled_from([0, 0, 1, 2, 4, OPEN_END - 9])
    contact = st.builds(lambda a, b, at, n: (a, b, at, at + n), vertex, vertex, st.integers(1, 9), length)

    @settings(max_examples=15)
    @given(st.lists(st.lists(contact, min_size=1, max_size=6), min_size=2, max_size=3), st.booleans())
    def check(loads, directed):
        ids, contacts = [20, 30, 10], loads[0]
        record = store(adapter, contacts, ids, directed=directed, steps=max(row[2] for row in contacts))
        for added in loads[1:]:
            assert rows(neo4j_driver, EDGES) == spans_by_definition(contacts, ids, directed, record.steps)
            contacts, previous = contacts + added, record
            record = replace(previous.changed_from(1), steps=max(row[2] for row in contacts))
            adapter.append(record, [contacts_part(record, added)], previous)
        assert rows(neo4j_driver, EDGES) == spans_by_definition(contacts, ids, directed, record.steps)

    check()


def test_a_range_of_steps_reads_few_blocks_through_an_index(adapter, neo4j_driver, monkeypatch):
    monkeypatch.setattr("dbplugin.adapters.neo4j.blocks._BLOCK_BYTES", 400)
    lasting = [(1, 2, step, OPEN_END) for step in range(50, 1000, 100)]
    record = store(adapter, [(0, 1, step, step) for step in range(1000, 0, -1)] + lasting, steps=1000)
    window = {"graph": "g", "first_step": 500, "last_step": 502}
    assert len(rows(neo4j_driver, cypher("blocks", "contacts"), **window)) <= 5
    used = operators(neo4j_driver, cypher("blocks", "contacts"), **window)
    assert "NodeIndexSeek" in used
    assert not [name for name in used if "Scan" in name]

    sent, read = [], adapter._connection.read
    monkeypatch.setattr(adapter._connection, "read", lambda text, **k: sent.append(text) or read(text, **k))
    assert len(adapter.contacts(record, 500, 502).src) == 3 + 5
    assert sent == [cypher("blocks", "contacts")]

    used = operators(neo4j_driver, cypher("model", "window"), **window, steps_needed=3)
    assert "DirectedRelationshipIndexSeek" in used
    assert not [name for name in used if "Scan" in name]
    adapter.window(record, 1, 1, "union")  # The first also reads the vertices.
    sent.clear()
    assert len(adapter.window(record, 500, 502, "intersection")[0]) == 2
    assert len(adapter.window(record, 1, 49, "union")[0]) == 1
    assert sent == [cypher("model", "window")] * 2


def attach(adapter, previous=None):
    record, tables = full_graph("g", "string")
    record = replace(record, nodes=Nodes({"Person": "name"}))
    adapter.create(record, [Part(name, table.to_batches()) for name, table in tables.items()], previous)
    return record


def test_answers_attach_to_the_users_nodes_and_leave_with_the_graph(adapter, neo4j_driver):
    a, b, c = IDS["string"]
    rows(neo4j_driver, "UNWIND $names AS name CREATE (p:Person {name: name})-[:LIKES]->(p)", names=[a, b, c])
    people = "MATCH (p:Person)-[:LIKES]->() RETURN labels(p), properties(p)"
    before = rows(neo4j_driver, people)
    record = attach(adapter, attach(adapter))
    assert rows(neo4j_driver, "MATCH (p)-[:TG_REACHES]->(q) RETURN p.name, q.name") == [(a, b), (a, c)]
    assert rows(neo4j_driver, "MATCH (p)-[:TG_IN_PCC]->({pcc: 2}) RETURN p.name") == [(b,), (c,)]
    assert rows(neo4j_driver, "MATCH (v:TgVertex {id: $id}) RETURN v.reaches", id=c) == [(1,)]
    assert rows(neo4j_driver, people) == before

    later = record.changed_from(1)
    with pytest.raises(InputError, match='no "Person" node has the "name" \'nobody\''):
        adapter.append(later, [part(later, "vertices", [(3, "nobody")])], record)
    rows(neo4j_driver, "CREATE (:Person {name: '007', twin: true})")
    with pytest.raises(InputError, match='several "Person" nodes have the "name" \'007\''):
        attach(adapter, record)
    assert rows(neo4j_driver, "MATCH (g:TgGraph) RETURN g.status") == [("complete",)]

    rows(neo4j_driver, "MATCH (p {twin: true}) DELETE p")
    rows(neo4j_driver, "MATCH (p:Person) SET p:Pupil REMOVE p:Person")
    adapter.drop(record)
    assert rows(neo4j_driver, "MATCH (n) RETURN labels(n), count(*)") == [(["Pupil"], 3)]
    assert rows(neo4j_driver, "MATCH ()-[r]->() RETURN type(r), count(*)") == [("LIKES", 3)]


def test_the_users_relationships_to_our_nodes_outlive_them(adapter, neo4j_driver):
    store_full(adapter)
    rows(neo4j_driver, "MATCH (c:TgPcc {pcc: 1}), (v:TgVertex {reached_by: 1}) CREATE (v)-[:FOUNDED]->(c)")
    rows(neo4j_driver, "CREATE (:TgVertex {id: 'mine'})-[:TG_REACHES {graph: 'mine'}]->(:Place)")
    record, _ = store_full(adapter)
    assert rows(neo4j_driver, "MATCH (c:TgPcc) RETURN c.pcc") == [(1,), (2,)]
    adapter.drop(record)
    assert rows(neo4j_driver, "MATCH (a)-[r]->(b) RETURN labels(a), type(r), labels(b), b.pcc") == [
        (["TgRetired"], "FOUNDED", ["TgRetired"], 1),
        (["TgVertex"], "TG_REACHES", ["Place"], None),
    ]
    assert rows(neo4j_driver, "MATCH (n) RETURN count(n)") == [(4,)]


def test_the_callers_driver_stays_open(neo4j_driver):
    adapter = open_adapter(neo4j_driver, Access(database="neo4j"))
    store(adapter, [(0, 1, 1, 1)])
    adapter.close()
    assert rows(neo4j_driver, EDGES) == [(0, 1, 1, 1)]
