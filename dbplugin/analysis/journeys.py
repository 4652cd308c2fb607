"""Journeys and reachable sets of a stored graph, by id and as Arrow tables."""

from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import pyarrow as pa

from dbplugin.errors import InputError
from dbplugin.journeys.routes import KINDS, route
from dbplugin.journeys.search import Search
from dbplugin.stored import Edition, Window

_searches: WeakKeyDictionary[Edition, Search] = WeakKeyDictionary()


def search_of(edition: Edition, first_step: int, last_step: int) -> Search:
    """A search that covers these steps. The first reads only its window; one beyond that reads all."""
    search = _searches.get(edition)
    if search is not None:
        if search.contacts.first_step <= first_step and last_step <= search.contacts.last_step:
            return search
        first_step, last_step = edition.steps(None)
    search = _searches[edition] = Search(edition.contacts(first_step, last_step))
    return search


def journey(edition: Edition, src: Any, dst: Any, kind: str, window: Window | None) -> pa.Table | None:
    """The hops of the best journey of this kind, or None if there is no journey."""
    if kind not in KINDS:
        raise InputError(f'there is no kind of journey "{kind}"; choose from {", ".join(KINDS)}')
    steps = edition.steps(window)
    source, target = edition.locate([src, dst]).tolist()
    found = route(search_of(edition, *steps), kind, source, target, *steps)
    if found is None:
        return None
    names = edition.names(found.vertices)
    return pa.table(
        {
            "hop": np.arange(1, len(names)),
            "src": names[:-1],
            "dst": names[1:],
            "step": found.steps,
            "time": edition.record.timeline.times(found.steps),
        }
    )


def reachable(edition: Edition, sources: Any, window: Window | None, backward: bool) -> pa.Table:
    """Whom any source reaches and how early; or, backward, who reaches any and how late they can leave."""
    steps = edition.steps(window)
    positions = edition.locate_any(sources)
    search = search_of(edition, *steps)
    vertices, found = (search.departures if backward else search.arrivals)(positions, *steps)
    event = "departure" if backward else "arrival"
    columns = [edition.names(vertices), pa.array(found), edition.record.timeline.times(found)]
    return pa.Table.from_arrays(columns, ["vertex", f"{event}_step", f"{event}_time"])
