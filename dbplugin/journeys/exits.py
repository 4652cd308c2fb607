"""The contacts by which each vertex can be left, for the searches that follow one source."""

from typing import NamedTuple

import numpy as np

from dbplugin.model.contacts import ContactArrays, Contacts, Integers, Steps
from dbplugin.runtime.kernels import Records, inner_kernel, tight_kernel

_EXIT = np.dtype(
    [
        ("first", np.int64),
        ("last", np.int64),
        ("head", np.int32),
        ("back", np.int32),  # This many slots back stands the nearest exit of the vertex that ends later.
    ]
)


class Exits(NamedTuple):
    """Those of v are slots[start[v]:start[v + 1]], ordered by first step."""

    start: Integers
    slots: Records
    travel: Steps
    """How many steps each takes to cross; empty without travel times."""


def exits_of(contacts: Contacts) -> Exits:
    src, dst, first, _ = contacts.arrays
    degree = np.bincount(src, minlength=contacts.vertex_count)
    if not contacts.rule.directed:
        degree += np.bincount(dst, minlength=contacts.vertex_count)
    start = np.concatenate([[0], degree.cumsum()])
    travel = np.empty(0, np.int64) if contacts.arrival is None else contacts.arrival - first
    exits = Exits(start, np.empty(start[-1], _EXIT), np.empty(start[-1] if len(travel) else 0, np.int64))
    _fill(contacts.arrays, travel, contacts.rule.directed, start[:-1].copy(), exits)
    return exits


@tight_kernel
def _fill(contacts: ContactArrays, travel: Steps, directed: bool, free: Integers, exits: Exits) -> None:
    for contact in range(len(contacts.src)):
        tail, head, last = contacts.src[contact], contacts.dst[contact], contacts.last[contact]
        for _ in range(1 if directed else 2):
            slot = free[tail]
            free[tail] += 1
            entry = exits.slots[slot]
            entry.first, entry.last, entry.head = contacts.first[contact], last, head
            entry.back = slot - open_exit(exits, exits.start[tail], slot - 1, last + 1)
            if len(travel):
                exits.travel[slot] = travel[contact]
            tail, head = head, tail


@inner_kernel
def last_begun(exits: Exits, vertex: int, step: int) -> int:
    """The vertex's last slot whose first step is no later; the one before its slots if there is none."""
    start: int = exits.start[vertex]
    stop = exits.start[vertex + 1]
    while start < stop:
        middle = (start + stop) >> 1
        if exits.slots[middle].first <= step:
            start = middle + 1
        else:
            stop = middle
    return start - 1


@inner_kernel
def open_exit(exits: Exits, start: int, slot: int, step: int) -> int:
    """The last slot from `start` through `slot` that has not ended before the step; else start − 1."""
    while slot >= start and exits.slots[slot].last < step:
        slot -= exits.slots[slot].back
    return slot


@inner_kernel
def travel_time(exits: Exits, slot: int) -> int:
    return exits.travel[slot] if len(exits.travel) else 0
