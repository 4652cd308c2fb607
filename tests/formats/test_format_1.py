"""What the first release stored opens as it is, and its first write migrates it."""

import json
import logging
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

import dbplugin
from dbplugin.adapters.objects import Objects
from dbplugin.adapters.views import GRAPHS, views_on
from dbplugin.model.formats import FORMAT_VERSION
from tests import command
from tests.adapters.rows import stored_tables, tuples, view, view_name
from tests.formats.restoring import SQL_ENGINES, back_up_and_restore, engine_of, restore, run_script
from tests.formats.scenario import FIRST, LATER, SAMPLES, SECOND, answers, load_afresh, table

# How a value was found, and which of several witnesses or numbers it has, may differ.
COMPARED = {
    "parameters": "parameter, value",
    "pcc": "size, length, first_time, last_time, dominant, duration",
} | dict.fromkeys(("vertices", "steps", "edges", "contacts", "profile", "closure", "reach"), "*")

CATALOGS = {
    "duckdb": "SELECT sql FROM duckdb_tables() UNION ALL SELECT sql FROM duckdb_views() WHERE NOT internal",
    "sqlite": "SELECT sql FROM sqlite_master WHERE sql IS NOT NULL",
    "postgresql": "SELECT table_name, column_name FROM information_schema.columns WHERE table_schema ~ 'tg'",
}


@pytest.fixture(params=SQL_ENGINES)
def target(request, new_target):
    return restore(new_target(request.param))


def shown(db, name):
    found = {short: view(db._adapter, f"{name}_{short}", columns) for short, columns in COMPARED.items()}
    return {short: sorted(map(str, tuples(rows))) for short, rows in found.items()}


def formats(db):
    return dict(tuples(view(db._adapter, "graphs", "graph, format_version")))


def catalog(db):
    return sorted(tuples(db.query(CATALOGS[db._adapter.engine])))


def test_it_is_read_as_it_is(target):
    file = Path(target.removeprefix("sqlite:///"))
    before = engine_of(target) == "postgresql" or file.read_bytes()
    with dbplugin.connect(":memory:") as fresh:
        for read_only in True, False:
            with dbplugin.connect(target, read_only=read_only) as db:
                assert {name: db.graph(name).stale for name in SAMPLES} == {
                    name: sample.stale for name, sample in SAMPLES.items()
                }
                for name in SAMPLES if read_only else ["numbers"]:
                    assert answers(db.graph(name)) == answers(load_afresh(fresh, name, FIRST + SECOND))
                assert not read_only or "numbers" in db.graph("numbers").report()
                db.copy("days", fresh, replace=True)
                assert len(fresh.query("FROM tg.days_closure")) == len(view(db._adapter, "days_closure")) > 0
                assert formats(db) == dict.fromkeys(SAMPLES, 1)
                for short, described in db.graph("bare").tables.items():
                    name = short if short == "graphs" else f"bare_{short}"
                    assert view(db._adapter, name).column_names == described.columns.keys()
    assert engine_of(target) == "postgresql" or file.read_bytes() == before


READ_AS_ANOTHER_USER = """
import os, sys, dbplugin
from dbplugin.errors import DatabaseError
for empty in ":memory:", "sqlite://":
    dbplugin.connect(empty).load("g", {"src": [1], "dst": [2], "time": [1]}).footprint()
if os.getuid() == 0:  # Root may write anything. All imports are done.
    os.setuid(65534)
for target in sys.argv[1:]:
    with dbplugin.connect(target) as db:
        print(len(db.graphs()), len(db.graph("bare").footprint().edges))
        try:
            db.load("bare", {"src": [1], "dst": [2], "time": [5.0]}, append=True)
        except DatabaseError as error:
            print("is read-only" in str(error))
"""


def test_a_file_that_may_not_be_written_is_read_and_stays_as_it_is():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        targets = [restore(f"{folder}/old.duckdb"), restore(f"sqlite:///{folder}/old.sqlite")]
        before = {file: file.read_bytes() for file in folder.iterdir()}
        for path in *before, folder:
            path.chmod(0o555)
        reader = [sys.executable, "-c", READ_AS_ANOTHER_USER, *targets]
        done = subprocess.run(reader, capture_output=True, text=True)
        assert done.stdout == "4 8\nTrue\n" * 2, done.stderr
        assert {file: file.read_bytes() for file in folder.iterdir()} == before


