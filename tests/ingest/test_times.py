from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import numpy as np
import pyarrow as pa
import pytest

from dbplugin.errors import InputError, LimitError
from dbplugin.ingest.values.times import Spelling, read_texts
from dbplugin.model.tables import OPEN_END


def read(*texts, **spelling):
    scale, ticks, valid = read_texts([pa.array([text]) for text in texts], Spelling(**spelling), "column")
    return [scale.show(int(tick)) if known else None for tick, known in zip(ticks, valid, strict=True)]


def timed(*times):
    return "src\tdst\ttime\n" + "".join(f"a\tb\t{time}\n" for time in times)


def steps(bench, *times, **options):
    return [contact[2] for contact in bench.load(timed(*times), **options)]


@pytest.mark.parametrize(
    "text",
    [
        "2024-03-14T21:05:00",
        "2024-03-14 21:05",
        "2024-03-14T21:05:00.000Z",
        "2024-03-14T23:05:00+02:00",
        "2024-03-14 15:35:00 -0530",
        "2024-03-14 22:05:00+01",
        "20240314T210500Z",
        "2024/3/14 21:05:00 UTC",
        "14.03.2024 21:05",
        "3/14/2024 9:05 PM",
        "3/14/24 21:05",
        "14-Mar-24 21:05",
        "March 14th, 2024 at 9:05 p.m.",
        "Thu, 14 Mar 2024 21:05:00 GMT",
    ],
)
def test_spellings_of_one_instant(text):
    assert read(text) == ["2024-03-14 21:05:00"]


def test_impossible_dates_are_not_rolled_over():
    wrong = ["2023-02-29", "2024-13-01", "2024-01-01 25:00", "2024-01-01 10:00 EST", "31 Foo 2024", "12"]
    assert read("2024-02-29", *wrong) == ["2024-02-29", *[None] * len(wrong)]


def test_order_of_day_and_month_comes_from_the_whole_column():
    assert read("01/02/2024", "13/02/2024")[0] == "2024-02-01"
    assert read("01/02/2024", "02/13/2024")[0] == "2024-01-02"
    assert read("01/02/2024", time_format="month-first") == ["2024-01-02"]
    assert read("01022024", "30022024", time_format="%d%m%Y") == ["2024-02-01", None]
    for texts in (["01/02/2024"], ["13/02/2024", "14/02/2024", "02/13/2024"], ["13/02/24"]):
        with pytest.raises(InputError, match="--time-format"):
            read(*texts)


def test_numbers_are_exact():
    assert read("-1.5", "+.25", "1e3", "1.5E-3", "x", "1700000000.123456789") == [
        *("-1.5", "0.25", "1000", "0.0015", None, "1700000000.123456789")
    ]
    assert read("1,5", "1.234,5", "1.234") == ["1.5", "1234.5", "1234"]
    assert read("1,082,040,961", "1,234", "1 000") == ["1082040961", "1234", "1000"]
    assert read("1,234", decimal=",") == ["1.234"]
    for text, usual in (("1,234", "."), ("1.234", None)):
        with pytest.raises(InputError, match="--decimal"):
            read(text, usual_decimal=usual)
    with pytest.raises(LimitError, match="18 digits"):
        read("12345678901.123456789012")


@pytest.mark.parametrize(
    ("times", "options", "expected", "start"),
    [
        ([100, 102, 103], {}, [1, 3, 4], 100),
        ([10, 3], {}, [1, 8], 3),
        ([0, 5], {"step": 5}, [1, 2], 0),
        ([-7, -3, -2], {"step": "5"}, [1, 1, 2], -7),
        ([1082040961, 1098777142], {}, [1, 16736182], 1082040961),
        ([0.1, 0.3, 0.7], {"step": 0.1}, [1, 3, 7], 0.1),
        ([0.25, 1], {}, [1, 76], 0.25),
        ([0, 0.1 + 0.2, 1000.1], {"step": 0.1}, [1, 4, 10002], 0),
        ([1, 2], {"step": 0.5}, [1, 3], 1),
        (["2024-03-14", "2024-03-16"], {}, [1, 3], date(2024, 3, 14)),
        (["2024-03-14", "2024-03-18"], {"step": "1w"}, [1, 2], date(2024, 3, 11)),
        (["2024-03-14", "2024-03-15"], {"step": "12h"}, [1, 3], datetime(2024, 3, 14)),
        (["1969-12-31 23:00", "1970-01-01 01:00"], {"step": "1d"}, [1, 2], datetime(1969, 12, 31)),
        (["2024-03-14 10:00", "2024-03-14 12:00"], {}, [1, 3], datetime(2024, 3, 14, 10)),
        (
            ["2024-03-14 10:02:30", "2024-03-14 10:07"],
            {"step": timedelta(minutes=5)},
            [1, 2],
            datetime(2024, 3, 14, 10, 2),
        ),
        (["2024-03-14T01:00+02:00"], {"step": "1 day"}, [1], datetime(2024, 3, 13, tzinfo=UTC)),
        ([20240228, 20240301], {"time_format": "%Y%m%d"}, [1, 3], date(2024, 2, 28)),
        ([86_400, 3 * 86_400], {"from_": date(1970, 1, 1), "step": "1d"}, [2, 4], 0),
    ],
)
def test_steps(bench, times, options, expected, start):
    assert steps(bench, *times, **options) == expected
    assert (bench.record().steps, bench.start()) == (expected[-1], start)


