"""After an append, `analyze` gives what loading everything at once gives, and reads only what it must."""

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dbplugin
from dbplugin.model.answers import PARAMETERS
from tests.brute import networks

RESUMING = (*PARAMETERS, "closure", "reach", "pcc")
VIEWS = ("parameters", "profile", "closure", "reach", "pcc", "pcc_members")


@pytest.fixture(scope="module")
def db():
    with dbplugin.connect(":memory:") as db:
        yield db


def views(db, name):
    return {view: db.query(f"FROM tg.{name}_{view} ORDER BY ALL").to_pylist() for view in VIEWS}


@settings(max_examples=settings().max_examples // 4)
@given(networks().filter(lambda network: len(network.rows) > 2), st.randoms(use_true_random=True))
def test_pieces_give_the_answers_of_the_whole(db, network, random):
    table = network.table().sort_by("time")
    order, late = list(range(len(table))), random.random() < 0.2
    if late:
        order.append(order.pop(random.randrange(len(order))))
    table = table.take(order)
    options = {"directed": network.directed, "strict": network.strict, "from_": 1}
    options |= random.choice([{"end": "end"}, {}, {}, {"duration": 3}])
    table = table if "end" in options else table.drop_columns("end")
    analysis = {"all_pccs": random.random() < 0.5, "kmin": random.choice([1, 2, 2, 3])}
    cuts = [*sorted(random.sample(range(1, len(table)), min(3, len(table) - 1))), len(table)]
    graph = db.load("pieces", table[: cuts[0]], replace=True, **options)
    for start, stop in zip(cuts, cuts[1:], strict=False):  # noqa: RUF007
        graph.analyze(None if random.random() < 0.8 else random.sample(RESUMING, 3), **analysis)
        db.load("pieces", table[start:stop], append=True)
    assert graph.stale
    graph.analyze(**analysis)
    assert not graph.stale
    db.load("whole", table, replace=True, **options).analyze(**analysis)
    assert views(db, "pieces") == views(db, "whole")


def busy(first_step, last_step, n=12):
    random = np.random.default_rng(first_step)
    time = np.repeat(np.arange(first_step, last_step + 1), 6)
    return pa.table(
        {"src": random.integers(0, n, len(time)), "dst": random.integers(0, n, len(time)), "time": time}
    )


def test_only_the_new_steps_and_the_last_window_are_read(db, monkeypatch):
    db.load("live", busy(1, 2000), replace=True).analyze(RESUMING)
    graph = db.load("live", busy(2000, 2020), append=True)
    first_steps, contacts = [], db._adapter.contacts
    monkeypatch.setattr(db._adapter, "contacts", lambda *call: first_steps.append(call[1]) or contacts(*call))
    analysis = graph.analyze(RESUMING)
    assert (set(analysis.resumed), analysis.recomputed) == (set(RESUMING), {})
    assert min(first_steps) > 1950


def test_what_cannot_resume_is_recomputed_and_says_why(db, caplog):
    db.load("late", busy(1, 200), replace=True).analyze()
    with caplog.at_level("INFO", "dbplugin"):
        analysis = db.load("late", busy(100, 100), append=True).analyze()
    assert analysis.recomputed["pcc"] == analysis.recomputed["reach"] == "late rows changed step 100"
    assert 50 < analysis.resumed["temporal_diameter"] < 100
    assert "late rows changed step 100" in caplog.text
    analysis = db.load("late", busy(201, 202), append=True).analyze(RESUMING, kmin=3)
    assert list(analysis.recomputed) == ["pcc"]


def test_the_state_of_a_few_vertices_is_not_spread_over_very_many(db):
    db.load("grown", busy(1, 20), replace=True).analyze()
    pairs = np.arange(100, 4100, 2)
    graph = db.load("grown", pa.table({"src": pairs, "dst": pairs + 1, "time": 0 * pairs + 21}), append=True)
    analysis = graph.analyze("closure,reach")
    assert set(analysis.recomputed) == {"closure", "reach"}
    assert analysis.closure_rows == 12 * 11 + 4000


def test_a_graph_is_not_stale_once_each_result_is_written_again(db):
    db.load("g", busy(1, 20), replace=True).analyze("temporal_diameter")
    graph = db.load("g", busy(21, 22), append=True)
    graph.analyze("temporal_diameter", method="ladder")
    assert not graph.stale


def test_what_was_opened_before_an_append_does_not_read_the_new_vertices(db):
    graph = db.load("g", busy(1, 20), replace=True)
    elements, reader = graph.hierarchy("temporal_diameter"), graph._stored.current()
    db.load("g", busy(5, 5, n=1000), append=True)
    with pytest.raises(dbplugin.InputError, match=r"call hierarchy\(\) again"):
        elements[1, 20]
    with pytest.raises(dbplugin.DatabaseError, match="changed by another writer"):
        reader.contacts(1, 20)
