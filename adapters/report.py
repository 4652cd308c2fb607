"""The SQL behind each figure of the report, written for people to read and paste."""

import re

from dbplugin.model.record import GraphRecord

from .statements import statement
from .views import VIEWS, identifier


def report_sql(record: GraphRecord, name: str, *, schema: str = "", prefix: str = "") -> str:
    views = {view: schema + _readable(f"{prefix}{record.name}_{view}") for view in VIEWS}
    return statement("duckdb/report.sql", name, **views)


def _readable(view: str) -> str:
    """Quoted only where it must be. A view's name ends like no keyword."""
    return view if re.fullmatch("[a-z_][a-z0-9_]*", view) else identifier(view)
