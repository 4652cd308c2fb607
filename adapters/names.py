"""What every adapter knows about the names of graphs and columns."""

import re

from dbplugin.errors import InputError

_UNSTORABLE = re.compile("[\\0\\ud800-\\udfff]")
_ID_COLUMNS = ("vertex", "src", "dst", "witness_src", "witness_dst")


def is_storable(graph: object) -> bool:
    return isinstance(graph, str) and not _UNSTORABLE.search(graph)


def check_storable(graph: str) -> None:
    if not is_storable(graph):
        raise InputError(f"the database cannot hold the name {graph!r}; choose one of ordinary characters")


def holds_ids(table: str, column: str) -> bool:
    """Whether a column holds the user's vertex ids. Those of `contacts` hold vertex numbers."""
    return table != "contacts" and column in _ID_COLUMNS
