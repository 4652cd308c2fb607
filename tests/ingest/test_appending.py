"""`--append`, `derive` and following a source all equal one load of everything."""

import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dbplugin.errors import InputError
from dbplugin.ingest import catch_up, fingerprint
from dbplugin.model.record import StoredResult
from dbplugin.model.tables import OPEN_END

HEADER = "src,dst,time,end\n"


def text(rows):
    return HEADER + "".join(
        ",".join("" if cell is None else str(cell) for cell in row) + "\n" for row in rows
    )


@st.composite
def cases(draw):
    """Rows, of which the first is the earliest and is always kept, and options for them."""
    random = draw(st.randoms(use_true_random=True))
    ids = random.choice([[1, 2, 3, 10], [1, 2, 3, 10, "07"]])
    rows = [(1, 2, 5, 5)]
    for _ in range(random.randint(1, 8)):
        time = random.randint(5, 20) + random.choice([0] * 9 + [0.5])
        rows.append((*random.choices(ids, k=2), time, random.choice([None, time, time + 4])))
    choices = {
        "step": [2, 0.5],
        "duration": [3],
        "from_": [4, 4.5],
        "to": [12, 30],
        "vertices": [[1, 2, 3, 4]],
    }
    options = {name: random.choice(values) for name, values in choices.items() if random.random() < 0.4}
    return rows, options | random.choice([{}, {"end": "end"}]), random.randint(1, len(rows) - 1)


def by_definition(rows, end=None, step=None, duration=1, from_=5, to=None, vertices=None):
    rows = [row for row in rows if vertices is None or {*row[:2]} <= {*vertices}]
    step = step or (0.1 if from_ % 1 or any(row[2] % 1 for row in rows) else 1)

    def step_of(time):
        return round((time - from_) * 10) // round(step * 10) + 1

    kept = [row for row in rows if to is None or step_of(row[2]) <= step_of(to)]
    spans = [(src, dst, time, until if end else time) for src, dst, time, until in kept]
    contacts = [
        (str(src), str(dst), step_of(time), OPEN_END if until is None else step_of(until) + duration - 1)
        for src, dst, time, until in spans
    ]
    return sorted(contacts), step_of(to or max(until or time for _, _, time, until in spans))


@settings(max_examples=settings().max_examples // 8)
@given(cases())
def test_append_and_derive_equal_one_load_and_the_definition(bench, case):
    rows, options, cut = case
    contacts = bench.load(text(rows), "whole", **options)
    written = sorted((str(src), str(dst), steps[0], steps[-1]) for src, dst, *steps in contacts)
    assert (written, bench.record("whole").steps) == by_definition(rows, **options)

    bench.db.load("g", bench.file(text(rows[:cut])), replace=True, **options)
    bench.db.load("g", bench.file(text(rows[cut:])), append=True)
    assert bench.meaning() == bench.meaning("whole")

    bench.db.load("g", bench.file(text(rows)), replace=True, end=options.get("end"))
    bench.db.derive("g", "g", replace=True, **options | {"end": None})
    assert bench.meaning()[1] == bench.meaning("whole")[1]
    assert [(str(c[0]), str(c[1]), *c[2:]) for c in sorted(bench.contacts(), key=str)] == [
        (str(c[0]), str(c[1]), *c[2:]) for c in sorted(contacts, key=str)
    ]


def with_result(bench):
    record = bench.record()
    bench.adapter.publish(
        record.revised(results={"reach": StoredResult(record.steps, record.vertices)}), [], record
    )


@pytest.mark.parametrize(
    ("row", "changed_from"), [("1,5,3", 3), ("5,9,9", 6), ("0,0,2", 6), ("1,5,5\n1,5,2", 2), ("", None)]
)
def test_append_marks_the_earliest_changed_step(bench, row, changed_from):
    bench.load("src,dst,time\n1,5,1\n1,5,5\n")
    with_result(bench)
    bench.load(row, append=True)
    assert bench.record().results["reach"].changed_from == changed_from
    assert bench.vertices()[:2] == [1, 5]


def test_later_piece_is_read_like_the_first(bench):
    choices = {"src": "b", "dst": "a", "step": "1d", "from_": "2024-02-01", "directed": True}
    bench.load("when;a;b;n\n13/02/2024;1;2;0\n", append=True, **choices)
    bench.load("01/03/2024;3;4;0\n", append=True)
    bench.load("b,a,when\n6,5,02/03/2024\n9,9,31/01/2024\n", append=True, **choices | {"step": "24h"})
    assert bench.contacts() == [(2, 1, 13), (4, 3, 30), (6, 5, 31)]


def test_another_header_is_not_read_by_position(bench):
    bench.load("src,dst,time\na,b,1\n")
    with pytest.raises(InputError, match="pass --time"):
        bench.load("src,dst,weight\na,b,7\n", append=True)


@pytest.mark.parametrize(
    "options",
    [{"directed": True}, {"step": 2}, {"duration": 2}, {"from_": 0}, {"to": 9}, {"vertices": ["a"]}],
)
def test_append_refuses_other_choices(bench, options):
    bench.load("a,b,1\n")
    with pytest.raises(InputError, match="differs from the choice"):
        bench.load("a,b,2\n", append=True, **options)


def test_origin_never_moves(bench):
    bench.load("a,b,5\n")
    with pytest.raises(InputError, match="line 2: its time is before 5"):
        bench.load("a,b,6\na,c,4\n", append=True)
    assert bench.load("a,b,6\na,c,4\n", append=True, skip_bad_rows=True) == [("a", "b", 1), ("a", "b", 2)]
    assert bench.table("bad_rows")[0]["text"] == "a,c,4"
    with pytest.raises(InputError, match="is not a number"):
        bench.load("a,b,2024-01-01\n", append=True, skip_bad_rows=False)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("1,2,1\n10,2,1\n", "x,2,2\n"),
        ("a,b,1\n", "a,b,1.5\n"),
        ("a,b,2024-03-01\n", "a,b,2024-03-01 06:00\n"),
        ("a,b,2024-03-01 06:00\n", "a,b,2024-03-01 06:00:01\n"),
    ],
)
def test_append_rewrites_where_the_types_must_change(bench, caplog, first, second):
    bench.load("src,dst,time\n" + first + second, "whole")
    bench.load("src,dst,time\n" + first)
    with_result(bench)
    bench.load(second, append=True)
    assert (bench.meaning(), bench.record().results) == (bench.meaning("whole"), {})
    assert "rewritten" in caplog.text


