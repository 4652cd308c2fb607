"""A server with little memory or a full disk, and Neo4j's own backup."""

import shutil
import signal
import sys
from collections import Counter
from contextlib import contextmanager

import numpy as np
import pyarrow as pa
import pytest

import dbplugin
from dbplugin.graph.facts import record_of
from dbplugin.runtime.progress import shown_by
from tests.adapters.cypher import rows, shown
from tests.formats import neo4j_dump, scenario
from tests.servers.neo4j import SMALL_INSTANCE, local_servers
from tests.stored import read_table

pytestmark = pytest.mark.slow


def test_a_write_that_is_too_large_for_the_server_goes_in_smaller_batches(neo4j_driver, monkeypatch):
    limit = "SHOW SETTINGS $names YIELD value RETURN value"
    if rows(neo4j_driver, limit, names=list(SMALL_INSTANCE)) != [("250.00MiB",)]:
        pytest.skip("this server was not started for the tests, and has more memory")
    # Another client holds half the memory. The single transaction fails, and so does the first batch.
    monkeypatch.setattr("dbplugin.adapters.neo4j.writer.BATCH_ROWS", 100_000)
    star = pa.table({"src": np.zeros(299, int), "dst": np.arange(1, 300), "time": np.zeros(299, "M8[s]")})
    with dbplugin.connect(neo4j_driver) as db, neo4j_driver.session() as session:
        graph = db.load("g", star)
        with session.begin_transaction() as neighbour, shown_by(reports := Reports()):
            neighbour.run("CREATE (:Ballast {megabytes_120: range(1, 15000000)})").consume()
            graph.analyze("closure")
            neighbour.rollback()
    assert reports.started["writing closure"] == 2
    written = "MATCH (a)-[:TG_REACHES]->(b) RETURN count(*), count(DISTINCT a.id * 300 + b.id)"
    assert rows(neo4j_driver, written) == [(89_700, 89_700)]
    assert rows(neo4j_driver, "MATCH (g:TgGraph) RETURN g.status") == [("complete",)]


class Reports:
    def __init__(self):
        self.started, self.done = Counter(), Counter()

    @contextmanager
    def __call__(self, description, total):
        self.started[description] += 1
        yield lambda units: self.done.update({description: units})


@pytest.fixture
def server(neo4j_url):
    return local_servers.get(neo4j_url) or pytest.skip("only a server from Maven artifacts can be restarted")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux sets the limits of another process")
def test_a_disk_that_fills_in_mid_write_loses_nothing(server, neo4j_driver, monkeypatch):
    @contextmanager
    def filling(description, total):
        yield lambda _: description == "writing closure" and server.fill_disk()

    with dbplugin.connect(server.url) as db:
        db.load("g", [("a", "b", 1)]).analyze("closure")
        graph = db.load("g", [("b", "c", 2)], append=True)
        monkeypatch.setattr("dbplugin.adapters.neo4j.change.ATOMIC_ROWS", 0)
        monkeypatch.setattr("dbplugin.adapters.neo4j.writer.BATCH_ROWS", 2)
        try:
            with shown_by(filling), pytest.raises(dbplugin.DatabaseError, match="disk is full"):
                graph.analyze("closure")
        finally:
            server.stop(signal.SIGKILL)
            server.start()

    written = "MATCH (g:TgGraph) RETURN g.status, COUNT { ()-[:TG_REACHES]->() }"
    assert rows(neo4j_driver, written) == [("incomplete", 2)]
    with dbplugin.connect(server.url) as db:
        record = record_of(db.graph("g"))
        assert (record.contacts, record.stale) == (2, True)
        assert sorted(read_table(db._adapter, record, "closure")["src"].to_pylist()) == ["a", "b"]
        db.graph("g").analyze("closure")
    assert rows(neo4j_driver, written) == [("complete", 5)]


def test_graphs_work_after_a_dump_and_a_load(server, neo4j_url, neo4j_driver, tmp_path):
    neo4j_dump.meet(neo4j_driver, scenario.FIRST)
    with dbplugin.connect(neo4j_url) as db:
        db.load("g", **neo4j_dump.PEOPLE, step="1h").analyze()
    before = shown(neo4j_driver)

    server.stop()
    try:
        server.admin("database", "dump", "neo4j", f"--to-path={tmp_path}")
        for folder in "databases", "transactions":
            shutil.rmtree(server.home / "data" / folder / "neo4j")
        server.admin("database", "load", "neo4j", f"--from-path={tmp_path}")
    finally:
        server.start()

    assert shown(neo4j_driver) == before
    neo4j_dump.meet(neo4j_driver, scenario.SECOND)
    with dbplugin.connect(neo4j_url) as db, dbplugin.connect(":memory:") as memory:
        assert db.catch_up("g") == len(scenario.SECOND)
        assert db.graph("g").analyze().resumed
        expected = scenario.load_afresh(memory, "numbers", scenario.FIRST + scenario.SECOND).closure()
        written = "MATCH (:Person)-[r:TG_REACHES]->(:Person) RETURN r.arrival_step"
        assert [step for (step,) in rows(neo4j_driver, written)] == sorted(
            expected["arrival_step"].to_pylist()
        )
        db.drop("g")
    assert rows(neo4j_driver, "MATCH (n:!Person) RETURN labels(n)") == []
