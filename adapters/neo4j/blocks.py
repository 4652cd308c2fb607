"""A graph's tables, exactly as the core gave them, as compressed Arrow blocks in TgBlock nodes.

Blocks count only once the catalog lists them, so a table of any size is switched in one small
transaction. Cypher has no decimal, unsigned or 32-bit types, which blocks also keep.
"""

import json
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple, Self

import numpy as np
import pyarrow as pa

from dbplugin.adapter import changed_meanwhile
from dbplugin.errors import DatabaseError
from dbplugin.model.contacts import ContactArrays
from dbplugin.model.declaration import Part
from dbplugin.model.record import GraphRecord, new_token
from dbplugin.results import KEY_COLUMNS, schema

from .connection import Read, cypher
from .writer import Statements, repeat

_BLOCK_BYTES = 2**18
_BYTES_AT_ONCE = 2**24
_BLOCKS_AT_ONCE = 16
_NO_KEY = ""


class Series(NamedTuple):
    """The blocks of a table, or of its rows under one key."""

    name: str
    pieces: int = 0
    rows: int = 0


class Shelves:
    """For each table and key, the series that holds its rows."""

    def __init__(self, graph: str, text: str | None = None) -> None:
        self._graph = graph
        self._series = {(table, key): Series(*held) for table, key, *held in json.loads(text or "[]")}

    def to_json(self) -> str:
        return json.dumps([[*shelf, *series] for shelf, series in self._series.items()])

    def copy(self) -> Self:
        return type(self)(self._graph, self.to_json())

    def series(self, table: str, key: str | None = None) -> dict[tuple[str, str], Series]:
        return {at: held for at, held in self._series.items() if at[0] == table and key in (None, at[1])}

    def rows(self, table: str, key: str | None = None) -> int:
        return sum(series.rows for series in self.series(table, key).values())

    def clear(self, table: str, key: str | None) -> None:
        for shelf in self.series(table, key):
            del self._series[shelf]

    def add(self, statements: Statements, record: GraphRecord, part: Part) -> None:
        """Store the part's rows after those that are there, unseen until these shelves are committed."""
        wanted = schema(record, part.table)
        for rows in _gathered(part.batches, wanted):
            for key, keyed in _by_key(rows, part.table):
                name, pieces, count = self._series.get((part.table, key)) or Series(new_token())
                blocks = [
                    {"series": name, "piece": piece, **block}
                    for piece, block in enumerate(_encoded(keyed, part.table), pieces)
                ]
                statements.write(cypher("blocks", "add"), blocks=blocks)
                self._series[part.table, key] = Series(name, pieces + len(blocks), count + len(keyed))

    def read(
        self, read: Read, table: str, key: str | None = None, *, after: Self | None = None
    ) -> Iterator[pa.Table]:
        """The rows, some at a time; with `after`, only those that were added since it."""
        earlier = after.series(table, key) if after else {}
        for shelf, series in self.series(table, key).items():
            for start in range(
                earlier[shelf].pieces if shelf in earlier else 0, series.pieces, _BLOCKS_AT_ONCE
            ):
                stop = min(start + _BLOCKS_AT_ONCE, series.pieces)
                blocks = read(cypher("blocks", "pieces"), series=series.name, start=start, stop=stop)
                if len(blocks) != stop - start:
                    raise DatabaseError(
                        f'the {table} of graph "{self._graph}" were changed or deleted meanwhile; '
                        "run the command again, or else load the graph with --replace"
                    )
                yield pa.concat_tables(_decoded(block["data"]) for block in blocks)

    def contact_rows(self, blocks: Iterable[Any], first_step: int, last_step: int) -> Iterator[pa.Table]:
        """The contacts of these steps, from the rows that the statement `contacts` returned."""
        pieces = self._pieces()
        for block in blocks:
            if block["data"] is not None and block["piece"] < pieces.get(block["series"], 0):
                rows = _decoded(block["data"])
                present = (rows["first_step"].to_numpy() <= last_step) & (
                    rows["last_step"].to_numpy() >= first_step
                )
                yield rows if present.all() else rows.filter(present)

    def contacts(self, blocks: Iterable[Any], first_step: int, last_step: int) -> ContactArrays:
        columns: list[list[Any]] = [[np.empty(0, kind)] for kind in (np.int32, np.int32, np.int64, np.int64)]
        for rows in self.contact_rows(blocks, first_step, last_step):
            for column, name in zip(columns, ("src", "dst", "first_step", "last_step"), strict=True):
                column.append(rows[name].to_numpy())
        return ContactArrays(*map(np.concatenate, columns))

    def sweep(self, statements: Statements) -> None:
        """Delete the graph's blocks that are not on these shelves."""
        repeat(statements, cypher("blocks", "sweep"), 4 * _BLOCKS_AT_ONCE, pieces=self._pieces())

    def _pieces(self) -> dict[str, int]:
        return {series.name: series.pieces for series in self._series.values()}


