"""A NetworkX graph whose edges carry their own times, as GEXF files with spells give it."""

import io
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any
from xml.etree import ElementTree

import pyarrow as pa

from dbplugin.errors import InputError, require
from dbplugin.ingest.sources.files import File
from dbplugin.ingest.sources.source import Block, Positions, Source
from dbplugin.ingest.values.ids import id_text, python_type
from dbplugin.model.words import count

Spell = tuple[Any, Any]
"""A start and an end, both included. None is open."""

_GEXF = re.compile(rb"(?:\xef\xbb\xbf)?\s*<(?:.*?<)?gexf[\s>]", re.DOTALL)
_TIME = re.compile(r"[^<>\[\],;\s]+")
_TIMING = frozenset(("start", "end", "timestamp", "timestamps", "intervals"))
_ALWAYS: Spell = (None, None)
_COLUMNS = ("src", "dst", "time", "end")


def is_gexf(file: File) -> bool:
    return _GEXF.match(file.head) is not None


def has_spells(graph: Any) -> bool:
    """A plain "start" or "end" is a time only in a graph that says that it is dynamic."""
    keys = {"spells", "start", "end"} if graph.graph.get("mode") == "dynamic" else {"spells"}
    items = (*graph.edges(data=True), *graph.nodes(data=True))
    return any(not keys.isdisjoint(item[-1]) for item in items)


class Spells(Source):
    """A contact for each spell of each edge, while both of its nodes exist."""

    unit = "edge"

    def __init__(self, graph: Any, name: str = "the graph") -> None:
        self.name, self.names, self.directed = name, list(_COLUMNS), graph.is_directed()
        self.fixed_positions = {role: at for at, role in enumerate(_COLUMNS)}
        self._graph = graph
        self._type = None if "mode" in graph.graph else python_type(list(graph))

    def id_type(self, position: int) -> str | None:
        return self._type

    def blocks(self, positions: Positions) -> Iterator[Block]:
        graph, rows, numbers, outside = self._graph, [], [], 0
        lives = {node: _spells(data) for node, data in graph.nodes(data=True)}
        for number, (u, v, data) in enumerate(graph.edges(data=True), 1):
            spells = _overlaps(_overlaps(_spells(data), lives[u]), lives[v])
            rows += [(u, v, *spell) for spell in spells]
            numbers += [number] * len(spells)
            outside += not spells
        if outside:
            self.warnings = [
                *self.warnings,
                f"left out {count(outside, 'edge')} whose nodes do not both exist in any of its spells",
            ]
        yield _block(rows, numbers)
        # These keep isolated nodes, and the time in which nodes exist without edges.
        present = [(node, node, *spell) for node, spells in lives.items() for spell in spells]
        yield _block(present, [0] * len(present), placeholders=True)


