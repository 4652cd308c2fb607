"""On every SQL engine, what is stored and shown follows from the declarations and the graph's record."""

import math
from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest

from dbplugin import results
from dbplugin.adapters import spool, views
from dbplugin.adapters.graph_sql import GraphSql
from dbplugin.errors import DatabaseError
from dbplugin.model.declaration import VERTEX, Column, Part, Table
from dbplugin.model.record import StoredResult
from dbplugin.model.tables import OPEN_END
from dbplugin.model.timeline import Timeline
from dbplugin.results.result import Result
from tests.adapters.rows import (
    IDS,
    TIMELINES,
    as_python,
    assert_holds,
    contacts_part,
    new_record,
    part,
    store,
    store_full,
    table_of,
    tuples,
    view,
    view_name,
)
from tests.stored import read_table

MOMENT = datetime(1969, 12, 31, 23, 59, 58, 250_001)
# For each type: an ordinary value, how SQLite shows it, and values at the type's edge.
KEPT = {name: (ids[1], ids[1], ids) for name, ids in IDS.items()} | {
    "uint64": (7, 7, [2**64 - 1, 2**63]),
    "string": ("it's", "it's", ["", "a\r\nb", "NaN"]),
    "bool": (True, 1, [False]),
    "float": (1.5, 1.5, [0.1, math.nan, -math.inf]),
    "double": (0.1, 0.1, [5e-324, 1.7976931348623157e308, math.nan, math.inf]),
    "decimal(38,9)": (
        Decimal("12.500000000"),
        12.5,
        [Decimal("1e-9"), Decimal("-" + "9" * 29 + "." + "9" * 9)],
    ),
    "date": (date(1969, 7, 21), "1969-07-21", [date.min, date.max]),
    "time": (time(8, 30, 0, 5), "08:30:00.000005", [time.min, time.max]),
    "timestamp": (MOMENT, str(MOMENT), [datetime.min, datetime.max]),
    "timestamptz": (MOMENT.replace(tzinfo=UTC), str(MOMENT), [0]),
    "timestamp_ns": (MOMENT, f"{MOMENT}000", [1_600_000_000_000_000_001]),
    "duration": (timedelta(hours=26, microseconds=500_000), 93_600.5, [timedelta(microseconds=-1)]),
}
UNEVEN = [
    Timeline("date", 19_753, 30, months=1),
    Timeline("timestamptz", 1_711_753_200 * 10**6, 86_400 * 10**6, zone="Europe/Paris", days=1),
    Timeline("timestamp", -31_536_000 * 10**6, 365 * 86_400 * 10**6, months=12),
]

TRIAL = Table(
    "trial",
    {
        "vertex": VERTEX,
        "peak_step": Column("integer", "A step"),
        "peak_time": Column("time", "Its start", step="peak_step"),
        "share": Column("real", "A fraction"),
    },
    view="A result that no adapter has heard of",
)


@pytest.fixture(params=["duckdb", "sqlite", "postgresql"])
def target(request, new_target):
    return new_target(request.param)


@pytest.fixture
def declare(monkeypatch):
    def declare(engines=None):
        monkeypatch.setitem(results.RESULTS, "trial", Result("trial", (TRIAL,), None, None, engines=engines))
        monkeypatch.setitem(results.TABLES, "trial", TRIAL)
        monkeypatch.setitem(views.VIEWS, "trial", views.View(TRIAL.view, TRIAL.columns, TRIAL))

    return declare


def storage_of(adapter):
    column, registry = "storage", "_tg_graphs" if adapter.engine == "sqlite" else "tg_store.graphs"
    return tuples(
        adapter.query(f"SELECT {'store' if adapter.engine == 'duckdb' else column} FROM {registry}")
    )[0][0]


def test_a_new_result_needs_only_its_declaration(adapter, declare):
    old = store(adapter, [], timeline=Timeline("int32", 10, 5))
    declare()
    assert len(read_table(adapter, old, "trial")) == 0
    record, rows = (
        old.revised(results={"trial": StoredResult(5, 3)}),
        [(0, 2, 15, 1 / 3), (1, None, None, None)],
    )
    adapter.publish(record, [part(record, "trial", rows)], old)
    assert (
        sorted(tuples(read_table(adapter, record, "trial")))
        == sorted(tuples(view(adapter, "g_trial")))
        == rows
    )
    assert [column.comment for column in adapter.tables(record)["trial"].columns][1:3] == [
        "A step",
        "Its start",
    ]
    adapter.drop(record)
    assert adapter.graphs() == []


def test_a_result_for_other_engines_has_no_table(adapter, declare):
    declare(engines=("neo4j",))
    record = new_record()
    adapter.create(record, [part(record, "trial", [(0, 1, 1, 0.5)])], None)
    assert len(read_table(adapter, record, "trial")) == 0
    assert "trial" not in adapter.tables(record)
    adapter.query(f"CREATE TABLE {view_name(adapter, 'g_trial')} AS SELECT 1 AS free")


def test_a_lost_table_does_not_pass_for_an_empty_result(adapter):
    old = store(adapter, [], results={"closure": StoredResult(5, 3)})
    table = GraphSql(adapter.engine, old, storage_of(adapter)).table("closure")
    adapter.query(f"DROP VIEW {view_name(adapter, 'g_closure')}")
    adapter.query(f"DROP TABLE {table}")
    with pytest.raises(DatabaseError, match=r"damaged.*--replace"):
        read_table(adapter, old, "closure")
    assert len(read_table(adapter, store(adapter, []), "closure")) == 0


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs the device that is always full")
def test_no_room_for_a_temporary_file_changes_nothing(adapter, monkeypatch):
    old, tables = store_full(adapter)
    with monkeypatch.context() as patch, adapter.unlocked():
        patch.setattr(spool, "temporary_file", lambda: Path("/dev/full").open("wb"))  # noqa: SIM115
        with pytest.raises(DatabaseError, match="free some space, or set TMPDIR"):
            adapter.publish(old.revised(), [Part("closure", iter(tables["closure"].to_batches()))], old)
    assert_holds(adapter, old, tables)


