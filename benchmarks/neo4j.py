"""Neo4j: writing a closure, looking one vertex's reach up, and keeping level with relationships."""

from collections.abc import Iterator
from contextlib import closing
from functools import partial
from statistics import median
from typing import Any

import numpy as np
import pyarrow as pa

import dbplugin
from benchmarks.graphs import Unavailable, random_contacts
from benchmarks.timing import Row, check_same, medians, rounded, timed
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
ACCOUNTS = "UNWIND range(0, $count - 1) AS id CREATE (:Account {id: id})"
ACCOUNT_INDEX = "CREATE INDEX account_id IF NOT EXISTS FOR (a:Account) ON (a.id)"
TRANSFERS = """
UNWIND $rows AS row
MATCH (a:Account {id: row[0]}), (b:Account {id: row[1]})
CREATE (a)-[:PAID {at: datetime({epochSeconds: 1700000000 + row[2]})}]->(b)
"""


def measure() -> Iterator[Row]:
    try:
        with server.running() as url, server.open_driver(url) as driver:
            yield _closure_write(driver)
            yield _lookup(driver)
            yield _watch_round(driver)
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
        for _ in range(4):
            ours.append(timed(partial(publish, closure))[0])
            written = session.run(TOTALS.format("TG_REACHES")).values()
            publish(closure[:0])
            theirs.append(timed(bare)[0])
            check_same("the relationships", written, session.run(TOTALS.format("BARE")).values())
            session.run(BARE_DELETE).consume()
    rate = f"{rounded(len(rows) / median(ours[1:]))} relationships a second"
    work = f"Neo4j: write {len(rows):,} closure rows"
    return Row(work, median(ours[1:]), "a bare UNWIND … CREATE", median(theirs[1:]), rate)


def _lookup(driver: Any) -> Row:
    (small, small_answers), (large, large_answers) = (_lookups(driver, count) for count in (5, 50))
    check_same("the reach", small_answers, large_answers)
    work = f"Neo4j: one vertex's reach, among {50 * COMMUNITY:,} vertices"
    return Row(work, large, "the same in a graph a tenth the size", small)


def _lookups(driver: Any, communities: int) -> tuple[float, Any]:
    """Seconds a lookup. The graph is copies of one community, so an answer does not grow with it."""
    server.empty(driver)
    src, dst, time = (column.to_numpy() for column in random_contacts(COMMUNITY, 1_000, 100).columns)
    shift = np.repeat(np.arange(communities) * COMMUNITY, len(src))
    src, dst, time = (np.tile(column, communities) for column in (src, dst, time))
    with dbplugin.connect(driver) as db:
        db.load("g", pa.table({"src": src + shift, "dst": dst + shift, "time": time})).analyze("closure")
    with driver.session() as session:
        [(seconds, answers)] = medians(
            lambda: [session.run(LOOKUP, id=vertex).values() for vertex in range(COMMUNITY)], repeats=30
        )
    return seconds / COMMUNITY, answers


def _watch_round(driver: Any, vertices: int = 20_000, contacts: int = 200_000, new: int = 100) -> Row:
    server.empty(driver)
    rounds = 5
    transfers = random_contacts(vertices, contacts + rounds * new, 30 * 86_400)
    rows = np.column_stack([column.to_numpy() for column in transfers.columns]).tolist()
    driver.execute_query(ACCOUNT_INDEX)
    driver.execute_query(ACCOUNTS, count=vertices)
    driver.execute_query("CALL db.awaitIndexes()")
    for start in range(0, contacts, BARE_BATCH):
        driver.execute_query(TRANSFERS, rows=rows[start : min(start + BARE_BATCH, contacts)])
    with dbplugin.connect(driver) as db:
        loads, taken = [], []
        for name in "f", "g", "h":
            load = partial(db.load, name, label="Account", key="id", rel="PAID", time="at", step="1m")
            loads.append(timed(load)[0])
        for start in range(contacts, len(rows), new):
            driver.execute_query(TRANSFERS, rows=rows[start : start + new])
            taken.append(timed(partial(db.catch_up, "g"))[0])
        check_same("the contacts", db.graph("g").contacts, len(rows))
    work = f"Neo4j: a round of watch, {new} new relationships among {contacts:,}"
    return Row(work, median(taken), "loading them all", median(loads))
