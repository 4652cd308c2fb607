"""Frames, tables, NetworkX graphs, the real networks, and the options."""

import json
import re
import uuid
from dataclasses import fields
from datetime import date
from pathlib import Path

import networkx as nx
import pandas as pd
import pyarrow as pa
import pytest

from dbplugin.errors import InputError
from dbplugin.ingest import LoadOptions
from dbplugin.ingest.options import flag


def test_typed_ids_keep_their_type(bench):
    assert bench.load(pa.table({"src": ["1"], "dst": [" 2"], "time": [1]})) == [("1", " 2", 1)]
    bench.load(pa.table({"src": pa.array([1], pa.int16()), "dst": pa.array([2], pa.int16()), "time": [1]}))
    assert bench.record().vertex_type == "int16"
    views = {name: pa.array([name], pa.string_view()) for name in "uv"}
    assert bench.load(pa.table({**views, "t": [1]})) == [("u", "v", 1)]
    one, two = uuid.UUID(int=1), uuid.UUID(int=2)
    assert bench.load([(one, two, 5)]) == [(str(one), str(two), 1)]
    assert bench.record().vertex_type == "uuid"


def test_floats_that_pandas_made_of_ids(bench):
    frame = pd.DataFrame({"src": [1, 2], "dst": [2, None], "time": [1, 2]})
    with pytest.raises(InputError, match='row 2: column "dst" is empty'):
        bench.load(frame)
    assert bench.load(frame, skip_bad_rows=True) == [(1, 2, 1)]
    assert json.loads(bench.table("bad_rows")[0]["text"]) == {"src": "2", "dst": "", "time": "2"}
    with pytest.raises(InputError, match="too large"):
        bench.load(pd.DataFrame({"src": [float(2**53 + 1)], "dst": [1], "time": [1]}))


def test_frame_with_mixed_objects_categories_and_an_index_of_dates(bench):
    columns = {"src": [1, "x"], "dst": pd.Categorical(["y", "1"]), "other": [{}, 3]}
    frame = pd.DataFrame(columns, pd.to_datetime(["2024-03-01", "2024-03-03"]))
    assert bench.load(frame) == [("1", "y", 1), ("x", "1", 3)]


def test_table_and_query_with_dates_held_as_text(bench):
    rows = "(1, 2, '01/02/2024'), (2, 3, '13/02/2024')"
    bench.db.query(f'CREATE OR REPLACE TABLE "my calls" AS FROM (VALUES {rows}) t(u, v, day)')
    assert bench.load(None, table="my calls") == [(1, 2, 1), (2, 3, 13)]
    assert (bench.start(), bench.record().vertex_type) == (date(2024, 2, 1), "int32")
    assert bench.load(None, query="SELECT 1 u, 2 v, DATE '2024-01-01' t") == [(1, 2, 1)]
    with pytest.raises(InputError, match=r"row 1: .* is not a date"):
        bench.load(None, query="SELECT 1 u, 2 v, 'infinity'::TIMESTAMP t")


def test_query_with_a_password_is_not_remembered(bench):
    bench.load(None, query="SELECT 1 u, 2 v, 3 t, 'host=db password=hunter2' link")
    assert "hunter2" not in bench.record().to_json()


def test_networkx_snapshots(bench):
    lonely = nx.Graph([(1, 2)])
    lonely.add_node(9)
    assert bench.load([nx.Graph(), lonely, nx.Graph([(2, 3)]), nx.Graph()]) == [(1, 2, 2), (2, 3, 3)]
    assert (bench.vertices(), bench.record().steps, bench.record().directed) == ([1, 2, 3, 9], 4, False)
    bench.db.derive("g", "strict", strict=True)
    assert bench.meaning("strict")[1:] == bench.meaning()[1:]
    assert bench.load([nx.Graph([(3, 4)]), nx.Graph()], append=True)[-1] == (3, 4, 5)
    assert bench.record().steps == 6


def test_one_digraph_makes_the_graph_directed(bench):
    graphs = [nx.DiGraph([("a", (0, 1))]), nx.Graph([("a", "b")])]
    assert bench.load(graphs) == [("a", "(0, 1)", 1), ("a", "b", 2), ("b", "a", 2)]
    assert bench.record().directed
    with pytest.raises(InputError, match="same text"):
        bench.load([nx.Graph([(1, "1")])])


