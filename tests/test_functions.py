import subprocess
import sys
import uuid
from concurrent.futures import ThreadPoolExecutor

import duckdb
import pyarrow as pa
import pytest
from hypothesis import given, settings

import dbplugin
from dbplugin import functions
from dbplugin.functions import register
from dbplugin.model.answers import PARAMETERS
from dbplugin.runtime import cache
from tests.brute import Network, networks

PATH = Network(3, 4, ((0, 1, 1, 1), (1, 2, 3, 3)), directed=True)
ARRIVAL = "SELECT tg_earliest_arrival('g', 0, 2)"


def one(connection, sql, *parameters):
    return connection.execute(sql, parameters).fetchall()[0][0]


@pytest.fixture
def connection():
    with duckdb.connect() as connection:
        PATH.load(dbplugin.connect(connection))
        register(connection)
        yield connection


@pytest.fixture
def file(tmp_path):
    with dbplugin.connect(tmp_path / "graphs.duckdb") as db:
        PATH.load(db)
    return tmp_path / "graphs.duckdb"


@pytest.fixture
def searches(monkeypatch):
    """The root and window of each search that is run."""
    calls, search = [], functions._search
    monkeypatch.setattr(functions, "_search", lambda *call: calls.append(call[2:]) or search(*call))
    return calls


@settings(max_examples=8)
@given(network=networks(max_steps=6))
def test_steps_match_the_definition_in_every_window(connection, network):
    network.load(dbplugin.connect(connection))
    rows = connection.execute(
        """SELECT *, tg_earliest_arrival('g', src, dst, a, b), tg_latest_departure('g', src, dst, b)
        FROM range(6) s(src), range(6) d(dst), range(8) f(a), range(8) l(b)"""
    ).fetchall()
    closures = {
        (a, b): network.closure(max(a, 1), min(b, network.steps)) if b else {}
        for a in range(8)
        for b in range(8)
    }
    assert len(rows) == 6 * 6 * 8 * 8
    for src, dst, a, b, arrival, departure in rows:
        assert arrival == closures[a, b].get((src, dst), (None, None))[0]
        assert departure == closures[1, b].get((src, dst), (None, None))[1]


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        ("tg_earliest_arrival('g', 0, 2)", 3),
        ("tg_earliest_arrival('g', '0', 2::UTINYINT, 1::HUGEINT)", 3),
        ("tg_earliest_arrival('g', 0, 2, 2)", None),
        ("tg_earliest_arrival('g', 0, 2, last_step := 2)", None),
        ("tg_latest_departure('g', 0, 2)", 1),
        ("tg_earliest_arrival('g', 'nobody', 2)", None),
        ("tg_earliest_arrival(NULL, 0, 2)", None),
        ("tg_earliest_arrival('g', 0, NULL)", None),
        ("tg_latest_departure('g', 0, 2, NULL)", None),
        ("tg_footprint_bound('g', NULL, 2)", None),
    ],
)
def test_optional_and_null_arguments(connection, call, expected):
    assert one(connection, f"SELECT {call}") == expected


def test_rows_may_mix_graphs_and_nulls(connection):
    Network(3, 9, ((0, 2, 7, 7),)).load(dbplugin.connect(connection), "h")
    sql = """SELECT list(tg_earliest_arrival(graph, src, 2) ORDER BY place)
        FROM (VALUES (1, 'h', 0), (2, NULL, 0), (3, 'g', 0), (4, 'h', NULL), (5, 'h', 0))
            AS t(place, graph, src)"""
    assert one(connection, sql) == [7, None, 3, None, 7]


@pytest.mark.parametrize(
    ("kind", "ids"),
    [
        ("VARCHAR", ["007", "o'x"]),
        ("UBIGINT", [1, 2**64 - 1]),
        ("UUID", [uuid.UUID(int=9), uuid.UUID(int=2**127)]),
    ],
)
def test_ids_need_no_casts(connection, kind, ids):
    connection.execute(f"CREATE TABLE met (src {kind}, dst {kind}, time INTEGER)")
    connection.execute("INSERT INTO met VALUES ($1, $2, 1), ($2, $1, 4)", ids)
    dbplugin.connect(connection).load("met", table="met", directed=True)
    assert one(connection, "SELECT list(tg_earliest_arrival('met', src, dst) ORDER BY time) FROM met") == [
        1,
        4,
    ]


