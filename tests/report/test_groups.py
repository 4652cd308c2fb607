import logging
from pathlib import Path

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dbplugin
from dbplugin.cli.commands import app
from dbplugin.report.findings import findings
from dbplugin.report.group_list import read_groups
from dbplugin.report.groups import by_group, spread_by_group
from dbplugin.report.results import Results
from tests.brute import Network
from tests.brute_rules import ruled_networks
from tests.report.pages import NAMES, Page

EXAMPLES = Path(__file__).parents[2] / "examples"
CLASSES = Network(4, 9, ((0, 1, 1, 1), (2, 3, 2, 2), (1, 2, 9, 9)))
GROUPS = {0: "1A", 1: "1A", 2: "1B", 3: "1B"}


def spread(graph, groups):
    results = Results(graph._stored.current())
    return results, spread_by_group(results.question, read_groups(results.reader, groups))


@pytest.fixture(scope="module")
def classes(db):
    return CLASSES.load(db, "classes")


@settings(max_examples=25)
@given(ruled_networks(), st.data())
def test_pairs_joined_by_group_are_the_brute_force_s(db, network, data):
    groups = {0: "a"} | {v: data.draw(st.sampled_from(["a", "b", None])) for v in range(1, network.n)}
    _, found = spread(network.load(db), groups)
    expected = np.zeros_like(found.joined)
    for last in range(1, network.steps + 1):
        for src, dst in network.joined(1, last):
            if groups[src] and groups[dst]:
                expected[found.names.index(groups[src]), found.names.index(groups[dst]), last - 1] += 1
    np.testing.assert_array_equal(found.joined, expected)


def test_the_table_and_the_finding(classes):
    results, found = spread(classes, GROUPS)
    assert (
        Page(by_group(results.record, found))
        .text[""]
        .endswith("1A (2)1 step100%9 steps50%1B (2)9 steps50%2 steps100%")
    )
    assert findings(results, found)[-1] == (
        "It spreads faster within groups than across them.",
        "After 2 steps it has got to 100% of its own group, and to 0% of the other groups.",
    )


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("header.csv", "pupil,class\n0,1A\n1,1A\n2,1B\n3,1B\n"),
        ("bare.tsv", "0\t1A\n1\t1A\n2\t1B\n3\t1B\n3\t1B\n"),
        ("named.csv", "Group;age;Vertex\n1A;9;0\n1A;9;1\n1B;9;2\n1B;9;3\n"),
        ("rows.jsonl", "".join(f'{{"group": "{g}", "vertex": {v}}}\n' for v, g in GROUPS.items())),
    ],
)
def test_groups_come_from_any_file(classes, tmp_path, caplog, name, text):
    (tmp_path / name).write_text(text)
    with caplog.at_level(logging.WARNING, "dbplugin"):
        groups = read_groups(classes._stored.current(), str(tmp_path / name))
    assert (groups.names, groups.of_vertex.tolist(), caplog.text) == (["1A", "1B"], [0, 0, 1, 1], "")


def test_what_is_left_out_is_said(db, caplog):
    graph = Network(15, 1, ((0, 1, 1, 1),)).load(db)
    with caplog.at_level(logging.WARNING, "dbplugin"):
        _, found = spread(graph, pa.table({"vertex": [*range(14), 99], "group": [*range(13), 12, 0]}))
    assert found.names == [*map(str, range(11)), "12"]
    assert "12 largest of 13 groups" in found.left_out and found.left_out.endswith("1 vertex.")
    assert '1 id that the graph lacks, such as "99"' in caplog.text


@pytest.mark.parametrize(
    ("groups", "message"),
    [
        ([(0, "a"), (0, "b")], 'vertex "0" in both "a" and "b"'),
        ({"x": "a"}, 'gives no vertex of the graph a group; its ids are like "0"'),
        (pa.table({"vertex": [0]}), "two columns"),
        ("absent.csv", "is no file, and cannot be read as a table: .*check --groups"),
    ],
)
def test_bad_groups_name_the_cause_and_write_nothing(classes, tmp_path, groups, message):
    with pytest.raises(dbplugin.InputError, match=message):
        classes.report(tmp_path / "a.html", groups)
    assert not (tmp_path / "a.html").exists()


@pytest.mark.parametrize("engine", ["duckdb", "sqlite", "postgresql"])
def test_groups_come_from_a_table_and_their_names_stay_text(new_target, engine):
    target = new_target(engine)
    with dbplugin.connect(target) as database:
        CLASSES.load(database)
        database.query("CREATE TABLE pupils (pupil integer, class text)")
        database.query(f"INSERT INTO pupils VALUES (0, '{NAMES[0]}'), (3, '{NAMES[3]}')")
    with dbplugin.connect(target, read_only=True) as database:
        results, found = spread(database.graph("g"), "pupils")
    page = Page(by_group(results.record, found))
    assert NAMES[0] in page.text[""] and NAMES[3] in page.text[""]
    assert not page.tags & {"script", "img"}


def test_the_command_takes_groups(tmp_path):
    file, page = str(tmp_path / "a.duckdb"), tmp_path / "a.html"
    with dbplugin.connect(file) as database:
        database.load("school", EXAMPLES / "contacts.csv", step="1h")
    app(
        ["report", file, "school", "-o", str(page), "--groups", str(EXAMPLES / "pupils.csv")],
        standalone_mode=False,
    )
    assert "1A (" in Page(page.read_text(encoding="utf-8")).text["groups"]
