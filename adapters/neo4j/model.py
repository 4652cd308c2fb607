"""The nodes and relationships that people query, made from the stored tables."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa

from dbplugin.errors import DatabaseError
from dbplugin.model.contacts import ContactArrays
from dbplugin.model.record import GraphRecord
from dbplugin.model.tables import OPEN_END
from dbplugin.runtime.progress import track

from . import edges
from .blocks import Shelves
from .connection import cypher
from .values import to_cypher, to_maps
from .writer import Statements, repeat

BATCH_ROWS = 20_000

SHOWN_TABLES = (
    "vertices",
    "contacts",
    "bad_rows",
    "parameters",
    "profile",
    "reach",
    "pcc",
    "pcc_members",
    "closure",
)
"""In the order of writing: nodes come before their relationships."""

_LABELS = {
    "vertices": "TgVertex",
    "bad_rows": "TgBadRow",
    "parameters": "TgParameter",
    "profile": "TgProfileRun",
    "pcc": "TgPcc",
}
_REMOVALS = {"contacts": "remove_edges", "reach": "remove_reach", "pcc_members": "remove_members"}

Section = tuple[str, str | None]
"""A table, and the key of some of its rows or None for all."""


def sections(wanted: Iterable[Section]) -> list[Section]:
    """What to write again so that `wanted` is current, in order: a new node needs new relationships."""
    chosen = set(wanted)
    if ("vertices", None) in chosen:
        return [(table, None) for table in SHOWN_TABLES]
    if ("pcc", None) in chosen:
        chosen.add(("pcc_members", None))
    distinct = [(table, key) for table, key in chosen if key is None or (table, None) not in chosen]
    return [section for table in SHOWN_TABLES for section in distinct if section[0] == table]


def describe(statements: Statements, **properties: Any) -> None:
    statements.write(cypher("model", "describe"), properties=properties)


def remove_nodes(statements: Statements, label: str, key: str | None = None) -> None:
    repeat(statements, cypher("model", "remove_nodes", label=label), BATCH_ROWS, parameter=key)


def remove(statements: Statements, chosen: list[Section], *, on_user_nodes: bool) -> None:
    for table, key in reversed(chosen):
        if table in _LABELS:
            remove_nodes(statements, _LABELS[table], key)
        elif table in _REMOVALS:
            repeat(statements, cypher("model", _REMOVALS[table]), BATCH_ROWS)
        else:
            _remove_closure(statements, "closure_anywhere" if on_user_nodes else "closure_on_vertices")


def _remove_closure(statements: Statements, search: str) -> None:
    nodes, degrees = statements.read(cypher("model", search))[0]
    batch_of_node = np.cumsum(degrees) // BATCH_ROWS
    with track("removing the old closure", len(nodes)) as advance:
        for batch in np.split(np.array(nodes), np.flatnonzero(np.diff(batch_of_node)) + 1) if nodes else ():
            statements.write(cypher("model", "remove_closure"), nodes=batch.tolist())
            advance(len(batch))


class Model:
    """Shows the tables on `shelves`. `user_nodes` gives each vertex's node, if answers attach to those."""

    def __init__(
        self, statements: Statements, record: GraphRecord, shelves: Shelves, user_nodes: Mapping[Any, str]
    ) -> None:
        self._statements = statements
        self._record = record
        self._shelves = shelves
        self._user_nodes = user_nodes
        self._vertex_nodes: dict[Any, str] = {}

    def add(self, table: str, key: str | None = None, *, after: Shelves | None = None) -> None:
        """Show a table, or its rows under a key, or those that are not on `after`."""
        if not self._shelves.rows(table, key):
            return
        if table == "contacts":
            self.add_edges(edges.as_table(self._spans(self._record, self._shelves, 1)))
            return
        writers = {"closure": self._add_closure, "pcc_members": self._add_members, "reach": self._add_reach}
        with track(f"writing {table}", self._shelves.rows(table, key)) as advance:
            for rows in _batches(self._shelves.read(self._statements.read, table, key, after=after)):
                if table in writers:
                    writers[table](rows)
                else:
                    shown = pa.table({"id": rows["vertex"]}) if table == "vertices" else rows
                    add_nodes = cypher("model", "add_nodes", label=_LABELS[table])
                    self._statements.write(add_nodes, rows=to_maps(shown))
                advance(len(rows))

    def edge_changes(self, previous: GraphRecord, earlier: Shelves) -> tuple[pa.Table, pa.Table]:
        """What an append does to the edges, from only the steps that it touches."""
        added = self._shelves.read(self._statements.read, "contacts", after=earlier)
        since = min([previous.steps, *(int(rows["first_step"].to_numpy().min()) for rows in added)])
        return edges.difference(
            self._spans(previous, earlier, since), self._spans(self._record, self._shelves, since)
        )

    def change_edges(self, changed: pa.Table) -> None:
        for rows in _batches([changed]):
            self._link_vertices("change_edges", rows, "last_step", "new_last_step")

    def add_edges(self, added: pa.Table) -> None:
        with track("writing edges", len(added)) as advance:
            for rows in _batches([added]):
                self._link_vertices("add_edges", rows, "step", "last_step")
                advance(len(rows))

    def _spans(self, record: GraphRecord, shelves: Shelves, since: int) -> ContactArrays:
        """With vertices as positions in the sorted ids, so that src < dst holds for the ids too."""
        blocks = self._statements.read(cypher("blocks", "contacts"), first_step=since, last_step=OPEN_END)
        src, dst, first, last = shelves.contacts(blocks, since, OPEN_END)
        position = np.argsort(self._sorted_vertices["number"].to_numpy()).astype(np.int32)
        contacts = ContactArrays(position[src], position[dst], first, last)
        return edges.spans(contacts, record.directed, record.steps)

    def _link_vertices(self, name: str, rows: pa.Table, *columns: str) -> None:
        positions, src, dst = _distinct(rows["src"], rows["dst"])
        nodes = self._nodes_of_vertices(self._sorted_vertices["vertex"].take(positions))
        values = {column: rows[column].to_pylist() for column in columns}
        self._statements.write(cypher("model", name), nodes=nodes, src=src, dst=dst, **values)

    def _add_closure(self, rows: pa.Table) -> None:
        ids, src, dst = _distinct(rows["src"], rows["dst"])
        steps, arrival, departure = _distinct(rows["arrival_step"], rows["departure_step"])
        self._statements.write(
            cypher("model", "add_closure"),
            nodes=self._holders(ids),
            src=src,
            dst=dst,
            steps=steps.to_pylist(),
            times=to_cypher(self._record.timeline.times(steps.to_numpy())),
            arrival=arrival,
            departure=departure,
        )

    def _add_members(self, rows: pa.Table) -> None:
        (ids, src), (pccs, dst) = _distinct(rows["vertex"]), _distinct(rows["pcc"])
        nodes = self._holders(ids) + self._looked_up(self._pcc_nodes, pccs.to_pylist())
        dst = [len(ids) + position for position in dst]
        self._statements.write(cypher("model", "add_members"), nodes=nodes, src=src, dst=dst)

    def _add_reach(self, rows: pa.Table) -> None:
        self._statements.write(cypher("model", "add_reach"), rows=to_maps(rows))

    def _holders(self, ids: pa.Array) -> list[str]:
        """The nodes to which these vertices' answers attach."""
        if self._record.nodes is None:
            return self._nodes_of_vertices(ids)
        return self._looked_up(self._user_nodes, ids.to_pylist())

    def _nodes_of_vertices(self, vertices: pa.Array) -> list[str]:
        ids = to_cypher(vertices)
        if unknown := [vertex for vertex in ids if vertex not in self._vertex_nodes]:
            found = self._statements.read(cypher("model", "vertex_nodes"), ids=unknown)[0]
            self._vertex_nodes.update(zip(*found, strict=True))
        return self._looked_up(self._vertex_nodes, ids)

    def _looked_up(self, nodes: Mapping[Any, str], keys: list[Any]) -> list[str]:
        try:
            return [nodes[key] for key in keys]
        except KeyError as missing:
            raise DatabaseError(
                f'the node for {missing} of graph "{self._record.name}" was deleted meanwhile; '
                "run the command again, or else load the graph with --replace"
            ) from None

    @cached_property
    def _pcc_nodes(self) -> dict[int, str]:
        return dict(zip(*self._statements.read(cypher("model", "pcc_nodes"))[0], strict=True))

    @cached_property
    def _sorted_vertices(self) -> pa.Table:
        return pa.concat_tables(self._shelves.read(self._statements.read, "vertices")).sort_by("vertex")


def _batches(tables: Iterable[pa.Table]) -> Iterator[pa.Table]:
    return (rows.slice(start, BATCH_ROWS) for rows in tables for start in range(0, len(rows), BATCH_ROWS))


def _distinct(*columns: pa.ChunkedArray) -> tuple[Any, ...]:
    """The distinct values of these columns, and then each column as positions among them."""
    encoded = pa.concat_arrays([chunk for column in columns for chunk in column.chunks]).dictionary_encode()
    return encoded.dictionary, *encoded.indices.to_numpy().reshape(len(columns), -1).tolist()
