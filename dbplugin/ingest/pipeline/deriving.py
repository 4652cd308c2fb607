"""`derive`: a stored graph's rows again, under other choices."""

from dataclasses import replace

import numpy as np

from dbplugin.adapter import Adapter
from dbplugin.errors import InputError
from dbplugin.ingest.expressions import matching
from dbplugin.ingest.options import READING, SELECTING, TIMING, LoadOptions, flag
from dbplugin.ingest.pipeline.building import build, within
from dbplugin.ingest.pipeline.contact_rows import ContactRows, stored_rows
from dbplugin.ingest.pipeline.contact_steps import place
from dbplugin.ingest.pipeline.load_history import LoadHistory
from dbplugin.ingest.pipeline.loading import graph_in_the_way
from dbplugin.ingest.pipeline.other_columns import find_column
from dbplugin.ingest.pipeline.pieces import filtered_notes, nothing_passes
from dbplugin.ingest.pipeline.shuffling import shuffled
from dbplugin.ingest.pipeline.timeline_choice import plan
from dbplugin.ingest.pipeline.zoned_rows import in_zone, localised, on_the_wall
from dbplugin.ingest.sources.vertex_list import read_vertex_list
from dbplugin.ingest.values.time_arguments import Notation
from dbplugin.ingest.values.time_scale import NO_END, OPEN, Scale
from dbplugin.ingest.values.times import Spelling, column, compact_times, read_times
from dbplugin.ingest.values.typed_columns import table_of
from dbplugin.model.record import GraphRecord
from dbplugin.model.tables import BAD_ROWS
from dbplugin.model.timeline import Timeline
from dbplugin.model.words import count
from dbplugin.runtime.progress import log
from dbplugin.stored import read_table


def derive(adapter: Adapter, record: GraphRecord, new: str, options: LoadOptions) -> GraphRecord:
    """Store a graph's rows again under the choices given, and its own for the rest."""
    _check_applicable(record, options)
    previous = graph_in_the_way(adapter, new, options, "--replace")
    history = replace(LoadHistory.of(record), marks=None)
    chosen = history.options(record, options)
    rows, notes = stored_rows(adapter, record), list[str]()
    listed = rows.ids if record.fixed_vertices else None
    if options.vertices is not None:
        listed = read_vertex_list(options.vertices, options.encoding, rows.ids)
    rows, chosen = _in_new_zone(rows, record, chosen, history)
    if options.where is not None:
        rows, notes = _filtered(rows, options.where, chosen.timezone)
        if not rows.live.any() and not (listed is not None and chosen.from_ and chosen.to):
            raise nothing_passes(options.where)
        # The line ends close any comment.
        both = f"({history.where}\n) AND ({options.where}\n)" if history.where else options.where
        history = replace(history, where=both)
    if options.arrival is not None and options.arrival != history.reading.get("arrival"):
        rows, name = _with_arrivals(rows, record, chosen, history)
        history = history.arriving_at(name)
    elif record.travels:
        chosen = replace(chosen, arrival=chosen.arrival or "arrival")
    if options.keep is not None:
        names = [_kept_name(record, "keep", wanted) for wanted in options.keep]
        rows = replace(rows, kept={name: rows.kept[name] for name in names})

    retimed = options.given(("step", "time_unit", "from_", "vertices", "timezone"))
    timeline = None if retimed else record.timeline
    if options.shuffle is not None:
        rows, timeline = _null_model(within(rows, listed)[0], chosen, history, timeline)
        history = replace(history, address=None, shuffled=True)
    nodes = record.nodes
    if nodes is not None and options.attach is not None:
        nodes = replace(nodes, attached=options.attach)
    draft = build(new, rows, chosen, history, listed, nodes, timeline)
    draft = draft.with_bad_rows(read_table(adapter, record, BAD_ROWS))
    adapter.create(draft.record, draft.parts, previous)
    cut = {"--from": record.fixed_origin, "--to": record.fixed_steps, "--vertices": record.fixed_vertices}
    if any(cut.values()) and options.given((*TIMING, "duration", "vertices")):
        flags = " and ".join(name for name, used in cut.items() if used)
        notes.append(
            f'graph "{record.name}" was loaded with {flags}; rows that it dropped are not in "{new}" either'
        )
    if history.directed_links not in (None, chosen.directed):
        how = "directed" if history.directed_links else "undirected"
        notes.append(f"ups and downs stay paired as {how} links; to pair them anew, load the log again")
    for note in notes:
        log.info(note)
    draft.tell()
    return draft.record


