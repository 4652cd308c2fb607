"""What the SQLAlchemy adapter does on more than one engine, beyond the conformance suite."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pandas as pd
import pyarrow as pa
import pytest
import sqlalchemy as sa

import dbplugin
from dbplugin.adapter import Access, open_adapter
from dbplugin.adapters.sqlalchemy import accepts
from dbplugin.errors import DatabaseError, InputError
from dbplugin.model.declaration import Part
from dbplugin.model.record import StoredResult
from dbplugin.model.selection import Selection
from tests.adapters.rows import (
    HOSTILE_NAMES,
    IDS,
    TIMELINES,
    assert_holds,
    contacts_part,
    new_record,
    part,
    store,
    store_full,
    tuples,
    view,
    view_name,
)
from tests.stored import read_table


@pytest.fixture(params=["sqlite", "postgresql"])
def target(request, new_target):
    return new_target(request.param)


@pytest.fixture(params=["duckdb", "sqlite", "postgresql+psycopg", "postgresql+psycopg2"])
def engine(request, new_target):
    name = request.param.partition("+")[0]
    target = new_target(name)
    url = f"duckdb:///{target}" if name == "duckdb" else sa.make_url(target).set(drivername=request.param)
    created = sa.create_engine(url)
    yield created
    created.dispose()


def test_what_is_accepted():
    urls = ["sqlite://", "Postgres://h/d", "postgresql+psycopg2://h/d", "duckdb:///a"]
    assert all(map(accepts, [*urls, *map(sa.make_url, urls), sa.create_engine("sqlite://")]))
    others = ["neo4j+s://h", "bolt://h", "mysql://h/d", "sqlitecloud://h"]
    assert not any(map(accepts, [*others, *map(sa.make_url, others), "a.duckdb", 7]))


def test_accepting_imports_no_driver_and_a_missing_extra_is_named():
    script = (
        "import sys; from dbplugin.adapters.sqlalchemy import accepts, connect\n"
        "assert accepts('sqlite://') and not accepts(7) and 'sqlalchemy' not in sys.modules\n"
        "sys.modules['sqlalchemy'] = None; connect('sqlite://', None)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stderr.endswith('pip install ".[sqlalchemy]"\n')


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("mysql://ann:hunter2@127.0.0.1/d", '"mysql" databases are not supported'),
        ("postgresql+asyncpg://ann:hunter2@127.0.0.1/d", '"asyncpg" is not supported'),
        ("postgresql://ann:a@hunter2@127.0.0.1/d", "%40"),
        ("postgresql://ann:hunter2/d", "malformed"),
        ("://ann:hunter2", "malformed"),
        ("sqlite://file.db", "three slashes"),
    ],
)
def test_a_bad_url_is_one_line_without_its_password(url, cause):
    with pytest.raises(InputError, match=cause) as raised:
        dbplugin.connect(url)
    assert "hunter2" not in str(raised.value)


def test_tables_join_and_go_to_pandas_on_the_callers_engine(engine):
    adapter = open_adapter(engine, Access())
    for name, vertex_type, time_type in [
        (HOSTILE_NAMES[1], "uuid", "timestamptz"),
        ("Mixed Case", "string", "timestamp"),
        ("g", "int64", "date"),
    ]:
        timeline = TIMELINES[time_type]
        record, stored = store_full(adapter, name, vertex_type, timeline)
        assert_holds(adapter, record, stored)
        tables = adapter.tables(record)
        edges, closure = tables.edges, tables["closure"]
        joined = edges.join(
            closure, (closure.c.dst == edges.c.dst) & (closure.c.arrival_time == edges.c.time)
        )
        query = sa.select(edges.c.step, edges.c.dst, edges.c.time).select_from(joined)
        frame = pd.read_sql(query.where(edges.c.time == timeline.time(5)), engine)
        assert frame.astype({"dst": str}).to_numpy().tolist() == [
            [5, str(IDS[vertex_type][2]), timeline.time(5)]
        ]
        with engine.connect() as connection:
            pccs = connection.execute(sa.select(tables.pcc).order_by("pcc")).all()
            assert list(map(tuple, pccs)) == tuples(stored["pcc"])
            for short, table in tables.items():
                rows = connection.execute(sa.select(table)).all()
                assert rows or not len(stored.get(short, ()))
    with pytest.raises(AttributeError, match="choose from"):
        _ = tables.absent
    adapter.close()
    assert engine.pool.checkedout() == 0
    assert len(pd.read_sql(sa.select(tables.graphs), engine)) == 3


def test_a_duckdb_url_is_the_duckdb_file(new_target):
    path = new_target("duckdb")
    with dbplugin.connect(f"duckdb:///{path}") as db:
        record = store(db._adapter, [(0, 1, 1, 1)])
    with dbplugin.connect(path) as db:
        assert db._adapter.graphs() == [record]


def test_a_write_is_whole_on_an_autocommit_engine_with_one_connection(target):
    url = target.replace("postgresql:", "postgresql+psycopg:")
    engine = sa.create_engine(url, isolation_level="AUTOCOMMIT", pool_size=1, max_overflow=0, pool_timeout=1)
    adapter = open_adapter(engine, Access())
    old, tables = store_full(adapter)
    record = old.revised(results={"closure": StoredResult(5, 3)})
    adapter.publish(record, [], old)
    adapter.create(record.revised(name="h"), [Part("contacts", adapter.read(record, "contacts"))], None)
    [(storage,)] = tuples(
        adapter.query(f"SELECT storage FROM {internal(adapter, 'graphs')} WHERE graph = 'g'")
    )
    adapter.query(f"DROP TABLE {internal(adapter, f'state_{storage}')}")
    with pytest.raises(DatabaseError, match="damaged"):
        adapter.publish(record.revised(), [Part("closure", []), Part("state", [])], record)
    assert adapter.graph("g") == record
    assert len(read_table(adapter, record, "closure")) == len(tables["closure"]) == 2
    engine.dispose()


def internal(adapter, name):
    return f"_tg_{name}" if adapter.engine == "sqlite" else f"tg_store.{name}"


def test_of_simultaneous_writers_one_wins_whole(adapter, target):
    writers, start = [open_adapter(target, Access()) for _ in range(4)], Barrier(4)

    def race(write):
        def attempt(number):
            start.wait()
            try:
                write(writers[number], number)
            except DatabaseError as error:
                assert "another writer" in str(error)
                return False
            return True

        with ThreadPoolExecutor(4) as pool:
            [winner] = [number for number, won in enumerate(pool.map(attempt, range(4))) if won]
        return winner

    def create(writer, number):
        record = new_record()
        writer.create(record, [contacts_part(record, [(0, number, 1, 1)])], None)

    winner, old = race(create), adapter.graph("g")
    assert adapter.contacts(old, 1, 5).dst.tolist() == [winner]
    winner = race(
        lambda writer, n: writer.publish(old.revised(), [part(old, "reach", [(n, 0, 0)] * 500)], old)
    )
    assert tuples(view(adapter, "g_reach")) == [(winner, 0, 0)] * 500
    for writer in writers:
        writer.close()


def test_the_users_view_survives_every_write(adapter):
    old, _ = store_full(adapter)
    adapter.query(f"CREATE VIEW mine AS SELECT src FROM {view_name(adapter, 'g_edges')}")
    record = old.revised()
    adapter.publish(record, [Part("closure", [])], old)
    adapter.append(record.changed_from(4), [contacts_part(record, [(0, 2, 4, 4)])], record)
    assert len(adapter.query("SELECT * FROM mine")) == 4
    store(adapter, [(1, 2, 1, 1)])
    assert tuples(adapter.query("SELECT * FROM mine")) == [(1,)]


def test_a_view_that_the_user_has_made_their_own_stays(adapter):
    record, name = store(adapter, []), view_name(adapter, "g_reach")
    adapter.query(f"DROP VIEW {name}")
    adapter.query(f"CREATE VIEW {name} AS SELECT 7 AS mine")
    with pytest.raises(InputError, match="g_reach"):
        store(adapter, [])
    adapter.drop(record)
    assert tuples(view(adapter, "g_reach")) == [(7,)]


def test_another_editions_rows_are_not_served(adapter):
    old = store(adapter, [(0, 1, 1, 1)])
    store(adapter, [(1, 2, 1, 1)])
    with pytest.raises(DatabaseError, match="another writer"):
        adapter.contacts(old, 1, 5)


def test_odd_ids_come_back_and_sort_as_in_python(adapter):
    texts = ["\ufeffbom", "", "NULL", "a\r\nb", "x\n\\.\ny", "\\.", " a ", '""', "Z", "é", "\uffff", "🙂"]
    numbers = [2**64 - 1, 10**19, 10**19 - 1, 2**63, 9, 10, 0]
    for vertex_type, ids in ("string", texts), ("uint64", numbers):
        pairs = [(a, b) for a in range(len(ids)) for b in range(a)]
        record = store(adapter, [(a, b, 1, 1) for a, b in pairs], ids, vertex_type=vertex_type)
        assert sorted(tuples(read_table(adapter, record, "vertices"))) == list(enumerate(ids))
        shown = {(str(src), str(dst)) for src, dst in tuples(view(adapter, "g_edges", "src, dst"))}
        assert shown == {tuple(map(str, sorted((ids[a], ids[b])))) for a, b in pairs}


def test_a_stream_of_many_batches_comes_back(adapter):
    old, count = store(adapter, []), 70_001
    record, numbers = old.revised(), pa.array(range(count))
    rows = pa.table({"vertex": numbers, "reaches": numbers, "reached_by": numbers})
    adapter.publish(record, [Part("reach", iter(rows.to_batches()))], old)
    unfinished = adapter.read(record, "reach")
    next(unfinished)
    assert read_table(adapter, record, "reach").sort_by("vertex").equals(rows)
    adapter.drop(record)
    assert adapter.graphs() == []


def test_query_leaves_text_alone_and_commits(adapter, target):
    adapter.query("CREATE TABLE notes (note text)")
    adapter.query("INSERT INTO notes VALUES ('100% :x %s ? <<y>>')")
    marker = "?" if adapter.engine == "sqlite" else "%s"
    adapter.query(f"INSERT INTO notes VALUES ({marker})", ["it's"])
    with dbplugin.connect(target, read_only=True) as reader:
        assert tuples(reader.query("SELECT * FROM notes")) == [("100% :x %s ? <<y>>",), ("it's",)]
        with pytest.raises(DatabaseError, match="read-only"):
            reader.query("DELETE FROM notes")
    for text, parameters in [(f"SELECT {marker}", [1, 2]), ("DELETE FROM notes\0 WHERE false", None)]:
        with pytest.raises(InputError):
            adapter.query(text, parameters)
    with pytest.raises(InputError):
        adapter.select(Selection(query="DELETE FROM notes RETURNING note"))
    assert (
        adapter.select(Selection(query="SELECT * FROM notes WHERE note LIKE '%:x%';")).read_all().num_rows
        == 1
    )
    assert len(adapter.query("SELECT * FROM notes")) == 2


def test_names_that_no_database_holds_are_refused(adapter):
    for name in "a\0b", "a\udcffb":
        with pytest.raises(InputError, match="ordinary characters"):
            store(adapter, [], name=name)
        with pytest.raises(InputError):
            adapter.select(Selection(table=name))


def test_a_newer_database_is_refused_on_opening(adapter, target):
    store(adapter, [])
    adapter.query(f"UPDATE {internal(adapter, 'graphs')} SET format_version = 99")
    with pytest.raises(DatabaseError, match="upgrade dbplugin"):
        dbplugin.connect(target)
