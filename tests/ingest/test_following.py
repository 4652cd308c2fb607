"""Rounds of `watch`: they keep the history, or with `--mirror` equal a fresh load."""

import gzip
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dbplugin import connect
from dbplugin.errors import InputError
from dbplugin.ingest import fingerprint
from dbplugin.ingest.pipeline import rounds
from dbplugin.model.tables import OPEN_END
from tests import command

HEADER = "src,dst,time\n"
LONG = [(at % 7, at % 5 + 7, at) for at in range(300)]
"""Enough rows that a round goes on from the end of the file."""


def lines(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def grow(path, text):
    with path.open("a") as file:
        file.write(text)


@pytest.fixture
def rows_read(monkeypatch):
    """How many rows each reading of the source went through."""
    counts, read_piece = [], rounds.read_piece

    def counted(*arguments):
        piece = read_piece(*arguments)
        counts.append(len(piece.rows))
        return piece

    monkeypatch.setattr(rounds, "read_piece", counted)
    return counts


@st.composite
def histories(draw):
    """Options, and the states of a source. The first row stays, so that no new one is before it."""
    random = draw(st.randoms(use_true_random=True))
    ids, start = random.choice([[1, 2, 3], [1, 2, 3, 4, "07"]]), 1_711_756_800

    def row():
        time = start + 3600 * random.randint(0, 60) + random.choice([0] * 20 + [0.5])
        end, length = time + random.choice([0, 9000]), random.choice([0, 1, 3600])
        fare = random.choice(["1", "7", "2.50", "", "NA"] * 3 + ["x"])
        cells = (*random.choices(ids, k=2), time, end, length, random.choice(["up", "down"]), fare)
        return cells if random.random() < 0.95 else (1, 2, "soon", "", 0, "up", 1)

    choices = {
        "step": ["1h", "1d", "1mo"],
        "timezone": ["Europe/Paris"],
        "keep": ["fare"],
        "where": ["len <> 1"],
        "max_wait": [2],
        "directed": [True],
        "from_": [start - 7200, start],
        "to": [start + 100_000],
        "vertices": [[1, 2, 3, 9]],
    }
    options = {name: random.choice(values) for name, values in choices.items() if random.random() < 0.35}
    options |= random.choice(
        [{}, {"end": "until"}, {"arrival": "until"}, {"length": "len"}, {"action": "act"}]
    )
    first = [(1, 2, start, start, 0, "up", 1)] * random.choice([1, 120])
    states, deletes = [[row() for _ in range(random.randint(0, 6))]], random.random() < 0.5
    for _ in range(3):
        kept = [one for one in states[-1] if not deletes or random.random() < 0.8]
        at = random.choice([len(kept)] * 3 + [0])
        states.append(kept[:at] + [row() for _ in range(random.randint(0, 3))] + kept[at:])
    return options | {"skip_bad_rows": True}, [first + state for state in states], deletes


@settings(max_examples=settings().max_examples // 8)
@given(histories())
def test_a_round_equals_a_fresh_load_with_mirror_or_where_the_source_only_grows(quick, history):
    options, states, deletes = history
    path, following = quick.folder / "log.csv", {"mirrored": True} | ({} if deletes else {"kept": False})
    for at, rows in enumerate(states):
        path.write_text("src,dst,time,until,len,act,fare\n" + lines(rows))
        quick.db.load("fresh", path, replace=True, **options)
        for name, mirror in following.items():
            if at:
                quick.db.catch_up(name, mirror=mirror)
                assert quick.facts(name) == quick.facts("fresh")
            else:
                quick.db.load(name, path, replace=True, **options)


def test_following_growing_files(quick, monkeypatch):
    path = quick.file("src,dst,time\na,b,1\na,b,5\nbad\n", "log1.csv")
    monkeypatch.chdir(quick.folder)
    quick.db.load("g", "log*.csv", skip_bad_rows=True)
    monkeypatch.chdir("/")
    before, seen = quick.record(), fingerprint(quick.record())
    assert (quick.db.catch_up("g"), quick.record(), fingerprint(before)) == (0, before, seen)

    grow(path, "a,b,1\nb,c,2\nbad\nc,d,1")
    assert fingerprint(before) != seen
    assert quick.db.catch_up("g") == 2
    grow(path, "0\n")
    quick.file("d,e,11\n", "log2.csv")
    assert quick.db.catch_up("g") == 2
    quick.load(quick.folder / "log*.csv", "whole", skip_bad_rows=True)
    assert quick.meaning() == quick.meaning("whole")


def test_following_a_table(bench):
    bench.db.query("CREATE OR REPLACE TABLE met AS SELECT 1 u, 2 v, 1 t, NULL::INT until")
    bench.load(None, table="met", end="until", to=9)
    bench.db.query("INSERT INTO met VALUES (1, 2, 1, 2), (1, 2, 1, NULL), (1, 2, 99, 99)")
    assert [bench.db.catch_up("g") for _ in range(2)] == [2, 0]
    assert bench.contacts() == [(1, 2, 1, 2), (1, 2, 1, OPEN_END), (1, 2, 1, OPEN_END)]
    assert fingerprint(bench.record()) is None


def test_frame_cannot_be_followed(quick):
    quick.load([("a", "b", 1)])
    with pytest.raises(InputError, match="cannot be read again"):
        quick.db.catch_up("g")


@pytest.mark.parametrize("mirror", [False, True])
def test_a_round_reads_only_the_rows_that_a_source_gained(bench, rows_read, mirror):
    def as_json(rows):
        return "".join(json.dumps(dict(zip(("src", "dst", "time"), row, strict=True))) + "\n" for row in rows)

    late = [(1, 99, 5), LONG[0]]
    text, documents = bench.file(HEADER + lines(LONG)), bench.file(as_json(LONG), "log.jsonl")
    bench.db.query(f"CREATE OR REPLACE TABLE e AS FROM '{text}'")
    for name, source in {
        "text": {"source": text},
        "json": {"source": documents},
        "table": {"table": "e"},
    }.items():
        bench.db.load(name, **source)
    grow(text, lines(late))
    grow(documents, as_json(late))
    bench.db.query("INSERT INTO e VALUES (1, 99, 5), (0, 7, 0)")
    bench.load(text, "fresh")
    for name in ("text", "json", "table"):
        assert [bench.db.catch_up(name, mirror=mirror) for _ in range(2)] == [2, 0]
        assert bench.facts(name) == bench.facts("fresh")
    assert rows_read == [2, 0] * 3


def test_a_change_that_keeps_the_size_of_a_source_is_seen(quick, caplog):
    path = quick.file(HEADER + lines(LONG))
    quick.load(path)
    path.write_text(path.read_text().replace("\n3,7,150\n", "\n3,8,150\n"))
    assert (quick.db.catch_up("g"), "keeps 1 stored row that is gone" in caplog.text) == (1, True)


def test_a_bad_row_among_the_new_ones_has_its_own_line(quick, rows_read):
    path = quick.file(HEADER + lines(LONG))
    quick.load(path)
    grow(path, "1,2,400\n1,2,soon\n")
    with pytest.raises(InputError, match='line 303: "soon"'):
        quick.db.catch_up("g")
    assert (rows_read, quick.record().contacts) == ([2], 300)


def test_a_quoted_cell_that_is_still_open_loses_no_row(quick):
    path = quick.file("src,dst,time,note\n" + lines((*row, "x") for row in LONG))
    quick.load(path, keep="note")
    grow(path, '1,2,400,"one\n')
    assert quick.db.catch_up("g") == 0
    grow(path, 'two"\n1,2,401,y\n')
    assert quick.db.catch_up("g") == 2
    quick.load(path, "fresh", keep="note")
    assert quick.facts() == quick.facts("fresh")


def test_a_packed_file_is_read_whole(quick):
    path = quick.file(gzip.compress((HEADER + lines(LONG)).encode()), "log.gz")
    quick.load(path)
    path.write_bytes(path.read_bytes() + gzip.compress(b"1,2,400\n"))
    assert [quick.db.catch_up("g") for _ in range(2)] == [1, 0]


def test_a_last_line_without_a_line_end(quick, caplog):
    path = quick.file(HEADER + lines(LONG) + "1,2,400")
    quick.load(path)
    grow(path, "\n1,3,401")
    assert [quick.db.catch_up("g"), quick.db.catch_up("g", mirror=True)] == [0, 1]
    path.write_text(path.read_text().replace("src", "SRC"))
    assert (quick.db.catch_up("g"), "gone" in caplog.text) == (0, False)
    grow(path, "\n1,")
    assert [quick.db.catch_up("g"), quick.db.catch_up("g", mirror=True), quick.record().contacts] == [
        0,
        0,
        302,
    ]
    grow(path, "4,402\n")
    assert (quick.db.catch_up("g", mirror=True), quick.record().contacts) == (1, 303)


def test_a_rolling_source_keeps_its_history_and_a_row_that_comes_back_is_not_stored_twice(quick, rows_read):
    path = quick.file(HEADER + lines(LONG[:200]))
    quick.load(path)
    path.write_text(HEADER + lines(LONG[50:250]))
    assert quick.db.catch_up("g") == 50
    grow(path, lines(LONG[250:]))
    assert (quick.db.catch_up("g"), rows_read) == (50, [200, 50])
    grow(path, lines(LONG[3:4]))
    assert (quick.db.catch_up("g"), quick.record().contacts) == (0, 300)


def test_a_rolling_log_ends_a_link_whose_start_it_has_lost(quick):
    path = quick.file("src,dst,time,act\na,b,5,up\nc,d,1,down\n")
    quick.load(path, action="act")
    path.write_text("src,dst,time,act\nc,d,1,down\nb,a,8,down\n")
    quick.db.catch_up("g")
    assert quick.contacts() == [("a", "b", 1, 3)]


def test_the_hour_that_comes_twice_is_told_by_the_rows_before(quick):
    night = [("a", "b", f"2024-10-27 {at // 60:02}:{at % 60:02}") for at in range(175)]
    path = quick.file(HEADER + lines(night))
    quick.load(path, timezone="Europe/Paris")
    grow(path, "b,c,2024-10-27 02:05\n")
    assert (quick.db.catch_up("g"), quick.contacts()[-1]) == (1, ("b", "c", 186))


def test_mirror_moves_the_origin_and_keeps_the_graph_of_an_empty_source(quick):
    path = quick.file(HEADER + lines(LONG[5:]))
    quick.load(path)
    grow(path, "1,2,0\n")
    with pytest.raises(InputError, match=r"before 5, where step 1 starts; .*--mirror"):
        quick.db.catch_up("g")
    assert (quick.db.catch_up("g", mirror=True), quick.start()) == (1, 0)
    path.write_text(HEADER)
    with pytest.raises(InputError, match="has no contacts now"):
        quick.db.catch_up("g", mirror=True)
    assert quick.record().contacts == 296


def test_watch_warns_of_rows_that_are_gone_and_mirror_removes_them(target):
    def run(sql, cypher):
        command.dbplugin("query", target, cypher if is_neo4j else sql)

    def watch(*options):
        outcome = command.attempt(
            "watch", target, "g", "--rounds", 2, "--interval", 0, "--only", "reach", *options
        )
        assert outcome.status == 0, outcome.err
        question = "MATCH (v:TgVertex) RETURN v.id AS vertex, v.reaches AS reaches"
        found = command.rows(target, question if is_neo4j else f"SELECT vertex, reaches FROM {view}")
        return {row["vertex"]: row["reaches"] for row in found}, outcome.err.count("pass --mirror")

    connect(target).close()
    is_neo4j = target.startswith(("neo4j", "bolt"))
    view = "tg_g_reach" if target.startswith("sqlite") else "tg.g_reach"
    run(
        "CREATE TABLE e AS SELECT 1 AS u, 2 AS v, 1 AS t UNION ALL VALUES (2, 3, 2), (3, 4, 3)",
        "CREATE (:P {id: 1})-[:E {t: 1}]->(:P {id: 2})-[:E {t: 2}]->(:P {id: 3})-[:E {t: 3}]->(:P {id: 4})",
    )
    source = ("--label", "P", "--key", "id", "--rel", "E", "--time", "t") if is_neo4j else ("--table", "e")
    command.dbplugin("load", target, "g", *source, "--directed")
    run("DELETE FROM e WHERE u = 2", "MATCH ()-[r:E {t: 2}]->() DELETE r")
    run(
        "UPDATE e SET v = 9 WHERE u = 3",
        "MATCH (a)-[r:E {t: 3}]->() DELETE r CREATE (a)-[:E {t: 3}]->(:P {id: 9})",
    )
    assert watch() == ({1: 4, 2: 3, 3: 2, 4: 0, 9: 0}, 1)
    assert watch("--mirror") == ({1: 1, 2: 0, 3: 1, 9: 0}, 0)
    run("INSERT INTO e VALUES (2, 3, 3)", "MATCH (a:P {id: 2}), (b:P {id: 3}) CREATE (a)-[:E {t: 3}]->(b)")
    assert watch("--mirror") == ({1: 3, 2: 2, 3: 1, 9: 0}, 0)
    # Every vertex and step stays now, so the results go stale and are brought up to date.
    run("DELETE FROM e WHERE u = 2", "MATCH (:P {id: 2})-[r:E]->() DELETE r")
    assert watch("--mirror") == ({1: 1, 2: 0, 3: 1, 9: 0}, 0)


def test_a_bad_row_is_not_met_with_a_flag_that_watch_lacks(tmp_path):
    file = tmp_path / "contacts.csv"
    file.write_text("src,dst,time\n1,2,1\n")
    with connect(":memory:") as db:
        db.load("g", file)
        file.write_text("src,dst,time\n1,2,1\n2,,2\n")
        for mirror in False, True:
            with pytest.raises(InputError, match=r"line 3.*load the graph again with --replace and --skip"):
                db.catch_up("g", mirror=mirror)
