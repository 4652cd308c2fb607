"""A DuckDB file that other programs use too, and whose owner has settings and backups of their own."""

import subprocess
import sys
import threading
import time
from contextlib import closing, contextmanager

import duckdb
import numpy as np
import pytest

import dbplugin
from dbplugin.adapter import Access, open_adapter
from dbplugin.adapters.duckdb import holder, opening
from dbplugin.errors import DatabaseError, InputError
from dbplugin.model.declaration import Part
from dbplugin.model.selection import Selection
from tests.adapters.rows import assert_holds, store, store_full, tuples
from tests.formats.restoring import back_up_and_restore, restore, run_script
from tests.formats.scenario import FIRST, LATER, SECOND, table

OTHER_PROGRAM = """
import sys, duckdb
for line in sys.stdin:
    try:
        if line.startswith("close"):
            connection.close()
        else:
            connection = duckdb.connect(sys.argv[1], read_only=line.startswith("read"))
        print("done", flush=True)
    except duckdb.IOException:
        print("locked", flush=True)
"""


@pytest.fixture
def target(tmp_path):
    return str(tmp_path / "db.duckdb")


@pytest.fixture
def other(target):
    """Tells another process to "read" or "write" the file, or to "close" it, and says whether it could."""
    command = [sys.executable, "-c", OTHER_PROGRAM, target]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:

        def tell(order):
            print(order, file=process.stdin, flush=True)
            return process.stdout.readline() == "done\n"

        yield tell


def gets_in(other, order="write", seconds=10):
    deadline = time.monotonic() + seconds
    while not (opened := other(order)) and time.monotonic() < deadline:
        time.sleep(0.02)
    return opened


def is_free(other, seconds=10):
    return gets_in(other, seconds=seconds) and other("close")


@contextmanager
def closing_soon(other):
    timer = threading.Timer(0.3, other, ["close"])
    timer.start()
    yield
    timer.join()


OWN_PARAMETER = """
import sys, dbplugin

def leaf(snapshot):
    if not sys.stdin.closed:
        print("computing", flush=True)
        sys.stdin.read()
        sys.stdin.close()
    return len(snapshot.edges)

busy = dbplugin.Parameter("min", leaf, int.__add__, bool, name="busy")
"""


def test_another_program_has_the_file_while_the_command_computes_and_is_waited_for(target, tmp_path):
    with dbplugin.connect(target) as db:
        db.load("g", table("numbers", FIRST))
    (tmp_path / "own.py").write_text(OWN_PARAMETER)
    command = [sys.executable, "-m", "dbplugin", "analyze", target, "g", "--threads", "1", "--only", "reach"]
    command += ["--parameter", f"{tmp_path}/own.py:busy"]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(command, text=True, **pipes) as analysis:
        assert analysis.stdout.readline() == "computing\n"
        with dbplugin.connect(target) as mine:
            mine.query("CREATE TABLE mine AS SELECT 7")
            analysis.stdin.close()
            assert any(
                f'waiting up to 60 s for another program to close "{target}"' in line
                for line in analysis.stderr
            )
        assert analysis.wait() == 0
    with dbplugin.connect(target) as db:
        assert tuples(db.query("SELECT value, mine.* FROM tg.g_parameters, mine")) == [(1, 7)]


def test_a_stream_is_computed_before_the_lock_is_taken(adapter, other):
    old, tables = store_full(adapter)

    def closure():
        for batch in tables["closure"].to_batches(max_chunksize=1):
            assert gets_in(other, "read")
            assert len(adapter.contacts(old, 1, 5).src) == 4
            other("close")
            yield batch

    with adapter.unlocked():
        adapter.publish(record := old.revised(), [Part("closure", closure())], old)
    assert_holds(adapter, record, tables)


def test_a_lock_is_waited_for_and_then_given_up(target, other, monkeypatch):
    assert other("write")
    with closing_soon(other), closing(open_adapter(target, Access())) as adapter:
        old, tables = store_full(adapter)
    with closing(open_adapter(target, Access())) as adapter, adapter.unlocked():
        assert gets_in(other, "read")
        with closing_soon(other):
            adapter.publish(record := old.revised(), [], old)
        assert gets_in(other, "read")
        monkeypatch.setattr(opening, "RETURN_WAIT_SECONDS", 0.1)
        with pytest.raises(DatabaseError, match=r"locked by another program \(waited 0.1 s\)"):
            adapter.publish(record.revised(), [Part("closure", [])], record)
        assert_holds(adapter, record, tables)


def test_what_was_written_meanwhile_is_neither_misread_nor_overwritten(adapter, target, other):
    old, _ = store_full(adapter)
    assert len(adapter.contacts(old, 1, 5).src) == 4
    with adapter.unlocked():
        assert is_free(other)
        with closing(open_adapter(target, Access())) as second:
            theirs = store(second, [(0, 1, 1, 1)])
            assert adapter.graph("g") == theirs
        for call in lambda: adapter.contacts(old, 1, 5), lambda: adapter.publish(old.revised(), [], old):
            with pytest.raises(DatabaseError, match="another writer"):
                call()