def _check_applicable(record: GraphRecord, options: LoadOptions) -> None:
    about_sources = [name for name in (*SELECTING, *READING, "append") if getattr(options, name)]
    unusable = [name for name in about_sources if name not in ("encoding", "arrival")]
    unit = Notation.of(record).unit
    became_dates = record.timeline.zone is not None or "excel" in (unit, options.time_unit)
    if became_dates and options.time_unit not in (None, unit):
        unusable.append("time_unit")
    if unusable:
        raise InputError(f"derive takes the stored rows, so {flag(unusable[0])} does not apply; use load")
    if record.travels and (options.duration or 1) > 1:
        raise InputError(f'the contacts of graph "{record.name}" have arrivals, so --duration does not apply')
    if options.attach and record.nodes is None:
        raise InputError(f'graph "{record.name}" is not made of your own nodes, so --attach does not apply')


def _in_new_zone(
    rows: ContactRows, record: GraphRecord, chosen: LoadOptions, history: LoadHistory
) -> tuple[ContactRows, LoadOptions]:
    """As a load in that zone would have them: times that had no offset keep their wall clock."""
    timeline, zone = record.timeline, chosen.timezone
    had_no_offset = not history.learned.get("zone") and timeline.unit is None
    if zone is not None and zone != timeline.zone and had_no_offset:
        if timeline.zone is not None:
            rows = localised(on_the_wall(rows, timeline.zone), zone)
            log.info(f"the source's times have no offset, so they are now local to {zone}")
        elif timeline.type == "timestamp_ns":
            rows = localised(rows, zone)
    return in_zone(rows, chosen, first=timeline.zone is None)


def _filtered(rows: ContactRows, where: str, zone: str | None) -> tuple[ContactRows, list[str]]:
    passes = matching(table_of(rows.kept, len(rows)), where, zone)
    return (
        replace(rows, live=rows.live & (passes | rows.placeholder)),
        filtered_notes(int((rows.contacts & ~passes).sum())),
    )


def _kept_name(record: GraphRecord, option: str, wanted: str | int) -> str:
    if not record.kept:
        raise InputError(
            f'graph "{record.name}" keeps no column "{wanted}" for {flag(option)}; load it with --keep'
        )
    names = list(record.kept)
    return names[find_column(f'graph "{record.name}"', names, option, wanted)]


def _with_arrivals(
    rows: ContactRows, record: GraphRecord, chosen: LoadOptions, history: LoadHistory
) -> tuple[ContactRows, str | int]:
    """From a kept column, or from the column that was loaded as `--end`. Gives that column's name too."""
    name, end = chosen.arrival or "", history.reading.get("end")
    is_the_end = end is not None and str(name).casefold() == str(end).casefold()
    if (chosen.duration or 1) > 1 or history.half_open or (end is not None and not is_the_end):
        raise InputError(
            f'the contacts of graph "{record.name}" last, and one that lasts cannot have an arrival; '
            "load the source with --arrival"
        )
    if not is_the_end:
        name = _kept_name(record, "arrival", name)
        place_, unit = f'the kept column "{name}"', record.timeline.unit or chosen.time_unit
        spelling = Spelling(
            history.learned.get("time_format"), calendar=record.timeline.is_calendar and not unit
        )
        scale, parsed = read_times([compact_times(rows.kept[name].values, place_)], spelling, place_)
        ticks, valid = column(parsed)
        arrivals = replace(rows, scale=scale, time=ticks, end=None, live=valid, kept={})
        arrivals = in_zone(arrivals, chosen, first=False)[0]
        common = (rows.scale or Scale.of(record.timeline)).joined(
            arrivals.scale or rows.scale or Scale("int64")
        )
        rows = rows.on(common)
        rows = replace(
            rows, end=np.where(rows.placeholder, rows.ends, np.where(valid, arrivals.on(common).time, OPEN))
        )
    wrong = rows.contacts & ((rows.ends == OPEN) | ((rows.ends < rows.time) & (rows.ends != NO_END)))
    if wrong.any():
        raise InputError(
            f'in {count(int(wrong.sum()), "contact")}, "{name}" is empty, no time, or before the departure; '
            "leave those out with --where, or load the source with --arrival and --skip-bad-rows"
        )
    return rows, name


def _null_model(
    rows: ContactRows, chosen: LoadOptions, history: LoadHistory, timeline: Timeline | None
) -> tuple[ContactRows, Timeline | None]:
    """Only what lies within the graph's steps is shuffled, so that no contact moves out of them."""
    if not rows.contacts.any():
        return rows, timeline
    steps = plan(rows, chosen, history.learned.get("time_format"), timeline)
    inside = place(rows, steps, chosen, half_open=history.half_open).inside
    rows = rows.on(Scale.of(steps.timeline))
    time = np.maximum(rows.time, steps.timeline.origin)
    end = None if rows.end is None else np.where(rows.end == NO_END, NO_END, np.maximum(rows.end, time))
    rows = replace(rows, time=time, end=end, live=inside)
    return shuffled(rows, str(chosen.shuffle), chosen.seed or 0, bool(chosen.directed)), steps.timeline
