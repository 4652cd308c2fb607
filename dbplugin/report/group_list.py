"""Reads `report --groups`: which vertex belongs to which group."""

from collections.abc import Iterator, Mapping
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from dbplugin.errors import InputError
from dbplugin.ingest import LoadOptions
from dbplugin.ingest.sources.opening import open_input
from dbplugin.ingest.sources.source import Source
from dbplugin.ingest.values.ids import id_text
from dbplugin.model import words
from dbplugin.model.contacts import Integers
from dbplugin.runtime.progress import log
from dbplugin.stored import GraphReader

_FORM = "--groups takes two columns, vertex and group"


class Groups(NamedTuple):
    names: list[str]
    of_vertex: Integers
    """A position in `names`, or −1 for a vertex in no group."""


def read_groups(reader: GraphReader, given: Any) -> Groups:
    position = {str(vertex): place for place, vertex in enumerate(reader.ids.to_pylist())}
    group_of: dict[int, str] = {}
    unknown: dict[str, None] = {}
    for vertex, group in given.items() if _is_by_vertex(given) else _rows(reader, given, position):
        vertex, group = _text(vertex), _text(group)
        if vertex and vertex not in position:
            unknown[vertex] = None
        elif vertex and group and group_of.setdefault(position[vertex], group) != group:
            both = f'"{group_of[position[vertex]]}" and "{group}"'
            raise InputError(f'--groups puts vertex "{vertex}" in both {both}; give each vertex one group')
    if not group_of:
        raise InputError(
            f'{_FORM}, but gives no vertex of the graph a group; its ids are like "{reader.name(0)}"'
        )
    if unknown:
        absent = words.count(len(unknown), "id")
        log.warning('--groups has %s that the graph lacks, such as "%s"', absent, next(iter(unknown)))
    # Shorter first, so that group 10 follows group 9.
    names = sorted(set(group_of.values()), key=lambda name: (len(name) * name.isdigit(), name))
    number, of_vertex = {name: place for place, name in enumerate(names)}, np.full(len(position), -1)
    of_vertex[list(group_of)] = [number[group] for group in group_of.values()]
    return Groups(names, of_vertex)


def _is_by_vertex(given: Any) -> bool:
    """A dict may also be a frame's columns."""
    return isinstance(given, Mapping) and all(value is None or np.isscalar(value) for value in given.values())


def _text(value: Any) -> str:
    return "" if value is None or value != value else id_text(value).strip()


def _rows(reader: GraphReader, given: Any, position: Mapping[str, int]) -> Iterator[tuple[Any, Any]]:
    if isinstance(given, str) and not Path(given).expanduser().exists():
        try:
            sources = open_input(reader.adapter, None, LoadOptions(table=given)).sources
        except InputError as error:
            cause = str(error).replace("--table", "--groups")
            raise InputError(
                f'--groups "{given}" is no file, and cannot be read as a table: {cause}'
            ) from error
    else:
        sources = open_input(reader.adapter, given, LoadOptions(header=False)).sources
    for source, _ in sources:
        rows = _cells(source, *_columns(source))
        # A file of names has no sure sign of a header, but a header names no vertex.
        for vertex, group in islice(rows, int(source.names is None)):
            if _text(vertex) in position:
                yield vertex, group
        yield from rows


def _cells(source: Source, vertex: int, group: int) -> Iterator[tuple[Any, Any]]:
    for block in source.blocks({"src": vertex, "dst": group}):
        for lines, fault in block.faults:
            if len(lines):
                raise InputError(f"{source.name}, {source.unit} {block.lines[lines[0]]}: {fault}; {_FORM}")
        yield from zip(block.cells["src"].to_pylist(), block.cells["dst"].to_pylist(), strict=True)


def _columns(source: Source) -> tuple[int, int]:
    """Those named vertex and group, or else the first two."""
    if source.width < 2:
        raise InputError(f"{_FORM}, but {source.name} has fewer")
    names = [name.strip().lower() for name in source.names or source.sample[0]]
    named = {role: names.index(role) for role in ("vertex", "group") if role in names}
    free = (place for place in range(source.width) if place not in named.values())
    vertex, group = (named[role] if role in named else next(free) for role in ("vertex", "group"))
    if source.width > 2 and len(named) < 2:
        log.warning(
            "%s: column %d is taken for the vertex, and %d for its group", source.name, vertex + 1, group + 1
        )
    return vertex, group
