import networkx as nx
import numpy as np
import pytest

from dbplugin import InputError, LimitError, generators
from dbplugin.generators import FAMILIES, generate


def rows(table):
    return list(zip(*table.to_pydict().values(), strict=True))


def static(family, vertices, degree):
    table = generate(family, vertices=vertices, steps=1, degree=degree, presence=1)
    return nx.Graph(row[:2] for row in rows(table))


def states(steps, **chain):
    """A row for each step, and a column for each edge of a torus."""
    footprint = generate("torus", vertices=1000, steps=1, presence=1)
    table = generate("torus", vertices=1000, steps=steps, **chain)
    every, present = (t["src"].to_numpy() * 1000 + t["dst"].to_numpy() for t in (footprint, table))
    matrix = np.zeros((steps, len(every)), bool)
    matrix[table["time"].to_numpy() - 1, np.searchsorted(every, present)] = True
    return matrix


@pytest.mark.parametrize("family", FAMILIES)
def test_rows_are_distinct_ordered_and_seeded(family):
    table = generate(family, vertices=30, steps=7, seed=3)
    assert table.column_names == ["src", "dst", "time"]
    assert rows(table) == sorted(set(rows(table)), key=lambda row: (row[2], row))
    assert all(0 <= src < dst < 30 and 1 <= time <= 7 for src, dst, time in rows(table))
    assert table.equals(generate(family, vertices=30, steps=7, seed=3))
    assert not table.equals(generate(family, vertices=30, steps=7, seed=4))


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("degree", [4, 8])
def test_the_mean_degree_is_the_one_asked(family, degree):
    assert 2 * static(family, 1000, degree).number_of_edges() / 1000 == pytest.approx(degree, rel=0.005)


@pytest.mark.parametrize("family", ["erdos-renyi", "geometric"])
def test_the_greatest_degree_gives_a_complete_graph(family):
    assert static(family, 6, 5).number_of_edges() == 15


@pytest.mark.parametrize(
    ("vertices", "degree", "diameter"), [(9, 4, 2), (9, 8, 1), (1000, 4, 32), (1000, 8, 20)]
)
def test_a_torus_is_regular_and_nearly_square(vertices, degree, diameter):
    torus = static("torus", vertices, degree)
    assert dict(torus.degree) == dict.fromkeys(range(vertices), degree)
    assert nx.eccentricity(torus, 0) == diameter


def test_each_family_has_its_shape():
    random, hubs, plane = (
        static(family, 1000, 8) for family in ("erdos-renyi", "barabasi-albert", "geometric")
    )
    assert nx.average_clustering(random) < 0.02 < 0.55 < nx.average_clustering(plane)
    assert max(dict(random.degree).values()) < 25 < 60 < max(dict(hubs.degree).values())


@pytest.mark.parametrize(
    ("chain", "p", "q"),
    [
        ({}, 0.9, 0.1),
        ({"presence": 0.7}, 0.7, 0.3),
        ({"p": 0.8, "q": 0.95}, 0.8, 0.95),
        ({"p": 0, "q": 0}, 0, 0),
    ],
)
def test_edges_follow_the_chain_from_its_stationary_state(chain, p, q):
    present = states(200, **chain)
    before, after = present[:-1], present[1:]
    assert after[before].mean() == pytest.approx(p, abs=0.01)
    assert (~after)[~before].mean() == pytest.approx(q, abs=0.01)
    assert present[0].mean() == pytest.approx((1 - q) / (2 - p - q), abs=0.04)


def test_the_chain_runs_on_across_blocks(monkeypatch):
    whole = states(10, p=0.9, q=0.8)
    monkeypatch.setattr(generators, "_BLOCK_DRAWS", 6000)
    assert np.array_equal(states(10, p=0.9, q=0.8), whole)


@pytest.mark.parametrize("presence", [0, 0.01, 0.05, 1])
@pytest.mark.parametrize("seed", range(4))
def test_padding_keeps_every_vertex_and_step_and_its_lack_is_reported(presence, seed, caplog):
    options = {"vertices": 9, "steps": 30, "presence": presence, "seed": seed}
    padded = rows(generate("torus", pad=True, **options))
    assert not caplog.text
    assert {vertex for row in padded for vertex in row[:2]} == set(range(9))
    times = [row[2] for row in padded]
    assert times == sorted(times) and (times[0], times[-1]) == (1, 30)
    plain = rows(generate("torus", **options))
    assert plain == [row for row in padded if row[0] != row[1]]
    assert ("vertices=range(9), from_=1, to=30" in caplog.text) == (plain != padded)


@pytest.mark.parametrize(
    ("family", "options", "message"),
    [
        ("ring", {}, "choose from erdos-renyi, torus"),
        ("torus", {"vertices": 34}, "--vertices 35"),
        ("torus", {"vertices": 6}, "--vertices 9"),
        ("torus", {"degree": 6}, "--degree 4 or 8"),
        ("barabasi-albert", {"degree": 3}, "even --degree"),
        ("geometric", {"degree": 16}, "at most 15"),
        ("geometric", {"degree": float("nan")}, "--degree"),
        ("geometric", {"vertices": 2.5}, "--vertices must be a whole number"),
        ("geometric", {"steps": 0}, "--steps"),
        ("geometric", {"seed": -1}, "--seed"),
        ("geometric", {"presence": 70}, "--presence must be a probability"),
        ("geometric", {"p": "x", "q": 0.5}, "--p must be a probability"),
        ("geometric", {"p": 0.5}, "both --p and --q"),
        ("geometric", {"p": 0.5, "q": 0.5, "presence": 0.5}, "both --p and --q"),
        ("geometric", {"p": 1, "q": 1}, "undefined"),
    ],
)
def test_bad_arguments_name_the_fix(family, options, message):
    with pytest.raises(InputError, match=message):
        generate(family, **{"vertices": 16, "steps": 3, **options})


def test_too_large_a_graph_is_refused_at_once():
    with pytest.raises(LimitError, match="lower --vertices"):
        generate("torus", vertices=10**6, steps=10**6)
