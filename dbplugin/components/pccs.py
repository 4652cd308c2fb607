"""A list of persistent connected components, and its Pareto front."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dbplugin.model.contacts import Flags, Integers, Steps, Vertices
from dbplugin.runtime.kernels import tight_kernel


class Pccs(NamedTuple):
    """PCC i has the size[i] members from members[offset[i]] on; the offset is −1 if they were not kept."""

    size: Integers
    first: Steps
    last: Steps
    smallest: Integers
    offset: Integers
    members: Vertices

    @classmethod
    def none(cls) -> "Pccs":
        nothing = np.empty(0, np.int64)
        return cls(nothing, nothing, nothing, nothing, nothing, np.empty(0, np.int32))

    @classmethod
    def joined(cls, lists: Sequence["Pccs"]) -> "Pccs":
        shifts = np.cumsum([0, *(len(pccs.members) for pccs in lists[:-1])])
        shifted = [
            pccs._replace(offset=np.where(pccs.offset < 0, -1, pccs.offset + shift))
            for pccs, shift in zip(lists, shifts, strict=True)
        ]
        return cls(*map(np.concatenate, zip(*shifted, strict=True)))

    @property
    def length(self) -> Integers:
        return self.last - self.first + 1

    @property
    def kept_sizes(self) -> Integers:
        return np.where(self.offset < 0, 0, self.size)

    def take(self, chosen: Integers) -> "Pccs":
        """These PCCs, with their members one after another in an array of their own."""
        sizes, offsets = self.kept_sizes[chosen], self.offset[chosen]
        starts = np.cumsum(sizes) - sizes
        members = np.empty(sizes.sum(), np.int32)
        _gather(self.members, offsets, sizes, members)
        size, first, last, smallest = (column[chosen] for column in self[:4])
        return Pccs(size, first, last, smallest, np.where(offsets < 0, -1, starts), members)

    def without_members(self) -> "Pccs":
        return self._replace(offset=np.full(len(self.size), -1), members=np.empty(0, np.int32))

    def ranking(self) -> tuple[Integers, Flags]:
        """The order of dominance (largest, longest, earliest, smallest member), and the front in it."""
        order = np.lexsort((self.smallest, self.last, -self.length, -self.size))
        length = self.length[order]
        longest_before = np.maximum.accumulate(np.concatenate([[0], length]))[:-1]
        return order, length > longest_before

    def front(self) -> "Pccs":
        """The PCCs that none dominates (Vernet, Pigné and Sanlaville, definition 6), largest first."""
        order, dominant = self.ranking()
        return self.take(order[dominant])

    def dominated(self) -> "Pccs":
        order, dominant = self.ranking()
        return self.take(order[~dominant])

    def sorted_members(self) -> Vertices:
        """`members` of a list made by `take`, in ascending order within each PCC."""
        ends = np.cumsum(np.bincount(self.members))
        owners, members = np.empty_like(self.members), np.empty_like(self.members)
        _sort_members(self.members, self.kept_sizes, ends, owners, self.offset.copy(), members)
        return members


@tight_kernel
def _gather(source: Vertices, offsets: Integers, sizes: Integers, gathered: Vertices) -> None:
    filled = 0
    for pcc in range(len(sizes)):
        members, target = source[offsets[pcc] :], gathered[filled:]
        for member in range(sizes[pcc]):
            target[member] = members[member]
        filled += sizes[pcc]


@tight_kernel
def _sort_members(
    members: Vertices, sizes: Integers, ends: Integers, owners: Vertices, filled: Integers, ordered: Vertices
) -> None:
    """List each vertex's PCCs, which moves `ends` to the starts, and then deal the vertices out."""
    start = 0
    for pcc in range(len(sizes)):
        for position in range(start, start + sizes[pcc]):
            ends[members[position]] -= 1
            owners[ends[members[position]]] = pcc
        start += sizes[pcc]
    for vertex in range(len(ends)):
        for position in range(ends[vertex], ends[vertex + 1] if vertex + 1 < len(ends) else len(owners)):
            ordered[filled[owners[position]]] = vertex
            filled[owners[position]] += 1
