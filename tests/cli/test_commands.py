import csv
import io
import json
import os
import pty
import subprocess
import sys
import threading

import duckdb
import pytest

from dbplugin import cli
from dbplugin.runtime.progress import track
from tests.command import attempt, dbplugin, rows

CONTACTS = "src,dst,time\na,b,1\nb,c,2\na,b,4\n"


@pytest.fixture
def file(tmp_path):
    (tmp_path / "contacts.csv").write_text(CONTACTS)
    return tmp_path / "contacts.csv"


@pytest.fixture
def db(new_target, file):
    db = new_target("duckdb")
    dbplugin("load", db, "g", file)
    return db


def test_every_command_on_every_engine(target, file, new_target):
    assert (
        dbplugin("load", target, "g", file) == "g: 3 vertices, 3 contacts, 4 steps; undirected, non-strict\n"
    )
    answers = json.loads(dbplugin("analyze", target, "g", "--json"))
    assert answers["parameters"]["connected_at"]["value"] == 4
    assert answers["parameters"]["connected_at"]["witness"] == {
        "src": "c",
        "dst": "a",
        "first_step": 1,
        "last_step": 3,
    }
    dbplugin("derive", target, "g", "wide", "--step", "4", "--directed")
    listed = json.loads(dbplugin("list", target, "--json"))
    assert [(row["graph"], row["steps"], row["directed"]) for row in listed] == [
        ("g", 4, False),
        ("wide", 1, True),
    ]
    hops = json.loads(dbplugin("journey", target, "g", "c", "a", "--json"))
    assert [(hop["src"], hop["dst"], hop["step"]) for hop in hops] == [("c", "b", 2), ("b", "a", 4)]
    other = new_target("duckdb")
    dbplugin("copy", target, "g", other)
    assert rows(other, "SELECT count(*) AS pairs, sum(arrival_step) AS total FROM tg.g_closure") == [
        {"pairs": 6, "total": 12}
    ]
    dbplugin("drop", target, "g")
    assert [row["graph"] for row in json.loads(dbplugin("list", target, "--json"))] == ["wide"]


def test_a_null_answer_names_the_pair_the_share_and_what_to_try(file):
    summary = " ".join(dbplugin("run", file, "--directed").split())
    assert '"b" never reaches "a".' in summary
    assert "3 of 6 ordered pairs (50%)" in summary
    assert "--undirected" in summary


def test_no_journey_is_an_answer(db):
    assert (
        dbplugin("journey", db, "g", "c", "a", "--to", "3")
        == 'There is no journey from "c" to "a" with --to 3.\n'
    )
    assert json.loads(dbplugin("journey", db, "g", "c", "a", "--from", "3", "--json")) == []


def test_a_journey_to_itself_is_a_cycle(db):
    hops = json.loads(dbplugin("journey", db, "g", "c", "c", "--json"))
    assert [(hop["src"], hop["dst"], hop["step"]) for hop in hops] == [("c", "b", 2), ("b", "c", 2)]
    assert (
        dbplugin("journey", db, "g", "c", "c", "--from", 3)
        == 'There is no cycle through "c" with --from 3.\n'
    )


def test_reachable_takes_the_rule_of_one_question(db):
    def found(*arguments):
        return {
            row.pop("vertex"): min(row.values())
            for row in json.loads(dbplugin("reachable", db, "g", *arguments, "--json"))
        }

    assert found("c") == {"a": 4, "b": 2}
    assert found("c", "--max-wait", 1) == found("c", "--max-hops", 1) == found("c", "--to", 3) == {"b": 2}
    assert found("c", "--backward") == {"a": 1, "b": 2}
    assert found("a", "c", "--from", 2) == {"b": 2}
    assert dbplugin("reachable", db, "g", "c", "--to", 2, "--csv").splitlines() == [
        "vertex,arrival_step,arrival_time",
        "b,2,2",
    ]


def test_a_parameter_from_a_file_is_stored(db, tmp_path):
    (tmp_path / "mine.py").write_text(
        "import dbplugin\n"
        "busy = dbplugin.Parameter('min', lambda s: len(s.edges), int.__add__, lambda n: n >= 2, name='busy')"
    )
    assert "busy" in dbplugin("analyze", db, "g", "--parameter", f"{tmp_path}/mine.py:busy")
    assert rows(db, "SELECT value FROM tg.g_parameters WHERE parameter = 'busy'") == [{"value": 3}]
    assert "choose from busy" in attempt("analyze", db, "g", "--parameter", f"{tmp_path}/mine.py:idle").err


