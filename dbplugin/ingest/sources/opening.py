"""From what the user passed to the sources that it names."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from dbplugin.adapter import Adapter
from dbplugin.errors import InputError
from dbplugin.ingest.options import LASTING, LoadOptions, flag
from dbplugin.ingest.sources.delimited import Delimited
from dbplugin.ingest.sources.documents import open_json
from dbplugin.ingest.sources.files import File, expand, lasting_pattern
from dbplugin.ingest.sources.frames import open_columnar, open_frame
from dbplugin.ingest.sources.graph_sequence import Snapshots, is_networkx
from dbplugin.ingest.sources.selected import Selected
from dbplugin.ingest.sources.source import Source
from dbplugin.ingest.sources.spells import Spells, has_spells, is_gexf, open_gexf
from dbplugin.ingest.sources.workbook import Workbook


@dataclass(frozen=True)
class Input:
    """The sources of one load, opened one after another."""

    sources: Iterable[tuple[Source, str]]
    """Each with its path, or its name if it has none."""
    address: dict[str, Any] | None = None
    """How to find them again: {"files": globs} or {"selection": options}."""
    snapshots: Snapshots | None = None
    paths: Sequence[str] = ()
    """The files that the globs named."""


def open_input(adapter: Adapter, data: Any, options: LoadOptions, next_time: int = 1) -> Input:
    """`next_time` is the time of the first of a list of NetworkX graphs."""
    if isinstance(data, Iterator) and not hasattr(data, "__arrow_c_stream__") and not hasattr(data, "read"):
        data = list(data)
    nothing = data is None or (isinstance(data, list | tuple) and not data)
    selected = options.given(("table", "query", "rel"))
    if selected and not nothing:
        raise InputError(f"the rows come from files or from {flag(next(iter(selected)))}, not both; pass one")
    if selected:
        source = Selected(adapter, options)
        return Input([(source, source.name)], source.address)
    if nothing:
        raise InputError("there is nothing to load; name a file, or pass --table or --query")
    items = list(data) if isinstance(data, list | tuple) else [data]
    if all(isinstance(item, str | os.PathLike) for item in items):
        patterns = [os.fsdecode(item) for item in items]
        lasting = [lasting_pattern(pattern) for pattern in patterns]
        return open_files(expand(patterns), options, {"files": lasting} if all(lasting) else None)
    if options.time_from_name:
        raise InputError("--time-from-name reads the names of files; pass --time instead")
    if all(map(is_networkx, items)):
        _refuse_columns(options, "NetworkX graphs have")
        if len(items) == 1 and has_spells(items[0]):
            spells = Spells(items[0])
            return Input([(spells, spells.name)])
        snapshots = Snapshots(items, next_time)
        return Input([(snapshots, snapshots.name)], snapshots=snapshots)
    rows = not isinstance(data, list | tuple) or all(
        isinstance(item, list | tuple | Mapping) for item in items
    )
    frames = [open_frame(item) for item in ([data] if rows else items)]
    return Input([(frame, frame.name) for frame in frames])


def open_files(
    paths: list[str], options: LoadOptions, address: dict[str, Any] | None, *, growing: bool = False
) -> Input:
    sources = ((open_file(File(path, options.encoding, growing=growing), options), path) for path in paths)
    return Input(sources, address, paths=paths)


def _refuse_columns(options: LoadOptions, subject: str) -> None:
    for name in options.given(("src", "dst", "time", *LASTING, "keep", "where", "bipartite")):
        raise InputError(f"{subject} no columns, only edges and their times; leave out {flag(name)}")


def open_file(file: File, options: LoadOptions) -> Source:
    if file.head.startswith((b"PAR1\x15", b"ARROW1\0")):
        return open_columnar(file)
    if file.head.startswith(b"PK\3\4"):
        return Workbook(file, options)
    if is_gexf(file):
        _refuse_columns(options, f"{file.name} is GEXF, which has")
        return open_gexf(file)
    if file.head.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{file.name} is an old or locked Excel file; save it as plain xlsx or as CSV")
    return (None if options.separator else open_json(file, options)) or Delimited(file, options)
