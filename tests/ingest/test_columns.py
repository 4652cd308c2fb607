"""Columns get the roles that their names and values mean."""

import json
from datetime import datetime

import pytest

from dbplugin.errors import InputError
from dbplugin.model.tables import OPEN_END


@pytest.mark.parametrize(
    "contents",
    [
        "to_user,from_user,time\n2,1,5\n",
        "receiverId,senderId,time\n2,1,5\n",
        "dst_ip,src_ip,ts,src_port,dst_port\n2,1,5,80,443\n",
        "reply_to,author,time\n2,1,5\n",
        "s,t,time\n1,2,5\n",
        "s,d,t\n1,2,5\n",
        "source,t,target\n1,5,2\n",
        "payee,payer,time\n2,1,5\n",
        "destino,origen,t\n2,1,5\n",
        "v,w,t\n1,2,5\n",
        "onset,tail,head,edge.id\n5,1,2,9\n",
        ",u,i,ts,label,idx\n0,1,2,5,0,1\n",
        "time,actor1,actor2,type\n5,1,2,x\n",
        ":END_ID,:START_ID,:TYPE,timestamp:long\n2,1,KNOWS,5\n",
        "step,type,amount,nameDest,nameOrig\n5,PAY,9.5,2,1\n",
        "from,to,block_number,gas\n1,2,5,21000\n",
        "to_stop_I;from_stop_I;dep_time_ut;arr_time_ut\n2;1;5;9\n",
        json.dumps({"dst": {"0": 2}, "src": {"0": 1}, "time": {"0": 5}}),
        json.dumps({"0": {"dst": 2, "src": 1, "time": 5}}, indent=1),
    ],
)
def test_names_tell_the_source_from_the_target(quick, contents):
    assert quick.load(contents, directed=True) == [(1, 2, 1)]
    assert quick.start() == 5


@pytest.mark.parametrize(
    ("contents", "flag"),
    [
        ("s,t,w\n1,2,3\n", "--time"),
        ("a,b,time,from_room,to_room\n1,2,3,4,5\n", "--src and --dst"),
        ("10 CONN a b\n20 CONN b c\n", "--src and --dst"),
        ("".join(f"{row},{row % 3},7,1700000000\n" for row in range(20)), "--src and --dst"),
    ],
    ids=range(4),
)
def test_columns_that_only_seem_to_tell_are_asked_about(quick, contents, flag):
    with pytest.raises(InputError, match=f"pass {flag}"):
        quick.load(contents)


@pytest.mark.parametrize(
    "contents",
    [
        "a b 1/13/2024 10:00 PM\nb c 1/13/2024 11:00 PM\n",
        "1/13/2024 10:00 PM a b\n1/13/2024 11:00 PM b c\n",
        "a b 2024-01-14 00:00:00 +0200\nb c 2024-01-13 23:00:00 +0000\n",
        "date,src,dst,time\n2024-01-13,a,b,22:00\n2024-01-13,b,c,23:00\n",
    ],
)
def test_a_time_spread_over_columns_is_read_whole(quick, contents):
    assert quick.load(contents) == [("a", "b", 1), ("b", "c", 2)]
    assert quick.start().replace(tzinfo=None) == datetime(2024, 1, 13, 22)


def test_a_piece_without_a_header_joins_the_same_columns(quick):
    quick.load("date,src,dst,time\n2024-01-13,a,b,22:00\n")
    assert quick.load("2024-01-14,b,c,01:00\n", append=True) == [("a", "b", 1), ("b", "c", 4)]


@pytest.mark.parametrize(
    ("contents", "time", "end"),
    [
        ("a b 2024-01-13 22:00 2024-01-13 23:00\n" * 2 + "b c 2024-01-13 22:00\n", 3, 5),
        ("src,dst,day,on,off\n" + "a,b,2024-01-13,22:00,23:00\nb,c,2024-01-13,22:00,\n" * 2, "on", "off"),
    ],
)
def test_an_end_has_its_time_of_day_too(quick, contents, time, end):
    contacts = quick.load(contents, time=time, end=end)
    assert set(contacts) == {("a", "b", 1, 2), ("b", "c", 1, OPEN_END)}


def test_a_missing_time_of_day_is_not_midnight(quick):
    with pytest.raises(InputError, match='line 3: column "time" is empty'):
        quick.load("src,dst,date,time\na,b,2024-01-13,22:00\nb,c,2024-01-14,\n")


@pytest.mark.parametrize(
    ("clock", "pattern"), [("", ""), ("12", "%H"), ("1200", "%H%M"), ("120000", "%H%M%S")]
)
def test_numbers_that_spell_dates_are_not_silently_numbers(quick, caplog, clock, pattern):
    contents, pattern = f"a,b,20240131{clock}\nb,c,20240201{clock}\n", f"%Y%m%d{pattern}"
    quick.load(contents)
    assert f"--time-format {pattern}\n" in caplog.text
    with pytest.raises(InputError, match=f"--time-format {pattern},"):
        quick.load(contents, step="1d")
    assert quick.load(contents, step="1d", time_format=pattern) == [("a", "b", 1), ("b", "c", 2)]


def test_day_numbers_are_not_silently_seconds(quick, caplog):
    assert quick.load("a,b,45292\nb,c,45294\n", step="1d") == [("a", "b", 1), ("b", "c", 1)]
    assert "taken for seconds" in caplog.text


@pytest.mark.parametrize(
    "listed", ["pupil,class\n1,A\n2,A\n3,B\n", "pupil\n1\n2\n3\n", "1 Ann\n2 Bob\n3 Cy\n"]
)
def test_a_table_of_vertices_gives_its_ids_alone(quick, listed):
    quick.load("src,dst,time\n1,2,5\n", vertices=quick.file(listed))
    assert quick.vertices() == [1, 2, 3]


def test_a_first_vertex_that_may_be_a_header_is_kept_with_a_warning(quick, caplog):
    quick.load("src,dst,time\nAnn B,Cy,5\n", vertices=quick.file("Di E\nAnn B\nCy\n"))
    assert quick.vertices() == ["Ann B", "Cy", "Di E"]
    assert '"Di E" is taken for an isolated vertex' in caplog.text


@pytest.mark.parametrize("later", ["shop,customer,time\n5,7,2\n", "time,Shop,Customer,price\n2,5,7,9\n"])
def test_columns_keep_their_roles_in_a_piece_that_orders_them_differently(quick, later):
    first, expected = "customer,shop,time\n1,3,1\n", [(1, 3, 1), (7, 5, 2)]
    assert quick.load([quick.file(first), quick.file(later)], directed=True) == expected
    quick.load(first, directed=True)
    assert quick.load(later, append=True) == expected


def test_the_parts_of_a_time_keep_their_roles_too(quick):
    quick.load("src,dst,date,time\na,b,2024-05-01,0830\n")
    assert quick.load("date,time,src,dst\n2024-05-01,1030,b,c\n", append=True)[-1] == ("b", "c", 121)