def test_parameters_without_a_name_are_stored_under_their_variables(db, tmp_path):
    (tmp_path / "mine.py").write_text(
        "import dbplugin\n"
        "one = dbplugin.Parameter('min', lambda s: len(s.edges), int.__add__, lambda n: n >= 1)\n"
        "two = dbplugin.Parameter('min', lambda s: len(s.edges), int.__add__, lambda n: n >= 2)"
    )
    for name in "one", "two":
        dbplugin("analyze", db, "g", "--only", "reach", "--parameter", f"{tmp_path}/mine.py:{name}")
    stored = rows(db, "SELECT parameter, value FROM tg.g_parameters ORDER BY value")
    assert stored == [{"parameter": "one", "value": 2}, {"parameter": "two", "value": 3}]


def test_a_log_gets_progress_lines(db, monkeypatch):
    told = threading.Event()
    monkeypatch.setattr("dbplugin.cli.progress.LINE_SECONDS", 0.01)
    monkeypatch.setattr(
        "dbplugin.cli.progress.tell",
        lambda line: print(line, file=sys.stderr) or ("50%" in line and told.set()),
    )

    def long_work(*_, **__):
        with track("analyzing"), track("sweeping", 4) as advance:
            advance(2)
            assert told.wait(60)
        raise KeyboardInterrupt

    monkeypatch.setattr("dbplugin.graph.Graph.analyze", long_work)
    assert "analyzing: sweeping 50% (" in attempt("analyze", db, "g").err


def test_load_prints_its_counts_once(db, file):
    status, out, err = attempt("load", db, "g", file, "--append")
    assert (status, out) == (0, "g: 3 vertices, 6 contacts, 4 steps; undirected, non-strict\n")
    appended, repeated = err.splitlines()[1:]
    assert appended == "appended 3 contacts" and "had 3 of these 3 rows already" in repeated
    assert "vertices" not in attempt("load", db, "h", file).err


def test_a_forgotten_graph_name_does_not_swallow_the_first_file(db, file):
    second = file.with_name("more.csv")
    second.write_text(CONTACTS)
    status, _, err = attempt("load", db, file, second)
    assert status == 2
    assert "load DB GRAPH FILE" in err


def test_query_prints_dates_that_python_cannot_hold(db):
    text = "SELECT 'infinity'::DATE AS a, '-infinity'::TIMESTAMP AS b, DATE '10000-01-01' AS c"
    assert rows(db, text) == [{"a": "infinity", "b": "-infinity", "c": "10000-01-01"}]


def test_query_writes_and_has_the_functions(db):
    dbplugin("query", db, "CREATE TABLE mine AS SELECT 'c' AS who")
    assert rows(db, "SELECT tg_earliest_arrival('g', who, 'a', 1) AS step FROM mine") == [{"step": 4}]


def test_generate_prints_what_it_would_store(tmp_path, db):
    shape = ["erdos-renyi", "--vertices", 30, "--steps", 5, "--degree", 1, "--presence", 0.1]
    (tmp_path / "made.csv").write_text(dbplugin("generate", *shape))
    dbplugin("load", db, "printed", tmp_path / "made.csv")
    dbplugin("generate", *shape, "--db", db, "--graph", "stored")
    for view in ("edges", "vertices", "steps"):
        assert rows(db, f"FROM tg.printed_{view} ORDER BY ALL") == rows(
            db, f"FROM tg.stored_{view} ORDER BY ALL"
        )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["analyze", "other"], 'there is no graph "other"; choose from "g"'),
        (["analyze", "g", "--only", "size"], "choose from interval_connectivity"),
        (["analyze", "g", "--kmin", "two"], "--kmin"),
        (["analyze", "g", "--memory", "lots"], "512MB"),
        (["analyze", "g", "--fast"], "dbplugin analyze --help"),
        (["query", "SELEKT 1"], "syntax error"),
        (["query", "SELECT 1", "--csv", "--json"], "exclude each other"),
        (["journey", "g", "a", "z"], 'no vertex "z"'),
        (["journey", "g", "a", "b", "--from", "9"], "leave no step"),
        (["reachable", "g"], "VERTEX"),
        (["reachable", "g", "a", "--max-wait", "soon"], "--max-wait"),
        (["reachable", "g", "a", "--max-hops", "0"], "at least 1"),
        (["reachable", "g", "a", "--where", "amount > 1"], "--keep"),
        (["reachable", "g", "a", "--show-query", "--max-hops", "2"], "cannot honour --max-hops"),
        (["reachable", "g", "a", "--show-query", "--json"], "leave out --csv and --json"),
        (["analyze", "g", "--parameter", "mine.py"], "FILE.py:NAME"),
        (["analyze", "g", "--only", "index"], "neo4j only"),
    ],
)
def test_a_bad_call_is_one_line_and_exit_2(db, arguments, message):
    status, out, err = attempt(arguments[0], db, *arguments[1:])
    assert (status, out, len(err.splitlines())) == (2, "", 1)
    assert message in err


def test_a_traceback_needs_debug(db):
    assert "Traceback" in attempt("analyze", db, "other", "--debug").err


def test_a_password_is_never_echoed(db):
    err = attempt("list", db, "postgresql://user:hunter2@127.0.0.1/db").err
    assert "user:***@" in err
    assert "hunter2" not in err


