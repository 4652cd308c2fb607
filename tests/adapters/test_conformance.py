"""What every adapter must do: the protocol, on each real engine."""

import json
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given, settings

from dbplugin.adapter import Access, open_adapter
from dbplugin.errors import DatabaseError, InputError
from dbplugin.model.declaration import Part
from dbplugin.model.formats import FORMAT_VERSION
from dbplugin.model.record import GraphRecord, StoredResult
from dbplugin.model.tables import OPEN_END
from tests.adapters.rows import (
    HOSTILE_NAMES,
    RESULT_TABLES,
    TABLES,
    TYPE_PAIRS,
    assert_holds,
    contacts_part,
    full_graph,
    new_record,
    part,
    store,
    store_full,
    store_network,
    stored_tables,
    table_of,
    tuples,
)
from tests.brute import networks
from tests.stored import read_table


def contact_rows(adapter, record, first, last):
    rows = zip(*(column.tolist() for column in adapter.contacts(record, first, last)), strict=True)
    return sorted(row for row in rows if row[0] != row[1])


def edges(adapter, record, first, last, combination):
    pairs = zip(
        *(column.tolist() for column in adapter.window(record, first, last, combination)), strict=True
    )
    return sorted(pair if record.directed else tuple(sorted(pair)) for pair in pairs)


def failing(good, error):
    def batches():
        yield from good.batches
        raise error

    return replace(good, batches=batches())


def test_an_empty_database_has_no_graph(adapter):
    assert adapter.graphs() == []
    assert adapter.graph("g") is None


@pytest.mark.parametrize("target", ["neo4j"], indirect=True)
def test_every_table_comes_back_in_every_type(adapter):
    """On the SQL engines, the test of the views in every type does this too."""
    for vertex_type, timeline in TYPE_PAIRS:
        assert_holds(adapter, *store_full(adapter, "g", vertex_type, timeline))


def test_graphs_are_listed_by_name_and_outlive_the_connection(adapter, target):
    source = {"files": ["it's \\ é.csv"], "skip": None}
    records = [store(adapter, [(0, 1, 1, 1)], name=name, source=source) for name in ("b", "c", "a")]
    adapter.close()
    reopened = open_adapter(target, Access(read_only=True, create=False))
    try:
        assert reopened.graphs() == [records[2], records[0], records[1]]
        assert contact_rows(reopened, records[0], 1, 5) == [(0, 1, 1, 1)]
        with pytest.raises((DatabaseError, InputError), match=r"read.only"):
            reopened.drop(records[0])
    finally:
        reopened.close()


def test_a_table_without_a_part_starts_empty(adapter):
    store_full(adapter)
    record = store(adapter, [])
    assert {name for name, table in stored_tables(adapter, record).items() if len(table)} == {"vertices"}
    assert contact_rows(adapter, record, 1, 5) == []
    assert edges(adapter, record, 1, 5, "union") == edges(adapter, record, 1, 5, "intersection") == []


