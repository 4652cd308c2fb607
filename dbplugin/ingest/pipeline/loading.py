"""`load` and `derive`: everything is read and checked first, and then written in one call."""

import unicodedata
from dataclasses import replace
from typing import Any

from dbplugin.adapter import Adapter
from dbplugin.errors import InputError
from dbplugin.ingest.options import READING, SELECTING, TIMING, LoadOptions, flag
from dbplugin.ingest.pipeline.appending import append, check_same_choices
from dbplugin.ingest.pipeline.building import build
from dbplugin.ingest.pipeline.contact_rows import stored_rows
from dbplugin.ingest.pipeline.load_history import LoadHistory
from dbplugin.ingest.pipeline.reading import read
from dbplugin.ingest.sources.opening import open_input
from dbplugin.ingest.sources.vertex_list import read_vertex_list
from dbplugin.ingest.values.ids import python_type
from dbplugin.ingest.values.time_arguments import Width
from dbplugin.model.record import GraphRecord, Nodes
from dbplugin.model.tables import BAD_ROWS
from dbplugin.runtime.progress import log
from dbplugin.stored import read_table


def load(adapter: Adapter, name: str, source: Any, options: LoadOptions) -> GraphRecord:
    """Store the rows of files, a frame, NetworkX graphs or a selection as a graph, or add them to one."""
    previous = _graph_in_the_way(adapter, name, options, "--append or --replace")
    if previous is not None and options.append:
        return _load_more(adapter, previous, source, options)
    data = open_input(adapter, source, options)
    if data.snapshots is not None and options.directed is None:
        options = replace(options, directed=data.snapshots.directed)
    reading = read(data, options)
    for note in reading.notes:
        log.info(note)
    rows = reading.rows
    if not options.skip_bad_rows:
        reading.bad.refuse()
    bad_rows = reading.bad.table()
    listed = (
        None if options.vertices is None else read_vertex_list(options.vertices, options.encoding, rows.ids)
    )
    if len(rows.ids) == 0 and isinstance(options.vertices, tuple):
        rows = replace(rows, id_type=python_type(options.vertices))
    history = LoadHistory(snapshots=bool(rows.placeholder.any())).after(
        data.address, options, reading.learned
    )
    nodes = Nodes(options.node_keys, options.attach is not False) if options.label else None
    draft = build(name, rows, options, history, listed, nodes).with_bad_rows(bad_rows)
    adapter.create(draft.record, draft.parts, previous)
    draft.tell()
    return draft.record


def derive(adapter: Adapter, record: GraphRecord, new: str, options: LoadOptions) -> GraphRecord:
    """Store a graph's rows again under the choices given, and its own for the rest."""
    about_sources = [name for name in (*SELECTING, *READING, "append") if getattr(options, name)]
    if unusable := [name for name in about_sources if name != "encoding"]:
        raise InputError(f"derive takes the stored rows, so {flag(unusable[0])} does not apply; use load")
    previous = _graph_in_the_way(adapter, new, options, "--replace")
    history = LoadHistory.of(record)
    chosen = history.options(record, options)
    rows = stored_rows(adapter, record, snapshots=history.snapshots)
    listed = rows.ids if record.fixed_vertices else None
    if options.vertices is not None:
        listed = read_vertex_list(options.vertices, options.encoding, rows.ids)
    retimed = options.given(("step", "time_unit", "from_", "vertices"))
    draft = build(new, rows, chosen, history, listed, record.nodes, None if retimed else record.timeline)
    draft = draft.with_bad_rows(read_table(adapter, record, BAD_ROWS))
    adapter.create(draft.record, draft.parts, previous)
    cut = {"--from": record.fixed_origin, "--to": record.fixed_steps, "--vertices": record.fixed_vertices}
    if any(cut.values()) and options.given((*TIMING, "duration", "vertices")):
        flags = " and ".join(name for name, used in cut.items() if used)
        log.info(
            f'graph "{record.name}" was loaded with {flags}; rows that it dropped are not in "{new}" either'
        )
    draft.tell()
    return draft.record


def _graph_in_the_way(adapter: Adapter, name: str, options: LoadOptions, ways: str) -> GraphRecord | None:
    """The graph of this name, if the options allow one. What needs no rows is checked before any is read."""
    if (
        not isinstance(name, str)
        or not name.strip()
        or any(unicodedata.category(c) in ("Cc", "Cs") for c in name)
    ):
        raise InputError(
            f"{name!r} cannot name a graph; use text that is not empty and has no control characters"
        )
    if options.step is not None:
        Width.parse(options.step)
    previous = adapter.graph(name)
    if previous is not None and not (options.append or options.replace):
        raise InputError(f'graph "{name}" exists already; pass {ways}')
    return previous


def _load_more(adapter: Adapter, previous: GraphRecord, source: Any, given: LoadOptions) -> GraphRecord:
    check_same_choices(adapter, previous, given)
    history, timeline = LoadHistory.of(previous), previous.timeline
    options = history.options(previous, replace(given, step=None, time_unit=None, from_=None, to=None))
    data = open_input(adapter, source, options, timeline.origin + previous.steps * timeline.width)
    if data.snapshots is not None and (timeline.is_calendar or timeline.decimals or timeline.width != 1):
        raise InputError(
            "NetworkX graphs can only be appended to a graph whose times are its steps; pass a table"
        )
    if data.snapshots is not None:
        data.snapshots.directed = previous.directed
    reading = read(data, options, history.learned, timeline.is_calendar)
    for note in reading.notes:
        log.info(note)
    history = history.after(data.address, options, reading.learned)
    history = replace(history, snapshots=history.snapshots or bool(reading.rows.placeholder.any()))
    return append(adapter, previous, reading, options, history)
