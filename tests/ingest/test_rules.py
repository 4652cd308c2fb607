"""`--arrival`, `--max-wait`, `--keep` and `--where`, in load, derive and append."""

import subprocess
import sys
import uuid
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal

import numpy as np
import pyarrow as pa
import pytest

from dbplugin.errors import InputError
from dbplugin.ingest.pipeline import batching
from dbplugin.model.timeline import Timeline
from dbplugin.runtime.ahead import made_ahead

TRIPS = "src,dst,time,lands,fare\na,b,1,4,10.5\nb,c,3,3,20\nb,c,5,9,\n"


def view(bench, columns, name="g"):
    rows = bench.db.query(f"SELECT {columns} FROM tg.{name}_contacts ORDER BY ALL").to_pylist()
    return [tuple(row.values()) for row in rows]


def test_a_trip_is_present_when_it_leaves_and_the_steps_cover_its_arrival(bench):
    bench.load(TRIPS, arrival="lands", keep="fare")
    assert view(bench, "step, last_step, arrival_step, fare") == [
        (1, 1, 4, 10.5),
        (3, 3, 3, 20),
        (5, 5, 9, None),
    ]
    assert (bench.record().steps, bench.record().travels) == (9, True)
    bench.load(TRIPS, arrival="lands", from_=2, to=6)
    assert (view(bench, "step, arrival_step"), bench.record().steps) == ([(2, 2), (4, 8)], 5)


@pytest.mark.parametrize("first", [{"end": "lands"}, {"keep": "lands"}, {"arrival": "lands", "step": 3}])
def test_derive_takes_arrivals_from_an_end_or_a_kept_column(bench, first):
    bench.load(TRIPS + "c,d,9,12,1\n", "whole", arrival="lands", step=2)
    bench.load(TRIPS, **first)
    bench.db.derive("g", "h", arrival="lands", step=2)
    bench.load("c,d,9,12,1\n", "h", append=True)
    assert view(bench, "src, step, arrival_step", "h") == view(bench, "src, step, arrival_step", "whole")
    assert bench.meaning("h") == bench.meaning("whole")


@pytest.mark.parametrize(
    ("wait", "step", "steps"),
    [
        (3, "1h", 3),
        ("0", "1h", 0),
        ("48h", "1h", 48),
        ("90m", "1h", 1),
        (timedelta(days=2), "5h", 9),
        ("none", "1h", None),
    ],
)
def test_waiting_limit_is_rounded_down_to_steps(bench, wait, step, steps):
    bench.load("a,b,1700000000\nb,c,1700090000\n", max_wait=wait, step=step)
    assert bench.record().max_wait == steps


def test_a_limit_in_real_time_stays_that_long(bench):
    bench.load("a,b,2024-03-01\nb,c,2024-03-05\n", max_wait="2d")
    bench.db.derive("g", "h", step="12h")
    bench.db.derive("g", "free", max_wait="none")
    bench.load("c,d,2024-03-06 07:00\n", append=True, max_wait="48h")
    assert [bench.record(name).max_wait for name in ("g", "h", "free")] == [48, 4, None]


@pytest.mark.parametrize(
    ("cells", "kind", "values"),
    [
        ("1|-2|", "int64", [1, -2, None]),
        ("1|NA|2.50", "double", [1, None, 2.5]),
        ("007|8|9", "string", ["007", "8", "9"]),
        ("+331|+332|+333", "string", ["+331", "+332", "+333"]),
        ("1,5|2|1.000,25", "double", [1.5, 2, 1000.25]),
        ("1,234.5|2|3", "double", [1234.5, 2, 3]),
        ("1,234|2|3", "string", ["1,234", "2", "3"]),
        (f"{10**20}|1|2", "decimal(38,0)", [10**20, 1, 2]),
        ("true|FALSE|", "bool", [True, False, None]),
        ("2024-01-02||", "date", [date(2024, 1, 2), None, None]),
        ("2024-01-02 03:00||", "timestamp", [datetime(2024, 1, 2, 3), None, None]),
        ("2024-01-02T03:00+01:00||", "timestamptz", [datetime(2024, 1, 2, 2, tzinfo=UTC), None, None]),
        ("NA|FR|it's", "string", ["NA", "FR", "it's"]),
        ("||", "string", [None] * 3),
    ],
)
def test_kept_text_gets_the_type_that_it_spells(bench, cells, kind, values):
    rows = "".join(f"a;b;{at};{cell}\n" for at, cell in enumerate(cells.split("|")))
    bench.load("src;dst;time;x\n" + rows, keep="X")
    assert (bench.record().kept, [row[1] for row in view(bench, "step, x")]) == ({"x": kind}, values)


