"""The user's own relationships, or the rows of a query, read as contacts."""

from collections.abc import Sequence
from typing import Any

import pyarrow as pa
from neo4j.graph import Node

from dbplugin.errors import InputError
from dbplugin.model.record import Nodes
from dbplugin.model.selection import Selection
from dbplugin.runtime.progress import track

from .connection import Connection
from .nodes import check_unique, keyless, vertex_id
from .relationships import Relationships
from .returned_keys import check_returned_keys
from .values import to_columns, to_exact_array

_COLUMNS_OF_A_CONTACT = 3


def select(connection: Connection, selection: Selection) -> pa.Table:
    if selection.query is not None:
        rows = _query_rows(connection, selection.query, Nodes(selection.node_keys))
        check_returned_keys(connection.read, selection, rows.schema)
        return rows
    if selection.table is not None:
        raise InputError("Neo4j has no tables; pass --label, --key, --rel and --time, or --query")
    if not selection.node_keys or not selection.rel:
        missing = "--rel" if selection.node_keys else "--label and --key"
        raise InputError(f"to load relationships, also pass {missing}")
    return Relationships(connection, Nodes(selection.node_keys), selection.rel).rows(selection)


def _query_rows(connection: Connection, query: str, nodes: Nodes) -> pa.Table:
    with track("running the query") as advance:
        names, records = connection.run_once(query, received=lambda _: advance(1))
    fields, arrays, unnamed = [], [], []
    for name, values in zip(names, to_columns(records, len(names)), strict=True):
        held = [value for value in values if isinstance(value, Node)]
        as_ids = any(label in node.labels for node in held for label in nodes.keys)
        if held and not as_ids:
            unnamed.append((name, held[0]))
        arrays.append(_ids_of_nodes(connection, nodes, name, values) if as_ids else to_exact_array(values))
        fields.append(pa.field(name, arrays[-1].type, metadata={"type": "node"} if as_ids else None))
    if unnamed and len(names) - len(unnamed) < _COLUMNS_OF_A_CONTACT:
        raise _unlabelled(*unnamed[0])
    return pa.table(arrays, pa.schema(fields))


def _ids_of_nodes(connection: Connection, nodes: Nodes, column: str, values: Sequence[Any]) -> pa.Array:
    ids: dict[Any, int | str | None] = {None: None}
    for node in values:
        if node is None:
            continue
        if not isinstance(node, Node):
            raise InputError(f'the query\'s column "{column}" mixes nodes with other values; return one kind')
        if node not in ids:
            label = next((label for label in nodes.keys if label in node.labels), None)
            if label is None:
                raise _unlabelled(column, node)
            if nodes.keys[label] not in node:
                raise keyless(nodes, label, node.element_id)
            ids[node] = vertex_id(nodes, label, node[nodes.keys[label]])
    check_unique(connection.read, nodes, set(ids.values()) - {None})
    return to_exact_array([ids[node] for node in values])


def _unlabelled(column: str, node: Node) -> InputError:
    label = min(node.labels, default="LABEL")
    return InputError(
        f'the query\'s column "{column}" holds nodes that no --label names; add --label {label} and its --key'
    )
