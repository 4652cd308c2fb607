"""Removes what `model` and `contacts` wrote, and nothing of the user's."""

import numpy as np

from dbplugin.model.declaration import AsNodes, AsRelationships, OnVertices, Table
from dbplugin.runtime.progress import track

from .connection import cypher
from .contacts import CONTACT, EDGE
from .layout import VERTEX_NODES, Section, label_of, shown_tables
from .model import count_nodes
from .writer import Statements, repeat


def remove(statements: Statements, chosen: list[Section], *, on_user_nodes: bool) -> None:
    shown = shown_tables()
    with track("removing old rows", len(chosen)) as advance:
        for name, key in reversed(chosen):
            table = shown[name]
            match table.shape:
                case AsNodes(label):
                    remove_nodes(statements, label, table.key, key)
                case OnVertices():
                    nulls = dict.fromkeys(table.columns.keys() - {"vertex"})
                    repeat(statements, cypher("removal", "vertex_properties"), nulls=nulls)
                case AsRelationships(kind, nodes_of=None) if on_user_nodes:
                    _remove_anywhere(statements, kind)
                case AsRelationships(kind, nodes_of=nodes_of):
                    _remove_at(statements, kind, nodes_of or VERTEX_NODES)
                case None:
                    for kind in EDGE, CONTACT:
                        repeat(statements, cypher("removal", "contacts", type=kind), since=1)
            advance(1)


def remove_nodes(
    statements: Statements, label: str, column: str | None = None, key: str | None = None
) -> None:
    repeat(statements, cypher("removal", "nodes", label=label), column=column, key=key)


def _remove_at(statements: Statements, kind: str, nodes: Table) -> None:
    """A page of nodes at a time, so that no batch looks through all those that are done."""
    text = cypher("removal", "relationships_at", label=label_of(nodes), type=kind)
    page = statements.batch_rows
    for skip in range(0, count_nodes(statements, nodes), page):
        repeat(statements, text, skip=skip, page=page)


def _remove_anywhere(statements: Statements, kind: str) -> None:
    nodes, degrees = statements.read(cypher("removal", "starts", type=kind))[0]
    batch_of_node = np.cumsum(degrees) // statements.batch_rows
    for batch in np.split(np.array(nodes), np.flatnonzero(np.diff(batch_of_node)) + 1) if nodes else ():
        repeat(statements, cypher("removal", "relationships_from", type=kind), nodes=batch.tolist())
