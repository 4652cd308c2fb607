"""The Python API on a stored graph, against the brute force."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dbplugin
from dbplugin.model.answers import PARAMETERS, PROFILED
from tests.brute import Network, networks

PATH = Network(3, 4, ((0, 1, 1, 1), (1, 2, 2, 2), (0, 1, 4, 4)))


@pytest.fixture(scope="module")
def db():
    with dbplugin.connect(":memory:") as db:
        yield db


def check_witness(network, answer):
    value, witness = answer.value, answer.witness
    if answer.parameter == "interval_connectivity":
        length = 0 if value == network.steps else value + 1
    else:
        length = network.steps if value is None else value - 1
    if length == 0:
        assert witness is None
        return
    assert witness.last_step - witness.first_step + 1 == length
    assert network.fails(answer.parameter, witness.src, witness.dst, witness.first_step, witness.last_step)
    assert answer.parameter != "connected_at" or witness.first_step == 1


def within(network, first, last):
    """The window as a network of its own, from step 1."""
    cut = [
        (u, v, max(begin, first) - first + 1, min(end, last) - first + 1) for u, v, begin, end in network.rows
    ]
    return Network(
        network.n,
        last - first + 1,
        tuple(row for row in cut if row[2] <= row[3]),
        network.directed,
        network.strict,
    )


stored_networks = networks().filter(lambda network: network.rows)


@settings(max_examples=settings().max_examples // 4)
@given(stored_networks)
def test_every_method_gives_the_value_and_the_same_true_witness(db, network):
    graph = network.load(db)
    for name in PARAMETERS:
        answers = [getattr(graph, name)(method=method) for method in ("auto", "ladder", "rows")]
        assert {(answer.value, answer.witness) for answer in answers} == {
            (network.value(name), answers[0].witness)
        }
        check_witness(network, answers[0])


@settings(max_examples=settings().max_examples // 4)
@given(stored_networks, st.data())
def test_every_analysis_takes_a_window(db, network, data):
    graph = network.load(db)
    first, last = window = tuple(sorted(data.draw(st.tuples(*[st.integers(1, network.steps)] * 2))))
    alone, k = within(network, first, last), data.draw(st.integers(1, last - first + 1))
    for name in PROFILED:
        for method in ("sweep", "ladder", "rows"):
            assert graph.solve(name, method, window=window).value == alone.value(name)
            assert graph.decide(name, k, method, window=window) == alone.decide(name, k)
        for method in ("sweep", "ladder"):
            profile = graph.profile(name, k, method, window=window).to_pydict()
            assert (profile["step"], profile["value"]) == (list(range(first, last + 1)), alone.profile(name))
            ends = range(1, alone.steps + 1)
            assert profile["passes"] == [alone.passes(name, t - k + 1, t) if t >= k else None for t in ends]
    met = alone.value("connected_at")
    assert graph.connected_at(window=window).value == (met and met + first - 1)
    pairs = network.closure(first, last)
    rows = graph.closure(window=window).to_pylist()
    assert [(row["src"], row["dst"], row["arrival_step"], row["departure_step"]) for row in rows] == [
        (*pair, *pairs[pair]) for pair in sorted(pairs)
    ]
    assert sum(graph.reach(window=window)["reaches"].to_pylist()) == len(pairs)
    rows = graph.pccs(all_pccs=True, window=window).to_pylist()
    found = {
        (tuple(row["members"]), row["first_step"] - first + 1, row["last_step"] - first + 1) for row in rows
    }
    assert found == alone.maximal_pccs()


@settings(max_examples=settings().max_examples // 8)
@given(stored_networks, st.sampled_from(["auto", "ladder", "rows"]))
def test_analyze_writes_what_the_calls_return(db, network, method):
    graph = network.load(db)
    analysis = graph.analyze(method=method, all_pccs=True)
    for name in PARAMETERS:
        assert analysis.parameters[name].value == network.value(name)
        check_witness(network, analysis.parameters[name])
    stored = db.query("SELECT parameter, value FROM tg.g_parameters").to_pydict()
    assert dict(zip(*stored.values(), strict=True)) == {name: network.value(name) for name in PARAMETERS}
    for name in PROFILED:
        profile = db.query("SELECT value FROM tg.g_profile WHERE parameter = ? ORDER BY step", [name])
        assert profile["value"].to_pylist() == network.profile(name)
    assert db.query("FROM tg.g_closure ORDER BY src, dst").to_pylist() == graph.closure().to_pylist()
    assert db.query("FROM tg.g_reach ORDER BY vertex").to_pylist() == graph.reach().to_pylist()
    members = "SELECT list(vertex ORDER BY vertex) AS members FROM tg.g_pcc_members GROUP BY pcc ORDER BY pcc"
    assert db.query(members)["members"].to_pylist() == graph.pccs(all_pccs=True)["members"].to_pylist()
    assert analysis.closure_rows == analysis.reachable_pairs == len(network.closure())


@settings(max_examples=settings().max_examples // 8)
@given(stored_networks, st.data())
def test_hierarchy_elements(db, network, data):
    graph = network.load(db)
    first, last = sorted(data.draw(st.tuples(*[st.integers(1, network.steps)] * 2)))

    def edges(arcs):
        return {arc for arc in arcs if network.directed or arc[0] < arc[1]}

    expected = {
        "interval_connectivity": edges(network.intersection(first, last)),
        "footprint_bound": edges(network.union(first, last)),
        "temporal_diameter": set(network.closure(first, last)),
        "round_trip_diameter": {(*pair, *steps) for pair, steps in network.closure(first, last).items()},
    }
    for name, element in expected.items():
        queried, composed = graph.hierarchy(name), graph.hierarchy(name)
        if first < last:
            composed[first, first], composed[first + 1, last]
        for hierarchy in (queried, composed):
            assert {tuple(row.values()) for row in hierarchy[first, last].to_pylist()} == element
            assert hierarchy.test(first, last) == network.passes(name, first, last)
        assert (queried.compositions, composed.compositions) == (0, first < last)


def test_only_replaces_the_named_results_and_keeps_the_rest(db):
    graph = PATH.load(db)
    graph.analyze("footprint_bound, pcc")
    graph.analyze(["connected_at"])
    assert db.query("SELECT parameter FROM tg.g_parameters ORDER BY 1")[0].to_pylist() == [
        "connected_at",
        "footprint_bound",
    ]
    assert db.query("FROM tg.g_pcc").num_rows == 1
    assert db.query("FROM tg.g_closure").num_rows == 0


def test_snapshots_and_the_footprint_convert_to_networkx(db):
    graph = PATH.load(db)
    assert (list(graph.snapshot(2).nodes), list(graph.snapshot(2).edges)) == ([0, 1, 2], [(1, 2)])
    assert list(graph.snapshot(3).edges) == []
    assert list(graph.footprint().edges) == [(0, 1), (1, 2)]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda g: g.solve("diameter"), "pass one of interval_connectivity"),
        (lambda g: g.temporal_diameter(method="fast"), "choose from auto, ladder"),
        (lambda g: g.decide("footprint_bound", 5), r"1\.\.4"),
        (lambda g: g.reach(window=(3, 2)), r"within 1\.\.4"),
        (lambda g: g.hierarchy("footprint_bound")[0, 2], r"within 1\.\.4"),
        (lambda g: g.pccs(kmin=0), "--kmin"),
        (lambda g: g.closure(sources=[9]), 'no vertex "9"'),
        (lambda g: g.analyze("closures"), 'no result "closures"'),
        (
            lambda g: g.analyze(dbplugin.Parameter("min", id, max, bool)),
            "pass your own parameter in parameters=",
        ),
        (lambda g: g.profile("footprint_bound", method="rows"), "gives no profile"),
    ],
)
def test_a_bad_call_names_the_fix(db, call, message):
    with pytest.raises(dbplugin.InputError, match=message):
        call(PATH.load(db))


@pytest.mark.parametrize("method", ["ladder", "rows"])
def test_a_users_elements_may_be_none_or_arrays(db, method):
    def positions(snapshot):
        return np.union1d(*snapshot.positions) if snapshot.edges else None

    def union(earlier, later):
        return later if earlier is None else earlier if later is None else np.union1d(earlier, later)

    anyone = dbplugin.Parameter("min", positions, union, lambda active: active is not None)
    answer = PATH.load(db).solve(anyone, method)
    assert (answer.value, answer.witness) == (2, dbplugin.Witness(None, None, 3, 3))
