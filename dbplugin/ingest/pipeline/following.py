"""Keeping a graph level with a source that grows."""

from collections import Counter
from pathlib import Path

from dbplugin.adapter import Adapter
from dbplugin.errors import InputError
from dbplugin.ingest.options import LoadOptions
from dbplugin.ingest.pipeline.appending import Target, append
from dbplugin.ingest.pipeline.comparing import unmatched
from dbplugin.ingest.pipeline.contact_rows import stored_rows
from dbplugin.ingest.pipeline.load_history import LoadHistory
from dbplugin.ingest.pipeline.pieces import read_piece
from dbplugin.ingest.sources.files import expand
from dbplugin.ingest.sources.opening import open_files, open_input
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
    piece = read_piece(data, options, history, record)
    stored = stored_rows(adapter, record)
    piece.rows.live[piece.rows.contacts & ~unmatched(stored, piece.rows)[1]] = False
    known_bad = Counter(read_table(adapter, record, BAD_ROWS)["text"].to_pylist() if record.bad_rows else ())
    return append(Target(adapter, record, ()), piece, known_bad).contacts - record.contacts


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
