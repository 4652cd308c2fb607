"""What is particular to SQLite."""

import sqlite3
import subprocess
import sys
from contextlib import closing

import pyarrow as pa
import pytest
import sqlalchemy as sa

import dbplugin
from dbplugin.adapter import Access, open_adapter
from dbplugin.errors import DatabaseError, InputError
from dbplugin.model.selection import Selection
from dbplugin.model.timeline import Timeline
from tests.adapters.rows import TIMELINES, assert_holds, store, store_full, tuples, view


@pytest.fixture
def path(tmp_path):
    return tmp_path / "it's é #1.sqlite"


@pytest.fixture
def target(path):
    return f"sqlite:///{path}"


@pytest.mark.parametrize("options", [{"read_only": True}, {"create": False}])
def test_reading_creates_no_file(target, tmp_path, options):
    with pytest.raises(InputError, match="there is no database"):
        dbplugin.connect(target, **options)
    assert list(tmp_path.iterdir()) == []


def test_an_unusable_file_is_one_line(path, target, tmp_path):
    path.write_text("src,dst,time\n" * 100)
    with pytest.raises(DatabaseError, match="damaged, or not SQLite's"):
        dbplugin.connect(target)
    assert path.read_text() == "src,dst,time\n" * 100
    with pytest.raises(DatabaseError, match="folder"):
        dbplugin.connect(f"sqlite:///{tmp_path}/absent/x.sqlite")


def test_a_locked_or_full_file_keeps_its_graph(path, target):
    adapter = open_adapter(f"{target}?timeout=0.05", Access())
    record, tables = store_full(adapter)
    with closing(sqlite3.connect(path)) as other:
        other.execute("BEGIN IMMEDIATE")
        with pytest.raises(DatabaseError, match="locked"):
            adapter.drop(record)
    adapter.query("PRAGMA max_page_count = 40")
    with pytest.raises(DatabaseError, match="free space"):
        store(adapter, [(0, 1, 1, 1)] * 10_000)
    assert_holds(adapter, record, tables)
    adapter.close()


def test_a_reader_recovers_from_a_killed_writer(adapter, path, target):
    record, tables = store_full(adapter)
    script = (
        "import os, sqlite3, sys; c = sqlite3.connect(sys.argv[1]); c.execute('PRAGMA cache_size = 1')\n"
        "c.execute('UPDATE _tg_graphs SET record = zeroblob(1000000)'); os._exit(0)"
    )
    subprocess.run([sys.executable, "-c", script, path], check=True)
    assert path.with_name(f"{path.name}-journal").exists()
    with closing(open_adapter(target, Access(read_only=True, create=False))) as reader:
        assert_holds(reader, record, tables)


@pytest.mark.parametrize(
    ("timeline", "expected"),
    [
        (TIMELINES["date"], ["1969-12-24", "1969-12-31"]),
        (TIMELINES["timestamptz"], ["2021-03-27 00:00:00", "2021-03-28 00:00:00"]),
        (Timeline("timestamp", -250_000, 250_000), ["1969-12-31 23:59:59.750000", "1970-01-01 00:00:00"]),
        (TIMELINES["timestamp_ns"], ["2020-09-13 12:26:40.000000001", "2020-09-13 12:26:40.000001002"]),
        (TIMELINES["double"], [-0.3, -0.2]),
        (TIMELINES["decimal"], [-12.345, -2.344]),
    ],
)
def test_times_are_iso_text_or_numbers(adapter, timeline, expected):
    store(adapter, [], timeline=timeline, steps=2)
    assert view(adapter, "g_steps")["time"].to_pylist() == expected


def test_the_last_row_may_decide_a_columns_type(adapter):
    adapter.query(
        "CREATE TABLE met AS "
        "WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 70000) "
        "SELECT i + 9007199254740992 AS big, i / 3.0 AS third, iif(i < 70000, i, '007') AS id, "
        "iif(i < 70000, 9007199254740993, 0.5) AS number, NULL AS blank, "
        "iif(i < 70000, i, 0.5) AS amount FROM n"
    )
    rows = adapter.select(Selection(table="MET")).read_all()
    assert rows.schema.types == [pa.int64(), pa.float64(), pa.string(), pa.string(), pa.null(), pa.float64()]
    assert tuples(rows.take([0, 69_999])) == [
        (2**53 + 1, 1 / 3, "1", "9007199254740993", None, 1),
        (2**53 + 70_000, 70_000 / 3, "007", "0.5", None, 0.5),
    ]


def test_a_database_in_memory():
    with closing(open_adapter("sqlite://", Access())) as adapter:
        assert_holds(adapter, *store_full(adapter))


def test_the_callers_transaction_and_settings_are_left_alone():
    engine = sa.create_engine("sqlite://")
    adapter = open_adapter(engine, Access(read_only=True))
    with engine.connect() as connection:
        connection.exec_driver_sql("CREATE TABLE mine (x)")
        connection.exec_driver_sql("INSERT INTO mine VALUES (1)")
        with pytest.raises(DatabaseError, match="commit that first"):
            adapter.graphs()
        connection.rollback()
    assert len(adapter.query("SELECT * FROM mine")) == 0
    engine.dispose()
