"""The stored macros and the lazy views, as a client without Python sees them."""

from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given, settings

from dbplugin.adapters.views import views_on
from dbplugin.model.tables import OPEN_END
from tests.adapters.rows import IDS, TIMELINES, contacts_part, part, store, store_full, store_network, tuples
from tests.brute import networks


@pytest.fixture
def target():
    return ":memory:"


def rows(adapter, sql):
    return sorted(tuples(adapter.query(sql)))


def test_the_macros_equal_the_brute_force(adapter):
    @settings(max_examples=settings.default.max_examples // 6)
    @given(networks(max_vertices=6))
    def check(network):
        store_network(adapter, network)
        steps = network.steps
        windows = {(-3, steps + 3), (2, steps - 1), (steps // 2, steps // 2 + 1), (steps + 1, steps + 2)}
        edges, arrivals = [], []
        for first, last in windows:
            low, high = max(first, 1), min(last, steps)
            present = Counter(arc for step in range(low, high + 1) for arc in network.arcs[step])
            edges += [(first, last, *a, n) for a, n in present.items() if network.directed or a[0] < a[1]]
            for source in range(network.n):
                arrivals += [(first, last, source, *a) for a in network.arrivals(source, low, high).items()]
        # The arguments bear the names of the macros' own columns, which must not capture them.
        each = f"(VALUES {', '.join(map(str, windows))}) AS w(first_step, last_step)"
        assert rows(adapter, f"FROM {each}, tg.g_window(first_step, last_step)") == sorted(edges)
        sql = f"FROM {each}, tg.g_vertices AS v, tg.g_reachable(v.vertex, first_step, last_step)"
        assert rows(adapter, sql) == sorted(arrivals)
        found = rows(adapter, f"FROM tg.g_reachable(0, 1, {steps})")
        assert found == sorted(network.arrivals(0, 1, steps).items())

    check()


@pytest.mark.parametrize("strict", [False, True])
def test_the_macros_never_expand_steps(adapter, strict):
    life = 10**15
    store(adapter, [(0, 1, 5, OPEN_END), (1, 0, 3, 9), (2, 1, life - 1, OPEN_END)], steps=life, strict=strict)
    assert rows(adapter, f"FROM tg.g_window(1, {2**63 - 1})") == [(0, 1, life - 2), (1, 2, 2)]
    assert rows(adapter, f"FROM tg.g_reachable(0, 1, {life})") == [(1, 3), (2, life - 1)]
    assert rows(adapter, f"FROM tg.g_reachable(2, 1, {life})") == [(0, life - 1 + strict), (1, life - 1)]
    assert len(adapter.query("FROM tg.g_edges LIMIT 5")) == len(adapter.query("FROM tg.g_steps LIMIT 5")) == 5


@pytest.mark.parametrize("vertex_type", ["string", "uuid"])
def test_the_macros_speak_in_ids(adapter, vertex_type):
    store_full(adapter, "g", vertex_type)
    a, b, c = IDS[vertex_type]
    found = adapter.query("FROM tg.g_reachable(?, 1, 5) ORDER BY 2", [a])
    assert found.to_pylist() == [{"vertex": b, "arrival_step": 1}, {"vertex": c, "arrival_step": 5}]
    assert adapter.query("FROM tg.g_window(1, 2)").to_pylist() == [{"src": a, "dst": b, "steps_present": 2}]
    for unknown in "'nobody'", "7", "NULL":
        assert rows(adapter, f"FROM tg.g_reachable({unknown}, 1, 5)") == []


def test_the_macros_follow_an_append(adapter):
    old = store(adapter, [(0, 1, 1, OPEN_END)], ["m", "z"], vertex_type="string", steps=1)
    record = replace(old.changed_from(2), vertices=3, steps=3)
    adapter.append(record, [part(record, "vertices", [(2, "a")]), contacts_part(record, [(1, 2, 3, 3)])], old)
    assert rows(adapter, "FROM tg.g_window(1, 9)") == [("a", "z", 1), ("m", "z", 3)]
    assert rows(adapter, "FROM tg.g_reachable('a', 1, 9)") == [("m", 3), ("z", 3)]


def test_long_runs_are_expanded_without_gap_or_repeat(adapter):
    steps = 2**21 + 5
    old = store(adapter, [], steps=steps)
    record = old.revised()
    runs = [("footprint_bound", 1, 1024, 7, 0), ("footprint_bound", 1025, steps, 1025, 1)]
    adapter.publish(record, [part(record, "profile", runs)], old)
    total = steps * (steps + 1) // 2
    assert rows(adapter, "SELECT count(*), sum(step), max(step) FROM tg.g_steps") == [(steps, total, steps)]
    expected = [(steps, total, total - 1024 * 1025 // 2 + 7 * 1024)]
    assert rows(adapter, "SELECT count(*), sum(step), sum(value) FROM tg.g_profile") == expected


@pytest.mark.parametrize(
    ("vertex_type", "time_type", "expected"),
    [
        ("uuid", "timestamptz", ("UUID", "TIMESTAMP WITH TIME ZONE", "INTERVAL")),
        ("int16", "date", ("SMALLINT", "DATE", "INTERVAL")),
        ("string", "decimal", ("VARCHAR", "DECIMAL(38,3)", "DECIMAL(38,3)")),
        ("uint64", "int32", ("UBIGINT", "INTEGER", "BIGINT")),
    ],
)
def test_every_column_has_the_sources_type_and_a_comment(adapter, vertex_type, time_type, expected):
    adapter.query("SET TimeZone = 'Europe/Paris'")
    store_full(adapter, "g", vertex_type, TIMELINES[time_type])
    vertex, time, duration = expected
    sql = "SELECT table_name, column_name, data_type, comment FROM duckdb_columns() WHERE schema_name = 'tg'"
    for view, column, kind, comment in rows(adapter, sql):
        assert comment
        if column.endswith(("vertex", "src", "dst")):
            assert kind == vertex
        elif column.endswith("time"):
            assert kind == time
        elif (view, column) == ("g_pcc", "duration"):
            assert kind == duration
    sql = "SELECT count(*), count(comment) FROM duckdb_views() WHERE schema_name = 'tg'"
    assert rows(adapter, sql) == [(len(views_on("duckdb")) + 1,) * 2]
    sql = "SELECT step FROM tg.g_pcc JOIN tg.g_steps ON time = first_time + duration"
    assert rows(adapter, sql) == [(3,)]
