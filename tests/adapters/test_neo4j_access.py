"""Connecting, running the user's Cypher, and reading the user's relationships."""

import os
import socket
import subprocess
import sys
from datetime import UTC, date, datetime, time, timedelta

import pyarrow as pa
import pytest

import dbplugin
from dbplugin.errors import DatabaseError, Error, InputError
from dbplugin.model.selection import Selection
from tests.adapters.cypher import rows

MET = {"node_keys": {"Person": "id"}, "rel": "MET", "time": "at"}


@pytest.fixture
def target(neo4j_url):
    return neo4j_url


def refusal(target, **options):
    with pytest.raises(Error) as raised:
        dbplugin.connect(target, **options)
    message = str(raised.value)
    assert "\n" not in message
    assert "hunter2" not in message
    return message


def test_each_failure_to_connect_is_one_line(target, monkeypatch):
    assert 'no database "absent"' in refusal(target, database="absent")
    assert 'no database "absent"' in refusal(target.replace("bolt", "neo4j"), database="absent")
    assert "NEO4J_PASSWORD" in refusal(target.replace("//", "//neo4j:hunter2/#@"))
    assert "--database" in refusal(f"{target}/neo4j")
    assert "HOST:PORT" in refusal("bolt://127.0.0.1:hunter2")
    assert "scheme" in refusal(target.replace("bolt", "bolt+ssc"))
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        for scheme in "bolt", "neo4j":
            assert "cannot be reached" in refusal(f"{scheme}://127.0.0.1:{not_listening.getsockname()[1]}")
    monkeypatch.delenv("NEO4J_PASSWORD")
    assert "NEO4J_PASSWORD" in refusal(target)
    monkeypatch.setitem(sys.modules, "neo4j", None)
    assert ".[neo4j]" in refusal(target)


def test_a_newer_format_is_refused_on_connecting(target, neo4j_driver):
    rows(neo4j_driver, "CREATE (:TgCatalog {graph: 'g', format: 99})")
    assert "upgrade dbplugin" in refusal(target)


def test_the_driver_is_imported_late_and_says_nothing(target):
    script = """
import sys, dbplugin, dbplugin.adapters.neo4j as module
assert module.accepts("neo4j+s://x") and not module.accepts(object()) and "neo4j" not in sys.modules
with dbplugin.connect(sys.argv[1]) as db:
    print(db.query("MATCH (a:Absent), (b:Unknown) RETURN id(a)").num_rows)
"""
    url = target.replace("bolt://", f"neo4j://neo4j:{os.environ['NEO4J_PASSWORD']}@")
    command = [sys.executable, "-X", "dev", "-c", script, url]
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | {"NEO4J_PASSWORD": ""})
    assert (done.stdout, done.stderr) == ("0\n", "")


def test_read_only_refuses_cypher_that_writes(adapter, target):
    with dbplugin.connect(target, read_only=True) as db, pytest.raises(DatabaseError, match="read-only"):
        db.query("CREATE (:Note)")
    with pytest.raises(InputError, match="must not write"):
        adapter.select(Selection(query="CREATE (n:Note) RETURN 1, 2, 3"))
    assert adapter.query("MATCH (n) RETURN n").shape == (0, 1)


def test_bad_queries_are_input_errors(adapter):
    for text, parameters in [
        ("RETURN 1 / 0", None),
        ("RETURN $x", None),
        ("RETURN $x", [1]),
        ("RETURN $x", {"x": object()}),
        ("CALL no.such()", None),
        ("", None),
    ]:
        with pytest.raises(InputError):
            adapter.query(text, parameters)


