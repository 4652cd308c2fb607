"""Journeys and reachable sets of a stored graph, by id and as Arrow tables."""

from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import pyarrow as pa

from dbplugin.errors import InputError
from dbplugin.journeys.routes import KINDS, route
from dbplugin.journeys.search import Search
from dbplugin.stored import GraphReader, Window

_searches: WeakKeyDictionary[GraphReader, Search] = WeakKeyDictionary()


def search_of(reader: GraphReader, first_step: int, last_step: int) -> Search:
    """A search that covers these steps. The first reads only its window; one beyond that reads all."""
    search = _searches.get(reader)
    if search is not None:
        if search.contacts.first_step <= first_step and last_step <= search.contacts.last_step:
            return search
        first_step, last_step = reader.steps(None)
    search = _searches[reader] = Search(reader.contacts(first_step, last_step))
    return search


def journey(reader: GraphReader, src: Any, dst: Any, kind: str, window: Window | None) -> pa.Table | None:
    """The hops of the best journey of this kind, or None if there is no journey."""
    if kind not in KINDS:
        raise InputError(f'there is no kind of journey "{kind}"; choose from {", ".join(KINDS)}')
    steps = reader.steps(window)
    source, target = reader.locate([src, dst]).tolist()
    found = route(search_of(reader, *steps), kind, source, target, *steps)
    if found is None:
        return None
    names = reader.names(found.vertices)
    return pa.table(
        {
            "hop": np.arange(1, len(names)),
            "src": names[:-1],
            "dst": names[1:],
            "step": found.steps,
            "time": reader.record.timeline.times(found.steps),
        }
    )


def reachable(reader: GraphReader, sources: Any, window: Window | None, backward: bool) -> pa.Table:
    """Whom any source reaches and how early; or, backward, who reaches any and how late they can leave."""
    steps = reader.steps(window)
    positions = reader.locate_any(sources)
    search = search_of(reader, *steps)
    vertices, found = (search.departures if backward else search.arrivals)(positions, *steps)
    event = "departure" if backward else "arrival"
    columns = [reader.names(vertices), pa.array(found), reader.record.timeline.times(found)]
    return pa.Table.from_arrays(columns, ["vertex", f"{event}_step", f"{event}_time"])
