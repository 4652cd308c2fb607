"""A list of persistent connected components, and its Pareto front."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dbplugin.model.contacts import Flags, Integers, Steps, Vertices

_LARGE = 128
"""PCCs of this many members on average are quicker to handle one by one than all at once."""
_DENSE = 16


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
        if len(filled := [pccs for pccs in lists if len(pccs.size)]) == 1:
            return filled[0]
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
        members = _gathered(self.members, offsets, sizes)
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
        if len(self.members) >= _LARGE * len(self.size):
            members, vertex_count = np.empty_like(self.members), int(self.members.max(initial=0)) + 1
            for offset, size in zip(self.offset.tolist(), self.kept_sizes.tolist(), strict=True):
                members[offset : offset + size] = _sorted(self.members[offset : offset + size], vertex_count)
            return members
        keys = np.repeat(np.arange(len(self.size)) << 32, self.kept_sizes) | self.members
        keys.sort()
        return keys.astype(np.int32)


def _sorted(vertices: Vertices, vertex_count: int) -> Vertices | Integers:
    if vertex_count > _DENSE * len(vertices):
        return np.sort(vertices)
    is_member = np.zeros(vertex_count, np.bool_)
    is_member[vertices.astype(np.intp)] = True
    return is_member.nonzero()[0]


def _gathered(source: Vertices, offsets: Integers, sizes: Integers) -> Vertices:
    """The stretches of `source` that have these offsets and sizes, one after another."""
    total = int(sizes.sum())
    if total > _LARGE * len(sizes):
        stretches = zip(offsets.tolist(), (offsets + sizes).tolist(), strict=True)
        return np.concatenate([source[start:stop] for start, stop in stretches])
    places: Integers = np.repeat(offsets - (np.cumsum(sizes) - sizes), sizes) + np.arange(total)
    return source[places]