def test_the_results_view_and_the_rule_follow_the_record(adapter):
    timeline = replace(TIMELINES["timestamptz"], zone="Asia/Tokyo")
    first = store(adapter, [], max_wait=0, timeline=timeline)
    assert tuples(view(adapter, "graphs", "max_wait, travel, timezone")) == [(0, False, "Asia/Tokyo")]
    second = first.revised(
        results={"pcc": StoredResult(5, 3, {"kmin": 3}), "predecessors": StoredResult(5, 3)}
    )
    adapter.publish(second, [], first)
    assert tuples(view(adapter, "g_results")) == [("pcc", '{"kmin": 3}', False)]
    adapter.append(second.changed_from(5), [], second)
    assert tuples(view(adapter, "g_results", "result, stale")) == [("pcc", True)]


def test_the_contacts_view_has_every_row_within_the_graphs_life(adapter):
    old = store(adapter, [(1, 0, 2, OPEN_END), (2, 2, 3, 3), (2, 2, 3, 3)], "abc", vertex_type="string")
    assert sorted(tuples(view(adapter, "g_contacts"))) == [
        ("b", "a", 2, 2, 5, 2),
        *[("c", "c", 3, 3, 3, 3)] * 2,
    ]
    adapter.append(replace(old.changed_from(6), steps=8), [], old)
    assert tuples(view(adapter, "g_contacts", "max(last_step)")) == [(8,)]


def test_arrivals_and_kept_columns_of_every_type_come_back(adapter):
    record = new_record(travels=True, kept={f'It\'s "{kind}" ? %s': kind for kind in KEPT})
    columns = [[usual, None, *edges, None, None, None][:6] for usual, _, edges in KEPT.values()]
    rows = [(0, 1, 2, 2, n, 4, 4, *values) for n, values in enumerate(zip(*columns, strict=True))]
    stored = table_of(record, "contacts", rows * 30)
    adapter.create(
        record, [part(record, "vertices", [(0, 0), (1, 1)]), Part("contacts", stored.to_batches())], None
    )
    found = read_table(adapter, record, "contacts").sort_by("time")
    assert found.schema == stored.schema
    assert str(found.to_pydict()) == str(stored.sort_by("time").to_pydict())
    shown = view(adapter, "g_contacts")
    assert shown.column_names[5:] == ["arrival_step", *record.kept]
    assert list(adapter.tables(record)["contacts"].columns.keys()) == shown.column_names
    text = views.identifier(list(record.kept)[list(KEPT).index("string")])
    row = tuples(adapter.query(f"SELECT * FROM {view_name(adapter, 'g_contacts')} WHERE {text} = 'it''s'"))[0]
    expected = [values[adapter.engine == "sqlite"] for values in KEPT.values()]
    assert list(map(as_python, row)) == [0, 1, 2, 2, 2, 4, *expected]


@pytest.mark.parametrize("timeline", UNEVEN, ids=lambda timeline: timeline.type)
def test_uneven_steps_start_where_the_timeline_says(adapter, timeline):
    def expected(step):
        start = timeline.time(step)
        if adapter.engine != "sqlite":
            return start
        return str(start.astimezone(UTC).replace(tzinfo=None) if timeline.zone else start)

    old, tables = store_full(adapter, "g", "int64", timeline)
    assert read_table(adapter, old, "pcc").sort_by("pcc").equals(tables["pcc"])
    durations = [as_python(row[0]) for row in sorted(tuples(view(adapter, "g_pcc", "duration")))]
    lengths = sorted(tables["pcc"]["duration"].to_pylist())
    assert durations == [
        length.total_seconds() if adapter.engine == "sqlite" else length for length in lengths
    ]
    record = replace(old.changed_from(6), steps=300)
    adapter.append(record, [contacts_part(record, [(0, 2, 299, 300)])], old)
    assert sorted(tuples(view(adapter, "g_steps"))) == [(step, expected(step)) for step in range(1, 301)]
    shown = {"edges": "step, time", "contacts": "step, time", "profile": "step, time"}
    for short, columns in (shown | {"closure": "arrival_step, arrival_time"}).items():
        rows = tuples(view(adapter, f"g_{short}", columns))
        assert rows == [(step, expected(step)) for step, _ in rows] != []


@pytest.mark.parametrize("target", ["duckdb", "postgresql"], indirect=True)
def test_each_steps_start_lies_in_that_step(adapter):
    exact = [
        timeline
        for name, timeline in TIMELINES.items()
        if name != "timestamp_ns" or adapter.engine == "duckdb"
    ]
    for timeline in [*exact[:1], *exact[3:4], *exact[8:], *UNEVEN]:
        record = store(adapter, [], timeline=timeline)
        graph = GraphSql(adapter.engine, record, storage_of(adapter))
        rows = view(adapter, "g_steps", f"step, {graph.step_at('time')}")
        assert sorted(tuples(rows)) == [(step, step) for step in np.arange(1, 6)], timeline
        ends = ["'-infinity'", "'infinity'"] if timeline.is_calendar else ["-1e30", "1e30"]
        kind = graph.time_type if timeline.is_calendar else "float8"
        asked = ", ".join(graph.step_at(f"CAST({end} AS {kind})") for end in [*ends, "NULL"])
        [(before, after, unknown)] = tuples(adapter.query(f"SELECT {asked}"))
        assert (before, after > 5, unknown) == (0, True, None), timeline
