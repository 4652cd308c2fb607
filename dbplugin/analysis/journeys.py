"""Journeys and reachable sets of a stored graph, by id and as Arrow tables."""

from typing import Any

import numpy as np
import pyarrow as pa

from dbplugin.errors import InputError
from dbplugin.journeys.hop_search import Route
from dbplugin.journeys.routes import KINDS, Span, route
from dbplugin.journeys.search import Search
from dbplugin.model.tables import kept_columns
from dbplugin.stored import GraphReader


def search_of(reader: GraphReader, first_step: int, last_step: int) -> Search:
    """A search that covers these steps. The first reads only its window; one beyond that reads all."""
    search: Search | None = reader.derived.get(Search)
    if search is not None:
        if search.contacts.first_step <= first_step and last_step <= search.contacts.last_step:
            return search
        first_step, last_step = reader.steps(None)
    search = reader.derived[Search] = Search(reader.contacts(first_step, last_step))
    return search


def journey(
    reader: GraphReader, src: Any, dst: Any, kind: str, steps: Span, max_hops: int
) -> pa.Table | None:
    """The hops of the best journey of this kind, or None if there is no journey."""
    if kind not in KINDS:
        raise InputError(f'there is no kind of journey "{kind}"; choose from {", ".join(KINDS)}')
    source, target = reader.locate([src, dst]).tolist()
    found = route(search_of(reader, *steps), kind, source, target, *steps, max_hops)
    if found is None:
        return None
    names, times = reader.names(found.vertices), reader.record.timeline.times
    hops = {
        "hop": np.arange(1, len(names)),
        "src": names[:-1],
        "dst": names[1:],
        "step": found.steps,
        "time": times(found.steps),
        "arrival_step": found.arrivals,
        "arrival_time": times(found.arrivals),
    }
    return pa.table(hops | _kept_values(reader, found))


def reachable(reader: GraphReader, sources: Any, backward: bool, steps: Span, max_hops: int) -> pa.Table:
    """Whom any source reaches and how early; or, backward, who reaches any and how late they can leave."""
    positions = reader.locate_any(sources)
    search = search_of(reader, *steps)
    vertices, found = (search.departures if backward else search.arrivals)(positions, *steps, max_hops)
    event = "departure" if backward else "arrival"
    columns = [reader.names(vertices), pa.array(found), reader.record.timeline.times(found)]
    return pa.Table.from_arrays(columns, ["vertex", f"{event}_step", f"{event}_time"])


def _kept_values(reader: GraphReader, found: Route) -> dict[str, pa.ChunkedArray]:
    """Of the contacts that make a hop, the least by its kept columns, so that every engine shows the same."""
    kept = kept_columns(reader.record)
    if not kept:
        return {}
    hops = zip(found.vertices, found.vertices[1:], found.steps, found.arrivals, strict=False)
    order = [(column, "ascending") for column in kept]
    chosen = pa.concat_tables(_contacts_of_hop(reader, *hop).sort_by(order)[:1] for hop in hops)
    return {name: chosen[column] for column, name in kept.items()}


def _contacts_of_hop(reader: GraphReader, tail: int, head: int, step: int, arrival: int) -> pa.Table:
    rows = reader.rows
    begun = np.searchsorted(rows["first_step"].to_numpy(), step, side="right")
    rows = rows.take(np.flatnonzero(rows["last_step"].to_numpy()[:begun] >= step))
    src, dst = rows["src"].to_numpy(), rows["dst"].to_numpy()
    fits = (src == tail) & (dst == head)
    if not reader.rule.directed:
        fits |= (src == head) & (dst == tail)
    if reader.record.travels:
        fits &= rows["arrival_step"].to_numpy() == arrival
    return rows.filter(fits)
