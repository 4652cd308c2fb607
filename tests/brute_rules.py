"""Journeys under any rule, straight from the definition: a chain of crossings."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from hypothesis import strategies as st

from dbplugin.model.contacts import NO_LIMIT, ContactArrays, Contacts, Rule
from tests.brute import networks


class Crossing(NamedTuple):
    src: int
    dst: int
    departure: int
    arrival: int


@dataclass(frozen=True)
class RuledNetwork:
    """Rows are (src, dst, first step, last step); if it `travels`, (src, dst, departure, arrival)."""

    n: int
    steps: int
    rows: tuple
    directed: bool = False
    strict: bool = False
    max_wait: int | None = None
    travels: bool = False

    def contacts(self):
        src, dst, first, last = np.array(self.rows, np.int64).reshape(-1, 4).T
        rule = Rule(self.directed, self.strict, NO_LIMIT if self.max_wait is None else self.max_wait)
        arrays = ContactArrays(src, dst, first, first if self.travels else last)
        return Contacts.of(self.n, rule, 1, self.steps, arrays, last if self.travels else None)

    def table(self):
        """With each row's position as `id`."""
        columns = map(np.ascontiguousarray, np.array(self.rows, np.int64).reshape(-1, 4).T)
        named = dict(zip(("src", "dst", "time", "end"), columns, strict=True))
        return pa.table(named | {"id": np.arange(len(self.rows))})

    def load(self, db, name="g", **more):
        options = {"directed": self.directed, "strict": self.strict, "max_wait": self.max_wait}
        options |= {"arrival" if self.travels else "end": "end", "vertices": list(range(self.n))}
        return db.load(name, self.table(), from_=1, to=self.steps, replace=True, **options, **more)

    @cached_property
    def crossings(self):
        found = set()
        for src, dst, first, last in self.rows:
            times = [(first, last)] if self.travels else [(step, step) for step in range(first, last + 1)]
            ends = [(src, dst)] if self.directed else [(src, dst), (dst, src)]
            found |= {Crossing(*pair, *steps) for pair in ends for steps in times if src != dst}
        return sorted(found)

    def follows(self, earlier, later):
        wait = later.departure - earlier.arrival
        in_time = wait >= self.strict and (self.max_wait is None or wait <= self.max_wait)
        return earlier.dst == later.src and in_time

    def is_journey(self, hops, first=1, last=None):
        inside = first <= hops[0].departure and hops[-1].arrival <= (last or self.steps)
        return inside and set(hops) <= set(self.crossings) and all(map(self.follows, hops, hops[1:]))

    def journeys(self, source, first=1, last=None, max_hops=None):
        """(target, departure, arrival) → the fewest hops of such a journey. The target may be the source."""
        inside = [
            one for one in self.crossings if first <= one.departure and one.arrival <= (last or self.steps)
        ]
        newest = {(one.departure, one) for one in inside if one.src == source}
        seen, found, hops = set(newest), {}, 1
        while newest and (max_hops is None or hops <= max_hops):
            for departure, one in newest:
                found.setdefault((one.dst, departure, one.arrival), hops)
            newest = {(left, later) for left, one in newest for later in self._after[one]}
            newest = {pair for pair in newest - seen if pair[1].arrival <= (last or self.steps)}
            seen, hops = seen | newest, hops + 1
        return found

    def closure(self, first=1, last=None, max_hops=None):
        """(src, dst) → (earliest arrival, latest departure), for distinct vertices."""
        closure = {}
        for src in range(self.n):
            for dst, departure, arrival in self.journeys(src, first, last, max_hops):
                earliest, latest = closure.get((src, dst), (arrival, departure))
                if src != dst:
                    closure[src, dst] = (min(earliest, arrival), max(latest, departure))
        return closure

    def joined(self, first, last):
        """The ordered pairs of distinct vertices that a journey inside the window joins."""
        return {
            (src, dst)
            for src, journeys in enumerate(self._all_journeys)
            for dst, departure, arrival in journeys
            if src != dst and first <= departure and arrival <= last
        }

    @cached_property
    def _all_journeys(self):
        return [self.journeys(source) for source in range(self.n)]

    @cached_property
    def _after(self):
        return {
            one: [later for later in self.crossings if self.follows(one, later)] for one in self.crossings
        }


@st.composite
def ruled_networks(draw, max_vertices=5, max_steps=12):
    """Under every rule, the plain one too. Some travel times are zero, and some end after the last step."""
    plain, travels = draw(networks(max_vertices, max_steps)), draw(st.booleans())
    random, rows = draw(st.randoms(use_true_random=True)), plain.rows
    if travels:
        rows = tuple((src, dst, first, first + random.choice([0, 0, 1, 2, 4])) for src, dst, first, _ in rows)
    max_wait = random.choice([None, None, 0, 1, 2, 3, 6])
    return RuledNetwork(plain.n, plain.steps, rows, plain.directed, plain.strict, max_wait, travels)
