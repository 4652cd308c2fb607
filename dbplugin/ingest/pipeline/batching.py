"""Rows in the order of their steps, a batch at a time."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from dbplugin.model.contacts import Flags, Integers
from dbplugin.model.timeline import Timeline

BATCH_ROWS = 2**19


def in_batches(
    time: Integers, chosen: Flags, timeline: Timeline, steps: int
) -> Iterator[Callable[[], Integers]]:
    """For each batch of the chosen rows, what gives their indexes. Rows of one step keep their order."""
    if (time[1:] >= time[:-1]).all():
        return (partial(_chosen_from, chosen, start) for start in range(0, len(time), BATCH_ROWS))
    indexes, shift = np.flatnonzero(chosen), len(time).bit_length()
    starts = range(0, len(indexes), BATCH_ROWS)
    if steps >= 2 ** (62 - shift):
        indexes = indexes[np.argsort(time[indexes], kind="stable")]
        return (indexes[start : start + BATCH_ROWS].view for start in starts)
    # Sorting keys of (step, row) in place is several times faster than a stable argsort.
    for start in starts:
        keys = indexes[start : start + BATCH_ROWS]
        keys |= np.maximum(timeline.steps_of(time[keys]), 1) << shift
    return (partial(_rows_of, keys, shift) for keys in _cut_by_value(indexes))


def _chosen_from(chosen: Flags, start: int) -> Integers:
    return np.flatnonzero(chosen[start : start + BATCH_ROWS]) + start


def _cut_by_value(keys: Integers) -> Iterator[Integers]:
    """The first levels of a quicksort: stretches that are in order among themselves, and not yet within."""
    if len(keys) <= BATCH_ROWS:
        yield keys
        return
    middle = len(keys) // 2
    keys.partition(middle)
    yield from _cut_by_value(keys[:middle])
    yield from _cut_by_value(keys[middle:])


def _rows_of(keys: Integers, shift: int) -> Integers:
    keys.sort()
    keys &= (1 << shift) - 1
    return keys
