"""The versions of the stored format, and how a graph's record gets from each to the next.

Format 2 adds travel times, waiting limits, kept columns, calendars and further results. A graph that uses
none of them has the tables of format 1, so an adapter's own migration only adds what the graph lacks.
"""

from collections.abc import Callable
from typing import Any

from dbplugin.errors import DatabaseError

FORMAT_VERSION = 2


def check_format(version: int) -> None:
    if version > FORMAT_VERSION:
        raise DatabaseError(
            f"this database was written in format {version}, and this dbplugin reads up to format "
            f"{FORMAT_VERSION}; upgrade dbplugin"
        )


def migrated(fields: dict[str, Any]) -> dict[str, Any]:
    """A record's JSON fields in today's form. `format` still says how the graph is stored."""
    check_format(fields["format"])
    for version in range(fields["format"], FORMAT_VERSION):
        fields = _TO_NEXT[version](fields)
    return fields


def _from_format_1(fields: dict[str, Any]) -> dict[str, Any]:
    nodes = fields["nodes"]
    return fields | {"nodes": nodes and {"keys": {nodes["label"]: nodes["key"]}}}


_TO_NEXT: dict[int, Callable[[dict[str, Any]], dict[str, Any]]] = {1: _from_format_1}