def test_typed_columns_keep_their_types(bench):
    values = {
        "int8": pa.array([1], pa.int8()),
        "string": pa.array(["12"], pa.large_string()).dictionary_encode(),
        "decimal(5,2)": pa.array([Decimal("1.50")], pa.decimal128(5, 2)),
        "timestamptz": pa.array([0], pa.timestamp("s", "Europe/Paris")),
        "timestamp_ns": pa.array([1], pa.timestamp("ns")),
        "duration": pa.array([timedelta(hours=1)]),
        "time": pa.array([time(8)]),
        "uuid": pa.array([uuid.UUID(int=5).bytes], pa.uuid()),
    }
    columns = {f"of {kind}": column for kind, column in values.items()}
    bench.load(pa.table({"src": [1], "dst": [2], "time": [3], **columns}), keep=list(columns))
    assert list(bench.record().kept.values()) == list(values)


@pytest.mark.parametrize(
    ("first", "second"),
    [("1", "2.5"), ("2.5", "1"), ("1", "x"), ("x", "1"), ("", "1"), ("1", ""), ("1", "NA")],
)
def test_a_kept_column_in_pieces_is_as_if_loaded_at_once(bench, first, second):
    pieces = f"src,dst,time,x\na,b,1,{first}\n", f"a,b,2,{second}\n"
    bench.load("".join(pieces), "whole", keep="x")
    bench.load(pieces[0], keep="x")
    bench.load(pieces[1], append=True)
    assert (bench.record().kept, view(bench, "*")) == (bench.record("whole").kept, view(bench, "*", "whole"))


def test_where_reads_any_column_and_holds_for_later_rows(bench, caplog):
    assert bench.load(TRIPS, where="FARE > 15 OR src = 'a' AND time > 1") == [("b", "c", 1)]
    assert "dropped 2 rows for which --where does not hold" in caplog.text
    assert bench.load("x,y,1,1,3\nc,d,4,4,99\nc,d,5,5,\n", append=True) == [("b", "c", 1), ("c", "d", 2)]


def test_dates_that_are_written_like_the_times_are_dates_to_where_and_keep(bench):
    rows = "src,dst,time,due\na,b,13/02/2024,1 Mar 2024\nb,c,05/03/2024,NA\n"
    assert bench.load(rows, where="time > '2024-03-01'") == [("b", "c", 1)]
    assert bench.load("c,d,01/02/2024,\nc,d,06/03/2024,\n", append=True) == [("b", "c", 1), ("c", "d", 2)]
    bench.load(rows, time="time", keep="due")
    assert view(bench, "due") == [(date(2024, 3, 1),), (None,)]
    bench.load("src,dst,time,due\na,b,1,05/03/2024\n", time="time", where="due < '1'")
    assert '"due" holds text such as "05/03/2024", which --where orders by its characters' in bench.warnings()


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("fare > 1", 'holds text such as "about 3": correct that, or write TRY_CAST'),
        ("to = 'b'", "double quotes"),
    ],
)
def test_where_says_what_stands_in_its_way(bench, where, message):
    text = "from,to,time,fare\na,b,1,2\nb,c,2,about 3\n"
    with pytest.raises(InputError, match=message):
        bench.load(text, where=where)
    assert bench.load(text, where="""TRY_CAST("fare" AS DOUBLE) > 1 AND "to" = 'b'""") == [("a", "b", 1)]


def test_labels_of_nodes_are_not_ignored_in_silence(bench):
    bench.load(TRIPS, label=["Person", "Place"], key="id")
    assert "they have no effect here" in bench.warnings()


def test_where_of_derive_narrows_the_graphs_own(bench):
    bench.load(TRIPS, keep="fare,lands", where="fare IS NOT NULL -- paid")
    bench.db.derive("g", "h", where="lands < 4", keep="fare")
    assert bench.load("c,d,6,3,\nc,d,7,9,1\nc,d,8,3,1\n", "h", append=True) == [("b", "c", 3), ("c", "d", 8)]
    assert bench.record("h").kept == {"fare": "double"}