def open_gexf(file: File) -> Spells:
    networkx = require("networkx", "networkx")
    try:
        with file.open() as stream:
            root = ElementTree.parse(stream).getroot()
        timeless = _timed_by_attributes(root)
        graph = networkx.read_gexf(io.BytesIO(ElementTree.tostring(_readable(root, file.name))))
    except (ElementTree.ParseError, networkx.NetworkXError, KeyError, ValueError, TypeError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(
            f"{file.name} is not GEXF that NetworkX can read ({error}); export it again"
        ) from error
    graph.graph["mode"] = "dynamic"
    if not has_spells(graph):
        raise InputError(f"{file.name} is GEXF without times; give its edges spells, or a start and an end")
    source = Spells(graph, file.name)
    if timeless:
        source.warnings = [
            f"the times of attributes are not used, so edges without spells ({timeless:,} here) last as long "
            "as their nodes; if those are the times of the contacts, write them as spells"
        ]
    return source


def _timed_by_attributes(root: ElementTree.Element) -> int:
    """How many edges have no times of their own, but a weight or other attribute that has."""

    def has_times(elements: list[ElementTree.Element]) -> bool:
        return any(not _TIMING.isdisjoint(element.attrib) for element in elements)

    return sum(
        has_times(edge.findall(".//{*}attvalue"))
        and not has_times([edge, *edge.findall(".//{*}spell"), *edge.findall(".//{*}slice")])
        for edge in root.iterfind(".//{*}edge")
    )


def _readable(root: ElementTree.Element, name: str) -> ElementTree.Element:
    """NetworkX fails on open spells and on timestamps, and knows no instants, so it gets times as text."""
    _settle_edges(root)
    for element in root.iter():
        tag = element.tag.rpartition("}")[2]
        element.tag = (
            f"{{http://www.gexf.net/1.2draft}}{ {'slices': 'spells', 'slice': 'spell'}.get(tag, tag) }"
        )
        if tag == "graph":
            element.set("timeformat", "date")
        if "startopen" in element.attrib or "endopen" in element.attrib:
            raise InputError(f"{name} has startopen or endopen; write spells with a start and an end")
        if (instant := element.get("timestamp")) is not None:
            element.attrib |= {"start": instant, "end": instant}
        instants, bounds = (_TIME.findall(element.get(key, "")) for key in ("timestamps", "intervals"))
        if listed := [*zip(instants, instants, strict=True), *zip(bounds[::2], bounds[1::2], strict=True)]:
            spells = ElementTree.SubElement(element, "spells")
            for start, end in listed:
                ElementTree.SubElement(spells, "spell", start=start, end=end)
        element[:] = [child for child in element if not child.tag.endswith(("attvalues", "attributes"))]
    return root


def _settle_edges(root: ElementTree.Element) -> None:
    """NetworkX refuses a mix of directed and undirected edges, and keeps only the last edge of an id."""
    for graph in root.findall("{*}graph"):
        edges, usual = graph.findall(".//{*}edge"), graph.get("defaultedgetype", "undirected")
        directed = usual == "directed" or any(edge.get("type") == "directed" for edge in edges)
        graph.set("defaultedgetype", "directed" if directed else "undirected")
        for number, edge in enumerate(edges):
            one_way = edge.get("type", usual) == "directed"
            edge.set("id", str(number))
            edge.set("type", "directed" if one_way else "mutual" if directed else "undirected")


def _spells(data: Mapping[str, Any]) -> list[Spell]:
    spells = data.get("spells") or [(data.get("start"), data.get("end"))]
    # NetworkX reads a missing date as the text "None".
    return [(_bound(start), _bound(end)) for start, end in spells]


def _bound(time: Any) -> Any:
    return None if str(time).lower() in ("none", "inf", "-inf", "infinity", "-infinity") else time


def _order(time: Any) -> Any:
    """Numbers compare as numbers, and the ISO dates of GEXF as instants, since their offsets may differ."""
    with suppress(ValueError, TypeError):
        return 0, float(time)
    with suppress(ValueError):
        moment = datetime.fromisoformat(str(time))
        return 1, moment.replace(tzinfo=moment.tzinfo or UTC)
    return 2, str(time)


def _overlaps(these: list[Spell], those: list[Spell]) -> list[Spell]:
    if those == [_ALWAYS]:
        return these
    found = []
    for one in these:
        for other in those:
            start = max((time for time in (one[0], other[0]) if time is not None), key=_order, default=None)
            end = min((time for time in (one[1], other[1]) if time is not None), key=_order, default=None)
            if start is None or end is None or _order(start) <= _order(end):
                found.append((start, end))
    return found


def _block(rows: list[tuple[Any, ...]], numbers: list[int], *, placeholders: bool = False) -> Block:
    texts = [
        (
            id_text(u),
            id_text(v),
            "-inf" if start is None else id_text(start),
            "" if end is None else id_text(end),
        )
        for u, v, start, end in rows
    ]
    cells = {role: pa.array([row[at] for row in texts], pa.string()) for at, role in enumerate(_COLUMNS)}
    return Block(cells, pa.array(numbers, pa.int64()).to_numpy(), placeholders=placeholders)
