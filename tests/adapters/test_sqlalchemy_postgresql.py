"""What is particular to PostgreSQL."""

import socket
import uuid
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal

import psycopg
import pyarrow as pa
import pytest
import sqlalchemy as sa

import dbplugin
from dbplugin.adapters.sqlalchemy import postgresql_layout
from dbplugin.errors import DatabaseError, InputError
from dbplugin.model.declaration import Part
from dbplugin.model.selection import Selection
from dbplugin.results.reach import REACH
from tests.adapters.rows import TIMELINES, assert_holds, store, store_full, tuples, view


@pytest.fixture
def target(postgresql_url):
    return postgresql_url


def test_a_failed_connection_is_one_line_without_the_password(target):
    url = sa.make_url(target)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        failures = {
            "password authentication failed": url.set(password="hunter2"),
            '"absent" does not exist': url.set(database="absent"),
            "refused": url.set(host="127.0.0.1", port=deaf.getsockname()[1]),
        }
        for cause, wrong in failures.items():
            with pytest.raises(DatabaseError, match=cause) as raised:
                dbplugin.connect(wrong)
            assert wrong.password not in str(raised.value)
            assert "\n" not in str(raised.value)
    with dbplugin.connect(target.replace("postgresql:", "postgres:")) as db:
        assert len(db.graphs()) == 0


def test_the_option_database_is_refused_rather_than_ignored(target):
    with pytest.raises(InputError, match="name the database in the URL"):
        dbplugin.connect(target, database="other")


def test_views_have_the_sources_types_and_comments(adapter):
    for vertex_type, time_type, expected in [
        ("uuid", "timestamptz", ("uuid", "timestamp with time zone")),
        ("int32", "date", ("integer", "date")),
        ("string", "timestamp", ("text", "timestamp without time zone")),
        ("int16", "decimal", ("smallint", "numeric")),
        ("int64", "double", ("bigint", "double precision")),
    ]:
        timeline = TIMELINES[time_type]
        _, tables = store_full(adapter, "g", vertex_type, timeline)
        for name, column in ("g_edges", "time"), ("g_closure", "arrival_time"):
            assert set(tuples(view(adapter, name, f"pg_typeof(src)::text, pg_typeof({column})::text"))) == {
                expected
            }
        assert sorted(tuples(view(adapter, "g_steps"))) == [(t, timeline.time(t)) for t in range(1, 6)]
        assert sorted(tuples(view(adapter, "g_pcc"))) == tuples(tables["pcc"])
    comments = "SELECT obj_description('tg.g_reach'::regclass), col_description('tg.g_reach'::regclass, 2)"
    assert tuples(adapter.query(comments)) == [(REACH.view, REACH.columns["reaches"].comment)]


def test_the_users_view_is_never_dropped_by_cascade(adapter):
    record, tables = store_full(adapter)
    adapter.query("CREATE VIEW mine AS SELECT src FROM tg.g_closure")
    for write in lambda: adapter.drop(record), lambda: store_full(adapter, "g", "string"):
        with pytest.raises(InputError, match=r"view mine depends on view tg\.g_closure"):
            write()
    assert_holds(adapter, record, tables)
    adapter.query("DROP VIEW mine")
    adapter.drop(store_full(adapter, "g", "string")[0])
    assert tuples(adapter.query("SELECT tablename FROM pg_tables WHERE schemaname LIKE 'tg%'")) == [
        ("graphs",)
    ]


def test_an_open_reader_holds_up_only_a_replacement(adapter, target, monkeypatch):
    monkeypatch.setattr(postgresql_layout, "WAIT_SECONDS", 0.1)
    old, _ = store_full(adapter)
    with psycopg.connect(target) as reader:
        reader.execute("SELECT * FROM tg.g_closure")
        adapter.publish(old.revised(), [Part("closure", [])], old)
        with pytest.raises(DatabaseError, match="locked"):
            store(adapter, [])
    assert len(view(adapter, "g_reach")) == 3


