"""Coverage on the real networks, beside their known closures and the closures of single windows."""

import pytest

import dbplugin
from tests import command
from tests.known_answers import case


@pytest.mark.parametrize(
    ("file", "number"), [("expected.jsonl", 7), *(("expected_rules.jsonl", number) for number in range(4))]
)
def test_the_pairs_of_the_known_closure_and_no_more(shared_data, new_target, file, number):
    expected, target = case(shared_data, number, file), new_target("duckdb")
    command.dbplugin("load", target, "g", shared_data / expected["file"], *expected["options"].split())
    with dbplugin.connect(target) as db:
        graph, joined = db.graph("g"), expected["closure"]["rows"]
        pairs = graph.vertices * (graph.vertices - 1)
        last_arrival = graph.closure()["arrival_step"].to_numpy().max()
        assert graph.connected_at(coverage=f"{joined}/{pairs}").value == last_arrival
        assert graph.connected_at(coverage=f"{joined + 1}/{pairs}").value is None

        def passes(first_step, length):
            return (
                graph.reach(window=(first_step, first_step + length - 1))["reaches"].to_numpy().sum() >= half
            )

        half = joined // 2
        answer = graph.temporal_diameter(coverage=f"{half}/{pairs}")
        first, latest = answer.witness.first_step, graph.steps - answer.value + 1
        assert not passes(first, answer.value - 1)
        assert first == 1 or passes(first - 1, answer.value - 1)
        starts = {*range(1, latest, latest // 10 + 1), max(1, first - 1), min(first, latest), latest}
        assert all(passes(start, answer.value) for start in starts)
