"""One writer at a time for each graph, without a lock that a killed process could leave behind.

A writer puts its name on the graph's TgCatalog node, and each of its transactions first locks that
node and checks the name. A later writer simply takes over, and the earlier one fails at its next turn.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, Protocol, TypeVar

import neo4j
import pyarrow as pa

from dbplugin.adapter import changed_meanwhile
from dbplugin.model.record import GraphRecord, new_token

from .connection import Connection, OpenTransaction, OutOfMemory, cypher, fetch

Result = TypeVar("Result")

BATCH_ROWS = 20_000
_FEWEST_ROWS = 100


class Statements(Protocol):
    """Runs statements about one graph, whose name they get as $graph."""

    graph: str
    batch_rows: int

    def shrink(self) -> bool:
        """After `OutOfMemory`: make batches smaller, and say whether the failed one can be tried again."""

    def read(self, text: str, /, **parameters: Any) -> list[neo4j.Record]: ...

    def write(self, text: str, /, **parameters: Any) -> list[neo4j.Record]: ...


class Transaction:
    """Statements that are committed together."""

    def __init__(self, transaction: OpenTransaction, graph: str) -> None:
        self._transaction = transaction
        self.graph = graph
        self.batch_rows = BATCH_ROWS

    def shrink(self) -> bool:
        return False

    def read(self, text: str, /, **parameters: Any) -> list[neo4j.Record]:
        return fetch(self._transaction, text, graph=self.graph, **parameters)

    write = read


class Writer:
    """Statements that are committed one by one, each exactly once."""

    def __init__(self, connection: Connection, graph: str, previous: GraphRecord | None) -> None:
        self._connection = connection
        self.graph = graph
        self.batch_rows = BATCH_ROWS
        self._name = new_token()
        self._turn = 0
        self.found = connection.write(lambda opened: self._claim(Transaction(opened, graph), previous))
        """The properties of the TgCatalog node before this writer."""

    def shrink(self) -> bool:
        possible = self.batch_rows >= 2 * _FEWEST_ROWS
        if possible:
            self.batch_rows //= 2
        return possible

    def read(self, text: str, /, **parameters: Any) -> list[neo4j.Record]:
        return self._connection.read(text, graph=self.graph, **parameters)

    def write(self, text: str, /, **parameters: Any) -> list[neo4j.Record]:
        return self.together(lambda transaction: transaction.write(text, **parameters))

    def together(self, work: Callable[[Transaction], Result]) -> Result:
        """One transaction. Its number is committed with it, so that a retry knows whether it is done."""
        self._turn += 1
        results: list[Result] = []

        def in_turn(opened: OpenTransaction) -> Result:
            transaction = Transaction(opened, self.graph)
            held = transaction.write(cypher("catalog", "take_turn"), writer=self._name, turn=self._turn)
            if not held:
                raise changed_meanwhile(self.graph)
            if not held[0]["taken"]:
                results.append(work(transaction))
            return results[-1]

        return self._connection.write(in_turn)

    def _claim(self, transaction: Transaction, previous: GraphRecord | None) -> dict[str, Any]:
        entry: dict[str, Any] = transaction.write(cypher("catalog", "lock"))[0]["entry"]
        revision = GraphRecord.from_json(entry["record"]).revision if "record" in entry else None
        if revision != (previous and previous.revision):
            raise changed_meanwhile(self.graph)
        update_catalog(transaction, writer=self._name, turn=0)
        return entry


def update_catalog(statements: Statements, **changes: Any) -> None:
    statements.write(cypher("catalog", "update"), changes=changes)


def in_batches(
    statements: Statements, tables: Iterable[pa.Table], send: Callable[[pa.Table], None]
) -> Iterator[int]:
    """Send the rows in batches that the server has memory for, and yield the size of each."""
    for rows in tables:
        start = 0
        while start < len(rows):
            batch = rows.slice(start, statements.batch_rows)
            with _shrinking(statements):
                send(batch)
                start += len(batch)
                yield len(batch)


def repeat(statements: Statements, text: str, most: int = BATCH_ROWS, /, **parameters: Any) -> None:
    """Run a statement that takes up to $limit things and counts them, until none is left."""
    while True:
        limit = min(most, statements.batch_rows)
        with _shrinking(statements):
            if statements.write(text, limit=limit, **parameters)[0]["count"] < limit:
                return


@contextmanager
def _shrinking(statements: Statements) -> Iterator[None]:
    try:
        yield
    except OutOfMemory:
        if not statements.shrink():
            raise
