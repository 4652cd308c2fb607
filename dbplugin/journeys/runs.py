"""How long a snapshot can be crossed as if there were no waiting limit, and in how many stages.

A run ends when a contact starts or ends, or when something that a vertex could pass on expires there.
What goes round a cycle and is back in time does not expire. So lasting contacts cost by their events
and not by their steps, except where journeys must keep moving round directed cycles (strict, with a limit
of one step), and where hops are counted, since each time round a cycle adds to them.
"""

from typing import NamedTuple

import numpy as np

from dbplugin.components.static import Scratch, find_components
from dbplugin.journeys.distances import distance_bound, stages_needed
from dbplugin.journeys.waiting import Waiting
from dbplugin.model.contacts import NO_LIMIT, ContactArrays
from dbplugin.runtime.kernels import Record, Records, inner_kernel

ROLE = np.dtype(
    [
        ("offer", np.int64),  # The row that the vertex sends from in this stage,
        ("copied", np.bool_),  # and whether that is a copy.
        ("sends", np.bool_),
        ("receives", np.bool_),
        ("loses", np.bool_),  # Something that it sends expires as the run ends.
        ("cut_off", np.bool_),  # Something that it receives stops coming as the run ends.
        ("members", np.int32),  # The size of the component, at its root.
        ("safe_from", np.int64),  # From this step on, what expires here has come round again.
    ],
    align=True,
)
"""What a vertex of the snapshot does in the run, by local number."""


class Terms(NamedTuple):
    """The rule, and what else the compiler has to know."""

    directed: bool
    strict: bool
    max_wait: int
    limited: bool
    hops: bool
    last_step: int


@inner_kernel
def plan_run(
    contacts: ContactArrays,
    terms: Terms,
    place: Record,
    scratch: Scratch,
    roles: Records,
    probes: Records,
    waiting: Waiting,
) -> None:
    """Set the run's last step and its stages in `place`, and fill `roles`."""
    step, size, arcs = place.step, place.size, place.arcs
    closed = contacts.first[place.begun] - 1 if place.begun < len(contacts.first) else terms.last_step
    latest = step
    for local in range(size):
        role = roles[local]
        role.sends = role.receives = not terms.directed
        role.loses = role.cut_off = False
    for arc in range(arcs):
        roles[scratch.tails[arc]].sends = roles[scratch.heads[arc]].receives = True
        last = contacts.last[scratch.present[arc]]
        closed, latest = min(closed, last), max(latest, last)
    if step > place.unchanged_until:
        place.changed_at, place.unchanged_until = step, closed

    # With a limit of one step, what is on an edge swings between its ends: it repeats every other step.
    place.restless = (
        terms.limited and terms.strict and terms.max_wait == 1 and not (terms.directed or terms.hops)
    )
    if terms.limited and terms.max_wait and latest > step and not place.restless:
        closed = _first_loss(contacts, terms, place, scratch, roles, waiting, closed)
    for arc in range(arcs if terms.limited else 0):
        tail, head = roles[scratch.tails[arc]], roles[scratch.heads[arc]]
        ends = contacts.last[scratch.present[arc]] == closed or terms.max_wait == 0
        head.cut_off |= ends or tail.loses
        tail.cut_off |= (ends or head.loses) and not terms.directed
    place.closed, place.outlasts = closed, latest > closed

    length = closed - step + 1
    if terms.strict and terms.max_wait:
        place.repeats = stages_needed(scratch, probes, size, arcs, terms.directed, length)
        if place.restless and place.repeats < length:
            place.repeats = min(length, place.repeats + 2 + (length - place.repeats) % 2)
    elif terms.hops and not terms.strict:
        # Under a limit it is of use to come back to the same vertex, which takes one hop more.
        longest = min(arcs, size - 1)
        if longest > 2:
            longest = min(longest, distance_bound(scratch, probes, size, arcs, terms.directed))
        place.repeats = longest + (terms.limited and (arcs > 1 or not terms.directed))


@inner_kernel
def _first_loss(
    contacts: ContactArrays,
    terms: Terms,
    place: Record,
    scratch: Scratch,
    roles: Records,
    waiting: Waiting,
    closed: int,
) -> int:
    """The first step, up to `closed`, after which a vertex has less to send. Marks those that have."""
    row = waiting.tally[0].first_due
    if not row or waiting.spare[row].expiry > closed:
        return closed
    _find_safe_steps(contacts, terms, place, scratch, roles)
    for local in range(place.size):
        scratch.local[scratch.vertices[local]] = local + 1
    while row and waiting.spare[row].expiry <= closed:
        entry = waiting.spare[row]
        local = scratch.local[entry.vertex] - 1
        if local >= 0 and roles[local].sends and entry.expiry < roles[local].safe_from:
            closed, roles[local].loses = entry.expiry, True
        row = entry.next
    for local in range(place.size):
        scratch.local[scratch.vertices[local]] = 0
    return closed


@inner_kernel
def _find_safe_steps(
    contacts: ContactArrays, terms: Terms, place: Record, scratch: Scratch, roles: Records
) -> None:
    for local in range(place.size):
        roles[local].safe_from, roles[local].members = NO_LIMIT, 0
    if terms.hops or terms.max_wait <= terms.strict:
        return
    if not terms.directed:
        # There and back along an edge takes two steps if strict.
        for arc in range(place.arcs):
            back = contacts.first[scratch.present[arc]] + terms.strict
            tail, head = roles[scratch.tails[arc]], roles[scratch.heads[arc]]
            tail.safe_from, head.safe_from = min(tail.safe_from, back), min(head.safe_from, back)
        return
    find_components(scratch, place.size, place.arcs, terms.directed)
    for local in range(place.size):
        roles[scratch.root[local]].members += 1
    # What expires t steps into the snapshot has made at most t/2 hops, each as slow as the limit allows.
    # Had it hurried instead, it would have had time for one more cycle once t is twice the cycle's length.
    for local in range(place.size):
        members = roles[scratch.root[local]].members
        if members > 1:
            roles[local].safe_from = place.changed_at + 2 * members * terms.strict