@pytest.mark.parametrize("parameter", PARAMETERS)
def test_parameters_match_the_definition(connection, parameter):
    whole = Network(3, 6, ((0, 1, 1, 6), (1, 2, 2, 4), (0, 2, 6, 6)))
    middle = Network(3, 3, ((0, 1, 1, 3), (1, 2, 1, 3)))
    whole.load(dbplugin.connect(connection), "h")
    sql = f"SELECT list(tg_{parameter}(graph) ORDER BY graph) FROM tg.graphs"
    assert one(connection, sql) == [PATH.value(parameter), whole.value(parameter)]
    # This one parameter is a step, not a length.
    expected = middle.value(parameter) + (parameter == "connected_at")
    assert one(connection, f"SELECT tg_{parameter}('h', 2, 4)") == expected


def test_errors_name_the_cause(connection):
    with pytest.raises(duckdb.Error, match='there is no graph "G"; choose from "g"'):
        one(connection, "SELECT tg_earliest_arrival('G', 0, 1)")
    with pytest.raises(dbplugin.InputError, match=r"duckdb\.connect"):
        register("graphs.duckdb")
    assert one(connection, ARRIVAL) == 3


def test_a_parameter_refuses_a_window_beyond_the_graph(connection):
    with pytest.raises(duckdb.Error, match=r"within 1\.\.4"):
        one(connection, "SELECT tg_temporal_diameter('g', 2, 9)")


def test_each_source_is_searched_once_across_chunks_and_threads(connection, searches):
    connection.execute("SET threads = 4; CREATE TABLE pairs AS SELECT range % 3 AS src FROM range(300000)")
    assert one(connection, "SELECT sum(tg_earliest_arrival('g', src, 2)) FROM pairs") == 600_000
    assert sorted(searches) == [(0, 1, 4), (1, 1, 4), (2, 1, 4)]


def test_the_cache_drops_what_was_used_longest_ago(connection, searches, monkeypatch):
    monkeypatch.setattr(functions, "_CACHE_BYTES", 2.5 * cache._ENTRY_BYTES)
    for src in (0, 1, 0, 2, 0, 1):
        one(connection, "SELECT tg_earliest_arrival('g', ?, 2)", src)
    assert [root for root, *_ in searches] == [0, 1, 2, 1]


def test_even_a_prepared_statement_sees_an_append(connection):
    db = dbplugin.connect(connection)
    db.load("live", pa.table({"src": [1], "dst": [2], "time": [1]}))
    connection.execute("PREPARE ask AS SELECT tg_earliest_arrival('live', 1, 0)")
    assert one(connection, "EXECUTE ask") is None
    db.load("live", pa.table({"src": [2], "dst": [0], "time": [5]}), append=True)
    assert one(connection, "EXECUTE ask") == 5


def test_connections_are_independent(file):
    with duckdb.connect(file) as second:
        with duckdb.connect(file) as first:
            for connection in (first, first, second):
                register(connection)
            assert one(first, ARRIVAL) == 3
        assert one(second, ARRIVAL) == 3


def test_cursors_on_several_threads(connection):
    def ask(_):
        with connection.cursor() as cursor:
            register(cursor)
            return one(cursor, ARRIVAL)

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(ask, range(8))) == [3] * 8


def test_registering_again_after_a_rollback(file):
    with duckdb.connect(file) as connection:
        for _ in range(2):
            connection.begin()
            register(connection)
            register(connection)
            assert one(connection, ARRIVAL) == 3
            connection.rollback()


def test_graphs_are_those_of_the_database_in_use(connection, file):
    connection.execute(f"ATTACH '{file}' AS other; USE other")
    Network(3, 9, ((0, 2, 7, 7),)).load(dbplugin.connect(connection))
    assert one(connection, ARRIVAL) == 7
    connection.execute("USE memory")
    assert one(connection, ARRIVAL) == 3


@pytest.mark.parametrize("read_only", [False, True])
@pytest.mark.parametrize("closed", [False, True])
def test_the_file_is_left_unchanged_and_unlocked(file, read_only, closed):
    before = file.read_bytes()
    connection = duckdb.connect(file, read_only=read_only)
    register(connection)
    assert one(connection, ARRIVAL) == 3
    if closed:
        connection.close()
    else:
        del connection
    # DuckDB refuses other settings while the file is still open.
    with duckdb.connect(file, read_only=not read_only) as again:
        assert (
            one(
                again,
                "SELECT count(*) FROM duckdb_functions() WHERE function_name SIMILAR TO '(tg|dbplugin)_.*'",
            )
            == 0
        )
    assert file.read_bytes() == before


def test_registering_does_not_import_the_compiler():
    script = """import sys, duckdb, dbplugin.functions
dbplugin.functions.register(duckdb.connect())
print("numba" in sys.modules)"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"
