"""An estimate of the stages that strict journeys need in each segment, without compiling them.

A segment needs a stage for each of its steps, or for each hop of a round trip if that is fewer. Distances
are short in most snapshots but long in a ring or a grid, so they are measured in a few of the heaviest.
"""

from weakref import WeakKeyDictionary

import numpy as np

from dbplugin.journeys.distances import most_stages_at
from dbplugin.model.contacts import Contacts, Integers

_FEW = 32
"""An estimate that is no higher than this is not worth measuring."""
_SAMPLES = 8
_MOST_STAGES_PER_ARC = 4

_known: WeakKeyDictionary[Contacts, Integers] = WeakKeyDictionary()


def repeats(contacts: Contacts) -> Integers:
    first, last, present = contacts.segments
    most: Integers = np.minimum(last - first + 1, _MOST_STAGES_PER_ARC * present)
    if most.max() <= _FEW:
        return most
    if contacts not in _known:
        _known[contacts] = np.minimum(most, _sampled(contacts, np.where(most > _FEW, most * present, 0)))
    return _known[contacts]


def _sampled(contacts: Contacts, weight: Integers) -> Integers:
    """Each segment is taken to be like the nearest sample. The samples are spread evenly over the weight."""
    samples = np.flatnonzero(weight)
    if len(samples) > _SAMPLES:
        through = np.cumsum(weight, dtype=np.float64)
        samples = np.unique(through.searchsorted((np.arange(_SAMPLES) + 0.5) * through[-1] / _SAMPLES))
    stages = np.array([most_stages_at(contacts, int(step)) for step in contacts.segments.first[samples]])
    nearest = np.searchsorted(samples[:-1] + samples[1:], 2 * np.arange(len(weight)))
    estimates: Integers = np.maximum(_FEW, stages)[nearest]
    return estimates
