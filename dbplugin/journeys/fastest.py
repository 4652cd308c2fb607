"""When the fastest journey between two vertices leaves and arrives.

A lasting contact can be crossed at any of its steps, so the search follows paths, not departures.
A path is (ready, latest, lag): it can leave the source at any step d ≤ latest, and then go on from
its end at step max(ready, d + lag). The lag is its number of hops if strict, and otherwise 0.

Contacts of one step each take O(m log m) in all. A lasting one is crossed again whenever a better
path reaches it while it is open, which does not depend on its number of steps.
"""

from heapq import heappop, heappush

import numpy as np

from dbplugin.journeys.search import Exits, Search, first_at_least
from dbplugin.model.contacts import ContactArrays, Integers, Rule
from dbplugin.runtime.kernels import kernel

Kept = list[tuple[int, int, int]]
"""The paths that have reached each vertex v, as lists of (latest, lag, next entry) from heads[v]."""


def fastest_window(
    search: Search, src: int, dst: int, first_step: int, last_step: int
) -> tuple[int, int] | None:
    """The first of the shortest windows that hold a journey from src to dst."""
    contacts = search.contacts
    heads = np.full(contacts.vertex_count + 1, -1)
    window = _fastest(contacts.arrays, search.exits, contacts.rule, src, dst, first_step, last_step, heads)
    return window if window[0] >= first_step else None


@kernel
def _outdoes(latest: int, lag: int, other_latest: int, other_lag: int, now: int) -> bool:
    """Whether, from now on, a path that has arrived serves every departure as well as the other does."""
    return latest >= other_latest and other_latest + lag <= max(now, other_latest + other_lag)


@kernel
def _is_outdone(kept: Kept, entry: int, latest: int, lag: int, now: int) -> bool:
    while entry >= 0 and not _outdoes(kept[entry][0], kept[entry][1], latest, lag, now):
        entry = kept[entry][2]
    return entry >= 0


@kernel
def _keep(kept: Kept, heads: Integers, vertex: int, latest: int, lag: int, now: int) -> None:
    """Add a path to the vertex's list. Those that it outdoes go to the spare list, heads[-1]."""
    entry, heads[vertex] = heads[vertex], -1
    while entry >= 0:
        old_latest, old_lag, following = kept[entry]
        owner = -1 if _outdoes(latest, lag, old_latest, old_lag, now) else vertex
        kept[entry] = (old_latest, old_lag, heads[owner])
        heads[owner], entry = entry, following
    if heads[-1] < 0:
        heads[-1] = len(kept)
        kept.append((0, 0, -1))
    entry = heads[-1]
    heads[-1] = kept[entry][2]
    kept[entry], heads[vertex] = (latest, lag, heads[vertex]), entry


@kernel
def _fastest(
    contacts: ContactArrays,
    exits: Exits,
    rule: Rule,
    source: int,
    target: int,
    first_step: int,
    last_step: int,
    heads: Integers,
) -> tuple[int, int]:
    """The departure and arrival; without a journey, the departure is before the window."""
    src, dst, first, last = contacts
    best_departure, best_arrival = first_step - 1, last_step
    pending = [(first_step, -last_step, 0, source)]
    kept = [(0, 0, -1)]
    crossings = [(0, 0, 0, 0)]  # The first entries of these two only give the lists their types.
    starting = first_at_least(first, 0, len(first), first_step)
    stop = first_at_least(first, starting, len(first), last_step + 1)
    # Events come in order of time: a contact starts, and the paths at its tail cross it; or a path
    # becomes ready, and crosses the contacts then open. The latest to leave is ready first.
    while (len(pending) > 0 or starting < stop) and best_departure < best_arrival:
        crossings.clear()
        if starting < stop and (len(pending) == 0 or first[starting] <= pending[0][0]):
            now = first[starting]
            for side in range(1 if rule.directed else 2):
                tail = dst[starting] if side else src[starting]
                entry = heads[tail]
                while entry >= 0:
                    latest, lag, entry = kept[entry]
                    crossings.append((starting, tail, latest, lag))
            starting += 1
        else:
            now, earliness, lag, tail = heappop(pending)
            latest, end = -earliness, exits.start[tail + 1]
            if now > last_step or _is_outdone(kept, heads[tail], latest, lag, now):
                continue
            _keep(kept, heads, tail, latest, lag, now)
            for slot in range(first_at_least(exits.open_until, exits.start[tail], end, now), end):
                if first[exits.contact[slot]] > now:
                    break
                crossings.append((exits.contact[slot], tail, latest, lag))
        for contact, tail, latest, lag in crossings:
            head = src[contact] + dst[contact] - tail
            latest = min(latest, min(last[contact], last_step) - lag)
            departure = min(latest, now - lag)
            if last[contact] < now or now - departure >= best_arrival - best_departure:
                continue
            if head == target:
                best_departure, best_arrival = departure, now
            elif not _is_outdone(kept, heads[head], latest, lag + rule.strict, now + rule.strict):
                heappush(pending, (now + rule.strict, -latest, lag + rule.strict, head))
    return best_departure, best_arrival
