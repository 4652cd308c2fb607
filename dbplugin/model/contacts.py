"""A window of a graph as the integer arrays that every algorithm takes."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple, Self

import numpy as np
import numpy.typing as npt

Vertices = npt.NDArray[np.int32]
"""Vertices as positions in the sorted list of ids."""
Steps = npt.NDArray[np.int64]
Integers = npt.NDArray[np.int64]
Flags = npt.NDArray[np.bool_]
Pair = tuple[int, int]


Combination = Literal["union", "intersection"]

NO_LIMIT = 2**60
"""A waiting limit, or a number of hops, that no journey reaches."""


class Rule(NamedTuple):
    """How a journey may cross edges.

    After an arrival at step a, the next crossing leaves at a step from a + strict through a + max_wait.
    """

    directed: bool
    strict: bool
    max_wait: int = NO_LIMIT

    def most_hops(self, max_hops: int) -> int:
        """A strict journey that may not wait at all ends with its first crossing."""
        return 1 if self.max_wait < self.strict else max_hops


class ContactArrays(NamedTuple):
    """Contact i joins src[i] to dst[i] from step first[i] through step last[i]."""

    src: Vertices
    dst: Vertices
    first: Steps
    last: Steps


class Segments(NamedTuple):
    """Runs of steps in which no contact starts or ends. They cover the window, empty runs included."""

    first: Steps
    last: Steps
    contacts: Integers
    """How many contacts are present."""


@dataclass(frozen=True, eq=False)
class Contacts:
    """The contacts of the steps first_step..last_step, cut to them and ordered by `first`.

    There is no self-loop. Contacts of one edge may repeat or overlap, and an undirected edge may
    be written either way round. Steps keep the graph's own numbers.
    """

    vertex_count: int
    rule: Rule
    first_step: int
    last_step: int
    arrays: ContactArrays
    arrival: Steps | None = None
    """With travel times, the step in which each contact arrives; it is then present in one step only.
    One that arrives after last_step is in its snapshot, but no journey of this window crosses it."""

    @classmethod
    def of(
        cls,
        vertex_count: int,
        rule: Rule,
        first_step: int,
        last_step: int,
        raw: ContactArrays,
        arrival: Steps | None = None,
    ) -> Self:
        """Put contacts of any order and extent into this form, copying only where they differ from it."""
        src, dst, first, last = raw
        instants = first is last  # They then go on sharing one array.
        in_order = _is_sorted(first)
        earliest, latest = first[:1] if in_order else first, last[-1:] if in_order and instants else last
        inside = not len(first) or (earliest.min() >= first_step and latest.max() <= last_step)
        kept = src != dst
        if not (inside and instants):
            if not inside:
                first, last = np.maximum(first, first_step), np.minimum(last, last_step)
            kept &= first <= last
        chosen = slice(None) if kept.all() else kept.nonzero()[0]
        first = first[chosen]
        if not (in_order or _is_sorted(first)):
            order = np.argsort(first, kind="stable")
            first, chosen = first[order], order if isinstance(chosen, slice) else chosen[order]
        # One array type for the kernels, so that each is compiled once.
        src, dst = _as(np.int32, src[chosen]), _as(np.int32, dst[chosen])
        first = _as(np.int64, first)
        arrays = ContactArrays(src, dst, first, first if instants else _as(np.int64, last[chosen]))
        arrival = None if arrival is None else _as(np.int64, arrival[chosen])
        return cls(vertex_count, rule, first_step, last_step, arrays, arrival)

    def __len__(self) -> int:
        return len(self.arrays.src)

    @property
    def plain(self) -> bool:
        """Whether crossings take no time and waiting is free, so that windows compose as in the papers."""
        return self.arrival is None and self.rule.max_wait == NO_LIMIT

    @property
    def limits_waiting(self) -> bool:
        """Whether the window is long enough for the waiting limit to bar a journey."""
        return self.rule.max_wait < self.last_step - self.first_step

    @cached_property
    def lasting(self) -> bool:
        """Whether any contact is present in more than one step."""
        return self.arrays.first is not self.arrays.last and not np.array_equal(*self.arrays[2:])

    @property
    def step_count(self) -> int:
        return self.last_step - self.first_step + 1

    def around(self, first_step: int, last_step: int) -> ContactArrays:
        """An uncopied slice that holds every contact of these steps, and maybe some that ended before."""
        near = self._near(first_step, last_step)
        cut = ContactArrays._make(column[near] for column in self.arrays)
        return cut._replace(last=cut.first) if self.arrays.last is self.arrays.first else cut

    def window(self, first_step: int, last_step: int) -> Self:
        if (first_step, last_step) == (self.first_step, self.last_step):
            return self
        arrival = None if self.arrival is None else self.arrival[self._near(first_step, last_step)]
        return self.of(
            self.vertex_count, self.rule, first_step, last_step, self.around(first_step, last_step), arrival
        )

    def like(self, arrays: ContactArrays) -> Self:
        """Other contacts, already in this form and without travel times, over the same vertices and steps."""
        return replace(self, arrays=arrays, arrival=None)

    def mirror(self, step: int) -> int:
        """The step of `reversed()` that stands for this one, and the other way round."""
        return self.first_step + self.last_step - step

    def reversed(self) -> Self:
        """Time and arcs turned round: a journey from u to v becomes one from v to u."""
        src, dst, first, last = (column[::-1] for column in self.arrays)
        mirror, arrival = self.mirror(0), None
        if self.arrival is not None:
            arrival = mirror - first
            last = self.arrival[::-1]
        starts = mirror - last
        turned = ContactArrays(dst, src, starts, mirror - first if self.lasting else starts)  # type: ignore[arg-type]
        return self.of(self.vertex_count, self.rule, self.first_step, self.last_step, turned, arrival)  # type: ignore[arg-type]

    def edge_keys(self) -> Integers:
        return edge_keys(self.arrays.src, self.arrays.dst, self.vertex_count, self.rule)

    @cached_property
    def segments(self) -> Segments:
        """The algorithms go segment by segment, so that their cost follows the contacts and not δ."""
        from dbplugin.model.segments import segments_of  # Compiled, so `list` and `query` must not import it.

        firsts, lasts = self.arrays.first, self.arrays.last
        lasts = lasts if lasts is firsts or _is_sorted(lasts) else np.sort(lasts)
        return segments_of(firsts, lasts, self.first_step, self.last_step)

    def _near(self, first_step: int, last_step: int) -> slice:
        start = np.searchsorted(self._latest_end, first_step)
        return slice(start, np.searchsorted(self.arrays.first, last_step, side="right"))

    @cached_property
    def _latest_end(self) -> Steps:
        first, last = self.arrays.first, self.arrays.last
        return last if last is first or _is_sorted(last) else np.maximum.accumulate(last)


def edge_keys(src: Vertices, dst: Vertices, vertex_count: int, rule: Rule) -> Integers:
    """Each edge as the one integer src·n + dst, with src < dst if undirected."""
    if not rule.directed:
        src, dst = np.minimum(src, dst), np.maximum(src, dst)
    keys: Integers = src.astype(np.int64) * vertex_count + dst
    return keys


def edge_ends(keys: Integers, vertex_count: int) -> tuple[Vertices, Vertices]:
    src = keys // vertex_count
    return src.astype(np.int32), (keys - src * vertex_count).astype(np.int32)


def distinct(ordered: Integers) -> Integers:
    """The distinct values of a sorted array."""
    fresh = np.ones(len(ordered), np.bool_)
    np.not_equal(ordered[1:], ordered[:-1], out=fresh[1:])
    return ordered[fresh]


def _as(dtype: npt.DTypeLike, column: npt.NDArray[Any]) -> npt.NDArray[Any]:
    return np.require(column, dtype, ["C", "W"])


def _is_sorted(steps: Steps) -> bool:
    return not (steps[1:] < steps[:-1]).any()
