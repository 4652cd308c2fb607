"""Random temporal graphs: a static graph whose edges come and go by a Markov chain.

The model is that of the experiments on PICCNIC (Vernet, Pigné and Sanlaville, section 5.1).
"""

import math
from collections.abc import Callable, Iterator
from numbers import Integral, Real
from types import ModuleType
from typing import Any

import numpy as np
import pyarrow as pa

from dbplugin.errors import InputError, LimitError, require
from dbplugin.model.contacts import Flags, Integers
from dbplugin.runtime.progress import log, track

DEFAULT_PRESENCE = 0.9
DRAW_LIMIT = 10**9
"""The most edges × steps: each is one random draw, and may be one row in memory."""
_BLOCK_DRAWS = 2**18
_COLUMNS = ("src", "dst", "time")


def generate(
    family: str,
    *,
    vertices: int,
    steps: int,
    degree: float = 4,
    presence: float | None = None,
    p: float | None = None,
    q: float | None = None,
    seed: int = 0,
    pad: bool = False,
) -> pa.Table:
    """An undirected graph on 0..vertices−1: a row (src, dst, time) for each edge of each step 1..steps.

    `family` is "erdos-renyi", "torus", "barabasi-albert" or "geometric", and `degree` is the mean
    degree of that static graph. A present edge stays present with probability `p`, and an absent
    one absent with probability `q`. Or give `presence` (0.9 by default), the share of steps in which
    an edge is present, drawn afresh at each step. The chain starts in its stationary state.

    A vertex may never get an edge, and the first or last step may be empty. To keep them, load
    with `vertices=range(vertices), from_=1, to=steps`, or pass `pad=True`: it adds a self-loop for
    each, which names a vertex and a step but is no edge.

    >>> generate("torus", vertices=9, steps=2, presence=1).num_rows
    36
    """
    if family not in FAMILIES:
        raise InputError(f'there is no family "{family}"; choose from {", ".join(FAMILIES)}')
    vertices, steps = _whole("vertices", vertices, 2), _whole("steps", steps, 1)
    seed = _whole("seed", seed, 0)
    if not isinstance(degree, Real) or not 0 < float(degree) <= vertices - 1:
        raise InputError(f"--degree must be above 0 and at most {vertices - 1}, not {degree!r}")
    p, q = _transitions(presence, p, q)
    if vertices * steps > 2 * DRAW_LIMIT / degree:
        raise LimitError(
            f"{vertices:,} vertices of degree {degree} over {steps:,} steps are past the limit of "
            f"{DRAW_LIMIT:,} edges × steps; lower --vertices, --degree or --steps"
        )
    static = FAMILIES[family](require("networkx", "networkx"), vertices, degree, seed)
    edges = np.sort(np.array(list(static.edges), np.int64).reshape(-1, 2), axis=1)
    src, dst = np.ascontiguousarray(edges[np.lexsort(edges.T[::-1])].T)

    blocks, ever_present, done = [], np.zeros(len(src), np.bool_), 0
    for present in _markov_blocks(len(src), steps, p, q, np.random.default_rng(seed)):
        edge = np.broadcast_to(np.arange(len(src)), present.shape)[present]
        time = np.repeat(np.arange(done + 1, done + 1 + len(present)), present.sum(axis=1))
        blocks.append(_rows(src[edge], dst[edge], time))
        ever_present |= present.any(axis=0)
        done += len(present)
    isolated = np.setdiff1d(np.arange(vertices), np.concatenate([src[ever_present], dst[ever_present]]))
    contacts = pa.concat_tables(blocks)
    padded = _padded(contacts, isolated, steps)
    if not pad and len(padded) > len(contacts):
        log.warning(
            "a vertex, or the first or last step, has no edge; to keep it, pass pad=True or load with "
            f"vertices=range({vertices}), from_=1, to={steps}"
        )
    return padded if pad else contacts


def _whole(name: str, value: object, least: int) -> int:
    if not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"--{name} must be a whole number of at least {least}, not {value!r}")
    return int(value)


