"""Keeping a graph level with a source that grows."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np

from dbplugin.adapter import Adapter
from dbplugin.errors import InputError
from dbplugin.ingest.options import LoadOptions
from dbplugin.ingest.pipeline.appending import append
from dbplugin.ingest.pipeline.contact_rows import ContactRows, stored_rows
from dbplugin.ingest.pipeline.load_history import LoadHistory
from dbplugin.ingest.pipeline.reading import read
from dbplugin.ingest.sources.files import expand
from dbplugin.ingest.sources.opening import open_files, open_input
from dbplugin.model.contacts import Flags, Integers, Vertices
from dbplugin.model.record import GraphRecord
from dbplugin.model.tables import BAD_ROWS
from dbplugin.stored import read_table


def catch_up(adapter: Adapter, record: GraphRecord) -> int:
    """Read the graph's source again, append the rows that are not stored yet, and count them."""
    history = LoadHistory.of(record)
    if history.address is None:
        raise InputError(
            f'the source of graph "{record.name}" cannot be read again, being standard input, a Python '
            "object, a query with a password or rows of another database; load it from a file or a table"
        )
    options = history.options(record, LoadOptions.of(history.address.get("selection", {})))
    if "files" in history.address:
        paths = expand(history.address["files"], missing_ok=True)
        if not paths:
            raise InputError(
                f"there is no file {history.address['files'][0]} any more; put it back, or load again"
            )
        data = open_files(paths, options, history.address, growing=True)
    else:
        data = open_input(adapter, None, options)
    reading = read(data, options, history.learned, record.timeline.is_calendar)
    reading.rows.live[_stored_already(stored_rows(adapter, record), reading.rows)] = False
    known_bad = Counter(read_table(adapter, record, BAD_ROWS)["text"].to_pylist() if record.bad_rows else ())
    history = replace(history, learned=reading.learned)
    return append(adapter, record, reading, options, history, known_bad).contacts - record.contacts


def fingerprint(record: GraphRecord) -> object | None:
    """A value that changes when the graph's files do. None if its source is not files."""
    patterns = (LoadHistory.of(record).address or {}).get("files")
    if patterns is None:
        return None
    states = []
    for path in expand(patterns, missing_ok=True):
        try:
            status = Path(path).stat()
        except OSError:
            continue
        states.append((path, status.st_size, status.st_mtime_ns))
    return tuple(states)


def _stored_already(stored: ContactRows, read: ContactRows) -> Flags:
    """Of k equal rows in the source and j in the graph, the first j."""
    both = stored.followed_by(read)
    candidates = np.flatnonzero(both.live & ~both.placeholder)
    keys: list[Vertices | Integers] = [
        both.src,
        both.dst,
        both.time,
        *([] if both.end is None else [both.end]),
    ]
    # The sort is stable, so in each run of equal rows the stored ones come first.
    order = candidates[np.lexsort([key[candidates] for key in keys])]
    starts_run = np.zeros(len(order), np.bool_)
    starts_run[:1] = True
    for key in keys:
        starts_run[1:] |= key[order[1:]] != key[order[:-1]]
    run = np.cumsum(starts_run) - 1
    stored_in_run = np.bincount(run[order < len(stored)], minlength=len(order))[run]
    rank = np.arange(len(order)) - np.flatnonzero(starts_run)[run]
    matched = np.zeros(len(both), np.bool_)
    matched[order] = rank < 2 * stored_in_run
    return matched[len(stored) :]
