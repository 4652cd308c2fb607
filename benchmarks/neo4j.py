"""Neo4j: writing a closure, and looking one vertex's reach up."""

from collections.abc import Iterator
from contextlib import closing
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa

import dbplugin
from benchmarks.graphs import Unavailable, random_contacts
from benchmarks.timing import Row, at_most, best_of, check_same, timed
from dbplugin.adapter import Access, open_adapter
from dbplugin.model.declaration import Part
from tests.servers import neo4j as server

BARE_BATCH = 20_000
BARE_CREATE = """
UNWIND $rows AS row
MATCH (a:TgVertex {graph: 'g', id: row[0]}), (b:TgVertex {graph: 'g', id: row[1]})
CREATE (a)-[:BARE {
  graph: 'g', arrival_step: row[2], departure_step: row[3], arrival_time: row[4], departure_time: row[5]
}]->(b)
"""
BARE_DELETE = "MATCH ()-[r:BARE]->() CALL (r) { DELETE r } IN TRANSACTIONS OF 50000 ROWS"
LOOKUP = """
MATCH (:TgVertex {graph: 'g', id: $id})-[r:TG_REACHES {graph: 'g'}]->(v)
RETURN count(v), sum(r.arrival_step)
"""
TOTALS = "MATCH ()-[r:{}]->() RETURN count(r), sum(r.arrival_step), sum(r.departure_time)"
COMMUNITY = 100


def measure() -> Iterator[Row]:
    try:
        with server.running() as url, server.open_driver(url) as driver:
            yield _closure_write(driver)
            yield _lookup(driver)
    except server.Unavailable as reason:
        raise Unavailable(str(reason)) from reason


def _closure_write(driver: Any) -> Row:
    with dbplugin.connect(driver) as db:
        closure = db.load("g", random_contacts(500, 10_000, 1_000), directed=True).closure()
    rows = list(zip(*(column.to_pylist() for column in closure.columns), strict=True))

    with closing(open_adapter(driver, Access())) as adapter, driver.session() as session:

        def publish(table: pa.Table) -> None:
            record = adapter.graph("g")
            adapter.publish(record.revised(), [Part("closure", table.to_batches())], record)

        def bare() -> None:
            for start in range(0, len(rows), BARE_BATCH):
                session.run(BARE_CREATE, rows=rows[start : start + BARE_BATCH]).consume()

        # In turn, and each onto vertices without the other's relationships; the first round warms the JVM.
        ours, theirs = [], []
        for _ in range(3):
            ours.append(timed(partial(publish, closure))[0])
            written = session.run(TOTALS.format("TG_REACHES")).values()
            publish(closure[:0])
            theirs.append(timed(bare)[0])
            check_same("the relationships", written, session.run(TOTALS.format("BARE")).values())
            session.run(BARE_DELETE).consume()
    rate = f"{len(rows) / min(ours):,.0f} relationships a second"
    work = f"Neo4j: write {len(rows):,} closure rows"
    return Row(work, min(ours), "a bare UNWIND … CREATE", min(theirs), at_most(1.5), rate)


def _lookup(driver: Any) -> Row:
    (small, small_answers), (large, large_answers) = (_lookups(driver, count) for count in (5, 50))
    check_same("the reach", small_answers, large_answers)
    work = f"Neo4j: one vertex's reach, among {50 * COMMUNITY:,} vertices"
    return Row(work, large, "the same in a graph a tenth the size", small, at_most(1.5))


def _lookups(driver: Any, communities: int) -> tuple[float, Any]:
    """Seconds a lookup. The graph is copies of one community, so an answer does not grow with it."""
    server.empty(driver)
    src, dst, time = (column.to_numpy() for column in random_contacts(COMMUNITY, 1_000, 100).columns)
    shift = np.repeat(np.arange(communities) * COMMUNITY, len(src))
    src, dst, time = (np.tile(column, communities) for column in (src, dst, time))
    with dbplugin.connect(driver) as db:
        db.load("g", pa.table({"src": src + shift, "dst": dst + shift, "time": time})).analyze("closure")
    with driver.session() as session:
        seconds, answers = best_of(
            lambda: [session.run(LOOKUP, id=vertex).values() for vertex in range(COMMUNITY)], repeats=30
        )
    return seconds / COMMUNITY, answers
