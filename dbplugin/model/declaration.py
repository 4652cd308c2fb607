"""How a stored table is declared: its columns, its view in SQL and its shape in Neo4j."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import pyarrow as pa

from dbplugin.model.record import GraphRecord

Kind = Literal["vertex", "time", "duration", "number", "integer", "real", "flag", "text", "bytes"]
"""The first three take their types from the graph. A "number" is a vertex's, in 32 bits."""

_TYPES = {
    "number": pa.int32(),
    "integer": pa.int64(),
    "real": pa.float64(),
    "flag": pa.bool_(),
    "text": pa.string(),
    "bytes": pa.binary(),
}


class Column(NamedTuple):
    kind: Kind
    comment: str = ""
    step: str | None = None
    """For a time, the column of the step that starts then. A duration spans first_step..last_step."""

    def arrow_type(self, record: GraphRecord) -> pa.DataType:
        if self.kind == "vertex":
            return record.vertex_arrow_type
        if self.kind in ("time", "duration"):
            return record.timeline.arrow_type if self.kind == "time" else record.timeline.duration_type
        return _TYPES[self.kind]


VERTEX = Column("vertex", "The vertex's id, as in the source")
STEP = Column("integer", "The step, counted from 1")
TIME = Column("time", "The start of the step", step="step")


@dataclass(frozen=True)
class AsNodes:
    """A node for each row, with the columns as properties."""

    label: str
    indexes: tuple[tuple[str, ...], ...] = ()
    """The columns of each index that queries need. One on the graph alone is always made."""


@dataclass(frozen=True)
class OnVertices:
    """The other columns as properties of the `TgVertex` that the column `vertex` names."""


@dataclass(frozen=True)
class AsRelationships:
    """A relationship for each row, from the node that one column names to that of another.

    A vertex column names the user's own node where answers attach to those. Any other names the node, of
    the table in `nodes_of`, that has this value in its first column. The rest are properties.
    """

    type: str
    start: str
    end: str
    nodes_of: "Table | None" = None


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    columns: Mapping[str, Column]
    view: str | None = None
    """The comment of the view `tg.G_name`; None if there is no view."""
    shape: AsNodes | OnVertices | AsRelationships | None = None
    key: str | None = None
    """Where the table holds several results, the column that tells them apart."""
    view_columns: Mapping[str, Column] = field(default_factory=dict)
    """Where the view is not the stored rows, its columns. Each SQL engine has a statement for it."""

    def schema(self, record: GraphRecord) -> pa.Schema:
        return pa.schema({name: column.arrow_type(record) for name, column in self.columns.items()})

    def part(self, rows: pa.Table, key: str | None = None) -> "Part":
        return Part(self.name, rows.to_batches(), key)


@dataclass(frozen=True)
class Part:
    """Rows for one table, in its schema. They may be a stream, to be read once."""

    table: str
    batches: Iterable[pa.RecordBatch]
    key: str | None = None
    """When publishing: replace only the rows with this value in the table's key column."""
    extends: bool = False
    """When publishing a result that only Neo4j stores: add the rows to those that are there."""
