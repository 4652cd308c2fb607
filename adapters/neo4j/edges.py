"""Contacts as the spans of steps that TG_EDGE relationships show."""

import numpy as np
import pyarrow as pa

from dbplugin.model.contacts import Combination, ContactArrays, Vertices

_IDENTITY = ["src", "dst", "step"]


def spans(contacts: ContactArrays, directed: bool, last_step: int) -> ContactArrays:
    """Each edge's contacts, cut at `last_step` and merged where they share a step, ordered by edge.

    A self-loop is left out, and an undirected edge has src < dst.
    """
    kept = (contacts.src != contacts.dst) & (contacts.first <= last_step)
    src, dst, first, last = (column[kept] for column in contacts)
    if not directed:
        src, dst = np.minimum(src, dst), np.maximum(src, dst)
    edge, last = src.astype(np.int64) << 32 | dst, np.minimum(last, last_step)
    # With starts and ends sorted apart, a span ends wherever the next start is after the last end.
    by_start = np.lexsort((first, edge))
    last = last[np.lexsort((last, edge))]
    edge, first = edge[by_start], first[by_start]
    opens = np.ones(len(edge), np.bool_)
    opens[1:] = (edge[1:] != edge[:-1]) | (first[1:] > last[:-1])
    heads = by_start[opens]
    return ContactArrays(src[heads], dst[heads], first[opens], last[np.roll(opens, -1)])


def combine(
    contacts: ContactArrays, directed: bool, first_step: int, last_step: int, combination: Combination
) -> tuple[Vertices, Vertices]:
    """The edges in any or all of these steps, given the contacts that touch them."""
    src, dst, first, last = spans(contacts, directed, last_step)
    heads = np.ones(len(src), np.bool_)
    heads[1:] = (src[1:] != src[:-1]) | (dst[1:] != dst[:-1])
    chosen = np.flatnonzero(heads)
    if combination == "intersection":
        present = np.add.reduceat(last - np.maximum(first, first_step) + 1, chosen)
        chosen = chosen[present == last_step - first_step + 1]
    return src[chosen], dst[chosen]


def as_table(edges: ContactArrays) -> pa.Table:
    return pa.table(list(edges), names=[*_IDENTITY, "last_step"])


def difference(old: ContactArrays, new: ContactArrays) -> tuple[pa.Table, pa.Table]:
    """The old spans whose `new_last_step` differs (null if they are gone), and the spans to add."""
    before, after = as_table(old), as_table(new)
    changed = before.join(after, [*_IDENTITY, "last_step"], join_type="left anti").join(
        after.rename_columns([*_IDENTITY, "new_last_step"]), _IDENTITY, join_type="left outer"
    )
    return changed, after.join(before, _IDENTITY, join_type="left anti")
