"""Compiles hand-overs crossing by crossing: under travel times, under a waiting limit, or to count hops.

A contact with a travel time takes a spare row from its departure to its arrival. Under a limit a vertex
passes on only what still waits there (`waiting.py`), and its own row just records what has arrived.

Time is cut into runs in which the snapshot stays the same and no vertex loses anything that it could
pass on (`runs.py`). In such a run the limit makes no difference, so it takes no more stages than a
segment does without one. What arrives in it goes to one row for each vertex, and that row starts to wait
only when a contact that feeds it ends, or that contact's tail loses something.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from dbplugin.components.static import Scratch, move_to, new_scratch, number_locally
from dbplugin.journeys.distances import new_probes
from dbplugin.journeys.runs import ROLE, Terms, plan_run
from dbplugin.journeys.stages import Stages, cross_components
from dbplugin.journeys.waiting import (
    Waiting,
    enqueue,
    expire,
    free_row,
    merge,
    offer,
    take_row,
    write,
)
from dbplugin.model.contacts import ContactArrays, Contacts, Integers, Steps, Vertices
from dbplugin.runtime.kernels import Record, Records, inner_kernel, tight_kernel, wide

_PLACE = np.dtype(
    [
        (name, np.int64)
        for name in (
            *("step", "closed", "restless", "repeat", "repeats"),  # The run, and how far through it we are.
            *("arcs", "begun", "size", "changed_at", "unchanged_until", "outlasts"),  # Its snapshot.
            *("departed", "landed"),  # The trips.
            "room",  # The hand-overs and rows that the next stage may take.
        )
    ]
)


class Trips(NamedTuple):
    """The crossings that arrive after they leave. `landing` lists them by arrival, the rest by departure."""

    tails: Vertices
    heads: Vertices
    departure: Steps
    arrival: Steps
    landing: Integers
    row: Vertices
    """The spare row of a trip that is under way."""


class Crossings:
    """Iterates, once, over the pieces of a window. Afterwards `row_count` is how many rows they use."""

    def __init__(self, contacts: Contacts, hops: bool, piece_size: int) -> None:
        self._contacts, self._size = contacts, piece_size
        self._terms = Terms(*contacts.rule, contacts.limits_waiting, hops, contacts.last_step)
        self._waiting = Waiting.empty(contacts.vertex_count)

    @property
    def row_count(self) -> int:
        return int(self._waiting.tally["rows"][0])

    def __iter__(self) -> Iterator[Stages]:
        (instant, trips), n = _split(self._contacts), self._contacts.vertex_count
        most = int(self._contacts.segments.contacts.max())
        scratch, roles = new_scratch(n, most), np.empty(min(n, 2 * most), ROLE)
        pooled = Stages.empty(0 if self._terms.strict or self._terms.hops else 4 * most, plain=True)
        places, probes = np.zeros(1, _PLACE), new_probes(scratch)
        place = places[0]
        place["step"] = self._contacts.first_step
        while place["step"] <= self._terms.last_step:
            out = Stages.empty(max(self._size, 2 * int(place["room"])), plain=False)
            self._waiting = self._waiting.with_room(len(out.senders))
            made = _compile(
                instant, trips, self._terms, places, scratch, roles, probes, pooled, self._waiting, out
            )
            if made:
                yield out.first(made)


def _split(contacts: Contacts) -> tuple[ContactArrays, Trips]:
    """The contacts that take no time, and the trips that end inside the window."""
    arrays, arrival = contacts.arrays, contacts.arrival
    if arrival is None:
        chosen, arrival = np.empty(0, np.int64), arrays.first
    else:
        (chosen,) = ((arrival > arrays.first) & (arrival <= contacts.last_step)).nonzero()
        (instant,) = (arrival == arrays.first).nonzero()
        arrays = ContactArrays._make(column[instant] for column in arrays)
    if not contacts.rule.directed:
        chosen = chosen.repeat(2)
    src, dst, first, _ = contacts.arrays
    tails, heads, departure, arrival = src[chosen], dst[chosen], first[chosen], arrival[chosen]
    if not contacts.rule.directed:
        tails[1::2], heads[1::2] = heads[::2], tails[::2]
    landing = np.argsort(arrival, kind="stable")
    return arrays, Trips(tails, heads, departure, arrival[landing], landing, np.empty(len(chosen), np.int32))


@tight_kernel
def _compile(
    contacts: ContactArrays,
    trips: Trips,
    terms: Terms,
    places: Records,
    scratch: Scratch,
    roles: Records,
    probes: Records,
    pooled: Stages,
    waiting: Waiting,
    out: Stages,
) -> int:
    """Fill `out` with whole stages while there is room, and return how many."""
    place, tally, made = places[0], waiting.tally[0], 0
    tally.used = 0
    while place.step <= terms.last_step:
        step, before = place.step, tally.used
        departed, landed = (
            _past(trips.departure, place.departed, step),
            _past(trips.arrival, place.landed, step),
        )
        if place.repeat == 0:
            expire(waiting, step)
            place.arcs, place.begun = move_to(step, contacts, scratch.present, place.arcs, place.begun)
        # Each row that waits may be gathered into a pivot, or turned over to the front stack.
        place.room = tally.waiting + 24 * place.arcs + 4 * (departed - place.departed + landed - place.landed)
        if before + place.room >= len(out.senders):
            break
        if place.repeat == 0:
            place.closed, place.repeats = step, 1
            _land(trips, place.landed, place.landed if terms.strict else landed, terms, waiting, out)
            _depart(trips, place.departed, departed if terms.strict else place.departed, terms, waiting, out)
            if place.arcs:
                place.size = number_locally(contacts, scratch, place.arcs)
                plan_run(contacts, terms, place, scratch, roles, probes, waiting)
        early, late = step, place.closed
        if terms.strict:
            early, late = step + place.repeat, place.closed - place.repeats + 1 + place.repeat
        place.repeat += 1
        if place.arcs:
            if terms.strict or terms.hops:
                _cross_one_edge(terms, scratch, roles, place.size, place.arcs, waiting, out)
            else:
                _cross_components(terms, scratch, place.size, place.arcs, pooled, waiting, out)
            if terms.limited:
                _settle(terms, place, late, scratch, roles, waiting, out)
        if place.repeat == place.repeats:
            _depart(trips, departed if terms.strict else place.departed, departed, terms, waiting, out)
            _land(trips, place.landed if terms.strict else landed, landed, terms, waiting, out)
            place.departed, place.landed, place.repeat = departed, landed, 0
            place.step = _next_step(contacts, trips, terms, place)
        if tally.used > before:
            out.ends[made], out.early[made], out.late[made], out.opened[made] = tally.used, early, late, step
            made += 1
    return made


@inner_kernel
def _past(steps: Steps, place: int, step: int) -> int:
    while place < len(steps) and steps[place] <= step:
        place += 1
    return place


@inner_kernel
def _next_step(contacts: ContactArrays, trips: Trips, terms: Terms, place: Record) -> int:
    step: int = (place.closed if place.arcs and place.outlasts else terms.last_step) + 1
    if place.begun < len(contacts.first):
        step = min(step, contacts.first[place.begun])
    if place.departed < len(trips.departure):
        step = min(step, trips.departure[place.departed])
    if place.landed < len(trips.arrival):
        step = min(step, trips.arrival[place.landed])
    return step


@inner_kernel
def _depart(trips: Trips, start: int, stop: int, terms: Terms, waiting: Waiting, out: Stages) -> None:
    for trip in range(start, stop):
        tail = wide(trips.tails[trip])
        sender, row = offer(waiting, out, tail) if terms.limited else tail, take_row(waiting)
        write(waiting, out, row, waiting.tally[0].blank, sender, tail)
        trips.row[trip] = row


@inner_kernel
def _land(trips: Trips, start: int, stop: int, terms: Terms, waiting: Waiting, out: Stages) -> None:
    for place in range(start, stop):
        head, row = wide(trips.heads[trips.landing[place]]), wide(trips.row[trips.landing[place]])
        merge(waiting, out, head, row)
        if terms.limited:
            enqueue(waiting, head, row, trips.arrival[place] + terms.max_wait)
        else:
            free_row(waiting, row)


@inner_kernel
def _cross(terms: Terms, sender: int, tail: int, head: int, waiting: Waiting, out: Stages) -> None:
    """Row `sender` goes from tail to head within the step."""
    receiver = kept = head
    if terms.limited:
        queue = waiting.queues[head]
        kept = wide(queue.arriving) if queue.arriving else waiting.tally[0].blank
        receiver = kept if queue.arriving else take_row(waiting)
        queue.arriving = receiver
    write(waiting, out, receiver, kept, sender, tail)


@inner_kernel
def _cross_components(
    terms: Terms, scratch: Scratch, size: int, arcs: int, pooled: Stages, waiting: Waiting, out: Stages
) -> None:
    """Non-strict: as without a limit, but what a component pools also comes round to its root again."""
    for move in range(cross_components(scratch, size, arcs, terms.directed, pooled, 0)):
        tail, head = wide(pooled.senders[move]), wide(pooled.receivers[move])
        _cross(terms, offer(waiting, out, tail) if terms.limited else tail, tail, head, waiting, out)
    for member in range(size if terms.limited else 0):
        if scratch.root[member] != member:
            tail, head = wide(scratch.vertices[member]), wide(scratch.vertices[scratch.root[member]])
            _cross(terms, wide(waiting.queues[tail].arriving), tail, head, waiting, out)


@inner_kernel
def _cross_one_edge(
    terms: Terms, scratch: Scratch, roles: Records, size: int, arcs: int, waiting: Waiting, out: Stages
) -> None:
    """Every vertex sends what it had before this stage, from a copy if that row is about to change."""
    blank = waiting.tally[0].blank
    for local in range(size):
        role, vertex = roles[local], wide(scratch.vertices[local])
        role.copied = False
        if role.sends:
            row = offer(waiting, out, vertex) if terms.limited else vertex
            if role.receives and (row == vertex or row == waiting.queues[vertex].arriving > 0):
                original, row, role.copied = row, take_row(waiting), True
                write(waiting, out, row, blank, original, blank)
            role.offer = row
    for arc in range(arcs):
        tail, head = scratch.tails[arc], scratch.heads[arc]
        for _ in range(1 if terms.directed else 2):
            ends = wide(scratch.vertices[tail]), wide(scratch.vertices[head])
            _cross(terms, roles[tail].offer, ends[0], ends[1], waiting, out)
            tail, head = head, tail
    for local in range(size):
        if roles[local].copied:
            free_row(waiting, roles[local].offer)


@inner_kernel
def _settle(
    terms: Terms, place: Record, step: int, scratch: Scratch, roles: Records, waiting: Waiting, out: Stages
) -> None:
    """Record what has arrived, and let it start to wait where no more of the same is to come."""
    for local in range(place.size):
        vertex = wide(scratch.vertices[local])
        row = wide(waiting.queues[vertex].arriving)
        if row:
            merge(waiting, out, vertex, row)
            if place.restless or (place.repeat == place.repeats and roles[local].cut_off):
                enqueue(waiting, vertex, row, step + terms.max_wait)
                waiting.queues[vertex].arriving = 0
    if place.restless:
        expire(waiting, step + 1)
