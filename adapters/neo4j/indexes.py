"""The indexes, which all graphs share. A write makes those that the database lacks."""

import re

from dbplugin.model.declaration import AsNodes
from dbplugin.model.tables import STORED_RESULTS

from .connection import Connection, cypher, fetch, joined
from .layout import shown_tables

_FIXED = ("tg_catalog", "tg_block", "tg_block_steps", "tg_graph", "tg_edge", "tg_contact")


def create_indexes(connection: Connection) -> None:
    wanted = _statements()
    online = {index["name"] for index in connection.read(cypher("schema", "online"))}
    if missing := [text for name, text in wanted.items() if name not in online]:
        connection.write(lambda opened: [fetch(opened, text) for text in missing])
        connection.read(cypher("schema", "await"), names=list(wanted))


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
