"""A question's own window, waiting limit, filter and hops, on stored graphs under every rule."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dbplugin
from tests.brute_rules import Crossing, ruled_networks

TRANSFERS = pa.table(
    {
        "src": ["a", "a", "b", "c", "b"],
        "dst": ["b", "b", "c", "a", "d"],
        "time": [datetime(2026, 3, 2) + timedelta(hours=hours) for hours in (0, 0, 30, 40, 100)],
        "id": ["t1", "t2", "t3", "t4", "t5"],
        "amount": [50, 2000, 1500, 1200, 9000],
    }
)


@pytest.fixture(scope="module")
def db():
    with dbplugin.connect(":memory:") as db:
        yield db


def transfers(db):
    return db.load("money", TRANSFERS, step="1h", directed=True, keep="id,amount", replace=True)


@settings(max_examples=settings().max_examples // 2)
@given(ruled_networks(max_steps=9).filter(lambda network: network.rows), st.randoms(use_true_random=True))
def test_answers_are_those_of_the_narrowed_graph(db, network, random):
    graph = network.load(db, keep="id")
    for _ in range(3):
        first, last = sorted(random.choices(range(1, network.steps + 1), k=2))
        wait, modulus = random.choice([None, "none", 0, 2]), random.choice([None, 2, 3])
        question = {"from_": first, "to": last, "max_wait": wait, "where": modulus and f"id % {modulus} > 0"}
        ids = [id_ for id_ in range(len(network.rows)) if not modulus or id_ % modulus]
        limit = {None: network.max_wait, "none": None}.get(wait, wait)
        narrowed = replace(network, rows=tuple(network.rows[id_] for id_ in ids), max_wait=limit)
        closure = narrowed.closure(first, last)
        found = graph.closure(**question).to_pylist()
        assert {(r["src"], r["dst"]): (r["arrival_step"], r["departure_step"]) for r in found} == closure
        reaches = [sum(src == vertex for src, _ in closure) for vertex in range(network.n)]
        assert graph.reach(**question)["reaches"].to_pylist() == reaches

        src, dst, hops = random.randrange(network.n), random.randrange(network.n), random.choice([None, 1, 2])
        closure = narrowed.closure(first, last, hops)
        found = graph.reachable(src, max_hops=hops, **question).to_pylist()
        assert {r["vertex"]: r["arrival_step"] for r in found} == {
            v: closure[u, v][0] for u, v in closure if u == src
        }
        found = graph.reachable(dst, backward=True, max_hops=hops, **question).to_pylist()
        assert {r["vertex"]: r["departure_step"] for r in found} == {
            u: closure[u, v][1] for u, v in closure if v == dst
        }

        arrivals = [arrival for end, _, arrival in narrowed.journeys(src, first, last, hops) if end == dst]
        journey = graph.journey(src, dst, max_hops=hops, **question)
        assert (journey and journey["arrival_step"][-1].as_py()) == min(arrivals, default=None)
        if journey:
            crossings = [
                Crossing(r["src"], r["dst"], r["step"], r["arrival_step"]) for r in journey.to_pylist()
            ]
            assert narrowed.is_journey(crossings, first, last)
            for crossing, id_ in zip(crossings, journey["id"].to_pylist(), strict=True):
                assert id_ in ids and crossing in replace(network, rows=(network.rows[id_],)).crossings


def test_money_is_followed_on_every_engine(target):
    with dbplugin.connect(target) as db:
        graph, large = transfers(db), {"where": "amount > 1000", "max_wait": "48h"}
        assert graph.reachable("a")["vertex"].to_pylist() == ["b", "c", "d"]
        assert graph.reachable("a", **large)["vertex"].to_pylist() == ["b", "c"]
        assert graph.reachable("b", from_="2026-03-04 00:00", **large)["vertex"].to_pylist() == ["d"]
        ring = graph.journey("a", "a", **large).select(["id", "amount"]).to_pydict()
        assert ring == {"id": ["t2", "t3", "t4"], "amount": [2000, 1500, 1200]}


def test_another_filter_does_not_read_the_contacts_again(db, monkeypatch):
    graph = transfers(db)
    graph.reachable("a", where="amount > 1000")
    monkeypatch.setattr(db._adapter, "read", None)
    monkeypatch.setattr(db._adapter, "contacts", None)
    assert graph.reachable("a", where="amount > 1600")["vertex"].to_pylist() == ["b", "d"]
    assert graph.reachable("a", max_wait=1)["vertex"].to_pylist() == ["b"]


def test_a_question_leaves_the_graph_as_it_was_and_sees_an_append(db):
    graph = transfers(db)
    assert graph.reachable("a", where="amount > 5000").num_rows == 0
    assert graph.reachable("a").num_rows == 3
    db.load("money", TRANSFERS[:1].set_column(4, "amount", pa.array([7000])), append=True)
    assert graph.reachable("a", where="amount > 5000")["vertex"].to_pylist() == ["b", "d"]


def test_a_filter_reads_its_times_in_the_graphs_zone(target):
    booked = pa.array([datetime(2026, 3, 1, hour, tzinfo=UTC) for hour in (2, 4, 4, 4, 2)])
    rows, late = TRANSFERS.append_column("booked", booked), "booked > '2026-03-01 12:00'"
    with dbplugin.connect(target) as db:
        graph = db.load("g", rows, time="time", directed=True, keep="booked", timezone="Asia/Tokyo")
        assert graph.reachable("a", where=late)["vertex"].to_pylist() == ["b", "c"]
        assert graph.closure(where=late) == db.derive("g", "late", where=late).closure()


def test_a_wait_that_is_not_whole_steps_says_what_it_became(db, caplog):
    graph = db.load("hourly", TRANSFERS, directed=True, step="1h")
    assert graph.reachable("a", max_wait="30h")["vertex"].to_pylist() == ["b", "c"]
    assert "rounded" not in caplog.text
    assert graph.reachable("a", max_wait="1799m")["vertex"].to_pylist() == ["b"]
    assert '--max-wait "1799m" is rounded down to 29 steps' in caplog.text


def test_numbers_that_are_shown_as_dates_are_asked_in_dates(db, caplog):
    noon = int(datetime(2026, 3, 2, 12, tzinfo=UTC).timestamp())
    graph = db.load("epoch", [("a", "b", noon - 1), ("a", "c", noon)])
    assert graph.reachable("a", from_=noon)["vertex"].to_pylist() == ["c"]
    assert "seconds since 1970" not in caplog.text
    for time in "2026-03-02 12:00", "2026-03-02 13:00+01:00":
        assert graph.reachable("a", from_=time)["vertex"].to_pylist() == ["c"]
    assert '12:00" takes the times for seconds since 1970 in UTC; load with --timezone' in caplog.text
    with pytest.raises(dbplugin.InputError, match="no known unit"):
        db.load("counted", [("a", "b", 1)]).reachable("a", from_="2026-03-02")


@pytest.mark.parametrize(
    ("question", "message"),
    [
        ({"window": (1, 2), "to": "2026-03-03"}, "one or the other"),
        ({"from_": "2027-01-01"}, "leave no step"),
        ({"from_": "2026-03-04", "to": "2026-03-03"}, "--from 2026-03-04 is later than --to 2026-03-03"),
        ({"where": "price > 1"}, "price"),
        ({"where": ["amount > 1"]}, "one SQL condition"),
        ({"where": "amount >"}, "amount >"),
        ({"max_wait": -1}, "--max-wait"),
        ({"max_hops": 1.5}, "--max-hops"),
    ],
)
def test_a_bad_question_is_named_in_one_line(db, question, message):
    with pytest.raises(dbplugin.InputError, match=message) as refusal:
        transfers(db).reachable("a", **question)
    assert "\n" not in str(refusal.value)
