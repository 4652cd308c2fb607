"""Neo4j, by URL or through the caller's own Driver."""

import sys
from typing import TYPE_CHECKING

from dbplugin.errors import require

if TYPE_CHECKING:
    from dbplugin.adapter import Access, Adapter

_SCHEMES = tuple(f"{name}{tls}://" for name in ("neo4j", "bolt") for tls in ("", "+s", "+ssc"))


def accepts(target: object) -> bool:
    if isinstance(target, str):
        return target.lower().startswith(_SCHEMES)
    # Whoever holds a Driver has imported its package already.
    return isinstance(target, getattr(sys.modules.get("neo4j"), "Driver", ()))


def connect(target: object, access: "Access") -> "Adapter":
    require("neo4j", "neo4j")
    from .adapter import Neo4jAdapter
    from .connection import Connection

    return Neo4jAdapter(Connection(target, access))
