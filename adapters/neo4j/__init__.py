"""Neo4j, by URL or through the caller's own Driver."""

import sys

from dbplugin.adapter import Access, Adapter
from dbplugin.errors import require
from dbplugin.model.record import GraphRecord, Nodes

_SCHEMES = tuple(f"{name}{tls}://" for name in ("neo4j", "bolt") for tls in ("", "+s", "+ssc"))


def accepts(target: object) -> bool:
    if isinstance(target, str):
        return target.lower().startswith(_SCHEMES)
    # Whoever holds a Driver has imported its package already.
    return isinstance(target, getattr(sys.modules.get("neo4j"), "Driver", ()))


def connect(target: object, access: Access) -> Adapter:
    require("neo4j", "neo4j")
    from .adapter import Neo4jAdapter
    from .connection import Connection

    return Neo4jAdapter(Connection(target, access))


def report_query(engine: str, record: GraphRecord, name: str) -> str | None:
    if engine != "neo4j":
        return None
    from .connection import cypher, text_literal
    from .nodes import vertex_of

    nodes = record.nodes if record.nodes and record.nodes.attached else None
    vertex = vertex_of(nodes or Nodes({"TgVertex": "id"}), "v")
    return cypher("report", name, graph=text_literal(record.name), vertex=vertex)
