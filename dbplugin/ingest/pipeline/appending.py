"""More rows for a stored graph, with the result of having loaded them all at once."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.adapter import Adapter
from dbplugin.errors import InputError
from dbplugin.ingest.options import LoadOptions, flag
from dbplugin.ingest.pipeline.building import Draft, build, dropped_notes, numbers_in, within
from dbplugin.ingest.pipeline.contact_rows import stored_ids, stored_rows
from dbplugin.ingest.pipeline.contact_steps import place, vertices_part
from dbplugin.ingest.pipeline.load_history import LoadHistory
from dbplugin.ingest.pipeline.reading import Reading
from dbplugin.ingest.pipeline.timeline_choice import plan
from dbplugin.ingest.sources.vertex_list import read_vertex_list
from dbplugin.ingest.values.ids import typed
from dbplugin.ingest.values.time_arguments import Width, read_moment
from dbplugin.ingest.values.time_scale import Scale
from dbplugin.model.record import GraphRecord
from dbplugin.model.tables import BAD_ROWS
from dbplugin.model.words import count
from dbplugin.runtime.progress import log
from dbplugin.stored import read_table


def check_same_choices(adapter: Adapter, record: GraphRecord, given: LoadOptions) -> None:
    """Options may repeat the graph's choices, in any spelling, but not change them."""
    timeline, history, scale = record.timeline, LoadHistory.of(record), Scale.of(record.timeline)

    def ticks(text: str, name: str) -> Fraction:
        amount = read_moment(text, name, scale, timeline.unit, history.learned.get("time_format"))
        return amount / scale.tick - timeline.origin

    same = {
        name: value == getattr(record, name)
        for name, value in given.given(("directed", "strict", "duration")).items()
    }
    if given.time_unit is not None:
        same["time_unit"] = given.time_unit == timeline.unit
    if given.step is not None:
        same["step"] = Width.parse(given.step).amount(scale, timeline.unit) == timeline.width * scale.tick
    if given.from_ is not None:
        same["from_"] = record.fixed_origin and ticks(given.from_, "--from") == 0
    if given.to is not None:
        same["to"] = record.fixed_steps and ticks(given.to, "--to") // timeline.width + 1 == record.steps
    if given.vertices is not None:
        known = stored_ids(adapter, record)
        listed = read_vertex_list(given.vertices, given.encoding, known)
        same["vertices"] = record.fixed_vertices and listed.sort().equals(known.sort())
    if given.label is not None:
        same["label"] = record.nodes is not None and record.nodes.keys == given.node_keys
    for name, agrees in same.items():
        if not agrees:
            raise InputError(
                f'{flag(name)} differs from the choice of graph "{record.name}", which --append keeps; '
                "leave it out, or make another graph with derive"
            )


def append(
    adapter: Adapter,
    previous: GraphRecord,
    reading: Reading,
    options: LoadOptions,
    history: LoadHistory,
    known_bad: Counter[str] | None = None,
) -> GraphRecord:
    """Write what is new, if anything is. Bad rows whose text is in `known_bad` are stored already."""
    known = stored_ids(adapter, previous)
    listed = known if previous.fixed_vertices else None
    if not previous.fixed_origin:
        _reject_before_origin(reading, previous, listed)
    if not options.skip_bad_rows:
        reading.bad.refuse()
    bad_rows = reading.bad.table(known_bad)
    rows, unlisted = within(reading.rows, listed)
    # The stored options are read as they were then, whatever this piece's format is.
    steps = plan(rows, options, LoadHistory.of(previous).learned.get("time_format"), previous.timeline)
    placed = place(rows, steps, previous.duration)
    unseen = rows.ids.filter(pc.and_(placed.used_ids(), pc.invert(pc.is_in(rows.ids, known))))
    fresh, vertex_type = typed(unseen, previous.vertex_type)
    added = int(placed.contacts.sum())

    if placed.timeline != previous.timeline or vertex_type != previous.vertex_type:
        everything = stored_rows(adapter, previous, snapshots=history.snapshots).followed_by(rows)
        draft = build(previous.name, everything, options, history, listed, previous.nodes, previous.timeline)
        draft = draft.with_bad_rows(read_table(adapter, previous, BAD_ROWS), bad_rows)
        adapter.create(draft.record, draft.parts, previous)
        need = "another type of id" if vertex_type != previous.vertex_type else "finer or wider times"
        log.warning(f"the new rows need {need}, so the graph was rewritten and its results were removed")
        draft.tell()
        return draft.record

    if added or len(fresh) or placed.steps > previous.steps:
        record = previous.changed_from(min(placed.first_change() or previous.steps + 1, previous.steps + 1))
    elif len(bad_rows):
        record = previous.revised()
    else:
        if known_bad is None:
            log.info("; ".join([*dropped_notes(placed, unlisted), "there is nothing to append"]))
        return previous
    record = replace(
        record,
        vertices=previous.vertices + len(fresh),
        steps=max(previous.steps, placed.steps),
        contacts=previous.contacts + added,
        source=history.stored(),
    )
    fresh = fresh.sort()
    parts = [placed.part(record, numbers_in(rows, pa.concat_arrays([known, fresh.cast(pa.string())])))]
    if len(fresh):
        parts.insert(0, vertices_part(record, fresh))
    summary = f"appended {count(added, 'contact')}"
    draft = Draft(record, parts, [*dropped_notes(placed, unlisted), summary]).with_bad_rows(bad_rows)
    adapter.append(draft.record, draft.parts, previous)
    draft.tell()
    return draft.record


def _reject_before_origin(reading: Reading, record: GraphRecord, listed: pa.Array | None) -> None:
    rows, scale, origin = reading.rows, Scale.of(record.timeline), record.timeline.origin
    if rows.scale is None or rows.scale.is_calendar != scale.is_calendar:
        return
    early = rows.time < -(-origin * scale.tick // rows.scale.tick)
    if listed is not None and early.any():
        early &= rows.among(listed)
    reading.bad.add(
        np.flatnonzero(early),
        f"its time is before {scale.show(origin)}, where step 1 starts",
        "load everything again with --replace",
    )
