"""The lookups and the printed statements, run through the bare drivers, against the brute force."""

from itertools import permutations

import pytest
from hypothesis import settings

from dbplugin.graph.journeys import lookup_query
from tests.brute_rules import Crossing
from tests.lookups.cases import RULES, SIZE, STEPS, WINDOWS, Islands, hop_recipe

ISLANDS = max(settings.default.max_examples // 20, 1)
EACH_WINDOW = f"(VALUES {', '.join(map(str, WINDOWS))}) AS w (since, until)".replace("None", "NULL")


def rule_id(rule):
    directed, strict, max_wait, travels = rule
    return f"{'directed-' * directed}{'strict-' * strict}{'travel' if travels else 'lasting'}-wait-{max_wait}"


def check_printed(bare, graph, islands, vertices, backward, window):
    expected = islands.answer(vertices, backward, *window)
    assert bare(lookup_query(graph, vertices, backward, *window)) == [(v, step, step) for v, step in expected]


@pytest.mark.parametrize("engine", ["duckdb", "postgresql"])
@pytest.mark.parametrize("rule", RULES, ids=rule_id)
def test_sql_lookups_equal_the_brute_force(client, engine, rule):
    db, bare = client(engine)
    islands = Islands(rule, ISLANDS)
    graph = islands.network.load(db)
    for backward, name in enumerate(["reachable_between", "reaching_between"]):
        found = bare(
            f"SELECT * FROM {EACH_WINDOW}, tg.g_vertices AS v (root), tg.g_{name}(root, since, until)"
        )
        expected = [(*w, *pair, pair[-1]) for w in WINDOWS for pair in islands.pairs(backward, *w)]
        assert expected and sorted(found, key=repr) == sorted(expected, key=repr)
        check_printed(bare, graph, islands, [1, 2, 4][: 1 + 2 * backward], backward, (3, None))
    found = bare(f"SELECT * FROM tg.g_vertices AS v (root), tg.g_reachable(root, 8, {STEPS + 1})")
    assert sorted(found) == islands.pairs(False, 8, None)


@pytest.mark.parametrize("rule", RULES, ids=rule_id)
def test_cypher_lookups_equal_the_brute_force(client, rule, neo4j_driver):
    db, bare = client("neo4j")
    islands = Islands(rule, ISLANDS)
    graph = islands.network.load(db)
    graph.analyze("index")
    for backward in False, True:
        check_printed(bare, graph, islands, [1, 2, 4], backward, (3, 14))
        # As the manual says, a user puts their own first line in place of the printed one.
        rest = lookup_query(graph, [0], backward, None, None).partition("\n")[2]
        first_line = f"WITH [v.id] AS {'targets' if backward else 'sources'}, w[0] AS since, w[1] AS until"
        text = f"UNWIND $windows AS w MATCH (v:TgVertex) CALL (v, w) {{ {first_line} {rest} }} RETURN *"
        records = neo4j_driver.execute_query(text, windows=WINDOWS).records
        event = "departure" if backward else "arrival"
        found = [
            (*r["w"], r["v"]["id"], r["vertex"], r[f"{event}_step"], r[f"{event}_time"]) for r in records
        ]
        expected = [(*w, *pair, pair[-1]) for w in WINDOWS for pair in islands.pairs(backward, *w)]
        assert sorted(found, key=repr) == sorted(expected, key=repr)
    check_hops(neo4j_driver, islands, 5, 12)


def check_hops(driver, islands, first, last):
    """The manual's recipe gives a foremost journey where there is one, and else nothing."""
    arrivals = {(src, dst): step for src, dst, step in islands.pairs(False, first, last)}
    pairs = [pair for pair in permutations(range(islands.network.n), 2) if pair[0] // SIZE == pair[1] // SIZE]
    recipe = hop_recipe("g", "pair[0]", "pair[1]", first, "pair[2]")
    hop = "[src, dst, time, arrival_time]"
    text = f"UNWIND $pairs AS pair CALL (pair) {{ {recipe} }} RETURN pair, collect({hop})"
    found = driver.execute_query(text, pairs=[(*pair, arrivals.get(pair, last)) for pair in pairs]).records
    assert {tuple(pair[:2]) for pair, _ in found} == arrivals.keys()
    for (src, dst, arrival), links in found:
        # A run is crossed in its first step that lies in the window.
        hops = [Crossing(u, v, *([max(a, first)] * 2 if a < s else [s, a])) for u, v, s, a in links]
        assert islands.network.is_journey(hops, first, last)
        assert (hops[0].src, hops[-1].dst, hops[-1].arrival) == (src, dst, arrival)
