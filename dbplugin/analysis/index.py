"""The index of journeys as stored rows: all of them, or after an append only those that are new."""

from dataclasses import replace
from datetime import UTC, date, datetime
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.analysis.run import Run
from dbplugin.errors import LimitError
from dbplugin.journeys.index import ENTRY, NO_STEP, Index, Links, Stops, index_of
from dbplugin.journeys.index_crossings import crossings_of
from dbplugin.model.declaration import Part, Table
from dbplugin.model.lookup import time_text
from dbplugin.model.timeline import INTEGER_TYPES, Timeline
from dbplugin.parameters.presence import presence
from dbplugin.runtime.progress import log
from dbplugin.stored import read_table

LINK_LIMIT = 10_000_000
_EXACT_IN_FLOATS = 2**51

_FURTHEST_TIMES: dict[str, list[Any]] = {
    "date": [date.min, date.max],
    "timestamp": [datetime.min, datetime.max],
    "timestamptz": [datetime.min.replace(tzinfo=UTC), datetime.max.replace(tzinfo=UTC)],
    "decimal": [-(10**19), 10**19],
    "double": [-1e19, 1e19],
}


class IndexRows:
    def __init__(self, run: Run, stops: Table, links: Table) -> None:
        self._run, self._record = run, run.record
        self._stops, self._links = stops, links
        timeline = self._timeline = _widened(run.record.timeline)
        self._is_float = timeline.type in ("double", "decimal")
        self._furthest_tick = max(abs(timeline.origin), abs(timeline.start(run.record.steps + 1)))

    def computed(self) -> tuple[list[Part], dict[str, Any]]:
        """The parts to publish, and the result's options.

        If any link stands for a run of steps, a lookup counts steps itself. The options then say how, so
        that a statement which was printed for another index fails.
        """
        timeline = self._timeline
        if self._is_float and self._furthest_tick > timeline.width * _EXACT_IN_FLOATS:
            raise LimitError(
                "Cypher's floats cannot tell these steps apart; derive a graph with a wider --step"
            )
        index, held = self._extended() or (self._whole(), None)
        stop_count, new_links = held or (0, index.links)
        parts = [
            replace(table.part(rows), extends=held is not None)
            for table, rows in [
                (self._stops, self._stop_rows(index.stops, stop_count)),
                (self._links, self._link_rows(new_links)),
            ]
        ]
        log.info(
            "the index has %s stops and %s links; for the Cypher that uses it, run: "
            "dbplugin reachable DB GRAPH VERTEX --from TIME --show-query",
            f"{len(index.stops.step):,}",
            f"{len(index.links.src):,}",
        )
        has_runs = (index.links.arrival < index.links.departure).any()
        origin = time_text(timeline, timeline.origin)
        return parts, {"runs": f"{timeline.describe(1)} from {origin}"} if has_runs else {}

    def _whole(self) -> Index:
        return self._index_of(self._crossings(None))

    def _extended(self) -> tuple[Index, tuple[int, Links]] | None:
        """The index that keeps the stored stops, how many those are, and the links to add."""
        stored, states = self._record.results.get("index"), self._run.states
        if stored is None or stored.changed_from is None:
            return None
        earlier = self._stored()
        crossed = earlier.crossings()
        crossings = self._crossings(crossed)
        if len(_without(crossed, crossings).src):
            states.note_recomputed("index", "the new rows changed contacts that it holds")
            return None
        index = self._index_of(crossings, earlier.stops)
        added = _without(index.links, earlier.links)
        if len(earlier.links.src) + len(added.src) > 1.5 * len(index.links.src):
            states.note_recomputed("index", "a third of its links would have been superseded")
            return None
        states.note_resumed("index", stored.changed_from)
        return index, (len(earlier.stops.step), added)

    def _crossings(self, earlier: Links | None) -> Links:
        contacts = self._run.question.contacts()
        if contacts.lasting:
            contacts = presence(contacts).spells
        # To cut a run at a window's end, Cypher has to count steps.
        countable = not (self._timeline.uneven or (self._is_float and self._furthest_tick > _EXACT_IN_FLOATS))
        return crossings_of(contacts, earlier, self._check_size, in_runs=countable)

    def _index_of(self, crossings: Links, *earlier: Stops) -> Index:
        self._check_size(len(crossings.src))
        index = index_of(crossings, self._run.question.contacts().rule, self._record.vertices, *earlier)
        self._check_size(len(index.links.src))
        return index

    def _check_size(self, links: int) -> None:
        if links > LINK_LIMIT and not self._run.question.force:
            raise LimitError(
                f"the index has {links:,} links or more, over the limit of {LINK_LIMIT:,}; "
                "pass --force, or derive a graph with a coarser --step or a shorter life"
            )

    def _stored(self) -> Index:
        reader = self._run.reader
        stops = read_table(reader.adapter, self._record, self._stops).sort_by("stop")
        links = read_table(reader.adapter, self._record, self._links)
        vertices = pc.index_in(stops["vertex"], reader.ids).to_numpy().astype(np.int64)
        columns = (column.fill_null(NO_STEP).to_numpy() for column in links.columns[:4])
        return Index(Stops(vertices, stops["step"].to_numpy()), Links._make(columns))

    def _stop_rows(self, stops: Stops, first: int) -> pa.Table:
        schema, steps = self._stops.schema(self._record), stops.step[first:]
        vertices, is_entry = self._run.reader.names(stops.vertex[first:]), pa.array(steps == ENTRY)
        furthest = _FURTHEST_TIMES.get(self._timeline.type, [-(2**63) + 1, 2**63 - 1])
        of_entries = (vertices, *pa.array(furthest, self._timeline.arrow_type))
        columns = [pc.if_else(is_entry, value, pa.scalar(None, value.type)) for value in of_entries]
        return pa.table([np.arange(first, len(stops.step)), vertices, steps, *columns], schema=schema)

    def _link_rows(self, links: Links) -> pa.Table:
        # Neo4j writes and walks a node's relationships fastest if they lie together.
        order = np.argsort(links.src, kind="stable")
        src, dst, departure, arrival = (column[order] for column in links)
        times = [self._timeline.times(np.maximum(steps, 1)) for steps in (departure, arrival, departure + 1)]
        timed = pa.array(departure != NO_STEP)
        columns = [pa.array(departure), pa.array(arrival), *times]
        columns = [pc.if_else(timed, column, pa.scalar(None, column.type)) for column in columns]
        return pa.table([src, dst, *columns], schema=self._links.schema(self._record))


def _widened(timeline: Timeline) -> Timeline:
    return replace(timeline, type="int64") if timeline.type in INTEGER_TYPES else timeline


def _without(links: Links, others: Links) -> Links:
    tables = [pa.table(rows._asdict()) for rows in (links, others)]
    left = tables[0].join(tables[1], list(Links._fields), join_type="left anti", use_threads=False)
    return Links._make(left[name].to_numpy() for name in Links._fields)
