"""From a load's options to the rows of the views, on every SQL engine."""

import uuid
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal

import pytest
import sqlalchemy as sa

import dbplugin
from tests.adapters.rows import as_python, tuples, view
from tests.formats.restoring import SQL_ENGINES, back_up_and_restore

ID = uuid.UUID(int=7)
MOMENT = datetime(2024, 2, 5, 10, 0, 0, 250_000)
# By the column's name: its type and value in the source, and then what Python gets from the view.
OWN_TYPES = {
    "Amount (€)": ("decimal(12, 2)", "1200.50", Decimal("1200.50")),
    'it\'s "?" %s <<kept>>': ("text", "'007'", "007"),
    "select": ("smallint", "-7", -7),
    "kept_1": ("boolean", "true", True),
    "vertex": ("uuid", f"'{ID}'", ID),
    "first_step": ("date", "'2024-02-05'", MOMENT.date()),
    "start_tick": ("time", "'10:00:00.25'", MOMENT.time()),
    "c.number": ("timestamp", f"'{MOMENT}'", MOMENT),
    "steps": ("timestamptz", "'2024-02-05 11:00:00.25+01'", MOMENT.replace(tzinfo=UTC)),
    "a\\b;--": ("interval", "'1 day 02:00:00'", timedelta(hours=26)),
}
SQLITE_TYPES = {
    "Amount (€)": ("decimal(12, 2)", "1200.50", 1200.5),
    'it\'s "?" %s <<kept>>': ("text", "'007'", "007"),
    "start_tick": ("integer", "-7", -7),
}


@pytest.fixture(params=SQL_ENGINES)
def target(request, new_target):
    return new_target(request.param)


@pytest.fixture
def db(target):
    with dbplugin.connect(target) as opened:
        yield opened


def rows(db, short, *columns):
    """Through `Graph.tables`, which gives every engine's times as Python's."""
    table = db.graph("g").tables[short]
    query = sa.select(*(table.c[name] for name in columns) if columns else table.c)
    if db._adapter.engine == "duckdb":
        found = tuples(view(db._adapter, f"g_{short}").select(query.selected_columns.keys()))
    else:
        with db._adapter._pool.connect() as connection:
            found = connection.execute(query).all()
    return sorted((tuple(map(as_python, row)) for row in found), key=str)


def utc(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC)


def test_columns_kept_from_the_users_table_have_their_names_and_types(target, second_target, tmp_path):
    kept = SQLITE_TYPES if target.startswith("sqlite") else OWN_TYPES
    definitions = (f'"{name.replace(chr(34), 2 * chr(34))}" {kind}' for name, (kind, *_) in kept.items())
    values, shown = ", ".join(value for _, value, _ in kept.values()), [value for *_, value in kept.values()]
    first = ("a", "b", 1, date(2024, 1, 1), 1, 1, *map(as_python, shown))
    second = ("b", "c", 3, date(2024, 3, 1), 3, 3, 900, *[None] * (len(kept) - 1))
    with dbplugin.connect(target) as db:
        db.query(f"CREATE TABLE paid (src text, dst text, day date, {', '.join(definitions)})")
        db.query(f"INSERT INTO paid VALUES ('a', 'b', '2024-01-31', {values})")
        db.query("INSERT INTO paid (src, dst, day, \"Amount (€)\") VALUES ('b', 'c', '2024-03-01', 900)")
        graph = db.load("g", table="paid", time="day", step="1mo", keep=list(kept))
        assert view(db._adapter, "g_contacts").column_names[6:] == list(kept)
        assert rows(db, "contacts") == [first, second]
        assert graph.reachable("a", where='"Amount (€)" > 1000')["vertex"].to_pylist() == ["b"]
    back_up_and_restore(target, second_target, tmp_path)
    with dbplugin.connect(second_target) as db:
        db.query(f"INSERT INTO paid VALUES ('c', 'a', '2024-05-31', {values})")
        assert db.catch_up("g") == 1
        assert rows(db, "contacts") == [first, second, ("c", "a", 5, date(2024, 5, 1), 5, 5, *first[6:])]


