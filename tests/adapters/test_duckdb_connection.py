"""Working on the caller's own connection, beside their objects and inside their transaction."""

import uuid
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import duckdb
import numpy as np
import pyarrow as pa
import pytest

from dbplugin.adapter import Access, open_adapter
from dbplugin.adapters.duckdb import accepts
from dbplugin.errors import DatabaseError, InputError
from dbplugin.model.declaration import Part
from dbplugin.model.selection import Selection
from dbplugin.results import schema
from tests.adapters.rows import assert_holds, contacts_part, new_record, part, store, store_full, tuples, view


@pytest.fixture
def target():
    with duckdb.connect() as connection:
        yield connection


def objects(connection):
    sql = "SELECT table_schema, table_name FROM information_schema.tables ORDER BY ALL"
    return connection.execute(sql).fetchall()


def test_what_is_accepted(target):
    assert all(map(accepts, ["a.duckdb", ":memory:", Path("a"), target]))
    assert not any(map(accepts, ["sqlite:///a", "neo4j://localhost", None, 7]))


def test_the_connection_is_left_as_it_was(target):
    target.execute("CREATE SCHEMA mine; USE mine; CREATE TEMP TABLE t AS SELECT 1")
    target.execute("SET TimeZone = 'Asia/Tokyo'; SET default_collation = 'nocase'")
    target.execute("SET arrow_lossless_conversion = true; SET arrow_large_buffer_size = true")
    settings, before = target.execute("FROM duckdb_settings()").fetchall(), objects(target)
    adapter = open_adapter(target, Access(memory=2**28))
    record, tables = store_full(adapter, "g", "uuid")
    assert_holds(adapter, record, tables)
    assert adapter.graph("G") is None
    adapter.drop(record)
    adapter.close()
    assert target.execute("FROM duckdb_settings()").fetchall() == settings
    assert objects(target) == sorted([*before, ("tg", "graphs"), ("tg_store", "graphs")])


def test_graphs_go_to_the_catalog_in_use(target):
    target.execute("""ATTACH ':memory:' AS "it's ""2"\""; USE "it's ""2"\"" """)
    adapter = open_adapter(target, Access())
    target.execute("USE memory")
    assert_holds(adapter, *store_full(adapter))
    assert target.execute('SELECT count(*) FROM "it\'s ""2""".tg.g_edges').fetchall() == [(3,)]


@pytest.mark.parametrize("ending", ["COMMIT", "ROLLBACK"])
def test_writes_join_an_open_transaction(adapter, target, ending):
    target.execute("BEGIN; CREATE TABLE mine AS SELECT 1")
    assert adapter.graphs() == []
    first, tables = store_full(adapter)
    second, third = first.revised(), first.revised()
    adapter.append(second, [Part("contacts", tables["contacts"].to_batches())], first)
    adapter.publish(third, [Part("reach", []), Part("state", [], "pcc")], second)
    tables["contacts"] = pa.concat_tables([tables["contacts"]] * 2)
    tables |= {"reach": tables["reach"][:0], "state": tables["state"][2:]}
    assert_holds(adapter, third, tables)
    assert objects(target.cursor()) == []
    target.execute(ending)
    if ending == "COMMIT":
        assert_holds(adapter, third, tables)
    else:
        assert adapter.graphs() == objects(target) == []


def test_a_failed_write_spares_the_open_transaction(adapter, target):
    old, tables = store_full(adapter)
    target.execute("BEGIN; CREATE TABLE mine AS SELECT 1")
    before, new = objects(target), old.revised()

    def interrupted():
        raise KeyboardInterrupt
        yield

    inputs = [contacts_part(new, [(0, 1, 1, 1)]), Part("bad_rows", interrupted())]
    with pytest.raises(KeyboardInterrupt):
        adapter.append(new, inputs, old)
    with pytest.raises(KeyboardInterrupt):
        adapter.publish(new, [Part("reach", []), Part("closure", interrupted())], old)
    with pytest.raises(KeyboardInterrupt):
        adapter.create(new, [Part("contacts", interrupted())], old)
    with pytest.raises(InputError, match="taken"):
        store(adapter, [], name="G")
    with pytest.raises(InputError, match="no table"):
        adapter.select(Selection(table="absent"))
    target.execute("COMMIT")
    assert objects(target) == before
    assert_holds(adapter, old, tables)


def test_two_writers_at_once_do_not_interleave(adapter, target):
    old, tables = store_full(adapter)
    other, theirs = open_adapter(target.cursor(), Access()), old.revised()

    def overtaken():
        other.publish(theirs, [], old)
        yield from ()

    with pytest.raises(DatabaseError, match="another writer"):
        adapter.publish(old.revised(), [Part("closure", overtaken())], old)
    assert_holds(adapter, theirs, tables)


def test_the_users_replacements_of_our_objects_stay(adapter, target):
    record = store(adapter, [])
    target.execute("CREATE OR REPLACE VIEW tg.g_edges AS SELECT 7; CREATE MACRO tg.h_window(x) AS x")
    target.execute("CREATE OR REPLACE MACRO tg.g_window() AS TABLE SELECT 8")
    for name in "g", "H":
        with pytest.raises(InputError, match="taken"):
            store(adapter, [], name=name)
    adapter.drop(record)
    assert target.execute("SELECT *, tg.h_window(9) FROM tg.g_edges, tg.g_window()").fetchall() == [(7, 8, 9)]
    assert objects(target) == [("tg", "g_edges"), ("tg", "graphs"), ("tg_store", "graphs")]


@pytest.mark.parametrize("name", ["tg", "tg_store"])
def test_the_users_table_called_graphs_stays(adapter, target, name):
    target.execute(f"CREATE SCHEMA {name}; CREATE TABLE {name}.Graphs AS SELECT 7")
    with pytest.raises(InputError, match="not dbplugin's"):
        store(adapter, [])
    assert adapter.graphs() == []
    assert objects(target) == [(name, "Graphs")]


