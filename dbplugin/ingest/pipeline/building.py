"""A whole graph from its rows, ready to be written."""

from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.errors import InputError
from dbplugin.ingest.options import LoadOptions
from dbplugin.ingest.pipeline.contact_rows import ContactRows
from dbplugin.ingest.pipeline.contact_steps import Placed, place, vertices_part
from dbplugin.ingest.pipeline.load_history import LoadHistory
from dbplugin.ingest.pipeline.timeline_choice import coarser_step, plan
from dbplugin.ingest.values.arrays import integers
from dbplugin.ingest.values.ids import typed, warn_of_numerals
from dbplugin.ingest.values.time_scale import Scale
from dbplugin.model.contacts import Vertices
from dbplugin.model.declaration import Part
from dbplugin.model.record import GraphRecord, Nodes
from dbplugin.model.tables import BAD_ROWS
from dbplugin.model.timeline import Timeline
from dbplugin.model.words import count
from dbplugin.runtime.progress import log


@dataclass(frozen=True)
class Draft:
    """A write that has passed every check, and what to tell the user once it is made."""

    record: GraphRecord
    parts: list[Part]
    notes: list[str]

    def with_bad_rows(self, *tables: pa.Table) -> "Draft":
        columns = BAD_ROWS.schema(self.record)
        batches = [batch for table in tables if len(table) for batch in table.cast(columns).to_batches()]
        if not batches:
            return self
        record = replace(self.record, bad_rows=self.record.bad_rows + sum(map(len, batches)))
        return Draft(record, [*self.parts, Part("bad_rows", batches)], self.notes)

    def tell(self) -> None:
        for note in self.notes:
            log.info(note)


def build(
    name: str,
    rows: ContactRows,
    options: LoadOptions,
    history: LoadHistory,
    listed: pa.Array | None,
    nodes: Nodes | None,
    previous: Timeline | None = None,
) -> Draft:
    """`listed` holds the ids of `--vertices`. The origin of a `previous` timeline is kept."""
    had_rows = bool(rows.live.any())
    rows, unlisted = within(rows, listed)
    if not rows.live.any() and (listed is None or options.from_ is None or options.to is None):
        if had_rows:
            raise InputError(
                f'no contact joins two of the --vertices; the contacts have ids such as "{rows.ids[0]}"'
            )
        raise InputError(
            "there are no contacts to load; check the source, or pass --vertices, --from and --to "
            "for a graph without edges"
        )
    placed = place(
        rows, plan(rows, options, history.learned.get("time_format"), previous), options.duration or 1
    )
    texts = rows.ids.filter(placed.used_ids()) if listed is None else listed
    if len(texts) == 0 or placed.steps == 0:
        raise _nothing_kept(placed)
    ids, vertex_type = typed(texts, rows.id_type)
    if rows.id_type is None and vertex_type == "string":
        warn_of_numerals(texts)
    ids = ids.sort()
    record = GraphRecord(
        *(name, bool(options.directed), bool(options.strict), placed.timeline, vertex_type),
        vertices=len(ids),
        steps=placed.steps,
        contacts=int(placed.contacts.sum()),
        duration=placed.duration,
        fixed_origin=options.from_ is not None,
        fixed_steps=options.to is not None,
        fixed_vertices=listed is not None,
        source=history.timed_by(options).stored(),
        nodes=nodes,
    )
    parts = [vertices_part(record, ids), placed.part(record, numbers_in(rows, ids.cast(pa.string())))]
    notes = [*dropped_notes(placed, unlisted), *_understood(record)]
    if options.step is None and (wider := coarser_step(placed.rows, record.timeline)):
        notes.append(f"all times are a multiple of {wider} apart; with --step {wider}, fewer steps are empty")
    return Draft(record, parts, notes)


def within(rows: ContactRows, listed: pa.Array | None) -> tuple[ContactRows, int]:
    """Without the contacts that leave the listed vertices, and how many those are."""
    if listed is None:
        return rows, 0
    inside = rows.among(listed)
    return replace(rows, live=rows.live & inside), int((rows.live & ~inside & ~rows.placeholder).sum())


def numbers_in(rows: ContactRows, numbered: pa.Array) -> Vertices:
    """For each id of the rows, its place among the numbered ids."""
    return integers(pc.index_in(rows.ids, numbered)).astype(np.int32)


def dropped_notes(placed: Placed, unlisted: int) -> list[str]:
    counts = {"before --from": placed.early, "after --to": placed.late, "outside --vertices": unlisted}
    return [f"dropped {count(rows, 'row')} {reason}" for reason, rows in counts.items() if rows]


def _understood(record: GraphRecord) -> list[str]:
    timeline = record.timeline
    ids = {"string": "text", "uuid": "UUIDs"}.get(record.vertex_type, "integers")
    times = "integers" if "int" in timeline.type else "fractional numbers"
    if timeline.is_calendar:
        times = {"date": "dates", "timestamptz": "timestamps, in UTC"}.get(timeline.type, "timestamps")
    elif timeline.unit:
        times += f", in {timeline.unit}"
    origin = Scale.of(timeline).show(timeline.origin)
    return [
        f"ids are {ids}; times are {times}",
        f"step 1 starts at {origin}, and the width is {timeline.describe(1)}",
    ]


def _nothing_kept(placed: Placed) -> InputError:
    if not placed.early and not placed.late:
        return InputError("the snapshots have no vertex; add some, or pass --vertices")
    times, scale = placed.rows.time[placed.rows.live], Scale.of(placed.timeline)
    return InputError(
        f"no contact lies between --from and --to; the times run from {scale.show(int(times.min()))} "
        f"to {scale.show(int(times.max()))}"
    )
