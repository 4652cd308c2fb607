"""Sources that come a snapshot at a time: NetworkX graphs, and files with the time in their names."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import pyarrow as pa

from dbplugin.errors import InputError
from dbplugin.ingest.sources.source import Block, Positions, Source
from dbplugin.ingest.values.ids import id_text, python_type

_STAMP = re.compile(
    r"(?<!\d)(\d{4})[-_.](\d\d)[-_.](\d\d)(?:[T_ -](\d\d)[-_:.h]?(\d\d)(?:[-_:.m]?(\d\d))?)?(?!\d)"
    r"|(?<!\d)(\d{4})(\d\d)(\d\d)[T_-](\d\d)(\d\d)(\d\d)?(?!\d)"
)
_DAY = re.compile(r"(?<!\d)\d\d[-.]\d\d[-.]\d{4}(?!\d)")
_SUFFIXES = re.compile(r"(\.[A-Za-z]\w*)+$")


def is_networkx(value: object) -> bool:
    return any(kind.__module__.startswith("networkx.classes") for kind in type(value).__mro__)


class Snapshots(Source):
    """NetworkX graphs, of which the first has the time `start` and each next one 1 more."""

    name, unit = "the list of graphs", "snapshot"

    def __init__(self, graphs: Sequence[Any], start: int) -> None:
        self.names = ["src", "dst", "time"]
        self.fixed_positions = {role: at for at, role in enumerate(self.names)}
        self._graphs, self._start = graphs, start
        nodes = list(dict.fromkeys(node for graph in graphs for node in graph))
        self._texts = {node: id_text(node) for node in nodes}
        self._type = python_type(nodes)
        if len(set(self._texts.values()) - {""}) < len(nodes):
            raise InputError('two nodes have the same text, as 1 and "1" do, or one has none; relabel them')
        self.directed = any(graph.is_directed() for graph in graphs)

    def id_type(self, position: int) -> str | None:
        return self._type

    def blocks(self, positions: Positions) -> Iterator[Block]:
        for number, graph in enumerate(self._graphs, 1):
            both_ways = self.directed and not graph.is_directed()
            edges = list((graph.to_directed(as_view=True) if both_ways else graph).edges())
            isolated = [node for node, degree in graph.degree() if degree == 0]
            yield self._block([u for u, _ in edges], [v for _, v in edges], number)
            # No node is None, so None keeps the time of a snapshot without nodes.
            block = self._block([*isolated, None], [*isolated, None], number)
            block.placeholders = True
            yield block

    def _block(self, src: list[Any], dst: list[Any], number: int) -> Block:
        cells = {
            "src": pa.array(map(self._texts.get, src), pa.string()),
            "dst": pa.array(map(self._texts.get, dst), pa.string()),
            "time": pa.repeat(self._start + number - 1, len(src)),
        }
        return Block(cells, pa.repeat(number, len(src)).to_numpy())


def time_in_name(path: str, pattern: bool | str) -> str:
    """The date or the one number in a file's name, or what the user's pattern finds in its path."""
    if isinstance(pattern, str):
        match = re.search(pattern, Path(path).name) or re.search(pattern, path)
        found = [match[match.lastindex or 0]] if match else []
    else:
        stem = _SUFFIXES.sub("", Path(path).name)
        found = [_iso(stamp) for stamp in _STAMP.finditer(stem)] or _DAY.findall(stem)
        found = found or re.findall(r"(?:^-)?\d+(?:\.\d+)?", stem)
    if len(found) != 1:
        raise InputError(
            f"the name of {path} holds {'several times' if found else 'no time'}; pass --time-in-name "
            r'(Python: time_from_name) a regular expression whose group is the time, such as "day(\d+)"'
        )
    return str(found[0])


def _iso(stamp: re.Match[str]) -> str:
    parts = [part for part in stamp.groups() if part]
    return f"{'-'.join(parts[:3])} {':'.join(parts[3:])}".strip()
