"""The routines that answer lookups inside a SQL database."""

from dbplugin.errors import InputError
from dbplugin.model.lookup import Lookup
from dbplugin.model.record import GraphRecord

from .graph_sql import GraphSql
from .statements import statement

ROUTINES = {
    "duckdb": {
        "window": "The edges of the steps first_step..last_step, and in how many of them each is present",
        "reachable": "The earliest arrival at each vertex that source reaches within first_step..last_step",
    },
}
"""For each engine, the comment of each routine by what follows `G_` in its name."""


def routine(short: str, name: str, graph: GraphSql) -> str:
    """The statement that creates or replaces a routine, under this quoted name."""
    return statement("duckdb/macros.sql", short, name=name, **graph.slots)


def lookup_query(engine: str, record: GraphRecord, lookup: Lookup) -> str:
    raise InputError(f"{engine} has no statement for this lookup; leave out --show-query")
