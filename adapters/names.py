"""Which names a database can hold."""

import re

from dbplugin.errors import InputError

_UNSTORABLE = re.compile("[\\0\\ud800-\\udfff]")


def is_storable(graph: object) -> bool:
    return isinstance(graph, str) and not _UNSTORABLE.search(graph)


def check_storable(graph: str) -> None:
    if not is_storable(graph):
        raise InputError(f"the database cannot hold the name {graph!r}; choose one of ordinary characters")
