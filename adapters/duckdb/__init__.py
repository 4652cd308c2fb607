"""The DuckDB adapter: a file, ":memory:", or the caller's own connection."""

import os
import sys

from dbplugin.adapter import Access, Adapter


def accepts(target: object) -> bool:
    if isinstance(target, str):
        return "://" not in target
    # Whoever holds a connection has imported the driver.
    driver = sys.modules.get("duckdb")
    return isinstance(target, os.PathLike) or (
        driver is not None and isinstance(target, driver.DuckDBPyConnection)
    )


def connect(target: object, access: Access) -> Adapter:
    from .adapter import DuckDBAdapter
    from .opening import open_session

    return DuckDBAdapter(open_session(target, access))
