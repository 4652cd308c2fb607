"""PostgreSQL and SQLite, by SQLAlchemy URL or the caller's Engine."""

import sys

from dbplugin.adapter import Access, Adapter
from dbplugin.errors import require
from dbplugin.model.record import GraphRecord

from ..report import report_sql


def accepts(target: object) -> bool:
    if isinstance(target, str):
        return "://" in target and not target.lower().startswith(("neo4j", "bolt"))
    # Whoever holds one of its objects has imported it.
    sqlalchemy = sys.modules.get("sqlalchemy")
    return sqlalchemy is not None and isinstance(target, sqlalchemy.Engine | sqlalchemy.URL)


def connect(target: object, access: Access) -> Adapter:
    require("sqlalchemy", "sqlalchemy")
    from .opening import open_target

    return open_target(target, access)


def report_query(engine: str, record: GraphRecord, name: str) -> str | None:
    if engine == "sqlite":
        return report_sql(record, name, prefix="tg_")
    return report_sql(record, name, schema="tg.") if engine == "postgresql" else None