@pytest.mark.parametrize(
    "arguments",
    [
        ["list"],
        ["query", "SELECT 1"],
        ["analyze", "g"],
        ["drop", "g"],
        ["derive", "g", "h"],
        ["journey", "g", "a", "b"],
        ["reachable", "g", "a"],
        ["report", "g"],
        ["watch", "g"],
        ["load", "g", "--table", "t"],
        ["load", "g", "missing.csv"],
    ],
)
@pytest.mark.parametrize("engine", ["duckdb", "sqlite"])
def test_a_mistyped_path_creates_no_file(new_target, tmp_path, engine, arguments):
    assert attempt(arguments[0], new_target(engine), *arguments[1:]).status == 2
    assert list(tmp_path.iterdir()) == []


def test_names_stay_text_on_the_terminal(tmp_path):
    (tmp_path / "odd.csv").write_text("src,dst,time\n[bold]x[/],\x1b[2Jy,1\nz,z,1\n")
    status, out, err = attempt("run", tmp_path / "odd.csv", "--db", tmp_path / "odd.duckdb")
    out += dbplugin("query", tmp_path / "odd.duckdb", "FROM tg.odd_vertices")
    assert status == 0
    assert "\x1b" not in out + err
    assert "[bold]x[/]" in out
    assert r"\x1b[2Jy" in out


def test_csv_hands_a_spreadsheet_no_formula(db):
    text = """SELECT '=1+1' AS "@a", ' +x' AS b, '-5' AS c, -5 AS d, 'x;=1' AS e, NULL AS f"""
    printed = dbplugin("query", db, text, "--csv")
    assert list(csv.reader(io.StringIO(printed))) == [
        ["'@a", *"bcdef"],
        ["'=1+1", "' +x", "-5", "-5", "x;=1", ""],
    ]
    assert '"x;=1"' in printed


def test_json_has_numbers_iso_times_and_every_column(db):
    text = (
        "SELECT 1.5 AS x, 2::HUGEINT AS x, 'nan'::DOUBLE AS n, DATE '2026-01-02' AS d, INTERVAL 2 HOUR AS i"
    )
    assert rows(db, text) == [{"x": 1.5, "x_1": 2, "n": None, "d": "2026-01-02", "i": 7200}]


def test_watch_follows_a_file_and_holds_no_lock_between_rounds(db, file, monkeypatch):
    read = "import duckdb, sys; c = duckdb.connect(sys.argv[1]); print(len(c.sql('FROM tg.g_closure')))"
    growth, closure_rows = iter(["c,d,5\nd,", "", "a,6\n"]), []

    def between_rounds(seconds):
        if seconds:
            closure_rows.append(int(subprocess.check_output([sys.executable, "-c", read, db])))
            with file.open("a") as source:
                source.write(next(growth))

    monkeypatch.setattr("dbplugin.cli.watching.time.sleep", between_rounds)
    lines = dbplugin("watch", db, "g", "--rounds", 4).splitlines()
    assert [line.partition(", ")[0] for line in lines] == [
        "0 new rows: 4 steps",
        "1 new row: 5 steps",
        "1 new row: 6 steps",
    ]
    assert closure_rows == [6, 10, 10]
    assert rows(db, "SELECT stale, contacts FROM tg.graphs") == [{"stale": False, "contacts": 5}]


def test_watch_follows_a_table(db):
    with duckdb.connect(db) as connection:
        connection.execute("CREATE TABLE log AS SELECT 1 AS src, 2 AS dst, 1 AS time")
    dbplugin("load", db, "live", "--table", "log")
    dbplugin("query", db, "INSERT INTO log VALUES (2, 3, 2)")
    dbplugin("watch", db, "live", "--rounds", 2, "--interval", 0)
    assert rows(db, "SELECT count(*) AS pairs FROM tg.live_closure") == [{"pairs": 5}]
    dbplugin("copy", db, "live", f"{db}.copy")
    assert "another database" in attempt("watch", f"{db}.copy", "live", "--rounds", 1).err


def test_help_list_and_query_never_import_numba(db):
    calls = [["--help"], ["load", "--help"], ["list", db], ["query", db, "FROM tg.g_edges"]]
    script = f"import sys; from dbplugin import cli; assert not any(map(cli.run, {calls!r}))"
    script += "; assert 'numba' not in sys.modules"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, check=False).returncode == 0


def test_a_terminal_gets_progress_bars(db, monkeypatch):
    reader, writer = pty.openpty()
    with os.fdopen(writer, "w") as terminal, os.fdopen(reader, "rb", buffering=0) as screen:
        monkeypatch.setenv("TERM", "xterm")
        monkeypatch.setattr(sys, "stderr", terminal)
        assert cli.run(["analyze", db, "g", "--only", "pcc"]) == 0
        assert b"computing pcc" in screen.read(10_000)