def test_contacts_and_windows_equal_the_brute_force(adapter):
    @settings(max_examples=10)
    @given(networks(max_steps=8))
    def check(network):
        record, steps = store_network(adapter, network), network.steps
        for first, last in {(1, steps), (1, 1), (steps, steps), ((steps + 2) // 3, (2 * steps + 2) // 3)}:
            present = [row for row in network.rows if row[2] <= last and row[3] >= first and row[0] != row[1]]
            assert contact_rows(adapter, record, first, last) == sorted(present)
            for combination in ("union", "intersection"):
                arcs = getattr(network, combination)(first, last)
                expected = sorted(arc for arc in arcs if network.directed or arc[0] < arc[1])
                assert edges(adapter, record, first, last, combination) == expected

    check()


@pytest.mark.parametrize("directed", [False, True])
def test_an_intersection_joins_up_the_contacts_of_an_edge(adapter, directed):
    abutting = [(0, 1, 1, 2), (1, 0, 3, 3), (0, 1, 4, 5)]
    nested = [(0, 2, 1, 4), (0, 2, 2, 2), (0, 2, 5, OPEN_END)]
    with_a_gap = [(1, 2, 1, 2), (1, 2, 1, 2), (1, 2, 4, 5), (1, 1, 1, 5)]
    record = store(adapter, abutting + nested + with_a_gap, directed=directed)
    assert edges(adapter, record, 1, 5, "intersection") == ([(0, 2)] if directed else [(0, 1), (0, 2)])
    assert edges(adapter, record, 4, 5, "intersection") == [(0, 1), (0, 2), (1, 2)]


def test_arrays_have_the_types_of_the_kernels(adapter):
    record = store(adapter, [(0, 1, 2, 10**10)], steps=10**10)
    for first, last in (2, 10**10), (1, 1):
        assert [a.dtype for a in adapter.contacts(record, first, last)] == [np.int32] * 2 + [np.int64] * 2
        assert [a.dtype for a in adapter.window(record, first, last, "intersection")] == [np.int32] * 2
    assert edges(adapter, record, 2, 10**10, "intersection") == [(0, 1)]


def test_an_append_adds_rows_and_keeps_the_results(adapter):
    old, tables = store_full(adapter)
    record = replace(old.changed_from(4), vertices=4, steps=9, contacts=8, bad_rows=2)
    added = {
        "vertices": [(3, 5)],
        "contacts": [(3, 0, 4, OPEN_END, 4, None), (1, 2, 6, 12, 6, 12), (0, 1, 9, 9, 9, None)],
        "bad_rows": [("more.csv", 2, "no time", "x")],
    }
    adapter.append(record, [part(record, name, rows) for name, rows in added.items()], old)
    for name, rows in added.items():
        tables[name] = pa.concat_tables([tables[name], table_of(record, name, rows)])
    assert_holds(adapter, record, tables)
    assert contact_rows(adapter, record, 7, 8) == [(1, 2, 6, 12), (3, 0, 4, OPEN_END)]
    assert edges(adapter, record, 5, 9, "intersection") == [(0, 3), (1, 2)]


def test_lasting_contacts_may_follow_instant_ones(adapter):
    old = store(adapter, [(0, 1, 1, 1)])
    assert contact_rows(adapter, old, 1, 5) == [(0, 1, 1, 1)]
    record = replace(old.changed_from(2), contacts=2)
    adapter.append(record, [contacts_part(record, [(1, 2, 2, 4)])], old)
    assert contact_rows(adapter, record, 1, 5) == [(0, 1, 1, 1), (1, 2, 2, 4)]


def test_publishing_replaces_a_table_or_a_key(adapter):
    old, tables = store_full(adapter)
    record = old.revised(results={"reach": StoredResult(5, 3, {"kmin": 2})})
    a, b, _ = tables["vertices"]["vertex"].to_pylist()
    answer = ("footprint_bound", 2, a, b, 3, 3, "sweep", 0, 0)
    parts = [
        part(record, "parameters", [answer], "footprint_bound"),
        part(record, "parameters", [], "interval_connectivity"),
        part(record, "profile", [("temporal_diameter", 1, 5, None, 0)], "temporal_diameter"),
        part(record, "state", [("pcc", 0, b"new")], "pcc"),
        part(record, "reach", [(a, 0, 0)]),
        Part("closure", []),
    ]
    adapter.publish(record, parts, old)
    expected = {
        "parameters": [answer, tuples(tables["parameters"])[1]],
        "profile": [*tuples(tables["profile"]), ("temporal_diameter", 1, 5, None, 0)],
        "state": [("pcc", 0, b"new"), tuples(tables["state"])[2]],
        "reach": [(a, 0, 0)],
        "closure": [],
    }
    assert_holds(adapter, record, tables | {n: table_of(record, n, rows) for n, rows in expected.items()})
    assert tuples(read_table(adapter, record, "state", "pcc")) == [("pcc", 0, b"new")]
    assert tuples(read_table(adapter, record, "parameters", "it's absent")) == []


def test_results_can_be_published_again_and_again(adapter):
    record, tables = store_full(adapter)
    for _ in range(2):
        previous, record = record, record.revised()
        adapter.publish(
            record,
            [Part(name, tables[name].to_batches()) for name in TABLES if name in RESULT_TABLES],
            previous,
        )
    assert_holds(adapter, record, tables)


def test_a_full_piece_of_state_comes_back(adapter):
    old, data = store(adapter, []), np.random.default_rng(0).bytes(2**20)
    record = old.revised()
    adapter.publish(record, [part(record, "state", [("pcc", 0, data)], "pcc")], old)
    assert tuples(read_table(adapter, record, "state", "pcc")) == [("pcc", 0, data)]


def test_a_part_may_read_the_database_while_it_is_written(adapter):
    old, tables = store_full(adapter)

    def closure():
        for batch in tables["closure"].to_batches(max_chunksize=1):
            assert len(contact_rows(adapter, old, 1, 5)) == 4
            yield batch

    record = old.revised()
    adapter.publish(record, [Part("closure", closure())], old)
    for name in "other", "g":
        copy = record.revised(name=name)
        adapter.create(copy, [Part(t, adapter.read(record, t)) for t in TABLES], adapter.graph(name))
        assert_holds(adapter, copy, tables)


def test_a_write_from_an_outdated_record_is_refused(adapter, target):
    seen, tables = store_full(adapter)
    current, other = seen.revised(), open_adapter(target, Access())
    try:
        other.publish(current, [], seen)
    finally:
        other.close()
    mine, absent = seen.revised(), new_record("absent")
    writes = [
        lambda: adapter.create(mine, [], None),
        lambda: adapter.create(mine, [], seen),
        lambda: adapter.append(mine, [contacts_part(mine, [(0, 1, 1, 1)])], seen),
        lambda: adapter.publish(mine, [Part("closure", [])], seen),
        lambda: adapter.drop(seen),
        lambda: adapter.create(absent.revised(), [], absent),
        lambda: adapter.publish(absent.revised(), [], absent),
    ]
    for write in writes:
        with pytest.raises(DatabaseError, match="another writer"):
            write()
    assert_holds(adapter, current, tables)
    assert adapter.graphs() == [current]


@pytest.mark.parametrize("error", [OSError("No space left"), KeyboardInterrupt()])
def test_a_failing_stream_leaves_the_old_state(adapter, error):
    old, tables = store_full(adapter)
    new, fresh = old.revised(steps=9), new_record("fresh")

    def inputs():
        return [part(new, "vertices", [(3, 7)]), failing(contacts_part(new, [(0, 1, 3, 4)]), error)]

    def results():
        closure = failing(Part("closure", tables["closure"][:1].to_batches()), error)
        return [Part("reach", []), Part("parameters", [], "footprint_bound"), closure]

    def whole(record):
        vertices = Part("vertices", tables["vertices"].to_batches())
        return [vertices, failing(contacts_part(record, [(0, 1, 3, 4)]), error)]

    writes = [
        lambda: adapter.create(fresh, whole(fresh), None),
        lambda: adapter.create(new, whole(new), old),
        lambda: adapter.append(new, inputs(), old),
        lambda: adapter.publish(new, results(), old),
    ]
    for write in writes:
        with pytest.raises(type(error)) as raised:
            write()
        assert raised.value is error
        assert adapter.graphs() == [old]
        assert_holds(adapter, old, tables)
    assert_holds(adapter, *store_full(adapter, "fresh"))


def test_names_stay_text(adapter):
    stored = [store_full(adapter, name, "string") for name in HOSTILE_NAMES]
    assert [record.name for record in adapter.graphs()] == sorted(HOSTILE_NAMES)
    for record, tables in stored:
        assert_holds(adapter, record, tables)
        adapter.drop(record)
    assert adapter.graphs() == []


@pytest.mark.parametrize("names", [("g", "G"), ("x" * 70 + "a", "x" * 70 + "b"), ("g", "g_pcc")])
def test_similar_names_are_kept_apart_or_refused(adapter, names):
    kept = []
    for name, vertex_type in zip(names, ("int64", "string"), strict=True):
        try:
            kept.append(store_full(adapter, name, vertex_type))
        except InputError:
            assert adapter.graph(name) is None
    assert kept or len(names[0]) > 63
    for record, tables in kept:
        assert_holds(adapter, record, tables)
        adapter.drop(record)


def test_drop_removes_one_graph(adapter):
    kept, (dropped, _) = store_full(adapter, "kept"), store_full(adapter, "g")
    adapter.drop(dropped)
    assert adapter.graphs() == [kept[0]]
    assert_holds(adapter, *kept)
    again = store(adapter, [])
    assert {name for name, table in stored_tables(adapter, again).items() if len(table)} == {"vertices"}


def test_a_graph_is_copied_between_engines(adapter, new_target):
    duck = open_adapter(new_target("duckdb"), Access())
    try:
        record, tables = store_full(duck, "g", *TYPE_PAIRS[-1])
        for source, destination in (duck, adapter), (adapter, duck):
            parts = [Part(table, source.read(record, table)) for table in TABLES]
            copy = record.revised()
            destination.create(copy, parts, destination.graph("g"))
            assert_holds(destination, copy, tables)
            record = copy
    finally:
        duck.close()


def test_a_newer_format_is_refused(adapter):
    class Newer(GraphRecord):
        def to_json(self):
            return json.dumps(json.loads(super().to_json()) | {"format": FORMAT_VERSION + 1})

    record, tables = full_graph()
    adapter.create(Newer(**vars(record)), [Part("vertices", tables["vertices"].to_batches())], None)
    for call in adapter.graphs, lambda: adapter.graph("g"):
        with pytest.raises(DatabaseError, match="upgrade dbplugin"):
            call()


def test_a_bad_query_is_one_line_and_harms_nothing(adapter):
    record = store(adapter, [])
    with pytest.raises(InputError) as raised:
        adapter.query("SELEC nothing\nFROM nowhere")
    assert "\n" not in str(raised.value)
    assert adapter.graph("g") == record
    keyword = "RETURN" if adapter.engine == "neo4j" else "SELECT"
    assert adapter.query(f"{keyword} 1 AS one, 'é' AS text").to_pylist() == [{"one": 1, "text": "é"}]
