"""Lookups in each type of time and of id, in zones and in calendar steps."""

from datetime import UTC, datetime
from decimal import Decimal

import pyarrow as pa
import pytest

from dbplugin.graph.journeys import lookup_query
from dbplugin.model.lookup import Lookup, time_text
from dbplugin.model.timeline import Timeline
from tests.adapters.rows import HOSTILE_NAMES, IDS, TIMELINES, store

ENGINES = ["duckdb", "postgresql", "neo4j"]
TYPES = {
    "int8": ("uuid", TIMELINES["int8"]),
    "int64": ("int64", TIMELINES["int64"]),
    "double": ("string", Timeline("double", -1, 1, decimals=1)),
    "decimal": ("uint64", TIMELINES["decimal"]),
    "date": ("int8", TIMELINES["date"]),
    "timestamp": ("int32", TIMELINES["timestamp"]),
    "timestamptz": ("string", TIMELINES["timestamptz"]),
    "timestamp_ns": ("uuid", TIMELINES["timestamp_ns"]),
}


def plain(value):
    """Whatever the driver, as Python has it: to the microsecond, and a decimal as the nearest float."""
    if hasattr(value, "nanosecond"):
        value = value.replace(nanosecond=0) if hasattr(value, "to_pydatetime") else value.to_native()
    elif hasattr(value, "to_native"):
        value = value.to_native()
    return float(value) if isinstance(value, Decimal) else value


def start_of(timeline, step):
    time = timeline.times([step])
    return plain(
        (time.cast("timestamp[us]", safe=False) if timeline.type == "timestamp_ns" else time)[0].as_py()
    )


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("kind", TYPES)
def test_a_window_is_cut_to_the_tick_in_every_type(client, engine, kind):
    """The first contact lasts, so each answer is an end of the window."""
    (db, bare), (vertex_type, timeline) = client(engine), TYPES[kind]
    name, (a, b, c) = HOSTILE_NAMES[len(kind) % 5], IDS[vertex_type]
    store(
        db._adapter, [(0, 1, 1, 5), (1, 2, 5, 5)], (a, b, c), name, vertex_type=vertex_type, timeline=timeline
    )
    if engine == "neo4j":
        db.graph(name).analyze("index")
    record = db._adapter.graph(name)

    def found(text):
        return [(str(vertex), step, plain(time)) for vertex, step, time in bare(text)]

    def expected(*rows):
        return [(str(vertex), step, start_of(timeline, step)) for vertex, step in rows]

    forward = db._adapter.lookup_query(record, Lookup((a,), False, 4, None))
    backward = db._adapter.lookup_query(record, Lookup((b, c), True, None, 4))
    assert found(forward) == expected((b, 4), (c, 5))
    assert found(backward) == expected((a, 4))
    if (engine, kind) != ("postgresql", "timestamp_ns"):
        start, just_before = (time_text(timeline, timeline.start(4) - less) for less in (0, 1))
        if engine != "neo4j":
            start, just_before = start.replace("T", " "), just_before.replace("T", " ")
        first_line = len(forward.partition("\n")[0]) if engine == "neo4j" else len(forward)
        place = forward.rindex(start, 0, first_line)
        assert found(forward[:place] + just_before + forward[place + len(start) :]) == expected(
            (b, 3), (c, 5)
        )
        assert found(backward.replace(start, just_before, 1)) == expected((a, 3))


def star(times):
    """Vertex 0 meets another vertex at each time."""
    return pa.table({"src": [0] * len(times), "dst": range(1, len(times) + 1), "time": times})


def asking_from(engine, bare, graph):
    """Whom vertex 0 reaches from a time, written as the user of each engine would."""
    if engine == "neo4j":
        graph.analyze("index")
        rest = lookup_query(graph, [0], False, None, None).partition("\n")[2]
    else:
        bare("SET TimeZone = 'Asia/Tokyo'")

    def ask(time):
        if engine != "neo4j":
            text = f"SELECT * FROM tg.g_reachable_between(0, '{time}', NULL) ORDER BY vertex"
        else:
            kind = "datetime" if len(time) > 16 else "localdatetime"
            text = f"WITH [0] AS sources, {kind}('{time.replace(' ', 'T')}') AS since, null AS until {rest}"
        return [row[0] for row in bare(text)]

    return ask


@pytest.mark.parametrize("engine", ENGINES)
def test_times_are_local_to_the_graphs_zone(client, engine):
    db, bare = client(engine)
    # Clocks in Paris went back at 01:00 UTC, so 02:30 came twice.
    hours = [datetime(2025, 10, 25, 23, 30, tzinfo=UTC)]
    hours += [datetime(2025, 10, 26, hour, 30, tzinfo=UTC) for hour in (0, 1, 2, 22, 23)]
    graph = db.load("g", star(hours), step="1h", timezone="Europe/Paris", directed=True)
    ask = asking_from(engine, bare, graph)
    assert ask("2025-10-26 02:00") == ask("2025-10-25 21:59-03:00") == [2, 3, 4, 5, 6]
    assert ask("2025-10-26 02:00+01:00") == ask("2025-10-25 20:00-05:00") == [3, 4, 5, 6]
    if engine == "neo4j":
        assert ask("2025-10-26 02:00+01:00[Europe/Paris]") == [3, 4, 5, 6]
    assert ask("2025-10-26 03:00") == [4, 5, 6]
    rows = bare(lookup_query(graph, [0], False, "2025-10-26 02:10+01:00", "2025-10-26 03:00"))
    starts = [(3, hours[2].replace(minute=0)), (4, hours[3].replace(minute=0))]
    assert [(vertex, plain(time).astimezone(UTC)) for vertex, _, time in rows] == starts

    graph = db.load("g", star(hours), step="1d", timezone="Europe/Paris", directed=True, replace=True)
    ask = asking_from(engine, bare, graph)
    assert ask("2025-10-26 23:59") == [1, 2, 3, 4, 5, 6]
    assert ask("2025-10-27 00:00") == ask("2025-10-26 23:00+00:00") == [6]


@pytest.mark.parametrize("engine", ENGINES)
def test_calendar_steps_follow_an_append(client, engine):
    db, bare = client(engine)
    rows = star([datetime(2024, 1, 1), datetime(2024, 2, 29), datetime(2024, 3, 1)])
    rows = rows.append_column("end", [[datetime(2024, 3, 31), *rows["time"].to_pylist()[1:]]])
    db.load("g", rows[:2], step="1mo", end="end", directed=True)
    later = pa.table({"src": [0], "dst": [4], "time": [datetime(2024, 7, 31)], "end": [datetime(2024, 8, 1)]})
    graph = db.load("g", pa.concat_tables([rows[2:], later]), append=True)
    ask = asking_from(engine, bare, graph)
    assert ask("1900-01-01 00:00") == ask("2024-02-29 23:59") == [1, 2, 3, 4]
    assert ask("2024-03-01 00:00") == [1, 3, 4]
    assert ask("2024-08-31 23:59") == [4]
    assert ask("2024-09-01 00:00") == ask("2900-01-01 00:00") == []
    rows = bare(lookup_query(graph, [0], False, "2024-03-15", "2024-07-01"))
    march, july = datetime(2024, 3, 1), datetime(2024, 7, 1)
    assert [(*row[:2], plain(row[2])) for row in rows] == [(1, 3, march), (3, 3, march), (4, 7, july)]
