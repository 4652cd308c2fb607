"""The hops of a foremost, latest-departure, shortest or fastest journey.

Each kind but the shortest first finds its departure and arrival, and then takes the fewest hops
between the two. A journey with the fewest hops visits no vertex twice, since it could wait instead.
"""

from typing import NamedTuple

import numpy as np

from dbplugin.journeys.fastest import fastest_window
from dbplugin.journeys.search import Exits, Search, first_at_least
from dbplugin.model.contacts import ContactArrays, Integers, Rule, Steps
from dbplugin.runtime.kernels import kernel


class Route(NamedTuple):
    """Hop i goes from vertices[i] to vertices[i + 1] at steps[i]."""

    vertices: Integers
    steps: Steps


def route(search: Search, kind: str, src: int, dst: int, first_step: int, last_step: int) -> Route | None:
    """The best journey of this kind within the window, or None if there is no journey.

    Among equals, a foremost journey leaves last and the other kinds arrive first. Then the fewest
    hops win, then the earliest steps and smallest vertices, so the order of contacts never matters.
    """
    if src == dst:
        return Route(np.array([src]), np.empty(0, np.int64))
    window = _WINDOWS[kind](search, src, dst, first_step, last_step)
    if window is None:
        return None
    contacts = search.contacts
    newest, ready = np.full(contacts.vertex_count, -1), np.full(contacts.vertex_count, window[1] + 2)
    visits = _fewest_hops(contacts.arrays, search.exits, contacts.rule, src, dst, *window, newest, ready)
    if not visits:
        return None
    vertices, steps = np.array(visits[::-1], np.int64).T
    return Route(vertices, steps[1:])


def _step_of(vertex: int, vertices: Integers, steps: Steps) -> int | None:
    place = vertices.searchsorted(vertex)
    return int(steps[place]) if place < len(vertices) and vertices[place] == vertex else None


def _arrival(search: Search, src: int, dst: int, first_step: int, last_step: int) -> int | None:
    return _step_of(dst, *search.arrivals(np.array([src], np.int32), first_step, last_step))


def _departure(search: Search, src: int, dst: int, first_step: int, last_step: int) -> int | None:
    return _step_of(src, *search.departures(np.array([dst], np.int32), first_step, last_step))


def _foremost_window(
    search: Search, src: int, dst: int, first_step: int, last_step: int
) -> tuple[int, int] | None:
    arrival = _arrival(search, src, dst, first_step, last_step)
    if arrival is None:
        return None
    departure = _departure(search, src, dst, first_step, arrival)
    assert departure is not None
    return departure, arrival


def _latest_window(
    search: Search, src: int, dst: int, first_step: int, last_step: int
) -> tuple[int, int] | None:
    departure = _departure(search, src, dst, first_step, last_step)
    if departure is None:
        return None
    arrival = _arrival(search, src, dst, departure, last_step)
    assert arrival is not None
    return departure, arrival


def _whole_window(
    search: Search, src: int, dst: int, first_step: int, last_step: int
) -> tuple[int, int] | None:
    return first_step, last_step


_WINDOWS = {
    "foremost": _foremost_window,
    "latest": _latest_window,
    "shortest": _whole_window,
    "fastest": fastest_window,
}
KINDS = tuple(_WINDOWS)


@kernel
def _fewest_hops(
    contacts: ContactArrays,
    exits: Exits,
    rule: Rule,
    source: int,
    target: int,
    first_step: int,
    last_step: int,
    newest: Integers,
    ready: Steps,
) -> list[tuple[int, int]]:
    """(vertex, arrival) from the target back to the source; empty if there is no journey.

    A visit is (vertex, arrival, previous visit). `newest` is each vertex's last visit, and `ready`
    the earliest step from which its exits have been tried.
    """
    src, dst, first, last = contacts
    visits = [(source, first_step - rule.strict, -1)]
    newest[source] = 0
    round_start = 0
    # Round k adds a visit for each vertex that k hops reach earlier than fewer hops do.
    while round_start < len(visits) and newest[target] < 0:
        round_stop = len(visits)
        for previous in range(round_start, round_stop):
            tail, now = visits[previous][0], visits[previous][1] + rule.strict
            # An exit that starts after an earlier round's visit was crossed then, at the same step.
            untried_before, ready[tail] = min(ready[tail], last_step + 1), now
            stop = exits.start[tail + 1]
            for slot in range(first_at_least(exits.open_until, exits.start[tail], stop, now), stop):
                contact = exits.contact[slot]
                if first[contact] >= untried_before:
                    break
                head = src[contact] + dst[contact] - tail
                step, known = max(now, first[contact]), newest[head]
                if step > min(last[contact], last_step):
                    continue
                if known >= round_stop:
                    if (step, tail) < (visits[known][1], visits[visits[known][2]][0]):
                        visits[known] = (head, step, previous)
                elif known < 0 or step < visits[known][1]:
                    newest[head] = len(visits)
                    visits.append((head, step, previous))
        round_start = round_stop
    journey, visit = [], newest[target]
    while visit >= 0:
        vertex, step, visit = visits[visit]
        journey.append((vertex, step))
    return journey
