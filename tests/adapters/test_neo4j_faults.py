"""Lost replies, outages, kills and rival writers, against the real server."""

import socket
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from itertools import count
from pathlib import Path
from urllib.parse import urlsplit

import pytest

import dbplugin
from dbplugin.adapter import Access, open_adapter
from dbplugin.errors import DatabaseError, InputError
from dbplugin.model.declaration import Part
from dbplugin.model.tables import OPEN_END
from tests.adapters.cypher import rows, shown
from tests.adapters.rows import (
    assert_holds,
    contacts_part,
    full_graph,
    part,
    store,
    store_full,
    stored_tables,
)
from tests.servers.neo4j import empty, open_driver

BOLT_COMMIT = b"\x00\x02\xb0\x12\x00\x00"


@pytest.fixture
def target(neo4j_url):
    return neo4j_url


@pytest.fixture(params=["at once", "in batches"])
def batched(request, monkeypatch):
    if request.param == "in batches":
        monkeypatch.setattr("dbplugin.adapters.neo4j.change.ATOMIC_ROWS", 0)
        monkeypatch.setattr("dbplugin.adapters.neo4j.writer.BATCH_ROWS", 3)
    return request.param == "in batches"


@contextmanager
def relayed(url, loses_reply):
    """An adapter whose connections break after each commit, counted from 1, for which `loses_reply`."""
    commits, server = count(1), ("127.0.0.1", urlsplit(url).port)

    def carry(source, sink, broken, outbound):
        with suppress(OSError):
            while (data := source.recv(65536)) and (outbound or not broken.is_set()):
                if outbound and data.endswith(BOLT_COMMIT) and loses_reply(next(commits)):
                    broken.set()
                sink.sendall(data)
        with suppress(OSError):
            sink.shutdown(socket.SHUT_RDWR)
        source.close()

    def serve():
        with suppress(OSError):
            while True:
                ends, broken = (listener.accept()[0], socket.create_connection(server)), threading.Event()
                for end in ends:
                    end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                for arguments in (*ends, broken, True), (*ends[::-1], broken, False):
                    threading.Thread(target=carry, args=arguments, daemon=True).start()

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=serve, daemon=True).start()
        with open_driver(f"bolt://127.0.0.1:{listener.getsockname()[1]}", initial_retry_delay=0) as driver:
            yield open_adapter(driver, Access())
        with suppress(OSError):
            listener.shutdown(socket.SHUT_RDWR)


def state(adapter, driver):
    record = adapter.graph("g")
    return shown(driver), rows(driver, "MATCH (n) RETURN count(n)"), record and stored_tables(adapter, record)


def create(adapter, previous):
    record, tables = full_graph("g", "string")
    adapter.create(record, [Part(name, table.to_batches()) for name, table in tables.items()], previous)


def append(adapter, previous):
    record = replace(previous.changed_from(2), vertices=4, steps=9)
    contacts = contacts_part(record, [(3, 0, 4, OPEN_END), (0, 1, 2, 7)])
    adapter.append(record, [part(record, "vertices", [(3, 7)]), contacts], previous)


def publish(adapter, previous):
    record, tables = previous.revised(), full_graph()[1]
    parts = [Part(name, tables[name][1:].to_batches()) for name in ("closure", "reach", "pcc_members")]
    adapter.publish(record, [*parts, Part("parameters", [], "footprint_bound")], previous)


def drop(adapter, previous):
    adapter.drop(previous)


@pytest.mark.parametrize("batched", ["in batches"], indirect=True)
def test_a_retry_after_a_lost_reply_writes_nothing_twice(adapter, target, neo4j_driver, batched):
    def states(writer):
        empty(neo4j_driver)
        store_full(adapter)
        for write in publish, append, drop:
            write(writer, adapter.graph("g"))
            yield state(adapter, neo4j_driver)

    expected = list(states(adapter))
    with relayed(target, lambda commit: commit % 2) as flaky:
        assert list(states(flaky)) == expected


