"""The DuckDB adapter: a file, ":memory:", or the caller's own connection."""

import os
import sys
from typing import Any

from dbplugin.adapter import Access, Adapter
from dbplugin.model.record import GraphRecord

from ..report import report_sql


def accepts(target: object) -> bool:
    if isinstance(target, str):
        return "://" not in target
    return isinstance(target, os.PathLike) or _is_connection(target)


def connect(target: object, access: Access) -> Adapter:
    from .adapter import DuckDBAdapter
    from .opening import open_database

    return DuckDBAdapter(open_database(target, access))


def register(connection: Any) -> bool:
    if not _is_connection(connection):
        return False
    from .adapter import DuckDBAdapter
    from .functions import install

    install(connection, DuckDBAdapter.on)
    return True


def report_query(engine: str, record: GraphRecord, name: str) -> str | None:
    return report_sql(record, name, schema="tg.") if engine == "duckdb" else None


def _is_connection(target: object) -> bool:
    # Whoever holds a connection has imported the driver.
    return isinstance(target, getattr(sys.modules.get("duckdb"), "DuckDBPyConnection", ()))