def test_cypher_values_become_arrow(adapter):
    columns = {
        "[1, 2.5, null]": [1.0, 2.5, None],
        "[9007199254740993, 0.5, true]": ["9007199254740993", "0.5", "true"],
        "[1, 'a', [1, {b: date('2020-01-02')}]]": ["1", "a", '[1, {"b": "2020-01-02"}]'],
        "[date('2020-01-02'), null, null]": [date(2020, 1, 2), None, None],
        "[date('2020-01-02'), localdatetime('2020-01-02T03:00'), null]": [
            "2020-01-02",
            "2020-01-02T03:00:00",
            None,
        ],
        "[datetime('2020-01-02T03:00+01:00'), datetime('2020-07-02T03:00[Europe/Paris]'), null]": [
            datetime(2020, 1, 2, 2, tzinfo=UTC),
            datetime(2020, 7, 2, 1, tzinfo=UTC),
            None,
        ],
        "[localtime('03:04'), null, null]": [time(3, 4), None, None],
        "[duration('P1DT2.5S'), null, null]": [timedelta(1, 2.5), None, None],
        "[duration('P1M'), null, null]": ["P1M", None, None],
        "[[1], [], null]": [[1], [], None],
        "[{}, {}, null]": ["{}", "{}", None],
        "[point({x: 1, y: 2}), null, null]": [[1.0, 2.0], None, None],
        "[a, r, null]": [{"id": 1, "at": None}, {"id": None, "at": 5}, None],
        "[p, null, null]": [
            [{"id": "1", "at": None}, {"id": None, "at": 5}, {"id": "b", "at": None}],
            None,
            None,
        ],
    }
    returned = ", ".join(f"{values}[i] AS c{n}" for n, values in enumerate(columns))
    path = "CREATE p = (a {id: $one})-[r:R {at: 5}]->({id: 'b'})"
    table = adapter.query(f"{path} WITH * UNWIND [0, 1, 2] AS i RETURN {returned}", {"one": 1})
    assert dict(zip(columns, table.to_pydict().values(), strict=True)) == columns


def test_times_outside_pythons_years_come_as_text(adapter):
    last = "9999-12-31T23:59:59-05:00"
    table = adapter.query(
        "CREATE (n {until: datetime($last)}) RETURN n, n.until AS until, [date('+10000-01-02')] AS days, "
        "localdatetime('-0001-02-03T04:05:06.70') AS early, datetime('9999-12-31T23:00Z') AS fits",
        {"last": last},
    )
    assert table.to_pylist() == [
        {
            "n": {"until": last},
            "until": last,
            "days": ["10000-01-02"],
            "early": "-001-02-03T04:05:06.7",
            "fits": datetime(9999, 12, 31, 23, tzinfo=UTC),
        }
    ]


def test_what_overflows_in_utc_or_in_microseconds_comes_as_text(adapter):
    table = adapter.query(
        "RETURN datetime('0001-01-01T00:00[Etc/GMT-9]') AS first, duration({days: 200000000}) AS long"
    )
    assert table.to_pylist() == [{"first": "0001-01-01T00:00:00+09:00", "long": "P200000000D"}]


def test_relationships_come_in_their_own_types(adapter, neo4j_driver):
    times = {
        "7": pa.scalar(7),
        "7.5": pa.scalar(7.5),
        "'13/01/2020'": pa.scalar("13/01/2020"),
        "date('2020-01-13')": pa.scalar(date(2020, 1, 13)),
        "localdatetime('2020-01-13T05:00')": pa.scalar(datetime(2020, 1, 13, 5)),
        "datetime('2020-01-13T05:00+02:00')": pa.scalar(datetime(2020, 1, 13, 3, tzinfo=UTC)),
        "datetime('1970-01-01T00:00:01.000000001Z')": pa.scalar(10**9 + 1, pa.timestamp("ns", "UTC")),
        "localdatetime('1969-12-31T23:59:59.999999999')": pa.scalar(-1, pa.timestamp("ns")),
        "datetime('+10000-01-01T00:00Z')": pa.scalar("10000-01-01T00:00:00+00:00"),
        "date('1500-03-01')": pa.scalar(date(1500, 3, 1)),
        "datetime('2020-10-25T02:30+01:00[Europe/Paris]')": pa.scalar(
            datetime(2020, 10, 25, 1, 30, tzinfo=UTC)
        ),
        "datetime('9999-12-31T00:00Z')": pa.scalar(datetime(9999, 12, 31, tzinfo=UTC)),
        "localdatetime('9999-12-31T23:59:59.999999999')": pa.scalar("9999-12-31T23:59:59.999999999"),
    }
    properties = ", ".join(f"t{n}: {literal}" for n, literal in enumerate(times))
    rows(neo4j_driver, f"CREATE (:Person {{id: 1.0}})-[:MET {{{properties}}}]->(:Person {{id: 2}})")
    for n, expected in enumerate(times.values()):
        table = adapter.select(Selection(**MET | {"time": f"t{n}", "end": f"t{n}"})).read_all()
        assert table.equals(pa.table({"src": [1], "dst": [2], "time": [expected], "end": [expected]}))