def test_names_that_differ_beyond_ascii_case_are_two_graphs(adapter):
    store(adapter, [(0, 1, 1, 1)], name="é")
    store(adapter, [(1, 2, 1, 1)], name="É")
    assert [tuples(view(adapter, f"{name}_edges", "src")) for name in "éÉ"] == [[(0,)], [(1,)]]


@pytest.mark.parametrize("name", ["a\0b", "a\udc80"])
def test_a_name_that_is_not_text_is_refused(adapter, name):
    with pytest.raises(InputError, match="cannot hold the name"):
        store(adapter, [], name=name)


def test_select_sees_temporary_and_qualified_tables(adapter, target):
    target.execute('CREATE TEMP TABLE t AS SELECT 1; CREATE TABLE "s.u" AS SELECT 2; CREATE SCHEMA s')
    target.execute("CREATE TABLE s.u AS SELECT 3; CREATE VIEW s.v AS SELECT 4; CREATE TABLE t AS SELECT 6")
    target.register("frame", pa.table({"x": [5]}))
    for name, value in {"T": 1, "s.u": 2, "memory.s.v": 4, "s.v": 4, "frame": 5, '"s"."v"': 4}.items():
        assert tuples(adapter.select(Selection(table=name)).read_all()) == [(value,)]


@pytest.mark.parametrize("lossless", [False, True])
def test_select_marks_uuids(adapter, lossless):
    adapter.query(f"SET arrow_lossless_conversion = {lossless}; SET arrow_large_buffer_size = {not lossless}")
    value = str(uuid.UUID(int=5))
    rows = adapter.select(Selection(query=f"SELECT '{value}'::UUID AS a, 'x' AS b; -- done")).read_all()
    assert rows.to_pylist() == [{"a": value, "b": "x"}]
    assert [field.metadata for field in rows.schema] == [{b"type": b"uuid"}, None]


def test_select_only_reads(adapter, target):
    target.execute("CREATE TABLE mine AS SELECT 1")
    for selection in Selection(query="DROP TABLE mine"), Selection(query="SELECT 1; DROP TABLE mine"):
        with pytest.raises(InputError, match="one SELECT"):
            adapter.select(selection)
    with pytest.raises(InputError, match="Neo4j"):
        adapter.select(Selection(rel="MET"))
    assert objects(target) == [("main", "mine")]


def test_a_late_error_in_the_users_query_is_theirs(adapter):
    query = (
        "SELECT (CASE WHEN range < 2500000 THEN '1' ELSE 'Permission denied' END)::INT FROM range(2500001)"
    )
    with pytest.raises(InputError, match="Could not convert"):
        adapter.select(Selection(query=query)).read_all()


@pytest.mark.parametrize("inside_transaction", [False, True])
def test_a_stream_survives_other_statements(adapter, target, inside_transaction):
    count, record = 2_100_000, new_record(steps=2_100_000)
    if inside_transaction:
        target.execute("BEGIN")
    query = f"SELECT 0, 1, range + 1, range + 1, range, NULL::BIGINT FROM range({count})"

    def batches(reader):
        for batch in reader:
            assert adapter.graph("absent") is None
            yield pa.RecordBatch.from_arrays(batch.columns, schema=schema(record, "contacts"))

    adapter.create(record, [Part("contacts", batches(adapter.select(Selection(query=query))))], None)
    arrays = adapter.contacts(record, 1, count)
    assert np.array_equal(arrays.first, np.arange(1, count + 1))


def test_arrays_are_writable_and_in_stored_order(adapter):
    rows = [(0, 1, 3, 4), (2, 1, 1, 1), (1, 0, 2, 5)]
    arrays = adapter.contacts(store(adapter, rows), 1, 5)
    assert list(zip(*arrays, strict=True)) == rows
    assert all(array.flags.writeable and array.flags.c_contiguous for array in arrays)


def test_threads_may_read_while_a_write_waits_for_them(adapter):
    old = store(adapter, [(0, 1, step, step) for step in range(1, 41)], steps=40)

    def batches():
        with ThreadPoolExecutor(4) as pool:
            found = pool.map(lambda step: adapter.contacts(old, step, step).first.tolist(), range(1, 41))
            assert list(found) == [[step] for step in range(1, 41)]
        yield from part(old, "reach", [(0, 1, 1)]).batches

    adapter.publish(old.revised(), [Part("reach", batches())], old)
    assert tuples(view(adapter, "g_reach")) == [(0, 1, 1)]


def test_query_takes_parameters_and_statements_without_rows(adapter):
    assert len(adapter.query("CREATE TABLE t (x VARCHAR)")) == 0
    adapter.query("INSERT INTO t VALUES (?)", ["it's"])
    assert tuples(adapter.query("FROM t WHERE x = $x", {"x": "it's"})) == [("it's",)]
    for bad in "SELECT ?", "SELECT '\udc80'", "FROM 'absent.csv'":
        with pytest.raises(InputError):
            adapter.query(bad)


def test_a_closed_connection_is_one_line(adapter, target):
    target.close()
    for call in adapter.graphs, lambda: open_adapter(target, Access()):
        with pytest.raises(DatabaseError, match="is closed"):
            call()


def test_adding_the_functions_cuts_no_stream_short():
    with duckdb.connect() as connection:
        adapter = open_adapter(connection, Access())
        reader = adapter.select(Selection(query="FROM range(3000000)"))
        first = reader.read_next_batch()
        assert adapter.query("SELECT tg_connected_at(NULL) AS step").to_pylist() == [{"step": None}]
        assert len(first) + len(reader.read_all()) == 3_000_000
