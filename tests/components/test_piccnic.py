import networkx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dbplugin.components.piccnic import Piccnic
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


@pytest.mark.parametrize(("directed", "kmin", "lmin"), [(False, 2, 1), (True, 2, 1), (False, 4, 3)])
def test_against_the_papers_sets_where_the_definitions_are_too_slow(directed, kmin, lmin):
    random = np.random.default_rng(kmin)
    first = random.integers(1, 61, 900)
    last = np.minimum(first + random.integers(0, 12, 900), 60)
    rows = np.column_stack([random.integers(0, 40 if directed else 80, (900, 2)), first, last])
    network = Network(80, 60, tuple(map(tuple, rows.tolist())), directed)
    snapshots = [networkx.DiGraph(list(arcs)) for arcs in network.arcs.values()]
    expected = set_based.piccnic(snapshots, kmin, lmin)
    assert len(expected) > 5
    assert listed(run(network, kmin, lmin)[0]) == expected


def test_past_the_member_limit_every_pcc_is_still_listed_and_the_front_has_its_members():
    front, dominated = run(FIGURE_3, keep_all=True, member_limit=5)
    assert listed(front) == listed(run(FIGURE_3)[0])
    assert dominated.size.tolist() == [3, 2, 2]
    assert len(dominated.members) == 0
