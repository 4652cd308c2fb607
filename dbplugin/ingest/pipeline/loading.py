"""`load`: everything is read and checked first, and then written in one call."""

import unicodedata
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import pyarrow as pa

from dbplugin.adapter import Adapter
from dbplugin.errors import InputError
from dbplugin.ingest.expressions import mentioned
from dbplugin.ingest.options import TIMING, LoadOptions
from dbplugin.ingest.pipeline import append_warnings
from dbplugin.ingest.pipeline.appending import Target, append
from dbplugin.ingest.pipeline.building import Draft, build
from dbplugin.ingest.pipeline.link_log import paired
from dbplugin.ingest.pipeline.load_history import LoadHistory, Marks
from dbplugin.ingest.pipeline.marked_files import MarkedFiles
from dbplugin.ingest.pipeline.marked_rows import MarkedRows
from dbplugin.ingest.pipeline.pieces import Piece, filtered_notes, nothing_passes, read_piece
from dbplugin.ingest.pipeline.same_choices import check_same_choices
from dbplugin.ingest.sources.opening import Input, open_input
from dbplugin.ingest.sources.vertex_list import read_vertex_list
from dbplugin.ingest.values.ids import python_type
from dbplugin.ingest.values.time_arguments import UNITS, Width, is_unlimited, typed_length
from dbplugin.ingest.values.time_scale import Scale
from dbplugin.model.record import GraphRecord, Nodes
from dbplugin.runtime.progress import log


def load(
    adapter: Adapter, name: str, source: Any, options: LoadOptions, tables: Iterable[str]
) -> GraphRecord:
    """Store the rows of files, a frame, NetworkX graphs or a selection as a graph, or add them to one.

    `tables` names every table that a graph can have.
    """
    if options.shuffle is not None:
        raise InputError("--shuffle permutes a stored graph; load it first, and then use derive")
    previous = graph_in_the_way(adapter, name, options, "--append or --replace")
    if previous is not None and options.append:
        return _load_more(Target(adapter, previous, tables), source, options)
    if options.attach and options.label is None:
        raise InputError("--attach is about your own Neo4j nodes; name them with --label and --key")
    data, marked = _open_marked(adapter, source, options)
    if data.snapshots is not None and options.directed is None:
        options = replace(options, directed=data.snapshots.directed)
    history = LoadHistory(
        where=options.where,
        half_open=bool(options.given(("length", "action"))),
        directed_links=None if options.action is None else bool(options.directed),
    )
    piece = read_piece(data, options, history)
    for note in piece.notes:
        log.info(note)
    history = piece.history.after(data.address, options, piece.history.learned)
    if marked is not None:
        history = replace(history, marks=Marks(marked.marks(), exact=True))
    piece = replace(piece, history=history)
    listed = None
    if options.vertices is not None:
        listed = read_vertex_list(options.vertices, options.encoding, piece.rows.ids)
    if len(piece.rows.ids) == 0 and isinstance(options.vertices, tuple):
        piece = replace(piece, rows=replace(piece.rows, id_type=python_type(options.vertices)))
    nodes = None
    if options.label and adapter.engine == "neo4j":
        nodes = Nodes(options.node_keys, options.attach is not False)
    elif options.label:
        log.warning("--label and --key name nodes of Neo4j, so they have no effect here")
    piece.refuse_bad_rows()
    bad_rows = piece.bad.table()
    draft = whole_graph(name, piece, listed, nodes).with_bad_rows(bad_rows)
    adapter.create(draft.record, draft.parts, previous)
    draft.tell()
    return draft.record


def whole_graph(
    name: str, piece: Piece, listed: pa.Array | None, nodes: Nodes | None, numbered: pa.Array | None = None
) -> Draft:
    """The graph of these rows alone, without its bad rows."""
    rows, strays = paired(piece.rows, bool(piece.history.directed_links))
    if (
        piece.filtered
        and not rows.live.any()
        and len(piece.options.given(("from_", "to"))) + (listed is not None) < 3
    ):
        raise nothing_passes(piece.options.where)
    history = replace(piece.history, snapshots=bool(rows.placeholder.any()))
    draft = build(name, rows, piece.options, history, listed, nodes, numbered=numbered)
    return replace(draft, notes=[*filtered_notes(piece.filtered), *strays, *draft.notes])


def graph_in_the_way(adapter: Adapter, name: str, options: LoadOptions, ways: str) -> GraphRecord | None:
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
    if not is_unlimited(options.max_wait or "none"):
        typed_length(options.max_wait, "--max-wait")
    if options.where is not None:
        mentioned(options.where)
    previous = adapter.graph(name)
    if previous is not None and not (options.append or options.replace):
        raise InputError(f'graph "{name}" exists already; pass {ways}')
    return previous


def _open_marked(
    adapter: Adapter, source: Any, options: LoadOptions
) -> tuple[Input, MarkedFiles | MarkedRows | None]:
    """A source that can be read again is marked as it is read, which spares `watch` the rows of this load."""
    if source is None and options.given(("table", "query", "rel")):
        rows = MarkedRows(adapter, options)
        return Input(rows, rows.address), rows if rows.address else None
    data = open_input(adapter, source, options)
    if data.address is None or "files" not in data.address:
        return data, None
    files = MarkedFiles(data.paths, options)
    return replace(data, sources=files), files


def _load_more(target: Target, source: Any, given: LoadOptions) -> GraphRecord:
    adapter, previous = target.adapter, target.record
    history, timeline = LoadHistory.of(previous), previous.timeline
    history.check_growable(previous.name)
    check_same_choices(adapter, previous, given)
    repeated: dict[str, Any] = dict.fromkeys((*TIMING, "max_wait"))
    options = history.options(previous, replace(given, **repeated))
    data = open_input(adapter, source, options, timeline.start(previous.steps + 1))
    if data.snapshots is not None and (timeline.is_calendar or timeline.decimals or timeline.width != 1):
        raise InputError(
            "NetworkX graphs can only be appended to a graph whose times are its steps; pass a table"
        )
    if data.snapshots is not None:
        data.snapshots.directed = previous.directed
    # A contact without a start begins with the graph, not with this piece.
    beginning = (
        timeline.origin
        * Scale.of(timeline).tick
        / (UNITS[timeline.unit] if timeline.zone and timeline.unit else 1)
    )
    learned = {"beginning": str(beginning)} | history.learned
    piece = read_piece(data, options, replace(history, learned=learned), previous)
    for note in piece.notes:
        log.info(note)
    after = replace(piece.history, learned=history.learned).after(
        data.address, options, piece.history.learned
    )
    after = replace(after, snapshots=history.snapshots or bool(piece.rows.placeholder.any()), marks=None)
    warnings = append_warnings.of_repeated_rows(target, piece.rows, same_source=history.covers(data.address))
    record = append(target, replace(piece, history=after))
    if record.edition != previous.edition:
        for warning in [*warnings, *append_warnings.of_another_source(previous, record)]:
            log.warning(warning)
    return record
