"""The indexes, which all graphs share. A write makes those that the database lacks."""

import re
from collections.abc import Iterable

from dbplugin.model.declaration import AsNodes
from dbplugin.model.tables import STORED_RESULTS
from dbplugin.runtime.progress import track

from .connection import Connection, cypher, fetch, joined
from .layout import shown_tables

_FIXED = ("tg_catalog", "tg_block", "tg_block_steps", "tg_graph", "tg_edge", "tg_contact")


def create_indexes(connection: Connection) -> None:
    wanted = _statements()
    states = _states(connection, wanted)
    if failed := [name for name, state in states.items() if state == "FAILED"]:
        # As after a full disk. Neo4j never tries such an index again by itself.
        connection.write(lambda opened: [fetch(opened, cypher("schema", "drop", name=one)) for one in failed])
    if missing := [text for name, text in wanted.items() if states.get(name) != "ONLINE"]:
        with track("creating indexes"):
            connection.write(lambda opened: [fetch(opened, text) for text in missing])
            # None is made where the user has the same index under another name.
            connection.read(cypher("schema", "await"), names=list(_states(connection, wanted)))


def _states(connection: Connection, names: Iterable[str]) -> dict[str, str]:
    return dict(map(tuple, connection.read(cypher("schema", "states"), names=list(names))))


def _statements() -> dict[str, str]:
    """By the index's name. That of `TgProfileRun` is tg_profile_run, followed by any further columns."""
    statements: dict[str, str] = {name: cypher("schema", name) for name in _FIXED}
    for table in (*shown_tables().values(), STORED_RESULTS):
        if isinstance(table.shape, AsNodes):
            label = table.shape.label
            for columns in ((), *table.shape.indexes):
                name = "_".join([re.sub("(?<=.)(?=[A-Z])", "_", label).lower(), *columns])
                properties = joined(cypher("schema", "property", name=one) for one in ("graph", *columns))
                statements[name] = cypher("schema", "on_nodes", name=name, label=label, properties=properties)
    return statements
