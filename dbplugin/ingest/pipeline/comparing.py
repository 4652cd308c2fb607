"""Which rows two sets have in common."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import numpy.typing as npt
import pyarrow.compute as pc

from dbplugin.ingest.pipeline.contact_rows import ContactRows
from dbplugin.ingest.pipeline.link_log import as_log, edge_of, starts_of_runs
from dbplugin.ingest.pipeline.load_history import LoadHistory
from dbplugin.ingest.values.arrays import integers
from dbplugin.ingest.values.time_scale import NO_END
from dbplugin.ingest.values.typed_columns import BLANK
from dbplugin.model.contacts import Flags, Integers

_MIXER = np.uint64(0x9E3779B97F4A7C15)


@dataclass(frozen=True)
class Comparison:
    stored: ContactRows
    """A graph's rows in the form of its source, which for a log of links is ups and downs."""
    gone: Flags
    """Which of them the source lacks."""
    new: Flags
    """Which of the source's rows the graph lacks."""

    @property
    def contacts_gone(self) -> int:
        return int((self.gone if self.stored.down is None else self.gone & ~self.stored.down).sum())


def compare(
    stored: ContactRows, read: ContactRows, history: LoadHistory, ignoring: Sequence[str] = ()
) -> Comparison:
    """A graph's rows beside rows as they were read, `ignoring` some kept columns."""
    if history.directed_links is not None:
        stored = as_log(stored)
    elif history.half_open and read.end is not None:
        read = replace(read, end=np.where(read.end == read.time, NO_END, read.end))
    one, other = (
        replace(rows, kept={name: column for name, column in rows.kept.items() if name not in ignoring})
        for rows in (stored, read)
    )
    return Comparison(stored, *unmatched(one, other, directed_links=history.directed_links is not False))


def unmatched(stored: ContactRows, read: ContactRows, *, directed_links: bool = True) -> tuple[Flags, Flags]:
    """The contacts of each that the other lacks. Of k equal rows in one and j in the other, k − j are so."""
    both = stored.followed_by(read)
    keys = [edge_of(both, True), both.time, *([] if both.end is None else [both.end])]
    if both.down is not None:
        # A stored contact does not say which way round its down was written.
        keys[0] = np.where(both.down, edge_of(both, directed_links), keys[0])
        keys.append(both.down.astype(np.int64))
    for column in both.kept.values():
        if column.type != BLANK:
            keys.append(integers(pc.dictionary_encode(column.values, "encode").indices))
    left = both.contacts
    _match_neighbours(keys, left, len(stored))
    _match_exactly(keys, left, len(stored))
    return left[: len(stored)], left[len(stored) :]


def hashed(keys: Sequence[npt.NDArray[Any]]) -> npt.NDArray[np.uint64]:
    """One number for each row of these 64-bit columns, so well mixed that changes do not cancel in a sum."""
    mixed = np.full(len(keys[0]), _MIXER)
    for key in [*keys, np.zeros(1, np.uint64)]:
        mixed ^= key.view(np.uint64)
        mixed *= _MIXER
        mixed ^= mixed >> np.uint64(32)
    return mixed


def _match_neighbours(keys: Sequence[Integers], left: Flags, stored: int) -> None:
    """Sorting by a hash puts nearly every stored row just before its twin, and is far the quicker."""
    bits = np.uint64(len(left).bit_length())
    rows = np.flatnonzero(left)
    packed = hashed(keys)[rows] << bits | rows.view(np.uint64)
    packed.sort()
    order = (packed & ((np.uint64(1) << bits) - np.uint64(1))).view(np.int64)
    at = np.flatnonzero((order[:-1] < stored) & (order[1:] >= stored))
    one, other = order[at], order[at + 1]
    equal = np.logical_and.reduce([key[one] == key[other] for key in keys])
    left[one[equal]] = left[other[equal]] = False


def _match_exactly(keys: Sequence[Integers], left: Flags, stored: int) -> None:
    rows = np.flatnonzero(left)
    # The sort is stable, so in each run of equal rows the stored ones come first.
    order = rows[np.lexsort([key[rows] for key in keys])]
    starts = np.logical_or.reduce([starts_of_runs(key[order]) for key in keys])
    run, is_stored = np.cumsum(starts) - 1, order < stored
    in_graph, in_source = (
        np.bincount(run[side], minlength=len(order))[run] for side in (is_stored, ~is_stored)
    )
    rank = np.arange(len(order)) - np.flatnonzero(starts)[run] - in_graph * ~is_stored
    left[order] = rank >= np.minimum(in_graph, in_source)
