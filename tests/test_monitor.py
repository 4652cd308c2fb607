from dataclasses import replace

import networkx
import pytest
from hypothesis import given, settings

from dbplugin import InputError, LimitError, Monitor, Parameter
from dbplugin.model.answers import PROFILED
from tests.brute import networks


@settings(max_examples=60)
@given(networks(max_steps=8))
def test_after_each_snapshot_it_has_the_answers_so_far(network):
    monitor = Monitor(
        range(network.n), [*PROFILED, "closure"], directed=network.directed, strict=network.strict
    )
    for step in range(1, network.steps + 1):
        monitor.add(network.arcs[step])
        so_far = replace(
            network, steps=step, rows=tuple((*row[:3], min(row[3], step)) for row in network.rows)
        )
        for name in PROFILED:
            assert (monitor.value(name), monitor.stability(name)) == (
                so_far.value(name),
                so_far.profile(name)[-1],
            )
            assert [monitor.stable(name, k) for k in (1, 3)] == [
                so_far.passes(name, step - k + 1, step) if k <= step else None for k in (1, 3)
            ]
        closure = so_far.closure()
        assert [tuple(row.values()) for row in monitor.closure().to_pylist()] == [
            (*pair, *closure[pair]) for pair in sorted(closure)
        ]
        assert {pair for pair in network.pairs if monitor.reaches(*pair)} == set(closure)
        assert monitor.value("connected_at") == so_far.value("connected_at")
        front = {
            (tuple(row["members"]), row["first_step"], row["last_step"])
            for row in monitor.front().to_pylist()
        }
        assert front == so_far.front()


def test_compositions_are_amortised_constant_and_old_snapshots_are_let_go():
    seen = Parameter("min", lambda snapshot: bool(snapshot.edges), bool.__or__, bool)
    monitor = Monitor("ab", [seen])
    for step in range(1, 1001):
        monitor.add([("a", "b")] if step % 50 == 0 else [])
        assert monitor.compositions <= 4 * step
    assert monitor.value(seen) == 50
    assert len(monitor._followers[seen]._snapshots) < 50


def test_a_bad_snapshot_is_refused_and_changes_nothing():
    monitor = Monitor([0, 1, 2], "interval_connectivity")
    with pytest.raises(InputError, match="9 is not one of the monitor's vertices"):
        monitor.add([(0, 1), (0, 9)])
    monitor.add(networkx.path_graph(3))
    assert (monitor.steps, monitor.value("interval_connectivity")) == (1, 1)
    with pytest.raises(InputError, match="does not follow"):
        monitor.value("footprint_bound")
    with pytest.raises(InputError, match="keeps no closure"):
        monitor.reaches(0, 1)
    with pytest.raises(InputError, match="at least 1"):
        monitor.stable("interval_connectivity", 0)


def test_after_a_failure_in_a_users_function_it_gives_no_wrong_answer():
    fragile = Parameter("min", lambda snapshot: 1 // len(snapshot.edges), int.__add__, bool)
    monitor = Monitor("ab", [fragile])
    with pytest.raises(ZeroDivisionError):
        monitor.add([])
    for call in (monitor.front, lambda: monitor.value(fragile), lambda: monitor.add(["ab"])):
        with pytest.raises(InputError, match="interrupted while adding step 1"):
            call()


def test_a_users_parameter_is_found_by_its_name_unless_that_is_shared():
    seen = Parameter("min", lambda snapshot: bool(snapshot.edges), bool.__or__, bool, name="seen")
    monitor = Monitor("ab", [seen])
    monitor.add(["ab"])
    assert monitor.value("seen") == 1
    with pytest.raises(InputError, match="several"):
        Monitor("ab", [seen, replace(seen, test=int)]).value("seen")


def test_an_undirected_networkx_edge_goes_both_ways():
    monitor = Monitor(range(3), "interval_connectivity", directed=True)
    monitor.add(networkx.path_graph(3))
    assert monitor.value("interval_connectivity") == 1


@pytest.mark.parametrize("name", ["round_trip_diameter", "closure"])
def test_what_outgrows_the_memory_is_refused_at_the_start(name):
    with pytest.raises(LimitError, match="raise `memory`"):
        Monitor(range(50_000), name)


def test_a_users_functions_need_not_be_hashable():
    class Always(list):
        def __call__(self, _):
            return True

    always = Parameter("min", Always(), max, bool)
    monitor = Monitor("ab", [always])
    monitor.add([])
    assert monitor.value(always) == 1


def test_a_list_in_place_of_one_argument_is_refused():
    monitor = Monitor("ab", ["closure", "temporal_diameter"])
    with pytest.raises(InputError, match="one vertex"):
        monitor.reaches(["a"], "b")
    with pytest.raises(InputError, match="one parameter"):
        monitor.value(["temporal_diameter"])