def test_what_the_sample_of_relationships_missed_is_still_read(adapter, neo4j_driver, monkeypatch):
    monkeypatch.setattr("dbplugin.adapters.neo4j.relationships._SAMPLE", 1)
    monkeypatch.setattr("dbplugin.adapters.neo4j.relationships._NODES_AT_ONCE", 2)
    near, far = datetime(2020, 1, 1, tzinfo=UTC), datetime(9999, 12, 31, 0, 0, 0, 1, tzinfo=UTC)
    held = [
        {"at": near, "mixed": near, "first": 1},
        {"at": far, "mixed": 5, "Rare": True},
        {"mixed": date(2020, 1, 1), "last": 1},
    ]
    create = "CREATE (:Person {id: i})-[r:MET]->(:Person {id: -1 - i}) SET r = $held[i]"
    rows(neo4j_driver, f"UNWIND range(0, 2) AS i {create}", held=held)
    table = adapter.select(Selection(**MET, properties=("mixed",), mentioned=("rare",))).read_all()
    assert table.sort_by("src").to_pydict() == {
        "src": [0, 1, 2],
        "dst": [-1, -2, -3],
        "time": [near, far, None],
        "mixed": ["2020-01-01T00:00:00+00:00", "5", "2020-01-01"],
        "Rare": [None, True, None],
    }
    assert adapter.select(Selection(**MET)).schema.metadata == {
        b"unread": b'["Rare", "first", "last", "mixed"]'
    }


def test_faults_in_the_users_graph_are_named(adapter, neo4j_driver, caplog):
    rows(neo4j_driver, "CREATE (:Person {id: 1})<-[:MET {at: 1}]-(:Person {id: 2, n: 'b'})-[:MET]->(:Cat)")
    assert adapter.select(Selection(**MET)).read_all().to_pylist() == [{"src": 2, "dst": 1, "time": 1}]
    assert 'left out 1 "MET"' in caplog.text
    rows(neo4j_driver, "CREATE (:Person {id: 2})")
    for change, message in [
        ({}, 'several "Person" nodes have the "id" 2'),
        ({"node_keys": {"Person": "n"}}, 'elementId 4:.* has no "n"'),
        ({"rel": "met"}, 'no "met" relationship joins'),
        ({"time": "when"}, 'has the property "when"'),
        ({"node_keys": {}}, "also pass --label and --key"),
        ({"time": None}, 'also pass --time, .* they have "at"'),
        ({"table": "t"}, "no tables"),
    ]:
        with pytest.raises(InputError, match=message):
            adapter.select(Selection(**MET | change))
    rows(neo4j_driver, "UNWIND range(10, 20) AS id CREATE (:Person {id: id})")
    with pytest.raises(InputError, match='several "Person" nodes have the "id" 2'):
        adapter.select(Selection(**MET))


@pytest.mark.parametrize(
    "name", ["a`b 'c' \"d\" 東京 <<key>> $x", r"a\u0060) DETACH DELETE a // \\u0060 \u005C \u"]
)
def test_names_stay_text(adapter, neo4j_driver, name):
    create = "CREATE (a:$($name))-[r:$($name)]->(b:$($name)) SET a[$name] = 1, b[$name] = 2, r[$name] = 3"
    rows(neo4j_driver, create, name=name)
    table = adapter.select(Selection(node_keys={name: name}, rel=name, time=name)).read_all()
    assert table.to_pylist() == [{"src": 1, "dst": 2, "time": 3}]
