"""The views that every SQL engine shows, their comments, and how a user's text is quoted."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

import pyarrow as pa

from dbplugin.model.formats import FORMAT_VERSION
from dbplugin.model.record import GraphRecord


class View(NamedTuple):
    comment: str
    columns: dict[str, str]
    """Each column in order, with its comment."""


_STEP = "The step, counted from 1"
_TIME = "The start of the step"
_VERTEX = "The vertex's id, as in the source"
_PARAMETER = "The parameter's name"
_PCC = "The component's number within this graph"

GRAPHS = View(
    "One row for each temporal graph",
    {
        "graph": "The graph's name, with which its views' names begin",
        "directed": "Whether a contact is crossed only from src to dst",
        "strict": "Whether a journey crosses at most one edge in a step",
        "vertices": "The number of vertices",
        "steps": "The number of steps, empty ones included",
        "contacts": "The number of rows kept from the source",
        "stale": "Whether contacts were added since a stored result; analyze brings it up to date",
        "origin": "The start of step 1, as text",
        "width": "The length of one step, as text",
        "duration": "The number of steps for which a contact was made to last",
        "bad_rows": "The number of rows skipped as unreadable",
        "format_version": "The version of the stored format",
    },
)

VIEWS = {
    "vertices": View("Every vertex, isolated ones included", {"vertex": _VERTEX}),
    "steps": View("Every step, empty ones included", {"step": _STEP, "time": _TIME}),
    "edges": View(
        "The distinct edges of each step; an undirected edge comes once, with src < dst",
        {
            "step": _STEP,
            "time": _TIME,
            "src": "The tail of the edge, or its smaller end if undirected",
            "dst": "The head of the edge, or its larger end if undirected",
        },
    ),
    "parameters": View(
        "Each analysed parameter, with two vertices and a window that show why it is not better",
        {
            "parameter": _PARAMETER,
            "value": "Its value in steps; NULL if no window has the property",
            "witness_src": "The first vertex of a pair for which the property fails",
            "witness_dst": "The second vertex of that pair",
            "witness_first_step": "The first step of the window in which it fails",
            "witness_last_step": "The last step of that window",
            "method": "The algorithm that found the value",
            "compositions": "The number of compositions that it took",
            "tests": "The number of tests that it took",
        },
    ),
    "profile": View(
        "For each parameter and step, the best window that ends at that step",
        {
            "parameter": _PARAMETER,
            "step": _STEP,
            "time": _TIME,
            "value": "The longest passing window for interval_connectivity (0 if none), "
            "otherwise the shortest (NULL if none), in steps",
        },
    ),
    "closure": View(
        "Every ordered pair of distinct vertices that a journey joins",
        {
            "src": "The vertex that the journey leaves",
            "dst": "The vertex that it reaches",
            "arrival_step": "The earliest step at which a journey from src arrives at dst",
            "departure_step": "The latest step at which a journey to dst leaves src",
            "arrival_time": "The start of arrival_step",
            "departure_time": "The start of departure_step",
        },
    ),
    "reach": View(
        "How many other vertices each vertex is joined to by journeys",
        {
            "vertex": _VERTEX,
            "reaches": "The number of other vertices that it has a journey to",
            "reached_by": "The number of other vertices that have a journey to it",
        },
    ),
    "pcc": View(
        "Persistent connected components: vertices that stay connected through consecutive steps",
        {
            "pcc": _PCC,
            "size": "The number of its vertices",
            "length": "The number of steps for which it lasts",
            "first_step": "Its first step",
            "last_step": "Its last step",
            "first_time": "The start of first_step",
            "last_time": "The start of last_step",
            "dominant": "Whether it is on the Pareto front of size and length",
            "duration": "Its length in real time",
        },
    ),
    "pcc_members": View(
        "The vertices of each persistent connected component", {"pcc": _PCC, "vertex": _VERTEX}
    ),
    "bad_rows": View(
        "The rows that --skip-bad-rows left out",
        {
            "source": "The file, table or query that held the row",
            "line": "Its line or row number there",
            "cause": "Why it could not be read",
            "text": "The row as it was written",
        },
    ),
}
"""A graph's views, by what follows `G_` in their names."""


def graph_row(record: GraphRecord) -> dict[str, Any]:
    """A graph's row of `GRAPHS`. Origin and width are text, since graphs differ in their time types."""
    origin = record.timeline.times([1]).cast(pa.string())[0].as_py()
    derived = {
        "graph": record.name,
        "origin": re.sub(r"\.0+(?=Z?$)", "", origin),
        "width": record.timeline.describe(1),
        "format_version": FORMAT_VERSION,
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
