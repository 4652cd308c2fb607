"""A kill or a full disk loses nothing. KILLS=50 runs the random kills for longer."""

import os
import random
import resource
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pyarrow as pa
import pytest

import dbplugin
from dbplugin.adapters.objects import Objects
from dbplugin.graph.facts import record_of
from dbplugin.results import TABLES
from tests.formats.restoring import SQL_ENGINES, engine_of, restore
from tests.formats.scenario import LATER, table
from tests.stored import read_table

ROOT = Path(__file__).parents[1]


def contacts(first_step, vertices):
    random = np.random.default_rng(first_step)
    src, dst = random.integers(0, vertices, (2, 1500))
    return pa.table({"src": src, "dst": dst, "time": first_step + np.arange(1500) // 50})


CYCLE = [
    lambda db: db.load("g", contacts(1, 40), replace=True),
    lambda db: db.graph("g").analyze(),
    lambda db: db.load("g", contacts(30, 45), append=True),
    lambda db: db.graph("g").analyze(),
    lambda db: db.load("g", contacts(-9, 45), append=True),  # Rows before step 1 take a rebuild.
]
# On the stored graphs of format 1, of which "numbers" has been migrated.
WRITES = {
    "analyze": lambda db: db.graph("numbers").analyze(["closure", "reach"]),
    "append": lambda db: db.load("numbers", contacts(60, 90), append=True),
    "rebuild": lambda db: db.load("numbers", contacts(-40, 90), append=True),
    "migration": lambda db: db.load("days", table("days", LATER), append=True),
}
# A test cannot fill a server's disk, so the server itself raises that error at a write's last step.
FULL_SERVER = """
CREATE FUNCTION full_disk() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full; END $$;
CREATE CONSTRAINT TRIGGER full_disk AFTER INSERT ON tg_store.graphs INITIALLY DEFERRED
FOR EACH ROW EXECUTE FUNCTION full_disk()
"""


def everything(db, name="g"):
    record = record_of(db.graph(name))
    tables = [read_table(db._adapter, record, table) for table in TABLES if table != "state"]
    rows = [sorted(map(str, table.to_pylist())) for table in tables]
    return record.format, record.contacts, record.stale, rows


def write_for_ever(target):
    with dbplugin.connect(target) as db:
        for _ in range(1000):
            for position, write in enumerate(CYCLE):
                write(db)
                print(position, flush=True)


@pytest.mark.slow
def test_a_kill_leaves_the_old_state_or_the_new_one(target):
    chance, states, seconds = random.Random(0), [], []
    with dbplugin.connect(target) as db:
        for write in CYCLE:
            started = time.monotonic()
            write(db)
            seconds.append(time.monotonic() - started)
            states.append(everything(db))
    script = "import sys; from tests.test_kills import write_for_ever; write_for_ever(sys.argv[1])"
    for kill in range(int(os.environ.get("KILLS", "2"))):
        command = [sys.executable, "-c", script, target]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, cwd=ROOT) as writer:
            done = [int(writer.stdout.readline()) for _ in range(chance.randint(1, len(CYCLE)))]
            time.sleep(chance.uniform(0, seconds[len(done) % len(CYCLE)]))
            writer.send_signal(signal.SIGINT if kill % 4 == 1 else signal.SIGKILL)
            done += map(int, writer.stdout)
        with dbplugin.connect(target) as db:
            assert everything(db) in (states[done[-1]], states[(done[-1] + 1) % len(CYCLE)])
    with dbplugin.connect(target) as db:
        for write in CYCLE:
            write(db)
        assert everything(db) == states[-1]


def fail_each_write(target, fault):
    """Prints how each write ends. Each has a process of its own, forked once all is imported."""
    for name, write in WRITES.items():
        if child := os.fork():
            print(name, os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), flush=True)
            continue
        if fault == "kill":
            # The views are made last, when every row has been written.
            Objects.create = Objects.complete = lambda *_, **__: os.kill(os.getpid(), signal.SIGKILL)
        elif engine_of(target) != "postgresql":
            # DuckDB writes to its log first, and SQLite grows its own file.
            room = Path(target.removeprefix("sqlite:///")).stat().st_size if "://" in target else 1000
            resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
        try:
            with dbplugin.connect(target) as db:
                write(db)
        except dbplugin.DatabaseError as error:
            os._exit(1 if "space" in str(error) else 2)
        os._exit(0)


@pytest.mark.slow
@pytest.mark.parametrize("engine", SQL_ENGINES)
def test_a_late_kill_or_a_full_disk_leaves_the_old_state_of_every_write(new_target, engine):
    target, names = restore(new_target(engine)), ("numbers", "days")
    with dbplugin.connect(target) as db:
        db.load("numbers", contacts(9, 80), append=True).closure()
        db.graph("numbers").reach()
        before = [everything(db, name) for name in names]
        if engine != "duckdb":
            db.query("VACUUM" if engine == "sqlite" else FULL_SERVER)
    script = (
        "import sys, tests.test_kills as t; [t.fail_each_write(sys.argv[1], f) for f in ('kill', 'full')]"
    )
    done = subprocess.run([sys.executable, "-c", script, target], capture_output=True, text=True, cwd=ROOT)
    expected = [f"{name} {status}" for status in (-signal.SIGKILL, 1) for name in WRITES]
    assert done.stdout.splitlines() == expected, done.stderr
    with dbplugin.connect(target) as db:
        assert [everything(db, name) for name in names] == before
        if engine == "postgresql":
            db.query("DROP FUNCTION full_disk CASCADE")
        for write in WRITES.values():
            write(db)
        assert db.graph("numbers").contacts == before[0][1] + 3000
