"""Database files: who else can open them, and what is said when they cannot be used."""

import os
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing, suppress
from pathlib import Path

import duckdb
import pytest

import dbplugin
from dbplugin.adapter import Access, open_adapter
from dbplugin.adapters.views import views_on
from dbplugin.errors import DatabaseError, InputError
from tests.adapters.rows import TIMELINES, assert_holds, store, store_full, tuples, view

ROOT = Path(__file__).parents[2]
OLDEST = "1.4.2"
PRELUDE = """
import sys
from contextlib import closing
from dbplugin.adapter import Access, open_adapter
from dbplugin.errors import Error
sys.excepthook = lambda kind, error, trace: print(f"{kind.__name__}: {error}")
"""
IMPATIENT = "from dbplugin.adapters.duckdb import opening; opening.WAIT_SECONDS = 0.2\n"


def python(code, *arguments, prelude=PRELUDE, **environment):
    command = [sys.executable, "-c", prelude + code, *map(str, arguments)]
    env = os.environ | environment
    done = subprocess.run(command, cwd=ROOT, env=env, capture_output=True, text=True, timeout=120)
    return (done.stdout + done.stderr).strip()


def filled(path):
    with closing(open_adapter(path, Access())) as adapter:
        return store_full(adapter)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "it's a é.duckdb"


@pytest.fixture(scope="session")
def old_client():
    """A folder that holds the oldest DuckDB that we support. It is installed once."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "dbplugin"
    folder = cache / f"duckdb-{OLDEST}-{sys.implementation.cache_tag}"
    if not folder.exists():
        cache.mkdir(parents=True, exist_ok=True)
        draft = tempfile.mkdtemp(dir=folder.parent)
        pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--only-binary=:all:", "--target", draft]
        done = subprocess.run([*pip, f"duckdb=={OLDEST}"], capture_output=True, text=True)
        if done.returncode:
            stop = pytest.fail if os.environ.get("CI") else pytest.skip
            stop(f"DUCKDB 1.4 CLIENTS ARE NOT TESTED: pip could not install one: {done.stderr[-300:]}")
        with suppress(OSError):  # Another run got there first.
            Path(draft).rename(folder)
    return str(folder)


READ_EVERYTHING = """
import sys, duckdb
connection = duckdb.connect(sys.argv[1], read_only=True)
print(duckdb.__version__[:4])
for relation in sys.argv[2:]:
    print(connection.execute(f"SELECT COLUMNS(*)::VARCHAR FROM {relation} ORDER BY ALL").fetchall())
"""


def test_a_duckdb_1_4_client_reads_every_view_and_macro(path, old_client):
    filled(path)
    kinds = ["double", "decimal", "date", "timestamp", "timestamptz", "timestamp_ns"]
    with closing(open_adapter(path, Access())) as adapter:
        for kind in kinds:
            store_full(adapter, kind, "uuid", TIMELINES[kind])
        store(adapter, [(0, 1, 1, 1), (1, 2, 1, 1), (1, 2, 3, 3)], name="arcs", directed=True, strict=True)
    with dbplugin.connect(path) as db:
        trips = {"src": ["a"], "dst": ["b"], "time": ["2024-03-30"], "lands": ["2024-04-01"], "fare": [9.5]}
        db.load("local", trips, arrival="lands", keep="fare", timezone="Europe/Paris", step="1mo", max_wait=1)
    relations = [
        "tg.graphs",
        *(f"tg.{graph}_{name}" for graph in ("g", "arcs") for name in views_on("duckdb")),
    ]
    relations += [f"tg.{kind}_{name}" for kind in kinds for name in ("steps", "pcc")]
    relations += ["tg.g_window(2, 9)", "tg.date_vertices AS v, tg.date_reachable(v.vertex, 1, 5)"]
    relations += ["tg.arcs_reachable_between(0, NULL, 4)", "tg.arcs_reaching_between(2, 1, NULL)"]
    relations += [f"tg.local_{name}" for name in ("steps", "edges", "contacts")]
    relations += ["tg.local_reachable_between('a', '2024-03-01', NULL)", "tg.arcs_reachable(0, 1, 5)"]
    version, *old = python(READ_EVERYTHING, path, *relations, prelude="", PYTHONPATH=old_client).splitlines()
    assert version == "1.4."
    assert old == python(READ_EVERYTHING, path, *relations, prelude="").splitlines()[1:]
    assert old[-1] == "[('1', '1'), ('2', '3')]"


def test_the_adapter_runs_on_duckdb_1_4(path, old_client):
    code = """
