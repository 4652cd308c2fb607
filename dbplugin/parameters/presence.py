"""When each edge is present: contacts with their repeats and overlaps merged."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa

from dbplugin.model.contacts import ContactArrays, Contacts, Integers, Steps, Vertices, edge_ends
from dbplugin.runtime.kernels import tight_kernel


class Presence(NamedTuple):
    spells: Contacts
    """One contact for each maximal run of steps in which an edge is present."""
    absent_since: Steps
    """For each spell, the step after the edge's previous one, or else the window's first step."""
    footprint: Integers
    """The keys of all edges, in no order."""
    last_seen: Steps
    """For each of those, its last step."""


def presence(contacts: Contacts) -> Presence:
    encoded = pa.array(contacts.edge_keys()).dictionary_encode()
    edge_of, footprint = encoded.indices.to_numpy(), encoded.dictionary.to_numpy()
    spells = ContactArrays(*(np.empty_like(column) for column in contacts.arrays))
    absent_since, spell_of = np.empty(len(contacts), np.int64), np.full(len(footprint), -1)
    count = _merge(contacts.arrays, edge_of, contacts.first_step, spell_of, spells, absent_since)
    merged = contacts.like(ContactArrays(*(column[:count] for column in spells)))  # type: ignore[arg-type]
    return Presence(merged, absent_since[:count], footprint, spells.last[spell_of])


def stand_ins(keys: Integers, first: Steps, last: Steps, vertex_count: int) -> ContactArrays:
    return ContactArrays(*edge_ends(keys, vertex_count), first, last)


@tight_kernel
def _merge(
    contacts: ContactArrays,
    edge_of: Vertices,
    first_step: int,
    spell_of: Integers,
    spells: ContactArrays,
    absent_since: Steps,
) -> int:
    count = 0
    # spell_of holds each edge's latest spell, which a contact either prolongs or follows.
    for contact in range(len(edge_of)):
        spell, first, last = spell_of[edge_of[contact]], contacts.first[contact], contacts.last[contact]
        if spell >= 0 and first <= spells.last[spell] + 1:
            spells.last[spell] = max(spells.last[spell], last)
        else:
            absent_since[count] = spells.last[spell] + 1 if spell >= 0 else first_step
            spells.src[count], spells.dst[count] = contacts.src[contact], contacts.dst[contact]
            spells.first[count], spells.last[count] = first, last
            spell_of[edge_of[contact]] = count
            count += 1
    return count
