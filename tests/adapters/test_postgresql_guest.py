"""A PostgreSQL that is run by someone else: its roles, grants, publications and settings."""

import re
import uuid
from datetime import UTC, date, datetime, timedelta
from pathlib import Path

import psycopg
import pytest
import sqlalchemy as sa

import dbplugin
from dbplugin.adapters import lookups
from dbplugin.errors import DatabaseError, InputError
from tests import command
from tests.adapters.rows import store, store_full, tuples
from tests.formats.restoring import restore, run_script
from tests.formats.scenario import FIRST, LATER, SECOND, table

MANUAL = Path(__file__).parents[2] / "docs" / "postgresql.md"
GRANTS = """
SELECT c.relname, c.relowner::regrole::text, c.reloptions::text, (
    SELECT array_agg(item::text ORDER BY item::text) FROM unnest(c.relacl) AS item
)::text, (
    SELECT array_agg(attname || attacl::text) FROM pg_attribute WHERE attrelid = c.oid AND attacl <> '{}'
)::text
FROM pg_class AS c WHERE c.relnamespace::regnamespace::text ~ '^tg' AND c.relkind IN ('r', 'v')
UNION ALL
SELECT proname, proowner::regrole::text, NULL, (
    SELECT array_agg(item::text ORDER BY item::text) FROM unnest(proacl) AS item
)::text, NULL
FROM pg_proc WHERE pronamespace = 'tg'::regnamespace
"""


@pytest.fixture
def target(postgresql_url):
    return postgresql_url


