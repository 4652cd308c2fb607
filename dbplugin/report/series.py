"""Functions of the step, summarised from their runs: the cost never follows δ."""

from typing import NamedTuple

import numpy as np
import numpy.typing as npt

from dbplugin.model.contacts import Contacts, Steps
from dbplugin.model.profile import Profile
from dbplugin.parameters.presence import presence

Floats = npt.NDArray[np.float64]

MOST_BINS = 600


class Envelope(NamedTuple):
    """Bin i holds the steps bounds[i] to bounds[i + 1] − 1. Its values are NaN if no step of it has one."""

    bounds: Steps
    low: Floats
    mean: Floats
    high: Floats


def bin_steps(step_count: int, most_bins: int = MOST_BINS) -> int:
    return -(-step_count // most_bins)


def envelope(runs: Profile, *, zero_is_none: bool = False, most_bins: int = MOST_BINS) -> Envelope:
    first_step, end = int(runs.first[0]), runs.last_step + 1
    starts = np.array(range(first_step, end, bin_steps(end - first_step, most_bins)))
    # A piece lies within one run and one bin, so its extremes are at its ends.
    pieces = np.union1d(runs.first, starts)
    steps = np.diff(pieces, append=end).astype(float)
    run = np.searchsorted(runs.first, pieces, side="right") - 1
    low = (runs.value[run] + runs.slope[run] * (pieces - runs.first[run])).astype(float)
    high = low + runs.slope[run] * (steps - 1)
    if zero_is_none:
        none = low == 0
        low[none] = high[none] = np.nan
        steps[none] = 0
    heads = np.searchsorted(pieces, starts)
    counted = np.add.reduceat(steps, heads)
    total = np.add.reduceat(np.nan_to_num((low + high) / 2 * steps), heads)
    mean = total / np.where(counted > 0, counted, np.nan)
    return Envelope(np.append(starts, end), np.fmin.reduceat(low, heads), mean, np.fmax.reduceat(high, heads))


def edge_counts(contacts: Contacts) -> Profile:
    """The number of distinct edges at each step, as runs."""
    segments = presence(contacts).spells.segments
    return Profile(segments.first, segments.contacts, np.zeros_like(segments.first), contacts.last_step)
