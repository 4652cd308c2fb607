"""`--append` and `derive` both equal one load of everything."""

import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dbplugin.errors import InputError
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
def test_append_and_derive_equal_one_load_and_the_definition(quick, case):
    rows, options, cut = case
    contacts = quick.load(text(rows), "whole", **options)
    written = sorted((str(src), str(dst), steps[0], steps[-1]) for src, dst, *steps in contacts)
    assert (written, quick.record("whole").steps) == by_definition(rows, **options)

    quick.db.load("g", quick.file(text(rows[:cut])), replace=True, **options)
    quick.db.load("g", quick.file(text(rows[cut:])), append=True)
    assert quick.meaning() == quick.meaning("whole")

    quick.db.load("g", quick.file(text(rows)), replace=True, end=options.get("end"))
    quick.db.derive("g", "g", replace=True, **options | {"end": None})
    assert quick.meaning()[1] == quick.meaning("whole")[1]
    assert [(str(c[0]), str(c[1]), *c[2:]) for c in sorted(quick.contacts(), key=str)] == [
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


def test_appending_what_is_stored_already_is_warned_of(bench, caplog):
    bench.db.query("CREATE OR REPLACE TABLE e AS SELECT range u, range + 1 v, range t FROM range(3)")
    bench.load(None, table="e")
    bench.db.query("DELETE FROM e; INSERT INTO e VALUES (7, 8, 2)")
    bench.load(None, table="e", append=True)
    bench.load([(0, 1, 0), (5, 6, 1), (6, 7, 1)], append=True)
    assert "WARNING" not in caplog.text
    bench.db.query("INSERT INTO e VALUES (8, 9, 3)")
    assert len(bench.load(None, table="e", append=True)) == 9
    assert 'graph "g" had 1 of these 2 rows already, and now holds it twice' in caplog.text
    bench.load("a,b,1\nb,c,2\n")
    bench.load("a,b,1\nb,c,2\nc,d,3\n", append=True)
    assert "had 2 of these 3 rows already" in caplog.text


def test_an_append_that_turns_watch_to_another_source_says_so(bench, caplog):
    bench.load("a,b,1\n")
    bench.load("a,b,2\n", append=True, skip_bad_rows=True)
    assert "watch" not in caplog.text
    bench.db.query("CREATE OR REPLACE TABLE e AS SELECT 1 u, 2 v, 1 t")
    bench.load(None, table="e")
    bench.load(None, query="SELECT 2 u, 3 v, 2 t", append=True)
    assert 'watch now follows the query for graph "g", and no longer table "e"' in caplog.text


def test_an_appended_contact_without_a_start_begins_with_the_graph(bench):
    bench.load(HEADER + "a,b,3,4\n", end="end")
    assert bench.load("b,c,-inf,7\n", append=True) == [("a", "b", 1, 2), ("b", "c", 1, 5)]