@pytest.mark.parametrize(
    "state", ["CREATE TEMP TABLE t AS SELECT 1", "SET VARIABLE v = 1", "BEGIN", "a stream"]
)
def test_a_connection_with_state_of_the_users_is_kept(adapter, other, state, monkeypatch):
    monkeypatch.setattr(holder, "_LINGER_SECONDS", 0)
    rows = (
        adapter.select(Selection(query="FROM range(3000000)"))
        if state == "a stream"
        else adapter.query(state)
    )
    with adapter.unlocked():
        assert not is_free(other, seconds=0.1)
    assert state != "a stream" or len(rows.read_all()) == 3_000_000


def test_an_update_is_not_taken_for_a_setting(adapter, other):
    adapter.query("CREATE TABLE t AS SELECT 1 AS x")
    adapter.query("UPDATE t SET x = 2; SELECT x AS temp FROM t")
    with adapter.unlocked():
        assert is_free(other)


def test_a_closed_adapter_does_not_open_the_file_again(adapter, other):
    with adapter.unlocked():
        assert is_free(other)
    adapter.close()
    with pytest.raises(DatabaseError, match="is closed"):
        adapter.graphs()


@pytest.mark.parametrize("stored_by", ["today", "format 1"])
def test_every_write_works_where_views_are_tracked_as_dependencies(target, stored_by):
    tracking = "SET enable_view_dependencies = true; SET enable_macro_dependencies = true;"
    with duckdb.connect(
        restore(target, settings=tracking) if stored_by == "format 1" else target
    ) as connection:
        connection.execute(tracking)
        db = dbplugin.connect(connection)
        if stored_by == "today":
            db.load("numbers", table("numbers", FIRST + SECOND))
        db.load("numbers", table("numbers", LATER[:1]), append=True).analyze()
        connection.execute(
            "CREATE VIEW mine AS SELECT count(*), max(s.step) FROM tg.numbers_closure, tg.numbers_steps s, "
            "(SELECT count(*) FROM tg.numbers_edges, tg.numbers_parameters, tg.graphs, tg.numbers_results)"
        )
        graph = db.load("numbers", table("numbers", LATER[1:]), append=True)
        graph.analyze()
        assert connection.execute("FROM mine").fetchall() == [(10 * len(graph.closure()), 10)]
        if duckdb.__version__ >= "2":
            with pytest.raises(InputError, match='view "mine" depends on'):
                db.drop("numbers")
        connection.execute("DROP VIEW mine")
        db.load("numbers", table("numbers", FIRST), replace=True).analyze()
        db.drop("numbers")


def test_a_view_that_another_client_tracks_follows_appends(target):
    with dbplugin.connect(target) as db:
        db.load("g", table("numbers", FIRST))
    mine = "CREATE VIEW mine AS SELECT count(*) FROM tg.g_steps LEFT JOIN tg.g_edges USING (step), tg.g_reach"
    run_script(target, f"SET enable_view_dependencies = true; {mine}")
    with dbplugin.connect(target) as db:
        db.load("g", {"src": [0], "dst": [10], "time": [9]}, append=True).analyze("reach")
        assert tuples(db.query("FROM mine")) == [((len(FIRST) + 3) * 4,)]
        assert tuples(db.query("FROM tg.g_steps")) == [(step, step) for step in range(1, 10)]


def test_a_tracked_view_on_the_list_of_graphs_does_not_stop_a_migration(target):
    run_script(restore(target), "SET enable_view_dependencies = true; CREATE VIEW mine AS FROM tg.graphs")
    with dbplugin.connect(target) as db:
        db.graph("bare").analyze("reach")
        assert tuples(db.query("SELECT format_version FROM mine WHERE graph = 'bare'")) == [(2,)]
        db.query("DROP VIEW mine")
        db.graph("bare").analyze("reach")
        assert tuples(db.query("SELECT DISTINCT travel FROM tg.graphs")) == [(False,)]


def test_an_export_keeps_large_state_and_the_next_write_brings_the_comments_back(target, tmp_path):
    random, restored = np.random.default_rng(0), str(tmp_path / "restored.duckdb")
    contacts = dict(zip(("src", "dst", "time"), random.integers(1, 2500, (3, 12_000)), strict=True))
    with dbplugin.connect(target) as db:
        db.load("g", contacts).analyze("reach")
        record = db._adapter.graph("g")
        assert sum(batch.nbytes for batch in db._adapter.read(record, "state")) > 600_000
    back_up_and_restore(target, restored, tmp_path)
    with dbplugin.connect(restored) as db:
        assert db.load("g", [(1, 2, 2500)], append=True).analyze("reach").resumed
        for listed in "views", "functions":
            sql = f"SELECT DISTINCT comment IS NULL FROM duckdb_{listed}() WHERE schema_name = 'tg'"
            assert tuples(db.query(sql)) == [(False,)]
