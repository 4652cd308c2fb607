"""Null models: a graph's contacts with their times permuted, for `derive --shuffle`."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.ingest.pipeline.contact_rows import ContactRows
from dbplugin.ingest.pipeline.link_log import edge_of, starts_of_runs
from dbplugin.ingest.values.arrays import integers
from dbplugin.ingest.values.time_scale import NO_END, OPEN
from dbplugin.ingest.values.typed_columns import BLANK
from dbplugin.model.contacts import Integers


def shuffled(rows: ContactRows, kind: str, seed: int, directed: bool) -> ContactRows:
    """Each contact keeps its length and its kept columns. Self-loops are no edges, and stay as they are."""
    at, edge = _in_fixed_order(rows, directed)
    starts = starts_of_runs(edge)
    first, timeline = np.flatnonzero(starts), np.cumsum(starts) - 1
    random = np.random.default_rng(seed)
    if kind == "timelines":
        src, dst = rows.src.copy(), rows.dst.copy()
        taken = at[first[random.permutation(len(first))][timeline]]
        src[at], dst[at] = rows.src[taken], rows.dst[taken]
        return replace(rows, src=src, dst=dst)
    times = rows.time[at]
    if kind == "times":
        times = random.permutation(times)
    else:
        gaps, later = np.diff(times, prepend=0) * ~starts, np.flatnonzero(~starts)
        gaps[later] = gaps[later[np.lexsort((random.permutation(len(later)), timeline[later]))]]
        elapsed = np.cumsum(gaps)
        times = times[first][timeline] + (elapsed - elapsed[first][timeline])
    time, end = rows.time.copy(), rows.end
    time[at] = times
    if end is not None:
        end = np.where((end == OPEN) | (end == NO_END), end, end + (time - rows.time))
    return replace(rows, time=time, end=end)


def _in_fixed_order(rows: ContactRows, directed: bool) -> tuple[Integers, Integers]:
    """The contacts by edge and time, and their edges. No engine's order of rows or of ids shows in it."""
    at = np.flatnonzero(rows.contacts & (rows.src != rows.dst))
    rank = integers(pc.rank(rows.ids)).astype(np.int32)
    ranked = replace(rows.take(at), src=rank[rows.src[at]], dst=rank[rows.dst[at]])
    edge = edge_of(ranked, directed)
    keys = [edge, ranked.time, ranked.ends, ranked.src]
    keys += [column.values for column in ranked.kept.values() if column.type != BLANK]
    table = pa.table(keys, [str(position) for position in range(len(keys))])
    order = integers(pc.sort_indices(table, [(name, "ascending") for name in table.column_names]))
    return at[order], edge[order]
