"""T-interval connectivity: the largest T such that every T consecutive snapshots share a (strongly)
connected spanning subgraph; 0 if some snapshot is disconnected.

Elements are intersections (Casteigts, Klasing, Neggaz and Peters, section 4.1). The sweep finds, at
each change, the bottleneck of the spanning subgraph whose edges have been present longest.
"""

import numpy as np

from dbplugin.components.static import (
    Scratch,
    components_of,
    find_strong_components,
    is_one_component,
    move_to,
    new_scratch,
    number_locally,
)
from dbplugin.hierarchy.snapshots import Reader, Snapshot, keys_of
from dbplugin.model.contacts import (
    ContactArrays,
    Contacts,
    Integers,
    Pair,
    Segments,
    Steps,
    Vertices,
    edge_ends,
)
from dbplugin.model.profile import Profile
from dbplugin.parameters.builtin import OfEdges
from dbplugin.parameters.presence import presence
from dbplugin.runtime.kernels import inner_kernel, tight_kernel
from dbplugin.runtime.workers import Workers


class IntervalConnectivity(OfEdges):
    name, goal = "interval_connectivity", "max"

    def leaf(self, snapshot: Snapshot) -> Integers:
        return keys_of(snapshot)

    def compose(self, earlier: Integers, later: Integers) -> Integers:
        shared = np.empty(min(len(earlier), len(later)), np.int64)
        return shared[: _intersect(earlier, later, shared)].copy()

    def test(self, element: Integers) -> bool:
        n = self.vertex_count
        return len(element) >= n - 1 and is_one_component(self._components(element), n)

    def query(self, reader: Reader, first_step: int, last_step: int) -> Integers:
        return reader.edges(first_step, last_step, "intersection")

    def columns(self, element: Integers) -> dict[str, Integers]:
        return {"src": element // self.vertex_count, "dst": element % self.vertex_count}

    def sweep(self, contacts: Contacts, workers: Workers, from_step: int = 0) -> Profile:
        if contacts.segments.contacts.max() < self.vertex_count - 1:
            return Profile.constant(contacts.first_step, contacts.last_step, 0)
        spells = presence(contacts).spells
        first, last, present = spells.segments
        # Only a snapshot with enough edges for a spanning tree can be connected.
        candidates = np.flatnonzero((present >= self.vertex_count - 1) & (last >= from_step))
        start, scratch = np.zeros(len(first), np.int64), new_scratch(self.vertex_count, int(present.max()))
        _sweep(spells.arrays, spells.segments, candidates, self.rule.directed, scratch, start)
        return Profile.of(first, np.where(start > 0, first - start + 1, 0), start > 0, contacts.last_step)

    def sweep_seconds(self, contacts: Contacts, workers: Workers) -> float:
        present = contacts.segments.contacts
        per_arc = 2e-7 if self.rule.directed else 2e-8
        return len(contacts) * 1e-7 + float(present[present >= self.vertex_count - 1].sum()) * per_arc

    def witness(self, contacts: Contacts, first_step: int, last_step: int, workers: Workers) -> Pair:
        spells = presence(contacts.window(first_step, last_step)).spells
        throughout = (spells.arrays.first == first_step) & (spells.arrays.last == last_step)
        found = self._components(np.sort(spells.edge_keys()[throughout]))
        other = int((found.root[: self.vertex_count] != found.root[0]).argmax())
        if self.rule.directed and (found.finished == other).argmax() < (found.finished == 0).argmax():
            return other, 0  # Of the two, the one that finished first has no path to the other.
        return 0, other

    def summary(self, contacts: Contacts) -> ContactArrays:
        step, (src, dst, first, last) = contacts.last_step - 1, presence(contacts).spells.arrays
        alive = (first <= step) & (last >= step)
        return ContactArrays(src[alive], dst[alive], first[alive], np.minimum(last[alive], step))

    def _components(self, keys: Integers) -> Scratch:
        return components_of(self.vertex_count, *edge_ends(keys, self.vertex_count), self.rule.directed)


@tight_kernel
def _intersect(one: Integers, other: Integers, shared: Integers) -> int:
    left = right = count = 0
    while left < len(one) and right < len(other):
        shared[count] = mine = one[left]
        theirs = other[right]
        count += mine == theirs
        left += mine <= theirs
        right += mine >= theirs
    return count


@tight_kernel
def _sweep(
    spells: ContactArrays,
    segments: Segments,
    candidates: Integers,
    directed: bool,
    scratch: Scratch,
    start: Steps,
) -> None:
    """The spells present stand oldest first, so the best window starts with the last one that is needed."""
    arcs = begun = 0
    for segment in candidates:
        arcs, begun = move_to(segments.first[segment], spells, scratch.present, arcs, begun)
        size = number_locally(spells, scratch, arcs)
        if size == len(scratch.local):
            needed = (
                _arcs_to_connect(scratch, size, arcs) if directed else _edges_to_connect(scratch, size, arcs)
            )
            start[segment] = spells.first[scratch.present[needed - 1]] if needed else 0


@inner_kernel
def _edges_to_connect(scratch: Scratch, size: int, edges: int) -> int:
    """Kruskal: how many of the first edges it takes to connect the vertices; 0 if all of them do not."""
    for vertex in range(size):
        scratch.root[vertex] = vertex
    for edge in range(edges):
        size -= _unite(scratch.root, scratch.tails[edge], scratch.heads[edge])
        if size == 1:
            return edge + 1
    return 0


@inner_kernel
def _unite(root: Vertices, one: int, other: int) -> bool:
    """Rem's union of two sets, in which no parent is above its child. False if they were one already."""
    while root[one] != root[other]:
        if root[one] < root[other]:
            one, other = other, one
        parent = root[one]
        root[one] = root[other]
        if parent == one:
            return True
        one = parent
    return False


@inner_kernel
def _arcs_to_connect(scratch: Scratch, size: int, arcs: int) -> int:
    """The same for strong connectivity, by binary search."""
    too_few, enough, trial = size - 1, arcs + 1, arcs
    while too_few < trial < enough:
        find_strong_components(scratch, size, trial)
        if is_one_component(scratch, size):
            enough = trial
        else:
            too_few = trial
        trial = (too_few + enough) // 2
    return enough if enough <= arcs else 0
