"""Algorithm 1 of Barjon et al., "Testing Temporal Connectivity in Sparse Dynamic Graphs", on plain sets."""

import networkx


def transitive_closure(vertices, snapshots, strict):
    """The pairs (u, v) with a journey from u to v. A snapshot is a set of arcs."""
    predecessors = {v: {v} for v in vertices}
    for arcs in snapshots:
        if not strict:  # Section 4: a path of the snapshot counts as an arc.
            arcs = networkx.transitive_closure(networkx.DiGraph(list(arcs))).edges
        new = {v: set() for _, v in arcs}
        for u, v in arcs:
            new[v] |= predecessors[u]
        for v in new:
            predecessors[v] |= new[v]
        if all(len(known) == len(vertices) for known in predecessors.values()):
            break
    return {(u, v) for v in vertices for u in predecessors[v] if u != v}
