"""More rows for a stored graph, with the result of having loaded them all at once."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.adapter import Adapter
from dbplugin.ingest.pipeline.building import Draft, build, dropped_notes, numbers_in, shown, within
from dbplugin.ingest.pipeline.comparing import unmatched
from dbplugin.ingest.pipeline.contact_rows import ContactRows, stored_ids, stored_rows
from dbplugin.ingest.pipeline.contact_steps import place, vertices_part
from dbplugin.ingest.pipeline.link_log import as_log, paired
from dbplugin.ingest.pipeline.load_history import LoadHistory
from dbplugin.ingest.pipeline.pieces import Piece, filtered_notes
from dbplugin.ingest.pipeline.time_checks import checked_against
from dbplugin.ingest.pipeline.timeline_choice import plan
from dbplugin.ingest.values.arrays import extent
from dbplugin.ingest.values.id_doubts import of_new_ids
from dbplugin.ingest.values.ids import typed
from dbplugin.ingest.values.time_scale import Scale
from dbplugin.ingest.values.typed_columns import BLANK, Typed, joined
from dbplugin.model.contacts import Flags
from dbplugin.model.declaration import Part
from dbplugin.model.kept_types import arrow_type
from dbplugin.model.record import GraphRecord
from dbplugin.model.tables import BAD_ROWS, STORED_RESULTS
from dbplugin.model.words import count
from dbplugin.runtime.progress import log
from dbplugin.stored import read_table


@dataclass(frozen=True)
class Target:
    """The stored graph that is to change."""

    adapter: Adapter
    record: GraphRecord
    tables: Iterable[str]
    """The names of all the tables that a graph can have, by which its results outlive a rewrite."""

    def rewrite(self, draft: Draft, known: pa.Array, changed_from: int) -> GraphRecord:
        """Store the draft in the graph's place. Results go stale, or go if they name what is gone."""
        old, new = self.record, draft.record
        parts = draft.parts
        if old.results and self.grows_into(draft, known):
            new = replace(new, results=old.changed_from(min(changed_from, old.steps + 1)).results)
            written = {part.table for part in parts} | {BAD_ROWS.name, STORED_RESULTS.name}
            # They are read to their end first, since the write replaces the very tables.
            carried = [
                Part(name, list(self.adapter.read(old, name))) for name in self.tables if name not in written
            ]
            parts = [*parts, *(part for part in carried if any(map(len, part.batches)))]
        self.adapter.create(new, parts, old)
        return new

    def grows_into(self, draft: Draft, known: pa.Array) -> bool:
        """Whether the draft has every step and vertex of the graph, whose ids are `known`, as they are."""
        old, new = self.record, draft.record
        ids = pa.Table.from_batches(draft.parts[0].batches)["vertex"].combine_chunks().cast(pa.string())
        alike = (new.timeline, new.vertex_type) == (old.timeline, old.vertex_type)
        return alike and new.steps >= old.steps and ids[: len(known)].equals(known)

    def first_step_of(self, rows: ContactRows, among: Flags) -> int:
        """The step of the earliest of these rows, or the one after the last if there is none."""
        times, timeline = extent(rows.time, among), self.record.timeline
        if times is None or rows.scale is None:
            return self.record.steps + 1
        return max(timeline.step_of(times[0] * rows.scale.tick // Scale.of(timeline).tick), 1)


def append(target: Target, piece: Piece, known_bad: Counter[str] | None = None) -> GraphRecord:
    """Write the live rows. A round of `watch` passes `known_bad`: the texts of bad rows that are stored."""
    adapter, previous, options, history = target.adapter, target.record, piece.options, piece.history
    known = stored_ids(adapter, previous)
    listed = known if previous.fixed_vertices else None
    piece.bad.add(
        np.flatnonzero(before_origin(piece.rows, previous, listed)),
        f"its time is before {shown(previous.timeline, previous.timeline.origin)}, where step 1 starts",
        "load everything again with --replace" if known_bad is None else "rebuild the graph with --mirror",
    )
    piece.refuse_bad_rows()
    bad_rows = piece.bad.table(known_bad)
    rows, unlisted = within(piece.rows, listed)
    # The stored options are read as they were then, whatever this piece's format is.
    steps = plan(rows, options, LoadHistory.of(previous).learned.get("time_format"), previous.timeline)
    notes = filtered_notes(piece.filtered) if known_bad is None else []
    for doubt in checked_against(rows, previous):
        log.warning(doubt.text)

    def rewritten(everything: ContactRows) -> GraphRecord:
        draft = build(
            previous.name, everything, options, history, listed, previous.nodes, previous.timeline, known
        )
        draft = draft.with_bad_rows(read_table(adapter, previous, BAD_ROWS), bad_rows)
        record = target.rewrite(draft, known, target.first_step_of(piece.rows, piece.rows.contacts))
        _tell_of_rewrite(previous, record, draft, notes)
        return record

    everything = None
    if history.directed_links is not None and rows.contacts.any():
        stored = stored_rows(adapter, previous)
        everything, strays = paired(as_log(stored).followed_by(rows), history.directed_links)
        ended, new = unmatched(stored, everything)
        notes += strays if known_bad is None else []
        if ended.any():
            notes.append(f"ended {count(int(ended.sum()), 'stored link')}")
            return rewritten(everything)
        rows = replace(everything, live=new | everything.placeholder)

    kept = _in_stored_types(rows, previous, history)
    placed = place(replace(rows, kept=kept or {}), steps, options, half_open=history.half_open)
    unseen = rows.ids.filter(pc.and_(placed.used_ids(), pc.invert(pc.is_in(rows.ids, known))))
    fresh, vertex_type = typed(unseen, previous.vertex_type)
    if len(unseen) and vertex_type == "string":
        # Two spellings within these rows were told of when they were read.
        for warning in of_new_ids(unseen, known.filter(pc.invert(pc.is_in(known, rows.ids)))):
            log.warning(warning)
    if placed.timeline != previous.timeline or vertex_type != previous.vertex_type or kept is None:
        return rewritten(
            stored_rows(adapter, previous).followed_by(rows) if everything is None else everything
        )

    added, notes = int(placed.contacts.sum()), [*notes, *dropped_notes(placed, unlisted)]
    if added or len(fresh) or placed.steps > previous.steps:
        record = previous.changed_from(min(placed.first_change() or previous.steps + 1, previous.steps + 1))
    elif len(bad_rows):
        record = previous.revised()
    elif known_bad is None:
        log.info("; ".join([*notes, "there is nothing to append"]))
        return previous
    else:
        if history.marks != LoadHistory.of(previous).marks:
            adapter.publish(previous.revised(source=history.stored()), [], previous)
        return previous
    record = replace(
        record,
        vertices=previous.vertices + len(fresh),
        steps=max(previous.steps, placed.steps),
        contacts=previous.contacts + added,
        source=history.typed_as(
            {name: kept[name] for name in rows.kept if rows.kept[name].type != BLANK}
        ).stored(),
    )
    fresh = fresh.sort()
    parts = [placed.part(record, numbers_in(rows, pa.concat_arrays([known, fresh.cast(pa.string())])))]
    if len(fresh):
        parts.insert(0, vertices_part(record, fresh))
    draft = Draft(record, parts, [*notes, f"appended {count(added, 'contact')}"]).with_bad_rows(bad_rows)
    adapter.append(draft.record, draft.parts, previous)
    draft.tell()
    return draft.record


def before_origin(rows: ContactRows, record: GraphRecord, listed: pa.Array | None) -> Flags:
    """The rows that would move the origin, which an append cannot do."""
    scale = Scale.of(record.timeline)
    if record.fixed_origin or rows.scale is None or rows.scale.is_calendar != scale.is_calendar:
        return np.zeros(len(rows), np.bool_)
    early: Flags = rows.live & (rows.time < -(-record.timeline.origin * scale.tick // rows.scale.tick))
    if rows.down is not None:
        early &= ~rows.down
    return early & rows.among(listed) if listed is not None and early.any() else early


def _in_stored_types(rows: ContactRows, record: GraphRecord, history: LoadHistory) -> dict[str, Typed] | None:
    """The kept columns of new rows, or None if a stored column has to change its type for them."""
    columns = {}
    for name, kind in record.kept.items():
        new = rows.kept.get(name) or Typed.blank(len(rows))
        columns[name] = joined([Typed(pa.nulls(0, arrow_type(kind)), kind), new])
        was_blank = kind == "string" and name.casefold() not in history.types
        if columns[name].type != kind or (was_blank and new.stored_type != kind):
            return None
    return columns


def _tell_of_rewrite(previous: GraphRecord, record: GraphRecord, draft: Draft, notes: list[str]) -> None:
    if record.timeline != previous.timeline or record.vertex_type != previous.vertex_type:
        need = "another type of id" if record.vertex_type != previous.vertex_type else "finer or wider times"
        log.warning(f"the new rows need {need}, so the graph was rewritten and its results were removed")
        notes = [*notes, *draft.notes]
    elif previous.results and not record.results:
        log.warning("the graph now ends sooner, so its results were removed; run analyze again")
    for name, kind in record.kept.items():
        if kind != previous.kept[name]:
            notes = [*notes, f'the kept column "{name}" now has the type {kind}']
    for note in [*notes, f"appended {count(max(record.contacts - previous.contacts, 0), 'contact')}"]:
        log.info(note)