@pytest.mark.parametrize(
    ("batched", "write"),
    [("at once", publish), *(("in batches", write) for write in (create, append, publish, drop))],
    indirect=["batched"],
)
def test_an_outage_leaves_a_whole_state_and_a_rerun_mends_it(
    adapter, target, neo4j_driver, batched, write, monkeypatch
):
    class Outage(BaseException):
        pass

    old, _ = store_full(adapter)
    before = state(adapter, neo4j_driver)
    transactions, commit, allowed = [], adapter._connection.write, float("inf")

    def limited(work):
        transactions.append(work)
        if len(transactions) > allowed:
            raise Outage
        return commit(work)

    with closing(open_adapter(target, Access())) as other:
        monkeypatch.setattr(adapter._connection, "write", limited)
        write(adapter, old)
        after, total, statuses = state(other, neo4j_driver), len(transactions), set()
        # The last two transactions only tidy up.
        for allowed in (total // 2 if batched else total - 3, total - 2):
            empty(neo4j_driver)
            old, _ = store_full(other)
            transactions.clear()
            with pytest.raises(Outage):
                write(adapter, old)
            current = other.graph("g")
            complete = rows(neo4j_driver, "MATCH (g:TgGraph) RETURN g.status") == [("complete",)]
            statuses.add(complete)
            expected = before if current == old else after
            if complete or current != old:
                assert shown(neo4j_driver) == expected[0], allowed
            if write is not drop:
                assert stored_tables(other, current) == expected[2]
            if current == old:
                write(other, old)
            elif current:
                other.publish(current.revised(), [], current)
            else:
                other.drop(store_full(other)[0])
            assert state(other, neo4j_driver) == after, allowed
    assert write is drop or (False in statuses) == batched


KILLED = """
import sys, time
from dbplugin.adapter import Access, open_adapter
from dbplugin.adapters.neo4j import change, model
from tests.adapters.rows import store_full

def hang(*_):
    print("writing", flush=True)
    time.sleep(60)

change.ATOMIC_ROWS, model.Model._link = int(sys.argv[2]), hang
store_full(open_adapter(sys.argv[1], Access()), "g", "string")
"""


@pytest.mark.parametrize(("atomic_rows", "status"), [(1000, "complete"), (0, "incomplete")])
def test_a_killed_replacement_loses_nothing_and_the_next_write_mends_it(
    adapter, target, neo4j_driver, atomic_rows, status
):
    old, tables = store_full(adapter)
    before = state(adapter, neo4j_driver)
    command = [sys.executable, "-c", KILLED, target, str(atomic_rows)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=Path(__file__).parents[2]) as writer:
        assert writer.stdout.readline() == b"writing\n"
        writer.kill()
    assert rows(neo4j_driver, "MATCH (g:TgGraph) RETURN g.status") == [(status,)]
    assert_holds(adapter, old, tables)
    adapter.publish(old.revised(), [], old)
    assert state(adapter, neo4j_driver) == before


def interrupt(monkeypatch, at):
    """From this function of the adapter on, the server hears nothing more, as after a kill."""

    def silent(*_, **__):
        monkeypatch.setattr("dbplugin.adapters.neo4j.connection.Connection.write", silent)
        raise KeyboardInterrupt

    monkeypatch.setattr("dbplugin.adapters.neo4j.change.ATOMIC_ROWS", 0)
    monkeypatch.setattr(f"dbplugin.adapters.neo4j.{at}", silent)


@pytest.mark.parametrize("at", ["change.Change._rewrite", "model.Model._link"])
def test_drop_removes_an_interrupted_first_load(adapter, neo4j_driver, monkeypatch, at):
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        interrupt(patch, at)
        store_full(adapter)
    assert adapter.graphs() == []
    assert rows(neo4j_driver, "MATCH (n) RETURN count(n)") != [(0,)]
    with dbplugin.connect(neo4j_driver) as db:
        db.drop("g")
        assert rows(neo4j_driver, "MATCH (n) RETURN count(n)") == [(0,)]
        for name in "g", "\udcff", None:
            with pytest.raises(InputError, match="there is no graph"):
                db.drop(name)


def test_a_window_is_never_taken_from_half_written_edges(adapter, neo4j_driver, monkeypatch):
    old = store(adapter, [(0, 1, 1, 2), (1, 0, 3, 5), (1, 2, 1, 2), (1, 2, 4, 5)])
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        interrupt(patch, "model.Model.link_vertices")
        store(adapter, [(0, 2, 1, 5)])
    assert rows(neo4j_driver, "MATCH ()-[e:TG_EDGE]->() RETURN count(e)") == [(0,)]
    assert [ends.tolist() for ends in adapter.window(old, 1, 5, "union")] == [[0, 1], [1, 2]]
    assert [ends.tolist() for ends in adapter.window(old, 1, 5, "intersection")] == [[0], [1]]
    assert [ends.tolist() for ends in adapter.window(old, 3, 3, "intersection")] == [[0], [1]]
    store(adapter, [(0, 2, 1, 5)])
    with pytest.raises(DatabaseError, match="another writer"):
        adapter.window(old, 1, 5, "union")


def test_a_writer_that_was_overtaken_stops(adapter, neo4j_driver, batched):
    old, tables = store_full(adapter)
    overtaken = []

    def closure():
        yield from tables["closure"].to_batches()
        publish(adapter, old)
        overtaken.append(state(adapter, neo4j_driver))

    with pytest.raises(DatabaseError, match="another writer"):
        adapter.publish(
            old.revised(), [Part("reach", tables["reach"].to_batches()), Part("closure", closure())], old
        )
    assert [state(adapter, neo4j_driver)] == overtaken


def test_of_writers_that_race_one_wins_whole(adapter, neo4j_driver, batched):
    old, _ = store_full(adapter)

    def write(step):
        record = old.revised()
        closure = [(a, b, step, step, step, step) for a in ids for b in ids if a != b]
        with suppress(DatabaseError):
            adapter.publish(record, [part(record, "closure", closure)], old)
            return step

    ids = stored_tables(adapter, old)["vertices"]["vertex"].to_pylist()
    with ThreadPoolExecutor(4) as pool:
        [winner] = filter(None, pool.map(write, range(1, 5)))
    assert rows(neo4j_driver, "MATCH ()-[r:TG_REACHES]->() RETURN r.arrival_step, count(*)") == [(winner, 6)]
    assert stored_tables(adapter, old)["closure"]["arrival_step"].to_pylist() == [winner] * 6


def test_a_deleted_block_is_an_error_not_a_shorter_table(adapter, neo4j_driver):
    record, _ = store_full(adapter)
    rows(neo4j_driver, "MATCH (b:TgBlock {table: 'closure'}) DELETE b")
    with pytest.raises(DatabaseError, match="closure"):
        list(adapter.read(record, "closure"))


def test_an_index_that_failed_is_made_again(neo4j_driver):
    """A full disk leaves one so. Here it is a value that is too long for it."""
    rows(neo4j_driver, "DROP INDEX tg_coverage IF EXISTS")
    rows(neo4j_driver, "CREATE (:TgCoverage {graph: $name})", name="x" * 10_000)
    with dbplugin.connect(neo4j_driver) as db:
        with pytest.raises(DatabaseError):
            db.load("g", [("a", "b", 1)])
        empty(neo4j_driver)
        assert db.load("g", [("a", "b", 1)]).contacts == 1
    assert rows(neo4j_driver, "SHOW INDEXES YIELD name, state WHERE name = 'tg_coverage'") == [
        ("tg_coverage", "ONLINE")
    ]


def test_the_users_own_index_serves_in_place_of_ours(neo4j_driver):
    rows(neo4j_driver, "DROP INDEX tg_coverage IF EXISTS")
    rows(neo4j_driver, "CREATE INDEX mine FOR (n:TgCoverage) ON (n.graph)")
    try:
        with dbplugin.connect(neo4j_driver) as db:
            assert db.load("g", [("a", "b", 1)]).contacts == 1
    finally:
        rows(neo4j_driver, "DROP INDEX mine")
