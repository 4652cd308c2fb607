"""Neo4j, by URL or through the caller's own Driver."""

import json
import sys

from dbplugin.adapter import Access, Adapter
from dbplugin.errors import require
from dbplugin.model.record import GraphRecord

from ..statements import statement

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
    from .connection import quote

    key = quote(next(iter(record.nodes.keys.values()))) if record.nodes else "id"
    graph = json.dumps(record.name, ensure_ascii=False)  # A JSON string is also a Cypher one.
    return statement("neo4j/report.cypher", name, graph=graph, key=key)