def test_narrow_integers_widen_only_when_they_must(bench):
    bench.load(pa.table({name: pa.array([1], pa.int8()) for name in ("src", "dst", "time")}))
    bench.load("1,2,3\n", append=True)
    assert (bench.record().vertex_type, bench.record().timeline.type) == ("int8", "int8")
    assert bench.load("1,300,300\n", append=True) == [(1, 1, 1), (1, 2, 3), (1, 300, 300)]


def test_derive_inherits_and_switches_off(bench):
    rows = "a,b,2024-03-01 10:00\nb,c,2024-03-01 12:00\nc,d,2024-03-02 00:30\n"
    bench.load(rows, directed=True, strict=True, duration=2, to="2024-03-01 13:00")
    bench.db.derive("g", "h", strict=False)
    assert (bench.record("h").directed, bench.record("h").strict) == (True, False)
    assert bench.meaning("h")[1:] == bench.meaning()[1:]
    with pytest.raises(InputError, match="pass --replace"):
        bench.db.derive("g", "h")
    with pytest.raises(InputError, match="--time does not apply"):
        bench.db.derive("g", "i", time=1)


def test_following_a_growing_file(bench, monkeypatch):
    path = bench.file("src,dst,time\na,b,1\na,b,5\nbad\n", "log1.csv")
    monkeypatch.chdir(bench.folder)
    bench.db.load("g", "log*.csv", skip_bad_rows=True)
    monkeypatch.chdir("/")
    before, seen = bench.record(), fingerprint(bench.record())
    assert (catch_up(bench.adapter, before), bench.record(), fingerprint(before)) == (0, before, seen)

    path.write_text(path.read_text() + "a,b,1\nb,c,2\nbad\nc,d,1")
    assert fingerprint(before) != seen
    assert catch_up(bench.adapter, before) == 2
    path.write_text(path.read_text() + "0\n")
    bench.file("d,e,11\n", "log2.csv")
    assert catch_up(bench.adapter, bench.record()) == 2
    bench.load(bench.folder / "log*.csv", "whole", skip_bad_rows=True)
    assert bench.meaning() == bench.meaning("whole")


def test_following_a_table(bench):
    bench.db.query("CREATE OR REPLACE TABLE met AS SELECT 1 u, 2 v, 1 t, NULL::INT until")
    bench.load(None, table="met", end="until", to=9)
    bench.db.query("INSERT INTO met VALUES (1, 2, 1, 2), (1, 2, 1, NULL), (1, 2, 99, 99)")
    assert [catch_up(bench.adapter, bench.record()) for _ in range(2)] == [2, 0]
    assert bench.contacts() == [(1, 2, 1, 2), (1, 2, 1, OPEN_END), (1, 2, 1, OPEN_END)]
    assert fingerprint(bench.record()) is None


def test_frame_cannot_be_followed(bench):
    bench.load([("a", "b", 1)])
    with pytest.raises(InputError, match="cannot be read again"):
        catch_up(bench.adapter, bench.record())
