"""`--length` and `--action`, against the steps that each half-open stretch overlaps."""

from datetime import timedelta

import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dbplugin.errors import InputError
from dbplugin.model.tables import OPEN_END

LOG = "time,src,dst,event\n1,a,b,add\n3,b,c,add\n4,b,c,delete\n9,a,b,delete\n"


def overlapped(start, stop, width):
    steps = [time // width + 1 for time in range(start, stop or start + 1)] or [start // width + 1]
    return tuple(dict.fromkeys([steps[0], OPEN_END if stop is None else steps[-1]]))


@settings(max_examples=settings().max_examples // 8)
@given(st.randoms(use_true_random=True), st.integers(1, 4), st.booleans())
def test_links_and_lengths_cover_the_steps_that_they_overlap(quick, random, width, directed):
    stretches, log = [], []
    for link in [(1, 2), (2, 3), (3, 1), *[(2, 1)] * directed]:
        times = sorted(random.choices(range(20), k=random.randint(1, 6)))
        stretches += [(*link, *[*times, None][at : at + 2]) for at in range(0, len(times), 2)]
        for at, time in enumerate(times):
            ends = link[::-1] if at % 2 and not directed and random.random() < 0.5 else link
            log.append((time, at, {"src": ends[0], "dst": ends[1], "time": time, "act": "+-"[at % 2]}))
    expected = sorted((src, dst, *overlapped(start, stop, width)) for src, dst, start, stop in stretches)
    options = {"step": width, "from_": 0, "directed": directed}
    rows, cut = [row for *_, row in sorted(log, key=lambda event: event[:2])], random.randint(1, len(log) - 1)
    assert quick.load(random.sample(rows, len(rows)), "whole", action="act", **options) == expected
    quick.load(rows[:cut], action="act", **options | {"step": 1})
    quick.db.derive("g", "g", step=width, replace=True)
    quick.load(rows[cut:], append=True)
    assert quick.facts() == quick.facts("whole")

    closed = [
        (src, dst, start, stop - start)
        for src, dst, start, stop in [(1, 2, 0, 0), *stretches]
        if stop is not None
    ]
    assert quick.load(closed, length=4, src=1, dst=2, time=3, **options) == sorted(
        (src, dst, *overlapped(start, start + length, width)) for src, dst, start, length in closed
    )


def test_a_journey_uses_a_link_while_it_is_up(quick):
    assert quick.load(LOG, action="event") == [("a", "b", 1, 8), ("b", "c", 3)]
    reached = quick.db.graph("g").reachable("c").to_pylist()
    assert [row["arrival_time"] for row in reached if row["vertex"] == "a"] == [3]


def test_an_append_ends_an_open_link_and_the_results_go_stale_from_there(bench):
    bench.load("time,src,dst,event\n1,a,b,up\n6,b,c,up\n", action="event", directed=True)
    graph = bench.db.graph("g")
    graph.analyze(["closure"])
    bench.load("4,a,b,down\n", append=True)
    assert (bench.contacts()[0], bench.record().results["closure"].changed_from) == (("a", "b", 1, 3), 4)
    departures = "SELECT departure_step FROM tg.g_closure WHERE src = 'a' AND dst = 'c'"
    assert bench.db.query(departures)[0].to_pylist() == [6]
    graph.analyze(["closure"])
    assert bench.db.query(departures)[0].to_pylist() == [3]


def test_derive_says_that_it_does_not_pair_a_log_anew(quick, caplog):
    quick.load(LOG, action="event")
    quick.db.derive("g", "h", directed=True)
    assert "ups and downs stay paired as undirected links" in caplog.text


def test_rows_that_change_no_link_are_counted(quick, caplog):
    assert quick.load(LOG + "2,b,a,ON\n5,b,c,off\n", action="event") == [("a", "b", 1, 8), ("b", "c", 3)]
    assert "ignored 1 row bringing" in caplog.text
    assert "ignored 1 row taking" in caplog.text
    with pytest.raises(InputError, match='line 6: its action "moved" is none of'):
        quick.load(LOG + "5,a,b,moved\n", action="event")


@pytest.mark.parametrize(
    ("time", "length", "options"),
    [
        ("2024-05-01 10:00:00", 7200, {}),
        ("2024-05-01 10:00:00", "1:59:59.5", {}),
        ("2024-05-01 10:00:00", "0 days 02:00:00", {}),
        ("2024-05-01 10:00:00", timedelta(hours=2), {}),
        ("2024-10-27 01:00:00", 3600.5, {"timezone": "Europe/Paris"}),
        (1_714_557_600_000, 7_200_000, {"time_unit": "ms", "timezone": "UTC"}),
        (45413.5, 0.08, {"time_unit": "excel"}),
    ],
)
def test_a_length_is_in_the_unit_of_the_time(quick, time, length, options):
    table = pa.table({"src": ["a"], "dst": ["b"], "time": [time], "len": [length]})
    assert quick.load(table, length="len", step="1h", **options) == [("a", "b", 1, 2)]


@pytest.mark.parametrize(
    ("cell", "cause"), [("", "is empty"), ("-1", '"-1" is not'), ("long", '"long" is not')]
)
def test_a_bad_length_is_a_bad_row(quick, cell, cause):
    with pytest.raises(InputError, match=f"line 3: its length {cause}"):
        quick.load(f"src,dst,time,len\na,b,1,2\na,b,2,{cell}\n", length="len")


@pytest.mark.parametrize("lengths", [["2", "Inf"], [2.0, float("inf")]])
def test_an_infinite_length_is_an_open_end(quick, lengths):
    table = {"src": ["a", "b"], "dst": ["b", "c"], "time": [1, 2], "len": lengths}
    assert quick.load(table, length="len") == [("a", "b", 1, 2), ("b", "c", 2, OPEN_END)]


def test_a_bad_cell_of_two_lines_is_told_of_in_one(quick):
    with pytest.raises(InputError, match='its action "up again" is none'):
        quick.load(LOG + '5,a,b,"up\nagain"\n', action="event")
