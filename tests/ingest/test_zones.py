"""`--timezone` and calendar steps, against Python's own calendar."""

from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dbplugin.errors import InputError

# Lord Howe moves by half an hour, Havana and São Paulo at midnight, and Apia skipped a whole day in 2011.
ZONES = ["UTC", "Europe/Paris", "Australia/Lord_Howe", "America/Havana", "America/Sao_Paulo", "Pacific/Apia"]
UNITS = {
    "1d": lambda day, first: (day - first).days,
    "1w": lambda day, first: ((day - first).days + first.weekday()) // 7,
    "1mo": lambda day, first: (day.year - first.year) * 12 + day.month - first.month,
    "3mo": lambda day, first: ((day.year - first.year) * 12 + day.month - first.month) // 3,
    "1y": lambda day, first: day.year - first.year,
}
PARIS = "a,b,2012-11-20 09:30\nb,c,2012-11-20 12:00\n"


@settings(max_examples=settings().max_examples // 5)
@given(st.randoms(use_true_random=True), st.sampled_from(ZONES), st.sampled_from(list(UNITS)))
def test_steps_are_the_days_weeks_and_months_of_the_zone(quick, random, zone, step):
    midnights = [
        datetime(2011, 1, 1, tzinfo=ZoneInfo(zone)) + timedelta(day) for day in random.sample(range(800), 200)
    ]
    seconds = sorted(int(midnight.timestamp()) + random.choice([-1, 0, 3600]) for midnight in midnights)
    moments = [datetime.fromtimestamp(second, ZoneInfo(zone)) for second in seconds]
    expected = [UNITS[step](moment.date(), moments[0].date()) + 1 for moment in moments]
    rows = [(0, at + 1, time) for at, time in enumerate(random.choice([seconds, list(map(str, moments))]))]
    quick.load(rows[:100], step=step, timezone=zone)
    assert [contact[2] for contact in quick.load(rows[100:], append=True)] == expected
    graph = quick.db.graph("g")
    assert [graph.step_at(moment) for moment in moments[::20]] == expected[::20]


def test_a_time_without_an_offset_is_local_or_else_warned_of(quick, caplog):
    times = pd.to_datetime(["2012-11-20 09:00", "2012-11-20 12:00"]).tz_localize("Europe/Paris")
    frame = pd.DataFrame({"src": [1, 2], "dst": [2, 3], "time": times})
    local = quick.db.load("local", frame, step="1h", timezone="Europe/Paris")
    assert [local.step_at(time) for time in ("2012-11-20 10:00", "2012-11-20T10:00Z", times[1])] == [2, 3, 4]
    plain = quick.db.load("plain", frame, step="1h")
    assert "for local ones pass --timezone Europe/Paris" in caplog.text
    assert (plain.step_at("2012-11-20 10:00+01:00"), "WARNING" in caplog.text) == (2, False)
    assert plain.step_at("2012-11-20 10:00") == 3
    assert "has no offset, so it is read as UTC; add one, or load with --timezone Europe/Paris" in caplog.text


def test_day_steps_on_epoch_seconds_start_at_the_first_contact_unless_there_is_a_zone(quick, caplog):
    rows = "a,b,1700000000\nb,c,1700010000\n"
    assert (quick.load(rows, step="1d")[1], quick.start()) == (("b", "c", 1), 1_700_000_000)
    assert "pass --timezone UTC or your own zone" in caplog.text
    caplog.clear()
    assert quick.load(rows, "utc", step="1d", timezone="UTC")[1] == ("b", "c", 2)
    quick.load("a,b,1699920000\n", "midnight", step="1d")
    assert "--timezone" not in caplog.text
    quick.db.derive("g", "h", timezone="UTC")
    assert quick.facts("h") == quick.facts("utc")
    assert quick.record("h").timeline.time(1) == datetime(2023, 11, 14, tzinfo=UTC)


@pytest.mark.parametrize("before", [None, "America/New_York"])
@pytest.mark.parametrize(
    "rows",
    [
        PARIS,
        PARIS.replace("0\n", "0Z\n"),
        "a,b,2024-03-30\nb,c,2024-04-01\n",
        "a,b,1353400000\nb,c,1353500000\n",
    ],
)
def test_derive_in_a_zone_equals_a_load_in_it(quick, rows, before):
    quick.load(rows, timezone=before)
    quick.db.derive("g", "h", timezone="Europe/Paris", step="1d")
    quick.load(rows, "fresh", timezone="Europe/Paris", step="1d")
    assert quick.facts("h") == quick.facts("fresh")


def test_months_from_the_31st_end_with_the_shorter_months(quick):
    contacts = quick.load("a,b,2024-02-28\nb,c,2024-02-29\nc,d,2024-03-31\n", step="1mo", from_="2024-01-31")
    assert [contact[2] for contact in contacts] == [1, 2, 3]


def test_a_graph_loaded_day_first_takes_its_times_that_way(quick):
    rows = "a,b,04/02/2024\nb,c,05/02/2024\nc,d,06/02/2024\n"
    assert quick.load(rows, time_format="day-first", from_="05/02/2024") == [("b", "c", 1), ("c", "d", 2)]
    quick.load(rows, time_format="day-first")
    graph = quick.db.graph("g")
    assert [graph.step_at(time) for time in ("05/02/2024", "2024-02-05", date(2024, 2, 5))] == [2, 2, 2]
    assert graph.reachable("a", from_="05/02/2024").num_rows < graph.reachable("a").num_rows
    assert quick.db.derive("g", "h", from_="05/02/2024", to="05/02/2024").contacts == 1


def test_step_at_takes_any_spelling_of_a_time_of_the_graphs_kind(quick):
    hours = quick.db.load("hours", [(1, 2, "1970-01-02 00:00")], step="1h")
    moments = [
        "1970-01-02T02:59",
        date(1970, 1, 1),
        datetime(1970, 1, 2, 1, tzinfo=UTC),
        np.datetime64("1970-01-03"),
    ]
    assert [hours.step_at(moment) for moment in moments] == [3, -23, 2, 25]
    tenths = quick.db.load("tenths", [("a", "b", 0.1)])
    assert [tenths.step_at(time) for time in (0.3, "0.39", 0)] == [3, 3, 0]
    assert quick.db.load("ms", [("a", "b", 0)], step="1s", time_unit="ms").step_at("1970-01-01T00:00:05") == 6
    for graph, value in ((hours, 5), (tenths, "1970-01-01"), (hours, None)):
        with pytest.raises(InputError):
            graph.step_at(value)
