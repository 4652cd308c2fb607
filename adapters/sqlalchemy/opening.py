"""From a URL or an Engine to the adapter for its database."""

from contextlib import ExitStack
from pathlib import Path
from typing import Any, cast

from sqlalchemy import URL, Engine, QueuePool, create_engine, make_url
from sqlalchemy.exc import ArgumentError

from dbplugin.adapter import Access, Adapter, open_adapter
from dbplugin.errors import InputError, require

from .adapter import SqlAdapter
from .layout import Layout
from .postgresql_layout import PostgresLayout
from .session import WAIT_SECONDS
from .sqlite_layout import SqliteLayout

_DRIVERS = {"postgresql": ("psycopg", "psycopg2"), "sqlite": ("pysqlite",)}
"""The drivers that work, the default first."""
_LAYOUTS: dict[str, type[Layout]] = {"postgresql": PostgresLayout, "sqlite": SqliteLayout}
_EXAMPLES = "postgresql://USER:PASSWORD@HOST:PORT/DATABASE or sqlite:///FILE"


def open_target(target: object, access: Access) -> Adapter:
    if access.database is not None:
        raise InputError("--database is for Neo4j; leave it out, and name the database in the URL")
    if isinstance(target, Engine):
        if target.url.get_backend_name() == "duckdb":
            return _duckdb_engine(target, access)
        _check_driver(target.name, target.driver)
        return SqlAdapter(target, _LAYOUTS[target.name], access.read_only, owned=False)
    url = _parse(target)
    backend, _, driver = url.drivername.lower().partition("+")
    if backend == "duckdb":
        if url.host or url.query:
            raise InputError("write a DuckDB URL as duckdb:///FILE; for any setting, pass your own Engine")
        return open_adapter(url.database or ":memory:", access)
    backend = "postgresql" if backend == "postgres" else backend
    url = url.set(drivername=f"{backend}+{_check_driver(backend, driver)}")
    try:
        engine = _sqlite_engine(url, access) if backend == "sqlite" else _postgresql_engine(url)
    except InputError:
        raise
    except (ArgumentError, ValueError, TypeError):
        raise _malformed() from None
    return SqlAdapter(engine, _LAYOUTS[backend], access.read_only, owned=True)


def _malformed() -> InputError:
    """Quotes nothing of the URL, since any part of a malformed one may be the password."""
    return InputError(f"the database URL is malformed; write {_EXAMPLES}, with %40 for an @ in a password")


def _parse(target: Any) -> URL:
    try:
        url = make_url(target)
    except (ArgumentError, ValueError):
        raise _malformed() from None
    if "@" in (url.host or ""):
        raise _malformed()
    return url


def _check_driver(backend: str, driver: str) -> str:
    if driver and driver not in _DRIVERS[backend]:
        raise InputError(f'the driver "{driver}" is not supported; use {" or ".join(_DRIVERS[backend])}')
    return driver or _DRIVERS[backend][0]


def _postgresql_engine(url: URL) -> Engine:
    if url.get_driver_name() == "psycopg":
        require("psycopg", "sqlalchemy")
    defaults = {"connect_timeout": str(WAIT_SECONDS), "client_encoding": "utf8"}
    try:
        return create_engine(url.set(query={**defaults, **url.query}), pool_pre_ping=True)
    except ImportError:
        raise InputError("psycopg2 is not installed; start the URL with plain postgresql://") from None


def _sqlite_engine(url: URL, access: Access) -> Engine:
    if url.host:
        raise InputError("a SQLite URL has three slashes before the path: write sqlite:///FILE")
    if url.database in (None, "", ":memory:"):
        # The database lives in its one connection, which threads take in turn.
        shared = {"check_same_thread": False}
        return create_engine(url, poolclass=QueuePool, pool_size=1, max_overflow=0, connect_args=shared)
    # Never mode=ro: a reader must be able to roll back the journal that a killed writer left.
    options = {"uri": "true", "mode": "rwc" if access.create else "rw"}
    if "uri" not in url.query:
        path = Path(url.database or "")
        if not access.create and not path.exists():
            raise InputError(f'there is no database "{path}"; check the path, or load a graph into it first')
        url = url.set(database=path.absolute().as_uri())
    return create_engine(url.set(query={**options, **url.query}))


class _Borrowing:
    """An adapter over a connection that goes back to its pool on closing."""

    def __init__(self, adapter: Adapter, held: ExitStack) -> None:
        self._adapter = adapter
        self.close = held.close

    def __getattr__(self, name: str) -> Any:
        return getattr(self._adapter, name)


def _duckdb_engine(engine: Engine, access: Access) -> Adapter:
    with ExitStack() as held:
        pooled = engine.raw_connection()
        held.callback(pooled.close)
        # The dialect wraps DuckDB's connection; a duplicate is a bare one to the same database.
        connection = held.enter_context(pooled.duplicate())
        adapter = open_adapter(connection, access)
        held.callback(adapter.close)
        return cast(Adapter, _Borrowing(adapter, held.pop_all()))
