"""The contract between the core and a database, and how an implementation is found.

An entry point in the group `dbplugin.adapters` names a module that imports no driver, and has:

    accepts(target) -> bool         for its own URL schemes and connections only
    connect(target, access) -> Adapter
    register(connection) -> bool    optional: add the SQL functions, if the connection is this engine's
    report_query(engine, record, name) -> str | None    optional: a figure's query, if it is this engine
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cache
from importlib.metadata import entry_points
from types import ModuleType
from typing import Any, Protocol

import pyarrow as pa

from dbplugin.errors import DatabaseError, InputError
from dbplugin.model.contacts import Combination, ContactArrays, Vertices
from dbplugin.model.declaration import Part
from dbplugin.model.lookup import Lookup
from dbplugin.model.record import GraphRecord
from dbplugin.model.selection import Selection


@dataclass(frozen=True)
class Access:
    """How to open a database."""

    read_only: bool = False
    create: bool = True
    """Whether a missing file is created. Never so when `read_only`."""
    database: str | None = None
    """Which database of a Neo4j server."""
    memory: int | None = None
    """The user's budget in bytes, for an engine that runs in this process."""


class Adapter(Protocol):
    """Stores the tables of `results.TABLES` for each graph, and shows them as views or relationships.

    Every write is whole or absent. It takes the record that the caller last saw, and raises
    `changed_meanwhile` if the stored revision is another. Only `dbplugin.errors` leave an adapter.
    A graph in an older format is read as it is, and its first write brings it up to date.
    """

    engine: str
    """duckdb, neo4j, postgresql or sqlite."""
    closure_row_limit: int
    """The most closure rows that `analyze` writes unless forced."""

    def graphs(self) -> list[GraphRecord]:
        """Every graph, by name."""

    def graph(self, name: str) -> GraphRecord | None: ...

    def create(self, record: GraphRecord, parts: Sequence[Part], previous: GraphRecord | None) -> None:
        """Store a graph, in place of `previous` if given. A table without a part starts empty."""

    def append(self, record: GraphRecord, parts: Sequence[Part], previous: GraphRecord) -> None:
        """Add rows to the input tables. The results stay as they are."""

    def publish(self, record: GraphRecord, parts: Sequence[Part], previous: GraphRecord) -> None:
        """Replace result tables, or their rows under a key."""

    def drop(self, record: GraphRecord) -> None:
        """Remove what was created for this graph, and nothing else."""

    def drop_unfinished(self, name: str) -> bool:
        """Remove what a graph's interrupted first `create` left unlisted, and say whether there was any."""

    def read(self, record: GraphRecord, table: str, key: str | None = None) -> Iterator[pa.RecordBatch]:
        """A stored table, or its rows under a key, in any order. One that was never made has no rows."""

    def contacts(self, record: GraphRecord, first_step: int, last_step: int) -> ContactArrays:
        """In one query, the stored contacts present in any of these steps: uncut, in any order.

        Self-loops may be left out.
        """

    def window(
        self, record: GraphRecord, first_step: int, last_step: int, combination: Combination
    ) -> tuple[Vertices, Vertices]:
        """In one query, the distinct edges present in any or all of these steps, as vertex numbers.

        An undirected edge comes once, and a self-loop never.
        """

    def select(self, selection: Selection) -> pa.RecordBatchReader:
        """The user's rows, in their own types. A UUID column is text with the metadata {"type": "uuid"}."""

    def lookup_query(self, record: GraphRecord, lookup: Lookup) -> str:
        """The one statement that answers a lookup in the engine's own client, with the values written in."""

    def query(self, text: str, parameters: Sequence[Any] | Mapping[str, Any] | None = None) -> pa.Table:
        """Run the user's SQL or Cypher."""

    def tables(self, record: GraphRecord) -> Mapping[str, Any]:
        """The views as SQLAlchemy tables, by short name ("edges", "closure", …)."""

    def unlocked(self) -> AbstractContextManager[None]:
        """Surrounds long work, during which the database is held only to read and to write."""

    def close(self) -> None:
        """Release what the adapter opened. A connection of the caller's own stays open."""


def changed_meanwhile(name: str) -> DatabaseError:
    return DatabaseError(f'graph "{name}" was changed by another writer meanwhile; run the command again')


def open_adapter(target: object, access: Access) -> Adapter:
    """Open a path, URL or connection with the adapter that accepts it."""
    for module in _modules():
        if module.accepts(target):
            adapter: Adapter = module.connect(target, access)
            return adapter
    raise InputError(
        f"{_unclaimed(target)}; pass a DuckDB file, a neo4j://, postgresql:// or sqlite:/// URL, "
        "or your own connection, Driver or Engine for one of those"
    )


def _unclaimed(target: object) -> str:
    """Quotes no more of a URL than its scheme, since the rest may hold a password."""
    url = getattr(target, "url", target)
    text = url if isinstance(url, str) else f"{getattr(url, 'drivername', '')}://"
    if scheme := re.match(r"(\w+)[\w+.-]*://", text):
        return f'"{scheme[1]}" databases are not supported'
    if isinstance(target, str):
        return "the database URL is malformed"
    return f"cannot open this {type(target).__name__} as a database"


def offered(function: str) -> list[Callable[..., Any]]:
    """An optional function, from each adapter's module that has it."""
    return [getattr(module, function) for module in _modules() if hasattr(module, function)]


@cache
def _modules() -> list[ModuleType]:
    return [entry.load() for entry in entry_points(group="dbplugin.adapters")]
