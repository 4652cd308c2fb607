"""Coverage and the rules for journeys, as a user asks for them on a stored graph."""

from fractions import Fraction
from math import ceil

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dbplugin
from dbplugin import InputError, Witness
from dbplugin.errors import RuleError
from tests.brute_rules import ruled_networks
from tests.parameters.test_rules import optimum

RELAY = [("a", "b", 1), ("b", "c", 2), ("a", "b", 3), ("b", "c", 4), ("a", "b", 5)]


@pytest.fixture(scope="module")
def db():
    with dbplugin.connect(":memory:") as db:
        yield db


@settings(max_examples=settings().max_examples // 4)
@given(ruled_networks().filter(lambda network: network.rows), st.sampled_from([0.1, 0.5, 0.9, 1]))
def test_every_method_gives_the_brute_forces_value_and_window(db, network, coverage):
    graph, needed = network.load(db), ceil(Fraction(str(coverage)) * network.n * (network.n - 1))
    expected, plain = optimum(network, needed), not network.travels and network.max_wait is None
    for method in ("auto", "ladder", "rows") if plain else ("auto",):
        answer = graph.temporal_diameter(method, coverage=coverage)
        assert (
            answer.value,
            answer.witness and (answer.witness.first_step, answer.witness.last_step),
        ) == expected
    passing = (last for last in range(1, network.steps + 1) if len(network.joined(1, last)) >= needed)
    row = {"coverage": coverage, "temporal_diameter": expected.value, "connected_at": next(passing, None)}
    assert graph.analyze("coverage", coverage=coverage).tables["coverage"].to_pylist() == [row]
    assert db.query("FROM tg.g_coverage").to_pylist() == [row]


def test_a_coverage_is_the_decimal_as_written(db):
    # One more of the 650 pairs is joined at each step. As floats, 0.14 · 650 is a little over 91.
    arcs = [(src, dst) for src in range(13) for dst in range(13, 26)]
    rows = [(*arc, step) for step, arc in enumerate(arcs, 1)]
    graph = db.load("g", rows, time=3, directed=True, replace=True)
    assert 0.14 * 650 > 91
    answer = graph.connected_at(coverage=0.14)
    assert (answer.value, answer.witness) == (91, Witness(None, None, 1, 90))
    assert graph.connected_at(coverage=0.14, window=(11, 169)).value == 101


@pytest.mark.parametrize("coverage", [0, -0.5, 90, "90%", float("nan"), True, "", "1/0", []])
def test_a_bad_coverage_is_refused_before_anything_is_stored(db, coverage):
    graph = db.load("g", RELAY, replace=True)
    for call in (graph.temporal_diameter, graph.connected_at, graph.analyze):
        with pytest.raises(InputError, match=r"for 90% write 0\.9"):
            call(coverage=coverage)
    assert db.query("FROM tg.g_parameters").num_rows == 0


def test_a_plain_analyze_keeps_the_coverages_that_were_asked_for(db):
    graph = db.load("g", RELAY[:3], replace=True)
    assert graph.analyze().tables["coverage"]["coverage"].to_pylist() == [0.5, 0.9]
    graph.analyze(coverage=[1, Fraction(5, 6), 1.0])
    analysis = db.load("g", RELAY[3:], append=True).analyze()
    assert [tuple(row.values()) for row in analysis.tables["coverage"].to_pylist()] == [
        (5 / 6, 2, 2),
        (1, 3, 3),
    ]
    assert "coverage" in analysis.recomputed


@pytest.mark.parametrize(
    ("rule", "words"), [({"max_wait": 2}, "a waiting limit"), ({"arrival": "at"}, "travel times")]
)
def test_what_a_rule_has_no_method_for_is_refused_or_skipped(db, rule, words):
    rows = [{"src": src, "dst": dst, "time": time, "at": time} for src, dst, time in RELAY]
    graph = db.load("g", rows, replace=True, **rule)
    for call in (
        graph.round_trip_diameter,
        lambda: graph.temporal_diameter("ladder"),
        lambda: graph.temporal_diameter("rows", coverage=0.5),
        lambda: graph.decide("temporal_diameter", 2, "rows"),
        lambda: graph.profile("round_trip_diameter"),
        lambda: graph.hierarchy("temporal_diameter"),
    ):
        with pytest.raises(RuleError, match=words):
            call()
    assert set(graph.analyze().skipped) == {"round_trip_diameter"}
    analysis = graph.analyze(method="ladder")
    assert set(analysis.skipped) == {"round_trip_diameter", "temporal_diameter", "coverage"}
    assert analysis.parameters["footprint_bound"].method == "ladder"


@settings(max_examples=settings().max_examples // 4)
@given(ruled_networks(4).filter(lambda network: len(network.rows) > 4), st.data())
def test_resuming_under_a_rule_gives_the_answers_of_the_whole(db, network, data):
    table, only = network.table().sort_by("time").drop_columns("id"), "temporal_diameter,connected_at"
    options = {"directed": network.directed, "strict": network.strict, "max_wait": network.max_wait}
    options |= {"arrival" if network.travels else "end": "end", "from_": 1, "replace": True}
    cut = data.draw(st.integers(len(table) // 2, len(table) - 1))
    db.load("pieces", table[:cut], **options).analyze(only)
    db.load("pieces", table[cut:], append=True).analyze(only)
    db.load("whole", table, **options).analyze(only)
    for view in ("parameters", "profile"):
        assert db.query(f"FROM tg.pieces_{view} ORDER BY ALL") == db.query(
            f"FROM tg.whole_{view} ORDER BY ALL"
        )


def test_a_new_vertex_under_a_waiting_limit_is_recomputed_and_says_why(db):
    db.load("g", RELAY, max_wait=1, replace=True).analyze("temporal_diameter")
    assert (
        "temporal_diameter" in db.load("g", [("b", "c", 6)], append=True).analyze("temporal_diameter").resumed
    )
    analysis = db.load("g", [("c", "d", 7), ("b", "c", 8), ("a", "b", 9)], append=True).analyze(
        "temporal_diameter"
    )
    assert "new vertices" in analysis.recomputed["temporal_diameter"]
