"""Journeys as the paths of a static graph, so that a database finds them with a breadth-first search.

Its nodes are *stops*. The stop (v, a) stands for "at v by step a, and free to go on". A crossing is a link
from the last stop of its tail that is early enough, to the first stop of its head that is late enough, and
waiting is a link from a stop to the next. Arrivals with no departure between them share a stop.

A waiting limit cuts the steps into blocks as long as the limit. What an arrival can catch is then the rest
of its own block, and the start of the next block up to a deadline. The first is a chain of stops as above.
The second is another chain, which runs from the late arrivals to the early ones, whose deadlines come sooner.

Each vertex also has an *entry*, on a ring with the stops of its first chain. The links that close the ring
have no steps. Only a search from or to that vertex may take them, as its source may leave at any step.

Every link stays true when contacts are added, so an index is extended without removing anything.
"""

from typing import NamedTuple, TypeVar

import numpy as np

from dbplugin.model.contacts import NO_LIMIT, Integers, Rule, Steps

ENTRY = 0
"""The step of an entry. A stop of the second chain has the negative step ~a."""
NO_STEP = 0
_NONE = -1


class Links(NamedTuple):
    """Between stops; or between vertices, as the crossings from which an index is made."""

    src: Integers
    dst: Integers
    departure: Steps
    """The latest step in which it can leave."""
    arrival: Steps
    """The earliest step in which it can arrive."""


class Stops(NamedTuple):
    vertex: Integers
    step: Steps


class Index(NamedTuple):
    stops: Stops
    links: Links

    def crossings(self) -> Links:
        src, dst = self.stops.vertex[self.links.src], self.stops.vertex[self.links.dst]
        return Links._make(column[src != dst] for column in self.links._replace(src=src, dst=dst))


_Columns = TypeVar("_Columns", Stops, Links)

NO_STOPS = Stops(np.empty(0, np.int64), np.empty(0, np.int64))


def index_of(crossings: Links, rule: Rule, vertex_count: int, earlier: Stops = NO_STOPS) -> Index:
    """The index of distinct crossings. Its first stops are the `earlier` ones."""
    block = np.iinfo(np.int64).max if rule.max_wait == NO_LIMIT else rule.max_wait - rule.strict + 1
    exits, ways_in = _exits(crossings, rule, block), [Stops(crossings.dst, crossings.arrival)]
    if len(exits) == 2:
        ways_in.append(Stops(crossings.dst, ~crossings.arrival))
    block = max(block, 1)
    entries = Stops(np.arange(vertex_count), np.full(vertex_count, ENTRY))
    arrivals = _Chains(joined(ways_in), block)
    needed = [arrivals.at(arrivals.at_or_before(leaving)) for leaving in exits]
    chains = _Chains(joined([earlier, entries, arrivals.last_of_blocks(), *needed]), block)

    tails = [chains.at_or_before(leaving) for leaving in exits]
    # A crossing that follows no arrival in its block can still be a journey's first.
    tails[0] = np.where(tails[0] == _NONE, chains.at_or_before(entries)[crossings.src], tails[0])
    heads = [chains.at_or_after(arriving) for arriving in ways_in]
    hops = [crossings._replace(src=tail, dst=head) for tail in tails for head in heads]
    links = joined([*hops, _waits(chains)])
    links = Links._make(column[(links.src != _NONE) & (links.dst != _NONE)] for column in links)

    order = np.argsort(chains.first_seen)
    number = np.argsort(order)
    return Index(chains.at(order), links._replace(src=number[links.src], dst=number[links.dst]))


def _exits(crossings: Links, rule: Rule, block: int) -> list[Stops]:
    """For each chain, where each crossing leaves it. One that cannot is given no vertex."""
    if block < 1:
        return [Stops(crossings.src, np.full_like(crossings.src, ENTRY))]
    latest_arrival = np.minimum(crossings.departure, crossings.arrival) - rule.strict
    exits = [Stops(crossings.src, latest_arrival)]
    if rule.max_wait != NO_LIMIT and block > 1:
        earliest_arrival = latest_arrival - block + 1
        straddles = (earliest_arrival > 0) & (earliest_arrival % block > 0)
        exits.append(Stops(np.where(straddles, crossings.src, _NONE), ~earliest_arrival))
    return exits


class _Chains:
    """Distinct stops in order of vertex and step. A search stays within one vertex and block."""

    def __init__(self, stops: Stops, block: int) -> None:
        self.block = block
        self._steps, ranks = np.unique(stops.step, return_inverse=True)
        self._keys, self.first_seen = np.unique(stops.vertex * len(self._steps) + ranks, return_index=True)
        self.stops = Stops._make(column[self.first_seen] for column in stops)

    def at(self, places: Integers) -> Stops:
        return Stops._make(column[places[places != _NONE]] for column in self.stops)

    def at_or_before(self, wanted: Stops) -> Integers:
        keys = wanted.vertex * len(self._steps) + np.searchsorted(self._steps, wanted.step, "right")
        return self._if_beside(np.searchsorted(self._keys, keys) - 1, wanted)

    def at_or_after(self, wanted: Stops) -> Integers:
        keys = wanted.vertex * len(self._steps) + np.searchsorted(self._steps, wanted.step)
        return self._if_beside(np.searchsorted(self._keys, keys), wanted)

    def followers(self) -> Integers:
        """For each stop, the next one of its block."""
        return self._if_beside(np.arange(1, len(self._keys) + 1), self.stops)

    def last_of_blocks(self) -> Stops:
        """In the first chain, where every arrival needs a stop to be found at."""
        return self.at(np.flatnonzero((self.followers() == _NONE) & (self.stops.step > ENTRY)))

    def _if_beside(self, places: Integers, wanted: Stops) -> Integers:
        vertex, step = (np.append(column, _NONE - 1)[places] for column in self.stops)
        beside = (vertex == wanted.vertex) & (step // self.block == wanted.step // self.block)
        return np.where(beside, places, _NONE)


def _waits(chains: _Chains) -> Links:
    """A wait's steps let a search prune it by the window, and are never better than a crossing's."""
    vertex, step = chains.stops
    places, following = np.arange(len(step)), chains.followers()
    timed, in_second = (following != _NONE) & (step != ENTRY), step < ENTRY
    block_end = ~(step // chains.block * chains.block)
    departure = np.where(in_second, block_end, step[following] - 1)
    arrival = np.where(in_second, block_end, step[following])

    entry = np.flatnonzero(step == ENTRY)[vertex]
    on_ring = np.where(np.append(vertex[1:], _NONE) == vertex, places + 1, entry)
    dst = np.where(in_second, following, np.where(on_ring == places, _NONE, on_ring))
    return Links(places, dst, np.where(timed, departure, NO_STEP), np.where(timed, arrival, NO_STEP))


def joined(parts: list[_Columns]) -> _Columns:
    return type(parts[0])(*map(np.concatenate, zip(*parts, strict=True)))