def _transitions(presence: float | None, p: float | None, q: float | None) -> tuple[float, float]:
    """The probabilities of staying present and of staying absent."""
    for name, value in (("presence", presence), ("p", p), ("q", q)):
        if value is not None and not (isinstance(value, Real) and 0 <= float(value) <= 1):
            raise InputError(f"--{name} must be a probability from 0 to 1, not {value!r}")
    if p is None and q is None:
        presence = DEFAULT_PRESENCE if presence is None else presence
        return presence, 1 - presence
    if p is None or q is None or presence is not None:
        raise InputError("the edges' chain is given twice or by half; pass --presence, or both --p and --q")
    if p == q == 1:
        raise InputError("with --p 1 and --q 1 no edge changes, so its presence is undefined; lower one")
    return p, q


def _markov_blocks(
    edges: int, steps: int, p: float, q: float, random: np.random.Generator
) -> Iterator[Flags]:
    """Whether each edge (a column) is present at each step (a row), some steps at a time."""
    before = random.random(edges) < (1 - q) / (2 - p - q)
    height = max(1, _BLOCK_DRAWS // max(edges, 1))
    with track("generating", steps) as advance:
        for start in range(0, steps, height):
            draws = random.random((min(height, steps - start), edges))
            present = draws < 1 - q
            if not math.isclose(p, 1 - q):
                for now, stays in zip(present, draws < p, strict=True):
                    now[:] = before = (before & stays) | (~before & now)
            advance(len(present))
            yield present


def _rows(src: Integers, dst: Integers, time: Integers) -> pa.Table:
    return pa.table([src, dst, time], names=_COLUMNS)


def _padded(contacts: pa.Table, isolated: Integers, steps: int) -> pa.Table:
    """With self-loops for the isolated vertices, and for an empty first or last step."""
    time, any_vertex = contacts["time"], np.zeros(1, np.int64)
    if not len(isolated) and time[0].as_py() > 1:
        isolated = any_vertex
    tables = [_rows(isolated, isolated, np.ones_like(isolated)), contacts]
    if (time[-1].as_py() if len(time) else 1) < steps:
        tables.append(_rows(any_vertex, any_vertex, any_vertex + steps))
    return pa.concat_tables(tables)


def _erdos_renyi(nx: ModuleType, vertices: int, degree: float, seed: int) -> Any:
    return nx.gnm_random_graph(vertices, round(vertices * degree / 2), seed)


def _torus(nx: ModuleType, vertices: int, degree: float, seed: int) -> Any:
    """The grid nearest to a square; degree 8 adds the diagonals."""
    if degree not in (4, 8):
        raise InputError(f"a torus has no degree {degree}; pass --degree 4 or 8")
    side = max(3, math.isqrt(vertices))
    rows = next((rows for rows in range(side, 2, -1) if vertices % rows == 0), None)
    if rows is None or vertices // rows < 3:
        raise InputError(
            f"{vertices} vertices fill no torus with sides of at least 3; "
            f"pass a product such as --vertices {side * max(3, round(vertices / side))}"
        )
    product = nx.cartesian_product if degree == 4 else nx.strong_product
    grid = product(nx.cycle_graph(rows), nx.cycle_graph(vertices // rows))
    return nx.convert_node_labels_to_integers(grid, ordering="sorted")


def _barabasi_albert(nx: ModuleType, vertices: int, degree: float, seed: int) -> Any:
    if degree % 2:
        raise InputError(
            f"each Barabási–Albert vertex brings degree/2 edges; pass an even --degree, not {degree}"
        )
    return nx.barabasi_albert_graph(vertices, int(degree) // 2, seed)


def _geometric(nx: ModuleType, vertices: int, degree: float, seed: int) -> Any:
    """Points of the unit square, joined within the radius that gives exactly this mean degree."""
    require("scipy", "networkx")  # Without it NetworkX compares every pair of points.
    wanted, close = round(vertices * degree / 2), nx.Graph()
    # The radius for an endless plane falls short, as points near the border have fewer neighbours.
    radius = math.sqrt(degree / (math.pi * vertices))
    while close.number_of_edges() < wanted:
        radius *= 1.1
        close = nx.random_geometric_graph(vertices, radius, seed=seed)
    point = nx.get_node_attributes(close, "pos")
    return nx.Graph(sorted(close.edges, key=lambda edge: math.dist(point[edge[0]], point[edge[1]]))[:wanted])


FAMILIES: dict[str, Callable[[ModuleType, int, float, int], Any]] = {
    "erdos-renyi": _erdos_renyi,
    "torus": _torus,
    "barabasi-albert": _barabasi_albert,
    "geometric": _geometric,
}
