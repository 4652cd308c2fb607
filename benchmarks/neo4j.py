"""Neo4j: writing a closure and an index, looking one vertex's reach up, and a round of `watch`."""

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

TURNS = 3
BARE_BATCH = 20_000
BARE_REACHES = """
UNWIND $rows AS row
MATCH (a:TgVertex {graph: 'g', id: row[0]}), (b:TgVertex {graph: 'g', id: row[1]})
CREATE (a)-[:BARE {
  graph: 'g', arrival_step: row[2], departure_step: row[3], arrival_time: row[4], departure_time: row[5]
}]->(b)
"""
BARE_INDEX = "CREATE INDEX bare_stop IF NOT EXISTS FOR (n:BareStop) ON (n.stop)"
BARE_STOPS = """
UNWIND $rows AS row
CREATE (:BareStop {
  graph: 'g', stop: row[0], vertex: row[1], step: row[2], entry: row[3], earliest: row[4], latest: row[5]
})
"""
BARE_LINKS = """
UNWIND $rows AS row
MATCH (a:BareStop {stop: row[0]}) USING INDEX a:BareStop(stop)
MATCH (b:BareStop {stop: row[1]}) USING INDEX b:BareStop(stop)
CREATE (a)-[:BARE {
  graph: 'g', departure_step: row[2], arrival_step: row[3], departure_time: row[4], arrival_time: row[5],
  leaves_before: row[6]
}]->(b)
"""
BARE_DELETES = [
    "MATCH ()-[r:BARE]->() CALL (r) { DELETE r } IN TRANSACTIONS OF 50000 ROWS",
    "MATCH (n:BareStop) CALL (n) { DELETE n } IN TRANSACTIONS OF 50000 ROWS",
]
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
            yield _index_write(driver)
            yield _lookup(driver)
            yield _watch_round(driver)
    except server.Unavailable as reason:
        raise Unavailable(str(reason)) from reason


def _closure_write(driver: Any, vertices: int = 250) -> Row:
    server.empty(driver)
    with dbplugin.connect(driver) as db:
        closure = db.load("g", random_contacts(vertices, 20 * vertices, 10_000), directed=True).closure()
    work = f"Neo4j: write {len(closure):,} closure rows"
    return _beside_bare(driver, work, {"closure": closure}, {"closure": BARE_REACHES}, "TG_REACHES")


def _index_write(driver: Any, vertices: int = 20_000, contacts: int = 200_000) -> Row:
    server.empty(driver)
    driver.execute_query(BARE_INDEX)
    driver.execute_query("CALL db.awaitIndexes()")
    with dbplugin.connect(driver) as db:
        db.load("g", random_contacts(vertices, contacts, 30 * 1440), directed=True).analyze("index")
    with closing(open_adapter(driver, Access())) as adapter:
        record = adapter.graph("g")
        stops, links = (pa.Table.from_batches(adapter.read(record, name)) for name in ("stops", "links"))
    work = f"Neo4j: write an index of {len(stops):,} stops and {len(links):,} links"
    bare = {"stops": BARE_STOPS, "links": BARE_LINKS}
    return _beside_bare(driver, work, {"stops": stops, "links": links}, bare, "TG_NEXT", turns=1)


def _beside_bare(
    driver: Any, work: str, tables: dict[str, pa.Table], bare: dict[str, str], kind: str, turns: int = TURNS
) -> Row:
    """In turn, and each without the other's relationships in the store. A short write needs several turns."""
    rows = {name: [list(row.values()) for row in table.to_pylist()] for name, table in tables.items()}
    with closing(open_adapter(driver, Access())) as adapter, driver.session() as session:

        def publish(length: int | None) -> None:
            record = adapter.graph("g")
            parts = [Part(name, table[:length].to_batches()) for name, table in tables.items()]
            adapter.publish(record.revised(), parts, record)

        def write_bare() -> None:
            for name, text in bare.items():
                for start in range(0, len(rows[name]), BARE_BATCH):
                    session.run(text, rows=rows[name][start : start + BARE_BATCH]).consume()

        ours, theirs = [], []
        publish(0)
        for _ in range(turns):
            ours.append(timed(partial(publish, None))[0])
            written = session.run(TOTALS.format(kind)).values()
            publish(0)
            theirs.append(timed(write_bare)[0])
            check_same("the relationships", written, session.run(TOTALS.format("BARE")).values())
            for text in BARE_DELETES:
                session.run(text).consume()
    rate = f"{rounded(sum(map(len, tables.values())) / median(ours))} a second"
    return Row(work, median(ours), "a bare UNWIND … CREATE", median(theirs), rate)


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
    transfers = random_contacts(vertices, contacts + TURNS * new, 30 * 86_400)
    rows = np.column_stack([column.to_numpy() for column in transfers.columns]).tolist()
    driver.execute_query(ACCOUNT_INDEX)
    driver.execute_query(ACCOUNTS, count=vertices)
    driver.execute_query("CALL db.awaitIndexes()")
    for start in range(0, contacts, BARE_BATCH):
        driver.execute_query(TRANSFERS, rows=rows[start : min(start + BARE_BATCH, contacts)])
    with dbplugin.connect(driver) as db:
        loads, taken = [], []
        for start in range(contacts, len(rows), new):
            name = f"g{start}"
            load = partial(db.load, name, label="Account", key="id", rel="PAID", time="at", step="1m")
            loads.append(timed(load)[0])
            driver.execute_query(TRANSFERS, rows=rows[start : start + new])
            seconds, added = timed(partial(db.catch_up, name))
            check_same("the new relationships", added, new)
            taken.append(seconds)
    work = f"Neo4j: a round of watch, {new} new relationships among {contacts:,}"
    return Row(work, median(taken), "loading them all", median(loads))
