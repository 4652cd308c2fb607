"""The user's own nodes and relationships: read as contacts, and found again by their key."""

import re
from collections.abc import Sequence
from typing import Any

import pyarrow as pa

from dbplugin.errors import InputError
from dbplugin.model.record import Nodes
from dbplugin.model.selection import Selection
from dbplugin.runtime.progress import log

from .connection import Connection, Read, cypher
from .values import to_table


def select(connection: Connection, selection: Selection) -> pa.Table:
    if selection.query is not None:
        return to_table(*connection.run_once(selection.query), nanoseconds=True)
    rel, time = selection.rel, selection.time
    if selection.table is not None:
        raise InputError("Neo4j has no tables; pass --label, --key, --rel and --time, or --query")
    if not (selection.node_keys and rel and time):
        raise InputError("to load relationships, pass --label, --key, --rel and --time")
    return _relationships(connection, Nodes(selection.node_keys), rel, time, selection.end)


def find_nodes(read: Read, nodes: Nodes, ids: Sequence[Any]) -> dict[Any, str]:
    """The element id of the one node that has each id as its key. The key 7 is also the key "7"."""
    forms = [form for vertex in ids for form in _forms(vertex)]
    keys, elements = read(cypher("source", "keyed", label=_label(nodes), key=_name(nodes)), keys=forms)[0]
    found: dict[str, str] = {}
    for key, element in zip(keys, elements, strict=True):
        if found.setdefault(str(_key(key, nodes)), element) != element:
            raise InputError(
                f'several "{_label(nodes)}" nodes have the "{_name(nodes)}" {_key(key, nodes)!r}; '
                "merge them, or pass a --key that is unique"
            )
    for vertex in ids:
        if str(vertex) not in found:
            raise InputError(
                f'no "{_label(nodes)}" node has the "{_name(nodes)}" {vertex!r}, '
                "so answers cannot attach to it; "
                "create that node, or load the graph without that vertex"
            )
    return {vertex: found[str(vertex)] for vertex in ids}


def _relationships(connection: Connection, nodes: Nodes, rel: str, time: str, end: str | None) -> pa.Table:
    names = {"label": _label(nodes), "key": _name(nodes), "rel": rel}
    groups = connection.read(cypher("source", "relationships", **names), time=time, end=end)
    rows = [[src, *contact] for src, contacts in groups for contact in contacts]
    if not rows:
        raise InputError(
            f'no "{rel}" relationship joins two "{_label(nodes)}" nodes; '
            "check --rel and --label, whose case matters"
        )
    if any(row[0] is None or row[1] is None for row in rows):
        keyless = "".join(node for (node,) in connection.read(cypher("source", "keyless", **names)))
        raise InputError(
            f'the "{_label(nodes)}" node with the elementId {keyless} has no "{_name(nodes)}"; '
            "give it one, or pass another --key"
        )
    if all(row[2] is None for row in rows):
        raise InputError(f'no "{rel}" relationship has the property "{time}"; check --time')
    if end is not None and all(row[3] is None for row in rows):
        log.warning('no "%s" relationship has the property "%s", so no contact ends; check --end', rel, end)
    if left_out := connection.read(cypher("source", "left_out", **names))[0]["count"]:
        log.warning(
            'left out %d "%s" relationships with an end that is no "%s"', left_out, rel, _label(nodes)
        )
    for row in rows:
        row[:2] = _key(row[0], nodes), _key(row[1], nodes)
    find_nodes(connection.read, nodes, list({vertex for row in rows for vertex in row[:2]}))
    table = to_table(["src", "dst", "time", "end"], rows, nanoseconds=True)
    return table.drop_columns("end") if end is None else table


def _key(value: Any, nodes: Nodes) -> int | str:
    if isinstance(value, float) and value.is_integer() and abs(value) <= 2**53:
        return int(value)  # JavaScript clients store whole numbers as floats.
    if isinstance(value, int | str) and not isinstance(value, bool):
        return value
    raise InputError(
        f'a "{_label(nodes)}" node has the "{_name(nodes)}" {value}; pass a --key that holds integers or text'
    )


def _forms(vertex: int | str) -> list[int | str]:
    text = str(vertex)
    plain_integer = re.fullmatch(r"0|-?[1-9][0-9]{0,18}", text) and -(2**63) <= int(text) < 2**63
    return [text, int(text)] if plain_integer else [text]


def _label(nodes: Nodes) -> str:
    return next(iter(nodes.keys))


def _name(nodes: Nodes) -> str:
    return nodes.keys[_label(nodes)]
