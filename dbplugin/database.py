"""A database that holds graphs."""

import io
import json
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Self

import pyarrow as pa
import pyarrow.json

from dbplugin.adapter import Access, Adapter, open_adapter
from dbplugin.errors import InputError
from dbplugin.model.declaration import Part
from dbplugin.model.record import GraphRecord
from dbplugin.results import RESULTS, TABLES
from dbplugin.runtime.cluster import ClusterWorkers
from dbplugin.runtime.progress import track
from dbplugin.runtime.workers import DEFAULT_MEMORY, Workers, parse_memory
from dbplugin.stored import StoredGraph, find_record, writing

if TYPE_CHECKING:
    from dbplugin.graph import Graph


class Database:
    """Made by `connect`. Use it as a context manager, or call `close`."""

    def __init__(self, adapter: Adapter, workers: Workers) -> None:
        self._adapter = adapter
        self._workers = workers

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._workers.close()
        self._adapter.close()

    def load(self, name: str, source: Any = None, **options: Any) -> "Graph":
        """Store a graph from files, a DataFrame, an Arrow table, NetworkX graphs, or `table=` or `query=`.

        The options are those of `dbplugin load`, with `_` for `-`, and `from_` for `--from`.
        """
        load_into(self, name, source, options)
        return self.graph(name)

    def derive(self, name: str, new: str, **options: Any) -> "Graph":
        """Store the rows of graph `name` again as `new`, with other choices."""
        from dbplugin import ingest

        with writing(), track("deriving"):
            ingest.derive(
                self._adapter, find_record(self._adapter, name), new, ingest.LoadOptions.of(options)
            )
        return self.graph(new)

    def catch_up(self, name: str, *, mirror: bool = False) -> int:
        """Read a graph's file, table or query again, append the rows that are new, and count them.

        Stored rows that are gone from the source stay, with a warning. With `mirror` they go, and the graph
        is what a load of the source would make.
        """
        from dbplugin import ingest

        with writing(), track("catching up"):
            target = ingest.Target(self._adapter, find_record(self._adapter, name), TABLES)
            return ingest.catch_up(target, mirror=mirror)

    def graph(self, name: str) -> "Graph":
        from dbplugin.graph import Graph

        return Graph(StoredGraph(self._adapter, name), self._workers)

    def graphs(self) -> pa.Table:
        """A row for each graph, as in `tg.graphs`."""
        facts = {
            "directed": "bool",
            "strict": "bool",
            "vertices": "int64",
            "steps": "int64",
            "contacts": "int64",
        }
        columns = pa.schema({"graph": "string", **facts, "stale": "bool"})
        rows = (
            {"graph": record.name} | {name: getattr(record, name) for name in columns.names[1:]}
            for record in self._adapter.graphs()
        )
        # Through JSON, as `pa.array` would import pandas and double the time that `list` takes.
        lines = io.BytesIO("".join(f"{json.dumps(row)}\n" for row in rows).encode() + b"\n")
        return pyarrow.json.read_json(lines, parse_options=pyarrow.json.ParseOptions(explicit_schema=columns))

    def drop(self, name: str) -> None:
        """Remove a graph and its answers. The user's own tables and nodes stay."""
        with writing(), track("dropping"):
            if not self._adapter.drop_unfinished(name):
                self._adapter.drop(find_record(self._adapter, name))

    def copy(self, name: str, other: "Database", *, replace: bool = False) -> "Graph":
        """Store a graph and its answers in another database, on any engine."""
        from dbplugin.ingest.pipeline.load_history import LoadHistory

        if not isinstance(other, Database):
            raise InputError("copy takes the other database itself; pass what dbplugin.connect() returns")
        record, previous = find_record(self._adapter, name), other._adapter.graph(name)
        if previous is not None and previous.revision == record.revision:
            raise InputError(f'graph "{name}" cannot be copied onto itself; name another database')
        if previous is not None and not replace:
            raise InputError(f'the other database already has a graph "{name}"; pass --replace')
        engines = {self._adapter.engine, other._adapter.engine}
        left = {one.name: one for one in RESULTS.values() if one.engines and not engines <= set(one.engines)}
        left_tables = {table.name for one in left.values() for table in one.tables}
        results = {result: stored for result, stored in record.results.items() if result not in left}
        parts = [
            Part(table, self._adapter.read(record, table)) for table in TABLES if table not in left_tables
        ]
        moved = record.revised(
            nodes=None, results=results, source=LoadHistory.of(record).elsewhere().stored()
        )
        with writing(), track("copying"):
            other._adapter.create(moved, parts, previous)
        return other.graph(name)

    def query(self, text: str, parameters: Sequence[Any] | Mapping[str, Any] | None = None) -> pa.Table:
        """Run SQL, or Cypher on Neo4j. On DuckDB it has the functions of `register`."""
        return self._adapter.query(text, parameters)


def load_into(database: Database, name: str, source: Any, options: Mapping[str, Any]) -> GraphRecord:
    """`Database.load` for the command line. It needs no `Graph`, whose algorithms take a second to import."""
    from dbplugin import ingest

    with writing(), track("loading"):
        return ingest.load(database._adapter, name, source, ingest.LoadOptions.of(options), TABLES)


def connect(
    target: Any,
    *,
    read_only: bool = False,
    create: bool = True,
    database: str | None = None,
    memory: int | str | None = None,
    threads: int | None = None,
    scheduler: Any = None,
) -> Database:
    """Open a DuckDB file, a Neo4j or SQLAlchemy URL, or the caller's own connection, Driver or Engine.

    `database` picks a database of a Neo4j server. `memory` ("2GB") sizes blocks and caches. Heavy work
    runs on `threads` (all cores by default), or on the Dask `scheduler`: an address or a Client.
    """
    budget = None if memory is None else parse_memory(memory)
    if scheduler is None:
        workers = Workers(threads, budget or DEFAULT_MEMORY)
    elif threads is None:
        workers = ClusterWorkers(scheduler, budget or DEFAULT_MEMORY)
    else:
        raise InputError("--threads and --scheduler exclude each other; a cluster uses its workers' threads")
    try:
        adapter = open_adapter(target, Access(read_only, create and not read_only, database, budget))
    except BaseException:
        workers.close()
        raise
    return Database(adapter, workers)
