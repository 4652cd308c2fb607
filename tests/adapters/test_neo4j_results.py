"""Neo4j holds the facts of every SQL view, under the same names."""

from datetime import timedelta

import pyarrow as pa
import pytest

import dbplugin
from dbplugin.adapters.views import views_on
from dbplugin.model.declaration import AsNodes, AsRelationships, OnVertices
from dbplugin.report.queries import query

FIRST = [
    ("a", "b", "2024-02-29 23:30", "2024-03-01 00:30", 5),
    ("b", "c", "2024-03-02 08:00", "2024-03-02 09:00", 7),
    ("c", "a", "2024-03-31 01:30", "2024-03-31 03:30", None),
    ("a", "b", "2024-03-31 23:30", "2024-03-31 23:30", 9),
    ("b", "d", "2024-04-01 00:30", "2024-04-01 01:00", 2),
    ("b", "d", "never", None, 3),
]
LATER = [("d", "e", "2024-04-01 12:00", "2024-04-03 12:00", 4)]
BUSY = dbplugin.Parameter(
    name="busy", goal="min", leaf=lambda step: len(step.edges), compose=max, test=lambda most: most > 0
)
RESULTS = "temporal_diameter,footprint_bound,closure,reach,pcc,coverage,centrality,periods"
PATTERNS = {
    "graphs": "MATCH (x:TgGraph) WITH x {.*} AS x",
    "vertices": "MATCH (v:TgVertex) WITH {vertex: v.id} AS x",
    "contacts": "MATCH (a)-[r:TG_CONTACT]->(b) WITH r {.*, src: a.id, dst: b.id} AS x",
    "edges": "MATCH (a)-[r:TG_EDGE]->(b) UNWIND range(r.step, r.last_step) AS step "
    "WITH {step: step, src: a.id, dst: b.id} AS x",
    "profile": "MATCH (r:TgProfileRun) UNWIND range(r.first_step, r.last_step) AS step "
    "WITH r {.parameter, step: step, value: r.value + r.slope * (step - r.first_step)} AS x",
}


def pattern_of(table):
    match table.shape:
        case AsNodes(label):
            return f"MATCH (x:{label})"
        case OnVertices():
            return "MATCH (v:TgVertex) WITH v {.*, vertex: v.id} AS x"
        case AsRelationships(kind, start, end):
            ends = f"{start}: a.id, {end}: coalesce(b.id, b.{end})"
            return f"MATCH (a)-[r:{kind}]->(b) WITH r {{.*, {ends}}} AS x"


def assert_same_facts(neo4j, duckdb):
    views = {"graphs": None} | {
        name: view.table for name, view in views_on("duckdb").items() if name != "steps"
    }
    for name, table in views.items():
        expected = duckdb.query("FROM tg.graphs" if name == "graphs" else f"FROM tg.g_{name}")
        # Runs of steps have no single time.
        expected = expected.drop_columns(["time"] if name in ("edges", "profile") else [])
        columns = ", ".join(f"x.{column} AS {column}" for column in expected.column_names)
        found = neo4j.query(f"{PATTERNS.get(name) or pattern_of(table)} RETURN {columns}")
        assert len(found) == len(expected) > 0, name
        rows = found.to_pylist()
        for row in expected.to_pylist():
            row = {column: plain(value) for column, value in row.items()}
            assert row in rows, name
            rows.remove(row)


def plain(value):
    if isinstance(value, pa.MonthDayNano):
        return timedelta(value.days, microseconds=value.nanoseconds // 1000)
    return value


@pytest.mark.parametrize(
    "options",
    [{"step": "1d", "end": "until"}, {"step": "1mo", "arrival": "until", "max_wait": 1}],
    ids=["days that last", "months that travel"],
)
def test_every_view_has_its_nodes_or_relationships(neo4j_driver, options):
    def table(contacts):
        return pa.table(
            list(map(list, zip(*contacts, strict=True))), ["src", "dst", "time", "until", "amount"]
        )

    analysis = {"parameters": [BUSY], "coverage": [0.1, 0.5], "every": 2, "all_pccs": True}
    with dbplugin.connect(neo4j_driver) as neo4j, dbplugin.connect(":memory:") as duckdb:
        for db in neo4j, duckdb:
            graph = db.load(
                "g", table(FIRST), timezone="Europe/Paris", keep="amount", skip_bad_rows=True, **options
            )
            graph.analyze(RESULTS, **analysis)
            db.load("g", table(LATER), append=True).analyze("reach,centrality")
        assert_same_facts(neo4j, duckdb)
        stale = neo4j.query("MATCH (r:TgResult {stale: true}) RETURN r.result AS result")[
            "result"
        ].to_pylist()
        assert "busy" in stale
        assert "centrality" not in stale

        duckdb.graph("g").analyze(RESULTS, **analysis)
        duckdb.copy("g", neo4j, replace=True)
        assert_same_facts(neo4j, duckdb)
        for name in "spread", "periods", "centrality":
            ours, theirs = (
                db.query(query(db._adapter.engine, db._adapter.graph("g"), name)) for db in (neo4j, duckdb)
            )
            assert ours.to_pylist() == theirs.select(ours.column_names).to_pylist()
