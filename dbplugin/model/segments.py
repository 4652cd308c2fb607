"""Cuts a window at every step at which a contact starts or has ended."""

import numpy as np

from dbplugin.model.contacts import Segments, Steps
from dbplugin.runtime.buffers import pooled
from dbplugin.runtime.kernels import inner_kernel, tight_kernel

_STRIDE = 64


def segments_of(firsts: Steps, lasts: Steps, first_step: int, last_step: int) -> Segments:
    """From the contacts' first steps and their last steps, each sorted."""
    room = Segments._make(pooled((3, min(2 * len(firsts), last_step - first_step) + 1), np.int64))
    count = _cut(firsts, lasts, int(first_step), int(last_step), room)
    return Segments._make(column[:count] for column in room)


@tight_kernel
def _cut(firsts: Steps, lasts: Steps, step: int, last_step: int, segments: Segments) -> int:
    count = begun = ended = 0
    while step <= last_step:
        begun, ended = _first_after(step, firsts, begun), _first_after(step - 1, lasts, ended)
        until = firsts[begun] - 1 if begun < len(firsts) else last_step
        if ended < len(lasts):
            until = min(until, lasts[ended])
        segments.first[count], segments.last[count], segments.contacts[count] = step, until, begun - ended
        count, step = count + 1, until + 1
    return count


@inner_kernel
def _first_after(step: int, steps: Steps, place: int) -> int:
    """From `place` on. Long strides pass over a step that has many contacts."""
    while place < len(steps) and steps[place] <= step:
        place += _STRIDE if place + _STRIDE < len(steps) and steps[place + _STRIDE] <= step else 1
    return place
