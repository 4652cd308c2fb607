"""How many hops a path inside one snapshot can need, and so how many stages a long run of it takes."""

import numpy as np

from dbplugin.components.static import Scratch, find_components, link_arcs, new_scratch, number_locally
from dbplugin.model.contacts import ContactArrays, Contacts
from dbplugin.runtime.kernels import Records, inner_kernel, tight_kernel

_PROBE = np.dtype(
    [
        ("distance", np.int32),  # From the root of the vertex's component; −1 until it is found.
        ("first_entry", np.int32),  # The list of the arcs that enter the vertex starts here.
        ("onward", np.int32),  # At a root, the most hops that a path from its component needs.
        ("members", np.int32),  # At a root, the size of its component.
    ]
)


def new_probes(scratch: Scratch) -> Records:
    """One for each local vertex."""
    return np.empty(len(scratch.vertices), _PROBE)


def most_stages_at(contacts: Contacts, step: int) -> int:
    """What this step's snapshot would take under the strict rule, however long it lasted."""
    snapshot = contacts.window(step, step)
    scratch = new_scratch(contacts.vertex_count, len(snapshot))._replace(present=np.arange(len(snapshot)))
    return _most_stages(snapshot.arrays, contacts.rule.directed, scratch, new_probes(scratch))


@tight_kernel
def _most_stages(contacts: ContactArrays, directed: bool, scratch: Scratch, probes: Records) -> int:
    arcs = len(scratch.present)
    return stages_needed(scratch, probes, number_locally(contacts, scratch, arcs), arcs, directed, 2**62)


@inner_kernel
def stages_needed(
    scratch: Scratch, probes: Records, size: int, arcs: int, directed: bool, length: int
) -> int:
    """Strict: the run's length, or twice a bound on the snapshot's distances if that is less."""
    return length if length <= 4 else min(length, 2 * distance_bound(scratch, probes, size, arcs, directed))


@inner_kernel
def distance_bound(scratch: Scratch, probes: Records, size: int, arcs: int, directed: bool) -> int:
    """No path in the snapshot needs more hops than this. It takes time linear in the snapshot."""
    find_components(scratch, size, arcs, directed)
    link_arcs(scratch, size, arcs)
    for vertex in range(size):
        probes[vertex].first_entry = -1
    for arc in range(arcs):
        head = probes[scratch.heads[arc]]
        scratch.next_entry[arc], head.first_entry = head.first_entry, arc
    across = _depth(scratch, probes, size, True, not directed)
    if not directed:
        return 2 * across
    return min(
        size, _longest_chain(scratch, probes, size, across + _depth(scratch, probes, size, False, True))
    )


@inner_kernel
def _depth(scratch: Scratch, probes: Records, size: int, along: bool, against: bool) -> int:
    """The greatest distance from a root to a vertex of its own component, along the arcs or against them."""
    done = found = 0
    for vertex in range(size):
        probes[vertex].distance = -1
        if scratch.root[vertex] == vertex:
            probes[vertex].distance, scratch.waiting[found] = 0, vertex
            found += 1
    while done < found:
        vertex = scratch.waiting[done]
        done += 1
        arc = scratch.first_arc[vertex] if along else -1
        entry = probes[vertex].first_entry if against else -1
        while arc >= 0 or entry >= 0:
            if arc >= 0:
                other, arc = scratch.heads[arc], scratch.next_arc[arc]
            else:
                other, entry = scratch.tails[entry], scratch.next_entry[entry]
            if probes[other].distance < 0 and scratch.root[other] == scratch.root[vertex]:
                probes[other].distance, scratch.waiting[found] = probes[vertex].distance + 1, other
                found += 1
    deepest: int = probes[scratch.waiting[found - 1]].distance
    return deepest


@inner_kernel
def _longest_chain(scratch: Scratch, probes: Records, size: int, across: int) -> int:
    """A bound on distances down the condensation, where no component takes more than `across` to cross."""
    longest = 0
    for vertex in range(size):
        probes[vertex].onward = probes[vertex].members = 0
    for position in range(size):
        vertex = scratch.finished[position]
        root, arc = scratch.root[vertex], scratch.first_arc[vertex]
        component = probes[root]
        while arc >= 0:
            if scratch.root[scratch.heads[arc]] != root:
                component.onward = max(component.onward, probes[scratch.root[scratch.heads[arc]]].onward + 1)
            arc = scratch.next_arc[arc]
        if vertex == root:
            component.onward += min(component.members, across)
            longest = max(longest, component.onward)
        component.members += 1
    return longest
