"""The definitions, written as directly as they can be. Every algorithm is checked against these."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, permutations

import numpy as np
import pyarrow as pa
from hypothesis import strategies as st

from dbplugin.model.contacts import ContactArrays, Contacts, Rule


@dataclass(frozen=True)
class Network:
    """Vertices 0..n−1, steps 1..steps, and rows (src, dst, first step, last step)."""

    n: int
    steps: int
    rows: tuple
    directed: bool = False
    strict: bool = False

    def contacts(self):
        columns = np.array(self.rows, np.int64).reshape(-1, 4).T
        return Contacts.of(self.n, Rule(self.directed, self.strict), 1, self.steps, ContactArrays(*columns))

    def table(self):
        columns = np.array(self.rows, np.int64).reshape(-1, 4).T
        return pa.table(
            dict(zip(("src", "dst", "time", "end"), map(np.ascontiguousarray, columns), strict=True))
        )

    def load(self, db, name="g"):
        choices = {"directed": self.directed, "strict": self.strict, "vertices": list(range(self.n))}
        return db.load(name, self.table(), end="end", from_=1, to=self.steps, replace=True, **choices)

    @cached_property
    def pairs(self):
        return list(permutations(range(self.n), 2))

    @cached_property
    def arcs(self):
        """For each step, the arcs that can be crossed."""
        arcs = {step: set() for step in range(1, self.steps + 1)}
        for src, dst, first, last in self.rows:
            for step in range(first, last + 1):
                if src != dst:
                    arcs[step] |= {(src, dst)} if self.directed else {(src, dst), (dst, src)}
        return arcs

    def union(self, first, last):
        return set().union(*(self.arcs[step] for step in range(first, last + 1)))

    def intersection(self, first, last):
        return set.intersection(*(self.arcs[step] for step in range(first, last + 1)))

    def arrivals(self, source, first, last):
        """The earliest arrival at each other vertex, by journeys within first..last."""
        reached, arrival = {source}, {}
        for step in range(first, last + 1):
            arcs = self.arcs[step]
            found = (
                {dst for src, dst in arcs if src in reached} if self.strict else descendants(reached, arcs)
            )
            arrival |= dict.fromkeys(found - reached, step)
            reached |= found
        return arrival

    def closure(self, first=1, last=None):
        """(src, dst) → (earliest arrival, latest departure)."""
        last = last or self.steps
        closure = {}
        for source in range(self.n):
            earliest = self.arrivals(source, first, last)
            for start in range(first, last + 1):
                for target in self.arrivals(source, start, last):
                    closure[source, target] = (earliest[target], start)
        return closure

    def fails(self, parameter, src, dst, first, last):
        """Whether this pair breaks the parameter's property in this window."""
        if parameter == "interval_connectivity":
            shared = self.intersection(first, last)
            return dst not in descendants({src}, shared) or src not in descendants({dst}, shared)
        if parameter == "footprint_bound":
            return (src, dst) in self.union(1, self.steps) - self.union(first, last)
        there = self.arrivals(src, first, last).get(dst)
        if parameter == "round_trip_diameter" and there is not None:
            return src not in self.arrivals(dst, there + self.strict, last)
        return there is None

    def passes(self, parameter, first, last):
        return not any(self.fails(parameter, src, dst, first, last) for src, dst in self.pairs)

    def decide(self, parameter, length):
        return all(self.passes(parameter, s, s + length - 1) for s in range(1, self.steps - length + 2))

    def value(self, parameter):
        lengths = range(1, self.steps + 1)
        if parameter == "connected_at":
            return next((last for last in lengths if self.passes(parameter, 1, last)), None)
        passing = (length for length in lengths if self.decide(parameter, length))
        return max(passing, default=0) if parameter == "interval_connectivity" else next(passing, None)

    def profile(self, parameter):
        def best(last):
            passing = (k for k in range(1, last + 1) if self.passes(parameter, last - k + 1, last))
            return max(passing, default=0) if parameter == "interval_connectivity" else next(passing, None)

        return [best(last) for last in range(1, self.steps + 1)]

    def maximal_pccs(self, kmin=2, lmin=1):
        """Every (members, first step, last step) that no vertex and no step can be added to."""
        reach = {t: [descendants({v}, arcs) for v in range(self.n)] for t, arcs in self.arcs.items()}

        def together(members, first, last):
            inside = first >= 1 and last <= self.steps
            steps = range(first, last + 1)
            return inside and all(set(members) <= reach[t][v] for t in steps for v in members)

        return {
            (members, first, last)
            for size in range(kmin, self.n + 1)
            for members in combinations(range(self.n), size)
            for first in range(1, self.steps + 1)
            for last in range(first + lmin - 1, self.steps + 1)
            if together(members, first, last)
            and not together(members, first - 1, last)
            and not together(members, first, last + 1)
            and not any(together((*members, v), first, last) for v in range(self.n) if v not in members)
        }

    def front(self, kmin=2, lmin=1):
        def dominates(one, other):
            shapes = [(len(members), last - first) for members, first, last in (one, other)]
            if shapes[0] == shapes[1]:
                return (one[2], one[0]) < (other[2], other[0])
            return shapes[0][0] >= shapes[1][0] and shapes[0][1] >= shapes[1][1]

        pccs = self.maximal_pccs(kmin, lmin)
        return {pcc for pcc in pccs if not any(dominates(other, pcc) for other in pccs)}


def descendants(sources, arcs):
    reached = set(sources)
    while more := {dst for src, dst in arcs if src in reached} - reached:
        reached |= more
    return reached


@st.composite
def networks(draw, max_vertices=5, max_steps=14):
    """Small networks, from empty to dense, with instant and lasting contacts."""
    n, steps = draw(st.integers(1, max_vertices)), draw(st.integers(1, max_steps))
    random = draw(st.randoms(use_true_random=True))
    longest = random.choice([0, 0, 2, 5, steps])
    rows = []
    for _ in range(random.choice([0, 1, n, 2 * n, 3 * n, n * steps // 2, n * steps, 2 * n * steps])):
        first = random.randint(1 - longest // 2, steps)
        last = min(steps, max(first + random.randint(0, longest), 1))
        rows.append((random.randrange(n), random.randrange(n), max(first, 1), last))
    return Network(n, steps, tuple(rows), draw(st.booleans()), draw(st.booleans()))
