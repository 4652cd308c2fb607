"""Times as people record them: over several columns, as serials, with zones, and with open ends."""

from datetime import UTC, date, datetime

import pyarrow as pa
import pytest

from dbplugin.errors import InputError
from dbplugin.model.tables import OPEN_END
from tests.ingest.conftest import rows


def test_year_month_and_day_are_one_date(quick):
    for header in (
        "year,month,day",
        "Jahr,Monat,Tag",
        "y,m,d",
        "yr,mnth,dy",
        "year,month_num,day",
        "year,month,date",
        "dep_year,dep_month,dep_day",
    ):
        contacts = quick.load(rows(f"src,dst,{header} / a,b,2020,1,30 / b,c,2020,2,1"))
        assert (contacts, quick.start()) == ([("a", "b", 1), ("b", "c", 3)], date(2020, 1, 30)), header
    assert quick.load("c,d,2020,3,1\n", append=True)[-1] == ("c", "d", 32)


def test_a_day_that_counts_on_through_the_months_is_the_time(quick):
    assert quick.load(rows("src,dst,year,month,day / a,b,2020,12,365 / b,c,2021,1,400"))[-1] == ("b", "c", 36)


@pytest.mark.parametrize(
    ("columns", "first", "second", "options"),
    [
        ("date,time", "2024-05-01,1715", "2024-05-02,0830", {}),
        ("date,time", "20240501,171500", "20240502,083000", {}),
        ("date,time", "2024-05-01,17h15", "2024-05-02,8h30", {}),
        ("date,time", "2024-05-01,17:15:00", "2024-05-01,32:30:00", {}),
        ("year,month,day,hour,minute", "2024,5,1,17,15", "2024,May,2,8,30", {}),
        ("date,start", "2024-05-01,17:15", "2024-05-02,08:30", {}),
        (
            "date,dep",
            "5/1/2024 12:00:00 AM,1715",
            "5/2/2024 12:00:00 AM,0830",
            {"time": "date,dep", "time_format": "month-first"},
        ),
        ("year,month,day,clock", "2024,5,1,5:15 PM", "2024,5,2,8:30 AM", {}),
        ("a,b,c,d,e", "2024,5,1,17,15", "2024,5,2,8,30", {"time": [3, 4, 5, 6, 7]}),
        ("dep,day,month,year", "1715,1,5,2024", "830,2,5,2024", {"time": "year,month,day,dep"}),
        ("year,doy,hour,min", "2024,122,17,15", "2024,123,8,30", {"time": "year,doy,hour,min"}),
        ("date,seconds", "2024-05-01,62100", "2024-05-02,30600", {"time": "date,seconds"}),
        (
            "date,time",
            "01/05/2024,1715",
            "02/05/2024,830",
            {"time": "date,time", "time_format": "%d/%m/%Y %H%M"},
        ),
        ("date,time", "45413,0.71875", "45414,0.354166667", {"time": "date,time", "time_unit": "excel"}),
        ("time", "45413.71875", "45414.3541666667", {"time_unit": "excel"}),
        ("time", "105241715", "205240830", {"time_format": "%d%m%y%H%M"}),
        ("time", '"Wed, 1 May 2024 17:15:00 +0000 (UTC)"', "02/May/2024:10:30:00 +0200", {}),
    ],
)
def test_the_same_two_times(quick, columns, first, second, options):
    contacts = quick.load(rows(f"src,dst,{columns} / a,b,{first} / b,c,{second}"), **options)
    assert contacts == [("a", "b", 1), ("b", "c", 916)]
    assert quick.start().replace(tzinfo=None) == datetime(2024, 5, 1, 17, 15)
    assert quick.warnings() == ""


@pytest.mark.parametrize(
    ("offsets", "options"),
    [
        (("-04:00", "-05:00"), {}),
        (("-0400", "-0500"), {}),
        (("-4", "-5"), {"time": "timestamp,utc_offset"}),
        (("-240", "-300"), {"time": "timestamp,utc_offset"}),
        (("America/La_Paz", "America/Lima"), {"time": "timestamp,utc_offset"}),
    ],
)
def test_an_offset_in_its_own_column(quick, offsets, options):
    text = "src,dst,timestamp,utc_offset / a,b,2024-11-03 01:50:00,{} / b,c,2024-11-03 01:10:00,{}"
    assert quick.load(rows(text.format(*offsets)), **options) == [("a", "b", 1), ("b", "c", 21)]
    assert quick.start() == datetime(2024, 11, 3, 5, 50, tzinfo=UTC)


def test_ten_past_midnight_as_a_timetable_writes_it(quick):
    for text in ("2024-05-01,24:10:00 / b,c,2024-05-01,23:10:00", "x,24:10:00 / b,c,x,23:10:00"):
        assert quick.load(rows(f"src,dst,date,time / a,b,{text}")) == [("a", "b", 61), ("b", "c", 1)]
    assert quick.load(rows("a,b,2024-05-01 24:10:00 / b,c,2024-05-02 00:11:00"))[-1] == ("b", "c", 2)


