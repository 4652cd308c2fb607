from dataclasses import replace

import pyarrow as pa
import pytest

import dbplugin
from dbplugin.cli.summary import as_object, print_summary
from dbplugin.graph import record_of
from tests.report.pages import PAPER, RELAY


@pytest.fixture
def summary(capsys):
    def printed(graph, *only, **options):
        analysis = graph.analyze(*only, **options)
        print_summary(record_of(graph), analysis)
        return " ".join(capsys.readouterr().out.split())

    return printed


def test_a_missing_value_comes_with_the_highest_coverage_that_has_one(db, summary):
    graph = replace(RELAY, max_wait=2).load(db)
    text = summary(graph)
    assert "Fewer than 50% of pairs are ever joined. The highest coverage that has a value is 0.333;" in text
    assert [graph.connected_at(coverage=share).value for share in (0.333, 0.334)] == [5, None]
    for only in ("coverage", "temporal_diameter"):
        assert "For the highest coverage that has a value, add reach to --only." in summary(graph, only)


def test_what_the_rule_refuses_has_no_value(db, summary):
    graph = replace(RELAY, max_wait=2).load(db)
    text, shown = summary(graph), as_object(record_of(graph), graph.analyze())
    assert "Skipped round_trip_diameter" in text and "come back" not in text
    assert "round_trip_diameter" in set(shown["skipped"]) - set(shown["parameters"])


def test_the_most_central_vertices_and_the_best_period(db, summary):
    graph = RELAY.load(db)
    text = summary(graph, "centrality", every=2)
    assert "closeness_shortest Reach them in the fewest hops: 0, 1, 2 betweenness" in text
    assert "Of 2 periods with a journey, the best joins 25% of pairs: the 2 steps from step 1." in text
    brokers = as_object(record_of(graph), graph.analyze("centrality"))["most_central"]["betweenness"]
    assert brokers == [{"vertex": 1, "value": 2}, {"vertex": 2, "value": 2}]


def test_epoch_numbers_are_shown_as_dates(db, summary):
    rows = pa.table({"src": [1, 2], "dst": [2, 1], "time": [1_709_294_400, 1_709_298_000]})
    text = summary(db.load("g", rows, directed=True, step=3600, replace=True))
    assert "They look like seconds since 1970" in text
    assert "by step 2, which starts at 2024-03-01 13:00:00." in text
    assert "17092" not in text


def test_a_users_parameter(db, summary):
    busy = dbplugin.Parameter("min", lambda step: len(step.edges), int.__add__, lambda n: n >= 7, name="busy")
    assert "busy 2 Every window of 2 steps passes its test." in summary(PAPER.load(db), [], parameters=[busy])