def test_nanoseconds_in_text(bench):
    assert steps(bench, "2024-03-14 10:00:00.000000001", "2024-03-14 10:00:00.000000004") == [1, 4]


def test_date_and_time_of_day_in_two_columns(bench):
    assert bench.load("a b 2024-03-14 10:00\na b 2024-03-14 12:00\n") == [("a", "b", 1), ("a", "b", 3)]
    assert bench.load("date,time,src,dst\n2024-03-14,23:00,a,b\n2024-03-15,01:00,a,b\n")[1] == ("a", "b", 3)


@pytest.mark.parametrize(("unit", "factor"), [("ms", 10**3), ("us", 10**6), ("ns", 10**9)])
def test_epoch_units_are_never_taken_for_seconds(bench, unit, factor):
    seconds = [1_700_000_000, 1_700_086_399, 1_700_086_400]
    times = [time * factor for time in seconds]
    assert steps(bench, *times, step="1d", time_unit=unit) == steps(bench, *seconds, step="1d") == [1, 1, 2]
    with pytest.raises(InputError, match=f"--time-unit {unit}"):
        steps(bench, *times, step="1d")


def test_ends_durations_and_the_window(bench, caplog):
    rows = "src,dst,time,end\na,b,1,1\nc,d,2,8\ne,f,9,9\ng,h,3,\ni,j,15,99\nk,l,16,16\n"
    assert bench.load(rows, end="end")[:2] == [("a", "b", 1), ("c", "d", 2, 8)]
    assert bench.load(rows, end="end", from_=10, to=14, step=2, duration=2) == [
        ("c", "d", 1),
        ("e", "f", 1),
        ("g", "h", 1, OPEN_END),
        ("i", "j", 3, 46),
    ]
    assert (bench.record().steps, bench.record().contacts, bench.record().vertices) == (3, 4, 8)
    assert "dropped 1 row before --from" in caplog.text
    assert "dropped 1 row after --to" in caplog.text
    bench.load(rows, duration=5)
    assert bench.record().steps == 16


def test_hint_of_a_wider_step(bench, caplog):
    steps(bench, "2024-03-14 10:00:20", "2024-03-14 10:01:00", "2024-03-14 10:01:20")
    assert "the width is 1s" in caplog.text
    assert "--step 20s" in caplog.text


@pytest.mark.parametrize(
    ("times", "options", "message"),
    [
        (["2024-03-14 10:00"], {"step": 5}, "needs a unit"),
        (["2024-03-14"], {"step": "1M"}, "months"),
        (["2024-03-14"], {"from_": "yesterday"}, "--from"),
        (["2024-03-14"], {"time_unit": "ms"}, "--time-unit"),
        (["2024-03-14"], {"time_format": "YYYY-MM-DD"}, "strptime"),
        ([1], {"step": 0}, "above 0"),
        ([1], {"from_": 5, "to": 2}, "before the first step"),
        ([1, 2], {"from_": 5}, "the times run from 1 to 2"),
        ([20240228, 20240301], {"step": "1d"}, "%Y%m%d"),
        ([0, 2**60], {}, "wider --step"),
        ([-(2**62) - 5, 2**62], {"step": 2**40}, "18 digits"),
        ([2**64], {}, "18 digits"),
    ],
)
def test_refusals(bench, times, options, message):
    with pytest.raises(InputError, match=message):
        steps(bench, *times, **options)


@pytest.mark.parametrize(
    ("kind", "times"),
    [
        (pa.int16(), [5, 7]),
        (pa.float32(), [0.1, 0.3]),
        (pa.decimal128(30, 18), [Decimal("100.1"), Decimal("100.3")]),
        (pa.date32(), [date(2024, 3, 1), date(2024, 3, 3)]),
        (pa.timestamp("ns"), [datetime(2024, 3, 1, 1), datetime(2024, 3, 1, 3)]),
        (pa.timestamp("s", "Asia/Tokyo"), [datetime(2024, 3, 1, h, tzinfo=UTC) for h in (1, 3)]),
    ],
    ids=str,
)
def test_typed_times_come_back_as_they_were(bench, kind, times):
    assert bench.load(pa.table({"u": [1, 1], "v": [2, 2], "t": pa.array(times, kind)})) == [
        (1, 2, 1),
        (1, 2, 3),
    ]
    assert bench.record().timeline.times([1, 3]).to_pylist() == times


def test_doubles_of_any_size_share_one_scale(bench):
    times = np.sort(np.random.default_rng(0).uniform(0, 1, 50) ** 8 * 10**6)
    table = pa.table({"u": [1] * 50, "v": [2] * 50, "t": times})
    contacts = bench.load(pa.Table.from_batches(table.to_batches(5)), step=1, from_=0)
    assert [step for _, _, step in contacts] == (times // 1 + 1).tolist()