def test_a_timetable_without_dates(quick):
    quick.load(rows("from,to,departure,arrival / A,B,08:00,12:00 / B,C,14:00,25:00"), arrival="arrival")
    assert [(row["first_step"], row["arrival_step"]) for row in quick.table("contacts")] == [(1, 5), (7, 18)]


@pytest.mark.parametrize(("date_column", "day"), [("", ""), ("date,", "2024-05-01,")])
def test_a_timetable_that_puts_the_arrival_first(quick, date_column, day):
    header = f"from_stop_id,to_stop_id,{date_column}arrival_time,departure_time"
    quick.load(rows(f"{header} / A,B,{day}12:00,08:00 / B,C,{day}25:00,14:00"), arrival="arrival_time")
    assert [(row["first_step"], row["arrival_step"]) for row in quick.table("contacts")] == [(1, 5), (7, 18)]


def test_typed_parts(quick):
    table = {"src": ["a", "b"], "dst": ["b", "c"], "year": [2020.0, 2020.0], "month": [1, 2], "day": [30, 1]}
    assert quick.load(pa.table(table)) == [("a", "b", 1), ("b", "c", 3)]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("year,month,day / a,b,2020,2,30", {}, r'line 2: "2020 \+ 2 \+ 30" in column "year" \+ .* is not'),
        ("date,hour / a,b,2020-01-01,", {"time": "date,hour"}, 'line 2: column "hour" is empty'),
        ("time,tz / a,b,2020-01-01 10:00,Mars/Base", {"time": "time,tz"}, '"Mars/Base" is no time zone'),
        ("date,dep / a,b,45413,08:30", {"time": "date,dep"}, "pass --time-unit excel"),
        ("month,day / a,b,1,2", {"time": "month,day"}, "does not make one time"),
        ("year,week / a,b,2020,2", {"time": "year,week"}, 'which part of a time column "week" is'),
        ("date,time / a,b,2020-01-01,61000", {"time": "date,time"}, "HHMMSS or seconds since midnight"),
        ("date,time / a,b,2020-01-01,10:00", {"time": "date,clock"}, 'no column "clock" for --time'),
        ("date,time / a,b,1/5/2020,10:00", {"time_format": "%d/%m/%Y"}, "a date of the form %d/%m/%Y"),
        ("time / a,b,2024-03-31 02:30", {"timezone": "Europe/Paris"}, "clocks in Europe/Paris skip"),
    ],
)
def test_parts_that_make_no_time_are_named(quick, text, options, message):
    with pytest.raises(InputError, match=message):
        quick.load(rows(f"src,dst,{text}"), **options)


def test_rows_in_order_tell_the_two_passes_of_an_hour(quick):
    times = ["01:30", "02:50", "02:10", "03:10"]
    lines = [f"{at},9,2024-10-27 {time}\n" for at, time in enumerate(times)]
    assert [step for *_, step in quick.load("".join(lines), timezone="Europe/Paris")] == [1, 81, 101, 161]
    assert quick.warnings() == ""
    assert [step for *_, step in quick.load("".join(lines[::-1]), timezone="Europe/Paris")] == [
        1,
        81,
        41,
        161,
    ]
    assert "comes twice in Europe/Paris" in quick.warnings()


@pytest.mark.parametrize(
    ("start", "end", "markers"),
    [
        (
            "1",
            "3",
            ["Inf", "+inf", "Infinity", "NA", "NaN", "NULL", "None", "\\N", "-", "-1", "9223372036854775807"],
        ),
        (
            "2020-01-01",
            "2020-01-03",
            ["NaT", "infinity", "9999-12-31", "12/31/9999 23:59", "0000-00-00", "ongoing"],
        ),
    ],
)
def test_open_ends_as_other_tools_write_them(quick, start, end, markers):
    lines = [f"{at},20,{start},{marker}\n" for at, marker in enumerate(markers)]
    contacts = quick.load(f"src,dst,start,end\n{''.join(lines)}20,21,{start},{end}\n", end="end")
    assert contacts == [*((at, 20, 1, OPEN_END) for at in range(len(markers))), (20, 21, 1, 3)]


def test_typed_open_ends(quick):
    for start, end, marker in [(1.0, 3.0, float("inf")), (date(2020, 1, 1), date(2020, 1, 3), date.max)]:
        table = {"src": [1, 2], "dst": [2, 3], "start": [start, start], "end": [marker, end]}
        assert quick.load(table, end="end") == [(1, 2, 1, OPEN_END), (2, 3, 1, 3)]


def test_a_table_of_spells_from_r(quick):
    header = '"onset","terminus","tail","head","onset.censored","duration","edge.id"'
    text = rows(f'{header} / "1",-Inf,5,1,2,TRUE,5,1 / "2",3,Inf,2,3,FALSE,7,2 / "3",2,4,3,1,FALSE,2,3')
    assert quick.load(text, end="terminus") == [(1, 2, 1, 4), (2, 3, 2, OPEN_END), (3, 1, 1, 3)]