def committed_shelves(record: GraphRecord, entry: Any) -> Shelves:
    """The shelves in a catalog entry, which must be of the record's edition."""
    if not entry or not entry["record"] or GraphRecord.from_json(entry["record"]).edition != record.edition:
        raise changed_meanwhile(record.name)
    if entry["shelves"] is None:
        raise half_dropped(record.name)
    return Shelves(record.name, entry["shelves"])


def half_dropped(name: str) -> DatabaseError:
    return DatabaseError(f'graph "{name}" is incomplete, as a drop was interrupted; drop it again')


def _gathered(batches: Iterable[pa.RecordBatch], wanted: pa.Schema) -> Iterator[pa.Table]:
    """A stream regrouped into tables of about one transaction's size."""
    held: list[pa.RecordBatch] = []
    size = 0
    for batch in batches:
        for piece in _slices(batch.cast(wanted), _BYTES_AT_ONCE):
            held.append(piece)
            size += piece.nbytes
            if size >= _BYTES_AT_ONCE // 2:
                yield pa.Table.from_batches(held)
                held, size = [], 0
    if held:
        yield pa.Table.from_batches(held)


def _slices(rows: pa.Table | pa.RecordBatch, size: int) -> Iterator[Any]:
    length = max(1, len(rows) * size // max(1, rows.nbytes))
    return (rows.slice(start, length) for start in range(0, len(rows), length))


def _by_key(rows: pa.Table, table: str) -> Iterator[tuple[str, pa.Table]]:
    if table not in KEY_COLUMNS:
        yield _NO_KEY, rows
        return
    keys = rows[KEY_COLUMNS[table]].combine_chunks().dictionary_encode()
    for index, key in enumerate(keys.dictionary.to_pylist()):
        yield key, rows.filter(keys.indices.to_numpy() == index)


def _encoded(rows: pa.Table, table: str) -> Iterator[dict[str, Any]]:
    if table == "contacts":
        # Contacts of like length and start share a block, so that a few long ones widen few blocks.
        first, last = rows["first_step"].to_numpy(), rows["last_step"].to_numpy()
        rows = rows.take(np.lexsort((first, np.frexp(last - first)[1] // 3)))
    for block in _slices(rows, _BLOCK_BYTES):
        sink = pa.BufferOutputStream()
        with pa.ipc.new_stream(sink, block.schema, options=pa.ipc.IpcWriteOptions(compression="zstd")) as out:
            out.write_table(block.combine_chunks())
        properties = {"table": table, "data": sink.getvalue().to_pybytes()}
        if table == "contacts":
            properties["first_step"] = int(block["first_step"].to_numpy().min())
            properties["last_step"] = int(block["last_step"].to_numpy().max())
        yield properties


def _decoded(data: bytes) -> pa.Table:
    try:
        return pa.ipc.open_stream(data).read_all()
    except (pa.ArrowException, OSError, TypeError) as error:
        raise DatabaseError("a TgBlock node is damaged; load its graph again with --replace") from error
