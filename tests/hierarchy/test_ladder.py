"""What the walks cost, and what they compose. Elements here are the windows themselves."""

from collections import Counter
from dataclasses import make_dataclass

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import dbplugin
from dbplugin import Parameter
from dbplugin.hierarchy import ladder
from dbplugin.runtime.cache import Cache, size_of
from tests.brute import Network
from tests.in_memory import hierarchy_of


def windows(goal, marks, hereditary=False):
    """Passes for "min" if the window holds a marked step, and for "max" if it holds none."""

    def compose(earlier, later):
        assert earlier[0] <= later[0] <= earlier[1] + 1 if hereditary else later[0] == earlier[1] + 1
        return earlier[0], later[1], earlier[2] or later[2]

    def leaf(snapshot):
        return snapshot.step, snapshot.step, marks[snapshot.step - 1]

    return Parameter(goal, leaf, compose, lambda window: window[2] == (goal == "min"), hereditary=hereditary)


def empty(steps):
    return Network(2, steps, ())


goals, any_marks = (
    st.sampled_from(["min", "max"]),
    st.lists(st.sampled_from([False] * 7 + [True]), min_size=1, max_size=200),
)


@given(goals, any_marks, st.data())
def test_each_walk_is_linear_and_composes_only_adjacent_disjoint_windows(goal, marks, data):
    steps, length = len(marks), data.draw(st.integers(1, len(marks)))
    for walk in (ladder.solve, ladder.profile, lambda *call: ladder.decide(*call, length)):
        hierarchy = hierarchy_of(empty(steps), windows(goal, marks))
        walk(hierarchy, 1, steps)
        assert hierarchy.compositions <= 4 * steps
        assert hierarchy.tests <= 2 * steps


@pytest.mark.parametrize("steps", [1000, 10_000])
def test_operations_for_each_step_do_not_grow_with_the_lifetime(steps):
    marks = [step % (steps // 10) == 0 for step in range(steps)]
    hierarchy = hierarchy_of(empty(steps), windows("min", marks))
    assert ladder.solve(hierarchy, 1, steps).value == steps // 10
    assert steps <= hierarchy.compositions <= 3 * steps
    assert hierarchy.tests == steps


def test_a_small_cache_stays_within_its_bytes_and_changes_no_answer():
    marks = [step % 90 == 0 for step in range(400)]
    hierarchy, sizes = hierarchy_of(empty(400), windows("min", marks), cache_bytes=8000), []
    put = hierarchy.cache.put
    hierarchy.cache.put = lambda *entry: put(*entry) or sizes.append(hierarchy.cache.size)
    assert ladder.solve(hierarchy, 1, 400).value == 90
    assert 7000 < max(sizes) <= 8000


def test_the_cache_weighs_arrays_and_collections():
    assert size_of(np.zeros(1000)) == 8000
    assert size_of({(vertex, vertex + 1) for vertex in range(1000)}) > 100_000
    assert size_of(make_dataclass("Slotted", ["seen"], slots=True)(np.zeros(1000))) > 8000
    assert size_of(Counter({(vertex, vertex + 1): 1 for vertex in range(1000)})) > 100_000
    cache = Cache(10_000)
    cache.put((1, 1), np.zeros(2000))
    assert cache.size == 0


def test_an_element_comes_from_the_cache_or_one_composition_or_one_query(monkeypatch):
    with dbplugin.connect(":memory:") as db:
        graph = Network(3, 3000, tuple((step % 2, 2, step, step + 1) for step in range(1, 3000))).load(db)
        queries = []
        for name in ("contacts", "window"):
            ask = getattr(db._adapter, name)
            monkeypatch.setattr(db._adapter, name, lambda *call, ask=ask: queries.append(call) or ask(*call))
        hierarchy = graph.hierarchy("interval_connectivity")
        assert queries == []
        hierarchy[10, 500], hierarchy[501, 900], hierarchy[10, 500]
        assert (len(queries), hierarchy.compositions) == (2, 0)
        assert hierarchy[10, 900].num_rows == 2
        assert (len(queries), hierarchy.compositions) == (2, 1)
        queries.clear()
        assert graph.profile("interval_connectivity", method="ladder")["value"][-2].as_py() == 2998
        assert len(queries) == 1
