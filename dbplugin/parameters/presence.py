"""When each edge is present: contacts with their repeats and overlaps merged."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
import pyarrow as pa

from dbplugin.model.contacts import ContactArrays, Contacts, Integers, Steps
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


_known: WeakKeyDictionary[Contacts, Presence] = WeakKeyDictionary()
"""Two parameters each want a sweep, a witness and a summary of the same contacts."""


def presence(contacts: Contacts) -> Presence:
    if contacts not in _known:
        edge_of, keys = _number_edges(contacts)
        spells = ContactArrays._make(np.empty_like(column) for column in contacts.arrays)
        absent_since, spell_of = np.empty(len(contacts), np.int64), np.full(len(keys), -1)
        count = _merge(contacts.arrays, edge_of, contacts.first_step, spell_of, spells, absent_since)
        merged, seen = contacts.like(ContactArrays._make(column[:count] for column in spells)), spell_of >= 0
        _known[contacts] = Presence(merged, absent_since[:count], keys[seen], spells.last[spell_of[seen]])
    return _known[contacts]


def _number_edges(contacts: Contacts) -> tuple[Integers, Integers]:
    """A number for each contact's edge, and each number's key. Few vertices need no hash table."""
    keys, possible = contacts.edge_keys(), contacts.vertex_count**2
    if possible <= 2 * len(keys):
        return keys, np.arange(possible)
    encoded = pa.array(keys).dictionary_encode()
    return encoded.indices.to_numpy().astype(np.int64), encoded.dictionary.to_numpy()


@tight_kernel
def _merge(
    contacts: ContactArrays,
    edge_of: Integers,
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
