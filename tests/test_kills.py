"""A writer is killed at a random moment of a cycle of writes. KILLS=50 runs it longer."""

import os
import random
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pyarrow as pa

import dbplugin
from dbplugin.results import INPUT_TABLES, RESULT_TABLES
from tests.stored import read_table


def contacts(first_step, vertices):
    random = np.random.default_rng(first_step)
    src, dst = random.integers(0, vertices, (2, 1500))
    return pa.table({"src": src, "dst": dst, "time": first_step + np.arange(1500) // 50})


CYCLE = [
    lambda db: db.load("g", contacts(1, 40), replace=True),
    lambda db: db.graph("g").analyze(),
    lambda db: db.load("g", contacts(30, 45), append=True),
    lambda db: db.graph("g").analyze(),
]


def everything(db):
    record = db.graph("g")._record
    tables = [
        read_table(db._adapter, record, table) for table in INPUT_TABLES + RESULT_TABLES if table != "state"
    ]
    return record.contacts, record.stale, [sorted(map(str, table.to_pylist())) for table in tables]


def write_for_ever(target):
    with dbplugin.connect(target) as db:
        for _ in range(1000):
            for position, write in enumerate(CYCLE):
                write(db)
                print(position, flush=True)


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
        with subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, cwd=Path(__file__).parents[1]
        ) as writer:
            done = [int(writer.stdout.readline()) for _ in range(chance.randint(1, 4))]
            time.sleep(chance.uniform(0, seconds[len(done) % len(CYCLE)]))
            writer.send_signal(signal.SIGINT if kill % 4 == 1 else signal.SIGKILL)
            done += map(int, writer.stdout)
        with dbplugin.connect(target) as db:
            assert everything(db) in (states[done[-1]], states[(done[-1] + 1) % len(CYCLE)])
    with dbplugin.connect(target) as db:
        for write in CYCLE:
            write(db)
        assert everything(db) == states[-1]
