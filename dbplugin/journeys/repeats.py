"""An estimate of the stages that strict journeys need in each segment, without compiling them.

A segment needs a stage for each of its steps, or for each hop of a round trip if that is fewer. Distances
are short in most snapshots but long in a ring or a grid, so they are measured in a few of the heaviest.
"""

from weakref import WeakKeyDictionary

import numpy as np

from dbplugin.model.contacts import Contacts, Flags, Integers, Vertices
from dbplugin.runtime.kernels import tight_kernel

_FEW = 32
"""An estimate that is no higher than this is not worth measuring."""
_SAMPLES = 8
_STAGES_PER_DEPTH = 4
"""Two vertices can be twice a search's depth apart, and a round trip is twice that."""

_known: WeakKeyDictionary[Contacts, Integers] = WeakKeyDictionary()


def repeats(contacts: Contacts) -> Integers:
    first, last, present = contacts.segments
    most: Integers = np.minimum(last - first + 1, _STAGES_PER_DEPTH * present)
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
    depths = np.array([_depth_at(contacts, int(step)) for step in contacts.segments.first[samples]])
    nearest = np.searchsorted(samples[:-1] + samples[1:], 2 * np.arange(len(weight)))
    stages: Integers = np.maximum(_FEW, _STAGES_PER_DEPTH * depths)[nearest]
    return stages


def _depth_at(contacts: Contacts, step: int) -> int:
    src, dst, _, _ = contacts.window(step, step).arrays
    vertices, ends = np.unique(np.append(src, dst), return_inverse=True)
    depth = _depth(ends, np.roll(ends, len(src)), len(vertices))
    # Along arcs a search goes nearly all the way round, and not half of it.
    return max(depth, _depth(*np.split(ends, 2), len(vertices)) // 2) if contacts.rule.directed else depth


def _depth(tails: Integers, heads: Integers, size: int) -> int:
    order = np.argsort(tails)
    first_arc = tails[order].searchsorted(np.arange(size + 1))
    return _deepest_search(first_arc, heads[order], np.zeros(size, np.bool_), np.empty(size, np.int32))


@tight_kernel
def _deepest_search(first_arc: Integers, heads: Integers, seen: Flags, queue: Vertices) -> int:
    """Search breadth first from each vertex that no earlier search has seen."""
    deepest = taken = queued = 0
    for root in range(len(seen)):
        if seen[root]:
            continue
        seen[root], queue[queued] = True, root
        queued, depth = queued + 1, -1
        while taken < queued:
            level, taken, depth = queue[taken:queued], queued, depth + 1
            for vertex in level:
                for arc in range(first_arc[vertex], first_arc[vertex + 1]):
                    if not seen[heads[arc]]:
                        seen[heads[arc]], queue[queued] = True, heads[arc]
                        queued += 1
        deepest = max(deepest, depth)
    return deepest
