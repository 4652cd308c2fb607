"""Contacts with arrivals and kept columns, and steps that follow a calendar, as Cypher sees them."""

import uuid
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal

import pyarrow as pa
import pytest

import dbplugin
from dbplugin.errors import InputError
from tests.adapters.cypher import rows

CONTACTS = """
MATCH (a)-[c:TG_CONTACT {graph: 'g'}]->(b)
RETURN a.id, b.id, c.step, c.time, c.last_step, c.arrival_step, c.amount
"""
TRANSFERS = {"label": "Account", "key": "id", "rel": "PAID"}


@pytest.fixture
def db(neo4j_driver):
    with dbplugin.connect(neo4j_driver) as opened:
        yield opened


@pytest.mark.parametrize(
    ("options", "loads"),
    [
        (
            {"arrival": "until", "max_wait": 2, "directed": True},
            [[(2, 1, 1, 4, 5), (2, 1, 1, 4, 5), (1, 1, 2, 2, None)], [(1, 3, 4, 9, 7)]],
        ),
        (
            {"end": "until"},
            [[(2, 1, 1, None, 5), (1, 3, 3, 3, 6), (3, 2, 2, 2, 1)], [(1, 4, 3, 3, 7)], [(1, 2, 6, 7, 8)]],
        ),
    ],
    ids=["travelling", "lasting"],
)
def test_each_contact_is_a_relationship_with_the_facts_of_the_view(db, neo4j_driver, options, loads):
    names = ["src", "dst", "time", "until", "amount"]
    with dbplugin.connect(":memory:") as duckdb:
        for position, added in enumerate(loads):
            table = pa.table([pa.array(column, pa.int64()) for column in zip(*added, strict=True)], names)
            for database in db, duckdb:
                database.load("g", table, **{"append": True} if position else options | {"keep": "amount"})
            view = duckdb.query("FROM tg.g_contacts").to_pydict().values()
            assert sorted(rows(neo4j_driver, CONTACTS), key=str) == sorted(zip(*view, strict=True), key=str)
        assert db.graph("g").closure() == duckdb.graph("g").closure()
        edges = "MATCH (a)-[e:TG_EDGE]->(b) UNWIND range(e.step, e.last_step) AS step RETURN a.id, b.id, step"
        view = duckdb.query("SELECT src, dst, step FROM tg.g_edges").to_pydict().values()
        assert rows(neo4j_driver, edges) == sorted(zip(*view, strict=True))
    rule = rows(neo4j_driver, "MATCH (g:TgGraph) RETURN g.max_wait, g.travel")
    assert rule == [(options.get("max_wait"), "arrival" in options)]
    db.load("g", table, replace=True)
    assert rows(neo4j_driver, CONTACTS) == []


def test_kept_columns_have_cyphers_own_types(db, neo4j_driver):
    kept = {
        "it`s $x": ("a'b", '"a\'b"'),
        "price": (Decimal("12.50"), "12.5"),
        "flag": (True, "true"),
        "large": (pa.scalar(2**63, pa.uint64()), "'9223372036854775808'"),
        "token": (pa.scalar(uuid.UUID(int=1).bytes, pa.uuid()), f"'{uuid.UUID(int=1)}'"),
        "born": (date(1900, 3, 1), "date('1900-03-01')"),
        "opens": (time(8, 30), "localtime('08:30')"),
        "seen": (datetime(1969, 7, 20, 20, 17, 0, 1), "localdatetime('1969-07-20T20:17:00.000001')"),
        "sent": (datetime(2024, 1, 2, tzinfo=UTC), "datetime('2024-01-02T00:00Z')"),
        "took": (timedelta(seconds=-1.5), "duration({milliseconds: -1500})"),
    }
    scalars = {name: one if isinstance(one, pa.Scalar) else pa.scalar(one) for name, (one, _) in kept.items()}
    columns = {
        name: pa.chunked_array([pa.repeat(one, 1), pa.nulls(1, one.type)]) for name, one in scalars.items()
    }
    table = pa.table({"a": [1, 2], "b": [2, 3], "t": [1, 2], "graph": [1, 2]} | columns)
    db.load("g", table, src="a", dst="b", time="t", keep=list(kept))
    for name, (_, literal) in kept.items():
        equal = f"MATCH ()-[c:TG_CONTACT]->() RETURN c.step, c[$name] = {literal}"
        assert rows(neo4j_driver, equal, name=name) == [(1, True), (2, None)], name
    with pytest.raises(InputError, match='"graph" of its own'):
        db.load("h", table, src="a", dst="b", time="t", keep="graph")