class Team:
    """Roles belong to the whole server, so each test has its own."""

    def __init__(self, target):
        self._target, self._suffix = target, uuid.uuid4().hex[:8]
        self.run("".join(f"CREATE ROLE {name} LOGIN PASSWORD 'secret';" for name in ("ann", "bob", "eve")))

    def run(self, script):
        run_script(self._target, re.sub(r"\b(ann|bob|eve|graph_\w+ers)\b", rf"\1_{self._suffix}", script))

    def follow_the_manual(self, block):
        self.run(re.findall(r"```sql\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)[block])

    def url(self, name):
        url = sa.make_url(self._target).set(username=f"{name}_{self._suffix}", password="secret")
        return url.render_as_string(hide_password=False)


@pytest.fixture
def team(target):
    return Team(target)


def grants(adapter):
    return {(re.sub("_[0-9a-f]{32}", "", name), *rest) for name, *rest in tuples(adapter.query(GRANTS))}


def test_two_writers_and_a_reader_with_the_manuals_grants(team):
    team.follow_the_manual(0)
    eve = team.url("eve")
    with dbplugin.connect(team.url("ann")) as ann, dbplugin.connect(team.url("bob")) as bob:
        ann.load("g", table("numbers", FIRST))
        bob.load("h", table("numbers", FIRST)).analyze()
        bob.load("g", table("numbers", SECOND), append=True).analyze()
        ann.load("h", table("days", FIRST), replace=True).analyze()
        for name, db in ("g", ann), ("h", bob):
            pairs = len(db.graph(name).closure())
            assert command.rows(eve, f"SELECT count(*) AS n FROM tg.{name}_closure") == [{"n": pairs}]
        reached = command.rows(eve, "SELECT * FROM tg.g_reachable_between(0, NULL, NULL)")
        assert len(reached) == 4
        with dbplugin.connect(eve) as reader:
            for call in reader.graphs, lambda: reader.query("DELETE FROM tg.g_reach"):
                with pytest.raises(DatabaseError, match="permission denied"):
                    call()
            team.follow_the_manual(1)
            assert len(reader.graph("g").reach()) == 5
            with pytest.raises(DatabaseError, match=r"permission denied.*docs/postgresql\.md"):
                reader.graph("g").analyze("reach")
        ann.drop("g")
        bob.drop("h")


def test_a_team_takes_over_the_graphs_of_format_1(team, target):
    restore(target)
    team.follow_the_manual(0)
    team.follow_the_manual(2)
    with dbplugin.connect(team.url("bob")) as bob:
        bob.load("numbers", table("numbers", LATER), append=True).analyze()
    with dbplugin.connect(team.url("ann")) as ann:
        ann.load("numbers", table("numbers", FIRST), replace=True)
    for name in "numbers_contacts", "days_reach", "graphs":
        assert command.rows(team.url("eve"), f"SELECT * FROM tg.{name}")


def test_a_function_is_closed_to_those_who_were_given_no_right(team, adapter):
    store(adapter, [(0, 1, 1, 1)])
    team.run("GRANT USAGE ON SCHEMA tg TO eve; GRANT SELECT ON tg.g_reach TO eve")
    assert command.rows(team.url("eve"), "SELECT * FROM tg.g_reach") == []
    refused = command.attempt("query", team.url("eve"), "SELECT * FROM tg.g_window(1, 5)")
    assert "permission denied" in refused.err


def test_grants_on_the_tables_are_enough_to_append_and_analyse(team, target):
    with dbplugin.connect(target) as db:
        db.load("g", table("numbers", FIRST))
    team.run("GRANT USAGE ON SCHEMA tg, tg_store TO bob; GRANT ALL ON ALL TABLES IN SCHEMA tg_store TO bob")
    with dbplugin.connect(team.url("bob")) as bob:
        assert bob.load("g", table("numbers", SECOND), append=True).analyze().closure_rows == 18


@pytest.mark.parametrize("vertex_type", ["int64", "string"], ids=["in place", "made anew"])
def test_a_replacement_keeps_owners_grants_and_options(team, adapter, vertex_type):
    team.run("ALTER DEFAULT PRIVILEGES GRANT SELECT ON TABLES TO ann")
    store_full(adapter)
    team.run(
        "GRANT SELECT ON tg.g_closure TO eve WITH GRANT OPTION;"
        "GRANT SELECT (vertex) ON tg.g_reach TO PUBLIC;"
        "GRANT SELECT ON ALL TABLES IN SCHEMA tg_store TO bob; REVOKE ALL ON tg.g_edges FROM ann;"
        "GRANT EXECUTE ON ALL FUNCTIONS IN SCHEMA tg TO eve; ALTER VIEW tg.g_vertices OWNER TO bob;"
        "ALTER VIEW tg.g_edges SET (security_barrier)"
    )
    if tuples(adapter.query("SELECT current_setting('server_version_num')::int >= 150000")) == [(True,)]:
        adapter.query("ALTER VIEW tg.g_closure SET (security_invoker = true, security_barrier = true)")
    before = grants(adapter)
    store_full(adapter, "g", vertex_type)
    assert grants(adapter) == before


def test_a_migration_keeps_grants_and_works_under_a_publication(team, target):
    restore(target)
    team.run("GRANT SELECT ON ALL TABLES IN SCHEMA tg TO eve; ALTER VIEW tg.graphs SET (security_barrier)")
    with dbplugin.connect(target) as db:
        db.query("CREATE PUBLICATION p FOR ALL TABLES")
        before = grants(db._adapter)
        db.graph("It's Stale").analyze()
        assert before < grants(db._adapter)
        db.load("g", table("days", FIRST), step="1mo").analyze()
        db.load("g", table("days", LATER), append=True).analyze()
        db.drop("g")


def test_a_refusal_is_not_called_damage(adapter):
    record = store(adapter, [])
    adapter.query("ALTER TABLE tg_store.graphs ADD CONSTRAINT house_rule CHECK (steps < 6)")
    with pytest.raises(DatabaseError, match="house_rule") as raised:
        store(adapter, [], steps=9)
    assert "damaged" not in str(raised.value)
    assert adapter.graphs() == [record]


def test_a_name_that_leaves_no_room_for_a_function_loads_without_it(adapter, caplog):
    name = "x" * 50
    record = store(adapter, [], name=name)
    made = {
        function
        for (function,) in tuples(adapter.query("SELECT proname FROM pg_proc WHERE proname ~ '^xxx'"))
    }
    assert made == {f"{name}_{short}" for short in lookups.ROUTINES["postgresql"] if len(short) < 13} != set()
    assert "too long" in caplog.text
    adapter.drop(record)
    with pytest.raises(InputError, match="kept column has at most 63"):
        store(adapter, [], kept={"é" * 32: "int8"})


@pytest.mark.parametrize("driver", ["psycopg", "psycopg2"])
@pytest.mark.parametrize(("dates", "intervals"), [("SQL, DMY", "iso_8601"), ("German", "sql_standard")])
def test_a_query_reads_times_under_any_style(target, driver, dates, intervals):
    name = target.rpartition("/")[2]
    with psycopg.connect(target, autocommit=True) as admin:
        admin.execute(f"ALTER DATABASE {name} SET DateStyle = '{dates}'")
        admin.execute(f"ALTER DATABASE {name} SET IntervalStyle = '{intervals}'")
    engine = sa.create_engine(target.replace("postgresql:", f"postgresql+{driver}:"))
    with engine.connect() as connection:
        styles = connection.exec_driver_sql("SHOW IntervalStyle").all()
    text = "SELECT timestamptz '2024-02-05 10:00Z', date '05/02/2024', interval '26 hours'"
    for read_only in True, False:
        with dbplugin.connect(engine, read_only=read_only) as db:
            expected = datetime(2024, 2, 5, 10, tzinfo=UTC), date(2024, 2, 5), timedelta(hours=26)
            assert tuples(db.query(text)) == [expected]
            with pytest.raises(InputError):
                db.query("SELECT absent")
        with engine.connect() as connection:
            assert connection.exec_driver_sql("SHOW IntervalStyle").all() == styles
    engine.dispose()
