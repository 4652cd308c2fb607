from datetime import date, datetime

import pyarrow as pa
import pytest

from dbplugin.graph import record_of
from dbplugin.model import words
from dbplugin.report import computed
from dbplugin.report.findings import findings
from dbplugin.report.results import Results
from tests.report.pages import Page

MONDAY = 1_709_510_400
HOURS = [0, 1, 2, 26, 49]
POST = pa.table(
    {"src": list("abbcd"), "dst": list("bcdee"), "time": [MONDAY + 3600 * hour for hour in HOURS]}
)


def found(graph):
    return [" ".join(finding).strip() for finding in findings(Results(graph._stored.current()), None)]


@pytest.fixture
def post(db):
    graph = db.load("post", POST, directed=True, step="1h", time_unit="s", replace=True)
    graph.analyze(every="1d", coverage=[0.25, 0.4])
    return graph


def test_the_findings_of_a_small_network(post):
    assert found(post) == [
        "What starts at one vertex can reach 45% of the others, on average. 9 of 20 ordered pairs (45%) are "
        "joined by a journey. 1 vertex reaches everyone. 1 vertex reaches nobody.",
        "From the start, it gets to 25% of the others in 3 hours. To get to 40% takes 1.1 days. "
        "From the worst moment to start, 25% takes 2 days.",
        "It spreads furthest in the day from Monday 4 March 2024. In that period alone it gets to 25%, "
        "against 5% in a typical one with contacts.",
        'Vertex "b" is the best place to start from, and the main go-between. It reaches the others in the '
        'fewest hops, ahead of "a" and "c". It relays 3 times as much as the average vertex, ahead of "c" '
        'and "d". Half of all relaying is done by 1 of the 5 vertices.',
    ]


def test_stale_results_make_no_claim(db, post):
    db.load("post", pa.table({"src": ["e"], "dst": ["f"], "time": [MONDAY + 3600 * 50]}), append=True)
    extent, pace = found(post)
    assert extent.endswith("14 of 30 ordered pairs (46.6%) are joined by a journey.")
    assert "worst" not in pace


def test_a_large_graph_has_the_findings_that_are_stored(db, post, monkeypatch):
    monkeypatch.setattr(computed, "QUICK_SECONDS", 0)
    stored_only = found(post)
    assert Page(post.report()).drawn[0] == "periods"
    bare = Page(db.load("bare", POST, replace=True).report())
    assert bare.drawn == ["activity"]
    assert "--only coverage" in bare.text["spread"] and "--every" in bare.text["periods"]
    monkeypatch.undo()
    assert stored_only == found(post)


@pytest.mark.parametrize(
    ("times", "options", "length", "text"),
    [
        ([MONDAY, MONDAY + 1], {}, 23_200, "6.4 hours"),
        ([MONDAY, MONDAY + 1], {}, 86_399, "1 day"),
        ([date(2020, 1, 1), date(2020, 1, 2)], {}, 1_000, "2.7 years"),
        ([date(2020, 1, 1), date(2021, 1, 1)], {"step": "3mo"}, 3, "9 months"),
        ([datetime(2020, 1, 1), datetime(2020, 1, 2)], {"step": "250ms"}, 1, "250 milliseconds"),
        ([10, 20], {"step": 5}, 3, "3 steps (15 time units)"),
    ],
)
def test_lengths_are_in_one_plain_unit(db, times, options, length, text):
    graph = db.load("g", pa.table({"src": [1, 2], "dst": [2, 3], "time": times}), replace=True, **options)
    assert words.roughly(record_of(graph), length) == text
