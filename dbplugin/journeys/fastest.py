"""When the fastest journey between two vertices leaves and arrives.

A lasting contact can be crossed at any of its steps, so the search follows paths, not departures.
To go on from its end at step t, a path leaves the source at min(latest, t − lag) at the latest.

Contacts of one step each take O(m log m) in all. A lasting one is crossed again whenever a better
path reaches it while it is open, which does not depend on its number of steps.
"""

from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from dbplugin.journeys.exits import Exits, last_begun, open_exit, travel_time
from dbplugin.journeys.search import Search, first_at_least
from dbplugin.model.contacts import NO_LIMIT, ContactArrays, Integers, Rule, Steps
from dbplugin.runtime.kernels import inner_kernel, kernel, wide


class _Path(NamedTuple):
    latest: int
    lag: int
    """Its number of hops if strict, and otherwise 0."""
    until: int
    """The last step in which it can go on."""
    hops: int
    """Counted only under a limit."""


Kept = list[tuple[_Path, int]]
"""The paths that have reached each vertex v, as lists of (path, next entry) from heads[v]."""


def fastest_window(
    search: Search, src: int, dst: int, steps: tuple[int, int], max_hops: int, known: tuple[int, int] | None
) -> tuple[int, int] | None:
    """The first of the shortest windows that hold a journey from src to dst. `known` holds one too."""
    contacts, (first_step, last_step) = search.contacts, steps
    heads, best = np.full(contacts.vertex_count + 1, -1), known or (first_step - 1, last_step)
    arrival = contacts.arrays.first if contacts.arrival is None else contacts.arrival
    max_hops = contacts.rule.most_hops(max_hops)
    window = _fastest(
        contacts.arrays, arrival, search.exits, contacts.rule, src, dst, steps, max_hops, best, heads
    )
    return window if window[0] >= first_step else None


@inner_kernel
def _outdoes(path: _Path, other: _Path, now: int) -> bool:
    """Whether, from now on, a path that has arrived serves every departure as well as the other does."""
    in_time = other.latest + path.lag <= max(now, other.latest + other.lag)
    return path.latest >= other.latest and in_time and path.until >= other.until and path.hops <= other.hops


@kernel
def _is_outdone(kept: Kept, entry: int, path: _Path, now: int) -> bool:
    while entry >= 0 and not _outdoes(kept[entry][0], path, now):
        entry = kept[entry][1]
    return entry >= 0


@kernel
def _keep(kept: Kept, heads: Integers, vertex: int, path: _Path, now: int) -> None:
    """Add a path to the vertex's list. Expired and outdone ones go to the spare list, heads[-1]."""
    entry, heads[vertex] = heads[vertex], -1
    while entry >= 0:
        old, following = kept[entry]
        owner = -1 if old.until < now or _outdoes(path, old, now) else vertex
        kept[entry] = (old, heads[owner])
        heads[owner], entry = entry, following
    if heads[-1] < 0:
        heads[-1] = len(kept)
        kept.append((path, -1))
    entry = heads[-1]
    heads[-1] = kept[entry][1]
    kept[entry], heads[vertex] = (path, heads[vertex]), entry


@kernel
def _fastest(
    contacts: ContactArrays,
    arrives: Steps,
    exits: Exits,
    rule: Rule,
    source: int,
    target: int,
    steps: tuple[int, int],
    max_hops: int,
    best: tuple[int, int],
    heads: Integers,
) -> tuple[int, int]:
    """The departure and arrival; `best` if no journey is better."""
    (src, dst, first, last), (first_step, last_step) = contacts, steps
    path = _Path(last_step, 0, last_step, 0)
    pending = [(first_step, -last_step, 0, -last_step, 0, source)]
    kept, crossings = [(path, -1)], [(path, 0, 0, 0)]  # These entries only give the lists their types.
    starting = first_at_least(first, 0, len(first), first_step)
    stop = first_at_least(first, starting, len(first), last_step + 1)
    # Events come in order of time: a contact starts, and the paths at its tail cross it; or a path
    # becomes ready, and crosses the contacts then open. The latest to leave is ready first.
    while (len(pending) > 0 or starting < stop) and best[0] < best[1]:
        crossings.clear()
        if starting < stop and (len(pending) == 0 or first[starting] <= pending[0][0]):
            now, tail, head = first[starting], wide(src[starting]), wide(dst[starting])
            for _ in range(1 if rule.directed else 2):
                entry = heads[tail]
                while entry >= 0:
                    path, entry = kept[entry]
                    crossings.append((path, head, last[starting], arrives[starting]))
                tail, head = head, tail
            starting += 1
        else:
            now, earliness, lag, haste, hops, tail = heappop(pending)
            path, start = _Path(-earliness, lag, -haste, hops), exits.start[tail]
            if _is_outdone(kept, heads[tail], path, now):
                continue
            _keep(kept, heads, tail, path, now)
            slot = open_exit(exits, start, last_begun(exits, tail, now), now)
            while slot >= start:
                way = exits.slots[slot]
                crossings.append((path, wide(way.head), way.last, now + travel_time(exits, slot)))
                slot = open_exit(exits, start, slot - 1, now)
        for path, head, closes, arrival in crossings:
            last_crossing = min(closes, path.until)
            latest = min(path.latest, last_crossing - path.lag)
            departure, duration = min(latest, now - path.lag), best[1] - best[0]
            gain = duration - (arrival - departure)
            if last_crossing < now or arrival > last_step or gain < (arrival >= best[1]):
                continue
            if head == target:
                best = departure, arrival
                continue
            ready, until = (
                arrival + rule.strict,
                min(last_crossing + arrival - now + rule.max_wait, last_step),
            )
            if rule.max_wait < NO_LIMIT:
                until = min(until, latest + duration)  # Or it would go round lasting contacts in vain.
            path = _Path(latest, path.lag + rule.strict, until, path.hops + (max_hops < NO_LIMIT))
            if ready <= until and path.hops < max_hops and not _is_outdone(kept, heads[head], path, ready):
                heappush(pending, (ready, -latest, path.lag, -until, path.hops, head))
    return best
