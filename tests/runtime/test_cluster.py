"""A real Dask cluster of two worker processes on loopback."""

import os
import signal
import socket
import time
from contextlib import contextmanager

import dask
import distributed
import pytest

import dbplugin
from dbplugin.runtime.cluster import ClusterWorkers
from dbplugin.runtime.progress import shown_by
from dbplugin.runtime.workers import DEFAULT_MEMORY
from tests import command
from tests.brute import Network
from tests.known_answers import CASES, case, check_stored

pytestmark = pytest.mark.server


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_port": 0, "silence_logs": 50}
    with (
        # By default, a worker that is down again 15 s after an earlier death is never restarted.
        dask.config.set({"distributed.deploy.lost-worker-timeout": "1h"}),
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        yield client


def killing_midway(client, victims):
    """Kills workers when the first of several tasks is done. Their nannies start new ones."""
    client.wait_for_workers(2)
    pids = list(client.run(os.getpid).values())[:victims]

    @contextmanager
    def display(description, total):
        def advance(_):
            while pids and total and total > 1:
                os.kill(pids.pop(), signal.SIGKILL)

        yield advance

    return shown_by(display), pids


@pytest.mark.parametrize("number", CASES)
def test_known_answers(client, shared_data, new_target, number):
    expected, db = case(shared_data, number), new_target("duckdb")
    options = [*expected["options"].split(), "--all-pccs", "--scheduler", client.scheduler.address]
    command.dbplugin("run", shared_data / expected["file"], "--db", db, "--graph", "g", *options)
    check_stored(db, "g", expected)


@pytest.mark.parametrize(("number", "victims"), [(2, 2), (7, 1)])
def test_killed_workers_change_no_answer(client, shared_data, new_target, number, victims):
    expected, db = case(shared_data, number), new_target("duckdb")
    command.dbplugin("load", db, "g", shared_data / expected["file"], *expected["options"].split())
    killing, alive = killing_midway(client, victims)
    with killing, dbplugin.connect(db, scheduler=client) as database:
        database.graph("g").analyze(all_pccs=True)
    assert not alive
    check_stored(db, "g", expected)


def test_the_users_own_parameter_runs_by_rows(client):
    network = Network(3, 40, tuple((0, 1, step, step) for step in range(1, 41, 4)))
    busy = dbplugin.Parameter(
        "min", lambda snapshot: len(snapshot.edges), lambda a, b: a + b, lambda n: n >= 2
    )
    with dbplugin.connect(":memory:", scheduler=client) as db:
        assert network.load(db).solve(busy, "rows").value == 8
    assert client.status == "running"


class Counted:
    """Counts, in each process, the times that it has been received."""

    def __reduce__(self):
        return received, ()


RECEIPTS = []


def received():
    RECEIPTS.append(1)
    return Counted()


def receipts(shared, item):
    return item, len(RECEIPTS)


def test_the_shared_input_reaches_each_worker_once(client):
    client.wait_for_workers(2)
    results = ClusterWorkers(client, DEFAULT_MEMORY).map(receipts, Counted(), range(40), "counting")
    first = next(results)
    while any(client.processing().values()):
        time.sleep(0.01)
    # Dask's memory manager looks for spare copies, as it would while a slow coordinator leaves workers idle.
    client.amm.run_once()
    assert [first, *results] == [(item, 1) for item in range(40)]


class Fatal:
    """Kills the given workers when one of them sends it."""

    def __init__(self, pids, item):
        self.pids, self.item = pids, item

    def __reduce__(self):
        if os.getpid() in self.pids:
            for pid in [*(self.pids - {os.getpid()}), os.getpid()]:
                os.kill(pid, signal.SIGKILL)
        return int, (self.item,)


def test_a_result_lost_on_its_way_is_computed_again(client):
    client.wait_for_workers(2)
    pids = set(client.run(os.getpid).values())
    results = ClusterWorkers(client, DEFAULT_MEMORY).map(Fatal, pids, [7], "fetching")
    assert list(results) == [7]
    assert pids.isdisjoint(client.run(os.getpid).values())


class Poison:
    """Kills the worker that receives it on the given turn. Turns are counted in a file."""

    def __init__(self, tally, turn):
        self.tally, self.turn = tally, turn

    def __reduce__(self):
        return swallowed, (self.tally, self.turn)


def swallowed(tally, turn):
    with tally.open("a") as file:
        file.write(".")
    if tally.stat().st_size == turn:
        os.kill(os.getpid(), signal.SIGKILL)
    return Poison(tally, turn)


def echo(shared, item):
    return item


@pytest.mark.parametrize("turn", [1, 2])
def test_a_worker_may_die_while_it_receives_the_input(client, tmp_path, turn):
    client.wait_for_workers(2)
    pids = set(client.run(os.getpid).values())
    results = ClusterWorkers(client, DEFAULT_MEMORY).map(echo, Poison(tmp_path / "tally", turn), range(9), "")
    assert list(results) == list(range(9))
    assert len(pids - set(client.run(os.getpid).values())) == 1


def test_an_unreachable_scheduler_is_one_line(tmp_path):
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{held.getsockname()[1]}"
        outcome = command.attempt("analyze", tmp_path / "none.duckdb", "g", "--scheduler", address)
    assert outcome == (
        1,
        "",
        f"error: no Dask scheduler answers at {address}; check the address, or start one\n",
    )
