"""Lookups that a database answers by itself: in Cypher over the index, and in SQL."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import duckdb
import pyarrow as pa

import dbplugin
from benchmarks.graphs import Unavailable, random_contacts
from benchmarks.timing import Row, check_same, medians, timed
from dbplugin.graph.journeys import lookup_query
from tests.servers import neo4j, postgres

VERTICES, CONTACTS_A_VERTEX, STEPS = 20_000, 10, 100_000
SMALL_LOOKUPS, LATE = 100, STEPS * 4 // 5
SQL_CONTACTS = 1_000_000
SQL_RULES = {
    "directed": {"directed": True},
    "undirected": {},
    "directed, with a waiting limit": {"directed": True, "max_wait": STEPS // 20},
}
HOPS = 6
PATH_PATTERN = f"""
MATCH (:TgVertex {{graph: 'g', id: $source}})-[way:TG_EDGE]->{{1,{HOPS}}}(v)
WHERE v.id <> $source AND all(i IN range(1, size(way) - 1) WHERE way[i - 1].step <= way[i].step)
RETURN v.id AS vertex, min(way[-1].step) ORDER BY vertex
"""


def measure() -> Iterator[Row]:
    with running_neo4j() as driver:
        tenth = small_lookups(driver, indexed(driver, VERTICES // 10))
        graph = indexed(driver, VERTICES)
        yield from _large_lookups(driver, graph)
        yield beside_a_tenth(small_lookups(driver, graph), tenth, VERTICES)
    with duckdb.connect() as connection:
        yield from _sql_lookups("DuckDB", connection, connection)
    if not (programs := postgres.installed_programs()):
        raise Unavailable("install PostgreSQL, with initdb on the PATH")
    import psycopg

    with postgres.local_server(programs) as url, psycopg.connect(f"{url}/postgres", autocommit=True) as bare:
        yield from _sql_lookups("PostgreSQL", f"{url}/postgres", bare)


@contextmanager
def running_neo4j() -> Iterator[Any]:
    try:
        with neo4j.running() as url, neo4j.open_driver(url) as driver:
            yield driver
    except neo4j.Unavailable as reason:
        raise Unavailable(str(reason)) from reason


def indexed(driver: Any, vertices: int) -> dbplugin.Graph:
    """The only graph in the server."""
    neo4j.empty(driver)
    contacts = random_contacts(vertices, vertices * CONTACTS_A_VERTEX, STEPS)
    graph = dbplugin.connect(driver).load("g", contacts, directed=True, from_=1, step=1)
    graph.analyze("index")
    return graph


def small_lookups(driver: Any, graph: dbplugin.Graph) -> tuple[float, float]:
    """The seconds and the rows of a lookup late in the graph's life, on average."""
    sources = graph.reachable(_best_connected(graph))["vertex"].to_pylist()[:SMALL_LOOKUPS]
    texts = [lookup_query(graph, [source], False, LATE, None) for source in sources]
    with driver.session() as session:
        [(seconds, answers)] = medians(lambda: [session.run(text).values() for text in texts], repeats=15)
    check_same("the answers", answers, [_rows(graph.reachable(source, from_=LATE)) for source in sources])
    _profile(driver, texts[0])
    return seconds / len(texts), sum(map(len, answers)) / len(texts)


def beside_a_tenth(ours: tuple[float, float], tenth: tuple[float, float], vertices: int) -> Row:
    work = f"Neo4j: a lookup of {ours[1]:.1f} rows, among {vertices * CONTACTS_A_VERTEX:,} contacts"
    return Row(work, ours[0], f"one of {tenth[1]:.1f} rows in a graph a tenth the size", tenth[0])


def _large_lookups(driver: Any, graph: dbplugin.Graph) -> Iterator[Row]:
    source = _best_connected(graph)
    with driver.session() as session:
        listing, within_hops = timed(lambda: session.run(PATH_PATTERN, source=source).values())
        expected = [row[:2] for row in _rows(graph.reachable(source, max_hops=HOPS))]
        check_same("the path pattern's answer", within_hops, expected)
        pattern = f"a quantified path pattern, which finds {len(within_hops):,} in {HOPS} hops", listing
        for backward, beside in (False, pattern), (True, ()):
            vertex = _best_connected(graph, backward)
            text = lookup_query(graph, [vertex], backward, None, None)
            [(seconds, rows)] = medians(lambda text=text: session.run(text).values())
            check_same("the answer", rows, _rows(graph.reachable(vertex, backward=backward)))
            work = f"Neo4j: a lookup {'backwards ' * backward}of {len(rows):,} of {VERTICES:,} vertices"
            yield Row(work, seconds, *beside, remark=f"{_profile(driver, text):,} database hits, no scan")


def _profile(driver: Any, text: str) -> int:
    """The database hits of a statement, which must neither scan nor list paths."""
    plans = [driver.execute_query(f"PROFILE {text}").summary.profile]
    for plan in plans:
        plans.extend(plan.get("children", []))
    for name in (plan["operatorType"] for plan in plans):
        if "Scan" in name or (name.startswith(("VarLength", "Repeat")) and "Pruning" not in name):
            raise AssertionError(f"a lookup is planned with {name}")
    return sum(plan["dbHits"] for plan in plans)


def _sql_lookups(engine: str, target: Any, bare: Any) -> Iterator[Row]:
    with dbplugin.connect(target) as db:
        contacts = random_contacts(VERTICES, SQL_CONTACTS, STEPS)
        for rule, options in SQL_RULES.items():
            graph = db.load("g", contacts, from_=1, step=1, replace=True, **options)
            source = contacts["src"][0].as_py()
            text = lookup_query(graph, [source], False, None, None)
            [(seconds, rows)] = medians(partial(_fetch, bare, text), repeats=3, warm=False)
            check_same("the answer", rows, _rows(graph.reachable(source)))
            yield Row(
                f"{engine}: a lookup of {len(rows):,} vertices in {SQL_CONTACTS:,} contacts, {rule}", seconds
            )


def _fetch(connection: Any, text: str) -> list[list[Any]]:
    return [list(row) for row in connection.execute(text).fetchall()]


def _best_connected(graph: dbplugin.Graph, backward: bool = False) -> int:
    """Of the first few vertices, the one with the largest answer."""
    return max(range(10), key=lambda vertex: len(graph.reachable(vertex, backward=backward)))


def _rows(table: pa.Table) -> list[list[Any]]:
    return [list(row.values()) for row in table.to_pylist()]
