"""What the macros and functions do beyond the rules: long lives, odd arguments, and the command."""

from dataclasses import replace
from pathlib import Path

import pyarrow as pa
import pytest

from dbplugin.graph.journeys import lookup_query
from tests.adapters.rows import store
from tests.brute_rules import RuledNetwork
from tests.command import attempt, dbplugin
from tests.lookups.cases import Islands

ENGINES = ["duckdb", "postgresql"]
LIFE = 10**12
EXAMPLE = Path(__file__).parents[2] / "examples" / "contacts.csv"


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(("strict", "max_wait"), [(False, 1), (True, 3), (True, None)])
def test_going_round_lasting_contacts_takes_no_time_for_each_step(client, engine, directed, strict, max_wait):
    """Under a limit, only circling takes a journey from 0 to the late contact to 4, and nothing to 5."""

    def network(life):
        ring = [(1, 2, 1, life), (2, 3, 1, life), (3, 1, 1, life)]
        rows = ((0, 1, 1, 1), *ring, (3, 4, life - 5, life - 5), (3, 5, life + 9, life + 9))
        return RuledNetwork(6, life + 9, rows, directed, strict, max_wait)

    db, bare = client(engine)
    short, long = network(30), network(LIFE)
    store(
        db._adapter,
        long.rows,
        range(6),
        steps=long.steps,
        directed=directed,
        strict=strict,
        max_wait=max_wait,
    )
    closure = {
        pair: [step + (LIFE - 30) * (step > 15) for step in steps] for pair, steps in short.closure().items()
    }
    assert (0, 4) in closure and ((0, 5) in closure) == (max_wait is None)
    found = bare("SELECT vertex, arrival_step FROM tg.g_reachable_between(0, NULL, NULL) ORDER BY 1")
    assert found == sorted((dst, steps[0]) for (src, dst), steps in closure.items() if src == 0)
    found = bare("SELECT vertex, departure_step FROM tg.g_reaching_between(4, NULL, NULL) ORDER BY 1")
    assert found == sorted((src, steps[1]) for (src, dst), steps in closure.items() if dst == 4)


@pytest.mark.parametrize("engine", ENGINES)
def test_odd_windows_and_vertices(client, engine):
    db, bare = client(engine)
    db.load("g", pa.table({"src": [0, 1], "dst": [1, 2], "time": [10, 30]}), step=10, duration=2)
    for name in "reachable_between", "reaching_between":
        for arguments in "7, NULL, NULL", "NULL, NULL, NULL", "1, 30, 20", "1, 999, NULL", "1, NULL, 9.5":
            assert bare(f"SELECT * FROM tg.g_{name}({arguments})") == []
    assert sorted(bare("SELECT * FROM tg.g_reachable_between(0, -1e30, 1e30)")) == [(1, 1, 10), (2, 3, 30)]
    assert sorted(bare("SELECT * FROM tg.g_reachable_between(0, 29.9, 29.9)")) == [(1, 2, 20)]
    assert (
        bare("SELECT * FROM tg.g_reachable(0, NULL, 3)") == bare("SELECT * FROM tg.g_window(1, NULL)") == []
    )


def test_a_callers_columns_are_never_taken_for_the_macros_own(client):
    db, bare = client("duckdb")
    islands = Islands((True, True, 3, False), 3)
    islands.network.load(db)
    names = (
        "root since until low high travel earliest latest reached anchor ends hops island step opens closes"
    )
    columns = ", ".join(f"{place} AS {name}" for place, name in enumerate(names.split()))
    callers = f"(SELECT vertex AS v, {columns} FROM tg.g_vertices)"
    text = f"FROM {callers}, tg.g_reachable_between(v, low, closes) AS r"
    assert sorted(bare(f"SELECT v, r.vertex, r.arrival_step {text}")) == islands.pairs(False, 3, 15)


@pytest.mark.parametrize("directed", [False, True])
def test_postgresqls_window_counts_each_step_once(client, postgresql_server, directed):
    db, bare = client("postgresql")
    network = replace(Islands((True, False, None, False), 5).network, directed=directed)
    network.load(db)
    bare("SET default_transaction_read_only = on")
    for first, last in (-3, 99), (5, 9), (7, 7), (9, 5):
        steps = [one[:2] for one in network.crossings if first <= one.departure <= last]
        edges = sorted({(*edge, steps.count(edge)) for edge in steps if directed or edge[0] < edge[1]})
        assert sorted(bare(f"SELECT * FROM tg.g_window({first}, {last})")) == edges


@pytest.mark.parametrize("engine", [*ENGINES, "neo4j"])
def test_show_query_gives_the_rows_of_the_command(new_target, engine):
    target = new_target(engine)
    dbplugin("load", target, "My school", EXAMPLE, "--step", "1h", "--strict", "--max-wait", "1d")
    if engine == "neo4j":
        dbplugin("analyze", target, "My school", "--only", "index")
    for more in (
        ["203", "--from", "2026-03-04 08:30"],
        ["101", "305", "--backward", "--to", "2026-03-03 09:00"],
    ):
        rows = dbplugin("reachable", target, "My school", *more)
        assert len(rows.splitlines()) > 5
        assert (
            dbplugin("query", target, dbplugin("reachable", target, "My school", *more, "--show-query"))
            == rows
        )
    for flag, value in {"--max-wait": "1h", "--max-hops": "2", "--where": "true"}.items():
        outcome = attempt("reachable", target, "My school", "203", flag, value, "--show-query")
        assert not outcome.out and f"cannot honour {flag}" in outcome.err


def test_sqlite_has_no_statement(new_target):
    target = new_target("sqlite")
    dbplugin("load", target, "g", EXAMPLE, "--step", "1h")
    assert "copy the graph to DuckDB" in attempt("reachable", target, "g", "203", "--show-query").err


def test_an_id_with_a_backslash_stays_text_under_any_setting(client, postgresql_server):
    db, bare = client("postgresql")
    graph = db.load("g", [("corp\\ann\\", "corp\\bob", 1)])
    for setting in "on", "off":
        bare(f"SET standard_conforming_strings = {setting}")
        assert bare(lookup_query(graph, ["corp\\ann\\"], False, None, None)) == [("corp\\bob", 1, 1)]