def test_duckdbs_rarer_values_are_kept_and_copied(db):
    values = {
        "infinity": "DATE",
        "-infinity": "TIMESTAMPTZ",
        "10:00:00+02": "TIMETZ",
        "12345678901234567890123": "BIGNUM",
        "18446744073709551615": "UBIGINT",
        "b": "ENUM('a', 'b')",
    }
    columns = ", ".join(f"'{text}'::{kind} AS \"{text}\"" for text, kind in values.items())
    with dbplugin.connect(":memory:") as source:
        source.load("g", query=f"SELECT 1 AS src, 2 AS dst, 1 AS time, {columns}", keep=list(values))
        source.copy("g", db)
    as_text = ", ".join(f'CAST("{text}" AS text)' for text in values)
    assert tuples(view(db._adapter, "g_contacts", as_text)) == [tuple(values)]


def test_local_days_and_arrivals_across_a_change_of_clocks(db):
    def trips(*listed):
        return [dict(zip(("src", "dst", "time", "lands"), trip, strict=True)) for trip in listed]

    starts = ["2024-03-29 23:00", "2024-03-30 23:00", "2024-03-31 22:00", "2024-04-01 22:00"]
    saturday, sunday, monday, tuesday = map(utc, starts)
    early = trips(("a", "b", "2024-03-30 00:30", "2024-03-31 23:30"), ("b", "c", *["2024-03-31 00:10"] * 2))
    choices = {"arrival": "lands", "timezone": "Europe/Paris", "step": "1d", "directed": True, "max_wait": 1}
    db.load("g", early, **choices).analyze("reach")
    db.load("g", trips(("c", "a", "2024-04-01 00:10", "2024-04-02 00:00")), append=True)
    assert rows(db, "results", "result", "stale") == [("reach", True)]
    db.graph("g").analyze(["closure", "pcc", "footprint_bound", "periods"], every=2, kmin=1)
    assert tuples(view(db._adapter, "graphs", "max_wait, travel, timezone")) == [(1, True, "Europe/Paris")]
    assert rows(db, "steps") == list(enumerate([saturday, sunday, monday, tuesday], 1))
    assert rows(db, "profile", "step", "time") == rows(db, "steps")
    assert rows(db, "edges") == [(1, saturday, "a", "b"), (2, sunday, "b", "c"), (3, monday, "c", "a")]
    assert rows(db, "contacts") == [
        ("a", "b", 1, saturday, 1, 2),
        ("b", "c", 2, sunday, 2, 2),
        ("c", "a", 3, monday, 3, 4),
    ]
    assert rows(db, "closure", "src", "dst", "departure_time", "arrival_time") == [
        ("a", "b", saturday, sunday),
        ("a", "c", saturday, sunday),
        ("b", "a", sunday, tuesday),
        ("b", "c", sunday, sunday),
        ("c", "a", monday, tuesday),
    ]
    assert set(rows(db, "periods", "first_step", "first_time")) == {(1, saturday), (3, monday)}
    assert set(rows(db, "pcc", "first_time", "last_time", "duration")) == {
        (saturday, tuesday, timedelta(hours=95))
    }


@pytest.mark.parametrize(
    ("times", "choices", "starts"),
    [
        (
            [1_706_745_600, 1_711_929_600],
            {"step": "1mo", "timezone": "America/New_York"},
            [utc("2024-01-01 05:00"), utc("2024-02-01 05:00"), utc("2024-03-01 05:00")],
        ),
        (
            ["1968-06-01 12:00", "1970-01-01 00:00"],
            {"step": "1y"},
            [datetime.combine(date(year, 1, 1), time.min) for year in (1968, 1969, 1970)],
        ),
        (
            ["2024-11-03 00:30", "2024-11-03T01:30-05:00"],
            {"step": "1h", "timezone": "America/New_York"},
            [utc(f"2024-11-03 0{hour}:00") for hour in (4, 5, 6)],
        ),
    ],
    ids=["months of epoch seconds", "years around 1970", "an hour that comes twice"],
)
def test_steps_start_where_the_calendar_says(db, times, choices, starts):
    db.load("g", {"src": ["a", "b"], "dst": ["b", "c"], "time": times}, **choices)
    assert rows(db, "steps") == list(enumerate(starts, 1))
    assert rows(db, "contacts", "step", "time") == [(1, starts[0]), (3, starts[2])]