def test_it_is_appended_to_and_analysed_like_a_new_graph(target):
    with dbplugin.connect(target) as db:
        assert db.graph("It's Stale").analyze().resumed
        assert formats(db) == dict.fromkeys(SAMPLES, 1) | {"It's Stale": FORMAT_VERSION}
        assert view(db._adapter, "graphs").column_names == list(GRAPHS.columns)
        assert set(tuples(view(db._adapter, "graphs", "max_wait, travel, timezone"))) == {(None, False, None)}
        migrated = {}
        for name, sample in SAMPLES.items():
            graph = db.load(name, table(name, LATER), append=True)
            stale = tuples(view(db._adapter, f"{name}_results", "DISTINCT stale"))
            assert stale == [(True,)] * sample.analysed
            assert bool(graph.analyze().resumed) == sample.analysed
            migrated[name] = shown(db, name)
        for short in views_on(db._adapter.engine):
            view(db._adapter, f"bare_{short}")
        for name in SAMPLES:
            load_afresh(db, name, FIRST + SECOND + LATER).analyze()
            assert shown(db, name) == migrated[name]


def test_a_migration_that_fails_at_its_end_leaves_no_trace(target, monkeypatch):
    complete = Objects.complete

    def interrupted(*arguments, **options):
        complete(*arguments, **options)
        raise KeyboardInterrupt

    monkeypatch.setattr(Objects, "complete", interrupted)
    with dbplugin.connect(target) as db:
        record = db._adapter.graph("numbers")
        before = catalog(db), stored_tables(db._adapter, record)
        with pytest.raises(KeyboardInterrupt):
            db.load("numbers", table("numbers", LATER), append=True)
        assert (catalog(db), stored_tables(db._adapter, record)) == before
        assert formats(db) == dict.fromkeys(SAMPLES, 1)


def test_a_migration_leaves_the_users_objects_alone(target, caplog):
    with dbplugin.connect(target) as db:
        adapter = db._adapter
        graphs, edges, taken = (
            view_name(adapter, name) for name in ("graphs", "bare_edges", "bare_contacts")
        )
        db.query(f"CREATE TABLE {taken} AS SELECT 7 AS mine")
        db.query(f"CREATE VIEW mine AS SELECT graph, src FROM {graphs}, {edges} WHERE graph = 'bare'")
        with caplog.at_level(logging.WARNING, "dbplugin"):
            db.load("bare", table("bare", LATER), append=True)
        assert [
            message for message in caplog.messages if "bare_contacts" in message and "not made" in message
        ]
        assert len(db.query("SELECT * FROM mine")) == len(view(adapter, "bare_edges")) == 16
        load_afresh(db, "bare", FIRST)
        assert tuples(view(adapter, "bare_contacts")) == [(7,)]
        db.query(f"DROP TABLE {taken}")
        db.graph("bare").analyze("reach")
        assert len(view(adapter, "bare_contacts")) == len(FIRST)


@pytest.mark.parametrize("target", ["duckdb", "postgresql"], indirect=True)
def test_a_lookup_is_shown_only_once_its_routine_is_there(target):
    asking = "reachable", target, "numbers", 0, "--show-query"
    assert "earlier release; run analyze" in command.attempt(*asking).err
    command.dbplugin("analyze", target, "numbers", "--only", "reach")
    assert len(command.rows(target, command.dbplugin(*asking))) == 4
    kind = "MACRO TABLE" if engine_of(target) == "duckdb" else "FUNCTION"
    run_script(target, f"DROP {kind} tg.numbers_reachable_between")
    assert "is missing, as it was dropped" in command.attempt(*asking).err


def test_a_migrated_graph_bears_the_number_that_the_first_release_refuses(target):
    with dbplugin.connect(target) as db:
        db.graph("bare").analyze("reach")
        db.drop("days")
        registry = "_tg_graphs" if db._adapter.engine == "sqlite" else "tg_store.graphs"
        [(version, record)] = tuples(
            db.query(f"SELECT format_version, record FROM {registry} WHERE graph = 'bare'")
        )
    assert version == json.loads(record)["format"] > 1


def test_graphs_of_both_formats_work_after_the_engines_own_backup(target, second_target, tmp_path):
    with dbplugin.connect(target) as db:
        db.graph("It's Stale").analyze()
        before = db._adapter.graphs(), shown(db, "It's Stale")
    back_up_and_restore(target, second_target, tmp_path)
    with dbplugin.connect(second_target) as db:
        assert (db._adapter.graphs(), shown(db, "It's Stale")) == before
        for name in "It's Stale", "days":
            assert db.load(name, table(name, LATER), append=True).analyze().resumed
            appended = shown(db, name)
            load_afresh(db, name, FIRST + SECOND + LATER).analyze()
            assert shown(db, name) == appended
        db.load("new", table("numbers", FIRST))
        db.drop("numbers")
        assert set(formats(db)) == {*SAMPLES, "new"} - {"numbers"}
