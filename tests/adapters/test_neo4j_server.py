"""A server with little memory, and Neo4j's own backup."""

import shutil
from collections import Counter
from contextlib import contextmanager

import numpy as np
import pyarrow as pa
import pytest

import dbplugin
from dbplugin.runtime.progress import shown_by
from tests.adapters.cypher import rows, shown
from tests.formats import neo4j_dump, scenario
from tests.servers.neo4j import SMALL_INSTANCE, local_servers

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


def test_graphs_work_after_a_dump_and_a_load(neo4j_url, neo4j_driver, tmp_path):
    server = local_servers.get(neo4j_url) or pytest.skip(
        "only a server from Maven artifacts can be restarted"
    )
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
