"""A breadth-first search by hops, under any rule: the journeys of one crossing, then of two, and so on.

It follows intervals of steps and not single steps. No exit is crossed twice in the same step, so contacts
of one step each take O(m log m) in all. Under a waiting limit a journey may have to go to and fro along a
lasting contact, and the search then goes with it.
"""

from typing import NamedTuple

import numpy as np

from dbplugin.errors import LimitError
from dbplugin.journeys.exits import Exits, last_begun, travel_time
from dbplugin.model.contacts import NO_LIMIT, Integers, Rule, Steps, Vertices
from dbplugin.runtime.kernels import Record, Records, inner_kernel, tight_kernel

MOST_HOPS = 2**22
"""Of one journey. A search may make this many visits, beyond a few for each contact."""
NO_TARGET = -1

_VISIT = np.dtype(
    [
        ("vertex", np.int32),
        ("tail", np.int32),  # The last crossing comes from here,
        ("travel", np.int64),  # takes this many steps,
        ("earliest", np.int64),  # and can arrive in any step from this one
        ("latest", np.int64),  # through this one.
        ("hops", np.int64),
    ]
)
_STRETCH = np.dtype([(name, np.int64) for name in ("first", "last", "earlier")])


class Route(NamedTuple):
    """Hop i leaves vertices[i] at steps[i], and is at vertices[i + 1] at arrivals[i]."""

    vertices: Integers
    steps: Steps
    arrivals: Steps


class _Crossed(NamedTuple):
    """The steps in which each exit has been crossed."""

    skip: Vertices
    """For each slot, 0 if some step is left. Otherwise none is left in this many slots, going back."""
    newest: Vertices
    """For each slot, the latest of its stretches; 0 if it has none."""
    stretches: Records
    """Disjoint runs of steps, each linked to the `earlier` one of its slot. Number 0 counts them."""


class Visits(NamedTuple):
    """What a search has found, in order of hops."""

    made: Records
    foremost: Integers
    """For each vertex, the visit that arrives first; −1 if it has none."""

    def route_to(self, target: int, rule: Rule) -> Route | None:
        """The fewest hops; then, from the end backwards, the earliest arrival and the smallest vertex."""
        if self.foremost[target] < 0:
            return None
        hops = self.made["hops"][self.foremost[target]]
        route = Route(np.full(hops + 1, target), np.empty(hops, np.int64), np.empty(hops, np.int64))
        _trace_back(self.made, rule, route)
        return route


def search_by_hops(
    exits: Exits,
    rule: Rule,
    sources: Vertices,
    steps: tuple[int, int],
    max_hops: int,
    target: int = NO_TARGET,
) -> Visits:
    """With a target, it stops at the number of hops that first gets there."""
    (first_step, last_step), slots = steps, len(exits.slots)
    limited, room = bool(rule.max_wait < last_step - first_step), len(sources) + slots + 1
    max_hops = rule.most_hops(max_hops)
    while True:
        made, foremost = np.empty(room, _VISIT), np.full(len(exits.start) - 1, -1)
        made[: len(sources)] = (0, 0, 0, first_step - rule.strict, last_step, 0)
        made["vertex"][: len(sources)], foremost[sources] = sources, np.arange(len(sources))
        crossed = _Crossed(np.zeros(slots, np.int32), np.zeros(slots, np.int32), np.empty(room, _STRETCH))
        crossed.stretches[0] = 0
        visits = Visits(made, foremost)
        count = _search(exits, rule, limited, last_step, max_hops, target, visits, len(sources), crossed)
        if count >= 0:
            return Visits(made[:count], foremost)
        most = len(sources) + 4 * slots + MOST_HOPS if limited else NO_LIMIT
        if room >= most:
            raise too_many_hops()
        room = min(8 * room, most)


def too_many_hops() -> LimitError:
    return LimitError(
        "to keep within --max-wait, journeys here go round lasting contacts millions of times; "
        "use a longer --max-wait, a small --max-hops, or a shorter window"
    )