def test_the_properties_of_relationships_serve_every_option(db, neo4j_driver):
    create = """
    UNWIND $rows AS row MERGE (a:Account {id: row[0]}) MERGE (b:Account {id: row[1]})
    CREATE (a)-[:PAID {at: row[2], lands: row[2] + 2, amount: row[3], ref: row[4], hours: 3, event: row[5],
                       day: date('2024-05-06'), clock: toString(row[2] + 10) + ':00'}]->(b)
    """
    paid = [[1, 2, 1, 2000, "x", "up"], [2, 3, 2, 10, "y", "up"], [1, 2, 4, 5000, "z", "down"]]
    rows(neo4j_driver, create, rows=paid)

    def spans(**options):
        db.load("g", **TRANSFERS, **{"time": "at", "replace": True} | options)
        return rows(neo4j_driver, "MATCH (a)-[e:TG_EDGE]->() RETURN a.id, e.step, e.last_step")

    assert spans(arrival="lands", keep="ref", where="AMOUNT > 1000") == [(1, 1, 1), (1, 4, 4)]
    assert rows(neo4j_driver, "MATCH ()-[c:TG_CONTACT]->() RETURN c.ref, c.arrival_step") == [
        ("x", 3),
        ("z", 6),
    ]
    assert db.graph("g").journey(1, 2)["ref"].to_pylist() == ["x"]
    assert spans(length="hours") == [(1, 1, 3), (1, 4, 6), (2, 2, 4)]
    assert spans(action="event") == [(1, 1, 3), (2, 2, 3)]
    assert spans(time="day,clock", step="1h", from_="2024-05-06 11:00") == [(1, 1, 1), (1, 4, 4), (2, 2, 2)]
    with pytest.raises(InputError, match=r'"amuont"; they have "amount", "at"'):
        spans(keep="amuont")


def test_steps_follow_the_calendar_of_a_zone(db, neo4j_driver):
    times = ["2024-03-30 12:00", "2024-03-31 23:30", "2024-04-01 00:30"]
    table = pa.table({"user": [1, 1, 2], "item": [1, 2, 2], "time": times})
    options = {"src": "user", "dst": "item", "bipartite": True, "timezone": "Europe/Paris"}
    db.load("g", table, **options, step="1d").analyze(all_pccs=True)
    reached = (
        "MATCH (:TgVertex {graph: $graph, id: 'item:1'})-[r:TG_REACHES]->(v) RETURN v.id, r.arrival_time"
    )
    assert rows(neo4j_driver, reached, graph="g") == [
        ("item:2", datetime(2024, 3, 30, 23, tzinfo=UTC)),
        ("user:1", datetime(2024, 3, 29, 23, tzinfo=UTC)),
        ("user:2", datetime(2024, 3, 31, 22, tzinfo=UTC)),
    ]
    assert rows(neo4j_driver, "MATCH (c:TgPcc) RETURN c.first_step, c.duration.hours") == [
        (1, 24),
        (2, 23),
        (3, 24),
    ]
    assert rows(neo4j_driver, "MATCH (g:TgGraph) RETURN g.timezone") == [("Europe/Paris",)]
    db.derive("g", "months", step="1mo").analyze("closure")
    assert rows(neo4j_driver, reached, graph="months")[1:] == [
        ("user:1", datetime(2024, 2, 29, 23, tzinfo=UTC)),
        ("user:2", datetime(2024, 3, 31, 22, tzinfo=UTC)),
    ]
