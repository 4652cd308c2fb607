"""Rows put into steps, and written out as the stored tables."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow as pa

from dbplugin.errors import LimitError
from dbplugin.ingest import limits
from dbplugin.ingest.options import LoadOptions
from dbplugin.ingest.pipeline.batching import BATCH_ROWS, in_batches
from dbplugin.ingest.pipeline.contact_rows import ContactRows
from dbplugin.ingest.pipeline.timeline_choice import Plan, check_steps
from dbplugin.ingest.values.arrays import extent
from dbplugin.ingest.values.time_scale import NO_END, OPEN, Scale
from dbplugin.model.contacts import Flags, Integers, Vertices
from dbplugin.model.declaration import Part
from dbplugin.model.kept_types import arrow_type
from dbplugin.model.record import GraphRecord
from dbplugin.model.tables import CONTACTS, OPEN_END, VERTICES
from dbplugin.model.timeline import Timeline
from dbplugin.runtime.ahead import made_ahead
from dbplugin.runtime.progress import track


@dataclass(frozen=True)
class Placed:
    """Rows on a timeline's own scale, each end being a last tick, and which of them lie in its steps."""

    rows: ContactRows
    timeline: Timeline
    duration: int
    inside: Flags
    steps: int
    """δ as these rows or `--to` make it; 0 if neither does."""
    early: int
    late: int
    """How many contacts lie before `--from`, and after `--to`."""

    @property
    def contacts(self) -> Flags:
        return self.inside & ~self.rows.placeholder

    def used_ids(self) -> Flags:
        used = np.zeros(len(self.rows.ids) + 1, np.bool_)
        for start in range(0, len(self.inside), BATCH_ROWS):
            some = slice(start, start + BATCH_ROWS)
            for codes in (self.rows.src, self.rows.dst):
                used[codes[some][self.inside[some]]] = True
        return used[:-1]

    def first_change(self) -> int | None:
        """The earliest step in which these rows put an edge."""
        times = extent(self.rows.time, self.contacts & (self.rows.src != self.rows.dst))
        return None if times is None else max(self.timeline.step_of(times[0]), 1)

    def part(self, record: GraphRecord, number_of_code: Vertices) -> Part:
        return Part("contacts", self._batches(record, number_of_code))

    def _batches(self, record: GraphRecord, number: Vertices) -> Iterator[pa.RecordBatch]:
        """In the order of their steps, so that a database finds a range of steps in few places."""
        rows, schema, contacts = self.rows, CONTACTS.schema(record), self.contacts

        def batch(indexes: Callable[[], Integers]) -> pa.RecordBatch:
            at = indexes()
            columns = [
                number.take(rows.src[at]),
                number.take(rows.dst[at]),
                *self._timing(at, record.travels),
            ]
            columns += [
                rows.kept[name].values.take(at).cast(arrow_type(kind)) for name, kind in record.kept.items()
            ]
            return pa.record_batch(columns, schema)

        with track("storing contacts", int(np.count_nonzero(contacts))) as advance:
            for made in made_ahead(batch, in_batches(rows.time, contacts, self.timeline, self.steps)):
                if len(made):
                    yield made
                advance(len(made))

    def _timing(self, at: Integers, travels: bool) -> list[Any]:
        """The stored columns from first_step to arrival_step."""
        time, end = self.rows.time[at], None if self.rows.end is None else self.rows.end[at]
        step = self.timeline.steps_of(time)
        first, last = np.maximum(step, 1), step if end is None else _last_step(time, end, self.timeline)
        ends = pa.nulls(len(at), pa.int64()) if end is None else pa.array(end, mask=~_is_time(end))
        if travels:
            return [first, first, time, ends, last]
        last += self.duration - 1
        return [first, last if end is None else np.where(end == OPEN, OPEN_END, last), time, ends]


def place(rows: ContactRows, plan: Plan, options: LoadOptions, *, half_open: bool) -> Placed:
    timeline, duration, travels = plan.timeline, options.duration or 1, options.arrival is not None
    rows = rows.on(Scale.of(timeline))
    if half_open and rows.end is not None:
        over = _is_time(rows.end) & ~rows.placeholder
        rows = replace(rows, end=np.where(over & (rows.end == rows.time), NO_END, rows.end - over))
    # A contact is kept if its last step, which its duration puts off, is step 1 or later.
    earliest_end = max(timeline.start(2 - duration), NO_END)
    latest = rows.time if rows.end is None else np.maximum(rows.time, rows.end)
    last_present = np.where(rows.placeholder, latest, rows.time) if travels else latest
    early = rows.live & (last_present < earliest_end)
    late = np.zeros(len(rows), np.bool_)
    if plan.steps is not None:
        late = rows.live & (rows.time >= min(timeline.start(plan.steps + 1), OPEN))
    inside = rows.live & ~early & ~late
    steps = plan.steps
    if steps is None:
        reached = extent(
            rows.time if rows.end is None else np.where(latest == OPEN, rows.time, latest), inside
        )
        steps = 0 if reached is None else max(timeline.step_of(reached[1]), 1)
    check_steps(steps)
    dropped = (int((outside & ~rows.placeholder).sum()) for outside in (early, late))
    return Placed(rows, timeline, duration, inside, steps, *dropped)


def vertices_part(record: GraphRecord, ids: pa.Array) -> Part:
    """The vertices with the last numbers of the record."""
    if record.vertices > limits.VERTICES:
        raise LimitError(
            f"this makes {record.vertices:,} vertices, and the limit is {limits.VERTICES:,}; "
            "check --src and --dst, or pass --vertices"
        )
    numbers = np.arange(record.vertices - len(ids), record.vertices, dtype=np.int32)
    return Part("vertices", [pa.record_batch([numbers, ids], VERTICES.schema(record))])


def _is_time(end: Integers) -> Flags:
    return np.asarray((end != OPEN) & (end != NO_END))


def _last_step(time: Integers, end: Integers, timeline: Timeline) -> Integers:
    """The step of each end, or of the time where there is none. The marker of an open end stays clear."""
    return np.minimum(timeline.steps_of(np.where(_is_time(end), end, time)), OPEN_END // 2)