def test_vertex_list_adds_and_drops(bench, caplog):
    rows = "src,dst,time\nx,1,0\n1,2,5\n2,2,6\n"
    for listed in ([3, 2, 1], bench.file("id,class\n1,A\n\n2,A\n3,B\n"), bench.file("3\r\n2 \r\n1\r\n1")):
        assert bench.load(rows, vertices=listed) == [(1, 2, 1), (2, 2, 2)]
        assert bench.vertices() == [1, 2, 3]
    assert "dropped 1 row outside --vertices" in caplog.text
    with pytest.raises(InputError, match="no contact joins"):
        bench.load(rows, vertices=["a"])
    assert bench.load("", vertices=["a"], from_=1, to=3) == []
    assert bench.record().steps == 3


def test_self_loops_alone_make_a_graph(bench):
    assert bench.load("a,a,7\n") == [("a", "a", 1)]


def test_contacts_are_stored_in_order_of_their_steps(bench):
    bench.load("b,c,9\nb,a,1\nc,a,5\n")
    assert [(row["src"], row["first_step"]) for row in bench.table("contacts")] == [(1, 1), (2, 5), (1, 9)]


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("g", {}, "exists already; pass --append or --replace"),
        ("", {}, "cannot name a graph"),
        ("a\nb", {}, "cannot name a graph"),
        ("h", {"stepp": 1}, 'did you mean "step"'),
        ("h", {"duration": "1h"}, "whole number of steps"),
        ("h", {"directed": "maybe"}, "true or false"),
        ("h", {"encoding": "hex"}, "--encoding"),
        ("h", {"append": True, "replace": True}, "exclude each other"),
        ("h", {"table": "t"}, "not both"),
        ("h", {"src": 1, "dst": 1}, "both column 1"),
        ("h", {"end": 4}, "from 1 to 3"),
        ("g", {"replace": True, "time": 1}, "is not a number or a date"),
    ],
)
def test_bad_call_changes_nothing(bench, name, options, message):
    bench.load("a,b,1\n")
    before = bench.adapter.graphs()
    with pytest.raises(InputError, match=message):
        bench.db.load(name, bench.file("c,d,2\n"), **options)
    assert bench.adapter.graphs() == before


def test_every_option_is_in_the_manual():
    docs = Path(__file__).parents[2] / "docs"
    manual = "".join((docs / page).read_text() for page in ("loading.md", "time.md", "updating.md"))
    assert [field.name for field in fields(LoadOptions) if f"`{flag(field.name)}" not in manual] == []


def test_real_networks_load_as_they_are(bench, shared_data):
    for case in map(json.loads, (shared_data / "expected.jsonl").read_text().splitlines()):
        options = {
            name: value or True for name, value in re.findall(r"--(\w+) ?([^- ]\S*)?", case["options"])
        }
        bench.db.load("g", shared_data / case["file"], replace=True, **options)
        assert (bench.record().vertices, bench.record().steps) == (case["vertices"], case["steps"])


def test_two_publications_of_the_same_messages(bench, shared_data, caplog):
    konect = bench.load(shared_data / "out.opsahl-ucsocial", src=1, dst=2, time=4)
    caplog.clear()
    assert bench.load(shared_data / "CollegeMsg.txt") == konect
    assert "no header, so src = column 1, dst = column 2, time = column 3" in caplog.text


def test_baboon_observations(bench, shared_data):
    with pytest.raises(InputError, match=r'OBS_data.txt, line 2: column "Recipient" is empty'):
        bench.load(shared_data / "OBS_data.txt")
    assert len(bench.load(shared_data / "OBS_data.txt", skip_bad_rows=True)) == 3196
    causes = [row["cause"] for row in bench.table("bad_rows")]
    assert (causes.count('column "Recipient" is empty'), causes.count('column "Actor" is empty')) == (2180, 1)
    assert all(name == name.strip() for name in bench.vertices())
    assert bench.start().date() == date(2019, 6, 13)
