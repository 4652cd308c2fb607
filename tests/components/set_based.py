"""PICCNIC with plain sets, as Vernet, Pigné and Sanlaville give it in their algorithms 1 to 5."""

from itertools import chain

import networkx


def piccnic(snapshots, kmin=2, lmin=1):
    """The Pareto front as (members, first step, last step), largest first, from NetworkX graphs."""
    living, front = {}, []
    for step, snapshot in enumerate(chain(snapshots, [networkx.Graph()]), 1):
        find = (
            networkx.strongly_connected_components
            if snapshot.is_directed()
            else networkx.connected_components
        )
        following = go_on(
            living, [frozenset(found) for found in find(snapshot) if len(found) >= kmin], step, kmin
        )
        ended = [
            (tuple(sorted(members)), living[members], step - 1)
            for members in living.keys() - following.keys()
        ]
        front = undominated(front + [pcc for pcc in ended if step - pcc[1] >= lmin])
        living = following
    return front


def go_on(living, components, step, kmin):
    """Algorithm 2. `living` gives each set's first step; of two equal sets the older stays."""
    following = dict.fromkeys(components, step)
    for component in components:
        for members, first in living.items():
            if len(shared := members & component) >= kmin:
                following[shared] = min(first, following.get(shared, step))
    return following


def undominated(pccs):
    """Algorithms 3 to 5. In this order a PCC can only be dominated by one before it."""
    front = []
    for members, first, last in sorted(pccs, key=lambda pcc: (-len(pcc[0]), pcc[1] - pcc[2], pcc[2], pcc[0])):
        if not front or last - first > front[-1][2] - front[-1][1]:
            front.append((members, first, last))
    return front