import duckdb
from tests.adapters.rows import *
with closing(open_adapter(sys.argv[1], Access(memory=2**28))) as adapter:
    old, tables = store_full(adapter, "g", "uuid", TIMELINES["timestamptz"])
    record = old.revised()
    adapter.publish(record, [Part("closure", adapter.read(old, "closure"))], old)
    assert_holds(adapter, record, tables)
    shared = adapter.window(record, 1, 2, "intersection")
    print(duckdb.__version__[:4], adapter.contacts(record, 2, 2).last, shared[1])
"""
    assert python(code, path, PYTHONPATH=old_client) == "1.4. [2 2] [1]"
    with closing(open_adapter(path, Access())) as adapter:
        assert tuples(view(adapter, "g_edges", "count(*)")) == [(3,)]
        sql = "SELECT count(*) FROM tg.g_vertices AS v, tg.g_reachable(v.vertex, 1, 5)"
        assert tuples(adapter.query(sql)) == [(5,)]


def test_views_outlive_the_files_name(path):
    filled(path)
    renamed = path.rename(path.with_name("renamed.duckdb"))
    with duckdb.connect() as connection:
        connection.execute(f"ATTACH '{renamed}' AS other")
        counts = {v: len(connection.execute(f"FROM other.tg.g_{v}").fetchall()) for v in views_on("duckdb")}
        assert counts.items() >= {"steps": 5, "edges": 3, "contacts": 5, "profile": 10, "closure": 2}.items()
        # DuckDB looks for a macro's tables in the catalog in use.
        assert len(connection.execute("USE other; FROM tg.g_window(1, 5)").fetchall()) == 2


@pytest.mark.parametrize("name", ["TG", "tg_store", "temp"])
def test_a_file_may_be_named_like_a_schema(tmp_path, name):
    path = tmp_path / f"{name}.duckdb"
    record, tables = filled(path)
    with closing(open_adapter(path, Access())) as adapter, closing(open_adapter(path, Access())) as second:
        assert_holds(second, record, tables)
        assert len(view(adapter, "g_edges")) == 3
        assert len(adapter.query("FROM tg.g_window(1, 5)")) == 2


def test_a_plain_connection_to_tg_duckdb_works(tmp_path):
    with duckdb.connect(tmp_path / "tg.duckdb") as connection:
        adapter = open_adapter(connection, Access())
        assert_holds(adapter, *store_full(adapter))
        assert len(connection.execute("FROM tg.tg.g_edges, tg.tg.g_window(1, 5)").fetchall()) == 6


def test_a_plain_connection_may_share_the_file(path):
    with closing(open_adapter(path, Access())) as adapter, duckdb.connect(path) as connection:
        store_full(adapter)
        assert connection.execute("SELECT graph FROM tg.graphs").fetchall() == [("g",)]
        with pytest.raises(DatabaseError, match="already open in this program"):
            open_adapter(path, Access(read_only=True))


def test_settings_of_a_connection_that_we_open(path):
    with closing(open_adapter(path, Access(memory=2**30))) as adapter:
        sql = "SELECT current_setting('memory_limit'), current_setting('autoinstall_known_extensions')"
        assert tuples(adapter.query(sql)) == [("512.0 MiB", False)]


def test_no_file_is_made_by_mistake(path, tmp_path):
    for access in Access(create=False), Access(read_only=True):
        with pytest.raises(InputError, match="there is no database"):
            open_adapter(path, access)
    mistakes = {tmp_path / "absent" / "a.duckdb": "no folder", tmp_path: "not a file", "": "not a path"}
    for target, message in (mistakes | {tmp_path / ("x" * 300): "too long"}).items():
        with pytest.raises((InputError, DatabaseError), match=message):
            open_adapter(target, Access())
    assert list(tmp_path.iterdir()) == []
    filled(path)
    assert list(tmp_path.iterdir()) == [path]


def test_another_kind_of_file_is_left_alone(tmp_path):
    (tmp_path / "contacts.csv").write_text("src,dst,time\n1,2,3\n")
    (tmp_path / "empty.duckdb").touch()
    with closing(sqlite3.connect(tmp_path / "lite.db")) as connection:
        connection.execute("CREATE TABLE t (x)")
    for file in list(tmp_path.iterdir()):
        before = file.read_bytes()
        with pytest.raises(DatabaseError, match="not a DuckDB database"):
            open_adapter(file, Access())
        assert file.read_bytes() == before


@pytest.mark.parametrize("harm", ["cut short", "cut in its header", "overwritten"])
def test_a_damaged_file(path, harm):
    filled(path)
    data = path.read_bytes()
    kept = data[: 100 if harm == "cut in its header" else 20_000]
    path.write_bytes(kept.ljust(len(data), b"x") if harm == "overwritten" else kept)
    with pytest.raises(DatabaseError, match="is damaged"), closing(open_adapter(path, Access())) as adapter:
        adapter.graphs()


def test_nothing_is_added_to_a_database_of_a_newer_format(path):
    filled(path)
    with closing(open_adapter(path, Access())) as adapter:
        adapter.query("UPDATE tg_store.graphs SET format_version = format_version + 1")
        with pytest.raises(DatabaseError, match="upgrade dbplugin"):
            store(adapter, [], name="other")


def test_a_locked_file(path):
    with closing(open_adapter(path, Access())):
        open_adapter(path, Access()).close()  # A second look at the file must not release the lock.
        said = python(f"{IMPATIENT}open_adapter(sys.argv[1], Access())", path)
    assert said == (
        f'DatabaseError: database "{path}" is locked by another program (waited 0.2 s); '
        "close that one and try again"
    )


BIG_REPLACEMENT = """
import os, resource, numpy as np, pyarrow as pa
from tests.adapters.rows import *
def batches(record):
    ends = np.random.default_rng(0).integers(0, 2**31, 10**6)
    yield pa.record_batch([ends.astype(np.int32)] * 2 + [ends] * 4, schema(record, "contacts"))
    if sys.argv[2] == "kill":
        os.kill(os.getpid(), 9)
