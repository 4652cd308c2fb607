"""The rows of a table, a query or Neo4j relationships in the graph's own database."""

import re
from typing import Any

from dbplugin.adapter import Adapter
from dbplugin.ingest.expressions import mentioned
from dbplugin.ingest.options import SELECTING, LoadOptions
from dbplugin.ingest.sources.frames import Frame
from dbplugin.model.selection import Selection

# A query that may hold a password is not remembered.
_SECRET = re.compile(r"(password|passwd|pwd|secret)\w*\W{0,3}[=:']|://[^/@\s]*:[^@\s]*@", re.IGNORECASE)


class Selected(Frame):
    def __init__(self, adapter: Adapter, options: LoadOptions) -> None:
        reader = adapter.select(_selection(options))
        self.address: dict[str, Any] | None = {"selection": options.given(SELECTING)}
        if _SECRET.search(options.query or ""):
            self.address = None
        super().__init__(selection_name(options.given(SELECTING)), reader.schema, reader)


def selection_name(chosen: dict[str, Any]) -> str:
    if "table" in chosen:
        return f'table "{chosen["table"]}"'
    return f'"{chosen["rel"]}"' if "rel" in chosen else "the query"


def _selection(options: LoadOptions) -> Selection:
    if options.rel is None:
        return Selection(options.table, options.query, options.node_keys)
    properties = [*options.given(("action", "length")).values(), *(options.keep or ())]
    whole = {}
    for role, name in (("time", options.time), ("end", options.end_column)):
        if "," in str(name):
            properties += [part.strip() for part in str(name).split(",")]
        elif name is not None:
            whole[role] = str(name)
    return Selection(
        node_keys=options.node_keys,
        rel=options.rel,
        time=whole.get("time"),
        end=whole.get("end"),
        properties=tuple(dict.fromkeys(map(str, properties))),
        mentioned=() if options.where is None else mentioned(options.where),
    )
