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
from dbplugin.ingest.values.arrays import extent, integers
from dbplugin.ingest.values.ids import typed, warn_of_numerals
from dbplugin.ingest.values.time_arguments import EPOCH_SECONDS, UNITS, Width, wall_amount
from dbplugin.ingest.values.time_scale import Scale
from dbplugin.model.contacts import Vertices
from dbplugin.model.declaration import Part
from dbplugin.model.record import GraphRecord, Nodes
from dbplugin.model.tables import BAD_ROWS
from dbplugin.model.timeline import Timeline
from dbplugin.model.words import count, span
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
    numbered: pa.Array | None = None,
) -> Draft:
    """`listed` holds the ids of `--vertices`. The origin of a `previous` timeline is kept.

    Ids that are `numbered` already keep their numbers, provided that all of them are still vertices.
    """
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
    steps = plan(rows, options, history.learned.get("time_format"), previous)
    placed = place(rows, steps, options, half_open=history.half_open)
    texts = rows.ids.filter(placed.used_ids()) if listed is None else listed
    if len(texts) == 0 or placed.steps == 0:
        raise _nothing_kept(placed)
    ids, vertex_type = typed(texts, rows.id_type)
    if rows.id_type is None and vertex_type == "string":
        warn_of_numerals(texts)
    ids = ids.sort()
    if numbered is not None and pc.is_in(numbered, texts).false_count == 0:
        ids = pa.concat_arrays(
            [numbered.cast(ids.type), ids.filter(pc.invert(pc.is_in(ids, numbered.cast(ids.type))))]
        )
    record = GraphRecord(
        *(name, bool(options.directed), bool(options.strict), placed.timeline, vertex_type),
        vertices=len(ids),
        steps=placed.steps,
        contacts=int(placed.contacts.sum()),
        duration=placed.duration,
        fixed_origin=options.from_ is not None,
        fixed_steps=options.to is not None,
        fixed_vertices=listed is not None,
        max_wait=steps.max_wait,
        travels=options.arrival is not None,
        kept={name: column.stored_type for name, column in rows.kept.items()},
        source=history.timed_by(options).typed_as(rows.kept).stored(),
        nodes=nodes,
    )
    parts = [vertices_part(record, ids), placed.part(record, numbers_in(rows, ids.cast(pa.string())))]
    notes = [*dropped_notes(placed, unlisted), *_understood(record), *_advice(record, options, history)]
    if options.step is None and (wider := coarser_step(rows, record.timeline)):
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
    if timeline.zone:
        times = f"timestamps, in {timeline.zone}"
    notes = [
        f"ids are {ids}; times are {times}",
        f"step 1 starts at {shown(timeline, timeline.origin)}, and the width is {timeline.describe(1)}",
    ]
    if record.max_wait is not None:
        notes.append(f"a journey waits at most {span(record, record.max_wait)} between two hops")
    if record.kept:
        kinds = (f"{name} ({'text' if kind == 'string' else kind})" for name, kind in record.kept.items())
        notes.append(f"kept {', '.join(kinds)}")
    return notes


def shown(timeline: Timeline, tick: int) -> str:
    """A tick as the graph's user would write it."""
    scale = Scale.of(timeline)
    return scale.show(int(wall_amount(tick * scale.tick, timeline.zone) / scale.tick))


def _advice(record: GraphRecord, options: LoadOptions, history: LoadHistory) -> list[str]:
    """Where steps or a limit are likely to mean something else than the user thinks."""
    timeline, zone, notes = record.timeline, history.learned.get("zone") or "UTC", []
    if timeline.zone is None and zone != "UTC":
        notes.append(
            "days, and times that you type without an offset, are in UTC; for local ones pass --timezone "
            + ("ZONE" if zone == "offsets" else zone)
        )
    if not timeline.is_calendar and timeline.unit and options.step and not record.fixed_origin:
        seconds = timeline.origin * Scale.of(timeline).tick * UNITS[timeline.unit] / UNITS["s"]
        unit = Width.parse(options.step).unit or ""
        # Weeks start on Mondays, and 1970-01-05 was one.
        is_off = unit in ("h", "d", "w") and (seconds - 4 * 86_400) * UNITS["s"] % UNITS[unit]
        if is_off and seconds >= EPOCH_SECONDS.start:
            notes.append(
                "steps start at the first contact; for the days and hours of the clock, "
                "pass --timezone UTC or your own zone"
            )
    if record.max_wait == 0 and record.strict:
        notes.append("with --strict, a wait of 0 steps allows no second hop; pass a longer --max-wait")
    return notes


def _nothing_kept(placed: Placed) -> InputError:
    if not placed.early and not placed.late:
        return InputError("the snapshots have no vertex; add some, or pass --vertices")
    first, last = (
        shown(placed.timeline, tick) for tick in extent(placed.rows.time, placed.rows.live) or (0, 0)
    )
    return InputError(f"no contact lies between --from and --to; the times run from {first} to {last}")