@tight_kernel
def _search(
    exits: Exits,
    rule: Rule,
    limited: bool,
    last_step: int,
    max_hops: int,
    target: int,
    visits: Visits,
    count: int,
    crossed: _Crossed,
) -> int:
    """Returns how many visits there are in the end, or −1 if they do not fit."""
    done = 0
    while done < count and visits.made[done].hops < max_hops:
        visit = visits.made[done]
        done += 1
        ready, until = visit.earliest + rule.strict, min(visit.latest + rule.max_wait, last_step)
        slot = last_begun(exits, visit.vertex, until) if ready <= until else -1
        while slot >= exits.start[visit.vertex]:
            entry = exits.slots[slot]
            if entry.last < ready:
                slot -= entry.back
            elif crossed.skip[slot]:
                slot = _unspent(crossed.skip, slot)
            elif max(count, crossed.stretches[0].earlier + 1) == len(visits.made):
                return -1
            else:
                first, last = max(entry.first, ready), min(entry.last, until)
                if first == entry.first and last == min(entry.last, last_step):
                    crossed.skip[slot] = 1
                elif limited:
                    first, last = _claim(crossed, slot, entry, first, last)
                travel = travel_time(exits, slot)
                if first <= last and first + travel <= last_step:
                    onward = visits.made[count]
                    onward.vertex, onward.tail, onward.hops = entry.head, visit.vertex, visit.hops + 1
                    onward.travel, onward.earliest, onward.latest = travel, first + travel, last + travel
                    count += _is_new(visits, count, limited)
                    if entry.head == target:
                        max_hops = onward.hops
                slot -= 1
    return count


@inner_kernel
def _unspent(skip: Vertices, slot: int) -> int:
    """The last slot up to this one that has a step left. The way there is shortened for the next call."""
    found = slot
    while found >= 0 and skip[found]:
        found -= skip[found]
    while slot > found:
        jump, skip[slot] = skip[slot], slot - found
        slot -= jump
    return found


@inner_kernel
def _claim(crossed: _Crossed, slot: int, entry: Record, first: int, last: int) -> tuple[int, int]:
    """Note these steps as crossed. Returns the first and the last of them that were not already."""
    stretches = crossed.stretches
    later, stretch = 0, np.int64(crossed.newest[slot])
    while stretch and stretches[stretch].first > last + 1:
        later, stretch = stretch, stretches[stretch].earlier  # type: ignore[assignment]
    number, low, high, new_first, new_last = 0, first, last, first, last
    while stretch and stretches[stretch].last >= first - 1:
        old = stretches[stretch]
        low, high = min(low, old.first), max(high, old.last)
        if old.first <= first:
            new_first = old.last + 1
        if old.last >= last:
            new_last = old.first - 1
        number, stretch = stretch, old.earlier  # type: ignore[assignment]
    if not number:
        number = stretches[0].earlier = stretches[0].earlier + 1
    stretches[number].first, stretches[number].last, stretches[number].earlier = low, high, stretch
    if later:
        stretches[later].earlier = number
    else:
        crossed.newest[slot] = number
    crossed.skip[slot] = low == entry.first and high == entry.last
    return new_first, new_last


@inner_kernel
def _is_new(visits: Visits, number: int, limited: bool) -> bool:
    """Whether the visit needs a place of its own. Where waiting is free, only an earlier arrival does."""
    visit = visits.made[number]
    known = visits.foremost[visit.vertex]
    if known >= 0:
        rival = visits.made[known]
        if not limited and rival.hops == visit.hops:
            if _precedes(visit, visit.earliest, rival, rival.earliest):
                visits.made[known] = visit
            return False
        if rival.earliest <= visit.earliest:
            return limited
    visits.foremost[visit.vertex] = number
    return True


@inner_kernel
def _precedes(visit: Record, arrival: int, rival: Record, rival_arrival: int) -> bool:
    """The order that picks among equally good journeys, so that the order of contacts never does."""
    if arrival != rival_arrival:
        return arrival < rival_arrival
    return visit.tail < rival.tail if visit.tail != rival.tail else visit.travel < rival.travel  # type: ignore[no-any-return]


@tight_kernel
def _trace_back(made: Records, rule: Rule, route: Route) -> None:
    """Fill the route, whose last vertex is given."""
    number, no_sooner, no_later = len(made) - 1, 0, NO_LIMIT
    for hop in range(len(route.steps) - 1, -1, -1):
        best, best_arrival = made[number], NO_LIMIT
        while made[number].hops > hop:
            visit = made[number]
            arrival = max(visit.earliest, no_sooner)
            fits = visit.vertex == route.vertices[hop + 1] and arrival <= min(visit.latest, no_later)
            if fits and _precedes(visit, arrival, best, best_arrival):
                best, best_arrival = visit, arrival
            number -= 1
        departure = best_arrival - best.travel
        route.vertices[hop], route.steps[hop], route.arrivals[hop] = best.tail, departure, best_arrival
        no_sooner, no_later = departure - rule.max_wait, departure - rule.strict
