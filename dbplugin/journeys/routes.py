"""The hops of a foremost, latest-departure, shortest or fastest journey.

Each kind but the shortest first finds its departure and arrival, and then takes the fewest hops
between the two. Such a journey passes a vertex again only if it may not wait there.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dbplugin.journeys.fastest import fastest_window
from dbplugin.journeys.hop_search import MOST_HOPS, Route, search_by_hops, too_many_hops
from dbplugin.journeys.search import Search
from dbplugin.model.contacts import NO_LIMIT, ContactArrays, Contacts, Integers, Steps

Span = tuple[int, int]


def route(
    search: Search, kind: str, src: int, dst: int, first_step: int, last_step: int, max_hops: int = NO_LIMIT
) -> Route | None:
    """The best journey of this kind within the window, or None if there is no journey.

    Among equals, a foremost journey leaves last and the other kinds arrive first. Then the fewest
    hops win, then the earliest steps and smallest vertices, so the order of contacts never matters.
    """
    target = dst
    if src == dst:
        target = search.contacts.vertex_count
        search = Search(_with_twin(search.contacts.window(first_step, last_step), src))
    window = _WINDOWS[kind](_Ends(search, src, target, max_hops), first_step, last_step)
    if window is None:
        return None
    rule, sources = search.contacts.rule, np.array([src], np.int32)
    found = search_by_hops(search.exits, rule, sources, window, max_hops, target).route_to(target, rule)
    if found is not None:
        found.vertices[-1] = dst
    return found


def _with_twin(contacts: Contacts, vertex: int) -> Contacts:
    """With one more vertex, which has a copy of each contact of this one. A cycle is a journey to it."""
    src, dst, _, _ = contacts.arrays
    (copied,) = ((src == vertex) | (dst == vertex)).nonzero()
    ends = (
        np.insert(column, copied, np.where(column[copied] == vertex, contacts.vertex_count, column[copied]))
        for column in (src, dst)
    )

    def doubled(steps: Steps) -> Steps:
        return np.insert(steps, copied, steps[copied])

    arrays = ContactArrays._make([*ends, *map(doubled, contacts.arrays[2:])])
    arrival = None if contacts.arrival is None else doubled(contacts.arrival)
    return replace(contacts, vertex_count=contacts.vertex_count + 1, arrays=arrays, arrival=arrival)


class _Ends(NamedTuple):
    """The journeys between two vertices. Each kind gives the window that its best one lies in."""

    search: Search
    src: int
    dst: int
    max_hops: int

    def foremost(self, first_step: int, last_step: int) -> Span | None:
        arrival = self._arrival(first_step, last_step)
        if arrival is None:
            return None
        departure = self._departure(first_step, arrival)
        assert departure is not None
        return departure, arrival

    def latest(self, first_step: int, last_step: int) -> Span | None:
        departure = self._departure(first_step, last_step)
        if departure is None:
            return None
        arrival = self._arrival(departure, last_step)
        assert arrival is not None
        return departure, arrival

    def shortest(self, first_step: int, last_step: int) -> Span | None:
        if self.search.goes_round(self.max_hops) and self._arrival(first_step, last_step) is None:
            return None  # The search by hops would take long to see this.
        return first_step, last_step

    def fastest(self, first_step: int, last_step: int) -> Span | None:
        search, known = self.search, None
        if search.goes_round(self.max_hops):
            # A journey to beat bounds how often the search goes round a lasting contact.
            if (known := self.foremost(first_step, last_step)) is None:
                return None
            if known[1] - known[0] > MOST_HOPS * max(1, search.contacts.rule.max_wait):
                raise too_many_hops()
        return fastest_window(search, self.src, self.dst, (first_step, last_step), self.max_hops, known)

    def _arrival(self, first_step: int, last_step: int) -> int | None:
        sources = np.array([self.src], np.int32)
        return _step_of(self.dst, *self.search.arrivals(sources, first_step, last_step, self.max_hops))

    def _departure(self, first_step: int, last_step: int) -> int | None:
        targets = np.array([self.dst], np.int32)
        return _step_of(self.src, *self.search.departures(targets, first_step, last_step, self.max_hops))


def _step_of(vertex: int, vertices: Integers, steps: Steps) -> int | None:
    place = vertices.searchsorted(vertex)
    return int(steps[place]) if place < len(vertices) and vertices[place] == vertex else None


_WINDOWS = {kind.__name__: kind for kind in (_Ends.foremost, _Ends.latest, _Ends.shortest, _Ends.fastest)}
KINDS = tuple(_WINDOWS)
