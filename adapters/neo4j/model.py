"""Writes the nodes and relationships that people query, each table in its declared shape."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from dbplugin.errors import DatabaseError
from dbplugin.model.declaration import AsNodes, AsRelationships, Column, OnVertices, Table
from dbplugin.runtime.progress import track

from .columns import as_properties, distinct, to_cypher
from .connection import cypher
from .layout import VERTEX_NODES, identity_of, label_of, links_to, vertex_ends
from .writer import Statements, in_batches


class Model:
    """`user_nodes` gives the node of each vertex that still has one, if answers attach to those."""

    def __init__(self, statements: Statements, user_nodes: Mapping[Any, str] | None = None) -> None:
        self._statements = statements
        self._user_nodes = user_nodes
        self._known_nodes: dict[Table, dict[Any, str]] = defaultdict(dict)

    def add(self, table: Table, rows: Iterable[pa.Table], count: int) -> None:
        writers = {AsNodes: self._add_nodes, OnVertices: self._add_to_vertices, AsRelationships: self._link}
        assert table.shape is not None
        self.write(f"writing {table.name}", rows, count, partial(writers[type(table.shape)], table))

    def write(
        self, title: str, rows: Iterable[pa.Table], count: int, send: Callable[[pa.Table], None]
    ) -> None:
        if count:
            with track(title, count) as advance:
                for sent in in_batches(self._statements, rows, send):
                    advance(sent)

    def link_vertices(self, kind: str, declared: Mapping[str, Column], rows: pa.Table) -> None:
        """Relationships between the TgVertex nodes of the columns src and dst."""
        self._add_relationships(kind, self.vertex_pairs(rows), rows.drop_columns(["src", "dst"]), declared)

    def vertex_pairs(self, rows: pa.Table) -> dict[str, Any]:
        """The parameters that give each row's two TgVertex nodes."""
        ids, src, dst = distinct(rows["src"], rows["dst"])
        return {"nodes": self._nodes(VERTEX_NODES, ids), "src": src, "dst": dst}

    def _add_nodes(self, table: Table, rows: pa.Table) -> None:
        if table is VERTEX_NODES:
            rows = pa.table({"id": rows["vertex"]})
        linked = table is VERTEX_NODES or bool(links_to(table))
        slots, parameters = as_properties(rows, table.columns)
        text = cypher("model", "add_nodes", label=label_of(table), **slots)
        (added,) = self._statements.write(text, linked=linked, **parameters)
        if linked:
            self._known_nodes[table].update(zip(to_cypher(rows.column(0)), added["nodes"], strict=True))

    def _add_to_vertices(self, table: Table, rows: pa.Table) -> None:
        slots, parameters = as_properties(rows.drop_columns("vertex"), table.columns)
        text = cypher("model", "add_to_vertices", **slots)
        self._statements.write(text, ids=to_cypher(rows["vertex"]), **parameters)

    def _link(self, table: Table, rows: pa.Table) -> None:
        shape, of_vertices = table.shape, vertex_ends(table)
        assert isinstance(shape, AsRelationships)
        rows = self._attachable(rows, of_vertices)
        if not len(rows):
            return
        ends = shape.start, shape.end
        nodes: list[str] = []
        positions = {}
        for names in of_vertices, [end for end in ends if end not in of_vertices]:
            if names:
                values, *columns = distinct(*(rows[name] for name in names))
                for name, column in zip(names, columns, strict=True):
                    positions[name] = [len(nodes) + at for at in column] if nodes else column
                nodes += (
                    self._holders(values) if names is of_vertices else self._nodes(shape.nodes_of, values)
                )
        pairs = {"nodes": nodes, "src": positions[shape.start], "dst": positions[shape.end]}
        self._add_relationships(shape.type, pairs, rows.drop_columns(list(ends)), table.columns)

    def _add_relationships(
        self, kind: str, pairs: dict[str, Any], rows: pa.Table, declared: Mapping[str, Column]
    ) -> None:
        slots, parameters = as_properties(rows, declared)
        text = cypher("model", "add_relationships", type=kind, **slots)
        self._statements.write(text, **pairs, **parameters)

    def _attachable(self, rows: pa.Table, ends: list[str]) -> pa.Table:
        """Without the rows of a vertex whose node the user has deleted."""
        if self._user_nodes is not None:
            for end in ends:
                if gone := [one for one in pc.unique(rows[end]).to_pylist() if one not in self._user_nodes]:
                    rows = rows.filter(pc.invert(pc.is_in(rows[end], pa.array(gone, rows[end].type))))
        return rows

    def _holders(self, ids: pa.Array) -> list[str]:
        """The nodes to which these vertices' answers attach."""
        if self._user_nodes is None:
            return self._nodes(VERTEX_NODES, ids)
        return [self._user_nodes[vertex] for vertex in ids.to_pylist()]

    def _nodes(self, table: Table | None, identities: pa.Array) -> list[str]:
        assert table is not None, "an end that is no vertex needs nodes_of"
        wanted, known = to_cypher(identities), self._known_nodes[table]
        if unknown := [one for one in wanted if one not in known]:
            search = "vertex_nodes" if table is VERTEX_NODES else "nodes_by_identity"
            text = cypher("model", search, label=label_of(table), identity=identity_of(table))
            known.update(zip(*self._statements.read(text, ids=unknown)[0], strict=True))
        try:
            return [known[one] for one in wanted]
        except KeyError as missing:
            raise DatabaseError(
                f'the {label_of(table)} node {missing} of graph "{self._statements.graph}" was deleted '
                "meanwhile; run the command again, or else load the graph with --replace"
            ) from None


def describe(statements: Statements, **properties: Any) -> None:
    statements.write(cypher("model", "describe"), properties=properties)


def count_nodes(statements: Statements, table: Table) -> int:
    count: int = statements.read(cypher("model", "count_nodes", label=label_of(table)))[0]["count"]
    return count
