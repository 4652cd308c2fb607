"""PostgreSQL and SQLite, by SQLAlchemy URL or the caller's Engine."""

import re
import sys

from dbplugin.adapter import Access, Adapter
from dbplugin.errors import require
from dbplugin.model.record import GraphRecord

from ..report import report_sql

# A driver may follow a "+".
_OWN_URL = re.compile(r"(postgresql|postgres|sqlite|duckdb)(\+\w*)?://", re.IGNORECASE)


def accepts(target: object) -> bool:
    # Whoever holds one of its objects has imported it.
    sqlalchemy = sys.modules.get("sqlalchemy")
    if sqlalchemy is not None and isinstance(target, sqlalchemy.Engine | sqlalchemy.URL):
        target = f"{getattr(target, 'url', target).drivername}://"
    return isinstance(target, str) and _OWN_URL.match(target) is not None


def connect(target: object, access: Access) -> Adapter:
    require("sqlalchemy", "sqlalchemy")
    from .opening import open_target

    return open_target(target, access)


def report_query(engine: str, record: GraphRecord, name: str) -> str | None:
    if engine == "sqlite":
        return report_sql(record, name, prefix="tg_")
    return report_sql(record, name, schema="tg.") if engine == "postgresql" else None
