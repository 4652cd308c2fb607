import networkx
import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import dbplugin
from dbplugin.analysis import pccs as stored_pccs
from dbplugin.components import giant, per_step
from dbplugin.components.piccnic import Piccnic
from dbplugin.runtime.workers import Workers
from tests.brute import Network, networks
from tests.components import set_based
from tests.in_memory import CRAMPED, ROOMY

FIGURE_3 = Network(
    5,
    4,
    ((0, 1, 1, 3), (1, 2, 1, 4), (3, 4, 1, 3), (2, 3, 2, 4), (0, 4, 4, 4)),
)


def listed(pccs):
    members = np.split(pccs.sorted_members(), np.cumsum(pccs.size))[:-1]
    return [
        (tuple(group.tolist()), first, last)
        for group, first, last in zip(members, pccs.first, pccs.last, strict=True)
    ]


def run(network, kmin=2, lmin=1, keep_all=False, workers=ROOMY, **limits):
    piccnic = Piccnic(network.n, 1, kmin, lmin, keep_all, **limits)
    piccnic.add(network.contacts(), workers)
    return piccnic.result()


def test_figure_3_of_the_paper():
    front, dominated = map(listed, run(FIGURE_3, keep_all=True))
    assert front == [((0, 1, 2, 3, 4), 2, 3), ((0, 1, 2), 1, 3), ((1, 2), 1, 4)]
    assert dominated == [((1, 2, 3), 2, 4), ((3, 4), 1, 3), ((0, 4), 2, 4)]


@given(networks(7, 8), st.integers(1, 4), st.integers(1, 3), st.booleans(), st.sampled_from([ROOMY, CRAMPED]))
def test_against_the_definitions(network, kmin, lmin, keep_all, workers):
    front, dominated = map(listed, run(network, kmin, lmin, keep_all, workers))
    assert sorted(front) == sorted(network.front(kmin, lmin))
    assert sorted(dominated) == (sorted(network.maximal_pccs(kmin, lmin) - set(front)) if keep_all else [])


@given(networks(7, 8), st.integers(1, 4), st.sampled_from([ROOMY, CRAMPED]), st.sampled_from([1, 2, 48]))
def test_with_the_giant_found_for_all_snapshots_at_once(network, kmin, workers, passes):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(per_step, "_giants_pay", lambda *_: True)
        patch.setattr(giant, "_MOST_PASSES", passes)
        front, dominated = map(listed, run(network, kmin, 1, True, workers))
    assert sorted(front + dominated) == sorted(network.maximal_pccs(kmin, 1))


def churning(directed, seed):
    """Its giant component shrinks after step 60."""
    random = np.random.default_rng(seed)
    first = random.integers(1, 101, 1500)
    last = np.minimum(first + random.integers(0, np.where(first < 60, 16, 7)), 100)
    rows = np.column_stack([random.integers(0, 40 if directed else 80, (1500, 2)), first, last])
    return Network(80, 100, tuple(map(tuple, rows.tolist())), directed)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("memory", [2**11, 2**16, 2**30])
def test_giants_that_leave_too_much_give_way_to_the_search_of_each_snapshot(directed, memory, monkeypatch):
    network = churning(directed, 0)
    expected = list(map(listed, run(network, keep_all=True)))
    monkeypatch.setattr(per_step, "_giants_pay", lambda *_: True)
    assert list(map(listed, run(network, keep_all=True, workers=Workers(1, memory)))) == expected


def test_contacts_too_many_to_hold_are_read_in_stretches_and_members_written_in_batches(monkeypatch):
    rows = pa.table(list(zip(*churning(True, 1).rows, strict=True)), ["src", "dst", "time", "end"])
    rows = rows.sort_by("time")
    with dbplugin.connect(":memory:") as db:
        expected = db.load("whole", rows, end="end", directed=True).pccs(all_pccs=True)
        monkeypatch.setattr(stored_pccs, "_BYTES_WHILE_READ", 2**21)
        monkeypatch.setattr(stored_pccs, "_MEMBERS_PER_BATCH", 100)
        graph = db.load("g", rows, end="end", directed=True)
        assert graph.pccs(all_pccs=True) == expected
        assert graph._stored.current()._held is None
        graph.analyze("pcc", all_pccs=True)
        stored = db.query(
            "SELECT list(vertex ORDER BY vertex) FROM tg.g_pcc_members GROUP BY pcc ORDER BY pcc"
        )
        assert stored[0].to_pylist() == expected["members"].to_pylist()


def test_the_members_of_large_pccs_are_sorted_too():
    order = np.random.default_rng(0).permutation(400).tolist()
    path = [(order[place], order[place + 1], 1, 1 if place == 250 else 2) for place in range(399)]
    front = listed(run(Network(400, 2, tuple(path)))[0])
    assert front == [(tuple(range(400)), 1, 1), (tuple(sorted(order[:251])), 1, 2)]


@pytest.mark.parametrize(("directed", "kmin", "lmin"), [(False, 2, 1), (True, 2, 1), (False, 4, 3)])
def test_against_the_papers_sets_where_the_definitions_are_too_slow(directed, kmin, lmin):
    network = churning(directed, kmin)
    snapshots = [networkx.DiGraph(list(arcs)) for arcs in network.arcs.values()]
    expected = set_based.piccnic(snapshots, kmin, lmin)
    assert len(expected) > 5
    assert listed(run(network, kmin, lmin)[0]) == expected


def test_past_the_member_limit_every_pcc_is_still_listed_and_the_front_has_its_members():
    front, dominated = run(FIGURE_3, keep_all=True, member_limit=5)
    assert listed(front) == listed(run(FIGURE_3)[0])
    assert dominated.size.tolist() == [3, 2, 2]
    assert len(dominated.members) == 0