def test_rows_that_where_leaves_out_need_not_be_readable(bench):
    rows = TRIPS + "c,d,cancelled,,0\nc,d,7,,0\n"
    assert len(bench.load(rows, arrival="lands", where="lands IS NOT NULL")) == 3


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"arrival": "lands", "end": "lands"}, "--end and --arrival exclude each other"),
        ({"arrival": "lands", "duration": 2}, "--arrival and --duration exclude"),
        ({"arrival": "lends"}, 'no column "lends" for --arrival'),
        ({"arrival": "fare"}, "line 4: its arrival is empty"),
        ({"time": "lands", "arrival": "time"}, "line 2: it arrives before it leaves"),
        ({"max_wait": -1}, '--max-wait "-1" is not a length'),
        ({"max_wait": 1.5}, '--max-wait "1.5" is not a length'),
        ({"max_wait": "1mo"}, "months differ in length"),
        ({"keep": "fair"}, 'no column "fair" for --keep; its columns are "src"'),
        ({"keep": "Time"}, 'cannot store a column as "time"'),
        ({"where": "fair > 1"}, 'names "fair", which is no column'),
        ({"where": "fare > 99"}, "holds for no contact"),
        ({"where": "fare >"}, "is not SQL"),
        ({"shuffle": "times"}, "use derive"),
        ({"timezone": "Paris"}, "--timezone takes an IANA time zone"),
        *(
            ({"append": True, name: value}, f"--{name.replace('_', '-')} differs from the choice")
            for name, value in {
                "arrival": "lands",
                "length": 4,
                "max_wait": 1,
                "keep": "fare",
                "where": "true",
                "timezone": "UTC",
            }.items()
        ),
    ],
)
def test_a_bad_option_gets_one_line_and_changes_nothing(bench, options, message):
    bench.load(TRIPS)
    before = bench.record()
    with pytest.raises(InputError, match=message) as caught:
        bench.load(TRIPS, **options)
    assert ("\n" in str(caught.value), bench.record()) == (False, before)


@pytest.mark.parametrize(
    ("loaded", "options", "message"),
    [
        ({}, {"where": "fare > 1"}, "keeps no column: load it with --keep"),
        ({"keep": "lands"}, {"where": "fare > 1"}, 'the columns are "lands"'),
        ({"keep": "fare"}, {"where": "fare > 99"}, "holds for no contact"),
        ({}, {"arrival": "lands"}, 'keeps no column "lands"'),
        ({"keep": "fare"}, {"arrival": "fare"}, 'in 1 contact, "fare" is empty'),
        ({"keep": "lands", "duration": 2}, {"arrival": "lands"}, "cannot have an arrival"),
        ({"arrival": "lands"}, {"duration": 2}, "--duration does not apply"),
        ({}, {"length": "fare"}, "--length does not apply"),
    ],
)
def test_derive_refuses_what_the_stored_rows_cannot_give(bench, loaded, options, message):
    bench.load(TRIPS, **loaded)
    with pytest.raises(InputError, match=message):
        bench.db.derive("g", "h", **options)
    assert bench.record("h") is None


@pytest.mark.parametrize("times", [sorted, list, lambda times: [time * 2**45 for time in times]])
def test_batches_hold_every_row_in_the_order_of_the_steps(monkeypatch, times):
    monkeypatch.setattr(batching, "BATCH_ROWS", 7)
    random = np.random.default_rng(0)
    time, chosen = np.array(times(random.integers(0, 200, 1000))), random.random(1000) < 0.8
    tasks = batching.in_batches(time, chosen, Timeline("int64", 0, 1), int(time.max()) + 1)
    order = np.concatenate(list(made_ahead(lambda indexes: indexes(), tasks)))
    assert order.tolist() == sorted(np.flatnonzero(chosen), key=time.__getitem__)


def test_the_load_command_does_not_import_the_algorithms(bench):
    call = ["load", ":memory:", "g", str(bench.file(TRIPS))]
    script = f"import sys; from dbplugin import cli; sys.exit(cli.run({call!r}) or 'numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, check=False).returncode == 0
