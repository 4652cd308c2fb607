"""The (strongly) connected components of one snapshot, in scratch space that is reused for the next."""

from typing import NamedTuple

import numpy as np

from dbplugin.model.contacts import ContactArrays, Integers, Vertices
from dbplugin.runtime.kernels import inner_kernel, tight_kernel

_FINISHED = 2**31 - 1


class Scratch(NamedTuple):
    """One snapshot. Its vertices have local numbers from 0, so its cost does not depend on n."""

    present: Integers
    """The contacts in the snapshot, in the order in which they began."""
    tails: Vertices
    heads: Vertices
    next_arc: Vertices
    """The next arc with the same tail, in a list that starts at `first_arc`; −1 ends it."""
    next_entry: Vertices
    """The next arc with the same head."""
    between: Vertices
    """Undirected: two rows, the ends of the edges that still join two components."""
    local: Vertices
    """For each vertex of the graph its local number plus one, while the snapshot is being numbered."""
    vertices: Vertices
    """For each local number, the vertex of the graph."""
    root: Vertices
    """For each local vertex, the one that stands for its component."""
    finished: Vertices
    """Directed: the local vertices by component, roots last. No arc leads to a later component."""
    first_arc: Vertices
    # Those of Tarjan's search.
    untried: Vertices
    visit: Vertices
    low: Vertices
    path: Vertices
    waiting: Vertices


def new_scratch(vertex_count: int, most_contacts: int) -> Scratch:
    per_arc = [np.empty(most_contacts, np.int32) for _ in range(4)]
    per_vertex = [np.empty(min(vertex_count, 2 * most_contacts) + 1, np.int32) for _ in range(9)]
    present, between = np.empty(most_contacts, np.int64), np.empty((2, most_contacts), np.int32)
    return Scratch._make([present, *per_arc, between, np.zeros(vertex_count, np.int32), *per_vertex])


@tight_kernel
def move_to(step: int, contacts: ContactArrays, present: Integers, count: int, begun: int) -> tuple[int, int]:
    """Update the `count` contacts present to a later step; `begun` contacts have been looked at."""
    kept = 0
    for position in range(count):
        contact = present[position]
        present[kept] = contact
        kept += contacts.last[contact] >= step
    while begun < len(contacts.first) and contacts.first[begun] <= step:
        if contacts.last[begun] >= step:
            present[kept] = begun
            kept += 1
        begun += 1
    return kept, begun


@tight_kernel
def number_locally(contacts: ContactArrays, scratch: Scratch, arcs: int) -> int:
    """Fill tails, heads and vertices from the first `arcs` contacts present. Returns the vertex count."""
    size = 0
    for arc in range(arcs):
        contact = scratch.present[arc]
        scratch.tails[arc], size = _local_number(contacts.src[contact], scratch, size)
        scratch.heads[arc], size = _local_number(contacts.dst[contact], scratch, size)
    for number in range(size):
        scratch.local[scratch.vertices[number]] = 0
    return size


@inner_kernel
def _local_number(vertex: int, scratch: Scratch, size: int) -> tuple[int, int]:
    # Written without a branch: whether a vertex is new cannot be predicted.
    known = scratch.local[vertex]
    scratch.vertices[size] = vertex
    size += known == 0
    number = size if known == 0 else known
    scratch.local[vertex] = number
    return number - 1, size


@tight_kernel
def find_components(scratch: Scratch, size: int, arcs: int, directed: bool) -> None:
    """Fill `root`, and `finished` if directed."""
    if directed:
        find_strong_components(scratch, size, arcs)
        return
    root, tails, heads = scratch.root, scratch.tails, scratch.heads
    for vertex in range(size):
        root[vertex] = vertex
    # Each root hooks under its least neighbour, and only the edges between two roots go on to the next
    # pass. There are O(log n) passes, which beat union-find as they have no branch to mispredict.
    while arcs > 0:
        for arc in range(arcs):
            low, high = min(tails[arc], heads[arc]), max(tails[arc], heads[arc])
            root[np.uint32(high)] = min(root[np.uint32(high)], low)
        for vertex in range(size):
            root[vertex] = root[np.uint32(root[vertex])]
        between = 0
        for arc in range(arcs):
            tail, head = root[np.uint32(tails[arc])], root[np.uint32(heads[arc])]
            scratch.between[0, np.uint64(between)], scratch.between[1, np.uint64(between)] = tail, head
            between += tail != head
        tails, heads, arcs = scratch.between[0], scratch.between[1], between


@inner_kernel
def link_arcs(scratch: Scratch, size: int, arcs: int) -> None:
    """Fill `first_arc` and `next_arc`."""
    for vertex in range(size):
        scratch.first_arc[vertex] = -1
    for arc in range(arcs):
        scratch.next_arc[arc] = scratch.first_arc[scratch.tails[arc]]
        scratch.first_arc[scratch.tails[arc]] = arc


@tight_kernel
def find_strong_components(scratch: Scratch, size: int, arcs: int) -> None:
    link_arcs(scratch, size, arcs)
    for vertex in range(size):
        scratch.visit[vertex] = 0
    done = 0
    for start in range(size):
        if scratch.visit[start] == 0:
            done = _tarjan(scratch, start, done)


@inner_kernel
def _tarjan(scratch: Scratch, start: int, done: int) -> int:
    """Finish every component that `start` leads to; `done` vertices are finished already."""
    visit, low, path, waiting = scratch.visit, scratch.low, scratch.path, scratch.waiting
    depth = waiting_count = 0
    path[0] = start
    # visit is a waiting vertex's place among those waiting, and low the earliest that it leads back to.
    while depth >= 0:
        vertex = path[depth]
        if visit[vertex] == 0:
            waiting[waiting_count] = vertex
            waiting_count += 1
            visit[vertex] = low[vertex] = waiting_count
            scratch.untried[vertex] = scratch.first_arc[vertex]
        arc = scratch.untried[vertex]
        while arc >= 0 and visit[scratch.heads[arc]] != 0:
            low[vertex] = min(low[vertex], low[scratch.heads[arc]])
            arc = scratch.next_arc[arc]
        if arc >= 0:
            scratch.untried[vertex] = arc
            depth += 1
            path[depth] = scratch.heads[arc]
            continue
        depth -= 1
        while low[vertex] == visit[vertex]:
            waiting_count -= 1
            member = waiting[waiting_count]
            scratch.root[member], low[member] = vertex, _FINISHED
            scratch.finished[done] = member
            done += 1
    return done


@tight_kernel
def is_one_component(scratch: Scratch, size: int) -> bool:
    vertex = 1
    while vertex < size and scratch.root[vertex] == scratch.root[0]:
        vertex += 1
    return vertex >= size


def components_of(vertex_count: int, src: Vertices, dst: Vertices, directed: bool) -> Scratch:
    """The components of a whole static graph; local numbers are the vertices themselves."""
    scratch = new_scratch(vertex_count, max(len(src), vertex_count))._replace(tails=src, heads=dst)
    find_components(scratch, vertex_count, len(src), directed)
    return scratch
