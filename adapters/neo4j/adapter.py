"""`dbplugin.adapter.Adapter` on Neo4j."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa

from dbplugin.errors import InputError
from dbplugin.model.contacts import Combination, ContactArrays, Vertices
from dbplugin.model.declaration import Part
from dbplugin.model.formats import check_format
from dbplugin.model.lookup import Lookup
from dbplugin.model.record import GraphRecord
from dbplugin.model.selection import Selection

from ..names import is_storable
from . import edges, lookups, source
from .blocks import committed_shelves
from .change import Change, changing
from .columns import to_cypher
from .connection import Connection, cypher
from .indexes import create_indexes
from .layout import VERTEX_NODES, label_of
from .values import to_table


class Neo4jAdapter:
    engine = "neo4j"
    closure_row_limit = 5_000_000

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._indexed = False
        self._numbered: tuple[str | None, dict[Any, int]] = (None, {})
        try:
            _, rows = connection.run_once(cypher("catalog", "newest_format"))
            check_format(rows[0]["format"] or 0)
        except BaseException:
            connection.close()
            raise

    def graphs(self) -> list[GraphRecord]:
        return [
            GraphRecord.from_json(text) for (text,) in self._connection.read(cypher("catalog", "records"))
        ]

    def graph(self, name: str) -> GraphRecord | None:
        entry = self._entry(name)
        return GraphRecord.from_json(entry["record"]) if entry and entry["record"] else None

    def create(self, record: GraphRecord, parts: Sequence[Part], previous: GraphRecord | None) -> None:
        with self._changing(record.name, previous) as change:
            change.create(record, parts)

    def append(self, record: GraphRecord, parts: Sequence[Part], previous: GraphRecord) -> None:
        with self._changing(record.name, previous) as change:
            change.append(record, parts)

    def publish(self, record: GraphRecord, parts: Sequence[Part], previous: GraphRecord) -> None:
        with self._changing(record.name, previous) as change:
            change.publish(record, parts)

    def drop(self, record: GraphRecord) -> None:
        with self._changing(record.name, record) as change:
            change.drop()

    def drop_unfinished(self, name: str) -> bool:
        entry = self._entry(name)
        # Without an entry, there may still be the nodes of a graph whose catalog was deleted by hand.
        if entry["record"] if entry else not (is_storable(name) and self._vertex_count(name)):
            return False
        with self._changing(name, None) as change:
            change.drop()
        return True

    def read(self, record: GraphRecord, table: str, key: str | None = None) -> Iterator[pa.RecordBatch]:
        shelves = committed_shelves(record, self._entry(record.name))
        for rows in shelves.read(partial(self._connection.read, graph=record.name), table, key):
            yield from rows.to_batches()

    def contacts(self, record: GraphRecord, first_step: int, last_step: int) -> ContactArrays:
        rows = self._connection.read(
            cypher("blocks", "contacts"), graph=record.name, first_step=first_step, last_step=last_step
        )
        entry = next((row for row in rows if row["record"]), None)
        return committed_shelves(record, entry).contacts(rows, first_step, last_step)

    def window(
        self, record: GraphRecord, first_step: int, last_step: int, combination: Combination
    ) -> tuple[Vertices, Vertices]:
        steps_needed = 1 if combination == "union" else last_step - first_step + 1
        bounds = {"first_step": first_step, "last_step": last_step, "steps_needed": steps_needed}
        (found,) = self._connection.read(cypher("model", "window"), graph=record.name, **bounds)
        if found["record"] and GraphRecord.from_json(found["record"]).revision == record.revision:
            numbers = self._vertex_numbers(record)
            # The model was edited by hand if a vertex is gone, or an end is no vertex.
            if numbers and numbers.keys() >= {*found["src"], *found["dst"]}:
                src, dst = (
                    np.array([numbers[end] for end in found[ends]], np.int32) for ends in ("src", "dst")
                )
                return src, dst
        # The relationships may be half written, or newer than the record. The blocks are always whole.
        contacts = self.contacts(record, first_step, last_step)
        return edges.combine(contacts, record.directed, first_step, last_step, combination)

    def select(self, selection: Selection) -> pa.RecordBatchReader:
        return source.select(self._connection, selection).to_reader()

    def lookup_query(self, record: GraphRecord, lookup: Lookup) -> str:
        return lookups.lookup_query(record, lookup)

    def query(self, text: str, parameters: Sequence[Any] | Mapping[str, Any] | None = None) -> pa.Table:
        if parameters and not isinstance(parameters, Mapping):
            raise InputError("Cypher's parameters have names; pass a dict, and write $name in the query")
        return to_table(*self._connection.run_once(text, dict(parameters or {}), may_write=True))

    def tables(self, record: GraphRecord) -> Mapping[str, Any]:
        raise InputError("Neo4j has no SQL tables; use query() with Cypher, or copy() the graph to DuckDB")

    def unlocked(self) -> AbstractContextManager[None]:
        return nullcontext()

    def close(self) -> None:
        self._connection.close()

    def _vertex_numbers(self, record: GraphRecord) -> dict[Any, int]:
        """The number of each TgVertex's id. None at all if some are gone. The last edition's are kept."""
        edition, numbers = self._numbered
        if edition != record.edition:
            numbers = {}
            intact = self._vertex_count(record.name) == record.vertices
            for rows in self.read(record, "vertices") if intact else ():
                numbers.update(zip(to_cypher(rows["vertex"]), rows["number"].to_pylist(), strict=True))
            self._numbered = record.edition, numbers
        return numbers

    def _vertex_count(self, name: str) -> int:
        text = cypher("model", "count_nodes", label=label_of(VERTEX_NODES))
        count: int = self._connection.read(text, graph=name)[0]["count"]
        return count

    def _entry(self, name: str) -> Any:
        if not is_storable(name):
            return None
        return next(iter(self._connection.read(cypher("catalog", "entry"), graph=name)), None)

    def _changing(self, name: str, previous: GraphRecord | None) -> AbstractContextManager[Change]:
        if not self._indexed:
            create_indexes(self._connection)
            self._indexed = True
        return changing(self._connection, name, previous)
