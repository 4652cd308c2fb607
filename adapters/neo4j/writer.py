"""One writer at a time for each graph, without a lock that a killed process could leave behind.

A writer puts its name on the graph's TgCatalog node, and each of its transactions first locks that
node and checks the name. A later writer simply takes over, and the earlier one fails at its next turn.
"""

from collections.abc import Callable
from typing import Any, Protocol, TypeVar

import neo4j

from dbplugin.adapter import changed_meanwhile
from dbplugin.model.record import GraphRecord, new_token

from .connection import Connection, cypher, fetch

Result = TypeVar("Result")

_INDEXES = (
    "tg_catalog",
    "tg_block",
    "tg_block_steps",
    "tg_graph",
    "tg_vertex",
    "tg_vertex_id",
    "tg_edge",
    "tg_parameter",
    "tg_profile_run",
    "tg_pcc",
    "tg_bad_row",
)


class Statements(Protocol):
    """Runs statements about one graph, whose name they get as $graph."""

    def read(self, text: str, /, **parameters: Any) -> list[neo4j.Record]: ...

    def write(self, text: str, /, **parameters: Any) -> list[neo4j.Record]: ...


class Transaction:
    """Statements that are committed together."""

    def __init__(self, transaction: neo4j.ManagedTransaction, graph: str) -> None:
        self._transaction = transaction
        self._graph = graph

    def read(self, text: str, /, **parameters: Any) -> list[neo4j.Record]:
        return fetch(self._transaction, text, graph=self._graph, **parameters)

    write = read


class Writer:
    """Statements that are committed one by one, each exactly once."""

    def __init__(self, connection: Connection, graph: str, previous: GraphRecord | None) -> None:
        self._connection = connection
        self._graph = graph
        self._name = new_token()
        self._turn = 0
        self.found = connection.write(lambda opened: self._claim(Transaction(opened, graph), previous))
        """The properties of the TgCatalog node before this writer."""

    def read(self, text: str, /, **parameters: Any) -> list[neo4j.Record]:
        return self._connection.read(text, graph=self._graph, **parameters)

    def write(self, text: str, /, **parameters: Any) -> list[neo4j.Record]:
        return self.together(lambda transaction: transaction.write(text, **parameters))

    def together(self, work: Callable[[Transaction], Result]) -> Result:
        """One transaction. Its number is committed with it, so that a retry knows whether it is done."""
        self._turn += 1
        results: list[Result] = []

        def in_turn(opened: neo4j.ManagedTransaction) -> Result:
            transaction = Transaction(opened, self._graph)
            held = transaction.write(cypher("catalog", "take_turn"), writer=self._name, turn=self._turn)
            if not held:
                raise changed_meanwhile(self._graph)
            if not held[0]["taken"]:
                results.append(work(transaction))
            return results[-1]

        return self._connection.write(in_turn)

    def _claim(self, transaction: Transaction, previous: GraphRecord | None) -> dict[str, Any]:
        entry: dict[str, Any] = transaction.write(cypher("catalog", "lock"))[0]["entry"]
        revision = GraphRecord.from_json(entry["record"]).revision if "record" in entry else None
        if revision != (previous and previous.revision):
            raise changed_meanwhile(self._graph)
        update_catalog(transaction, writer=self._name, turn=0)
        return entry


def update_catalog(statements: Statements, **changes: Any) -> None:
    statements.write(cypher("catalog", "update"), changes=changes)


def repeat(statements: Statements, text: str, limit: int, **parameters: Any) -> None:
    """Run a statement that takes up to $limit things and counts them, until none is left."""
    count = limit
    while count == limit:
        count = statements.write(text, limit=limit, **parameters)[0]["count"]


def create_indexes(connection: Connection) -> None:
    online = {index["name"] for index in connection.read(cypher("schema", "online"))}
    missing = [name for name in _INDEXES if name not in online]
    if missing:
        connection.write(lambda opened: [fetch(opened, cypher("schema", name)) for name in missing])
        connection.read(cypher("schema", "await"), names=list(_INDEXES))