if sys.argv[2] == "full":
    resource.setrlimit(resource.RLIMIT_FSIZE, (os.path.getsize(sys.argv[1]) + 2**20,) * 2)
with closing(open_adapter(sys.argv[1], Access())) as adapter:
    record = new_record()
    adapter.create(record, [Part("contacts", batches(record))], adapter.graph("g"))
"""


@pytest.mark.parametrize("fault", ["full", "kill"])
def test_a_full_disk_or_a_kill_leaves_the_old_state(path, fault):
    record, tables = filled(path)
    full = f'DatabaseError: database "{path}" cannot grow, as the disk is full; free some space'
    assert python(BIG_REPLACEMENT, path, fault) == (full if fault == "full" else "")
    with closing(open_adapter(path, Access())) as adapter:
        assert_holds(adapter, record, tables)


def test_ctrl_c_stops_a_query():
    code = """
import os, signal, threading
adapter = open_adapter(":memory:", Access())
threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    adapter.query("SELECT sum(hash(range)) FROM range(1000000000000)")
except KeyboardInterrupt:
    print("stopped", adapter.graphs())
"""
    assert python(code) == "stopped []"


def test_listing_and_querying_import_nothing_heavy(path):
    filled(path)
    code = """
adapter = open_adapter(sys.argv[1], Access(read_only=True))
print(len(adapter.graphs()), adapter.graph("g").name, len(adapter.query("FROM tg.g_edges")))
print({"pandas", "numba", "sqlalchemy"} & set(sys.modules))
"""
    assert python(code, path) == "1 g 3\nset()"
