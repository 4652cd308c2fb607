"""The views that every SQL engine shows, and how a user's text is quoted."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import pyarrow as pa

from dbplugin.model import kept_types
from dbplugin.model.declaration import STEP, TIME, Column, Table
from dbplugin.model.formats import FORMAT_VERSION
from dbplugin.model.record import GraphRecord
from dbplugin.model.tables import CONTACTS, STORED_RESULTS
from dbplugin.results import TABLES

from .stored_tables import is_stored


class View(NamedTuple):
    comment: str
    columns: Mapping[str, Column]
    table: Table | None = None
    """That which it shows, if it shows one."""


class ShownColumn(NamedTuple):
    """A view's column for one graph."""

    type: pa.DataType
    is_uuid: bool
    comment: str


GRAPHS = View(
    "One row for each temporal graph",
    {
        "graph": Column("text", "The graph's name, with which its views' names begin"),
        "directed": Column("flag", "Whether a contact is crossed only from src to dst"),
        "strict": Column("flag", "Whether a journey crosses at most one edge in a step"),
        "vertices": Column("integer", "The number of vertices"),
        "steps": Column("integer", "The number of steps, empty ones included"),
        "contacts": Column("integer", "The number of rows kept from the source"),
        "stale": Column(
            "flag", "Whether contacts were added since a stored result; analyze brings it up to date"
        ),
        "origin": Column("text", "The start of step 1, as text"),
        "width": Column("text", "The length of one step, as text"),
        "duration": Column("integer", "The number of steps for which a contact was made to last"),
        "bad_rows": Column("integer", "The number of rows skipped as unreadable"),
        "format_version": Column("integer", "The version of the stored format"),
        "max_wait": Column("integer", "The most steps that a journey waits at a vertex; NULL if any"),
        "travel": Column("flag", "Whether contacts have arrival times of their own"),
        "timezone": Column("text", "The zone of --timezone, if it was given"),
    },
)

VIEWS = {
    "steps": View("Every step, empty ones included", {"step": STEP, "time": TIME}),
    "edges": View(
        "The distinct edges of each step; an undirected edge comes once, with src < dst",
        {
            "step": STEP,
            "time": TIME,
            "src": Column("vertex", "The tail of the edge, or its smaller end if undirected"),
            "dst": Column("vertex", "The head of the edge, or its larger end if undirected"),
        },
    ),
} | {
    table.name: View(table.view, table.view_columns or table.columns, table)
    for table in (*TABLES.values(), STORED_RESULTS)
    if table.view
}
"""A graph's views, by what follows `G_` in their names."""


def views_on(engine: str) -> dict[str, View]:
    return {short: view for short, view in VIEWS.items() if not view.table or is_stored(view.table, engine)}


def shown_columns(view: View, record: GraphRecord) -> dict[str, ShownColumn]:
    columns = {
        name: ShownColumn(
            column.arrow_type(record),
            column.kind == "vertex" and record.vertex_type == "uuid",
            column.comment,
        )
        for name, column in view.columns.items()
    }
    for name, kind in record.kept.items() if view.table is CONTACTS else ():
        columns[name] = ShownColumn(kept_types.arrow_type(kind), kind == "uuid", "Kept from the source")
    return columns


def graph_row(record: GraphRecord) -> dict[str, Any]:
    """A graph's row of `GRAPHS`. Origin and width are text, since graphs differ in their time types."""
    origin = record.timeline.times([1]).cast(pa.string())[0].as_py()
    derived = {
        "graph": record.name,
        "origin": re.sub(r"\.0+(?=(Z|[-+]\d+)?$)", "", origin),
        "width": record.timeline.describe(1),
        "format_version": FORMAT_VERSION,
        "travel": record.travels,
        "timezone": record.timeline.zone,
    }
    return {name: derived[name] if name in derived else getattr(record, name) for name in GRAPHS.columns}


def identifier(*names: str) -> str:
    """A name, or the parts of a qualified one, quoted for SQL."""
    return ".".join('"' + name.replace('"', '""') + '"' for name in names)


def column_list(names: Iterable[str]) -> str:
    return ", ".join(map(identifier, names))


def literal(text: str) -> str:
    """Text quoted for SQL, where a statement takes no parameter."""
    return "'" + text.replace("'", "''") + "'"
