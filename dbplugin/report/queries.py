"""The query behind each figure, in the language of the graph's database."""

import json
import re
from importlib import import_module

from dbplugin.model.record import GraphRecord

_VIEWS = ("edges", "parameters", "profile", "reach", "pcc", "pcc_members")
_VIEW_PREFIXES = {"duckdb": ("tg.", ""), "postgresql": ("tg.", ""), "sqlite": ("", "tg_")}


def query(engine: str, record: GraphRecord, name: str) -> str | None:
    """None for an engine whose views are not known here."""
    statement = import_module("dbplugin.adapters.statements").statement
    if engine == "neo4j":
        quote = import_module("dbplugin.adapters.neo4j.connection").quote
        key = quote(record.nodes.key) if record.nodes else "id"
        graph = json.dumps(record.name, ensure_ascii=False)  # A JSON string is also a Cypher one.
        return str(statement("neo4j/report.cypher", name, graph=graph, key=key))
    if engine not in _VIEW_PREFIXES:
        return None
    schema, prefix = _VIEW_PREFIXES[engine]
    views = {view: schema + _readable(f"{prefix}{record.name}_{view}") for view in _VIEWS}
    return str(statement("duckdb/report.sql", name, **views))


def _readable(view: str) -> str:
    """Quoted only where it must be. A view's name ends like no keyword."""
    plain = re.fullmatch("[a-z_][a-z0-9_]*", view)
    return view if plain else str(import_module("dbplugin.adapters.views").identifier(view))
