"""Which of the user's own nodes a write attaches answers to, and what the user is told about it."""

from typing import Any

from dbplugin.errors import InputError
from dbplugin.model.declaration import AsRelationships
from dbplugin.model.record import GraphRecord, Nodes
from dbplugin.runtime.progress import log

from .blocks import Shelves
from .connection import Read
from .layout import shown_tables, vertex_ends
from .nodes import find_nodes, no_node_for


def attached_nodes(record: GraphRecord | None) -> Nodes | None:
    return record.nodes if record and record.nodes and record.nodes.attached else None


def attached_types(shelves: Shelves) -> dict[str, str]:
    """The type of relationship of each table that has rows which attach to vertices."""
    return {
        name: table.shape.type
        for name, table in shown_tables().items()
        if isinstance(table.shape, AsRelationships) and vertex_ends(table) and shelves.rows(name)
    }


def vertex_ids(read: Read, shelves: Shelves, after: Shelves | None = None) -> list[Any]:
    return [one for rows in shelves.read(read, "vertices", after=after) for one in rows["vertex"].to_pylist()]


def user_nodes(read: Read, nodes: Nodes, ids: list[Any], earlier: Shelves | None) -> dict[Any, str]:
    """Each vertex's node. One that is on `earlier` had a node, which the user is free to delete."""
    found = find_nodes(read, nodes, ids)
    if missing := [vertex for vertex in ids if vertex not in found]:
        had_one = set(vertex_ids(read, earlier)) if earlier else set()
        for vertex in missing:
            if vertex not in had_one:
                raise InputError(
                    f"{no_node_for(nodes, vertex)}, so answers cannot attach to it; "
                    "create that node, load the graph without that vertex, or pass --no-attach"
                )
        log.warning(
            "%s any more%s. Such a vertex gets no relationships, but journeys still pass through it; "
            "to take it out of the graph, load it again with --replace, or watch it with --mirror",
            no_node_for(nodes, missing[0]),
            f", and {len(missing) - 1:,} more nodes are gone" if missing[1:] else "",
        )
    return found


def tell_of_attaching(record: GraphRecord, old: Shelves, new: Shelves, previous: GraphRecord | None) -> None:
    """When the graph is made, while there is still a choice, and when a type of relationship first comes."""
    first = attached_nodes(previous) is None
    types = [kind for name, kind in attached_types(new).items() if first or not old.rows(name)]
    if (nodes := attached_nodes(record)) and (first or types):
        log.info(
            "%s your own %s nodes: a pattern without a type, as in shortestPath, follows these relationships "
            "too, and deleting a node takes DETACH DELETE; load with --no-attach to keep answers apart",
            f"attached {' and '.join(types)} to" if types else "analyze will attach its answers to",
            " and ".join(f'"{label}"' for label in nodes.keys),
        )
