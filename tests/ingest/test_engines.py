"""Each way to read rows, through load, watch, --append, derive and copy, on every engine."""

from datetime import UTC, datetime
from typing import NamedTuple

import pytest

import dbplugin
from tests import command


class Case(NamedTuple):
    options: str
    header: str
    pieces: tuple[str, str, str]
    """The rows that are loaded, that `watch` finds, and that are appended."""
    columns: str
    contacts: list[tuple]
    step_2: datetime
    """When it starts, in UTC."""
    other_step: str
    steps_then: list[int]


CASES = {
    "trips": Case(
        "--time day,clock --arrival lands --max-wait 2d --keep fare --where fare>1 --timezone Europe/Paris "
        "--step 1d --bipartite --missing NA --skip-bad-rows --src rider --dst stop",
        "rider,stop,day,clock,lands,fare\n",
        (
            "1,1,2024-03-31,00:30,2024-03-31 23:59,2.5\n1,NA,2024-03-31,01:00,2024-03-31 01:00,9\n",
            "2,1,2024-03-31,23:30,2024-04-01 00:10,7\n2,2,2024-04-01,09:00,2024-04-01 10:00,1\n",
            "2,3,2024-04-01,00:00,2024-04-03 00:00,4\n",
        ),
        "arrival_step fare",
        [("rider:1", "stop:1", 1, 1, 2.5), ("rider:2", "stop:1", 1, 2, 7), ("rider:2", "stop:3", 2, 4, 4)],
        datetime(2024, 3, 31, 22),
        "1h",
        [1, 23, 24],
    ),
    "log": Case(
        "--action event --time-unit excel --step 1mo --keep by",
        "src,dst,time,event,by\n",
        ("a,b,45300,up,x\nb,c,45330,up,y\n", "b,a,45352,down,\nc,d,45400,up,z\n", "b,c,45383.5,down,\n"),
        "last_step by",
        [("a", "b", 1, 2, "x"), ("b", "c", 2, 4, "y"), ("c", "d", 4, 4, "z")],
        datetime(2024, 2, 1),
        "1w",
        [1, 5, 15],
    ),
    "lengths": Case(
        "--length secs --timezone America/New_York --step 1d --keep secs",
        "src,dst,time,secs\n",
        ("1,2,1730606400,90000\n", "2,3,1730606400,90001\n", "3,4,1730696400,0\n"),
        "last_step",
        [(1, 2, 1, 1), (2, 3, 1, 2), (3, 4, 2, 2)],
        datetime(2024, 11, 4, 5),
        "12h",
        [1, 1, 3],
    ),
}


def shown(db, engine, name, columns):
    """The rows of the view of the contacts, or on Neo4j of the relationships."""
    names = ["step", *columns.split()]
    if engine == "neo4j":
        values = ", ".join(f"r.{column}" for column in names)
        text = f"MATCH (a)-[r:TG_CONTACT {{graph: '{name}'}}]->(b) RETURN a.id, b.id, {values}"
    else:
        values = ", ".join(f'"{column}"' for column in names)
        text = f"SELECT src, dst, {values} FROM {'tg_' if engine == 'sqlite' else 'tg.'}{name}_contacts"
    return sorted(tuple(row.values()) for row in db.query(text).to_pylist())


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_every_command_keeps_the_way_in_which_rows_are_read(target, case, tmp_path):
    first, later = tmp_path / "first.csv", tmp_path / "later.csv"
    first.write_text(case.header + case.pieces[0])
    later.write_text(case.header + case.pieces[2])
    command.dbplugin("load", target, "g", first, *case.options.split())
    first.write_text(case.header + case.pieces[0] + case.pieces[1])
    with dbplugin.connect(target) as db, dbplugin.connect(":memory:") as other:
        engine = db._adapter.engine
        assert db.catch_up("g") == 1
        db.load("g", later, append=True)
        assert (db.catch_up("g"), db.catch_up("g", mirror=True)) == (0, 0)
        assert shown(db, engine, "g", case.columns) == case.contacts

        db.derive("g", "h", step=case.other_step)
        assert [row[2] for row in shown(db, engine, "h", "")] == case.steps_then
        starts = [row[3] for row in shown(db, engine, "g", "time") if row[2] == 2]
        assert {in_utc(start) for start in starts} == {case.step_2}

        copied = db.copy("g", other)
        assert shown(other, "duckdb", "g", case.columns) == case.contacts
        assert (other.catch_up("g"), copied.closure()) == (0, db.graph("g").closure())


def in_utc(time):
    time = datetime.fromisoformat(str(time))
    return time.astimezone(UTC).replace(tzinfo=None) if time.tzinfo else time
