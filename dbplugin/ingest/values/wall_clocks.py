"""Times without an offset as instants in a zone, whose clocks skip some times and show others twice."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.ingest.values.arrays import flags
from dbplugin.ingest.values.dates import OFFSET
from dbplugin.model import zones
from dbplugin.model.contacts import Flags, Integers

_NOT_UTC = r":\d\d.*[-+](?:0[1-9]|[1-9]|00:?[1-9])"


class Instants(NamedTuple):
    ticks: Integers
    skipped: Integers
    """The indexes of the times that the zone's clocks never showed."""
    undecided: Integers
    """The indexes of those that they showed twice, and that are read as the first for want of evidence."""
    second_pass: Integers
    """For each of the undecided, its other instant."""


def instants(wall: Integers, per_second: int, zone: str) -> Instants:
    """Where rows are in the order of time, a step back in an hour that comes twice starts its second pass."""
    ticks, after = (zones.instants(wall, per_second, zone, fold=fold) for fold in (0, 1))
    skipped, twice = np.flatnonzero(after < ticks), np.flatnonzero(after > ticks)
    inferred, decided = ticks.copy(), np.zeros(len(wall), np.bool_)
    night = (wall[twice] // per_second + 43_200) // 86_400
    for run in np.split(twice, np.flatnonzero(np.diff(night)) + 1):
        back = np.flatnonzero(np.diff(wall[run]) < 0)
        if len(back) == 1:
            second_pass = run[back[0] + 1 :]
            inferred[second_pass], decided[run] = after[second_pass], True
    # Two rows alone that step back may as well be out of order, so rows outside the hour must show the order.
    if len(twice) < len(wall) and decided.any() and (np.diff(np.delete(inferred, skipped)) >= 0).all():
        ticks, twice = inferred, twice[~decided[twice]]
    return Instants(ticks, skipped, twice, after[twice])


def with_offset(cells: pa.Array, time_format: str | None) -> Flags:
    """Which cells of a block of `compact_times` are instants already."""
    if not pa.types.is_dictionary(cells.type):
        return np.full(len(cells), getattr(cells.type, "tz", None) is not None)
    if "%" in (time_format or ""):
        return np.full(len(cells), "%z" in str(time_format))
    return flags(pc.match_substring_regex(cells.dictionary, OFFSET).take(cells.indices))


def zone_shown(blocks: list[pa.Array]) -> str:
    """For instants: the zone of a typed column, "offsets" if texts have some other than 0, or else "UTC"."""
    for cells in blocks:
        if (zone := getattr(cells.type, "tz", None)) not in (None, "UTC", "Etc/UTC", "+00:00"):
            return "offsets" if zone.startswith(("+", "-")) else str(zone)
        if (
            pa.types.is_dictionary(cells.type)
            and pc.match_substring_regex(cells.dictionary, _NOT_UTC).true_count
        ):
            return "offsets"
    return "UTC"