def test_what_postgresql_cannot_hold_is_refused(adapter):
    longest = "é" * 25 + "x"
    store(adapter, [], name=longest)
    assert len(view(adapter, f"{longest}_pcc_members")) == 0
    with pytest.raises(InputError, match="at most 51"):
        store(adapter, [], name=longest + "x")
    with pytest.raises(InputError, match="cannot store"):
        store(adapter, [], ["a\0b"], vertex_type="string")
    assert [record.name for record in adapter.graphs()] == [longest]


def test_select_neither_rounds_nor_retypes(adapter):
    one = uuid.UUID(int=1)
    columns = {
        "9007199254740993": (pa.int64(), 2**53 + 1),
        "7::smallint": (pa.int16(), 7),
        "'007'::varchar": (pa.string(), "007"),
        "''::text": (pa.string(), ""),
        "true": (pa.bool_(), True),
        "0.1::float8 + 0.2::float8": (pa.float64(), 0.1 + 0.2),
        "12345678901234567890.125": (pa.decimal128(38, 3), Decimal("12345678901234567890.125")),
        "1e40": (pa.string(), "1" + "0" * 40),
        "date '2020-03-04'": (pa.date32(), date(2020, 3, 4)),
        "timestamp '2020-03-04 05:06:07.000008'": (pa.timestamp("us"), datetime(2020, 3, 4, 5, 6, 7, 8)),
        "timestamptz '1900-01-01 05:30+05:30'": (pa.timestamp("us", "UTC"), datetime(1900, 1, 1, tzinfo=UTC)),
        "timestamp 'infinity'": (pa.string(), "infinity"),
        "12.5::numeric(9, 2)": (pa.decimal128(9, 2), Decimal("12.50")),
        "1200::numeric(50, 0)": (pa.decimal128(38, 0), 1200),
        "time '08:30:00.25'": (pa.time64("us"), time(8, 30, 0, 250_000)),
        "time '24:00'": (pa.string(), "24:00:00"),
        "interval '-1 day +100:00:00.5'": (pa.duration("us"), timedelta(hours=76, seconds=0.5)),
        "interval '2 days -00:00:01'": (pa.duration("us"), timedelta(days=2, seconds=-1)),
        "interval '-3 days'": (pa.duration("us"), timedelta(days=-3)),
        "interval '1 month'": (pa.string(), "1 mon"),
        f"uuid '{one}'": (pa.string(), str(one)),
    }
    adapter.query("SET TIME ZONE 'Europe/Paris'; SET DateStyle = German; SET IntervalStyle = iso_8601")
    adapter.query("CREATE SCHEMA other")
    named = ", ".join(f"{value} AS c{place}" for place, value in enumerate(columns))
    adapter.query(f"CREATE TABLE other.met AS SELECT {named}; INSERT INTO other.met DEFAULT VALUES")
    rows = adapter.select(Selection(table="other.Met")).read_all()
    assert list(zip(rows.schema.types, tuples(rows)[0], strict=True)) == list(columns.values())
    assert tuples(rows)[1] == (None,) * len(columns)
    assert [field.metadata for field in rows.schema][-2:] == [None, {b"type": b"uuid"}]
    empty = adapter.select(Selection(query="SELECT c0, c0, c6 FROM other.met WHERE false -- none")).read_all()
    assert (empty.num_rows, empty.column_names) == (0, ["c0", "c0", "c6"])


def test_a_time_that_python_cannot_hold_is_queried_as_text(adapter):
    text = "VALUES (1, date 'infinity', time '24:00', date '2020-03-04'), (2, '2020-03-04', NULL, NULL)"
    assert tuples(adapter.query(text)) == [
        (1, "infinity", "24:00:00", date(2020, 3, 4)),
        (2, "2020-03-04", None, None),
    ]


def test_the_adapter_outlives_a_lost_or_stuck_connection(adapter):
    record = store(adapter, [])
    with pytest.raises(DatabaseError, match="PostgreSQL"):
        adapter.query("SELECT pg_terminate_backend(pg_backend_pid())")
    assert adapter.graph("g") == record
    with pytest.raises(InputError):
        adapter.query("COPY (SELECT 1) TO STDOUT")
    assert adapter.graph("g") == record
