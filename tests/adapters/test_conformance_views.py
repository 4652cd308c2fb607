"""What every SQL engine must show in its views."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given, settings

from dbplugin.adapters.views import GRAPHS, VIEWS
from dbplugin.errors import InputError
from dbplugin.model.formats import FORMAT_VERSION
from dbplugin.model.record import StoredResult
from dbplugin.model.selection import Selection
from dbplugin.model.tables import OPEN_END
from tests.adapters.rows import (
    HOSTILE_NAMES,
    IDS,
    TYPE_PAIRS,
    assert_holds,
    contacts_part,
    part,
    store,
    store_full,
    store_network,
    tuples,
    view,
    view_name,
)
from tests.brute import networks

CONTRACT = {
    "vertices": "vertex",
    "steps": "step time",
    "edges": "step time src dst",
    "parameters": "parameter value witness_src witness_dst witness_first_step witness_last_step method "
    "compositions tests",
    "profile": "parameter step time value",
    "closure": "src dst arrival_step departure_step arrival_time departure_time",
    "reach": "vertex reaches reached_by",
    "pcc": "pcc size length first_step last_step first_time last_time dominant duration",
    "pcc_members": "pcc vertex",
    "bad_rows": "source line cause text",
    "contacts": "src dst step time last_step arrival_step",
    "results": "result options stale",
}


@pytest.fixture(params=["duckdb", "sqlite", "postgresql"])
def target(request, new_target):
    return new_target(request.param)


def rows(adapter, name, columns="*"):
    return sorted(tuples(view(adapter, name, columns)))


def test_the_views_exist_from_the_start(adapter):
    store(adapter, [])
    assert set(VIEWS) >= set(CONTRACT)
    for name, columns in CONTRACT.items():
        shown = view(adapter, f"g_{name}")
        assert shown.column_names == columns.split() == list(VIEWS[name].columns)
        assert len(shown) == {"vertices": 3, "steps": 5}.get(name, 0)


def test_the_list_of_graphs_follows_every_write(adapter):
    old = store(adapter, [(0, 1, 1, 1)], strict=True, results={"reach": StoredResult(5, 3)})
    assert view(adapter, "graphs").column_names == list(GRAPHS.columns)
    contract = "graph, directed, strict, vertices, steps, contacts, stale, format_version"
    assert rows(adapter, "graphs", contract) == [("g", False, True, 3, 5, 1, False, FORMAT_VERSION)]
    record = replace(old.changed_from(6), steps=6, contacts=2)
    adapter.append(record, [contacts_part(record, [(0, 1, 6, 6)])], old)
    assert rows(adapter, "graphs", contract) == [("g", False, True, 3, 6, 2, True, FORMAT_VERSION)]
    adapter.drop(record)
    assert rows(adapter, "graphs") == []
    with pytest.raises(InputError):
        view(adapter, "g_edges")


def test_results_show_as_they_were_published(adapter):
    _, tables = store_full(adapter, "g", "string")
    for name in "parameters", "closure", "reach", "pcc", "pcc_members", "bad_rows":
        assert rows(adapter, f"g_{name}") == sorted(tuples(tables[name])), name
    footprint = [("footprint_bound", t, t, value) for t, value in enumerate([None, None, 2, 3, 4], 1)]
    assert rows(adapter, "g_profile") == footprint + [("interval_connectivity", t, t, 0) for t in range(1, 6)]


def test_vertices_and_times_join_across_views_in_every_type(adapter):
    steps, edges, closure, profile = (
        view_name(adapter, f"g_{name}") for name in ("steps", "edges", "closure", "profile")
    )
    for vertex_type, timeline in TYPE_PAIRS:
        assert_holds(adapter, *store_full(adapter, "g", vertex_type, timeline))
        a, b, c = map(str, IDS[vertex_type])
        shown = [(step, str(src), str(dst)) for step, src, dst in rows(adapter, "g_edges", "step, src, dst")]
        assert shown == [(1, a, b), (2, a, b), (5, b, c)]
        joined = adapter.query(
            f"SELECT s.step FROM {steps} s JOIN {closure} c ON c.arrival_time = s.time "
            f"JOIN {edges} e ON e.time = s.time AND e.dst = c.dst JOIN {profile} p ON p.time = s.time "
            "WHERE p.parameter = 'footprint_bound' ORDER BY s.step"
        )
        assert tuples(joined) == [(1,), (5,)], timeline
        times = view(adapter, "g_steps").sort_by("step")["time"].combine_chunks()
        # SQLite has no type for dates or decimals, and PostgreSQL none for nanoseconds.
        if adapter.engine == "duckdb" or pa.types.is_integer(timeline.arrow_type):
            assert times.cast(timeline.arrow_type).equals(timeline.times(np.arange(1, 6)))


def test_edges_equal_the_brute_force(adapter):
    @settings(max_examples=10)
    @given(networks())
    def check(network):
        store_network(adapter, network)
        arcs = ((step, *arc) for step, arcs in network.arcs.items() for arc in arcs)
        expected = sorted((step, src, dst) for step, src, dst in arcs if network.directed or src < dst)
        assert rows(adapter, "g_edges", "step, src, dst") == expected

    check()


def test_edges_and_steps_follow_appends(adapter):
    first = store(adapter, [(1, 0, 1, 1)], ["m", "z"], vertex_type="string", steps=1)
    second = replace(first.changed_from(2), vertices=4, steps=2, contacts=3)
    vertices = part(second, "vertices", [(2, "a"), (3, "Z")])
    adapter.append(second, [vertices, contacts_part(second, [(0, 2, 2, OPEN_END), (2, 3, 2, 3)])], first)
    early = [(1, "m", "z"), (2, "Z", "a"), (2, "a", "m")]
    assert rows(adapter, "g_edges", "step, src, dst") == early
    third = replace(second.changed_from(3), steps=4, contacts=4)
    adapter.append(third, [contacts_part(third, [(2, 0, 4, 4)])], second)
    assert rows(adapter, "g_edges", "step, src, dst") == [*early, (3, "Z", "a"), (3, "a", "m"), (4, "a", "m")]
    assert rows(adapter, "g_steps") == [(t, t) for t in range(1, 5)]
    assert rows(adapter, "g_vertices") == [("Z",), ("a",), ("m",), ("z",)]


def test_a_long_life_is_not_expanded_under_a_limit(adapter):
    old = store(adapter, [(0, 1, 1, 1), (1, 2, 10**10, 10**10)], steps=10**10)
    record = old.revised()
    adapter.publish(record, [part(record, "profile", [("footprint_bound", 1, 10**10, 1, 1)])], old)
    assert rows(adapter, "g_edges", "step") == [(1,), (10**10,)]
    for name, column in ("g_steps", "time"), ("g_profile", "value"):
        shown = tuples(adapter.query(f'SELECT step, "{column}" FROM {view_name(adapter, name)} LIMIT 3'))
        assert len(set(shown)) == 3
        assert all(step == value for step, value in shown)


def test_views_bear_any_name(adapter):
    for name in HOSTILE_NAMES:
        store(adapter, [(0, 1, 2, 2)], name=name)
        assert rows(adapter, f"{name}_edges") == [(2, 2, 0, 1)]


@pytest.mark.parametrize("kind", ["TABLE", "VIEW"])
def test_the_users_namesake_is_never_touched(adapter, kind):
    if adapter.engine != "sqlite":
        adapter.query("CREATE SCHEMA IF NOT EXISTS tg")
    adapter.query(f"CREATE {kind} {view_name(adapter, 'g_reach')} AS SELECT 7 AS mine")
    with pytest.raises(InputError, match="g_reach"):
        store(adapter, [])
    adapter.drop(store(adapter, [], name="other"))
    assert adapter.graphs() == []
    assert rows(adapter, "g_reach") == [(7,)]


def test_select_reads_the_users_rows(adapter):
    adapter.query('CREATE TABLE "it\'s ""met""; é" AS SELECT \'a\' AS "from", \'b\' AS "to", 3 AS "when"')
    expected = [{"from": "a", "to": "b", "when": 3}]
    for selection in Selection(table='it\'s "met"; é'), Selection(query='SELECT * FROM "it\'s ""met""; é"'):
        assert adapter.select(selection).read_all().to_pylist() == expected
    for selection in Selection(table="absent"), Selection(query="SELECT * FROM absent"):
        with pytest.raises(InputError, match="absent"):
            adapter.select(selection).read_all()


def test_tables_name_the_views(adapter):
    tables = adapter.tables(store(adapter, []))
    for name, columns in CONTRACT.items():
        assert [column.name for column in tables[name].columns] == columns.split()
