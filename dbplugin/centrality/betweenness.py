"""Exact betweenness by the journeys with the fewest hops.

This is Brandes's algorithm ("A Faster Algorithm for Betweenness Centrality") on the hop graph. For m
crossings it takes O(m) time for each source, and O(n + m) memory, with a waiting limit too.
"""

from typing import Literal, NamedTuple

import numpy as np
import numpy.typing as npt

from dbplugin.journeys.hop_graph import HopGraph, Nodes
from dbplugin.model.contacts import Flags, Pair, Vertices
from dbplugin.runtime.kernels import tight_kernel

Reals = npt.NDArray[np.float64]
Counts = npt.NDArray[np.int32]

_UNREACHED = 2**31 - 1


class Relaying(NamedTuple):
    """What the journeys from some sources add up to."""

    betweenness: Reals
    """For each vertex."""
    nearness: Reals
    """For each source, the sum of 1 / hops over the vertices that it reaches."""
    arcs: int
    """How many were followed, which measures the work."""


def visits(graph: HopGraph, sources: Vertices) -> Relaying:
    nodes, arcs = len(graph.vertex), len(graph.heads)
    # Only the nodes that a source reaches are touched, and then reset. Lists have a spare place at the end.
    hops, inputs = np.full(nodes, _UNREACHED, np.int32), np.empty(nodes, np.int32)
    reached, later = np.empty((2, nodes + 1), np.uint32)
    tails, heads = np.empty((2, arcs + 1), np.uint32)
    paths, onward = np.empty((2, nodes))
    arcs_of, is_target = (graph.first_arc, graph.heads, graph.crosses), np.zeros(nodes, np.bool_)
    is_target[graph.end] = True
    betweenness, nearness, followed = np.zeros(len(graph.start)), np.zeros(len(sources)), 0
    for place, source in enumerate(sources.tolist()):
        is_target[graph.end[source]] = False
        followed += _find_hops(*arcs_of, graph.start[source], hops, inputs, reached, later)
        reached[0] = graph.start[source]
        count, used = _order_arcs(*arcs_of, hops, inputs, reached, tails, heads)
        found = reached[:count], tails[:used], heads[:used], hops, is_target, graph.vertex
        # Counts can double with each hop, and so pass any float. Logarithms cannot, but are slower.
        for logarithms in (None, True):
            nearness[place] = _share_out(*found, logarithms, paths, onward, betweenness)
            if nearness[place] >= 0:
                break
        is_target[graph.end[source]] = True
    return Relaying(betweenness, nearness, followed)


@tight_kernel
def _find_hops(
    first_arc: Nodes,
    heads: Nodes,
    crosses: Flags,
    start: int,
    hops: Counts,
    inputs: Counts,
    now: Nodes,
    later: Nodes,
) -> int:
    """A breadth-first search that takes arcs of length 0 first. Returns how many arcs it followed.

    A node's `inputs` are the arcs that end a shortest path there. Here and below, a node is written to a
    list and then kept or not, which spares a branch that cannot be predicted.
    """
    now[0], hops[start] = start, 0
    level = followed = postponed = 0
    waiting = 1
    while waiting:
        waiting -= 1
        node = now[waiting]
        # A node that was put off to this level may since have been reached by waiting, in the one before.
        if hops[node] == level:
            followed += np.int64(first_arc[node + 1] - first_arc[node])  # type: ignore[assignment]
            for arc in range(first_arc[node], first_arc[node + 1]):
                head, crossing = heads[arc], crosses[arc]
                gain = hops[head] - (level + crossing)
                inputs[head] = inputs[head] * (gain <= 0) + (gain >= 0)
                hops[head] -= max(gain, 0)
                now[waiting] = later[postponed] = head
                waiting, postponed = waiting + ((gain > 0) & ~crossing), postponed + ((gain > 0) & crossing)
        if not waiting:
            now, later, waiting, postponed, level = later, now, postponed, 0, level + 1
    return followed


@tight_kernel
def _order_arcs(
    first_arc: Nodes,
    heads: Nodes,
    crosses: Flags,
    hops: Counts,
    inputs: Counts,
    reached: Nodes,
    used_tails: Nodes,
    used_heads: Nodes,
) -> Pair:
    """List the nodes from reached[0] on, and the arcs of shortest paths, each after all that lead to it."""
    done = used = 0
    count = 1
    while done < count:
        node, done = reached[done], done + 1
        level = hops[node]
        for arc in range(first_arc[node], first_arc[node + 1]):
            head = heads[arc]
            shortest = hops[head] == level + crosses[arc]
            left = inputs[head] = inputs[head] - shortest
            used_tails[used], used_heads[used], reached[count] = node, head, head
            used, count = used + shortest, count + (shortest & (left == 0))
    return count, used


@tight_kernel
def _share_out(
    reached: Nodes,
    tails: Nodes,
    heads: Nodes,
    hops: Counts,
    is_target: Flags,
    vertex: Vertices,
    logarithms: Literal[True] | None,
    paths: Reals,
    onward: Reals,
    betweenness: Reals,
) -> float:
    """Count the shortest paths forwards, then pass each target's weight of 1 back along them.

    Returns the source's nearness; or −1, with nothing added, if a count is too large. With None for
    `logarithms`, the code for them is not even compiled.
    """
    for node in reached:
        paths[node] = 0.0 if logarithms is None else -np.inf
    paths[reached[0]], nearness = 1.0 if logarithms is None else 0.0, 0.0
    for arc in range(len(tails)):
        before, more = paths[heads[arc]], paths[tails[arc]]
        paths[heads[arc]] = before + more if logarithms is None else np.logaddexp(before, more)
    for node in reached:
        if paths[node] == np.inf:
            return -1.0
        onward[node] = is_target[node]
        nearness += is_target[node] / max(hops[node], 1)
    for arc in range(len(tails) - 1, -1, -1):
        tail, head = tails[arc], heads[arc]
        share = onward[head] * (
            paths[tail] / paths[head] if logarithms is None else np.exp(paths[tail] - paths[head])
        )
        onward[tail] += share
        # A hop that is not a journey's first leaves a vertex that the journey visits.
        betweenness[vertex[tail]] += share * ((hops[tail] > 0) & (hops[tail] < hops[head]))
    for node in reached:
        hops[node] = _UNREACHED
    return nearness
