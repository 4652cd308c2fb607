"""A kill or a full disk loses nothing. KILLS=50 kills each write at that many more places."""

import multiprocessing
import os
import random
import resource
import signal
import threading
from functools import partial
from itertools import count
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pyarrow as pa
import pytest
from pyarrow import csv

import dbplugin
from dbplugin.adapters import statements
from dbplugin.adapters.duckdb import holder
from dbplugin.graph.facts import record_of
from dbplugin.results import TABLES
from tests.adapters.rows import tuples, view
from tests.formats.restoring import engine_of, restore, run_script
from tests.formats.scenario import LATER, table
from tests.stored import read_table

NO_SPACE = 3
RELATIONSHIPS = "MATCH ()-[r {graph: $graph}]->() RETURN type(r), count(*), sum(r.arrival_step)"
# A test cannot fill a server's disk, so the server itself raises that error when the write commits.
FULL_SERVER = """
CREATE FUNCTION full_disk() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full; END $$;
CREATE CONSTRAINT TRIGGER full_disk AFTER INSERT ON tg_store.graphs INITIALLY DEFERRED
FOR EACH ROW EXECUTE FUNCTION full_disk()
"""


def contacts(first_step, vertices):
    src, dst = np.random.default_rng(first_step).integers(0, vertices, (2, 600))
    return pa.table({"src": src, "dst": dst, "time": first_step + np.arange(600) // 50})


# In this order, each on the graph that it names.
WRITES = {
    "migration": ("days", lambda db: db.load("days", table("days", LATER), append=True)),
    "analyze": ("g", lambda db: db.graph("g").analyze(["closure", "reach"])),
    "rebuild": ("g", lambda db: db.catch_up("g", mirror=True)),
    "append": ("g", lambda db: db.load("g", contacts(20, 30), append=True)),
}


@pytest.fixture(scope="module")
def forks():
    """Starts processes that have imported everything already."""
    context = multiprocessing.get_context("forkserver")
    drivers = ["neo4j", "psycopg", "dbplugin.adapters.duckdb.adapter", "dbplugin.adapters.sqlalchemy.opening"]
    context.set_forkserver_preload([__name__, "pandas", "dbplugin.graph", "dbplugin.ingest", *drivers])
    return context


def start_afresh(target, source):
    """The graphs of format 1, and "g", whose source has since lost rows and gained others."""
    engine = engine_of(target)
    if engine == "postgresql":
        run_script(target, "DROP SCHEMA IF EXISTS tg, tg_store CASCADE")
    elif engine != "neo4j":
        file_of(target).unlink(missing_ok=True)
    restore(target)
    csv.write_csv(contacts(5, 20), source)


def prepare(target, name, source):
    """Only after the migration is "g" loaded, or that load would bring the list of graphs up to date."""
    if name == "analyze":
        with dbplugin.connect(target) as db:
            db.load("g", source)
        csv.write_csv(pa.concat_tables([contacts(5, 20)[50:], contacts(1, 25)]), source)


def file_of(target):
    return Path(target.removeprefix("sqlite:///"))


def everything(target, graph):
    with dbplugin.connect(target) as db:
        adapter, record = db._adapter, record_of(db.graph(graph))
        found = [read_table(adapter, record, name) for name in TABLES if name != "state"]
        if adapter.engine == "neo4j":
            found.append(db.query(RELATIONSHIPS, {"graph": graph}))
        else:
            found += [view(adapter, name) for name in ("graphs", f"{graph}_edges", f"{graph}_closure")]
    return record.format, record.contacts, record.stale, [sorted(map(str, tuples(rows))) for rows in found]


def write(target, name, before_statement):
    """Calls back before each statement that the adapter composes while it writes."""

    def watched(method, *arguments):
        with patch.object(statements, "_statements", lambda file: before_statement() or find(file)):
            return method(*arguments)

    find = statements._statements
    # Opening a DuckDB file again would add statements, at moments that depend on the clock.
    with patch.object(holder, "_LINGER_SECONDS", 3600), dbplugin.connect(target) as db:
        for method in "create", "append", "publish":
            setattr(db._adapter, method, partial(watched, getattr(db._adapter, method)))
        WRITES[name][1](db)


def write_until_killed(target, name, place, delay):
    def before_statement():
        if next(places) == place:
            threading.Timer(delay, kill).start() if delay else kill()

    places, kill = count(1), partial(os.kill, os.getpid(), signal.SIGKILL)
    write(target, name, before_statement)


def write_within(target, name, room):
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
    try:
        write(target, name, lambda: None)
    except dbplugin.DatabaseError as error:
        os._exit(NO_SPACE if "space" in str(error) else 1)


def in_environment(variables, function, *arguments):
    """The server that forks may have started before Neo4j's password was set."""
    os.environ.update(variables)
    function(*arguments)


def status_of(forks, *call):
    process = forks.Process(target=in_environment, args=(dict(os.environ), *call))
    process.start()
    process.join()
    return process.exitcode


def fail_on_a_full_disk(forks, target, name):
    engine = engine_of(target)
    if engine == "postgresql":
        run_script(target, FULL_SERVER)
        with pytest.raises(dbplugin.DatabaseError, match="disk is full"):
            write(target, name, lambda: None)
        run_script(target, "DROP FUNCTION full_disk CASCADE")
    elif engine == "sqlite":
        run_script(target, "VACUUM")
        assert status_of(forks, write_within, target, name, file_of(target).stat().st_size) == NO_SPACE
    elif engine == "duckdb":  # It writes to a log first.
        assert status_of(forks, write_within, target, name, 1000) == NO_SPACE


@pytest.mark.slow
def test_a_write_that_is_cut_off_leaves_the_old_state_or_the_new_one(target, forks, tmp_path):
    chance, source, undisturbed = random.Random(0), tmp_path / "contacts.csv", {}
    start_afresh(target, source)
    for name, (graph, _) in WRITES.items():
        prepare(target, name, source)
        calls = []
        write(target, name, partial(calls.append, None))
        undisturbed[name] = len(calls), everything(target, graph)

    start_afresh(target, source)
    for name, (graph, _) in WRITES.items():
        prepare(target, name, source)
        (last, new), old = undisturbed[name], everything(target, graph)
        assert old != new
        fail_on_a_full_disk(forks, target, name)
        places = chance.choices(range(1, last), k=int(os.environ.get("KILLS", "0")))
        statuses = set()
        for place in sorted([*places, last * 2 // 3, last]):
            statuses.add(status_of(forks, write_until_killed, target, name, place, 0))
            if (state := everything(target, graph)) != old:
                break  # Neo4j tidies up after the switch, and how much varies.
        assert statuses - {0} == {-signal.SIGKILL}
        if state == old and engine_of(target) in ("duckdb", "sqlite"):
            # The engine dies with the process, so its commit can be cut off too.
            status_of(forks, write_until_killed, target, name, last, chance.uniform(0, 0.01))
            state = everything(target, graph)
        if state == old:
            write(target, name, lambda: None)
            state = everything(target, graph)
        assert state == new, name
