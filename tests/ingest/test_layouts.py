"""One random network, written in many layouts, gives the same graph or a message that names the cause."""

import csv
import io
import json
from datetime import UTC, datetime, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

import pyarrow as pa
from hypothesis import given
from hypothesis import strategies as st
from pyarrow import parquet

from dbplugin.errors import InputError
from tests.ingest.test_files import tarred, workbook

NEW_YORK = ZoneInfo("America/New_York")
# Shortly before a new month, a new year, a leap day and two changes of the clocks.
STARTS = [
    datetime(*at, tzinfo=UTC)
    for at in [(2024, 1, 31, 22), (2023, 12, 31, 23), (2024, 2, 28, 23), (2024, 11, 3, 5), (2024, 3, 10, 6)]
]


class Spelling(NamedTuple):
    columns: dict
    """For each column's name, a strftime pattern or a function of the instant."""
    options: dict
    """What reads it rightly. Without these, a message may ask for one of them."""


def local(pattern):
    return lambda at: at.astimezone(NEW_YORK).strftime(pattern)


def serial(at):
    return (at - datetime(1899, 12, 30, tzinfo=UTC)) / timedelta(days=1)


PARTS = {"year": "%Y", "month": lambda at: at.month, "day": lambda at: at.day, "hour": "%H", "minute": "%M"}
SPELLINGS = [
    Spelling({"time": "%Y-%m-%dT%H:%M:%SZ"}, {}),
    Spelling({"sent": local("%a, %d %b %Y %H:%M:%S %z (%Z)")}, {}),
    Spelling({"timestamp": lambda at: int(at.timestamp())}, {}),
    Spelling({"ts": lambda at: int(at.timestamp()) * 1000}, {"time_unit": "ms"}),
    Spelling({"date": lambda at: f"{serial(at):.8f}"}, {"time_unit": "excel"}),
    Spelling({"when": "%d/%m/%Y %H:%M"}, {"time_format": "day-first"}),
    Spelling({"time": "%Y%m%d%H%M"}, {"time_format": "%Y%m%d%H%M"}),
    Spelling({"date": "%m/%d/%Y", "time": "%I:%M %p"}, {"time_format": "month-first"}),
    Spelling({"date": "%Y-%m-%d", "time": "%H%M"}, {"time": "date,time"}),
    Spelling({"date": "%Y%m%d", "time": "%H%M%S"}, {"time": "date,time"}),
    Spelling({"date": "%Y-%m-%d", "hour": "%H", "minute": "%M"}, {"time": "date,hour,minute"}),
    Spelling(
        {"date": "%d %b %Y", "seconds": lambda at: at.hour * 3600 + at.minute * 60}, {"time": "date,seconds"}
    ),
    Spelling(
        {
            "date": lambda at: f"{at - timedelta(hours=4):%Y-%m-%d}",
            "time": lambda at: f"{(at.hour - 4) % 24 + 4}:{at:%M}:00",
        },
        {},
    ),
    Spelling(
        {"FL_DATE": "%m/%d/%Y 12:00:00 AM", "CRS_DEP_TIME": "%H%M"},
        {"time": "FL_DATE,CRS_DEP_TIME", "time_format": "month-first"},
    ),
    Spelling(PARTS, {}),
    Spelling({"year": "%Y", "month": "%b", "day": "%d", "clock": "%H:%M"}, {}),
    Spelling({"timestamp": local("%Y-%m-%d %H:%M:%S"), "utc_offset": local("%z")}, {}),
    Spelling(
        {"timestamp": local("%Y-%m-%d %H:%M"), "utc_offset": lambda at: int(local("%z")(at)) // 100},
        {"time": "timestamp,utc_offset"},
    ),
    Spelling({"date": local("%Y-%m-%d"), "time": local("%H:%M"), "tz": local("%z")}, {}),
]
PAIRS = [
    "src dst",
    "Source Target",
    "from to",
    "i j",
    "user_a user_b",
    "from_stop_I to_stop_I",
    "payer payee",
]
DECOYS = {
    "value": lambda row: 900_000_000 - 7 * row,
    "weight": lambda row: row % 3 + 0.5,
    "birth_date": lambda row: f"19{90 - row}-03-14",
    "note": lambda row: 'one, "two"',
}


def delimited(table, separator=",", above="", beyond=()):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows([table[0], *([*row, *beyond] for row in table[1:])])
    return above + text.getvalue()


def columnar(table):
    columns = [pa.array(column) for column in zip(*table[1:], strict=True)]
    parquet.write_table(pa.table(columns, table[0]), buffer := io.BytesIO())
    return buffer.getvalue()


CONTAINERS = [
    delimited,
    lambda table: delimited(table, "\t", "# "),
    lambda table: delimited(table, ";", "Our contacts\n").encode("utf-16"),
    lambda table: delimited(table, beyond=[0.1, -2]),
    lambda table: delimited([*table[:2], table[0], *table[2:]]),
    lambda table: tarred(contacts=delimited(table), README="About"),
    lambda table: "\n".join(json.dumps(dict(zip(table[0], row, strict=True))) for row in table[1:]),
    lambda table: workbook(contacts=table),
    columnar,
]

vertices = st.sampled_from(["ann", "bob", "cy", "di"]), st.integers(1, 5)
minutes = st.integers(0, 200) | st.integers(0, 60 * 24 * 40)
networks = st.one_of(st.lists(st.tuples(ids, ids, minutes), min_size=2, max_size=8) for ids in vertices)


@st.composite
def files(draw, rows):
    """Rows of a source, a target and further named cells, under any names, in any order and container."""
    pair, decoys = draw(st.sampled_from(PAIRS)).split(), draw(st.sets(st.sampled_from(sorted(DECOYS))))
    groups = [[pair[0]], [pair[1]], list(rows[0][2]), *([name] for name in sorted(decoys))]
    header = [name for group in draw(st.permutations(groups)) for name in group]
    records = [
        {pair[0]: u, pair[1]: v} | cells | {name: DECOYS[name](at) for name in decoys}
        for at, (u, v, cells) in enumerate(rows)
    ]
    return draw(st.sampled_from(CONTAINERS))([header, *([row[name] for name in header] for row in records)])


def same_or_told(quick, contents, options, read, expected):
    """With the options, the graph is the expected one. Without them it is too, or a message asks for one."""
    quick.load(contents, directed=True, step="1m", **options)
    assert read() == expected
    if not options:
        return
    try:
        quick.load(contents, directed=True, step="1m")
    except InputError as error:
        told = str(error)
    else:
        told = None if read() == expected else quick.warnings()
    assert told is None or any(f"--{name.replace('_', '-')}" in told for name in options)


@given(st.data(), networks, st.sampled_from(STARTS), st.sampled_from(SPELLINGS))
def test_any_spelling_of_the_times(quick, data, network, start, spelling):
    def cells(at):
        return {
            name: way(at) if callable(way) else at.strftime(way) for name, way in spelling.columns.items()
        }

    contents = data.draw(files([(u, v, cells(start + timedelta(minutes=at))) for u, v, at in network]))
    first = min(at for *_, at in network)
    expected = sorted((u, v, at - first + 1) for u, v, at in network)
    same_or_told(quick, contents, spelling.options, quick.contacts, expected)


@given(
    st.data(),
    st.dictionaries(
        st.tuples(vertices[0], vertices[0]),
        st.tuples(st.integers(0, 9), st.integers(1, 5)),
        min_size=1,
        max_size=5,
    ),
)
def test_any_way_to_say_how_long_contacts_last(quick, data, links):
    def stamp(minute):
        return f"{STARTS[0] + timedelta(minutes=minute):%Y-%m-%d %H:%M}"

    def present():
        return {(u, v, step) for u, v, *steps in quick.contacts() for step in range(steps[0], steps[-1] + 1)}

    option, column = data.draw(
        st.sampled_from([("end", "end"), ("end", "valid_to"), ("length", "duration"), ("action", "event")])
    )
    up, down = data.draw(st.sampled_from([("up", "down"), ("add", "delete"), ("+", "-"), ("ON", "OFF")]))
    rows = []
    for (u, v), (at, length) in links.items():
        value = {"end": stamp(at + length - 1), "length": 60 * length, "action": up}[option]
        rows.append((u, v, {"time": stamp(at), column: value}))
        rows += [(u, v, {"time": stamp(at + length), column: down})] * (option == "action")
    first = min(at for at, _ in links.values())
    expected = {
        (u, v, at - first + 1 + later) for (u, v), (at, length) in links.items() for later in range(length)
    }
    same_or_told(
        quick, data.draw(files(data.draw(st.permutations(rows)))), {option: column}, present, expected
    )
